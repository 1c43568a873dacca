//! The procedural macros behind `wlt`. Users depend on the `wlt` crate, whose `macro_rules!` wrappers
//! put their `$crate` in front of the block.
//!
//! A block flows one way: `source` flattens its tokens, `wlt_core` checks them, `prepare` and
//! `normalise` bring it to the normal `form`, the `passes` decide how it runs, and `emit` writes that
//! as Rust. If it is rejected, `report` takes over.

#![forbid(unsafe_code)]

mod cfg;
mod editor;
mod emit;
mod form;
mod fragment;
mod layout;
mod link;
mod normalise;
mod passes;
mod prepare;
mod report;
mod rust;
mod source;
mod stack;
mod trees;

use form::Module;
use proc_macro2::TokenStream;
use quote::quote;
use source::Source;
use wlt_core::Rejected;
use wlt_core::diagnostic::Diagnostic;
use wlt_core::program::Program;
use wlt_core::token::Token;

#[doc(hidden)]
#[proc_macro]
pub fn wl(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), Macro::Wl).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn wl_program(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), Macro::Program).into()
}

/// Only an editor meets this. `editor` says why.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn unchanged(_: proc_macro::TokenStream, item: proc_macro::TokenStream) -> proc_macro::TokenStream {
    item
}

#[derive(Clone, Copy, PartialEq)]
enum Macro {
    Wl,
    Program,
}

impl Macro {
    fn name(self) -> TokenStream {
        if self == Macro::Wl { quote!(wl) } else { quote!(wl_program) }
    }

    /// Whether a block of these tokens expands to an expression, and not to items.
    fn is_expression(self, tokens: &[Token]) -> bool {
        self == Macro::Program || wlt_core::has_result(tokens)
    }
}

fn expand(input: TokenStream, which: Macro) -> TokenStream {
    stack::with_room_for(&input.clone(), || {
        let source = Source::new(input);
        if let Some(every_way) = cfg::decide(&source, which) {
            return every_way;
        }
        if let Some(calls) = link::fetch(&source, which) {
            return if editor::is_asking() { editor::before_imports(&source, which, &calls) } else { calls };
        }
        if editor::is_asking() {
            return editor::expand(&source, which);
        }
        let mut checked = link::check(&source, source.tokens.clone());
        if which == Macro::Wl {
            checked = rust::check(&source, checked);
        }
        match checked {
            Ok(program) => compile(&source, program, which),
            Err(rejected) => report::rejected(&source, &rejected, which),
        }
    })
}

fn compile(source: &Source, program: Program, which: Macro) -> TokenStream {
    let emit = |module: &Module| if which == Macro::Wl { emit::block(source, module) } else { emit::program(source) };
    run_passes(source, &program, emit)
        .unwrap_or_else(|errors| report::rejected(source, &Rejected::new(errors, program), which))
}

/// Works on a copy, since the stubs of a rejected block need the signatures as they were written.
fn run_passes<T>(source: &Source, program: &Program, finish: impl FnOnce(&Module) -> T) -> Result<T, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let mut prepared = prepare::prepare(program.clone(), &mut errors);
    prepared.dense = link::dense_imports(source, program);
    if !errors.is_empty() {
        return Err(errors);
    }
    let is_shown = |warning: &Diagnostic| !report::is_allowed(source, program, warning);
    prepared.program.warnings.retain(is_shown);
    let mut module = passes::compile(&prepared, passes::PASSES, passes::Checks::from_environment());
    module.warnings.retain(is_shown);
    if module.errors.is_empty() { Ok(finish(&module)) } else { Err(module.errors) }
}
