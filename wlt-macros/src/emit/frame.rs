//! How much stack a check must find: the size of what may be put there before the next one.

use super::code::Writer;
use crate::form::{Function, Role};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;
use wlt_core::types::{Pretype, Type};

/// The functions that are looked into. The others fit in the reserve, unless they hold huge values.
const MOST_CALLEES: usize = 32;

/// How many variables have each type whose size has no small bound.
#[derive(Default)]
struct Sizes(Vec<(Type, usize)>);

impl Sizes {
    fn of(function: &Function, args: &[Type]) -> Sizes {
        let mut sizes = Sizes::default();
        for repr in function.vars.all.iter().map(|variable| &variable.repr).filter(|repr| repr.is_moved()) {
            let ty = repr.ty.instantiate(args);
            if matches!(*ty.pre, Pretype::Extern(..) | Pretype::Param(_) | Pretype::Data(..) | Pretype::Tuple(_)) {
                *sizes.count(ty) += 1;
            }
        }
        sizes
    }

    fn count(&mut self, ty: Type) -> &mut usize {
        let position = self.0.iter().position(|(other, _)| *other == ty).unwrap_or_else(|| {
            self.0.push((ty, 0));
            self.0.len() - 1
        });
        &mut self.0[position].1
    }
}

impl Writer<'_> {
    /// For each type, as many values as the function or any one of its callees has.
    pub fn frame(&self) -> &TokenStream {
        self.frame.get_or_init(|| {
            let mut most = Sizes::default();
            let mut reached = vec![(self.function, Vec::new())];
            let mut seen = HashSet::new();
            let mut next = 0;
            while let Some((function, args)) = reached.get(next).cloned() {
                for (ty, count) in Sizes::of(function, &args).0 {
                    let known = most.count(ty);
                    *known = count.max(*known);
                }
                for callee in function.body.lets().into_iter().filter_map(|each| each.callee()) {
                    let types: Vec<_> = callee.types.iter().map(|ty| ty.instantiate(&args)).collect();
                    let is_here = self.module[callee.id].role != Role::Elsewhere;
                    if is_here && seen.len() < MOST_CALLEES && seen.insert(callee.id) && types.iter().all(is_small) {
                        reached.push((&self.module[callee.id], types));
                    }
                }
                next += 1;
            }
            let (types, counts): (Vec<_>, Vec<_>) =
                most.0.iter().map(|(ty, count)| (self.types.ty(ty), *count)).unzip();
            quote!(0usize #(+ #counts * ::core::mem::size_of::<#types>())*)
        })
    }
}

/// Type arguments can double in size at each call.
fn is_small(ty: &Type) -> bool {
    let budget = std::cell::Cell::new(64usize);
    !ty.mentions(&|_| budget.replace(budget.get().saturating_sub(1)) == 0)
}
