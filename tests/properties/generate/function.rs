//! `fn` items and calls. An item is written when a call first wants one.
//!
//! A recursive call is handed to the body like a variable that it has to consume. Where it lands
//! makes it a tail call, a call under a constructor or neither. A generic item takes a `make` and a
//! `sink` function for each type parameter, so that its body can do all that any other can.

use super::effect::is_resource;
use super::goal::{Goal, Split, Var};
use super::types::{has_param, hidden, int, owned, param};
use super::{Generator, tight};
use std::mem;
use std::rc::Rc;
use wlt_core::types::{Input, Pretype, Qual, Type};

pub struct Function {
    name: String,
    generics: Vec<Qual>,
    /// The inputs of a first application, if it is curried.
    outer: Option<Vec<Input>>,
    /// A counter, or a value of a recursive type. It comes before `inputs`.
    measure: Option<Input>,
    inputs: Vec<Input>,
    output: Type,
}

#[derive(Clone)]
pub struct Recursion {
    callee: Rc<Function>,
    /// The smaller argument for its measure.
    smaller: String,
}

/// An argument that is yet to be written, or one that is settled.
enum Argument {
    Open(Input),
    Text(String),
}

fn open(inputs: &[Input], args: &[Type]) -> Vec<Argument> {
    inputs.iter().map(|input| Argument::Open(Input { mode: input.mode, ty: input.ty.instantiate(args) })).collect()
}

/// `make0`, `sink0`, `make1` and so on.
fn helpers(generics: &[Qual]) -> Vec<(String, Input)> {
    let function = |inputs, output| owned(Type::new(Qual::Un, Pretype::Function(inputs, output)));
    let both = |(index, &bound): (usize, &Qual)| {
        let sink = function(vec![owned(param(bound, index))], int(Qual::Li));
        [(format!("make{index}"), function(Vec::new(), param(bound, index))), (format!("sink{index}"), sink)]
    };
    generics.iter().enumerate().flat_map(both).collect()
}

/// `ty` with the parameter `with` wherever `part` is, but for places that need an `un` type.
fn generalize(ty: &Type, part: &Type, with: &Type) -> Type {
    let each = |types: &[Type]| types.iter().map(|ty| generalize(ty, part, with)).collect();
    let pre = match &*ty.pre {
        _ if ty == part => return with.clone(),
        Pretype::Function(inputs, output) => Pretype::Function(inputs.clone(), generalize(output, part, with)),
        _ if !ty.is_linear() && with.is_linear() => return ty.clone(),
        Pretype::Tuple(parts) => Pretype::Tuple(each(parts)),
        Pretype::Data(id, args) => Pretype::Data(*id, each(args)),
        Pretype::List(element) => Pretype::List(generalize(element, part, with)),
        _ => return ty.clone(),
    };
    Type::new(ty.qual, pre)
}

impl Generator {
    pub fn call_item(&mut self, goal: &Goal) -> Option<String> {
        let written = self.functions.iter().filter(|it| it.generics.is_empty() && it.output == goal.ty).cloned();
        if let Some(function) = self.rng.pick(written).filter(|_| self.rng.percent(60)) {
            return self.call_function(&function, &[], None, goal);
        }
        self.items_left = self.items_left.checked_sub(1)?;
        let (mut generics, mut args, mut output) = (self.generics.clone(), Vec::new(), goal.ty.clone());
        while self.generics.is_empty() && args.len() < 2 && self.rng.percent(25) {
            let part = self.rng.pick(output.parts().into_iter().chain([&output]).filter(|it| !has_param(it)).cloned());
            let part = part.filter(|_| self.rng.percent(75)).unwrap_or_else(|| self.ty(1));
            if self.lends_params && part.is_function() {
                break;
            }
            generics.push(if self.rng.percent(50) { part.qual } else { Qual::Li });
            output = generalize(&output, &part, &param(generics[args.len()], args.len()));
            args.push(part);
        }

        let outside = mem::replace(&mut self.generics, generics);
        let measure = match self.rng.below(10) {
            0..3 if !self.is_recursive(&output) => None,
            0..6 => Some(owned(int(self.qual()))),
            _ => Some(self.structure(&output, goal)),
        };
        let function = self.write_group(measure, &output, goal);
        self.generics = outside;
        self.call_function(&function, &args, None, goal)
    }

    /// Writes a function for `caller`, and sometimes a second that is mutually recursive with it.
    pub fn write_group(&mut self, measure: Option<Input>, output: &Type, caller: &Goal) -> Rc<Function> {
        let mut group = vec![self.signature(measure.clone(), output, caller)];
        if measure.is_some() && self.rng.percent(25) {
            group.push(self.signature(measure, output, caller));
        }
        for (index, function) in group.iter().enumerate() {
            self.define(function, &group[(index + 1) % group.len()], caller.depth.max(3) - 1);
        }
        self.functions.extend(group.clone());
        group.swap_remove(0)
    }

    /// A parameter to recurse on: like the result, so that nodes can be reused, or like a variable.
    fn structure(&mut self, output: &Type, caller: &Goal) -> Input {
        let mut types: Vec<Type> = caller.owned.iter().map(|var| var.ty.clone()).collect();
        types.extend(caller.readable().into_iter().map(|(var, _)| var.ty));
        types.extend([output.clone(), output.clone(), self.ty(2), self.ty(2), self.ty(2)]);
        types.retain(|ty| self.variants(ty).iter().flatten().any(|field| field == ty));
        let ty = self.rng.pick(types).unwrap_or_else(|| Type::new(Qual::Li, Pretype::List(self.ty(1))));
        if ty.is_linear() && self.rng.percent(30) { hidden(ty) } else { owned(ty) }
    }

    /// Its inputs are mostly like the variables that `caller` has.
    fn signature(&mut self, measure: Option<Input>, output: &Type, caller: &Goal) -> Rc<Function> {
        let mut at_hand: Vec<Input> = caller.owned.iter().map(|var| owned(var.ty.clone())).collect();
        let lendable = caller.readable().into_iter().filter(|(var, _)| self.may_lend(&var.ty));
        at_hand.extend(lendable.map(|(var, _)| hidden(var.ty)));
        let input = |this: &mut Self| {
            this.rng.pick(at_hand.iter().cloned()).filter(|_| this.rng.percent(55)).unwrap_or_else(|| this.input(1))
        };
        let mut inputs: Vec<Input> = (0..self.rng.below(3)).map(|_| input(self)).collect();
        if !caller.owned.is_empty() && inputs.iter().all(|input| input.is_hidden()) {
            inputs.push(owned(caller.owned[0].ty.clone()));
        }
        let outer = self.rng.percent(25).then(|| (0..1 + self.rng.below(2)).map(|_| owned(input(self).ty)).collect());
        let (name, generics) = (self.item_name(), self.generics.clone());
        Rc::new(Function { name, generics, outer, measure, inputs, output: output.clone() })
    }

    fn item_name(&mut self) -> String {
        self.names += 1;
        format!("g{}", self.names)
    }

    /// The name of a new item, to be used as a value.
    pub fn item_of_type(&mut self, inputs: &[Input], output: &Type, depth: usize) -> String {
        let (name, inputs, output) = (self.item_name(), inputs.to_vec(), output.clone());
        let function = Rc::new(Function { name, generics: Vec::new(), outer: None, measure: None, inputs, output });
        self.define(&function, &function, depth);
        function.name.clone()
    }

    /// A call that consumes `var`, whose type is recursive, and gives a `li int`.
    pub fn sink(&mut self, var: &Var) -> String {
        let generics = if has_param(&var.ty) { self.generics.clone() } else { Vec::new() };
        let measure = Some(owned(var.ty.clone()));
        let written = self.sinks.iter().find(|sink| sink.measure == measure && sink.generics == generics).cloned();
        let sink = written.unwrap_or_else(|| {
            let (name, output) = (self.item_name(), int(Qual::Li));
            let sink = Rc::new(Function { name, generics, outer: None, measure, inputs: Vec::new(), output });
            self.sinks.push(sink.clone());
            self.define(&sink, &sink, 0);
            sink
        });
        let helpers = helpers(&sink.generics).into_iter().map(|(name, _)| format!(", {name}"));
        format!("{}({}{})", sink.name, var.name, helpers.collect::<String>())
    }

    /// Writes `function`, whose recursive calls go to `next`.
    fn define(&mut self, function: &Function, next: &Rc<Function>, depth: usize) {
        let outside = mem::replace(&mut self.generics, function.generics.clone());
        let goal = Goal::closed(function.output.clone(), depth);
        let (outer, goal) = self.parameters(function.outer.as_deref().unwrap_or(&[]), goal, true);
        let closure_qual = if goal.owned.is_empty() { self.qual() } else { Qual::Li };
        let (mut params, goal) = self.parameters(&function.inputs, goal, true);
        let mut body = match &function.measure {
            None => self.expr(&goal),
            Some(measure) => {
                let var = self.var(&measure.ty);
                params.insert(0, format!("{}: {}", var.name, self.show_input(measure)));
                if var.ty.is_base() {
                    self.count_down(var, next, goal)
                } else {
                    self.descend(var, measure.is_hidden(), next, goal)
                }
            }
        };
        let mut output = function.output.clone();
        if function.outer.is_some() {
            body = format!("|{}| {body}", mem::replace(&mut params, outer).join(", "));
            let inputs = function.measure.iter().chain(&function.inputs).cloned().collect();
            output = Type::new(closure_qual, Pretype::Function(inputs, output));
        }
        params
            .extend(helpers(&self.generics).iter().map(|(name, input)| format!("{name}: {}", self.show_input(input))));
        let (name, generics, params) = (&function.name, self.generics_text(), params.join(", "));
        self.items.push(format!("fn {name}{generics}({params}) -> {} {{ {body} }}", self.show(&output)));
        self.generics = outside;
    }

    fn pending(&mut self, callee: &Rc<Function>, smaller: String) -> Var {
        Var { recursion: Some(Recursion { callee: callee.clone(), smaller }), ..self.var(&callee.output) }
    }

    fn count_down(&mut self, counter: Var, next: &Rc<Function>, goal: Goal) -> String {
        let mut step = goal.clone();
        step.owned.push(self.pending(next, format!("{} - 1", counter.name)));
        step.shared.extend(Some(counter.clone()).filter(|counter| !counter.ty.is_linear()));
        let step = self.expr(&step);
        let base = self.expr(&Goal { depth: goal.depth.min(1), ..goal.with(vec![counter.clone()], None) });
        format!("if {} <= 0 {{ {base} }} else {{ {step} }}", counter.name)
    }

    fn descend(&mut self, whole: Var, hidden: bool, next: &Rc<Function>, goal: Goal) -> String {
        let mut arms = Vec::new();
        for (pattern, vars) in self.arms(&whole.ty, hidden, 0) {
            let (smaller, others): (Vec<Var>, Vec<Var>) = vars.into_iter().partition(|var| var.ty == whole.ty);
            let mut arm = self.bind_parameter(goal.clone(), others, hidden);
            arm.depth = if smaller.is_empty() { arm.depth.min(1) } else { arm.depth };
            for var in smaller {
                arm.owned.push(self.pending(next, var.name));
            }
            arms.push((pattern, self.expr(&arm)));
        }
        self.case_text(&whole.name, arms)
    }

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
