//! The top of a block, cut into items that each become a piece of the sketch.
//!
//! An item that Rust can name is declared once, outside the sketch, so that a rename reaches the
//! block and its Rust callers alike. Here it gets a nameless copy for the rest of its tokens.

use super::code::{Code, Within, extern_trait};
use super::facts::Facts;
use super::tokens::{Tokens, before, disowned};
use super::types;
use crate::source::Source;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::ops::Range;
use wlt_core::program::Program;
use wlt_core::token::Delimiter;

#[derive(Default)]
pub struct Sketch {
    /// The Rust expressions that see the variables around the block.
    pub splices: Vec<TokenStream>,
    /// The right sides of extern declarations, which see no name that only the block has.
    pub rust: Vec<TokenStream>,
    /// The names that only the block has, and all of its code.
    pub own: Vec<TokenStream>,
}

/// The tokens of an item, without its `;`.
struct Item {
    attributes: Range<usize>,
    is_public: bool,
    /// `async`, if it is there, and otherwise the keyword.
    start: usize,
    keyword: usize,
    end: usize,
}

struct Sketcher<'a> {
    tokens: &'a Tokens<'a>,
    code: Code<'a>,
    sketch: Sketch,
}

impl Sketch {
    pub fn new(source: &Source, program: &Program, facts: &Facts) -> Sketch {
        let tokens = &Tokens::new(source);
        let code = Code { tokens, program, facts, splices: Vec::new(), depth: 0 };
        let mut sketcher = Sketcher { tokens, code, sketch: Sketch::default() };
        sketcher.block();
        Sketch { splices: sketcher.code.splices, ..sketcher.sketch }
    }
}

impl Item {
    fn name(&self) -> Range<usize> {
        self.keyword + 1..self.end.min(self.keyword + 2)
    }

    fn after_name(&self) -> usize {
        self.name().end
    }
}

/// A function that is in no scope, and so is never offered: it is in an `impl` of no trait.
fn nameless(signature_and_body: TokenStream) -> TokenStream {
    quote!(impl __Nameless for () { fn __nameless #signature_and_body })
}

impl Sketcher<'_> {
    fn block(&mut self) {
        let tokens = self.tokens;
        let mut statements = TokenStream::new();
        for piece in self.pieces(tokens.all()) {
            match self.item(piece.clone()) {
                Some(item) => self.top_item(&item),
                None if tokens.is_pair(piece.start, '#', '!') => {}
                None if tokens.word(piece.start) == "in" => {
                    let end = tokens.find(piece.clone(), |at| tokens.is_char(at, ';'));
                    self.code.splices.push(tokens.verbatim(piece.start + 1..end));
                }
                None => statements.extend(self.code.rust(piece, Within::Braces)),
            }
        }
        self.sketch.own.push(nameless(quote!(() { #statements })));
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
            let end = if tokens.is_pair(start, '#', '!') {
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
            "extern" => tokens.opens(keyword + 1, Delimiter::Brace),
            _ => false,
        }
    }

    fn after_attributes(&self, mut at: usize) -> usize {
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
        let members = if braces < item.end { self.members(braces) } else { Vec::new() };
        let piece = match tokens.word(item.keyword) {
            "fn" => nameless(self.rest(item.after_name()..item.end)),
            "enum" | "struct" => self.data(item),
            "type" => {
                let rest = self.rest(item.after_name()..item.end);
                quote!(type __Nameless #rest;)
            }
            "const" => {
                let rest = self.rest(item.after_name()..item.end);
                quote!(const _ #rest;)
            }
            "impl" => self.methods(item.keyword + 1..braces, &members),
            "extern" => return members.iter().for_each(|member| self.extern_item(member)),
            _ => {
                let import = tokens.verbatim(item.keyword..item.end);
                quote!(#import;)
            }
        };
        self.sketch.own.push(piece);
    }

    fn rest(&mut self, range: Range<usize>) -> TokenStream {
        self.code.rust(range, Within::Parens)
    }

    fn methods(&mut self, head: Range<usize>, members: &[Item]) -> TokenStream {
        let owner = self.tokens.after_generics(head.start, head.end);
        let (generics, ty) = (self.rest(head.start..owner), self.rest(owner..head.end));
        let methods: Vec<_> = members.iter().map(|member| self.rest(member.after_name()..member.end)).collect();
        quote!(impl #generics __Nameless for #ty { #(fn __nameless #methods)* })
    }

    /// Only the type parameters and the types of the fields, as those of a function's parameters.
    fn data(&mut self, item: &Item) -> TokenStream {
        let tokens = self.tokens;
        let after_generics = tokens.after_generics(item.after_name(), item.end);
        let generics = self.rest(item.after_name()..after_generics);
        let is_group = |at: &usize| tokens.opens(*at, Delimiter::Paren) || tokens.opens(*at, Delimiter::Brace);
        let mut groups: Vec<_> = tokens.starts(after_generics..item.end).filter(is_group).collect();
        if tokens.word(item.keyword) == "enum" {
            groups = groups.into_iter().flat_map(|at| tokens.starts(tokens.inside(at)).filter(is_group)).collect();
        }
        let types: Vec<_> = groups.into_iter().map(|at| self.field_types(at)).collect();
        nameless(quote!(#generics(#(_: (#types)),*) {}))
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
            types.extend(self.rest(ty..start));
        }
        types
    }

    fn extern_item(&mut self, item: &Item) {
        let tokens = self.tokens;
        let after_generics = tokens.after_generics(item.after_name(), item.end);
        let equals = tokens.find(after_generics..item.end, |at| tokens.is_char(at, '='));
        let generics = item.after_name()..after_generics;
        match tokens.word(item.keyword) {
            "fn" => self.extern_op(item, generics, equals),
            _ => self.extern_type(item, generics, equals),
        }
    }

    /// Without a right side, the name is a use of Rust's type, and so is each use in the block.
    fn extern_type(&mut self, item: &Item, generics: Range<usize>, equals: usize) {
        let tokens = self.tokens;
        let (name, generics) = (tokens.verbatim(item.name()), self.rest(generics));
        let shape = tokens.find(item.keyword..item.end, |at| tokens.opens(at, Delimiter::Brace));
        let rust = if equals < item.end { tokens.verbatim(equals + 1..shape) } else { name.clone() };
        let alias = format_ident!("__Rust{}", self.sketch.rust.len());
        self.sketch.rust.push(quote!(type #alias #generics = #rust;));
        // A public one has its declaration outside.
        if equals < item.end && !item.is_public {
            let (docs, generics) = (tokens.verbatim(item.attributes.clone()), disowned(generics));
            let is_circular = tokens.word(equals + 1) == tokens.word(item.keyword + 1);
            let rust = if is_circular { quote!(#alias #generics) } else { disowned(rust) };
            self.sketch.own.push(quote!(#docs type #name #generics = #rust;));
        }
    }

    /// Without a right side, the name is a use of Rust's function, and so is each call in the block.
    fn extern_op(&mut self, item: &Item, generics: Range<usize>, equals: usize) {
        let (tokens, program) = (self.tokens, self.code.program);
        let (name, signature) = (tokens.verbatim(item.name()), self.rest(item.after_name()..equals));
        let id = self.code.facts.extern_ops.get(&(item.keyword + 1)).copied();
        let op = id.map(|id| &program[id]);
        let receiver = op.filter(|op| op.is_method()).map(|op| types::of_receiver(program, op));
        let generics = disowned(self.rest(generics));
        if equals == item.end {
            let used = receiver.map_or(name.clone(), |ty| quote!(__wl::any_value::<#ty>().#name()));
            self.sketch.rust.push(nameless(quote!(#generics() { #used; })));
            self.sketch.own.push(nameless(quote!(#signature {})));
            return;
        }
        // The expected type tells a closure the types of its parameters.
        let expected = op.map_or(quote!(_), |op| types::of_rust_side(program, op));
        let rust = tokens.verbatim(equals + 1 + usize::from(tokens.word(equals + 1) == "async")..item.end);
        self.sketch.rust.push(nameless(quote!(#generics() { let _: #expected = &(#rust); })));

        let (docs, keywords) =
            (tokens.verbatim(item.attributes.clone()), tokens.verbatim(item.start..item.keyword + 1));
        let declaration = quote!(#docs #keywords #name #signature {});
        self.sketch.own.push(match id.map(extern_trait).zip(receiver) {
            Some((owner, ty)) => quote!(trait #owner { #declaration } impl #generics #owner for #ty {}),
            None => declaration,
        });
    }
}
