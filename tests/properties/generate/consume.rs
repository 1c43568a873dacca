//! The rules that use a value: `let`, `if`, `match` and `drop`.

use super::goal::{Goal, Var};
use super::pattern::Bound;
use super::types::{int, scalar};
use super::{Generator, tight};
use wlt_core::types::{Pretype, Qual, Scalar, Type};

impl Generator {
    /// `count` statements, and then the goal.
    pub fn statements(&mut self, goal: &Goal, count: usize) -> String {
        let depth = 1 + self.rng.below(2);
        let like_goal = goal.ty.parts().into_iter().chain([&goal.ty]).find(|ty| self.is_recursive(ty)).cloned();
        let ty = like_goal.filter(|_| self.rng.percent(40)).unwrap_or_else(|| self.ty(depth));
        let consumed = self.some_owned(goal);
        let (value, mut rest) = self.sequence(goal, &ty, consumed.clone());
        let (mut pattern, mut vars) = self.irrefutable(&ty, false, 2);
        if let ([var], [old, ..]) = (&mut vars[..], &consumed[..])
            && var.name == pattern
            && old.recursion.is_none()
        {
            (var.name, pattern) = (old.name.clone(), old.name.clone());
        }
        let annotate = self.rng.percent(50);
        let value = self.expr(&value.known(annotate));
        let statement = match annotate {
            true => format!("let {pattern}: {} = {value};", self.show(&ty)),
            false if pattern == "_" => format!("{};", tight(&value)),
            false => format!("let {pattern} = {value};"),
        };
        // A statement costs its continuation little depth, or else blocks would all be short.
        rest.depth += usize::from(count > 1 || self.rng.percent(60));
        let rest = rest.with(vars, None);
        let rest = if count > 1 { self.statements(&rest, count - 1) } else { self.expr(&rest) };
        self.block(&statement, &rest)
    }

    pub fn conditional(&mut self, goal: &Goal) -> String {
        let is_lazy = goal.ty.scalar() == Some(Scalar::Bool) && self.rng.percent(70);
        let consumed = if is_lazy { goal.owned.clone() } else { self.some_owned(goal) };
        let ty = scalar(self.qual(), Scalar::Bool);
        let (condition, branch) = self.sequence(goal, &ty, consumed);
        let (condition, then) = (tight(&self.expr(&condition)), self.expr(&branch));
        if is_lazy {
            return format!("({condition} {} {})", self.rng.one_of(&["&&", "||"]), tight(&then));
        }
        if goal.ty.is_unit() && branch.owned.is_empty() {
            return format!("if {condition} {{ {then} }}");
        }
        format!("if {condition} {{ {then} }} else {{ {} }}", self.expr(&branch))
    }

    /// A `match` on an owned variable, an `un` one or an expression.
    pub fn take_apart(&mut self, goal: &Goal) -> Option<String> {
        let at_hand =
            goal.owned.iter().chain(&goal.shared).filter(|var| var.recursion.is_none() && self.has_patterns(&var.ty));
        let at_hand: Vec<&Var> = at_hand.collect();
        if let Some(var) = self.rng.pick(at_hand).filter(|_| self.rng.percent(80)) {
            return Some(self.case(&var.name, &var.ty, None, &Goal { depth: goal.depth - 1, ..goal.without(var) }));
        }
        let ty = Some(self.ty(2)).filter(|ty| self.has_patterns(ty))?;
        let consumed = self.some_owned(goal);
        let (scrutinee, arm) = self.sequence(goal, &ty, consumed);
        let scrutinee = tight(&self.expr(&scrutinee));
        Some(self.case(&scrutinee, &ty, None, &arm))
    }

    /// A `match` that frees nothing: on a hidden variable, or on one that the arms go on to consume.
    pub fn look_inside(&mut self, goal: &Goal) -> Option<String> {
        let owned = goal.owned.iter().filter(|var| var.recursion.is_none()).map(|var| (var.clone(), var.id));
        let choices: Vec<_> =
            goal.readable().into_iter().chain(owned).filter(|(it, _)| self.has_patterns(&it.ty)).collect();
        let (var, owner) = self.rng.pick(choices)?;
        let is_marked = var.id == owner || self.rng.percent(30);
        let scrutinee = format!("{}{}", if is_marked { "hi " } else { "" }, var.name);
        Some(self.case(&scrutinee, &var.ty, Some(owner), &Goal { depth: goal.depth - 1, ..goal.clone() }))
    }

    fn has_patterns(&self, ty: &Type) -> bool {
        !self.variants(ty).is_empty() || matches!(ty.scalar(), Some(Scalar::Bool | Scalar::I64 | Scalar::U8))
    }

    fn case(&mut self, scrutinee: &str, ty: &Type, owner: Option<usize>, arm: &Goal) -> String {
        let arms = self.arms(ty, owner.is_some(), arm.depth);
        let mut body = |(pattern, vars): Bound| (pattern, self.expr(&arm.clone().with(vars, owner)));
        let arms = arms.into_iter().map(&mut body).collect();
        self.case_text(scrutinee, arms)
    }

    pub fn case_text(&mut self, scrutinee: &str, arms: Vec<(String, String)>) -> String {
        // A `let` that only names a value moves it, which a hidden one does not allow.
        if let [(pattern, body)] = &arms[..]
            && !pattern.starts_with('x')
        {
            return self.block(&format!("let {pattern} = {scrutinee};"), body);
        }
        let arms: Vec<String> = arms.iter().map(|(pattern, body)| format!("{pattern} => {body}")).collect();
        format!("match {scrutinee} {{ {} }}", arms.join(", "))
    }

    /// Gets rid of one owned variable, towards a goal with no depth left.
    pub fn discharge(&mut self, goal: &Goal) -> String {
        let awkward = goal.owned.iter().filter(|var| var.ty != goal.ty || var.recursion.is_some());
        let var = self.rng.pick(awkward).unwrap_or(&goal.owned[0]).clone();
        if var.recursion.is_none() && self.may_drop(&var.ty) && self.rng.percent(30) {
            let rest = self.finish(&goal.without(&var));
            return self.block(&format!("drop({});", var.name), &rest);
        }
        let ty = match &*var.ty.pre {
            _ if var.recursion.is_some() => var.ty.clone(),
            Pretype::Function(_, output) => output.clone(),
            Pretype::Scalar(_) | Pretype::Array(_) => int(Qual::Un),
            _ => int(Qual::Li),
        };
        let (value, rest) = self.sequence(goal, &ty, vec![var.clone()]);
        let value = self.reduce(&var, &value);
        let result = self.var(&ty);
        let statement = format!("let {} = {value};", result.name);
        let rest = self.finish(&rest.with(vec![result], None));
        self.block(&statement, &rest)
    }

    /// Consumes `var` into a simpler value: what it returns if it is called, and otherwise an `int`.
    fn reduce(&mut self, var: &Var, goal: &Goal) -> String {
        let others = goal.without(var);
        let attempt = match &*var.ty.pre {
            _ if var.recursion.is_some() => self.recursive_call(var, &others),
            Pretype::Function(inputs, _) => self.call_value(&var.name, inputs, &others),
            Pretype::Param(index) => Some(format!("sink{index}({})", var.name)),
            Pretype::Scalar(_) | Pretype::Array(_) | Pretype::Extern(..) => {
                Some(self.convert(goal, var.name.clone(), &var.ty))
            }
            _ if self.is_recursive(&var.ty) => Some(self.sink(var)),
            _ => Some(self.case(&var.name, &var.ty, None, &others)),
        };
        // Only a careless split leaves a call with more to consume.
        attempt.unwrap_or_else(|| var.name.clone())
    }
}
