//! Extern operators: a resource, and effects whose order shows.

use super::goal::{Goal, Split};
use super::types::int;
use super::{Generated, Generator, tight};
use wlt_core::program::ExternTypeId;
use wlt_core::types::{Pretype, Qual, Scalar, Type};

/// Their Rust side is `native/runner/ledger.rs`, and their meaning on the machine is in `native/oracle.rs`.
const OPERATORS: &[(&str, &str)] = &[
    ("open", "(n: int) -> Res"),
    ("peek", "(res: hi Res) -> int"),
    ("renew", "(res: Res, n: int) -> Res"),
    ("merge", "(first: Res, second: Res) -> Res"),
    ("close", "(res: Res) -> int"),
    ("say", "(n: int) -> int"),
    ("note", "(n: int)"),
];

impl Generated {
    /// Declares the resource, and only those operators that are used, since each takes time to compile.
    pub(super) fn declare_externs(&mut self) {
        let (text, mut block) = (self.text(), "extern {\n    type Res = crate::ledger::Res;\n".to_owned());
        for (name, signature) in OPERATORS {
            if text.contains(&format!("{name}(")) {
                block += &format!("    fn {name}{signature} = crate::ledger::{name};\n");
            }
        }
        self.items = format!("{block}}}\n{}", self.items);
    }
}

pub fn resource() -> Type {
    Type::new(Qual::Li, Pretype::Extern(ExternTypeId(0), Vec::new()))
}

pub fn is_resource(ty: &Type) -> bool {
    matches!(*ty.pre, Pretype::Extern(..))
}

impl Generator {
    /// True `chance` times in 100 if the program has externs. Other programs draw no number for it.
    pub fn wants_extern(&mut self, chance: usize) -> bool {
        self.has_externs && self.rng.percent(chance)
    }

    pub fn make_resource(&mut self, goal: &Goal) -> String {
        let resources = goal.owned.iter().filter(|var| is_resource(&var.ty)).count();
        let number = int(self.qual());
        match if goal.depth == 0 { resources.min(1) } else { resources + self.rng.below(2) } {
            0 => self.apply(goal, "open", &[number]),
            1 if goal.depth == 0 => self.renew_at_hand(goal),
            1 => self.apply(goal, "renew", &[resource(), number]),
            _ => self.apply(goal, "merge", &[resource(), resource()]),
        }
    }

    /// The resource takes one variable and the number all others, which is what brings this to an end.
    fn renew_at_hand(&mut self, goal: &Goal) -> String {
        let mut others = goal.owned.clone();
        let position = others.iter().position(|var| is_resource(&var.ty)).expect("a resource is owned");
        let shares = vec![vec![others.remove(position)], others];
        let parts = self.share(goal, &[resource(), int(Qual::Li)], shares, Split::Plain);
        let old = match self.recur(&parts[0]) {
            Some(call) => call,
            None => self.finish(&parts[0]),
        };
        format!("renew({old}, {})", self.expr(&parts[1].clone().known(false)))
    }

    /// An operator that gives an `int` or `()`, if the goal is one.
    pub fn effect(&mut self, goal: &Goal) -> Option<String> {
        let number = int(self.qual());
        if goal.ty.is_unit() {
            return Some(self.apply(goal, "note", &[number]));
        }
        if goal.ty.scalar() != Some(Scalar::I64) {
            return None;
        }
        let text = match self.rng.percent(50) {
            true => self.apply(goal, "say", &[number]),
            false => self.apply(goal, "close", &[resource()]),
        };
        Some(self.marked(goal, text))
    }

    fn apply(&mut self, goal: &Goal, name: &str, inputs: &[Type]) -> String {
        let parts = self.split(goal, inputs, Split::Plain);
        let operands: Vec<String> = parts.into_iter().map(|part| tight(&self.expr(&part.known(false)))).collect();
        format!("{name}({})", operands.join(", "))
    }
}
