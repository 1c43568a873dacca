//! Finds the calls after which nothing is left but to build the result: the calls that can be jumps.
//! This is an analysis, for the passes that prepare such calls and turn them into loops.

use crate::form::borrows::Borrows;
use crate::form::calls::Calls;
use crate::form::{Block, Callee, End, FnId, Function, Let, Module, Op, Operand, Prim, Stmt, Tally, Var};

/// Whether the statement only moves values about, so that it cannot tell when it runs.
pub fn only_builds(stmt: &Stmt) -> bool {
    stmt.as_let().is_some_and(|each| match each.op {
        Op::Alias | Op::Clone | Op::Build(_) | Op::Count(_) => true,
        Op::Runtime(prim) => {
            matches!(prim, Prim::Box | Prim::BoxLeaf | Prim::Refill | Prim::Open | Prim::Share | Prim::Unshare)
        }
        _ => false,
    })
}

/// The end of a block, from its last call on.
pub struct Context<'a> {
    /// Of the call, among the block's statements.
    pub position: usize,
    pub call: &'a Let,
    pub callee: &'a Callee,
    /// The later statements that do not need the call's result.
    pub beside: Vec<&'a Let>,
    /// Those that wrap it, from the inside out.
    pub around: Vec<Wrapping<'a>>,
    pub tally: Tally,
}

pub struct Wrapping<'a> {
    pub by: &'a Let,
    /// Among its operands, of what is wrapped.
    pub position: usize,
}

impl<'a> Context<'a> {
    pub fn of(block: &'a Block) -> Option<Context<'a>> {
        let End::Return(returned) = &block.end else { return None };
        let position = block.stmts.iter().rposition(|stmt| !only_builds(stmt))?;
        let call = block.stmts[position].as_let()?;
        let Op::Call(callee) = &call.op else { return None };
        let mut context =
            Context { position, call, callee, beside: Vec::new(), around: Vec::new(), tally: Tally::default() };
        let mut chain: Vec<Var> = call.results.clone();
        for each in block.stmts[position + 1..].iter().filter_map(Stmt::as_let) {
            let mut needed =
                each.operands.iter().enumerate().filter(|(_, it)| it.var().is_some_and(|it| chain.contains(&it)));
            match (needed.next(), &each.op) {
                (_, Op::Count(tally)) => context.tally = context.tally.then(*tally),
                (None, _) => context.beside.push(each),
                (Some((position, operand)), op) => {
                    if needed.next().is_some() || operand.taken() != chain.last().copied() {
                        return None;
                    }
                    if !matches!(op, Op::Alias) {
                        context.around.push(Wrapping { by: each, position });
                    }
                    chain.push(each.results[0]);
                }
            }
        }
        let is_returned = |var: &Var| *returned == Operand::Take(*var);
        let is_whole =
            if context.around.is_empty() { chain.iter().any(is_returned) } else { is_returned(chain.last()?) };
        is_whole.then_some(context)
    }

    pub fn is_plain(&self) -> bool {
        self.around.is_empty() && self.tally.is_empty()
    }

    /// A jump ends the caller's variables, so it can lend only what the caller was lent.
    pub fn can_jump(&self, caller: &Function, borrows: &Borrows) -> bool {
        self.call.operands.iter().all(|operand| borrows.owners(&caller.vars, operand).is_empty())
    }
}

/// The graph of the calls that nothing but building follows, and that `keep` accepts.
fn graph(module: &Module, mut keep: impl FnMut(FnId, &Context) -> bool) -> Calls {
    let mut edges = vec![Vec::new(); module.functions.len()];
    for id in module.ids() {
        module[id].body.each_exit(&mut |block| {
            if let Some(context) = Context::of(block).filter(|context| keep(id, context)) {
                edges[id.0].push(context.callee.id.0);
            }
        });
    }
    Calls::new(edges)
}

/// The calls that may become jumps, whatever is decided about closures.
pub fn possible_jumps(module: &Module) -> Calls {
    graph(module, |_, _| true)
}

/// The cycles of functions that can jump to each other.
pub struct Jumps {
    pub calls: Calls,
    borrows: Vec<Option<Borrows>>,
}

impl Jumps {
    pub fn of(module: &Module) -> Jumps {
        let possible = possible_jumps(module);
        let borrows: Vec<_> = module
            .ids()
            .map(|id| possible.is_recursive(id).then(|| Borrows::of(module.program, &module[id])))
            .collect();
        let calls = graph(module, |id, context| {
            borrows[id.0].as_ref().is_some_and(|borrows| context.can_jump(&module[id], borrows))
        });
        Jumps { calls, borrows }
    }

    /// The jump at the end of a block of `caller`, which is or was the function `id`.
    pub fn at_end<'b>(&self, id: FnId, caller: &Function, block: &'b Block) -> Option<Context<'b>> {
        let context = Context::of(block)?;
        let borrows = self.borrows[id.0].as_ref()?;
        (self.calls.in_one_group(id, context.callee.id) && context.can_jump(caller, borrows)).then_some(context)
    }
}
