//! The macro's input as the flat list that the checker reads, and the way back from an index in
//! that list to the compiler's own tokens.

use crate::cfg::Conditions;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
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
    spans: Vec<proc_macro2::Span>,
    /// The tree that starts at each token, if one does, and the index after it.
    trees: Vec<(Option<TokenTree>, usize)>,
}

impl Source {
    pub fn new(input: TokenStream) -> Source {
        let mut input = input.into_iter().peekable();
        let mut conditions = Conditions::answered(&mut input);
        let (krate, stream) = (input.next().into_iter().collect(), input.collect::<TokenStream>());
        // A loop and not recursion: the nesting has not been checked yet.
        let mut open = vec![(conditions.applied(stream.clone()), None)];
        let mut source = Source { krate, stream, ..Source::default() };
        while let Some((rest, closer)) = open.last_mut() {
            match rest.next() {
                Some(TokenTree::Group(group)) => {
                    let closer =
                        delimiter(&group).map(|delimiter| (source.tokens.len(), delimiter, group.span_close()));
                    open.push((conditions.applied(group.stream()), closer));
                    if let Some((_, delimiter, _)) = closer {
                        source.push(Token::Open(delimiter), group.span_open(), Some(group.into()));
                    }
                }
                Some(leaf) => source.leaf(leaf),
                None => {
                    if let Some((opener, delimiter, span)) = *closer {
                        source.push(Token::Close(delimiter), span, None);
                        source.trees[opener].1 = source.tokens.len();
                    }
                    open.pop();
                }
            }
        }
        Source { conditions, ..source }
    }

    fn push(&mut self, token: Token, span: proc_macro2::Span, tree: Option<TokenTree>) {
        self.tokens.push(token);
        self.spans.push(span);
        self.trees.push((tree, self.tokens.len()));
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
        &self.tokens[span.first as usize..=span.last as usize]
    }

    /// The user's own tokens.
    pub fn rust(&self, span: Span) -> TokenStream {
        let starts = std::iter::successors(Some(span.first as usize), |at| self.trees.get(*at).map(|tree| tree.1));
        let starts: Vec<_> = starts.take_while(|at| *at <= span.last as usize).collect();
        let tree = |at: &usize| match (&self.trees[*at].0, &self.tokens[*at]) {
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

/// Whether a fragment is an expression, a type or a pattern with a precedence to keep.
fn needs_brackets(fragment: TokenStream) -> bool {
    // What is in braces does not change the kind of a fragment, and may be long.
    let hollow = |tree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            proc_macro2::Group::new(Delimiter::Brace, TokenStream::new()).into()
        }
        tree => tree,
    };
    let trees: Vec<TokenTree> = fragment.into_iter().map(hollow).collect();
    if trees.len() <= 1 {
        return false;
    }
    let outline = TokenStream::from_iter(trees);
    let starts_like_statement = |input: ParseStream| {
        let found = input.peek(syn::Token![#]) || input.peek(syn::Token![let]) || input.peek(syn::Token![pub]);
        input.parse::<TokenStream>().map(|_| found)
    };
    let is_complete = starts_like_statement.parse2(outline.clone()).unwrap_or(false)
        || syn::Path::parse_mod_style.parse2(outline.clone()).is_ok()
        || syn::parse2::<syn::Lifetime>(outline.clone()).is_ok()
        || syn::parse2::<syn::Item>(outline).is_ok();
    !is_complete
}

/// Stable Rust tells which macro wrote a name only in a span's `Debug` text, as `#7 bytes(..)`, or in
/// rust-analyzer as `ctx: SyntaxContext(7)`. If that ever changes, names are told apart by their text alone.
fn hygiene(span: proc_macro2::Span) -> u32 {
    let text = format!("{span:?}");
    let rest = text.strip_prefix('#').or_else(|| Some(text.split_once("SyntaxContext(")?.1));
    rest.and_then(|rest| rest.split([' ', ')']).next()?.parse().ok()).unwrap_or(0)
}
