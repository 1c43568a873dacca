//! The rules that make a value: tuples, lists, variants and closures.

use super::goal::{Goal, Split, Var};
use super::{Generator, tight, types};
use wlt_core::program::DataId;
use wlt_core::types::{Input, Pretype, Qual, Type};

impl Generator {
    /// `None` when what the goal owns has no place in such a value.
    pub fn build(&mut self, goal: &Goal) -> Option<String> {
        if goal.depth > 0
            && self.wants_extern(40)
            && let Some(text) = self.effect(goal)
        {
            return Some(text);
        }
        match &*goal.ty.pre {
            Pretype::Extern(..) => Some(self.make_resource(goal)),
            Pretype::Scalar(_) | Pretype::Array(_) => self.base(goal),
            Pretype::Function(inputs, output) => self.function_value(goal, inputs, output),
            Pretype::Param(index) => goal.owned.is_empty().then(|| format!("make{index}()")),
            // A type that wraps itself could otherwise hand the same variables inwards for ever.
            _ if goal.depth == 0 && goal.owned.len() > 1 && self.rng.percent(25) => None,
            Pretype::List(element) if self.rng.percent(40) && !goal.owned.iter().any(|var| var.ty == goal.ty) => {
                let is_endless = goal.depth == 0 && self.is_recursive(element);
                (!is_endless).then(|| self.list(goal, element)).or_else(|| self.variant(goal))
            }
            _ => self.variant(goal),
        }
    }

    fn list(&mut self, goal: &Goal, element: &Type) -> String {
        let types = vec![element.clone(); 1 + self.rng.below(3)];
        let items: Vec<String> = self.split(goal, &types, Split::Pseudo).iter().map(|item| self.expr(item)).collect();
        self.marked(goal, format!("[{}]", items.join(", ")))
    }

    fn variant(&mut self, goal: &Goal) -> Option<String> {
        let variants = self.variants(&goal.ty);
        let is_allowed = |index: &usize| {
            let fields = &variants[*index];
            // With no depth left, a recursive part can only be a value that is already at hand.
            let is_finite = |field: &Type| {
                goal.owned.iter().any(|var| var.ty == *field) || !field.mentions(&|part| self.is_recursive(part))
            };
            (goal.owned.is_empty() || !fields.is_empty())
                && (goal.depth > 0 || *index == 0 || fields.iter().all(is_finite))
        };
        let allowed: Vec<usize> = (0..variants.len()).filter(is_allowed).collect();
        let recursive = allowed.iter().copied().find(|&index| variants[index].contains(&goal.ty));
        let index = recursive.filter(|_| self.rng.percent(60)).or_else(|| self.rng.pick(allowed))?;

        let mut order: Vec<usize> = (0..variants[index].len()).collect();
        if self.has_labels(&goal.ty, index) && self.rng.percent(40) {
            order.reverse();
        }
        let types: Vec<Type> = order.iter().map(|&position| variants[index][position].clone()).collect();
        let is_evident = match &*goal.ty.pre {
            _ if goal.known => true,
            Pretype::List(_) | Pretype::Data(DataId::OPTION, _) => index == 1,
            Pretype::Data(_, args) => args.is_empty(),
            _ => true,
        };
        let goal = goal.clone().known(goal.known || !is_evident);
        let parts = self.split(&goal, &types, Split::Pseudo);
        let fields = order.into_iter().zip(parts.iter().map(|part| self.expr(part))).collect();
        let text = self.variant_text(&goal.ty, index, fields);
        let text = if goal.ty.is_unit() { text } else { self.marked(&goal, text) };
        if is_evident {
            return Some(text);
        }
        let name = self.var(&goal.ty).name;
        Some(format!("{{ let {name}: {} = {text}; {name} }}", self.show(&goal.ty)))
    }

    fn function_value(&mut self, goal: &Goal, inputs: &[Input], output: &Type) -> Option<String> {
        if goal.owned.iter().any(|var| var.recursion.is_some() || !goal.ty.is_linear()) {
            return None;
        }
        if goal.ty.qual == Qual::Un && !types::has_param(&goal.ty) && self.rng.percent(15) {
            return Some(self.item_of_type(inputs, output, goal.depth.saturating_sub(1)));
        }
        let mut body = Goal { ty: output.clone(), depth: goal.depth.saturating_sub(1), ..goal.clone() };
        body.hidden.retain(|(_, may_capture)| *may_capture);
        // A closure that takes an owner along cannot also capture a part of it.
        body.parts.retain(|(_, owner)| goal.owned.iter().all(|var| var.id != *owner));
        let annotate = !goal.known || self.rng.percent(50);
        let (params, body) = self.parameters(inputs, body, annotate);
        let body = self.expr(&body);
        Some(self.marked(goal, format!("(|{}| {body})", params.join(", "))))
    }

    /// The text of each parameter, and the goal of the body that they are bound in.
    pub fn parameters(&mut self, inputs: &[Input], mut body: Goal, annotate: bool) -> (Vec<String>, Goal) {
        let mut params = Vec::new();
        for input in inputs {
            let (pattern, vars) = self.irrefutable(&input.ty, input.is_hidden(), usize::from(body.depth > 0));
            params.push(if annotate || input.is_hidden() {
                format!("{pattern}: {}", self.show_input(input))
            } else {
                pattern
            });
            body = self.bind_parameter(body, vars, input.is_hidden());
        }
        (params, body)
    }

    pub fn bind_parameter(&mut self, mut body: Goal, vars: Vec<Var>, hidden: bool) -> Goal {
        let may_capture = !self.may_hold_function(&body.ty) || self.ignores_escapes();
        let (lent, others): (Vec<Var>, Vec<Var>) = vars.into_iter().partition(|var| hidden && var.ty.is_linear());
        body.hidden.extend(lent.into_iter().map(|var| (var, may_capture)));
        body.with(others, None)
    }

    /// `e.field`, where the other fields are `un` or hidden.
    pub fn project(&mut self, goal: &Goal) -> Option<String> {
        let hidden = goal.readable().into_iter().map(|(var, _)| var).filter(|_| !goal.ty.is_linear());
        let at_hand = goal.shared.iter().cloned().chain(hidden).filter(|_| goal.owned.is_empty());
        let paths: Vec<String> = at_hand.flat_map(|var| self.paths(&var, |ty| *ty == goal.ty)).collect();
        self.rng.pick(paths).or_else(|| {
            let mut parts = vec![types::int(Qual::Un)];
            let index = self.rng.below(2);
            parts.insert(index, goal.ty.clone());
            let tuple = Goal { ty: Type::new(Qual::Li, Pretype::Tuple(parts)), depth: goal.depth - 1, ..goal.clone() };
            self.rng.percent(30).then(|| format!("{}.{index}", tight(&self.expr(&tuple.known(false)))))
        })
    }

    /// Each field of a hidden or `un` variable whose type is `wanted`.
    pub fn paths(&self, var: &Var, wanted: impl Fn(&Type) -> bool) -> Vec<String> {
        let fields = self.fields(&var.ty).into_iter().filter(|(_, ty)| wanted(ty));
        let mark = if var.ty.is_linear() { "hi " } else { "" };
        fields.map(|(label, _)| format!("{mark}{}.{label}", var.name)).collect()
    }
}
