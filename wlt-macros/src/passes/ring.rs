//! Makes a list in the buffer of the list that it is made from.
//!
//! This applies to a loop that may take elements off a `li` list, passes the rest on, and builds a list
//! of the same type. The two become one *ring*: the rest shrinks at its front, and the result grows
//! at its back. If the elements can be copied and the loop never keeps a rest, a *cursor* does
//! the same with two indices, which the optimiser can vectorise.

use crate::form::calls::Calls;
use crate::form::{
    Block, End, FnId, Form, Function, Label, Let, Module, Op, Operand, Prim, Role, Stmt, Tag, Var, Vars,
};
use crate::layout::is_copy;
use std::collections::{HashMap, HashSet};
use wlt_core::token::Span;

pub fn run(module: &mut Module) {
    let lenders = lenders(module);
    for id in module.ids() {
        let Role::Into(stub) = module[id].role else { continue };
        let reprs = module[id].param_reprs();
        let destination = &reprs[reprs.len() - 2];
        if destination.form != Form::Mut || !destination.ty.is_linear() {
            continue;
        }
        let lists = (0..reprs.len()).filter(|at| reprs[*at] == Form::Value.of(&destination.ty));
        let rings = lists.filter_map(|position| rewrite(&module[id], id, position, &lenders));
        if let Some(ring) = rings.min_by_key(|ring| !ring.has_pop) {
            start_ring(&mut module[stub], &ring);
            module[id] = ring.function;
        }
    }
}

/// The functions that may lend a hidden list to an extern operator. The rest of a ring is no `List`,
/// so they must not see it.
fn lenders(module: &Module) -> HashSet<FnId> {
    let mut callers = vec![Vec::new(); module.functions.len()];
    let (mut direct, mut applying) = (Vec::new(), Vec::new());
    for id in module.ids() {
        module[id].body.each_let(&mut |each| match &each.op {
            Op::Runtime(Prim::Viewed | Prim::WholeList) => direct.push(id),
            Op::Apply => applying.push(id),
            _ => each.callee().into_iter().for_each(|callee| callers[callee.id.0].push(id.0)),
        });
    }
    // Any closure may be the one that lends.
    if !direct.is_empty() {
        direct.append(&mut applying);
    }
    let reached = Calls::new(callers).reached_from(direct);
    module.ids().filter(|id| reached[id.0].is_some()).collect()
}

struct Rewritten {
    function: Function,
    /// Of the ring, among the parameters.
    position: usize,
    /// If not, the list only lends its buffer, which spares the result one of its own.
    has_pop: bool,
    /// Those of the lists whose elements it may grow by, as in a merge.
    sources: Vec<usize>,
}

fn start_ring(stub: &mut Function, rewritten: &Rewritten) {
    let Rewritten { function, position, sources, .. } = rewritten;
    let list = stub.params[*position];
    let ring = stub.vars.add(function.vars[function.params[*position]].clone());
    stub.body.rewrite_lets(&mut |call, before| {
        if call.takes(list) {
            for source in sources {
                let operands = [Operand::Lend(list, Form::Mut), Operand::Lend(stub.params[*source], Form::View)];
                before.push(Stmt::new([], Prim::MakeRoom, operands, call.span));
            }
            let prim = if stub.vars[ring].form == Form::Ring { Prim::NewRing } else { Prim::NewCursor };
            before.push(Stmt::new([ring], prim, [Operand::Take(list)], call.span));
            call.operands[*position] = Operand::Take(ring);
        }
    });
}

fn rewrite(original: &Function, id: FnId, position: usize, lenders: &HashSet<FnId>) -> Option<Rewritten> {
    let mut function = original.clone();
    let (list, destination) = (function.params[position], function.params[function.params.len() - 2]);
    let mut rewriter = Rewriter {
        id,
        position,
        lenders,
        destination,
        vars: &mut function.vars,
        rests: HashSet::from([list]),
        ends: HashSet::from([destination]),
        joins: HashMap::new(),
        has_pop: false,
        fits_cursor: true,
        grows: false,
        last_push: None,
    };
    rewriter.block(&mut function.body, Path { ring: list, room: 0, is_spent: false })?;
    let Rewriter { rests, has_pop, fits_cursor, grows, last_push: Some(span), .. } = rewriter else {
        return None;
    };
    let is_copied = function.vars[list].ty.parts().into_iter().all(is_copy);
    let form = if fits_cursor && is_copied { Form::Cursor } else { Form::Ring };
    rests.into_iter().for_each(|rest| function.vars[rest].form = form);
    // What is joined on at the end is blamed on the cons that made this a loop.
    function.body.rewrite_lets(&mut |each, _| {
        if each.is(Prim::Join) {
            each.span = span;
        }
    });
    let lets = function.body.lets();
    let is_source = |at: &usize| {
        let param = function.params[*at];
        let pops = |each: &&Let| matches!(each.op, Op::Unpack(Tag::Cons)) && each.takes(param);
        grows && function.vars[param] == original.vars[list] && lets.iter().any(pops)
    };
    let sources = (0..function.params.len()).filter(is_source).collect();
    Some(Rewritten { function, position, has_pop, sources })
}

#[derive(Clone, Copy, PartialEq)]
struct Path {
    /// The variable that holds the ring now.
    ring: Var,
    /// Elements taken off in this round, less those put on.
    room: isize,
    /// Whether the rest is known to be empty.
    is_spent: bool,
}

struct Rewriter<'a> {
    id: FnId,
    position: usize,
    lenders: &'a HashSet<FnId>,
    destination: Var,
    vars: &'a mut Vars,
    /// The list, and all that is made of it by taking elements off and putting them on.
    rests: HashSet<Var>,
    /// The destination, before and after each push.
    ends: HashSet<Var>,
    joins: HashMap<Label, Path>,
    has_pop: bool,
    fits_cursor: bool,
    grows: bool,
    last_push: Option<Span>,
}

impl Rewriter<'_> {
    fn is_rest(&self, operand: &Operand) -> bool {
        operand.var().is_some_and(|var| self.rests.contains(&var))
    }

    /// Gives `None` if the list or the destination is used in some other way.
    fn block(&mut self, block: &mut Block, mut path: Path) -> Option<()> {
        for stmt in std::mem::take(&mut block.stmts) {
            match stmt {
                Stmt::Let(each) => self.statement(each, &mut path, &mut block.stmts)?,
                Stmt::Join { label, params, mut body } => {
                    self.joins.insert(label, path);
                    self.block(&mut body, path)?;
                    block.stmts.push(Stmt::Join { label, params, body });
                }
            }
        }
        match &mut block.end {
            End::Case(_, arms) => arms.iter_mut().try_for_each(|arm| self.block(&mut arm.body, path)),
            End::Jump(label, _) if self.joins.get(label) != Some(&path) => None,
            End::Jump(..) => self.untouched(&block.end),
            End::Return(_) | End::Unreachable => Some(()),
            End::Loop { body, label, .. } => {
                self.joins.insert(*label, path);
                self.block(body, path).and(self.untouched(&block.end))
            }
        }
    }

    fn untouched(&self, end: &End) -> Option<()> {
        (!end.operands().iter().any(|operand| self.is_rest(operand))).then_some(())
    }

    /// Makes the statement an operation on the ring, whose last result is the ring from then on.
    fn advance(&mut self, mut each: Let, prim: Prim, room: isize, path: &mut Path, stmts: &mut Vec<Stmt>) {
        if matches!(prim, Prim::RingPush | Prim::RingClear) {
            each.results = vec![self.vars.copy(path.ring)];
        }
        path.ring = each.results[each.results.len() - 1];
        path.room += room;
        self.rests.insert(path.ring);
        self.grows |= path.room < 0;
        self.fits_cursor &= path.room >= 0 && prim != Prim::RingPrepend;
        stmts.push(Stmt::Let(Let { op: prim.into(), ..each }));
    }

    fn statement(&mut self, mut each: Let, path: &mut Path, stmts: &mut Vec<Stmt>) -> Option<()> {
        let is_end = |operand: &Operand| operand.var().is_some_and(|var| self.ends.contains(&var));
        let rests: Vec<_> = (0..each.operands.len()).filter(|at| self.is_rest(&each.operands[*at])).collect();
        let takes_rest = rests.iter().any(|at| each.operands[*at].taken().is_some());
        let has_end = each.operands.iter().any(is_end);
        match &each.op {
            Op::Runtime(Prim::Push) if has_end && !takes_rest => {
                self.ends.insert(each.results[0]);
                self.last_push = Some(each.span);
                each.operands[0] = Operand::Take(path.ring);
                self.advance(each, Prim::RingPush, -1, path, stmts);
            }
            Op::Runtime(Prim::Append) if has_end => self.close(each, takes_rest, path, stmts),
            Op::Call(callee) if has_end && callee.id == self.id && rests == [self.position] && takes_rest => {
                let last = each.operands.len() - 2;
                each.operands[self.position] = Operand::Take(path.ring);
                each.operands[last] = self.vars.pass(self.destination);
                stmts.push(Stmt::Let(each));
            }
            _ if has_end => return None,
            Op::Unpack(Tag::Nil) if takes_rest => path.is_spent = true,
            Op::Unpack(Tag::Cons) if takes_rest => {
                self.has_pop = true;
                self.advance(each, Prim::RingPop, 1, path, stmts);
            }
            Op::Build(Tag::Cons) if rests == [each.operands.len() - 1] => {
                let items = each.operands.len() as isize - 1;
                self.advance(each, Prim::RingPrepend, -items, path, stmts);
            }
            Op::Drop if takes_rest => {
                path.is_spent = true;
                self.advance(each, Prim::RingClear, 0, path, stmts);
            }
            _ if takes_rest => return None,
            op => {
                let is_view = |at: &usize| matches!(each.operands[*at], Operand::Lend(_, Form::View));
                let may_read = match op {
                    Op::CountCells(..) => true,
                    Op::Call(callee) => !self.lenders.contains(&callee.id),
                    _ => !self.lenders.contains(&self.id),
                };
                let is_allowed = rests.is_empty() || may_read && rests.iter().all(is_view);
                if !is_allowed {
                    return None;
                }
                stmts.push(Stmt::Let(each));
            }
        }
        Some(())
    }

    /// The last list is either the rest of the ring, or another that follows what has been pushed.
    fn close(&mut self, mut append: Let, is_rest: bool, path: &Path, stmts: &mut Vec<Stmt>) {
        let repr = Form::Value.of(&self.vars[path.ring].ty);
        let mut whole = self.vars.add(repr.clone());
        stmts.push(Stmt::new([whole], Prim::RingClose, [Operand::Take(path.ring)], append.span));
        if !is_rest {
            let operands = [Operand::Take(whole), append.operands[1].clone()];
            whole = self.vars.add(repr);
            stmts.push(Stmt::new([whole], Prim::Join, operands, append.span));
        }
        self.fits_cursor &= path.is_spent;
        append.operands[1] = Operand::Take(whole);
        stmts.push(Stmt::Let(append));
    }
}
