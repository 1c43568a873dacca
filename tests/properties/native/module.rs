//! A generated program as a module of a batch, with what is expected of it.

use super::oracle::Expected;
use crate::Case;
use crate::generate::{self, Discipline, Generated, rebuild};
use wlt_core::Options;

/// Bytes of text. The time that rustc takes grows with them, and many small programs find more than a few large ones.
const MODEST: usize = 1_300;
const LARGE: usize = 4_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Items,
    Unrestricted,
    Expression,
    /// Items, of which `work` is `#[in_place]`.
    Promise,
}

pub struct Module {
    pub case: Case,
    pub form: Form,
    /// Whether it also runs on a `Meter`, for which rustc compiles it a second time.
    pub is_metered: bool,
    pub expected: Expected,
}

/// The program that a seed stands for, in the default mode and the long one alike.
pub fn draw(seed: u64) -> (Case, Form) {
    let plain = |seed| generate::generate(seed, Discipline::Strict);
    let (generator, form): (fn(u64) -> Generated, Form) = match seed % 12 {
        0 => (plain, Form::Unrestricted),
        1 => (plain, Form::Expression),
        2..4 => (plain, Form::Items),
        4 => (generate::with_externs, Form::Expression),
        5..7 => (generate::with_externs, Form::Items),
        7 => (rebuild::generate, Form::Items),
        _ => (rebuild::generate, Form::Promise),
    };
    let limit = if seed.is_multiple_of(13) { LARGE } else { MODEST };
    let mut attempts = (0..).map(|attempt: u64| generator(seed ^ (attempt << 48)));
    let source = attempts.find(|source| source.text().len() <= limit).expect("the attempts have no end");
    (Case { seed, source }, form)
}

impl Module {
    /// `None` if its run is too long, and an error if the checker refuses it or the machine is stuck.
    pub fn new(case: Case, form: Form, is_metered: bool) -> Result<Option<Module>, String> {
        let text = format!("{}{}", form.first_line(), case.source.text());
        let program = wlt_runtime::inspect::try_load(&text, &Options::default());
        let program = program.map_err(|why| format!("the checker refuses it {why}"))?;
        let expected = Expected::of(&program).map_err(|error| error.to_string())?;
        Ok(expected.map(|expected| Module { case, form, is_metered, expected }))
    }

    pub fn name(&self) -> String {
        format!("seed_{}", self.case.seed)
    }

    /// Defines `run`, and `run_in` if it is metered.
    pub fn source(&self) -> String {
        let Generated { items, result_type, result } = &self.case.source;
        if self.form == Form::Expression {
            let output = "impl std::fmt::Debug + use<>";
            let mut source = format!("pub fn run() -> {output} {{ wlt::wl! {{\n{items}\n{result}\n}} }}\n");
            if self.is_metered {
                source += &format!("pub fn run_in(meter: &mut wlt::Meter) -> {output} {{ wlt::wl! {{ in &mut *meter;");
                source += &format!("\n{items}\n{result}\n}} }}\n");
            }
            return source;
        }
        let attribute = if self.form == Form::Promise { "#[in_place]\n" } else { "" };
        let items = items.replace(rebuild::WORK, &format!("{attribute}{}", rebuild::WORK));
        format!("wlt::wl! {{\n{}{items}\npub fn run() -> {result_type} {{ {result} }}\n}}\n", self.form.first_line())
    }

    /// Its `harness::Program`.
    pub fn entry(&self) -> String {
        let name = self.name();
        let metered = match self.is_metered {
            true => format!("Some(|meter| Box::new({name}::run_in(meter)))"),
            false => "None".to_owned(),
        };
        let promised = match self.form {
            Form::Promise => format!("Some(|| harness::count_allocations({name}::input(), |it| {name}::work(it, 2)))"),
            _ => "None".to_owned(),
        };
        format!("harness::Program {{ native: || Box::new({name}::run()), metered: {metered}, promised: {promised} }}")
    }
}

impl Form {
    fn first_line(self) -> &'static str {
        if self == Form::Unrestricted { "#![unrestricted]\n" } else { "" }
    }
}
