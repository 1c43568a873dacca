//! The top of a block, cut into items that each become a piece of the sketch.
//!
//! An item that Rust can name is declared once, outside the sketch, so that a rename reaches the
//! block and its Rust callers alike. Here it gets an unlisted copy for the rest of its tokens.

use super::code::{Code, Within};
use super::facts::Facts;
use super::rewrite::disowned;
use super::tokens::{Tokens, before};
use super::types::Types;
use crate::source::Source;
use proc_macro2::TokenStream;
use quote::quote;
use std::ops::Range;
use wlt_core::token::Delimiter;

#[derive(Default)]
pub struct Sketch {
    /// The Rust expressions that see the variables around the block.
    pub splices: Vec<TokenStream>,
    /// The right sides of extern declarations, which see no name that only the block has.
    pub rust: Vec<TokenStream>,
    /// The names that only the block has, and all of its code.
    pub own: Vec<TokenStream>,
    /// The `use` items.
    pub imports: Vec<TokenStream>,
    /// The extern operators that the block exports, and apart from them its extern methods.
    pub operators: TokenStream,
    pub methods: TokenStream,
}

/// The tokens of an item, without its `;`.
pub struct Item {
    pub attributes: Range<usize>,
    pub is_public: bool,
    /// `async`, if it is there, and otherwise the keyword.
    pub start: usize,
    pub keyword: usize,
    pub end: usize,
}

pub struct Sketcher<'a> {
    pub tokens: &'a Tokens<'a>,
    pub types: Types<'a>,
    pub code: Code<'a>,
    pub sketch: Sketch,
}

impl Sketch {
    pub fn new(source: &Source, types: Types, facts: &Facts) -> Sketch {
        let tokens = &Tokens::new(source);
        let code = Code { tokens, program: types.program, facts, splices: Vec::new(), depth: 0 };
        let mut sketcher = Sketcher { tokens, types, code, sketch: Sketch::default() };
        sketcher.block();
        Sketch { splices: sketcher.code.splices, ..sketcher.sketch }
    }
}

impl Item {
    pub fn name(&self) -> Range<usize> {
        self.keyword + 1..self.end.min(self.keyword + 2)
    }

    pub fn after_name(&self) -> usize {
        self.name().end
    }
}

/// A function that is in no scope, and so is never offered: it is in an `impl` of no trait.
pub fn unlisted(name: &TokenStream, signature_and_body: TokenStream) -> TokenStream {
    let name = disowned(name.clone());
    quote!(impl __NoTrait for () { fn #name #signature_and_body })
}

impl Sketcher<'_> {
    fn block(&mut self) {
        let tokens = self.tokens;
        let mut statements = TokenStream::new();
        for piece in self.pieces(tokens.all()) {
            match self.item(piece.clone()) {
                Some(item) => self.top_item(&item),
                None if tokens.is_block_attribute(piece.start) => {}
                None if tokens.word(piece.start) == "in" => {
                    let end = tokens.find(piece.clone(), |at| tokens.is_char(at, ';'));
                    self.code.splices.push(tokens.verbatim(piece.start + 1..end));
                }
                None => statements.extend(self.code.rust(piece, Within::Braces)),
            }
        }
        self.sketch.own.push(unlisted(&quote!(block), quote!(() { #statements })));
    }

    /// Items and statements. One that is half typed ends where the next item starts.
    fn pieces(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let tokens = self.tokens;
        let (mut pieces, mut start) = (Vec::new(), range.start);
        while start < range.end {
            let keyword = self.keyword_from(start).min(range.end);
            let may_end_in_braces = matches!(tokens.word(keyword), "fn" | "enum" | "struct" | "impl" | "extern");
            let is_last = |at| tokens.is_char(at, ';') || may_end_in_braces && tokens.opens(at, Delimiter::Brace);
            let has_right_side = |end| tokens.find(keyword..end, |at| tokens.is_char(at, '=')) < end;
            let mut last = tokens.find(keyword..range.end, is_last);
            if tokens.word(keyword) == "fn" && has_right_side(last) {
                last = tokens.find(last..range.end, |at| tokens.is_char(at, ';'));
            }
            let next = tokens.find(keyword..last, |at| at > keyword && self.starts_item(at));
            let end = if tokens.is_block_attribute(start) {
                tokens.after(start + 2)
            } else if next < last {
                next
            } else {
                tokens.after(last)
            };
            pieces.push(start..end.min(range.end));
            start = end;
        }
        pieces
    }

    /// Whether an item starts here that cannot be the rest of an expression or a type.
    fn starts_item(&self, at: usize) -> bool {
        let (tokens, keyword) = (self.tokens, self.keyword_from(at));
        match tokens.word(keyword) {
            _ if tokens.word(at) == "pub" => true,
            "fn" | "enum" | "struct" | "type" | "const" => tokens.is_name(keyword + 1),
            "use" => true,
            "extern" => tokens.opens(keyword + 1, Delimiter::Brace),
            _ => false,
        }
    }

    pub fn after_attributes(&self, mut at: usize) -> usize {
        while self.tokens.is_attribute(at) {
            at = self.tokens.after(at + 1);
        }
        at
    }

    /// Past attributes, visibility and qualifiers.
    fn keyword_from(&self, start: usize) -> usize {
        let tokens = self.tokens;
        let mut at = self.after_attributes(start);
        if tokens.word(at) == "pub" {
            at = if tokens.opens(at + 1, Delimiter::Paren) { tokens.after(at + 1) } else { at + 1 };
        }
        let is_qualified = matches!(tokens.word(at), "li" | "un" | "async");
        at + usize::from(is_qualified && matches!(tokens.word(at + 1), "enum" | "struct" | "fn"))
    }

    /// `None` for a statement.
    fn item(&self, piece: Range<usize>) -> Option<Item> {
        let (tokens, keyword) = (self.tokens, self.keyword_from(piece.start));
        let attributes = piece.start..self.after_attributes(piece.start);
        let is_public = tokens.word(attributes.end) == "pub";
        let start = keyword - usize::from(tokens.word(before(keyword)) == "async");
        let end = piece.end - usize::from(tokens.is_char(piece.end - 1, ';'));
        let is_item =
            matches!(tokens.word(keyword), "fn" | "enum" | "struct" | "type" | "const" | "impl" | "extern" | "use");
        (is_item && keyword < end).then_some(Item { attributes, is_public, start, keyword, end })
    }

    /// The items in the braces that open at `at`.
    fn members(&self, at: usize) -> Vec<Item> {
        let items = self.pieces(self.tokens.inside(at)).into_iter().filter_map(|piece| self.item(piece));
        items.filter(|item| !self.is_turned_off(item)).collect()
    }

    fn is_turned_off(&self, item: &Item) -> bool {
        self.tokens.starts(item.attributes.clone()).any(|at| self.tokens.word(at + 1) == "cfg")
    }

    fn top_item(&mut self, item: &Item) {
        if self.is_turned_off(item) {
            return;
        }
        let tokens = self.tokens;
        let braces = tokens.find(item.keyword..item.end, |at| tokens.opens(at, Delimiter::Brace));
        let has_members = braces < item.end && matches!(tokens.word(item.keyword), "impl" | "extern");
        let members = if has_members { self.members(braces) } else { Vec::new() };
        let name = tokens.verbatim(item.name());
        let piece = match tokens.word(item.keyword) {
            "fn" => unlisted(&name, self.as_rust(item.after_name()..item.end)),
            "enum" | "struct" => self.data(item),
            "type" => {
                let name = disowned(name);
                let rest = self.as_rust(item.after_name()..item.end);
                quote!(impl __NoTrait for () { type #name #rest; })
            }
            "const" => {
                let rest = self.as_rust(item.after_name()..item.end);
                quote!(const _ #rest;)
            }
            "impl" => self.methods(item.keyword + 1..braces, &members),
            "extern" => return members.iter().for_each(|member| self.extern_item(member)),
            _ => {
                let import = tokens.verbatim(item.keyword..item.end);
                return self.sketch.imports.push(quote!(#import;));
            }
        };
        self.sketch.own.push(piece);
    }

    /// Any part of an item, as Rust.
    pub fn as_rust(&mut self, range: Range<usize>) -> TokenStream {
        self.code.rust(range, Within::Parens)
    }

    fn methods(&mut self, head: Range<usize>, members: &[Item]) -> TokenStream {
        let owner = self.tokens.after_generics(head.start, head.end);
        let (generics, ty) = (self.as_rust(head.start..owner), self.as_rust(owner..head.end));
        let mut methods = TokenStream::new();
        for member in members {
            let name = disowned(self.tokens.verbatim(member.name()));
            let rest = self.as_rust(member.after_name()..member.end);
            methods.extend(quote!(fn #name #rest));
        }
        quote!(impl #generics __NoTrait for #ty { #methods })
    }

    /// Only the type parameters and the types of the fields, as those of a function's parameters.
    pub fn data(&mut self, item: &Item) -> TokenStream {
        let tokens = self.tokens;
        let after_generics = tokens.after_generics(item.after_name(), item.end);
        let generics = self.as_rust(item.after_name()..after_generics);
        let is_group = |at: &usize| tokens.opens(*at, Delimiter::Paren) || tokens.opens(*at, Delimiter::Brace);
        let mut groups: Vec<_> = tokens.starts(after_generics..item.end).filter(is_group).collect();
        if tokens.word(item.keyword) == "enum" {
            groups = groups.into_iter().flat_map(|at| tokens.starts(tokens.inside(at)).filter(is_group)).collect();
        }
        let types: Vec<_> = groups.into_iter().map(|at| self.field_types(at)).collect();
        unlisted(&tokens.verbatim(item.name()), quote!(#generics(#(_: (#types)),*) {}))
    }

    /// What the brackets at `group` hold, without attributes, visibility and names.
    fn field_types(&mut self, group: usize) -> TokenStream {
        let (tokens, inside) = (self.tokens, self.tokens.inside(group));
        let (mut types, mut start) = (TokenStream::new(), inside.start);
        while start < inside.end {
            let mut ty = self.after_attributes(start);
            if tokens.word(ty) == "pub" {
                let is_restricted = matches!(tokens.word(ty + 2), "crate" | "super" | "self" | "in");
                ty = if is_restricted { tokens.after(ty + 1) } else { ty + 1 };
            }
            if tokens.is_colon(ty + 1) {
                ty += 2;
            }
            start = (tokens.find(ty..inside.end, |at| tokens.is_char(at, ',')) + 1).min(inside.end);
            types.extend(self.as_rust(ty..start));
        }
        types
    }
}
