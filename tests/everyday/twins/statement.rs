//! Statements that bind, assign and change. Each ends its line.

use super::place::length;
use super::ty::Ty;
use super::{Generator, Rights};

/// Arrays and text stop growing here, since a loop over one may push to another.
const LONGEST: usize = 5;

impl Generator {
    /// At most `count`, and then some of the variables that they bind are printed.
    pub(super) fn statements(&mut self, count: u8) -> String {
        let outer = self.variables.len();
        let mut text = String::new();
        for _ in 0..self.rng.u8(count / 2..=count).max(1) {
            text += &self.statement();
        }
        text + &self.observe_from(outer, 60)
    }

    pub(super) fn statement(&mut self) -> String {
        if self.exits.function.is_none() {
            return self.declaration();
        }
        let found = match self.rng.u8(..24) {
            0..=2 => None,
            _ if self.variables.len() < 2 => None,
            3..=5 => self.assignment(),
            6..=8 => self.compound_assignment(),
            9..=11 => self.array_method(),
            12 => self.text_method(),
            13 => self.renewal(),
            14 => self.call_statement(),
            _ if self.spend() => self.control(),
            _ => self.observe_one(),
        };
        found.unwrap_or_else(|| self.declaration())
    }

    pub(super) fn observe_from(&mut self, first: usize, chance: u8) -> String {
        let mut text = String::new();
        for at in first..self.variables.len() {
            let variable = &self.variables[at];
            if !variable.is_moved && variable.rights >= Rights::Read && self.rng.u8(..100) < chance {
                text += &observe(&variable.text);
            }
        }
        text
    }

    fn observe_one(&mut self) -> Option<String> {
        let path = self.path(Rights::Read, |_| true)?;
        Some(observe(&self.pure(|this| this.place(&path))))
    }

    fn declaration(&mut self) -> String {
        let ty = self.ty();
        let value = self.value(&ty);
        let annotation = if self.percent(50) { format!(": {}", ty.text()) } else { String::new() };
        format!("let mut {}{annotation} = {value};\n", self.bind(&ty, Rights::Move))
    }

    /// The value runs before the indices, so it is written first.
    fn assignment(&mut self) -> Option<String> {
        let path = self.path(Rights::Change, |_| true)?;
        let value = self.limited(&[path.root], Rights::Change, |this| this.value(&path.ty));
        Some(format!("{} = {value};\n", self.target(&path)))
    }

    fn compound_assignment(&mut self) -> Option<String> {
        if self.percent(15) {
            let path = self.path(Rights::Change, |ty| *ty == Ty::Point)?;
            let place = self.target(&path);
            return Some(format!("{place}.shift({});\n", self.limited(&[path.root], Rights::None, Self::int)));
        }
        let path = self.path(Rights::Change, |ty| *ty == Ty::Int)?;
        let value = self.limited(&[path.root], Rights::Change, Self::int);
        Some(format!("{} {} {value} % LIMIT;\n", self.target(&path), self.one_of(&["+=", "+=", "-=", "^=", "|="])))
    }

    /// A variable is consumed and then assigned again, which a round of a loop may do to an outer one.
    fn renewal(&mut self) -> Option<String> {
        let path = self.path(Rights::Change, |_| true)?;
        let variable = &self.variables[path.root];
        let (name, ty) = (variable.text.clone(), variable.ty.clone());
        if !name.starts_with('v') {
            return None;
        }
        let old = self.bind(&ty, Rights::Move);
        let new = self.limited(&[path.root], Rights::None, |this| this.pure(|this| this.value(&ty)));
        Some(format!("let mut {old} = {name};\n{name} = {new};\n"))
    }

    fn array_method(&mut self) -> Option<String> {
        let path = self.path(Rights::Change, |ty| matches!(ty, Ty::Array(_)))?;
        let Ty::Array(element) = &path.ty else { return None };
        let place = self.pure(|this| this.target(&path));
        // Rust lets the arguments read a receiver that is a plain variable.
        let rights = if path.steps.is_empty() { Rights::Read } else { Rights::None };
        let length = length(&place);
        Some(match self.rng.u8(..4) {
            0 | 1 => {
                let value = self.limited(&[path.root], rights, |this| this.value(element));
                format!("if {length} < {LONGEST} {{\n{place}.push({value});\n}}\n")
            }
            2 => {
                let name = self.bind(&Ty::Option(element.clone()), Rights::Move);
                format!("let mut {name} = if {length} > 2 {{ {place}.pop() }} else {{ None }};\n")
            }
            _ => {
                let indices = self.limited(&[path.root], Rights::None, |this| [this.index(), this.index()]);
                format!("{place}.swap({});\n", indices.join(", "))
            }
        })
    }

    fn text_method(&mut self) -> Option<String> {
        let path = self.path(Rights::Change, |ty| *ty == Ty::Str)?;
        let place = self.pure(|this| this.target(&path));
        let call = self.limited(&[path.root], Rights::None, |this| match this.rng.u8(..3) {
            0 => format!("push({})", this.value(&Ty::Char)),
            1 => format!("push_str({})", this.literal_text()),
            _ => format!("push_str(«&»{})", this.value(&Ty::Str)),
        });
        Some(format!("if {} < {LONGEST} {{\n{place}.{call};\n}}\n", length(&place)))
    }

    /// Declares what there is to lend first, since a variable of the right type is seldom in scope.
    fn call_statement(&mut self) -> Option<String> {
        let function = self.pick(self.functions.clone())?;
        let mut text = String::new();
        for (_, ty) in &function.params {
            if self.path(Rights::Change, |found| found == ty).is_none() {
                let value = self.value(ty);
                text += &format!("let mut {} = {value};\n", self.bind(ty, Rights::Move));
            }
        }
        let Some(call) = self.call(&function) else { return Some(text) };
        if function.can_fail && !self.can_fail() {
            return Some(format!("{text}let _ = {call};\n"));
        }
        let value = if function.can_fail { self.question(&call) } else { call };
        Some(format!("{text}let mut {} = {value};\n", self.bind(&function.output, Rights::Move)))
    }
}

fn observe(place: &str) -> String {
    format!("trace.push_str(«&»format!(\"{{:?}};\", {place}));\n")
}
