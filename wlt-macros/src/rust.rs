//! The Rust that a block carries along: the right sides of extern declarations, splices and the store.
//!
//! If any of it were malformed, rustc would give up on the macro's whole output, and then report each
//! use of the block's items as well. So `syn` reads it first, and a mistake is an error like any other.

use crate::source::Source;
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parse;
use wlt_core::Rejected;
use wlt_core::diagnostic::{Code, Diagnostic};
use wlt_core::program::Program;
use wlt_core::token::Span;

/// `syn` recurses without a limit. What might nest deeper than this is left to rustc.
const DEEPEST: usize = 1000;

/// Adds the mistakes in a block's Rust to what the checker has found.
pub fn check(source: &Source, checked: Result<Program, Rejected>) -> Result<Program, Rejected> {
    match checked {
        Ok(program) => {
            let mistakes = mistakes(source, &program);
            if mistakes.is_empty() { Ok(program) } else { Err(Rejected::new(mistakes, program)) }
        }
        Err(mut rejected) => {
            rejected.diagnostics.extend(mistakes(source, &rejected.program));
            rejected.diagnostics.sort_by_key(|each| each.span.first);
            Err(rejected)
        }
    }
}

fn mistakes(source: &Source, program: &Program) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let first = program.linkage.first;
    for span in program.extern_types[first.extern_types..].iter().filter_map(|ty| ty.rust) {
        let help = "after the `=`, write a type as Rust would: `type File = std::fs::File;`";
        found.extend(mistake::<syn::Type>(source, span, "type", help));
    }
    for span in program.extern_ops[first.extern_ops..].iter().filter_map(|op| op.rust) {
        let help = "after the `=`, write the path of a Rust function, or a Rust closure";
        found.extend(mistake::<syn::Expr>(source, span, "expression", help));
    }
    for span in program.data[first.data..].iter().filter_map(|data| data.rust) {
        let help = "after the `=`, write the path of a Rust enum or struct, and then its shape";
        found.extend(mistake::<syn::Type>(source, span, "type", help));
    }
    let bounds = program.generic_lists().flatten().flat_map(|generic| &generic.traits);
    for bound in bounds.filter(|bound| !program.is_imported(bound.span)) {
        let help = "a bound is `un`, `drop`, `copy`, or a Rust trait such as `Ord` or `std::fmt::Debug`";
        // Each function of an `impl` has its bounds, so one mistake is met many times.
        if let Some(error) = mistake::<syn::TypeParamBound>(source, bound.span, "bound", help)
            && !found.contains(&error)
        {
            found.push(error);
        }
    }
    for splice in &program.splices {
        let help = "bring in a Rust value as `#name` or `#(expression)`";
        found.extend(mistake::<syn::Expr>(source, splice.rust, "expression", help));
    }
    if let Some(span) = program.store {
        found.extend(mistake::<syn::Expr>(source, span, "expression", "write `in &mut meter;`"));
    }
    found
}

fn mistake<T: Parse>(source: &Source, span: Span, what: &str, help: &str) -> Option<Diagnostic> {
    let error = parse::<T>(&source.rust(span))?.err()?;
    let at = source.find(error.span(), span).unwrap_or(span);
    Some(Diagnostic::new(Code::Syntax, at, format!("this is not a Rust {what}: {error}"), help))
}

/// `None` if the tokens are too deep to tell.
pub fn parse<T: Parse>(tokens: &TokenStream) -> Option<syn::Result<T>> {
    is_shallow(tokens).then(|| syn::parse2(tokens.clone()))
}

/// Each level of nesting takes a token, and only a `;` is sure to end the levels since the last bracket.
fn is_shallow(tokens: &TokenStream) -> bool {
    let mut pending = vec![(tokens.clone(), 0)];
    while let Some((stream, outside)) = pending.pop() {
        let mut depth = outside;
        for tree in stream {
            depth += 1;
            match tree {
                _ if depth > DEEPEST => return false,
                TokenTree::Group(group) => pending.push((group.stream(), depth)),
                TokenTree::Punct(punct) if punct.as_char() == ';' => depth = outside,
                _ => {}
            }
        }
    }
    true
}
