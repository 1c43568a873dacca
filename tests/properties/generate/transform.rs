//! A pass over a list or a tree that gives one of the same type, which is where compiled code loops,
//! fills holes and reuses nodes.

use super::Generator;
use super::goal::Goal;
use super::types::owned;
use wlt_core::types::{Pretype, Type};

impl Generator {
    /// A tree that Rust can print if a few draws give one, and else such a list.
    pub fn recursive_type(&mut self) -> Option<Type> {
        let mut types: Vec<Type> = (0..40).map(|_| self.ty(1)).collect();
        types.retain(|ty| self.is_recursive(ty) && !self.may_hold_function(ty));
        types.iter().find(|ty| self.is_tree(ty)).or(types.first()).cloned()
    }

    /// A sizeable value of the recursive type `ty`, put through a new function.
    pub fn transformation(&mut self, ty: &Type) -> String {
        let (var, specimen) = (self.var(ty), self.specimen(ty, 3));
        self.items_left = self.rng.below(2);
        let function = self.write_group(Some(owned(ty.clone())), ty, &Goal::closed(ty.clone(), 5));
        let call = self.call_function(&function, &[], Some(&var.name), &Goal::closed(ty.clone(), 1));
        format!("{{ let {}: {} = {specimen}; {} }}", var.name, self.show(ty), call.expect("nothing else is owned"))
    }

    fn specimen(&mut self, ty: &Type, depth: usize) -> String {
        let variants = self.variants(ty);
        let Some(index) = variants.iter().position(|fields| fields.contains(ty)).filter(|_| depth > 0) else {
            return self.expr(&Goal::closed(ty.clone(), 0));
        };
        let field = |field: &Type| match *ty.pre {
            _ if field != ty => self.expr(&Goal::closed(field.clone(), 0)),
            Pretype::List(_) => {
                let depth = depth - usize::from(self.rng.percent(70));
                self.specimen(ty, depth)
            }
            _ => {
                let depth = depth.saturating_sub(1 + usize::from(self.rng.percent(25)));
                self.specimen(ty, depth)
            }
        };
        let fields = variants[index].iter().map(field).enumerate().collect();
        self.variant_text(ty, index, fields)
    }
}
