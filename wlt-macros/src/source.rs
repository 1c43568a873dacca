//! The macro's input as the flat list that the checker reads, and the way back from an index in
//! that list to the compiler's own tokens.

use crate::cfg::Conditions;
use crate::fragment::needs_brackets;
use crate::link::{Library, Received};
use crate::trees::next_group;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use wlt_core::import::{self, Imports};
use wlt_core::token::{self, Span, Token};

#[derive(Default)]
pub struct Source {
    /// The path of the `wlt` crate.
    pub krate: TokenStream,
    /// The block as it came.
    pub stream: TokenStream,
    pub conditions: Conditions,
    /// With the conditions applied.
    pub tokens: Vec<Token>,
    pub received: Received,
    /// The libraries as the checker takes them.
    pub imports: Imports,
    /// All their tokens.
    imported: Vec<Token>,
    spans: Vec<proc_macro2::Span>,
    /// The tree that starts at each token, if one does.
    trees: Vec<Option<TokenTree>>,
    /// For each token, the index after it, or after the group that it opens.
    ends: Vec<usize>,
}

impl Source {
    pub fn new(input: TokenStream) -> Source {
        let mut input = input.into_iter().peekable();
        let mut received = Received::default();
        while let Some(interface) = next_group(&mut input, Delimiter::Parenthesis) {
            received.add(&interface);
        }
        let mut conditions = Conditions::answered(&mut input);
        let krate = input.next().into_iter().collect();
        let stream: TokenStream = input.collect();
        let mut source = Source { krate, stream: stream.clone(), ..Source::default() };
        source.flatten(stream, |level| conditions.applied(level));
        if received.is_whole() {
            source.add_libraries(&received);
        }
        Source { conditions, received, ..source }
    }

    /// A loop and not recursion: the nesting has not been checked yet.
    fn flatten(&mut self, stream: TokenStream, mut level: impl FnMut(TokenStream) -> std::vec::IntoIter<TokenTree>) {
        let mut open = vec![(level(stream), None)];
        while let Some((rest, closer)) = open.last_mut() {
            match rest.next() {
                Some(TokenTree::Group(group)) => {
                    let closer = delimiter(&group).map(|delimiter| (self.tokens.len(), delimiter, group.span_close()));
                    open.push((level(group.stream()), closer));
                    if let Some((_, delimiter, _)) = closer {
                        self.push(Token::Open(delimiter), group.span_open(), Some(group.into()));
                    }
                }
                Some(leaf) => self.leaf(leaf),
                None => {
                    if let Some((opener, delimiter, span)) = *closer {
                        self.push(Token::Close(delimiter), span, None);
                        self.ends[opener] = self.tokens.len();
                    }
                    open.pop();
                }
            }
        }
    }

    /// Their tokens are numbered on from the block's own, as the checker numbers them.
    fn add_libraries(&mut self, received: &Received) {
        let own = self.tokens.len();
        for library in &received.libraries {
            let start = self.tokens.len();
            self.flatten(library.text.clone(), |level| Vec::from_iter(level).into_iter());
            self.tokens[start..].iter_mut().for_each(Library::restore);
            let tokens = self.tokens[start..].to_vec();
            self.imports.libraries.push(import::Library { tokens, uses: library.uses.clone() });
        }
        self.imports.uses.clone_from(&received.uses);
        self.imported = self.tokens.split_off(own);
        let spans: Vec<_> = self.spans[own..].iter().map(|span| self.as_users(*span)).collect();
        self.spans.splice(own.., spans);
    }

    /// A library's tokens have come through macros. As the user's own, they put a panic on the library's line.
    pub fn as_users(&self, span: proc_macro2::Span) -> proc_macro2::Span {
        span.resolved_at(self.first(Span::default()))
    }

    fn push(&mut self, token: Token, span: proc_macro2::Span, tree: Option<TokenTree>) {
        self.tokens.push(token);
        self.spans.push(span);
        self.trees.push(tree);
        self.ends.push(self.tokens.len());
    }

    fn leaf(&mut self, leaf: TokenTree) {
        let token = match &leaf {
            TokenTree::Punct(punct) => Token::Punct { char: punct.as_char(), joint: punct.spacing() == Spacing::Joint },
            TokenTree::Ident(ident) => Token::Ident { text: ident.to_string(), hygiene: hygiene(ident.span()) },
            literal => {
                let text = literal.to_string();
                if text.starts_with('-') {
                    self.push(Token::Punct { char: '-', joint: false }, leaf.span(), None);
                }
                Token::Literal(text.trim_start_matches('-').to_owned())
            }
        };
        self.push(token, leaf.span(), Some(leaf));
    }

    pub fn first(&self, span: Span) -> proc_macro2::Span {
        self.spans.get(span.first as usize).copied().unwrap_or_else(proc_macro2::Span::call_site)
    }

    pub fn last(&self, span: Span) -> proc_macro2::Span {
        self.first(Span { first: span.last, ..span })
    }

    /// The token of `within` that is at a place of the compiler's. Stable Rust can compare places only as text.
    pub fn find(&self, place: proc_macro2::Span, within: Span) -> Option<Span> {
        let wanted = format!("{place:?}");
        (within.first as usize..=within.last as usize)
            .find(|at| format!("{:?}", self.spans[*at]) == wanted)
            .map(Span::at)
    }

    pub fn flat(&self, span: Span) -> &[Token] {
        let (first, last) = (span.first as usize, span.last as usize);
        let own = self.tokens.len();
        if first < own { &self.tokens[first..=last] } else { &self.imported[first - own..=last - own] }
    }

    /// Of the whole tree that starts at a token.
    pub fn tree_span(&self, at: usize) -> proc_macro2::Span {
        self.trees[at].as_ref().map_or(self.spans[at], TokenTree::span)
    }

    /// Past one token, or one whole group.
    pub fn after(&self, at: usize) -> usize {
        self.ends.get(at).copied().unwrap_or(at + 1)
    }

    /// The user's own tokens.
    pub fn rust(&self, span: Span) -> TokenStream {
        let starts = std::iter::successors(Some(span.first as usize), |at| self.ends.get(*at).copied());
        let starts: Vec<_> = starts.take_while(|at| *at <= span.last as usize).collect();
        let tree = |at: &usize| match (&self.trees[*at], &self.flat(Span::at(*at))[0]) {
            // rustc ignores invisible brackets that a macro has handled, and with them the precedence.
            (Some(TokenTree::Group(fragment)), Token::Open(token::Delimiter::Invisible)) if starts.len() > 1 => {
                Some(proc_macro2::Group::new(Delimiter::Parenthesis, fragment.stream()).into())
            }
            (tree, _) => tree.clone(),
        };
        starts.iter().filter_map(tree).collect()
    }
}

/// `None` for a `macro_rules!` fragment that means the same without its invisible brackets.
fn delimiter(group: &proc_macro2::Group) -> Option<token::Delimiter> {
    match group.delimiter() {
        Delimiter::Parenthesis => Some(token::Delimiter::Paren),
        Delimiter::Bracket => Some(token::Delimiter::Bracket),
        Delimiter::Brace => Some(token::Delimiter::Brace),
        Delimiter::None => needs_brackets(group.stream()).then_some(token::Delimiter::Invisible),
    }
}

/// Stable Rust tells which macro wrote a name only in a span's `Debug` text, as `#7 bytes(..)`, or in
/// rust-analyzer as `ctx: SyntaxContext(7)`. If that ever changes, names are told apart by their text alone.
fn hygiene(span: proc_macro2::Span) -> u32 {
    let text = format!("{span:?}");
    let rest = text.strip_prefix('#').or_else(|| Some(text.split_once("SyntaxContext(")?.1));
    rest.and_then(|rest| rest.split([' ', ')']).next()?.parse().ok()).unwrap_or(0)
}
