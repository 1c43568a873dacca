//! Statements, expressions, patterns and types as Rust, token by token.
//!
//! Nearly all of it is Rust already. Marks are left out, a list becomes a tuple, and each variable is
//! given the checker's type. No rule needs more than a token's neighbours, so none needs the text to parse.
//!
//! Inside a macro, a rename replaces the whole of `mut x` or `x @ p`. So a sketch has neither.

use super::facts::{Callee, Facts};
use super::rewrite::disowned;
use super::tokens::{Tokens, before};
use proc_macro2::{Delimiter as Brackets, Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::ops::Range;
use wlt_core::limits;
use wlt_core::program::{ExternOpId, Program};
use wlt_core::token::{Delimiter, Token};

pub struct Code<'a> {
    pub tokens: &'a Tokens<'a>,
    pub program: &'a Program,
    pub facts: &'a Facts,
    /// The Rust expressions met so far. They belong to the scope around the block.
    pub splices: Vec<TokenStream>,
    pub depth: usize,
}

/// What the tokens are directly inside of.
#[derive(Clone, Copy, PartialEq)]
pub enum Within {
    Braces,
    Parens,
    /// The parentheses of `fn(A, B)`.
    Inputs,
    List,
    Index,
    /// The brackets of `array![..]`.
    Elements,
}

/// The Rust for one level of brackets.
#[derive(Default)]
struct Output {
    trees: Vec<TokenTree>,
    /// The index of each of the user's tokens, and how many trees came before it.
    starts: Vec<(usize, usize)>,
}

/// The trait that declares an extern method. Its block and its importers find the same name.
pub fn extern_trait(program: &Program, id: ExternOpId) -> Ident {
    let op = &program[id];
    let receiver = program.show_pretype(&op.inputs[0].1.ty.pre, &op.generics);
    let letters: String = receiver.chars().filter(char::is_ascii_alphanumeric).collect();
    format_ident!("Extern{letters}_{}", op.name.plain())
}

impl Code<'_> {
    pub fn rust(&mut self, range: Range<usize>, within: Within) -> TokenStream {
        // The checker has refused it, and this walk recurses.
        if self.depth > 2 * limits::NESTING {
            return TokenStream::new();
        }
        self.depth += 1;
        let mut output = Output::default();
        let mut at = range.start;
        while at < range.end {
            output.starts.push((at, output.trees.len()));
            let (rust, next) = self.step(at, within);
            output.trees.extend(rust);
            self.type_receiver(&mut output, next);
            at = next;
        }
        self.depth -= 1;
        output.trees.into_iter().collect()
    }

    /// The Rust for what starts at `at`, and the index after it.
    fn step(&mut self, at: usize, within: Within) -> (TokenStream, usize) {
        let tokens = self.tokens;
        let (written, next) = (|| tokens.verbatim(at..at + 1), tokens.after(at));
        match tokens.get(at) {
            _ if tokens.is_attribute(at) => (tokens.verbatim(at..tokens.after(next)), tokens.after(next)),
            _ if tokens.is_char(at, '#') => self.splice(at),
            _ if tokens.is_char(at, '.') && self.is_call(next) => self.method(next),
            _ if within == Within::List && self.starts_rest(at) => (TokenStream::new(), at + 2),
            _ if within == Within::Index && tokens.is_pair(at, '<', '-') => (quote!(,), at + 2),
            _ if within == Within::Elements && tokens.is_char(at, ';') => (quote!(,), next),
            _ if tokens.is_char(at, '@') => (quote!(|), next),
            Some(Token::Open(delimiter)) => (self.group(at, *delimiter).into(), next),
            Some(Token::Ident { .. }) => self.word(at, within),
            _ => (written(), next),
        }
    }

    fn group(&mut self, at: usize, delimiter: Delimiter) -> TokenTree {
        let (tokens, inside) = (self.tokens, self.tokens.inside(at));
        let is_macro = tokens.is_char(before(at), '!') && tokens.is_name(before(before(at)));
        let (brackets, rust) = match delimiter {
            Delimiter::Brace => (Brackets::Brace, self.rust(inside, Within::Braces)),
            Delimiter::Bracket if is_macro => (Brackets::Bracket, self.rust(inside, Within::Elements)),
            Delimiter::Bracket if self.ends_operand(before(at)) => {
                let index = self.rust(inside, Within::Index);
                (Brackets::Bracket, quote!((#index) as usize))
            }
            // A tuple is an expression and a pattern alike.
            Delimiter::Bracket => (Brackets::Parenthesis, self.rust(inside, Within::List)),
            _ if tokens.word(before(at)) == "fn" => (Brackets::Parenthesis, self.rust(inside, Within::Inputs)),
            _ => (Brackets::Parenthesis, self.rust(inside, Within::Parens)),
        };
        Group::new(brackets, rust).into()
    }

    fn ends_operand(&self, at: usize) -> bool {
        match self.tokens.get(at) {
            Some(Token::Close(delimiter)) => *delimiter != Delimiter::Brace,
            Some(Token::Literal(_)) => true,
            _ => self.tokens.is_name(at) || self.tokens.is_char(at, '?') || self.tokens.word(at) == "await",
        }
    }

    /// The `..` of `[x, ..xs]`.
    fn starts_rest(&self, at: usize) -> bool {
        self.tokens.is_pair(at, '.', '.') && self.tokens.is_char(before(at), ',')
    }

    fn is_call(&self, name: usize) -> bool {
        let is_range = self.tokens.is_pair(before(before(name)), '.', '.');
        self.tokens.is_name(name) && self.tokens.opens(name + 1, Delimiter::Paren) && !is_range
    }

    fn word(&mut self, at: usize, within: Within) -> (TokenStream, usize) {
        let (tokens, next) = (self.tokens, at + 1);
        let written = tokens.verbatim(at..next);
        let starts_type = within == Within::Inputs || within != Within::Braces && tokens.is_colon(before(at));
        let rust = match tokens.word(at) {
            "un" if ['+', ',', '>'].iter().any(|char| tokens.is_char(next, *char)) => quote!(Clone),
            "li" | "un" => TokenStream::new(),
            "hi" if starts_type || self.is_marked(next) => TokenStream::new(),
            "mut" if tokens.word(next) != "self" => TokenStream::new(),
            _ if self.facts.binders.contains_key(&at) => self.binder(at, within),
            // Rust would take the `<` for the start of type arguments.
            _ if tokens.word(before(at)) == "as" && tokens.is_char(next, '<') => quote!((#written)),
            _ => return self.path(at),
        };
        (rust, next)
    }

    /// Whether a `hi` before this token is a mark, and not a variable.
    fn is_marked(&self, at: usize) -> bool {
        self.tokens.is_name(at) || self.tokens.word(at) == "un" || self.tokens.is_char(at, '#')
    }

    /// A variable in a pattern.
    fn binder(&self, name: usize, within: Within) -> TokenStream {
        let (tokens, next) = (self.tokens, name + 1);
        let previous = if tokens.word(before(name)) == "mut" { before(name - 1) } else { before(name) };
        let (written, ty) = (tokens.verbatim(name..next), &self.facts.binders[&name]);
        let is_whole =
            self.facts.closure_params.contains(&name) || tokens.word(previous) == "let" && !tokens.is_char(next, '@');
        let is_shorthand = within == Within::Braces
            && (tokens.opens(previous, Delimiter::Brace) || tokens.is_char(previous, ','))
            && (tokens.is_char(next, ',') || tokens.get(next) == Some(&Token::Close(Delimiter::Brace)));
        if tokens.word(name) == "self" {
            written
        } else if is_whole && !tokens.is_colon(next) {
            quote!(#written: #ty)
        } else if is_shorthand || self.facts.closure_params.contains(&name) {
            written
        } else {
            quote!(__Is::<#ty>(#written))
        }
    }

    /// A name, or all of `Type::f` where `f` is an extern method.
    fn path(&self, at: usize) -> (TokenStream, usize) {
        let (tokens, last) = (self.tokens, at + 3);
        let first = tokens.verbatim(at..at + 1);
        let extern_method = |name: usize| match self.facts.callees.get(&name) {
            Some(Callee::ExternMethod(id)) => Some(extern_trait(self.program, *id)),
            _ => None,
        };
        if tokens.is_pair(at + 1, ':', ':')
            && let Some(owner) = extern_method(last)
        {
            let name = tokens.verbatim(last..last + 1);
            return (quote!(<#first as #owner>::#name), last + 1);
        }
        match extern_method(at) {
            Some(owner) => (quote!(#owner::#first), at + 1),
            None => (first, at + 1),
        }
    }

    /// The `.f` of `x.f(a)`. If Rust would not find `f` there, it is named in a call of nothing.
    fn method(&mut self, name: usize) -> (TokenStream, usize) {
        let (dot, written) = (self.tokens.verbatim(name - 1..name), self.tokens.verbatim(name..name + 1));
        let rust = match self.facts.callees.get(&name) {
            // A variable of the same name is not in scope in an item.
            Some(Callee::Item) => quote!(#dot __call({ const _: () = #written; })),
            Some(Callee::Variable) => quote!(#dot __call(#written)),
            Some(Callee::ExternMethod(id)) => {
                let owner = extern_trait(self.program, *id);
                quote!(#dot __call(#owner::#written))
            }
            // Better no meaning than that of a Rust method which the block may hide.
            None if self.may_be_hidden(self.tokens.word(name)) => disowned(quote!(#dot #written)),
            Some(Callee::Method) | None => quote!(#dot #written),
        };
        (rust, name + 1)
    }

    fn may_be_hidden(&self, method: &str) -> bool {
        self.program.extern_ops.iter().any(|op| op.name.text == method && op.rust.is_some())
    }

    /// Gives the call that has just ended its type, if a field or a method of it comes next.
    fn type_receiver(&self, output: &mut Output, next: usize) {
        let tokens = self.tokens;
        let goes_on = tokens.is_char(next, '?') || tokens.is_char(next, '.') && !tokens.is_pair(next, '.', '.');
        let is_call = tokens.get(next - 1) == Some(&Token::Close(Delimiter::Paren));
        let Some(result) = self.facts.results.get(&(next - 1)).filter(|_| goes_on && is_call) else { return };
        let Some(first) = output.starts.iter().position(|(at, _)| *at == result.first) else { return };
        let (call, ty) = (output.trees.split_off(output.starts[first].1), &result.ty);
        output.starts.truncate(first + 1);
        output.trees.extend(quote!((#(#call)* as #ty)));
    }

    fn splice(&mut self, at: usize) -> (TokenStream, usize) {
        let (tokens, start) = (self.tokens, at + 1);
        let is_whole = tokens.is_name(start) || matches!(tokens.get(start), Some(Token::Open(_) | Token::Literal(_)));
        let end = if is_whole { tokens.after(start) } else { start };
        self.splices.push(tokens.verbatim(start..end));
        (quote!(__wl::any_value()), end)
    }
}
