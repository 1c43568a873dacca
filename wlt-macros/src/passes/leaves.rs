//! In a tree a leaf has no box, so the spare from a field has no memory if the field was a leaf.
//! Where `#[in_place]` counts on such a spare, this pass supposes that the field *was* a leaf and
//! follows the code. If a node could then be put in the spare, every leaf of that type must have a
//! box, and the user is told why.

use super::in_place::promises;
use crate::form::calls::Calls;
use crate::form::{Block, End, FnId, Form, Function, Label, Let, Module, Op, Operand, Prim, Stmt, Tag, Var};
use std::collections::{BTreeMap, HashMap};
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::token::Span;
use wlt_core::types::Pretype;

/// Calls are followed no deeper, so that a long chain of them does not take the macro's stack.
const DEEPEST_CALL: usize = 64;

pub fn run(module: &mut Module) {
    let promised = promises(module);
    if promised.is_empty() {
        return;
    }
    let covered = Calls::of(module).reached_from(promised);
    let mut causes = BTreeMap::new();
    let mut follower = Follower { module, answers: HashMap::new(), depth: 0 };
    for (id, promise) in module.ids().filter_map(|id| Some((id, covered[id.0]?))) {
        module[id].body.each_block(&mut |block| {
            for (position, stmt) in block.stmts.iter().enumerate() {
                let Some(open) = stmt.as_let().filter(|each| each.is(Prim::Open)) else { continue };
                let ty = &module[id].vars[open.results[0]].ty;
                let (Pretype::Data(data, _), Some(leaf)) = (&*ty.pre, module.layout.free_leaf(ty)) else { continue };
                if let Some(span) = follower.first_doubt(&module[id], open, leaf, block, position) {
                    causes.entry(*data).or_insert((promise, span));
                }
            }
        });
    }
    for (data, (promise, span)) in causes {
        let function = &module.program[module[promise].sources[0]].name.text;
        let name = &module.program[data].name.text;
        if module.program.is_imported(module.program[data].name.span) {
            let message = format!(
                "`{function}` must not allocate, but it may put a node where there was a leaf of `{name}`, \
                 and the block that declares `{name}` gives its leaves no box"
            );
            let help = format!("put `#[boxed_leaves]` on `{name}` there, or remove `#[in_place]` from `{function}`");
            let promise = module.program[module[promise].sources[0]].name.span;
            let span = if module.program.is_imported(span) { promise } else { span };
            module.errors.push(Diagnostic::new(Code::FixedLayout, span, message, help));
            continue;
        }
        let message = format!(
            "every leaf of `{name}` is given a box, so that each new node of it takes more than one allocation: \
             `{function}` is `#[in_place]`, and this may put a node where there was a leaf"
        );
        let help =
            format!("put `#[boxed_leaves]` on `{name}` to accept that, or remove `#[in_place]` from `{function}`");
        module.warnings.push(Diagnostic::new(Code::BoxedLeaves, span, message, help));
        module.layout.make_dense(data);
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Known {
    Nothing,
    /// A tuple has no variant. A box stands for what is in it.
    Built(Option<usize>, Vec<Known>),
    /// A spare that may have no memory.
    Empty,
}

impl Known {
    /// What holds on both of two paths.
    fn meet(self, other: Known) -> Known {
        match (self, other) {
            (Known::Empty, _) | (_, Known::Empty) => Known::Empty,
            (Known::Built(one, ours), Known::Built(other, theirs)) if one == other => {
                Known::Built(one, ours.into_iter().zip(theirs).map(|(ours, theirs)| ours.meet(theirs)).collect())
            }
            _ => Known::Nothing,
        }
    }

    /// Forgets what is deeper, so that there is only so much to know.
    fn down_to(self, depth: usize) -> Known {
        match self {
            Known::Built(_, parts) if depth == 0 && !parts.is_empty() => Known::Nothing,
            Known::Built(tag, parts) => Known::Built(tag, parts.into_iter().map(|it| it.down_to(depth - 1)).collect()),
            known => known,
        }
    }
}

struct Follower<'a> {
    module: &'a Module<'a>,
    answers: HashMap<(FnId, Vec<Known>), Known>,
    depth: usize,
}

/// One walk through a function.
struct Walk<'a> {
    function: &'a Function,
    known: HashMap<Var, Known>,
    jumps: HashMap<Label, Vec<Known>>,
    returned: Option<Known>,
    doubt: Option<Span>,
}

impl<'a> Walk<'a> {
    fn new(function: &'a Function, known: HashMap<Var, Known>) -> Walk<'a> {
        Walk { function, known, jumps: HashMap::new(), returned: None, doubt: None }
    }

    /// Whether the statement takes a value apart as a variant that it is not, so that no path is here.
    fn rules_out(&self, each: &Let) -> bool {
        let Op::Unpack(Tag::Variant(variant)) = each.op else { return false };
        matches!(self.of(&each.operands[0]), Known::Built(Some(other), _) if other != variant)
    }

    fn of(&self, operand: &Operand) -> Known {
        operand.var().and_then(|var| self.known.get(&var)).cloned().unwrap_or(Known::Nothing)
    }
}

impl Follower<'_> {
    fn first_doubt(&mut self, function: &Function, open: &Let, leaf: usize, block: &Block, at: usize) -> Option<Span> {
        let known = [(open.results[0], Known::Built(Some(leaf), Vec::new())), (open.results[1], Known::Empty)];
        let mut walk = Walk::new(function, known.into());
        self.follow(&mut walk, &block.stmts[at + 1..], &block.end);
        // A spare that leaves the block by a jump is followed from the start of its function.
        if walk.doubt.is_none() && walk.jumps.values().flatten().any(|arg| *arg == Known::Empty) {
            walk.jumps.clear();
            function.body.each_block(&mut |outer| {
                let is_closure = |stmt: &Stmt| stmt.as_let().and(stmt.block()).is_some();
                let closures = outer.stmts.iter().filter(|stmt| is_closure(stmt)).filter_map(Stmt::block);
                for body in closures.chain(std::ptr::eq(outer, &function.body).then_some(outer)) {
                    self.follow(&mut walk, &body.stmts, &body.end);
                }
            });
        }
        walk.doubt
    }

    fn follow(&mut self, walk: &mut Walk, stmts: &[Stmt], end: &End) {
        for stmt in stmts {
            let values = match stmt {
                Stmt::Let(each) if walk.rules_out(each) => return,
                Stmt::Let(each) => self.statement(walk, each),
                Stmt::Join { label, body, .. } => {
                    self.follow(walk, &body.stmts, &body.end);
                    let Some(args) = walk.jumps.remove(label) else { return };
                    args
                }
            };
            walk.known.extend(stmt.results().iter().copied().zip(values));
        }
        let operands: Vec<_> = end.operands().iter().map(|operand| walk.of(operand)).collect();
        match (end, operands.first()) {
            (End::Return(_), Some(value)) => {
                walk.returned = Some(walk.returned.take().map_or(value.clone(), |other| other.meet(value.clone())));
            }
            (End::Jump(label, _), _) => {
                let others = walk.jumps.remove(label).unwrap_or_else(|| operands.clone());
                let common = operands.into_iter().zip(others).map(|(one, other)| one.meet(other));
                walk.jumps.insert(*label, common.collect());
            }
            (End::Case(_, arms), Some(Known::Built(Some(variant), _))) => {
                if let Some(arm) = arms.iter().find(|arm| arm.tag == Tag::Variant(*variant) || arm.tag == Tag::Any) {
                    self.follow(walk, &arm.body.stmts, &arm.body.end);
                }
            }
            _ => end.blocks().into_iter().for_each(|inner| self.follow(walk, &inner.stmts, &inner.end)),
        }
    }

    /// What is known of its results. Of any that it leaves out, nothing new is.
    fn statement(&mut self, walk: &mut Walk, each: &Let) -> Vec<Known> {
        let mut operands: Vec<_> = each.operands.iter().map(|operand| walk.of(operand)).collect();
        match &each.op {
            Op::Alias if walk.function.vars[each.results[0]].form == Form::Slot => Vec::new(),
            Op::Build(Tag::Tuple) => vec![Known::Built(None, operands).down_to(3)],
            Op::Build(Tag::Variant(variant)) => vec![Known::Built(Some(*variant), operands).down_to(3)],
            Op::Unpack(_) => match operands.remove(0) {
                Known::Built(_, parts) => parts,
                _ => Vec::new(),
            },
            Op::Runtime(Prim::Refill) => {
                let leaf = self.module.layout.free_leaf(&walk.function.vars[each.results[0]].ty);
                if operands[0] == Known::Empty && operands[1] != Known::Built(leaf, Vec::new()) {
                    walk.doubt.get_or_insert(each.span);
                }
                operands.split_off(1)
            }
            Op::Runtime(Prim::Open) if operands[0] == Known::Nothing => Vec::new(),
            Op::Alias | Op::Runtime(Prim::Box | Prim::BoxArgument | Prim::BoxLeaf | Prim::Open) => operands,
            Op::Call(callee) if operands.iter().any(|it| *it != Known::Nothing) => vec![self.call(callee.id, operands)],
            _ => Vec::new(),
        }
    }

    fn call(&mut self, id: FnId, args: Vec<Known>) -> Known {
        let key = (id, args);
        if let Some(answer) = self.answers.get(&key) {
            return answer.clone();
        }
        if self.depth == DEEPEST_CALL {
            return Known::Nothing;
        }
        // A call that leads back to itself tells nothing.
        self.answers.insert(key.clone(), Known::Nothing);
        let function = &self.module[id];
        let mut walk = Walk::new(function, function.params.iter().copied().zip(key.1.iter().cloned()).collect());
        self.depth += 1;
        self.follow(&mut walk, &function.body.stmts, &function.body.end);
        self.depth -= 1;
        let answer = walk.returned.unwrap_or(Known::Nothing);
        self.answers.insert(key, answer.clone());
        answer
    }
}
