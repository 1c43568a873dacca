//! The normal form to Rust tokens. Nothing here can fail.
//!
//! Each `wl!` function becomes a private *worker*, generic in its store, and two thin *wrappers* that
//! Rust calls. All paths are absolute, and all generated names are either hygienic or carry the
//! block's hash. Generated tokens belong to the macro, so no lint looks at them, except where they
//! must be the user's own: where a panic or a warning has to point.

mod bounds;
mod cells;
mod code;
mod consts;
mod data;
mod docs;
mod everyday;
mod extern_call;
mod extern_types;
mod externs;
mod frame;
mod futures;
mod linkage;
mod markers;
mod operator;
mod result;
mod rounds;
mod sealed;
mod signature;
mod statement;
mod ty;
mod unparsed;
mod worker;
mod wrapper;

pub use docs::mark_generated;

use crate::form::{Module, Role};
use crate::layout::{BOXED_LEAVES, Layout};
use crate::link::exposure::Mentions;
use crate::report;
use crate::source::Source;
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{format_ident, quote};
use std::cell::OnceCell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use wlt_core::Rejected;
use wlt_core::program::{FunctionId, Header, Name, Program};
use wlt_core::token::{Span, Token};

pub fn block(source: &Source, module: &Module) -> TokenStream {
    let (exposure, sources) = (module.prepared.exposure.as_ref(), &*module.prepared.sources);
    let cx = Context { exposure, sources, ..Context::new(source, module.program, &module.layout, None) };
    let warnings = module.program.warnings.iter().chain(&module.warnings).map(|it| report::warning(source, it));
    let items = [
        warnings.collect(),
        cx.imports(),
        cx.mention_imported_functions(module.written),
        cx.data_types(&[]),
        cx.consts(),
        cx.cell_counters(),
        cx.extern_types(),
        cx.extern_ops(),
        cx.bounds_of_types(module),
        cx.markers(module),
        cx.workers(module),
        cx.export(module).unwrap_or_default(),
    ];
    match module.functions.iter().find(|function| function.role == Role::Main) {
        Some(main) => {
            let main = cx.main(module, main);
            quote!({ #(#items)* #main })
        }
        // Two such blocks may have the same text, and so the same private names.
        None if !cx.declares_rust_names() => quote!(const _: () = { #(#items)* };),
        None => docs::hide_generated(items.into_iter().chain([cx.wrappers(module)]).collect()),
    }
}

/// The items of a rejected block, with their signatures and no bodies.
pub fn stubs(source: &Source, rejected: &Rejected, error: &TokenStream) -> TokenStream {
    let layout = Layout::new(&rejected.program);
    let cx = Context::new(source, &rejected.program, &layout, Some(error));
    [
        cx.imports(),
        cx.stub_export().unwrap_or_default(),
        cx.data_types(&rejected.diagnostics),
        cx.consts(),
        cx.extern_types(),
        cx.stub_wrappers(),
        cx.unparsed(&rejected.unparsed),
    ]
    .into_iter()
    .collect()
}

pub fn program(source: &Source) -> TokenStream {
    let (krate, text) = (&source.krate, wlt_core::lex::encode(&source.tokens));
    let libraries = source.imports.libraries.iter().map(|library| {
        let (text, uses) = (wlt_core::lex::encode(&library.tokens), &library.uses);
        quote!((#text, &[#(#uses),*]))
    });
    let uses = &source.imports.uses;
    quote!({
        static PROGRAM: #krate::__private::Lazy<#krate::Program> =
            #krate::__private::Lazy::new(|| #krate::__private::load_with(#text, &[#(#uses),*], &[#(#libraries),*]));
        #krate::__private::Lazy::force(&PROGRAM)
    })
}

struct Context<'a> {
    source: &'a Source,
    program: &'a Program,
    layout: &'a Layout,
    /// The path of the runtime.
    rt: TokenStream,
    hash: u32,
    /// Of the block's type parameters and data types, each with whether a data type has it.
    type_names: HashMap<&'a str, bool>,
    /// In a rejected block, one of its errors. rustc shows an error once however often it is
    /// repeated, and takes it for an expression of any type.
    error: Option<&'a TokenStream>,
    /// What the block lets its importers name, if it is exported and compiled.
    exposure: Option<&'a Mentions>,
    /// For each function, the written one that it stands for.
    sources: &'a [FunctionId],
    /// Every item asks, so it is worked out once.
    has_deprecated_data: OnceCell<bool>,
}

impl<'a> Context<'a> {
    fn new(source: &'a Source, program: &'a Program, layout: &'a Layout, error: Option<&'a TokenStream>) -> Self {
        let mut hasher = DefaultHasher::new();
        source.tokens.hash(&mut hasher);
        let (krate, hash) = (&source.krate, hasher.finish() as u32);
        let generics = program.generic_lists().flatten().map(|it| (it.name.plain(), false));
        let type_names = generics.chain(program.data.iter().map(|data| (data.name.plain(), true))).collect();
        Context {
            source,
            program,
            layout,
            rt: quote!(#krate::__private),
            hash,
            type_names,
            error,
            exposure: None,
            sources: &[],
            has_deprecated_data: OnceCell::new(),
        }
    }

    /// The user's own token.
    fn user(&self, name: &Name) -> Ident {
        ident(&name.text, self.source.first(name.span))
    }

    /// Where an editor sees the user's token, and lints see the macro.
    fn located(&self, span: Span) -> proc_macro2::Span {
        proc_macro2::Span::call_site().located_at(self.source.first(span))
    }

    fn private(&self, kind: &str, name: &Name) -> Ident {
        format_ident!("__wl_{kind}_{}_{:08x}", name.plain(), self.hash, span = self.located(name.span))
    }

    /// rustc gives a panic the place of the outermost macro call, unless the expression that panics
    /// starts and ends with tokens of the user's. These are such tokens.
    fn user_parens(&self, at: Span, inside: TokenStream) -> Group {
        let mut parens = Group::new(Delimiter::Parenthesis, inside);
        parens.set_span(self.source.first(at));
        parens
    }

    fn attribute_name(&self, attribute: Span) -> &'a str {
        let word = |token: &'a Token| match token {
            Token::Ident { text, .. } => Some(&**text),
            _ => None,
        };
        self.source.flat(attribute).iter().find_map(word).unwrap_or_default()
    }

    fn attributes(&self, header: &Header, keep: impl Fn(&str) -> bool) -> TokenStream {
        let is_kept = |name: &str| name != BOXED_LEAVES && keep(name);
        let kept = header.attributes.iter().filter(|span| is_kept(self.attribute_name(**span)));
        kept.map(|span| self.source.rust(*span)).collect()
    }

    /// The lint levels of an item, for the code that stands behind it. No one piece of that code is
    /// sure to meet an expectation, so `expect` becomes `allow`.
    fn lint_levels(&self, header: &Header) -> TokenStream {
        // The importer's crate may forbid what a library allows.
        if header.attributes.first().is_some_and(|span| self.program.is_imported(*span)) {
            return TokenStream::new();
        }
        let expected = header.attributes.iter().filter(|span| self.attribute_name(**span) == "expect").map(|span| {
            let lints = self.source.rust(Span { first: span.first + 3, last: span.last - 1 });
            quote!(#[allow #lints])
        });
        expected.chain([self.attributes(header, |name| matches!(name, "allow" | "warn" | "deny"))]).collect()
    }

    fn visibility(&self, header: &Header) -> Option<TokenStream> {
        header.visibility.map(|span| self.source.rust(span))
    }

    fn header(&self, header: &Header) -> TokenStream {
        let (attributes, visibility) = (self.attributes(header, |_| true), self.visibility(header));
        quote!(#attributes #visibility)
    }
}

fn ident(text: &str, span: proc_macro2::Span) -> Ident {
    match text.strip_prefix("r#") {
        Some(plain) => Ident::new_raw(plain, span),
        // A name in edition 2021, but a keyword in this crate's.
        None if text == "gen" => Ident::new_raw(text, span),
        None => Ident::new(text, span),
    }
}

/// A local that no token of the user's can name.
fn hygienic(text: &str) -> Ident {
    Ident::new(text, proc_macro2::Span::mixed_site())
}

/// Whether a variable starts in lower case, after one `_` at most.
fn is_plain_name(name: &str) -> bool {
    name.strip_prefix('_').unwrap_or(name).starts_with(char::is_lowercase)
}

/// A name that the user chose for a variable, without its `r#`, as a hygienic local.
fn variable(plain: &str, at: proc_macro2::Span) -> Ident {
    let span = proc_macro2::Span::mixed_site().located_at(at);
    if !is_plain_name(plain) {
        // It could be the name of a local of ours, or of a Rust constant, which hygiene does not hide.
        format_ident!("__user_{plain}", span = span)
    } else if wlt_core::token::is_keyword(plain) {
        Ident::new_raw(plain, span)
    } else {
        ident(plain, span)
    }
}
