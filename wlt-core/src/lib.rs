//! The calculus behind `wlt`: types, terms, inference, splits and printing.
//!
//! Nothing here is a public interface: users depend on the `wlt` crate. This crate knows neither
//! the compiler's token API nor how Rust is generated, so it runs in the macro, on a thread with a
//! large stack, and again at run time for `wl_program!`.
//!
//! The modules form layers, and `tests/front/layers.rs` refuses a circle. From the bottom: `token`,
//! `id` and `name`; `types`; `operator` and `term`; `program`; what is asked of a program, such as
//! `ability` and `print`; the phases; and this file, which runs them.

#![forbid(unsafe_code)]

mod ability;
mod ast;
mod coverage;
pub mod diagnostic;
mod elaborate;
pub mod eta;
mod externs;
pub mod format;
pub mod graph;
mod id;
pub mod import;
mod infer;
pub mod lex;
pub mod limits;
mod name;
pub mod operator;
mod parse;
pub mod print;
pub mod program;
mod recursion;
mod resolve;
mod sealed;
mod split;
mod suggest;
pub mod term;
pub mod token;
pub mod types;
mod walk;

use diagnostic::{Code, Diagnostic};
use import::{Imports, Module};
use program::Program;
use resolve::{Earlier, Items};
use token::Token;

pub use ast::Unparsed;
pub use split::Options;

#[derive(Debug)]
pub struct Rejected {
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// As much as could be understood, from which the items' signatures can still be declared.
    pub program: Box<Program>,
    pub unparsed: Vec<Unparsed>,
}

/// A block that imports nothing.
pub fn check(tokens: Vec<Token>, options: &Options) -> Result<Program, Rejected> {
    check_with(tokens, &Imports::default(), options)
}

pub fn check_with(tokens: Vec<Token>, imports: &Imports, options: &Options) -> Result<Program, Rejected> {
    let mut outcome = check_all(tokens.clone(), imports, options);
    if let Err(rejected) = &mut outcome
        && !rejected.program.implicit
    {
        let errors_of = |tokens| check_all(tokens, imports, options).err().map_or(Vec::new(), |it| it.diagnostics);
        elaborate::offer(&mut rejected.diagnostics, tokens, errors_of);
    }
    outcome
}

/// The libraries, and then the block.
fn check_all(tokens: Vec<Token>, imports: &Imports, options: &Options) -> Result<Program, Rejected> {
    let own = tokens.len();
    let mut errors = Vec::new();
    let mut block = ast::Block::default();
    let mut earlier = Earlier::new(tokens);
    for library in &imports.libraries {
        let text = &mut earlier.program.tokens;
        let range = text.len()..text.len() + library.tokens.len();
        text.extend(library.tokens.iter().cloned());
        block = parse::parse(text, range.start, block, &mut errors);
        let mut items = resolve::resolve(&block, earlier, &library.uses, &mut errors);
        run_phases(&mut items, options, &mut errors);
        if !errors.is_empty() {
            return Err(Rejected::new(errors, Program::default()));
        }
        earlier = items.into_earlier(range);
    }

    block = parse::parse(&earlier.program.tokens[..own], 0, block, &mut errors);
    let mut items = resolve::resolve(&block, earlier, &imports.uses, &mut errors);
    items.adopt_names();
    run_phases(&mut items, options, &mut errors);
    let mut program = items.program;
    resolve::keep_first_of_each_unknown_type(&mut errors);
    if errors.is_empty() {
        program.linkage.is_unsealed = true;
        Ok(program)
    } else {
        program.implicit = block.implicit;
        Err(Rejected { unparsed: block.unparsed, ..Rejected::new(errors, program) })
    }
}

/// Every phase runs even after an error, so that independent mistakes are all reported.
fn run_phases(items: &mut Items, options: &Options, errors: &mut Vec<Diagnostic>) {
    infer::infer(items, errors);
    let program = &mut items.program;
    recursion::check(program, errors);
    coverage::check(program, errors);
    let is_implicit = program.implicit;
    if is_implicit {
        elaborate::elaborate(program, errors);
    }
    split::check(program, options, errors);
    if is_implicit {
        // Such a block copies no array unasked.
        errors.extend(program.warnings.extract_if(.., |warning| warning.code == Code::SilentCopy));
    }
    sealed::check(program, errors);
}

fn parse_alone(tokens: &[Token]) -> ast::Block {
    parse::parse(tokens, 0, ast::Block::default(), &mut Vec::new())
}

/// Whether the block is an expression, and not only items.
pub fn has_result(tokens: &[Token]) -> bool {
    parse_alone(tokens).main.is_some()
}

/// The distinct modules that the block imports from, in order.
pub fn modules(tokens: &[Token]) -> Vec<Module> {
    if tokens.iter().any(|token| token.is_word("use")) {
        import::modules(&parse_alone(tokens).uses)
    } else {
        Vec::new()
    }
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
