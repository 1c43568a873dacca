//! Calls, of items and of function values, with a variable for each `hi` argument to borrow.

use super::effect::is_resource;
use super::function::{Function, Recursion, helpers};
use super::goal::{Goal, Split, Var};
use super::types::{int, owned};
use super::{Generator, tight};
use wlt_core::types::{Input, Pretype, Qual, Type};

/// An argument that is yet to be written, or one that is settled.
enum Argument {
    Open(Input),
    Text(String),
}

fn open(inputs: &[Input], args: &[Type]) -> Vec<Argument> {
    inputs.iter().map(|input| Argument::Open(Input { mode: input.mode, ty: input.ty.instantiate(args) })).collect()
}

impl Generator {
    /// Makes a pending recursive call the value of `goal`.
    pub fn recur(&mut self, goal: &Goal) -> Option<String> {
        let pending = goal.owned.iter().rfind(|var| var.recursion.is_some() && var.ty == goal.ty)?;
        self.recursive_call(pending, &goal.without(pending))
    }

    pub fn recursive_call(&mut self, pending: &Var, goal: &Goal) -> Option<String> {
        let Recursion { callee, smaller } = pending.recursion.as_ref()?;
        self.call_function(callee, &[], Some(smaller), goal)
    }

    /// With no `args`, a generic callee gets the caller's own type parameters.
    pub fn call_function(
        &mut self,
        function: &Function,
        args: &[Type],
        smaller: Option<&str>,
        goal: &Goal,
    ) -> Option<String> {
        let mut stages: Vec<Vec<Argument>> =
            function.outer.iter().chain([&function.inputs]).map(|it| open(it, args)).collect();
        let measure = function.measure.as_ref().map(|measure| match smaller {
            Some(smaller) => Argument::Text(smaller.to_owned()),
            None if measure.ty.is_base() => Argument::Text((1 + self.rng.below(3)).to_string()),
            None => open(std::slice::from_ref(measure), args).remove(0),
        });
        stages.last_mut()?.splice(0..0, measure);
        for (name, input) in helpers(&function.generics) {
            stages[0].extend(if args.is_empty() { vec![Argument::Text(name)] } else { open(&[input], args) });
        }
        self.call(Argument::Text(function.name.clone()), stages, args.is_empty(), goal)
    }

    pub fn call_value(&mut self, name: &str, inputs: &[Input], goal: &Goal) -> Option<String> {
        self.call(Argument::Text(name.to_owned()), vec![open(inputs, &[])], true, goal)
    }

    /// `let result = f(...);` and then the goal, for a variable `f`.
    pub fn call_variable(&mut self, goal: &Goal) -> Option<String> {
        let functions =
            goal.owned.iter().chain(&goal.shared).filter(|it| it.ty.is_function() && it.recursion.is_none());
        let callee = self.rng.pick(functions)?;
        let Pretype::Function(inputs, output) = &*callee.ty.pre else { return None };
        let goal = goal.without(callee);
        if *output == goal.ty && self.rng.percent(70) {
            return self.call_value(&callee.name, inputs, &goal);
        }
        let consumed = if inputs.iter().all(|input| input.is_hidden()) { Vec::new() } else { self.some_owned(&goal) };
        let (call, rest) = self.sequence(&goal, output, consumed);
        let (call, result) = (self.call_value(&callee.name, inputs, &call)?, self.var(output));
        let statement = format!("let {} = {call};", result.name);
        let rest = self.expr(&rest.with(vec![result], None));
        Some(self.block(&statement, &rest))
    }

    /// Reads hidden variables through a closure, and consumes them once that is out of scope.
    pub fn capture(&mut self, goal: &Goal) -> Option<String> {
        self.rng.pick(goal.owned.iter().filter(|var| var.recursion.is_none() && !var.ty.is_function()))?;
        let (ty, inputs) = (int(self.qual()), vec![self.input(1)]);
        let (inner, rest) = self.sequence(goal, &ty, Vec::new());
        let closure = Type::new(self.qual(), Pretype::Function(inputs.clone(), ty.clone()));
        let (name, result) = (self.var(&closure), self.var(&ty));
        let value = self.build(&Goal { ty: closure, depth: 3, ..inner.clone() })?;
        let direct = self.rng.percent(50).then(|| self.call_value(&name.name, &inputs, &inner)).flatten();
        let used = direct.unwrap_or_else(|| self.expr(&Goal { depth: 2, ..inner.with(vec![name.clone()], None) }));
        let statement = format!("let {} = {{ let {} = {value}; {used} }};", result.name, name.name);
        let rest = self.expr(&rest.with(vec![result], None));
        Some(self.block(&statement, &rest))
    }

    pub fn call_expression(&mut self, goal: &Goal) -> Option<String> {
        let inputs: Vec<Input> = (0..1 + self.rng.below(2)).map(|_| self.input(1)).collect();
        let callee = Type::new(self.qual(), Pretype::Function(inputs.clone(), goal.ty.clone()));
        self.call(Argument::Open(owned(callee)), vec![open(&inputs, &[])], false, goal)
    }

    /// `callee(stage)(stage)`. `None` when the goal owns something and no argument can take it.
    fn call(&mut self, callee: Argument, mut stages: Vec<Vec<Argument>>, known: bool, goal: &Goal) -> Option<String> {
        // In the order of evaluation.
        stages.reverse();
        stages.push(vec![callee]);
        let open =
            stages.iter().flatten().filter_map(|it| if let Argument::Open(input) = it { Some(input) } else { None });
        let (lent, given): (Vec<Input>, Vec<Input>) = open.cloned().partition(|input| input.is_hidden());
        if given.is_empty() && !goal.owned.is_empty() {
            return None;
        }

        // A `hi` argument needs a variable that outlives the call. If there is none, one is made.
        let (mut statements, mut made, mut loans) = (String::new(), Vec::new(), Vec::new());
        for input in &lent {
            let at_hand = goal.readable().into_iter().map(|(var, _)| var).filter(|var| var.ty == input.ty);
            let owned = goal.owned.iter().filter(|var| var.ty == input.ty && var.recursion.is_none());
            let wrongly: Vec<Var> = owned.filter(|_| self.slips()).cloned().collect();
            let at_hand = self.rng.pick(at_hand.chain(wrongly));
            let unowned =
                Goal { ty: input.ty.clone(), owned: Vec::new(), depth: goal.depth.saturating_sub(1), ..goal.clone() };
            loans.push(match at_hand {
                Some(var) => var.name,
                None if known && input.ty.is_base() && !is_resource(&input.ty) && self.rng.percent(50) => {
                    self.expr(&Goal { ty: Type { qual: Qual::Un, ..input.ty.clone() }, ..unowned.known(false) })
                }
                None => {
                    let (value, var) = (self.expr(&unowned.known(true)), self.var(&input.ty));
                    statements += &format!("let {}: {} = {value}; ", var.name, self.show(&var.ty));
                    made.push(var.clone());
                    var.name
                }
            });
        }

        let types: Vec<Type> = given.into_iter().map(|input| input.ty).collect();
        let mut parts = self.split(goal, &types, Split::Pseudo);
        let mut write = |argument: Argument| match argument {
            Argument::Text(text) => text,
            Argument::Open(input) if input.is_hidden() => loans.remove(0),
            Argument::Open(_) => self.expr(&parts.remove(0).known(known)),
        };
        let mut texts: Vec<String> =
            stages.into_iter().map(|stage| stage.into_iter().map(&mut write).collect::<Vec<_>>().join(", ")).collect();
        let callee = tight(&texts.pop()?);
        let call = texts.iter().rev().fold(callee, |callee, args| format!("{callee}({args})"));
        if made.is_empty() {
            return Some(call);
        }
        let result = self.var(&goal.ty);
        statements += &format!("let {} = {call};", result.name);
        let rest = Goal { ty: int(Qual::Un), known: false, owned: made, depth: 0, ..goal.clone() };
        let consumed = tight(&self.finish(&rest));
        Some(format!("{{ {statements} {consumed}; {} }}", result.name))
    }
}
