//! The calculus behind `wlt`: types, terms, inference, splits and printing.
//!
//! Nothing here is a public interface: users depend on the `wlt` crate. This crate knows neither
//! the compiler's token API nor how Rust is generated, so it runs in the macro, on a thread with a
//! large stack, and again at run time for `wl_program!`.

#![forbid(unsafe_code)]

pub mod ability;
mod ast;
mod coverage;
pub mod diagnostic;
pub mod elaborate;
pub mod eta;
mod externs;
pub mod format;
pub mod graph;
mod infer;
pub mod lex;
pub mod limits;
pub mod operator;
mod parse;
pub mod print;
pub mod program;
mod recursion;
mod resolve;
mod split;
mod suggest;
pub mod term;
pub mod token;
pub mod types;
mod walk;

use diagnostic::{Code, Diagnostic};
use program::Program;
use token::Token;

/// Switches that make the checker unsound, for the tests that show why each rule is there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub no_escape_rule: bool,
    pub pseudosplit_operators: bool,
}

#[derive(Debug)]
pub struct Rejected {
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// As much as could be understood, from which the items' signatures can still be declared.
    pub program: Box<Program>,
    pub unparsed: Vec<Unparsed>,
}

/// An item of which only the name could be read.
#[derive(Clone, Debug)]
pub struct Unparsed {
    pub name: program::Name,
    pub is_function: bool,
}

pub fn check(tokens: Vec<Token>, options: &Options) -> Result<Program, Rejected> {
    let mut outcome = run_phases(tokens, options);
    if let Err(rejected) = &mut outcome {
        elaborate::offer(rejected, |tokens| run_phases(tokens, options).err().map_or(Vec::new(), |it| it.diagnostics));
    }
    outcome
}

/// Every phase runs even after an error, so that independent mistakes are all reported.
fn run_phases(tokens: Vec<Token>, options: &Options) -> Result<Program, Rejected> {
    let mut errors = Vec::new();
    let block = parse::parse(&tokens, &mut errors);
    let items = resolve::resolve(&block, tokens, &mut errors);
    let mut program = infer::infer(items, &mut errors);
    recursion::check(&program, &mut errors);
    coverage::check(&program, &mut errors);
    let is_implicit = program.implicit;
    if is_implicit {
        elaborate::elaborate(&mut program, &mut errors);
    }
    split::check(&mut program, options, &mut errors);
    if is_implicit {
        // Such a block copies no array unasked.
        errors.extend(program.warnings.extract_if(.., |warning| warning.code == Code::SilentCopy));
    }
    resolve::keep_first_of_each_unknown_type(&mut errors);
    if errors.is_empty() {
        Ok(program)
    } else {
        program.implicit = is_implicit;
        Err(Rejected { unparsed: block.unparsed, ..Rejected::new(errors, program) })
    }
}

/// Whether the block is an expression, and not only items.
pub fn has_result(tokens: &[Token]) -> bool {
    parse::parse(tokens, &mut Vec::new()).main.is_some()
}

impl Rejected {
    pub fn new(mut diagnostics: Vec<Diagnostic>, program: Program) -> Rejected {
        // An alias, or an arm with alternatives, is checked more than once.
        let mut seen = std::collections::HashSet::new();
        diagnostics.retain(|each| seen.insert((each.span, each.code, each.message.clone())));
        diagnostics.sort_by_key(|each| each.span.first);
        Rejected { diagnostics, program: Box::new(program), unparsed: Vec::new() }
    }
}
