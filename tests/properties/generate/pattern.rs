//! Patterns, each with the variables that it binds.

use super::Generator;
use super::goal::Var;
use wlt_core::types::{Class, Pretype, Scalar, Type};

pub type Bound = (String, Vec<Var>);

impl Generator {
    pub fn irrefutable(&mut self, ty: &Type, hidden: bool, depth: usize) -> Bound {
        if (hidden || !ty.is_linear()) && self.rng.percent(10) || self.slips() {
            return ("_".to_owned(), Vec::new());
        }
        if depth > 0 && self.variants(ty).len() == 1 && self.rng.percent(50) {
            return self.variant_pattern(ty, 0, |this, field| this.irrefutable(field, hidden, depth - 1));
        }
        let var = self.var(ty);
        (var.name.clone(), vec![var])
    }

    fn refutable(&mut self, ty: &Type, hidden: bool, depth: usize) -> Bound {
        match (&*ty.pre, self.variants(ty).len()) {
            (Pretype::Scalar(Scalar::Bool), _) if self.rng.percent(70) => {
                (self.rng.percent(50).to_string(), Vec::new())
            }
            (Pretype::Scalar(scalar), _) if Class::INTEGER.includes(scalar.class()) && self.rng.percent(70) => {
                let first = self.rng.below(5);
                (
                    if self.rng.percent(40) { format!("({first} | {})", first + 1) } else { first.to_string() },
                    Vec::new(),
                )
            }
            (Pretype::List(element), _) if depth > 0 && self.rng.percent(40) => {
                let (items, vars): (Vec<_>, Vec<_>) =
                    (0..1 + self.rng.below(2)).map(|_| self.refutable(element, hidden, depth - 1)).unzip();
                (format!("[{}]", items.join(", ")), vars.concat())
            }
            (_, count @ 1..) if depth > 0 => {
                let variant = self.rng.below(count);
                self.variant_pattern(ty, variant, |this, field| this.refutable(field, hidden, depth - 1))
            }
            _ => self.irrefutable(ty, hidden, 0),
        }
    }

    pub fn variant_pattern(
        &mut self,
        ty: &Type,
        variant: usize,
        mut part: impl FnMut(&mut Self, &Type) -> Bound,
    ) -> Bound {
        let (fields, vars): (Vec<_>, Vec<_>) = self.variants(ty)[variant].iter().map(|field| part(self, field)).unzip();
        (self.variant_text(ty, variant, fields.into_iter().enumerate().collect()), vars.concat())
    }

    /// Exhaustive patterns. With no depth, they are one for each variant and bind only its fields.
    pub fn arms(&mut self, ty: &Type, hidden: bool, depth: usize) -> Vec<Bound> {
        let count = self.variants(ty).len();
        let mut arms = Vec::new();
        if depth > 0 && (count == 0 || self.rng.percent(40)) {
            arms.push(self.refutable(ty, hidden, 2));
        }
        if count == 0 || !arms.is_empty() && self.rng.percent(50) {
            arms.push(self.irrefutable(ty, hidden, 0));
            return arms;
        }
        let start = self.rng.below(count);
        for variant in (start..count).chain(0..start) {
            arms.push(self.variant_pattern(ty, variant, |this, field| this.irrefutable(field, hidden, depth.min(1))));
        }
        arms
    }
}
