//! Turns a call such as that in `x + total(rest)` into a jump, with the total so far as a loop's variable.
//!
//! The operator must be one on integers for which the order makes no difference. To `+` it does, where
//! overflow is checked. So a sum keeps what it needs to tell if the written order would have overflowed.
//!
//! A function that has no list or array to walk, and no other call of itself, is left as it is. If it
//! lacks a base case, the stack limit then still stops it.

use super::context::{Context, possible_jumps};
use super::folds;
use crate::form::borrows::Borrows;
use crate::form::{
    Block, End, FnId, Form, Function, Label, Let, Module, Op, Operand, Prim, Repr, Stmt, Tally, Var, Vars,
};
use wlt_core::operator;
use wlt_core::term::Literal;
use wlt_core::token::Span;
use wlt_core::types::{Class, Pretype, Scalar, Type};

pub fn run(module: &mut Module) {
    let candidates: Vec<_> = module.ids().filter_map(|id| Some((id, first_operator(id, &module[id])?))).collect();
    if candidates.is_empty() {
        return;
    }
    let jumps = possible_jumps(module);
    for (id, operator) in candidates {
        // A jump to another function has no place for the total.
        if jumps.is_mutually_recursive(id) {
            continue;
        }
        let function = &module[id];
        let sum = Sum { id, operator, module, borrows: Borrows::of(module.program, function) };
        if sum.is_worth_it() {
            module.functions[id.0] = sum.rewritten();
        }
    }
}

/// The end of a block that calls the function itself, and returns the result with at most one operator on it.
struct Step<'a> {
    /// Of the call, among the block's statements.
    position: usize,
    call: &'a Let,
    /// The statements after the call that have nothing to do with it.
    beside: Vec<&'a Let>,
    /// The operator, and its other operand.
    term: Option<(&'a Let, Operand)>,
    tally: Tally,
}

impl<'a> Step<'a> {
    fn at_end(id: FnId, block: &'a Block) -> Option<Step<'a>> {
        let step = match Context::of(block) {
            Some(Context { position, call, beside, tally, .. }) => Step { position, call, beside, term: None, tally },
            None => Step::under_operator(block)?,
        };
        matches!(&step.call.op, Op::Call(callee) if callee.id == id).then_some(step)
    }

    fn under_operator(block: &'a Block) -> Option<Step<'a>> {
        let mut backwards = block.stmts.iter().enumerate().rev().filter(|(_, stmt)| !stmt.is_count());
        let operator = backwards.next()?.1.as_let()?;
        let (position, Stmt::Let(call)) = backwards.next()? else { return None };
        let (Op::Arithmetic(op), [left, right]) = (&operator.op, &operator.operands[..]) else { return None };
        let result = Operand::Take(*call.results.first()?);
        let other = match (*left == result, *right == result) {
            (true, false) => right,
            (false, true) => left,
            _ => return None,
        };
        let mut tally = Tally::default();
        for stmt in &block.stmts[position..] {
            if let Stmt::Let(Let { op: Op::Count(next), .. }) = stmt {
                tally = tally.then(*next);
            }
        }
        use operator::Op::{Add, BitOr, BitXor, Max, Min, WrappingAdd};
        let is_returned = matches!(&block.end, End::Return(value) if value.taken() == Some(operator.results[0]));
        (is_returned && matches!(op, Add | WrappingAdd | BitOr | BitXor | Max | Min)).then(|| Step {
            position,
            call,
            beside: Vec::new(),
            term: Some((operator, other.clone())),
            tally,
        })
    }
}

/// If the function has several, the steps with another one stay calls.
fn first_operator(id: FnId, function: &Function) -> Option<Let> {
    // A sum is checked in 128 bits.
    function.output.ty.scalar().filter(|it| Class::INTEGER.includes(it.class()) && it.bits() <= 64)?;
    let mut first = None;
    function.body.each_exit(&mut |exit| {
        first = first.or(Step::at_end(id, exit).and_then(|step| step.term).map(|(operator, _)| operator));
    });
    first.cloned()
}

struct Sum<'a> {
    id: FnId,
    operator: Let,
    module: &'a Module<'a>,
    borrows: Borrows,
}

/// The loop, and the variables that it has besides the function's parameters.
struct Round {
    label: Label,
    total: Var,
    deferred: Var,
}

fn arithmetic(each: &Let) -> Option<operator::Op> {
    if let Op::Arithmetic(op) = each.op { Some(op) } else { None }
}

impl Sum<'_> {
    fn is_checked(&self) -> bool {
        arithmetic(&self.operator) == Some(operator::Op::Add)
    }

    fn step<'b>(&self, block: &'b Block) -> Option<Step<'b>> {
        let function = &self.module[self.id];
        let step = Step::at_end(self.id, block)?;
        let lends_own = step.call.operands.iter().any(|arg| !self.borrows.owners(&function.vars, arg).is_empty());
        // How closures are passed has been settled for a call, and a loop's variable may need another way.
        let changes_closure = step.call.operands.iter().zip(&function.params).any(|(arg, param)| {
            arg.var() != Some(*param) && self.module.program.may_hold_function(&function.vars[*param].ty)
        });
        let has_other_op = step.term.as_ref().is_some_and(|(it, _)| arithmetic(it) != arithmetic(&self.operator));
        (!lends_own && !changes_closure && !has_other_op).then_some(step)
    }

    fn is_worth_it(&self) -> bool {
        let function = &self.module[self.id];
        let (mut steps, mut terms, mut loses_jump) = (0, 0, false);
        function.body.each_exit(&mut |exit| match self.step(exit) {
            Some(step) => {
                steps += 1;
                terms += usize::from(step.term.is_some());
            }
            None => loses_jump |= Step::at_end(self.id, exit).is_some_and(|step| step.term.is_none()),
        });
        let calls = function.body.calls_of(self.id);
        let walks = function.param_reprs().iter().any(|it| matches!(*it.ty.pre, Pretype::List(_) | Pretype::Array(_)));
        // As a fold it takes no stack at all.
        let gains = if calls > steps { !folds::has_shape(self.id, function) } else { walks };
        terms > 0 && !loses_jump && gains
    }

    fn rewritten(&self) -> Function {
        let mut function = self.module[self.id].clone();
        let vars = &mut function.vars;
        let form = if self.is_checked() { Form::Sum } else { Form::Value };
        let (total, deferred) = (vars.add(form.of(&function.output.ty)), vars.add(Form::Deferred.of(&Type::unit())));
        let round = Round { label: vars.label(), total, deferred };
        function.body.each_exit_mut(&mut |exit| match (self.step(exit), exit.end.clone()) {
            (Some(step), _) => {
                let (position, jump) = (step.position, self.jump(&step, &round, vars));
                exit.stmts.splice(position.., jump.stmts);
                exit.end = jump.end;
            }
            (None, End::Return(last)) => self.finish(exit, last, &round, vars),
            _ => {}
        });

        let (nothing, none_deferred) = (vars.copy(total), vars.copy(deferred));
        let stmts =
            vec![self.start(nothing, vars), Stmt::new([none_deferred], Prim::NothingDeferred, [], Span::default())];
        function.wrap_in_loop(round.label);
        if let End::Loop { params, args, .. } = &mut function.body.end {
            params.extend([total, deferred]);
            args.extend([Operand::Take(nothing), Operand::Take(none_deferred)]);
        }
        function.body.stmts = stmts;
        function
    }

    /// Defines the total of no terms.
    fn start(&self, total: Var, vars: &Vars) -> Stmt {
        let prim = match arithmetic(&self.operator) {
            Some(operator::Op::Add) => Prim::NoSum,
            Some(operator::Op::Max) => Prim::Least,
            Some(operator::Op::Min) => Prim::Greatest,
            _ => {
                let scalar = vars[total].ty.scalar().unwrap_or(Scalar::I64);
                let zero = Operand::Literal(Literal::Integer { negative: false, magnitude: 0 }, scalar);
                return Stmt::new([total], Op::Alias, [zero], Span::default());
            }
        };
        Stmt::new([total], prim, [], Span::default())
    }

    fn apply(&self, result: Var, left: Var, right: Operand) -> Stmt {
        Stmt::Let(Let { results: vec![result], operands: vec![Operand::Take(left), right], ..self.operator.clone() })
    }

    fn jump(&self, step: &Step, round: &Round, vars: &mut Vars) -> Block {
        let mut stmts: Vec<_> = step.beside.iter().map(|each| Stmt::Let((*each).clone())).collect();
        let mut total = round.total;
        if let Some((_, term)) = &step.term {
            if self.is_checked() {
                let operands = [Operand::Lend(total, Form::Mut), term.clone()];
                stmts.push(Stmt::new([], Prim::AddTerm, operands, Span::default()));
            } else {
                total = vars.copy(round.total);
                stmts.push(self.apply(total, round.total, term.clone()));
            }
        }
        let deferred = vars.copy(round.deferred);
        stmts.push(Stmt::new([deferred], Op::Defer(step.tally), [Operand::Take(round.deferred)], Span::default()));
        let args = [step.call.operands.as_slice(), &[Operand::Take(total), Operand::Take(deferred)]].concat();
        Block { stmts, end: End::Jump(round.label, args) }
    }

    fn finish(&self, exit: &mut Block, last: Operand, round: &Round, vars: &mut Vars) {
        let number = Repr::value(&vars[round.total].ty);
        let result = vars.add(number.clone());
        if self.is_checked() {
            // The user's own `+` is given operands that overflow, so it panics if their profile says so.
            let [left, right, unused] = [(); 3].map(|()| vars.add(number.clone()));
            let operands = [Operand::Lend(round.total, Form::Mut), last];
            exit.stmts.push(Stmt::new([result, left, right], Prim::EndSum, operands, Span::default()));
            exit.stmts.push(self.apply(unused, left, Operand::Take(right)));
        } else {
            exit.stmts.push(self.apply(result, round.total, last));
        }
        exit.stmts.push(Stmt::new([], Prim::Settle, [Operand::Take(round.deferred)], Span::default()));
        exit.end = End::Return(Operand::Take(result));
    }
}
