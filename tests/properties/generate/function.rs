//! `fn` items. An item is written when a call first wants one.
//!
//! A recursive call is handed to the body like a variable that it has to consume. Where it lands
//! makes it a tail call, a call under a constructor or neither. A generic item takes a `make` and a
//! `sink` function for each type parameter, so that its body can do all that any other can.

use super::Generator;
use super::goal::{Goal, Var};
use super::types::{has_param, hidden, int, owned, param};
use std::mem;
use std::rc::Rc;
use wlt_core::types::{Input, Pretype, Qual, Type};

pub struct Function {
    pub name: String,
    pub generics: Vec<Qual>,
    /// The inputs of a first application, if it is curried.
    pub outer: Option<Vec<Input>>,
    /// A counter, or a value of a recursive type. It comes before `inputs`.
    pub measure: Option<Input>,
    pub inputs: Vec<Input>,
    output: Type,
}

#[derive(Clone)]
pub struct Recursion {
    pub callee: Rc<Function>,
    /// The smaller argument for its measure.
    pub smaller: String,
}

/// `make0`, `sink0`, `make1` and so on.
pub fn helpers(generics: &[Qual]) -> Vec<(String, Input)> {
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
}
