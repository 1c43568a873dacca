//! The procedural macros behind `wlt`. Users depend on the `wlt` crate, whose `macro_rules!` wrappers
//! put their `$crate` in front of the block.
//!
//! A block flows one way: `source` flattens its tokens, `wlt_core` checks them, `lower` decides how
//! the program runs, and `emit` writes that as Rust. If it is rejected, `report` takes over.

#![forbid(unsafe_code)]

mod cfg;
mod emit;
mod ir;
mod layout;
mod lower;
mod report;
mod rust;
mod source;
mod stack;

use proc_macro2::TokenStream;
use source::Source;
use wlt_core::Options;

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

#[derive(Clone, Copy, PartialEq)]
enum Macro {
    Wl,
    Program,
}

fn expand(input: TokenStream, which: Macro) -> TokenStream {
    stack::with_room_for(&input.clone(), || {
        let source = Source::new(input);
        if let Some(every_way) = cfg::decide(&source, which) {
            return every_way;
        }
        let mut checked = wlt_core::check(source.tokens.clone(), &Options::default());
        if which == Macro::Wl {
            checked = rust::check(&source, checked);
        }
        match (checked.and_then(lower::lower), which) {
            (Ok(lowered), Macro::Wl) => emit::block(&source, &lowered),
            (Ok(_), Macro::Program) => emit::program(&source),
            (Err(rejected), _) => report::rejected(&source, &rejected, which),
        }
    })
}
