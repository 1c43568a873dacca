//! `#[cfg]` and `#[cfg_attr]` inside a block. A macro cannot evaluate a condition, and must not check
//! an item that is turned off. So it calls itself once for each way that the conditions can come out,
//! under a `#[cfg]` for that way and with the answers in front of the block. rustc keeps one call.

use crate::Macro;
use crate::source::Source;
use crate::trees::{Trees, is_char, next_group};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use std::collections::HashMap;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{LitBool, Meta, MetaList, Token};
use wlt_core::limits;

/// Conditions decided by one call. Each call counts towards the crate's `recursion_limit`.
const AT_ONCE: usize = 4;

/// The distinct conditions of a block in order of appearance, and the answers to the first few.
#[derive(Default)]
pub struct Conditions {
    answers: Vec<bool>,
    found: Vec<TokenStream>,
    numbers: HashMap<String, usize>,
}

impl Conditions {
    /// Takes the `[true false ...]` that `decide` wrote, if it is there.
    pub fn answered(input: &mut Trees) -> Conditions {
        let answers = next_group(input, Delimiter::Bracket).into_iter().flat_map(|answers| answers.stream());
        Conditions { answers: answers.map(|answer| answer.to_string() == "true").collect(), ..Conditions::default() }
    }

    /// What `answered` takes.
    pub fn answers(&self) -> TokenStream {
        let answers = &self.answers;
        quote!([#(#answers)*])
    }

    /// One level of a block, with each attribute replaced by those that it comes to. Of a `cfg`,
    /// only `#[cfg(false)]` is left.
    pub fn applied(&mut self, stream: TokenStream) -> std::vec::IntoIter<TokenTree> {
        let mut rest = stream.into_iter().peekable();
        let mut applied = Vec::new();
        while let Some(tree) = rest.next() {
            let attribute = if is_char(&tree, '#') { next_group(&mut rest, Delimiter::Bracket) } else { None };
            let Some(brackets) = attribute else {
                applied.push(tree);
                continue;
            };
            let mut metas = Vec::new();
            self.expand(brackets.stream(), &mut metas);
            for meta in metas {
                let mut group = Group::new(Delimiter::Bracket, meta);
                group.set_span(brackets.span());
                applied.extend([tree.clone(), group.into()]);
            }
        }
        applied.into_iter()
    }

    /// A malformed attribute is left for rustc to report.
    fn expand(&mut self, tokens: TokenStream, metas: &mut Vec<TokenStream>) {
        match syn::parse2::<Meta>(tokens.clone()) {
            Ok(meta) => self.expand_meta(&meta, 0, metas),
            Err(_) => metas.push(tokens),
        }
    }

    fn expand_meta(&mut self, meta: &Meta, depth: usize, metas: &mut Vec<TokenStream>) {
        match (meta.path().get_ident(), meta.require_list().and_then(MetaList::parse_args::<Arguments>)) {
            (Some(name), Ok(arguments)) if name == "cfg" && arguments.attributes.is_empty() => {
                if !self.holds(&arguments.condition) {
                    metas.push(quote_spanned!(name.span()=> cfg(false)));
                }
            }
            (Some(name), Ok(arguments)) if name == "cfg_attr" && depth <= limits::NESTING => {
                // Conditions inside are numbered either way, so that no answer changes a number.
                let holds = self.holds(&arguments.condition);
                let before = metas.len();
                for attribute in &arguments.attributes {
                    self.expand_meta(attribute, depth + 1, metas);
                }
                if !holds {
                    metas.truncate(before);
                }
            }
            _ => metas.push(meta.to_token_stream()),
        }
    }

    fn holds(&mut self, condition: &TokenStream) -> bool {
        let number = *self.numbers.entry(condition.to_string()).or_insert_with(|| {
            self.found.push(condition.clone());
            self.found.len() - 1
        });
        self.answers.get(number).copied().unwrap_or(true)
    }
}

/// What is in the parentheses of a `cfg` or a `cfg_attr`.
struct Arguments {
    condition: TokenStream,
    attributes: Punctuated<Meta, Token![,]>,
}

impl Parse for Arguments {
    fn parse(input: ParseStream) -> syn::Result<Arguments> {
        let condition = match input.parse::<Option<LitBool>>()? {
            Some(constant) => constant.to_token_stream(),
            None => input.parse::<Meta>()?.to_token_stream(),
        };
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
        Ok(Arguments { condition, attributes: Punctuated::parse_terminated(input)? })
    }
}

/// `None` when every condition has its answer.
pub fn decide(source: &Source, which: Macro) -> Option<TokenStream> {
    let Conditions { answers, found, .. } = &source.conditions;
    let open = found.get(answers.len()..)?.chunks(AT_ONCE).next()?;
    let (krate, block) = (&source.krate, &source.stream);
    let name = which.name();
    let mut tests = Vec::new();
    let mut calls = Vec::new();
    // Each bit of `way` is the answer to one open condition.
    for way in 0..1_usize << open.len() {
        let new: Vec<bool> = (0..open.len()).map(|at| way >> at & 1 == 1).collect();
        let parts = open.iter().zip(&new).map(|(test, holds)| if *holds { test.clone() } else { quote!(not(#test)) });
        tests.push(quote!(#[cfg(all(#(#parts),*))]));
        calls.push(quote!(#krate::__private::#name! { [#(#answers)* #(#new)*] #krate #block }));
    }
    if which.is_expression(&source.tokens) {
        Some(quote!(match () { #(#tests () => #calls,)* }))
    } else {
        Some(quote!(#(#tests #calls)*))
    }
}
