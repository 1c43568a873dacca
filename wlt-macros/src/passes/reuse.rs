//! Pairs the boxes that patterns have emptied with the fields that need one, along each path.
//!
//! Any spare box of the right type will do. The best is the one that the value came out of, since
//! `sink` then removes both steps. In a tree a leaf has no box, so the next best is one that is
//! sure to have memory whenever the value needs some.

use super::helpers::{self, Helper};
use crate::form::calls::Calls;
use crate::form::{Block, End, FnId, Form, Function, Label, Let, Module, Op, Operand, Prim, Stmt, Tag, Var, Vars};
use crate::layout::Layout;
use std::collections::{HashMap, HashSet};
use wlt_core::types::Type;

pub fn run(module: &mut Module) {
    let calls = Calls::of(module);
    let mut helpers = HashMap::new();
    for id in calls.groups().into_iter().flatten() {
        let original = helpers::is_candidate(module, &calls, id).then(|| module[id].clone());
        pair(&module.layout, &helpers, &mut module.functions[id.0]);
        let Some(mut copy) = original else { continue };
        if let Some(helper) = Helper::plan(&module[id], FnId(module.functions.len()), &helpers) {
            helpers::take_boxes(&mut copy, &helper.boxed);
            pair(&module.layout, &helpers, &mut copy);
            module.add(copy);
            helpers.insert(id, helper);
        }
    }
}

/// What has been paired before stays as it is.
pub fn pair(layout: &Layout, helpers: &HashMap<FnId, Helper>, function: &mut Function) {
    let wanted = Wanted::in_body(&function.body, helpers);
    let uses = function.body.uses(&function.vars);
    let mut pairing = Pairing {
        layout,
        helpers,
        wanted,
        uses,
        vars: &mut function.vars,
        leaves: HashSet::new(),
        jumps: HashMap::new(),
    };
    pairing.block(&mut function.body, Path::default());
}

/// What is known of the value that was in a box.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Held {
    Node,
    Unknown,
    Leaf,
}

#[derive(Clone)]
struct Spare {
    var: Var,
    own: Option<Var>,
    /// The live variables that its value has gone into.
    heirs: Vec<Var>,
    held: Held,
}

#[derive(Clone, Default)]
struct Path {
    spares: Vec<Spare>,
    /// Those from outside the innermost loop, which only one round could use.
    outside: Vec<Spare>,
}

/// The most boxes that any path needs, after each call of a helper and each join.
#[derive(Default)]
struct Wanted {
    after_call: HashMap<Var, usize>,
    after_join: HashMap<Label, usize>,
}

impl Wanted {
    fn in_body(body: &Block, helpers: &HashMap<FnId, Helper>) -> Wanted {
        let mut wanted = Wanted::default();
        wanted.block(body, helpers);
        wanted
    }

    fn block(&mut self, block: &Block, helpers: &HashMap<FnId, Helper>) -> usize {
        let mut boxes = match &block.end {
            End::Jump(label, _) => self.after_join.get(label).copied().unwrap_or(0),
            end => end.blocks().into_iter().map(|inner| self.block(inner, helpers)).max().unwrap_or(0),
        };
        for stmt in block.stmts.iter().rev() {
            match stmt {
                Stmt::Join { label, body, .. } => {
                    self.after_join.insert(*label, boxes);
                    boxes = self.block(body, helpers);
                }
                Stmt::Let(Let { op: Op::Closure(closure), .. }) => drop(self.block(&closure.body, helpers)),
                Stmt::Let(each) => match each.callee().and_then(|callee| helpers.get(&callee.id)) {
                    Some(helper) => {
                        self.after_call.insert(each.results[0], boxes);
                        boxes += helper.boxed.len();
                    }
                    None => boxes += usize::from(each.is(Prim::Box)),
                },
            }
        }
        boxes
    }
}

struct Pairing<'a> {
    layout: &'a Layout,
    helpers: &'a HashMap<FnId, Helper>,
    wanted: Wanted,
    /// Of each variable, before this pairing.
    uses: Vec<usize>,
    vars: &'a mut Vars,
    /// The variables that are leaves which take no box.
    leaves: HashSet<Var>,
    /// For each join that is open, what its jumps leave, in their order.
    jumps: HashMap<Label, Vec<(Path, Vec<Operand>)>>,
}

impl Pairing<'_> {
    fn block(&mut self, block: &mut Block, mut path: Path) {
        for mut stmt in std::mem::take(&mut block.stmts) {
            match &mut stmt {
                Stmt::Let(each) => self.statement(each, &mut path, &mut block.stmts),
                Stmt::Join { label, params, body } => path = self.join(*label, params, body, path),
            }
            block.stmts.push(stmt);
        }
        match &mut block.end {
            End::Jump(label, args) => {
                if let Some(jumps) = self.jumps.get_mut(label) {
                    jumps.push((path, args.clone()));
                }
            }
            End::Case(_, arms) => arms.iter_mut().for_each(|arm| self.block(&mut arm.body, path.clone())),
            End::Loop { body, .. } => {
                path.outside.append(&mut path.spares);
                self.block(body, path);
            }
            End::Return(_) | End::Unreachable => {}
        }
    }

    fn statement(&mut self, each: &mut Let, path: &mut Path, before: &mut Vec<Stmt>) {
        match &mut each.op {
            Op::Runtime(Prim::Open) if self.uses[each.results[1].0] == 0 => {
                let (value, var) = (each.results[0], each.results[1]);
                return path.spares.push(Spare { var, own: Some(value), heirs: vec![value], held: Held::Unknown });
            }
            Op::Runtime(Prim::Box) => self.find_box(each, path),
            Op::Closure(closure) => self.block(&mut closure.body, Path::default()),
            Op::Build(Tag::Variant(variant))
                if self.layout.free_leaf(&self.vars[each.results[0]].ty) == Some(*variant) =>
            {
                self.leaves.insert(each.results[0]);
            }
            Op::Call(_) => self.hand_over(each, path, before),
            _ => {}
        }
        for spare in path.spares.iter_mut().filter(|spare| spare.heirs.iter().any(|heir| each.takes(*heir))) {
            let ty = &self.vars[spare.var].ty;
            spare.heirs.retain(|heir| !each.takes(*heir));
            match (&each.op, each.operands[0].var()) {
                (Op::Unpack(Tag::Variant(variant)), Some(whole)) if self.vars[whole].ty == *ty => {
                    if spare.own == Some(whole) {
                        spare.held = if self.layout.free_leaf(ty) == Some(*variant) { Held::Leaf } else { Held::Node };
                    }
                }
                (Op::Build(_), _) if self.vars[each.results[0]].ty == *ty => {}
                _ => {
                    spare.heirs.extend(each.results.iter().filter(|it| self.vars[**it].ty.mentions(&|part| part == ty)))
                }
            }
        }
    }

    fn count(&self, path: &Path, ty: &Type) -> usize {
        path.spares.iter().filter(|spare| self.vars[spare.var].ty == *ty).count()
    }

    fn find_box(&mut self, each: &mut Let, path: &mut Path) {
        let Some(value) = each.operands[0].var() else { return };
        let ty = &self.vars[value].ty;
        let rank = |spare: &Spare| {
            let is_heir = spare.heirs.contains(&value);
            (spare.own != Some(value), !is_heir, !is_heir && !spare.heirs.is_empty(), spare.held)
        };
        let fitting = path.spares.iter().enumerate().filter(|(_, spare)| self.vars[spare.var].ty == *ty);
        let Some((best, _)) = fitting.min_by_key(|(_, spare)| rank(spare)) else { return };
        if self.leaves.contains(&value) {
            each.op = Prim::BoxLeaf.into();
        } else {
            each.op = Prim::Refill.into();
            each.operands.insert(0, Operand::Take(path.spares.remove(best).var));
        }
        path.spares.iter_mut().for_each(|spare| spare.heirs.retain(|heir| *heir != value));
    }

    /// Calls the copy of a helper that takes its arguments in boxes, if that saves an allocation.
    fn hand_over(&mut self, call: &mut Let, path: &mut Path, before: &mut Vec<Stmt>) {
        let Op::Call(callee) = &mut call.op else { return };
        let Some(helper) = self.helpers.get(&callee.id) else { return };
        let args: Vec<_> = helper.boxed.iter().filter_map(|position| call.operands[*position].var()).collect();
        let available = |arg: &Var| self.count(path, &self.vars[*arg].ty);
        let is_worth_it = if helper.always_needs_them {
            args.iter().any(|arg| available(arg) > 0)
        } else {
            let needed = |arg: &Var| args.iter().filter(|other| self.vars[**other].ty == self.vars[*arg].ty).count();
            // It may free a box that it is given, so it gets only those that nothing later needs.
            let later = self.wanted.after_call[&call.results[0]];
            args.iter().all(|arg| available(arg) >= needed(arg) + later)
        };
        if !is_worth_it {
            return;
        }
        callee.id = helper.id;
        for (position, arg) in helper.boxed.iter().zip(args) {
            let boxed = self.vars.add(Form::Boxed.of(&self.vars[arg].ty));
            let mut boxing = Let::new([boxed], Prim::BoxArgument, [Operand::Take(arg)], call.span);
            self.find_box(&mut boxing, path);
            before.push(Stmt::Let(boxing));
            call.operands[*position] = Operand::Take(boxed);
        }
    }

    /// After a join there are the spares that every jump leaves. Where each leaves another of one
    /// type, it passes that as an argument.
    fn join(&mut self, label: Label, params: &mut Vec<Var>, body: &mut Block, mut path: Path) -> Path {
        self.jumps.insert(label, Vec::new());
        self.block(body, path.clone());
        let mut left: Vec<Vec<Spare>> = Vec::new();
        for (Path { mut spares, outside }, args) in self.jumps.remove(&label).unwrap_or_default() {
            spares.extend(outside.into_iter().skip(path.outside.len()));
            for heir in spares.iter_mut().flat_map(|spare| &mut spare.heirs) {
                *heir = args.iter().position(|arg| arg.var() == Some(*heir)).map_or(*heir, |at| params[at]);
            }
            left.push(spares);
        }
        path.spares.retain(|spare| left.iter().all(|spares| spares.iter().any(|other| other.var == spare.var)));
        for spare in &mut path.spares {
            let same = take_from_each(&mut left, |other| other.var == spare.var);
            *spare = Spare { own: spare.own, ..merge(spare.var, &same) };
        }
        let mut passed: Vec<Vec<Spare>> = Vec::new();
        let candidates = left.first().filter(|_| self.wanted.after_join[&label] > 0).cloned().unwrap_or_default();
        for candidate in candidates {
            let repr = self.vars[candidate.var].clone();
            if left.iter().all(|spares| spares.iter().any(|spare| self.vars[spare.var] == repr)) {
                let alike = take_from_each(&mut left, |spare| self.vars[spare.var] == repr);
                let param = self.vars.add(repr);
                params.push(param);
                path.spares.push(merge(param, &alike));
                passed.push(alike);
            }
        }
        if !passed.is_empty() {
            let mut jump = 0;
            body.each_exit_mut(&mut |exit| match &mut exit.end {
                End::Jump(to, args) if *to == label => {
                    args.extend(passed.iter().map(|alike| Operand::Take(alike[jump].var)));
                    jump += 1;
                }
                _ => {}
            });
        }
        path
    }
}

fn take_from_each(left: &mut [Vec<Spare>], is_it: impl Fn(&Spare) -> bool) -> Vec<Spare> {
    left.iter_mut().filter_map(|spares| Some(spares.remove(spares.iter().position(&is_it)?))).collect()
}

fn merge(var: Var, alike: &[Spare]) -> Spare {
    let mut heirs: Vec<_> = alike.iter().flat_map(|spare| spare.heirs.iter().copied()).collect();
    heirs.sort();
    heirs.dedup();
    let held = alike.first().map(|first| first.held).filter(|held| alike.iter().all(|spare| spare.held == *held));
    Spare { var, own: None, heirs, held: held.unwrap_or(Held::Unknown) }
}
