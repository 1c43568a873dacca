//! Random programs of loops, exits, assignments, places, text and `mut`, each in `wl!` and in plain Rust.
//!
//! Both are written at once, as one [`text`]. The generator keeps to what Rust's borrow checker allows, by
//! taking [`Rights`] from a variable while it is lent. Every function has a `trace: mut str`, into which it
//! prints variables as it goes, so a wrong value or a wrong order shows in the result.

mod expr;
mod flow;
mod place;
mod statement;
pub mod text;
mod ty;

pub use ty::RUST_PRELUDE;

use fastrand::Rng;
use ty::Ty;

/// The items of a program, the last of which is `pub fn run()`. Some are `#![unrestricted]` too.
pub struct Twins {
    pub wl: String,
    pub rust: String,
}

pub fn generate(seed: u64) -> Twins {
    let mut generator = Generator { rng: Rng::with_seed(seed), ..Generator::default() };
    let mut items = ty::ITEMS.to_owned();
    for _ in 0..generator.rng.u8(1..=3) {
        items += &generator.function();
    }
    items += &generator.run();
    let baseline = if generator.percent(15) { "#![unrestricted]\n" } else { "" };
    Twins { wl: format!("#![implicit]\n{baseline}{}", text::wl(&items)), rust: text::rust(&items) }
}

/// What may be done with a variable. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Rights {
    None,
    Read,
    Change,
    Move,
}

struct Variable {
    /// As an expression, which in Rust may go through a reference.
    text: String,
    ty: Ty,
    rights: Rights,
    is_moved: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Owned,
    Hidden,
    Mutable,
}

#[derive(Clone)]
struct Function {
    name: String,
    /// Those that are owned come first, so that no loan is open while they are evaluated.
    params: Vec<(Mode, Ty)>,
    output: Ty,
    /// Whether the output is inside a `Result<_, int>`.
    can_fail: bool,
}

#[derive(Clone)]
struct Loop {
    label: String,
    /// Whether `break` gives an `int`.
    has_value: bool,
}

/// Where the code that is being written may jump to.
#[derive(Clone, Default)]
struct Exits {
    /// `None` where nothing may have an effect: in a guard, a closure or an argument of `format!`.
    function: Option<Function>,
    loops: Vec<Loop>,
    /// The label of the innermost `try`, which is a labelled block in Rust.
    attempt: Option<String>,
}

#[derive(Default)]
struct Generator {
    rng: Rng,
    names: usize,
    functions: Vec<Function>,
    variables: Vec<Variable>,
    exits: Exits,
    /// How many more statements and compound expressions the function may have.
    fuel: usize,
    /// How many loops are around the code, whether or not it may leave them.
    loop_depth: usize,
}

impl Generator {
    fn function(&mut self) -> String {
        let mut params = Vec::new();
        for mode in [Mode::Owned, Mode::Owned, Mode::Hidden, Mode::Mutable, Mode::Mutable] {
            if self.percent(45) {
                params.push((mode, self.ty()));
            }
        }
        let function = Function { name: self.fresh("f"), params, output: self.ty(), can_fail: self.percent(60) };
        self.variables.clear();
        let mut written: Vec<String> = function.params.iter().map(|(mode, ty)| self.param(*mode, ty)).collect();
        written.push("trace: ‹mut str›«&mut String»".to_owned());

        self.exits = Exits { function: Some(function.clone()), ..Exits::default() };
        self.fuel = 22;
        let body = self.statements(8);
        let result = self.result(&function);
        let header = format!("fn {}({}) -> {}", function.name, written.join(", "), function.output_text());
        self.functions.push(function);
        format!("{header} {{\n{body}{result}\n}}\n")
    }

    fn param(&mut self, mode: Mode, ty: &Ty) -> String {
        let name = self.fresh("p");
        let through = text::either(&name, &format!("(*{name})"));
        let (written, text, rights) = match mode {
            Mode::Owned => (format!("mut {name}: "), name, Rights::Move),
            Mode::Hidden => (format!("{name}: ‹hi ›«&»"), through, Rights::Read),
            Mode::Mutable => (format!("{name}: «&»mut "), through, Rights::Change),
        };
        self.variables.push(Variable { text, ty: ty.clone(), rights, is_moved: false });
        written + &ty.text()
    }

    fn result(&mut self, function: &Function) -> String {
        let value = self.value(&function.output);
        if function.can_fail { format!("Ok({value})") } else { value }
    }

    /// Calls every function, and prints what each gives and what it has changed.
    fn run(&mut self) -> String {
        let mut body = String::new();
        self.exits = Exits::default();
        self.fuel = 0;
        for function in self.functions.clone() {
            self.variables.clear();
            let mut args = Vec::new();
            for (mode, ty) in &function.params {
                let value = self.build(ty);
                let name = self.bind(ty, Rights::Read);
                body += &format!("let mut {name}: {} = {value};\n", ty.text());
                args.push(format!("{}{name}", mode.mark()));
                self.variables.last_mut().expect("it was just bound").is_moved = *mode == Mode::Owned;
            }
            args.push("«&mut »trace".to_owned());
            body += &format!("let outcome = {}({});\n", function.name, args.join(", "));
            body += "trace.push_str(«&»format!(\"{outcome:?};\"));\n";
            body += &self.observe_from(0, 100);
        }
        format!("pub fn run() -> ‹str›«String» {{\nlet mut trace = \"\"«.to_owned()»;\n{body}trace\n}}\n")
    }

    fn percent(&mut self, chance: u8) -> bool {
        self.rng.u8(..100) < chance
    }

    fn pick<T>(&mut self, choices: Vec<T>) -> Option<T> {
        crate::pick(&mut self.rng, choices)
    }

    fn one_of(&mut self, choices: &[&'static str]) -> &'static str {
        self.pick(choices.to_vec()).expect("there is a choice")
    }

    fn ty(&mut self) -> Ty {
        Ty::random(&mut self.rng, 2)
    }

    /// Takes one unit of fuel, if there is any.
    fn spend(&mut self) -> bool {
        let had_fuel = self.fuel > 0;
        self.fuel = self.fuel.saturating_sub(1);
        had_fuel
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn bind(&mut self, ty: &Ty, rights: Rights) -> String {
        let name = self.fresh("v");
        self.variables.push(Variable { text: name.clone(), ty: ty.clone(), rights, is_moved: false });
        name
    }

    /// Forgets the variables that `write` binds.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.variables.len();
        let written = write(self);
        self.variables.truncate(outer);
        written
    }

    /// Leaves the variables at `positions` at most `rights` while `write` runs.
    fn limited<T>(&mut self, positions: &[usize], rights: Rights, write: impl FnOnce(&mut Self) -> T) -> T {
        let before: Vec<Rights> = positions.iter().map(|&at| self.variables[at].rights).collect();
        for &at in positions {
            self.variables[at].rights = self.variables[at].rights.min(rights);
        }
        let written = write(self);
        for (&at, rights) in positions.iter().zip(before) {
            self.variables[at].rights = rights;
        }
        written
    }

    fn all_limited<T>(&mut self, rights: Rights, write: impl FnOnce(&mut Self) -> T) -> T {
        let all: Vec<usize> = (0..self.variables.len()).collect();
        self.limited(&all, rights, write)
    }

    /// Code that only reads, and does not jump.
    fn pure<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let exits = std::mem::take(&mut self.exits);
        let written = self.all_limited(Rights::Read, write);
        self.exits = exits;
        written
    }
}

impl Mode {
    /// What Rust writes before an argument.
    fn mark(self) -> &'static str {
        match self {
            Mode::Owned => "",
            Mode::Hidden => "«&»",
            Mode::Mutable => "«&mut »",
        }
    }
}

impl Function {
    fn output_text(&self) -> String {
        if self.can_fail { format!("Result<{}, int>", self.output.text()) } else { self.output.text() }
    }
}
