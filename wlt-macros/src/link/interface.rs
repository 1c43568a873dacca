//! The tokens by which a library travels: `("version" {record}...)`, or `("version" ! error)`.
//!
//! There is a record for each library that it reaches, and its own comes last. So an importer gets a
//! type's home without naming it. A record is `{ id [ids of its modules] [dense types] {text} }`.

use crate::source::Source;
use crate::trees::is_char;
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;
use wlt_core::token::{self, Span, Token};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Stands for `crate` on the way, since Clippy objects to that word in an exported macro.
const CRATE: &str = "__wl_crate";

/// What an exporting block has come to.
pub enum Outcome {
    /// With the positions of its data types that have a box for every leaf.
    Compiled { dense: Vec<usize> },
    /// Its first error. Importers repeat it, and rustc shows it once.
    Rejected(TokenStream),
}

/// The interfaces that a block has been given.
#[derive(Default)]
pub struct Received {
    /// Each comes once, and after those that it imports.
    pub libraries: Vec<Library>,
    /// The library of each of the block's modules.
    pub uses: Vec<usize>,
    /// The error of the first library that has one.
    pub error: Option<TokenStream>,
    /// The first of the block's modules that another version of this macro has compiled.
    pub foreign: Option<usize>,
    /// How many of the block's modules have answered.
    count: usize,
}

pub struct Library {
    pub id: u64,
    /// The first of the block's modules that reaches it.
    pub route: usize,
    pub uses: Vec<usize>,
    /// The positions, among its own data types, of those that have a box for every leaf.
    pub dense: Vec<usize>,
    pub text: TokenStream,
    record: Group,
}

impl Received {
    /// Whether every library can be used.
    pub fn is_whole(&self) -> bool {
        self.error.is_none() && self.foreign.is_none()
    }

    pub fn has_come(&self) -> bool {
        self.count > 0
    }

    pub fn add(&mut self, interface: &Group) {
        let mut trees = interface.stream().into_iter().peekable();
        let is_ours = trees.next().is_some_and(|version| version.to_string() == format!("{VERSION:?}"));
        if !is_ours {
            self.foreign.get_or_insert(self.count);
        } else if trees.next_if(|tree| is_char(tree, '!')).is_some() {
            self.error.get_or_insert(trees.collect());
        } else if let Some(own) = trees.map(|record| self.add_record(record)).last().flatten() {
            self.uses.push(own);
        } else {
            self.foreign.get_or_insert(self.count);
        }
        self.count += 1;
    }

    /// Gives its position among the libraries, or `None` if it is no record.
    fn add_record(&mut self, record: TokenTree) -> Option<usize> {
        let TokenTree::Group(record) = record else { return None };
        let parts: Vec<_> = record.stream().into_iter().collect();
        let [id, TokenTree::Group(uses), TokenTree::Group(dense), TokenTree::Group(text)] = &parts[..] else {
            return None;
        };
        let id = number(id)?;
        if let Some(known) = self.position(id) {
            return Some(known);
        }
        let uses = uses.stream().into_iter().map(|id| self.position(number(&id)?)).collect::<Option<_>>()?;
        let dense = dense.stream().into_iter().map(|at| number(&at)).collect::<Option<_>>()?;
        self.libraries.push(Library { id, route: self.count, uses, dense, text: text.stream(), record });
        Some(self.libraries.len() - 1)
    }

    fn position(&self, id: u64) -> Option<usize> {
        self.libraries.iter().position(|library| library.id == id)
    }
}

impl Library {
    /// Undoes what was done to a token of its text for the way.
    pub fn restore(token: &mut Token) {
        if let Token::Ident { text, .. } = token
            && text == CRATE
        {
            *text = "crate".to_owned();
        }
    }
}

fn number<T: std::str::FromStr>(tree: &TokenTree) -> Option<T> {
    tree.to_string().parse().ok()
}

pub fn write(source: &Source, id: u64, outcome: &Outcome) -> TokenStream {
    let dense = match outcome {
        Outcome::Compiled { dense } => dense.iter().copied().map(Literal::usize_unsuffixed),
        Outcome::Rejected(error) => return quote!((#VERSION ! #error)),
    };
    let Received { libraries, uses, .. } = &source.received;
    let reached = libraries.iter().map(|library| &library.record);
    let uses = uses.iter().map(|library| Literal::u64_unsuffixed(libraries[*library].id));
    let (id, text) = (Literal::u64_unsuffixed(id), text(source));
    quote!((#VERSION #(#reached)* { #id [#(#uses)*] [#(#dense)*] { #text } }))
}

/// The block with its `#[cfg]`s decided, fit to stand in the body of a `macro_rules!`.
fn text(source: &Source) -> TokenStream {
    let mut open = Vec::new();
    let mut trees = Vec::<TokenTree>::new();
    for (at, token) in source.tokens.iter().enumerate() {
        let span = source.first(Span::at(at));
        match token {
            Token::Open(_) => open.push((std::mem::take(&mut trees), source.tree_span(at))),
            Token::Close(delimiter) => {
                let delimiter = match delimiter {
                    token::Delimiter::Paren | token::Delimiter::Invisible => Delimiter::Parenthesis,
                    token::Delimiter::Bracket => Delimiter::Bracket,
                    token::Delimiter::Brace => Delimiter::Brace,
                };
                let Some((outer, whole)) = open.pop() else { continue };
                let mut group = Group::new(delimiter, std::mem::replace(&mut trees, outer).into_iter().collect());
                group.set_span(whole);
                trees.push(group.into());
            }
            // It can only be in Rust text, which no importer reads.
            _ if token.is_char('$') => trees.push(Punct::new('~', Spacing::Alone).into()),
            _ if token.is_word("crate") => trees.push(Ident::new(CRATE, span).into()),
            _ => trees.extend(source.rust(Span::at(at))),
        }
    }
    trees.into_iter().collect()
}
