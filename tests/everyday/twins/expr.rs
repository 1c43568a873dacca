//! Expressions. They may assign, call and jump too, which puts the order of operands to the test.

use super::place::{copy, length};
use super::text::{either, head};
use super::ty::Ty;
use super::{Function, Generator, Mode, Rights};

impl Generator {
    pub(super) fn value(&mut self, ty: &Ty) -> String {
        let found = match self.rng.u8(..20) {
            0..=9 if ty.is_copy() => self.read(ty),
            0..=3 => self.take(ty),
            4..=6 => self.read(ty).map(|place| copy(&place)),
            10 if self.spend() => self.replace(ty),
            11 if self.spend() => Some(self.conditional(ty)),
            12 if self.spend() => Some(self.block_with_value(ty)),
            13..=15 => self.call_giving(ty),
            _ => None,
        };
        found.unwrap_or_else(|| self.build(ty))
    }

    pub(super) fn int(&mut self) -> String {
        self.value(&Ty::Int)
    }

    pub(super) fn condition(&mut self) -> String {
        let text = if self.percent(25) { self.value(&Ty::Bool) } else { self.comparison() };
        head(text)
    }

    fn read(&mut self, ty: &Ty) -> Option<String> {
        let path = self.path(Rights::Read, |found| found == ty)?;
        Some(self.place(&path))
    }

    /// A new value.
    pub(super) fn build(&mut self, ty: &Ty) -> String {
        match ty {
            Ty::Int => self.arithmetic(),
            Ty::Bool => self.logic(),
            Ty::Char => self.one_of(&["'a'", "'k'", "'Z'", "'7'", "'é'", "'\\n'", "'\\''"]).to_owned(),
            Ty::Str if self.percent(30) => self.pure(Self::formatted),
            Ty::Str => format!("{}«.to_owned()»", self.literal_text()),
            Ty::Point if self.percent(20) => format!("Point {{ y: {}, ..{} }}", self.int(), self.value(ty)),
            Ty::Point => format!("Point {{ y: {}, x: {} }}", self.int(), self.int()),
            Ty::Record if self.percent(20) => {
                format!("Record {{ name: {}, ..{} }}", self.value(&Ty::Str), self.value(ty))
            }
            Ty::Record => {
                let fields = [("count", Ty::Int), ("name", Ty::Str), ("cells", Ty::ints()), ("at", Ty::Point)];
                let fields = fields.map(|(name, ty)| format!("{name}: {}", self.value(&ty)));
                format!("Record {{ {} }}", fields.join(", "))
            }
            Ty::Shape => match self.rng.u8(..4) {
                0 => "Shape::Empty".to_owned(),
                1 => format!("Shape::Dot({})", self.value(&Ty::Point)),
                2 => format!("Shape::Row({}, {})", self.int(), self.value(&Ty::ints())),
                _ => format!("Shape::Word({})", self.value(&Ty::Str)),
            },
            Ty::List if self.percent(40) => format!("‹[›«cons(»{}, ‹..›{}‹]›«)»", self.int(), self.value(ty)),
            Ty::List => format!("«vec!»[{}, {}]", self.int(), self.int()),
            Ty::Array(element) if self.percent(40) => {
                format!("‹array›«vec»![{}; {}]", self.value(element), self.rng.u8(2..4))
            }
            Ty::Array(element) => format!("‹array›«vec»![{}, {}]", self.value(element), self.value(element)),
            Ty::Option(inner) if self.percent(30) => {
                either(&format!("({{ let none: {} = None; none }})", ty.text()), &format!("None::<{}>", inner.text()))
            }
            Ty::Option(inner) => format!("Some({})", self.value(inner)),
            Ty::Pair(first, second) => format!("({}, {})", self.value(first), self.value(second)),
        }
    }

    pub(super) fn literal_text(&mut self) -> &'static str {
        self.one_of(&["\"\"", "\"a\"", "\"ok\"", "\"né\"", "\"a\\\"b\""])
    }

    fn formatted(&mut self) -> String {
        let (number, letter) = (self.int(), self.value(&Ty::Char));
        let pattern = self.one_of(&["{}{}", "{1}{0:>3}", "{:02}{:?}", "{:+}{:-<2}", "{:x}{{{}}}"]);
        format!("format!(\"{pattern}\", {number}, {letter})")
    }

    /// Products are reduced, and loops are short, so nothing overflows.
    fn arithmetic(&mut self) -> String {
        let found = match self.rng.u8(..16) {
            0..=2 if self.spend() => Some(format!("({} {} {})", self.int(), self.one_of(&["+", "-", "^"]), self.int())),
            3 if self.spend() => Some(format!("(({} % LIMIT) * ({} % LIMIT))", self.int(), self.int())),
            4 | 5 => self.measure(),
            6 => self.read(&Ty::Char).map(|letter| format!("({letter} as int)")),
            7 => self.read(&Ty::Point).map(|point| format!("{point}.sum()")),
            8 | 9 if self.can_fail() && self.spend() => {
                let tried = format!("checked({})", self.int());
                Some(self.question(&tried))
            }
            10 if self.spend() => Some(self.closure_call()),
            11 if self.exits.function.is_some() && self.spend() => {
                let (condition, exit) = (self.condition(), self.exit());
                Some(format!("(if {condition} {{ {exit} }} else {{ {} }})", self.int()))
            }
            _ => None,
        };
        found.unwrap_or_else(|| format!("{}«i64»", self.rng.u8(..12)))
    }

    fn measure(&mut self) -> Option<String> {
        let path = self.path(Rights::Read, |ty| matches!(ty, Ty::Str | Ty::Array(_)))?;
        Some(length(&self.place(&path)))
    }

    /// A `return` in a closure leaves only the closure.
    fn closure_call(&mut self) -> String {
        self.pure(|this| {
            let argument = this.int();
            this.scoped(|this| {
                let param = this.bind(&Ty::Int, Rights::Read);
                let early = format!("if {} {{ return {}; }}", this.condition(), this.int());
                format!("(|{param}: int| -> int {{ {early} {} }})({argument})", this.int())
            })
        })
    }

    fn logic(&mut self) -> String {
        match self.rng.u8(..6) {
            0 | 1 if self.spend() => {
                format!("({} {} {})", self.comparison(), self.one_of(&["&&", "||"]), self.comparison())
            }
            2 if self.spend() => format!("!{}", self.comparison()),
            3 => self.one_of(&["true", "false"]).to_owned(),
            _ => self.comparison(),
        }
    }

    fn comparison(&mut self) -> String {
        let operator = self.one_of(&["==", "!=", "<", "<=", ">", ">="]);
        match self.rng.u8(..8) {
            0 => format!("({} {operator} {})", self.value(&Ty::Char), self.value(&Ty::Char)),
            1 => {
                let text = self.read(&Ty::Str).unwrap_or_else(|| self.build(&Ty::Str));
                format!("({text}«.as_str()» {operator} {})", self.literal_text())
            }
            2..=4 => format!("({} % {} == 0)", self.int(), self.rng.u8(2..4)),
            _ => format!("({} {operator} {})", self.int(), self.int()),
        }
    }

    fn conditional(&mut self, ty: &Ty) -> String {
        format!("(if {} {{ {} }} else {{ {} }})", self.condition(), self.value(ty), self.value(ty))
    }

    fn block_with_value(&mut self, ty: &Ty) -> String {
        self.scoped(|this| format!("({{\n{}{}\n}})", this.statement(), this.value(ty)))
    }

    fn replace(&mut self, ty: &Ty) -> Option<String> {
        let path = self.path(Rights::Change, |found| found == ty)?;
        let place = self.target(&path);
        let new = self.limited(&[path.root], Rights::None, |this| this.value(ty));
        Some(format!("«std::mem::»replace(«&mut »{place}, {new})"))
    }

    pub(super) fn can_fail(&self) -> bool {
        self.exits.attempt.is_some() || self.exits.function.as_ref().is_some_and(|function| function.can_fail)
    }

    pub(super) fn question(&self, tried: &str) -> String {
        match &self.exits.attempt {
            Some(label) => format!("«attempt!({label}, »{tried}‹?›«)»"),
            None => format!("{tried}?"),
        }
    }

    fn call_giving(&mut self, ty: &Ty) -> Option<String> {
        let fits = |function: &&Function| function.output == *ty && (!function.can_fail || self.can_fail());
        let candidates = self.functions.iter().filter(fits).cloned().collect();
        let function = self.pick(candidates)?;
        let call = self.call(&function)?;
        Some(if function.can_fail { self.question(&call) } else { call })
    }

    /// `None` when there is no place to lend, or where a call would make the run too long.
    pub(super) fn call(&mut self, function: &Function) -> Option<String> {
        if self.exits.function.is_none() || self.loop_depth > 1 || !self.spend() {
            return None;
        }
        let mut args = self.arguments(&function.params)?;
        args.push("trace".to_owned());
        Some(format!("{}({})", function.name, args.join(", ")))
    }

    fn arguments(&mut self, params: &[(Mode, Ty)]) -> Option<Vec<String>> {
        let Some(((mode, ty), later)) = params.split_first() else { return Some(Vec::new()) };
        let rights = if *mode == Mode::Mutable { Rights::Change } else { Rights::Read };
        let lent = if *mode == Mode::Owned { None } else { self.path(rights, |found| found == ty) };
        let first = match &lent {
            Some(path) if *mode == Mode::Mutable => self.target(path),
            Some(path) => self.place(path),
            None if *mode == Mode::Mutable => return None,
            // Not a variable, which Rust would only borrow.
            None if *mode == Mode::Hidden => self.build(ty),
            None => self.value(ty),
        };
        let roots: Vec<usize> = lent.iter().map(|path| path.root).collect();
        let mut args = self.limited(&roots, Rights::None, |this| this.arguments(later))?;
        args.insert(0, format!("{}{first}", mode.mark()));
        Some(args)
    }
}
