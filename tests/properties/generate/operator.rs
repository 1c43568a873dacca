//! Literals and built-in operators, drawn from the signature itself.

use super::effect::is_resource;
use super::goal::{Goal, Split};
use super::types::int;
use super::{Generator, tight};
use wlt_core::operator::{Definition, Notation, Op, Slot};
use wlt_core::types::{Class, Mode, Pretype, Qual, Scalar, Type};

/// The operators that the paper's programs are made of, which get more than their share.
const COMMON: &[Op] =
    &[Op::Add, Op::Sub, Op::Mul, Op::Eq, Op::Lt, Op::Id, Op::Len, Op::Index, Op::Update, Op::ArrayOf, Op::Cast];

/// Those that need neither a place, nor text, nor Rust.
pub fn operators() -> Vec<Op> {
    let is_for_text = |op: &Op| Class::TEXT.includes(op.definition().class);
    Op::ALL.iter().copied().filter(|op| *op != Op::From && op.mode(0) != Mode::Mut && !is_for_text(op)).collect()
}

/// As far as scalars and their arrays go.
pub fn definition(op: Op) -> Definition {
    match op {
        Op::Len => Definition { class: Class::SCALAR, inputs: &[Slot::Array], ..op.definition() },
        _ => op.definition(),
    }
}

impl Generator {
    /// A number, a bool or an array.
    pub fn base(&mut self, goal: &Goal) -> Option<String> {
        if goal.depth > 0 {
            return Some(self.any_operator(goal));
        }
        let Some(target) = goal.ty.scalar() else {
            let is_at_hand = goal.owned.iter().any(|var| var.ty.pre == goal.ty.pre);
            let op = if is_at_hand && goal.owned.len() > 1 { Op::Update } else { Op::ArrayOf };
            return Some(self.operator(goal, op));
        };
        match &goal.owned[..] {
            [] => Some(self.leaf(goal, target)),
            [only] => {
                (only.ty.is_base() && only.recursion.is_none()).then(|| self.convert(goal, only.name.clone(), &only.ty))
            }
            _ => Some(self.operator(
                goal,
                match target.class() {
                    Class::BOOL => Op::BitXor,
                    Class::FLOAT => Op::Sub,
                    _ => Op::WrappingSub,
                },
            )),
        }
    }

    fn leaf(&mut self, goal: &Goal, target: Scalar) -> String {
        let hidden = goal.readable().into_iter().map(|(var, _)| var).filter(|var| var.ty.is_base());
        let hidden = self.rng.pick(hidden);
        let shared = self.rng.pick(goal.shared.iter().filter(|var| var.ty.is_base()).cloned());
        match self.rng.pick(hidden.into_iter().chain(shared)).filter(|_| self.rng.percent(75)) {
            Some(var) if is_resource(&var.ty) => self.convert(goal, format!("peek({})", var.name), &int(Qual::Li)),
            Some(var) => self.convert(goal, var.name, &var.ty),
            None if self.wants_extern(25) => {
                let said = format!("say({})", self.rng.below(10));
                self.convert(goal, said, &int(Qual::Li))
            }
            None => {
                let literal = self.literal(target, goal.known);
                self.marked(goal, literal)
            }
        }
    }

    fn literal(&mut self, scalar: Scalar, known: bool) -> String {
        let is_plain = (known || scalar == Scalar::I64) && self.rng.percent(70);
        let sign = if Class::NEGATABLE.includes(scalar.class()) && self.rng.percent(12) { "-" } else { "" };
        let digits = match scalar.class() {
            Class::BOOL => return self.rng.percent(50).to_string(),
            Class::FLOAT => format!("{}.{}", self.rng.below(10), self.rng.below(10)),
            _ => self.rng.one_of(&[0, 1, 1, 2, 2, 3, 4, 5, 7, 9, 100]).to_string(),
        };
        format!("{sign}{digits}{}", if is_plain { "" } else { scalar.rust_name() })
    }

    /// Reads the operand `text`, of a base type, into the goal's number or bool.
    pub fn convert(&mut self, goal: &Goal, text: String, ty: &Type) -> String {
        let target = goal.ty.scalar().expect("the goal is a scalar");
        let text = match *ty.pre {
            Pretype::Array(ref element) => {
                let read = format!("{text}[{}]", self.rng.below(2));
                return self.convert(goal, read, &Type { qual: Qual::Li, ..element.clone() });
            }
            Pretype::Extern(..) => return self.convert(goal, format!("close({text})"), &int(Qual::Li)),
            Pretype::Scalar(source) if source == target => format!("id({text})"),
            Pretype::Scalar(_) if target == Scalar::Bool => format!("({text} as int > 2)"),
            Pretype::Scalar(Scalar::Bool) => format!("({text} as u8 as {target})"),
            _ => format!("({text} as {target})"),
        };
        self.marked(goal, text)
    }

    fn any_operator(&mut self, goal: &Goal) -> String {
        let is_common = self.rng.percent(45);
        let gives_goal = |op: &Op| {
            let definition = op.definition();
            match (definition.output, &*goal.ty.pre) {
                // These overflow too readily in a narrow type.
                (_, Pretype::Scalar(Scalar::I8 | Scalar::U8)) if matches!(op, Op::Mul | Op::Pow) => false,
                (Slot::A, Pretype::Scalar(scalar)) => definition.class.includes(scalar.class()),
                (Slot::A, _) => *op == Op::Id,
                (Slot::Count, Pretype::Scalar(scalar)) => Class::INTEGER.includes(scalar.class()),
                (Slot::Target, Pretype::Scalar(scalar)) => *scalar != Scalar::Bool,
                (Slot::IntArray, pre) => *pre == Pretype::array_of(Scalar::I64) && goal.owned.is_empty(),
                (Slot::Array, Pretype::Array(_))
                | (Slot::Bool, Pretype::Scalar(Scalar::Bool))
                | (Slot::Int, Pretype::Scalar(Scalar::I64)) => true,
                _ => false,
            }
        };
        let among = if is_common { COMMON.to_vec() } else { operators() };
        let op = self.rng.pick(among.into_iter().filter(gives_goal)).expect("`id` gives every base type");
        self.operator(goal, op)
    }

    fn operator(&mut self, goal: &Goal, op: Op) -> String {
        let definition = definition(op);
        let chosen = match (definition.output, goal.ty.element().unwrap_or(&goal.ty).scalar()) {
            (Slot::A | Slot::Array, Some(chosen)) => chosen,
            _ => loop {
                let chosen = self.scalar();
                if definition.class.includes(chosen.class()) && (op, chosen) != (Op::Cast, Scalar::Bool) {
                    break chosen;
                }
            },
        };
        let slots = if op == Op::ArrayOf { vec![Slot::A; 2 + self.rng.below(2)] } else { definition.inputs.to_vec() };
        let fixed: Vec<Option<String>> =
            slots.iter().enumerate().map(|(index, &slot)| self.safe_operand(op, index, slot, chosen)).collect();
        let free = slots.iter().zip(&fixed).filter(|(_, fixed)| fixed.is_none()).map(|(slot, _)| match slot {
            _ if op == Op::Id => (*goal.ty.pre).clone(),
            Slot::A => Pretype::Scalar(chosen),
            Slot::Array => Pretype::array_of(chosen),
            _ => Pretype::Scalar(Scalar::I64),
        });
        let is_owned = |pre: &Pretype| goal.owned.iter().any(|var| *var.ty.pre == *pre && var.ty.is_linear());
        let types: Vec<Type> =
            free.map(|pre| Type::new(if is_owned(&pre) { Qual::Li } else { self.qual() }, pre)).collect();

        let mut parts = if goal.depth == 0 && goal.ty.scalar().is_some() {
            // Halving is what brings this to an end.
            let (left, right) = goal.owned.split_at(goal.owned.len() / 2);
            self.share(goal, &types, vec![left.to_vec(), right.to_vec()], Split::Plain)
        } else {
            self.split(goal, &types, Split::Plain)
        };
        let mut operands = Vec::new();
        for (fixed, slot) in fixed.into_iter().zip(slots) {
            operands.push(fixed.unwrap_or_else(|| match self.operand(&parts.remove(0).known(false)) {
                index if slot == Slot::Int => format!("rem_euclid({index}, 2)"),
                operand => operand,
            }));
        }
        let text = write(op, &operands, goal.ty.scalar().map_or("", Scalar::rust_name));
        let text = self.marked(goal, text);
        if definition.output != Slot::Count || goal.known {
            return text;
        }
        let name = self.var(&goal.ty).name;
        format!("{{ let {name}: {} = {text}; {name} }}", self.show(&goal.ty))
    }

    /// A literal, where an arbitrary operand would often be a fault.
    fn safe_operand(&mut self, op: Op, index: usize, slot: Slot, chosen: Scalar) -> Option<String> {
        use Op::*;
        let divides = matches!(op, Div | Rem | WrappingDiv | WrappingRem | DivEuclid | RemEuclid);
        Some(match slot {
            Slot::A if index == 1 && divides && chosen.class() != Class::FLOAT => (1 + self.rng.below(5)).to_string(),
            Slot::A if index == 1 && op == Sub && chosen.class() == Class::UNSIGNED => self.rng.below(2).to_string(),
            Slot::Count => format!("{}{}", self.rng.below(3), self.rng.one_of(&["", "", "u32", "u8"])),
            Slot::Int if matches!(op, Range | Repeat) => (2 + self.rng.below(3)).to_string(),
            Slot::Int if self.rng.percent(60) => if self.rng.percent(2) { 9 } else { self.rng.below(2) }.to_string(),
            _ => return None,
        })
    }

    fn operand(&mut self, goal: &Goal) -> String {
        let fits = |ty: &Type| ty.pre == goal.ty.pre;
        let mut hidden = Vec::new();
        for (var, _) in goal.readable().iter().filter(|_| goal.owned.is_empty()) {
            hidden.extend(self.paths(var, fits));
            hidden.extend(fits(&var.ty).then(|| format!("{}{}", self.rng.one_of(&["", "", "hi "]), var.name)));
        }
        match self.rng.pick(hidden).filter(|_| self.rng.percent(75)) {
            Some(read) => read,
            None => tight(&self.expr(goal)),
        }
    }
}

/// `target` is the type that a cast goes to.
pub fn write(op: Op, operands: &[String], target: &str) -> String {
    let name = op.definition().name;
    match (op, op.definition().notation, operands) {
        (Op::Cast, _, [a]) => format!("({a} as {target})"),
        (Op::Index, _, [a, i]) => format!("{a}[{i}]"),
        (Op::Update, _, [a, i, v]) => format!("{a}[{i} <- {v}]"),
        (Op::Repeat, _, [v, n]) => format!("array![{v}; {n}]"),
        (Op::ArrayOf, ..) => format!("array![{}]", operands.join(", ")),
        (_, Notation::Prefix, [a]) => format!("({name}{a})"),
        (_, Notation::Infix(_), [a, b]) => format!("({a} {name} {b})"),
        _ => format!("{name}({})", operands.join(", ")),
    }
}
