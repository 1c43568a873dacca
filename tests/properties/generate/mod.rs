//! A seeded generator of well-typed programs, as text.
//!
//! It runs the typing rules backwards. A [`Goal`] is a type and a context; the generator picks a
//! rule, splits the context as that rule does, and goes on with each premise. It never asks the
//! checker, so a program that the checker refuses shows a fault in one of the two.
//!
//! What must be consumed mostly flows into the result, so that a wrong value anywhere tends to show.
//! Recursion is on a counter or on a part of an argument, so programs end. A few end in a fault.

pub mod arithmetic;
mod build;
mod call;
mod consume;
mod effect;
mod function;
mod goal;
pub mod mutate;
mod operator;
mod pattern;
pub mod rebuild;
mod rng;
mod transform;
mod types;
mod written;

pub use operator::operators;
pub use types::scalars;

use function::Function;
use goal::Goal;
use rng::Rng;
use std::rc::Rc;
use wlt_core::types::{Pretype, Qual, Type};

/// How closely the generator keeps to the rules.
#[derive(Clone, Copy, PartialEq)]
pub enum Discipline {
    Strict,
    /// Lets any closure capture any hidden variable.
    NoEscapeRule,
    /// Now and then loses, repeats or wrongly hides a variable, or lets a capture escape.
    Careless,
}

pub struct Generated {
    pub items: String,
    pub result_type: String,
    pub result: String,
}

impl Generated {
    pub fn text(&self) -> String {
        format!("{}\n{}", self.items, self.result)
    }
}

pub fn generate(seed: u64, discipline: Discipline) -> Generated {
    program(seed, discipline, false)
}

/// A well-typed program that also has resources and effects.
pub fn with_externs(seed: u64) -> Generated {
    let mut generated = program(seed, Discipline::Strict, true);
    generated.declare_externs();
    generated
}

fn program(seed: u64, discipline: Discipline, has_externs: bool) -> Generated {
    let mut rng = Rng(seed);
    let mut generator = Generator {
        choices: 3 + rng.below(20),
        items_left: 5,
        lends_params: rng.percent(50),
        rng,
        discipline,
        has_externs,
        names: 0,
        data: types::builtin_data(),
        palette: Vec::new(),
        functions: Vec::new(),
        sinks: Vec::new(),
        generics: Vec::new(),
        items: Vec::new(),
    };
    for _ in 0..generator.rng.one_of(&[0, 1, 1, 2, 2]) {
        generator.declare_data();
    }
    generator.mix_palette();
    if let Some(ty) = generator.recursive_type().filter(|_| generator.rng.percent(35)) {
        let result = generator.transformation(&ty);
        return Generated { result_type: generator.show(&ty), items: generator.items.join("\n"), result };
    }
    let ty = loop {
        let parts = vec![generator.ty(2), types::int(Qual::Li)];
        let ty = if generator.rng.percent(40) { parts[0].clone() } else { Type::new(Qual::Li, Pretype::Tuple(parts)) };
        if !generator.may_hold_function(&ty) && !ty.is_unit() {
            break ty;
        }
    };
    let statements = 1 + generator.rng.below(3);
    let result = generator.statements(&Goal::closed(ty.clone(), 4).known(false), statements);
    Generated { result_type: generator.show(&ty), items: generator.items.join("\n"), result }
}

struct Generator {
    rng: Rng,
    discipline: Discipline,
    has_externs: bool,
    /// How many more rules may be picked freely, which bounds the program's size.
    choices: usize,
    /// How many more items may be written for calls.
    items_left: usize,
    /// Whether `hi T` may be written. No type argument is then a function, which cannot be lent.
    lends_params: bool,
    names: usize,
    data: Vec<types::Data>,
    palette: Vec<Type>,
    /// Those that are complete, so that a call to one starts no recursion.
    functions: Vec<Rc<Function>>,
    /// Functions that consume a recursive type.
    sinks: Vec<Rc<Function>>,
    /// The bounds of the current item's type parameters.
    generics: Vec<Qual>,
    items: Vec<String>,
}

impl Generator {
    fn expr(&mut self, goal: &Goal) -> String {
        let is_pending = goal.owned.iter().any(|var| var.recursion.is_some());
        if goal.depth > 0 && self.is_recursive(&goal.ty) && self.rng.percent(if is_pending { 70 } else { 45 }) {
            let text = match goal.owned.len() {
                1 if is_pending && self.rng.percent(75) => self.recur(goal),
                _ if is_pending => self.build(goal),
                _ => self.call_item(goal),
            };
            if let Some(text) = text {
                return text;
            }
        }
        if goal.depth == 0 || self.choices == 0 {
            return self.finish(&Goal { depth: 0, ..goal.clone() });
        }
        self.choices -= 1;
        loop {
            let attempt = match self.rng.below(if is_pending { 36 } else { 26 }) {
                0..4 => Some(self.statements(goal, 1)),
                4..6 => Some(self.conditional(goal)),
                6..9 => self.take_apart(goal),
                9..11 => self.look_inside(goal),
                11..14 => self.call_item(goal),
                14..17 => self.call_variable(goal),
                17 => self.call_expression(goal),
                18 => self.project(goal),
                19..21 => self.capture(goal),
                21..26 | 32.. => self.build(goal),
                _ => self.recur(goal),
            };
            if let Some(text) = attempt {
                return text;
            }
        }
    }

    /// The least expression that meets `goal`.
    fn finish(&mut self, goal: &Goal) -> String {
        if let [only] = &goal.owned[..]
            && only.ty == goal.ty
            && only.recursion.is_none()
        {
            return only.name.clone();
        }
        if let Some(var) = self.rng.pick(goal.shared.iter().filter(|var| var.ty == goal.ty && goal.owned.is_empty()))
            && self.rng.percent(80)
        {
            return var.name.clone();
        }
        let chance = if self.is_recursive(&goal.ty) { 35 } else { 70 };
        let direct = if self.rng.percent(chance) { self.recur(goal) } else { None };
        direct.or_else(|| self.build(goal)).unwrap_or_else(|| self.discharge(goal))
    }

    fn slips(&mut self) -> bool {
        self.discipline == Discipline::Careless && self.rng.percent(2)
    }

    fn ignores_escapes(&mut self) -> bool {
        match self.discipline {
            Discipline::Strict => false,
            Discipline::NoEscapeRule => true,
            Discipline::Careless => self.rng.percent(30),
        }
    }

    /// `text` with the mark that inference needs, or with one that it does not.
    fn marked(&mut self, goal: &Goal, text: String) -> String {
        let is_needed = !goal.known && !goal.ty.is_linear();
        if is_needed || self.rng.percent(8) { format!("({} {text})", goal.ty.qual) } else { text }
    }

    /// `statement`, then `rest`, in one block if `rest` is a block.
    fn block(&mut self, statement: &str, rest: &str) -> String {
        match rest.strip_prefix("{ ").filter(|_| self.rng.percent(90)) {
            Some(inside) => format!("{{ {statement} {inside}"),
            None => format!("{{ {statement} {rest} }}"),
        }
    }
}

/// `text` as it can stand before a `(`, a `[`, a `.` or a `{`.
fn tight(text: &str) -> String {
    let is_name = text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric);
    if is_name { text.to_owned() } else { format!("({text})") }
}
