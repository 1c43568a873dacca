//! Checks what every pass must keep true: scopes, types, and that each owned value is used once on
//! each path. Tests run it after every pass, so that a fault is laid at the right door.

use super::{Block, Closure, End, Form, Function, Label, Let, Module, Op, Operand, Repr, Role, Stmt, Tag, Var};
use std::collections::{BTreeSet, HashMap};
use wlt_core::types::{Pretype, Type};

type Verdict<T = ()> = Result<T, String>;

/// The variables that hold a value which has yet to be moved or dropped.
type Owned = BTreeSet<Var>;

/// Stands for a value that some path to here has not used. Only a path that never returns may have one.
const LOST: Var = Var(usize::MAX);

/// Once `drops_are_explicit`, the rule for linear values holds for all others too.
pub fn verify(module: &Module, drops_are_explicit: bool) -> Verdict {
    for id in module.ids().filter(|id| module[*id].role != Role::Unused) {
        let function = &module[id];
        let scopes = vec![Scope::Undefined; function.vars.all.len()];
        let mut verifier = Verifier { module, function, drops_are_explicit, scopes, depth: 0, targets: HashMap::new() };
        let exit = Exit { output: function.output.clone(), kept: Owned::new() };
        let verdict = verifier.body(&function.params, &function.body, &exit);
        verdict.map_err(|fault| format!("{fault}, in\n{}", super::print::function(module, id)))?;
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Undefined,
    /// Inside so many closures.
    Open(usize),
    Closed,
}

struct Exit {
    output: Repr,
    /// The captures of an `un` closure, which outlast each call.
    kept: Owned,
}

struct Target {
    params: Vec<Var>,
    depth: usize,
    is_loop: bool,
    /// What every jump must leave, once one has been seen.
    owned: Option<Owned>,
}

struct Verifier<'a> {
    module: &'a Module<'a>,
    function: &'a Function,
    drops_are_explicit: bool,
    scopes: Vec<Scope>,
    depth: usize,
    targets: HashMap<Label, Target>,
}

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Qualifiers matter only where Rust sees them.
fn is_same_type(first: &Type, second: &Type) -> bool {
    let parts_agree = || {
        let (ours, theirs) = (first.parts(), second.parts());
        ours.len() == theirs.len() && ours.into_iter().zip(theirs).all(|(one, other)| is_same_type(one, other))
    };
    match (&*first.pre, &*second.pre) {
        (Pretype::Data(one, _), Pretype::Data(other, _)) => one == other && parts_agree(),
        (Pretype::Tuple(_), Pretype::Tuple(_)) => parts_agree(),
        (Pretype::List(_), Pretype::List(_)) | (Pretype::Function(..), Pretype::Function(..)) => {
            first.qual == second.qual && parts_agree()
        }
        (Pretype::Array(_) | Pretype::Str, _) => {
            first.qual == second.qual
                && std::mem::discriminant(&*first.pre) == std::mem::discriminant(&*second.pre)
                && parts_agree()
        }
        (one, other) => one == other,
    }
}

fn fits(given: &Repr, wanted: &Repr) -> bool {
    match (given.form, wanted.form) {
        (Form::Slice, Form::Slice) => is_same_type(&Type { qual: wanted.ty.qual, ..given.ty.clone() }, &wanted.ty),
        // Any `li` function is an `impl FnOnce`.
        (Form::Value | Form::Dyn, Form::Inline) => given.ty.is_linear() && is_same_type(&given.ty, &wanted.ty),
        (Form::Value, Form::Slot) => is_same_type(&given.ty, &wanted.ty),
        (one, other) => one == other && is_same_type(&given.ty, &wanted.ty),
    }
}

fn all_fit(what: &str, given: &[Repr], wanted: &[Repr]) -> Verdict {
    let agree = given.len() == wanted.len() && given.iter().zip(wanted).all(|(given, wanted)| fits(given, wanted));
    require(agree, || format!("{what} is given {given:?} for {wanted:?}"))
}

impl Verifier<'_> {
    fn is_tracked(&self, var: Var) -> bool {
        let repr = &self.function.vars[var];
        repr.is_moved() && (self.drops_are_explicit || !repr.is_disposable())
    }

    fn reprs(&self, vars: &[Var]) -> Vec<Repr> {
        vars.iter().map(|var| self.function.vars[*var].clone()).collect()
    }

    fn define(&mut self, vars: &[Var], owned: &mut Owned) -> Verdict {
        for &var in vars {
            require(self.scopes[var.0] == Scope::Undefined, || format!("{var:?} is defined twice"))?;
            self.scopes[var.0] = Scope::Open(self.depth);
            if self.is_tracked(var) {
                owned.insert(var);
            }
        }
        Ok(())
    }

    fn refill(&self, slot: Var, owned: &mut Owned) {
        if self.is_tracked(slot) && !owned.insert(slot) && !self.function.vars[slot].is_disposable() {
            owned.insert(LOST);
        }
    }

    fn close(&mut self, vars: &[Var]) {
        vars.iter().for_each(|var| self.scopes[var.0] = Scope::Closed);
    }

    /// The moves come first, so that what is moved cannot be lent as well.
    fn operands(&self, operands: &[Operand], owned: &mut Owned) -> Verdict<Vec<Repr>> {
        for var in operands.iter().filter_map(Operand::var) {
            require(self.scopes[var.0] == Scope::Open(self.depth), || format!("{var:?} is not in scope"))?;
        }
        for var in operands.iter().filter_map(Operand::taken).filter(|var| self.is_tracked(*var)) {
            require(owned.remove(&var), || format!("{var:?} is moved twice"))?;
        }
        for operand in operands {
            if let Operand::Lend(var, _) = operand {
                require(!self.is_tracked(*var) || owned.contains(var), || format!("{var:?} is lent after its move"))?;
            }
        }
        Ok(operands.iter().map(|operand| self.function.vars.repr_of(operand)).collect())
    }

    fn body(&mut self, params: &[Var], body: &Block, exit: &Exit) -> Verdict {
        let mut owned = Owned::new();
        self.define(params, &mut owned)?;
        self.block(body, owned, exit)?;
        self.close(params);
        Ok(())
    }

    fn block(&mut self, block: &Block, mut owned: Owned, exit: &Exit) -> Verdict {
        for stmt in &block.stmts {
            match stmt {
                Stmt::Let(each) => {
                    if let (Op::Assign, Some(slot)) = (&each.op, each.operands.first().and_then(Operand::var)) {
                        self.refill(slot, &mut owned);
                    }
                    let given = self.operands(&each.operands, &mut owned)?;
                    self.statement(each, &given)?;
                }
                Stmt::Join { label, params, body } => {
                    self.targets.insert(
                        *label,
                        Target { params: params.clone(), depth: self.depth, is_loop: false, owned: None },
                    );
                    self.block(body, owned, exit)?;
                    match self.targets.remove(label).and_then(|target| target.owned) {
                        Some(left) => owned = left,
                        None => return Ok(()),
                    }
                }
            }
            self.define(stmt.results(), &mut owned)?;
        }
        self.end(&block.end, owned, exit)?;
        block.stmts.iter().for_each(|stmt| self.close(stmt.results()));
        Ok(())
    }

    fn end(&mut self, end: &End, mut owned: Owned, exit: &Exit) -> Verdict {
        let given = self.operands(end.operands(), &mut owned)?;
        match end {
            End::Unreachable => Ok(()),
            End::Return(_) => {
                all_fit("a return", &given, std::slice::from_ref(&exit.output))?;
                require(owned == exit.kept, || format!("a return leaves {owned:?}, and not {:?}", exit.kept))
            }
            End::Jump(label, _) => {
                let target = self.targets.get_mut(label).filter(|target| target.depth == self.depth);
                let target = target.ok_or_else(|| format!("{label:?} is not in scope"))?;
                let expected = target.owned.get_or_insert_with(|| owned.clone());
                if *expected != owned {
                    require(!target.is_loop || expected.iter().chain(&owned).any(|var| *var == LOST), || {
                        format!("a round leaves {owned:?}, and not {expected:?}")
                    })?;
                    expected.retain(|var| owned.contains(var));
                    expected.insert(LOST);
                }
                all_fit("a jump", &given, &self.reprs(&self.targets[label].params))
            }
            End::Case(_, arms) => arms.iter().try_for_each(|arm| self.block(&arm.body, owned.clone(), exit)),
            End::Loop { label, params, body, .. } => {
                all_fit("a loop", &given, &self.reprs(params))?;
                let target =
                    Target { params: params.clone(), depth: self.depth, is_loop: true, owned: Some(owned.clone()) };
                self.targets.insert(*label, target);
                self.define(params, &mut owned)?;
                self.block(body, owned, exit)?;
                self.close(params);
                self.targets.remove(label);
                Ok(())
            }
        }
    }

    fn statement(&mut self, each: &Let, given: &[Repr]) -> Verdict {
        let results = self.reprs(&each.results);
        match &each.op {
            Op::Alias => all_fit("an alias", given, &results),
            Op::Call(callee) | Op::Fold { level: callee, .. } | Op::Map { round: callee, .. } => {
                let function = &self.module[callee.id];
                let instance = |repr: &Repr| repr.form.of(&repr.ty.instantiate(&callee.types));
                let mut wanted: Vec<_> = function.param_reprs().iter().map(instance).collect();
                let output = instance(&function.output);
                if let Op::Fold { list, .. } | Op::Map { list, .. } = each.op {
                    wanted[list] = given[list].clone();
                }
                require(function.role != Role::Unused, || format!("{:?} is not emitted", callee.id))?;
                all_fit("a call", given, &wanted)?;
                let Op::Map { carried, .. } = &each.op else { return all_fit("a call's result", &[output], &results) };
                let carried: Vec<_> = carried.iter().map(|at| given[*at].clone()).collect();
                all_fit("what a map carries", &carried, &results[1..])
            }
            Op::Apply => {
                let (function, args) = given.split_last().ok_or("a call has no callee")?;
                let Pretype::Function(inputs, output) = &*function.ty.pre else { return Err("not a function".into()) };
                let wanted: Vec<_> = inputs.iter().map(|input| Form::of_input(input).of(&input.ty)).collect();
                all_fit("a closure", args, &wanted)?;
                all_fit("a closure's result", &[Repr::value(output)], &results)
            }
            Op::Closure(closure) => self.closure(closure, given, &results[0].ty),
            Op::Build(Tag::Cons) => all_fit("a cons", &given[given.len() - 1..], &results),
            Op::Build(tag) => all_fit("a constructor", given, &self.module.fields(&results[0], tag)),
            Op::Unpack(tag) if !given[0].is_loan() => {
                all_fit("a pattern", &self.module.fields(&given[0], tag), &results)
            }
            Op::Unpack(tag) => {
                let fields = self.module.fields(&given[0], tag);
                let lent: Vec<_> = fields.iter().zip(&results).map(|(field, it)| it.form.of(&field.ty)).collect();
                require(results.iter().all(|it| !it.is_moved()), || "a part is moved out of a loan".into())?;
                all_fit("a hidden pattern", &lent, &results)
            }
            Op::Runtime(prim) => {
                let signature = prim.signature();
                let items = if signature.has_items { given.len() - signature.operands.len() } else { 0 };
                let agree = |reprs: &[Repr], forms: &[Form]| {
                    let is = |form: Form, wanted: Form| form == wanted || (form, wanted) == (Form::Cursor, Form::Ring);
                    reprs.len() == forms.len() && reprs.iter().zip(forms).all(|(repr, form)| is(repr.form, *form))
                };
                let holds = agree(&given[items..], signature.operands) && agree(&results, signature.results);
                require(holds, || format!("{prim:?} is given {given:?}, and gives {results:?}"))
            }
            Op::Change(prim) => {
                let holds =
                    given.iter().any(|it| it.form == Form::Mut) && results.len() + 1 == prim.signature().results.len();
                require(holds, || format!("{prim:?} changes {given:?}, and gives {results:?}"))
            }
            Op::Arithmetic(op) => {
                let is_scalar = |repr: &Repr| repr.form == Form::Value && repr.ty.scalar().is_some();
                require(given.iter().chain(&results).all(is_scalar), || format!("{op:?} is given {given:?}"))
            }
            Op::Assign => all_fit("an assignment", &given[1..], &given[..1]),
            // What is looked for may be a char.
            Op::Compare(op) if op.is_search() => {
                require(matches!(each.operands[0], Operand::Lend(..)), || format!("{op:?} is given {given:?}"))
            }
            Op::Clone | Op::Compare(_) | Op::Next | Op::Project(..) | Op::CountCells(..) => {
                let is_lent = |operand: &Operand| matches!(operand, Operand::Lend(..));
                require(each.operands.iter().all(is_lent), || format!("{:?} are not only read", each.operands))
            }
            Op::Text(_) | Op::Format(..) | Op::From | Op::Place(_) | Op::Range { .. } | Op::Elements | Op::Item => {
                Ok(())
            }
            Op::Drop | Op::Extern(_) | Op::FormatOnto(_) | Op::Erase | Op::Count(_) | Op::Defer(_) => Ok(()),
        }
    }

    fn closure(&mut self, closure: &Closure, given: &[Repr], ty: &Type) -> Verdict {
        let Pretype::Function(inputs, output) = &*ty.pre else { return Err("a closure is no function".into()) };
        let wanted: Vec<_> = inputs.iter().map(|input| Form::of_input(input).of(&input.ty)).collect();
        all_fit("a closure's parameter", &wanted, &self.reprs(&closure.params))?;
        all_fit("a capture", given, &self.reprs(&closure.captures))?;
        let kept = closure.captures.iter().copied().filter(|var| !ty.is_linear() && self.is_tracked(*var)).collect();
        self.depth += 1;
        let bound = [closure.captures.as_slice(), &closure.params].concat();
        self.body(&bound, &closure.body, &Exit { output: Repr::value(output), kept })?;
        self.depth -= 1;
        Ok(())
    }
}
