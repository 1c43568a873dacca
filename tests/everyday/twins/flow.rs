//! Branches, loops and exits. Every loop ends after a few rounds.

use super::text::{either, head};
use super::ty::Ty;
use super::{Generator, Loop, Rights};

/// What a `match` or a `for` takes apart.
struct Subject {
    text: String,
    ty: Ty,
    /// The variable that it is a place of, which stays as it is meanwhile. Rust gets a copy of the place.
    lent: Vec<usize>,
}

impl Subject {
    fn rights_of_parts(&self) -> Rights {
        if self.lent.is_empty() { Rights::Move } else { Rights::Read }
    }
}

impl Generator {
    pub(super) fn control(&mut self) -> Option<String> {
        Some(match self.rng.u8(..20) {
            0 => format!("if {} {}\n", self.condition(), self.block()),
            1 | 2 => format!("if {} {} else {}\n", self.condition(), self.block(), self.block()),
            3..=5 => self.selection(),
            6 => self.if_let(),
            7 => self.let_else(),
            8 | 9 => self.attempt(),
            10 | 11 => format!("if {} {{\n{};\n}}\n", self.condition(), self.exit()),
            _ if self.loop_depth > 2 => return None,
            12 => self.while_loop(),
            13 => self.plain_loop(),
            14 => self.while_let(),
            15 | 16 => self.for_range(),
            _ => self.for_each(),
        })
    }

    fn block(&mut self) -> String {
        self.scoped(|this| {
            let statements = this.statements(2);
            let exit = if this.percent(12) { format!("{};\n", this.exit()) } else { String::new() };
            format!("{{\n{statements}{exit}}}")
        })
    }

    /// Rust always gets a label, since a `try` is a labelled block there.
    pub(super) fn exit(&mut self) -> String {
        let target = self.pick(self.exits.loops.clone()).filter(|_| self.percent(85));
        let Some(Loop { label, has_value }) = target else {
            let function = self.exits.function.clone().expect("code that jumps is in a function");
            return format!("return {}", self.result(&function));
        };
        let is_innermost = self.exits.loops.last().is_some_and(|last| last.label == label);
        let label = if is_innermost && self.percent(70) { format!("« {label}»") } else { format!(" {label}") };
        match self.percent(50) {
            true => format!("continue{label}"),
            false if has_value => format!("break{label} {}", self.int()),
            false => format!("break{label}"),
        }
    }

    fn subject(&mut self, fits: impl Fn(&Ty) -> bool) -> Subject {
        if let Some(path) = self.path(Rights::Read, &fits).filter(|_| self.percent(70)) {
            let text = head(format!("{}«.clone()»", self.place(&path)));
            return Subject { text, ty: path.ty, lent: vec![path.root] };
        }
        let ty = std::iter::repeat_with(|| self.ty()).find(fits).expect("some type fits");
        Subject { text: head(self.value(&ty)), ty, lent: Vec::new() }
    }

    fn selection(&mut self) -> String {
        let subject = self.subject(|ty| matches!(ty, Ty::Int | Ty::Char | Ty::Str | Ty::Shape | Ty::Option(_)));
        let mut arms = String::new();
        self.limited(&subject.lent, Rights::Read, |this| {
            for _ in 0..this.rng.u8(1..4) {
                arms += &this.scoped(|this| this.arm(&subject));
            }
            arms += &format!("_ => {}\n", this.block());
        });
        let view = if subject.ty == Ty::Str { "«.as_str()»" } else { "" };
        format!("match {}{view} {{\n{arms}}}\n", subject.text)
    }

    fn arm(&mut self, subject: &Subject) -> String {
        let pattern = self.pattern(&subject.ty, subject.rights_of_parts());
        let guard = if self.percent(50) { format!(" if {}", self.pure(Self::condition)) } else { String::new() };
        format!("{pattern}{guard} => {}\n", self.block())
    }

    /// One that can fail.
    fn pattern(&mut self, ty: &Ty, rights: Rights) -> String {
        let bind = |this: &mut Self, ty: &Ty| match this.rng.u8(..5) {
            0 => "_".to_owned(),
            _ if rights == Rights::Move => format!("mut {}", this.bind(ty, rights)),
            _ => this.bind(ty, rights),
        };
        match ty {
            Ty::Int if self.percent(50) => format!("{} @ (0..=4 | 7)", self.bind(ty, Rights::Read)),
            Ty::Int => self.one_of(&["0", "1 | 2", "3..9", "-9..=3", "5..", "..=6"]).to_owned(),
            Ty::Char => self.one_of(&["'a'..='z'", "'é' | '7'", "'A'..='Z' | '\\n'"]).to_owned(),
            Ty::Str => self.literal_text().to_owned(),
            Ty::Option(inner) if **inner == Ty::Int && self.percent(40) => {
                format!("Some({})", self.pattern(inner, rights))
            }
            Ty::Option(inner) => format!("Some({})", bind(self, inner)),
            _ => match self.rng.u8(..5) {
                0 => "Shape::Empty".to_owned(),
                1 => format!("Shape::Dot(Point {{ x: {}, .. }})", bind(self, &Ty::Int)),
                2 => format!("Shape::Row({}, {})", bind(self, &Ty::Int), bind(self, &Ty::ints())),
                3 => format!("Shape::Row({}, {})", self.pattern(&Ty::Int, rights), bind(self, &Ty::ints())),
                _ => format!("Shape::Word({})", bind(self, &Ty::Str)),
            },
        }
    }

    fn if_let(&mut self) -> String {
        let subject = self.subject(|ty| matches!(ty, Ty::Int | Ty::Char | Ty::Shape | Ty::Option(_)));
        let (pattern, then) = self.limited(&subject.lent, Rights::Read, |this| {
            this.scoped(|this| (this.pattern(&subject.ty, subject.rights_of_parts()), this.block()))
        });
        let otherwise = if self.percent(50) { format!(" else {}", self.block()) } else { String::new() };
        format!("if let {pattern} = {} {then}{otherwise}\n", subject.text)
    }

    fn let_else(&mut self) -> String {
        let ty = Ty::Option(Box::new(self.ty()));
        let (value, exit) = (head(self.value(&ty)), self.exit());
        format!("let {} = {value} else {{\n{exit};\n}};\n", self.pattern(&ty, Rights::Move))
    }

    fn attempt(&mut self) -> String {
        let label = self.fresh("'t");
        let outer = self.exits.attempt.replace(label.clone());
        let body = self.scoped(|this| {
            let statements = this.statements(2);
            let last = format!("checked({})", this.int());
            format!("{statements}«Ok(»{}«)»", this.question(&last))
        });
        self.exits.attempt = outer;
        let start = either("try", &format!("{label}:"));
        let name = self.bind(&Ty::Int, Rights::Move);
        let settled = format!("let mut {name} = match tried {{ Ok(n) => n, Err(n) => -n }};");
        format!("let tried: Result<int, int> = {start} {{\n{body}\n}};\n{settled}\n")
    }

    /// `start` gives the text from after the label to the first statement, and binds what it names.
    fn rounds(&mut self, has_value: bool, start: impl FnOnce(&mut Self, &str) -> String) -> String {
        let label = self.fresh("'l");
        self.loop_depth += 1;
        let text = self.all_limited(Rights::Change, |this| {
            this.scoped(|this| {
                let outer = this.variables.len();
                let start = start(this, &label);
                let seen = this.observe_from(outer, 50);
                this.exits.loops.push(Loop { label: label.clone(), has_value });
                format!("{label}: {start}{seen}{}}}", this.statements(3))
            })
        });
        self.exits.loops.pop();
        self.loop_depth -= 1;
        text
    }

    fn while_loop(&mut self) -> String {
        let count = self.bind(&Ty::Int, Rights::Read);
        let text = self.rounds(false, |this, _| {
            let more = if this.percent(30) { format!(" && {}", this.pure(Self::condition)) } else { String::new() };
            format!("while {count} < {}{more} {{\n{count} += 1;\n", this.rng.u8(1..4))
        });
        format!("let mut {count} = 0«i64»;\n{text}\n")
    }

    fn plain_loop(&mut self) -> String {
        let count = self.bind(&Ty::Int, Rights::Read);
        let text = self.rounds(true, |this, label| {
            let last = this.pure(Self::int);
            format!("loop {{\n{count} += 1;\nif {count} > {} {{ break« {label}» {last}; }}\n", this.rng.u8(1..4))
        });
        format!("let mut {count} = 0«i64»;\nlet mut {} = {text};\n", self.bind(&Ty::Int, Rights::Move))
    }

    fn while_let(&mut self) -> String {
        let element = Ty::random(&mut self.rng, 1);
        let (stack, value) = (self.fresh("stack"), self.value(&Ty::Array(Box::new(element.clone()))));
        let text = self.rounds(false, |this, _| {
            format!("while let Some(mut {}) = {stack}.pop() {{\n", this.bind(&element, Rights::Move))
        });
        format!("let mut {stack} = {value};\n{text}\n")
    }

    fn for_range(&mut self) -> String {
        let (first, last) = (format!("({} & 1)", self.int()), format!("({} & 3)", self.int()));
        let range = format!("{}{}{}", head(first), self.one_of(&["..", "..="]), head(last));
        let range = match self.one_of(&["", "", "", ".rev()", ".step_by(2)", ".rev().step_by(2)", ".step_by(2).rev()"])
        {
            "" => range,
            // Rust's `StepBy` over `i64` does not know its length, and so cannot be reversed as it is.
            ".step_by(2).rev()" => format!("({range}).step_by(2)«.collect::<Vec<_>>().into_iter()».rev()"),
            adapters => format!("({range}){adapters}"),
        };
        self.rounds(false, |this, _| format!("for {} in {range} {{\n", this.bind(&Ty::Int, Rights::Read))) + "\n"
    }

    fn for_each(&mut self) -> String {
        let subject = self.subject(|ty| matches!(ty, Ty::Array(_) | Ty::List | Ty::Str));
        let (element, view) = match &subject.ty {
            Ty::Array(element) => ((**element).clone(), ""),
            Ty::Str => (Ty::Char, "«.chars()»"),
            _ => (Ty::Int, ""),
        };
        let rights = subject.rights_of_parts();
        let mark = if rights == Rights::Move { "mut " } else { "" };
        let start = |this: &mut Self, _: &str| {
            format!("for {mark}{} in {}{view} {{\n", this.bind(&element, rights), subject.text)
        };
        self.limited(&subject.lent, Rights::Read, |this| this.rounds(false, start)) + "\n"
    }
}
