//! Statements, expressions and patterns.

use super::operator::literal;
use super::ty::Types;
use super::{Context, hygienic, variable};
use crate::ir::{Arm, Block, Closure, Code, Expr, Local, Pat, Stmt};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use wlt_core::program::{FunctionId, Generic};
use wlt_core::term::Literal;
use wlt_core::token::Span;
use wlt_core::types::{Pretype, Type};

pub struct Writer<'a> {
    cx: &'a Context<'a>,
    pub types: Types<'a>,
    code: &'a Code,
    /// A function whose calls go to its twin.
    pub twinned: Option<FunctionId>,
}

pub fn store() -> Ident {
    hygienic("__store")
}

impl<'a> Writer<'a> {
    pub fn new(cx: &'a Context<'a>, generics: &'a [Generic], code: &'a Code) -> Writer<'a> {
        Writer { cx, types: cx.body(generics), code, twinned: None }
    }

    pub fn body(&self) -> TokenStream {
        // A capital could make the name a Rust constant, and the `let` a mismatch.
        let unused = self
            .code
            .unused
            .iter()
            .filter(|name| !name.text.starts_with(|first: char| first.is_uppercase() || first == '_'));
        let (body, unused) = (self.statements(&self.code.body), unused.map(|name| self.cx.user(name)));
        quote!(#({ let #unused = (); })* #body)
    }

    /// The body after the aliases that it needs.
    pub fn finish(&self) -> TokenStream {
        let (body, aliases) = (self.body(), self.types.aliases());
        quote!(#aliases #body)
    }

    pub fn local(&self, local: Local, mention: Option<Span>) -> Ident {
        let name = &self.code.locals[local.0];
        match mention.or(name.span).filter(|_| name.span.is_some()) {
            Some(span) => variable(&name.text, self.cx.source.first(span)),
            None => hygienic(&name.text),
        }
    }

    pub fn binder(&self, local: Local) -> TokenStream {
        let (mutable, name) = (self.code.locals[local.0].mutable.then(|| quote!(mut)), self.local(local, None));
        quote!(#mutable #name)
    }

    fn statements(&self, block: &Block) -> TokenStream {
        let is_unit = matches!(&block.result, Expr::Tuple(parts) if parts.is_empty());
        let result = (!is_unit).then(|| self.expr(&block.result));
        block.stmts.iter().map(|stmt| self.statement(stmt)).chain(result).collect()
    }

    fn block(&self, block: &Block) -> TokenStream {
        let inside = self.statements(block);
        quote!({ #inside })
    }

    fn statement(&self, stmt: &Stmt) -> TokenStream {
        match stmt {
            Stmt::Let(local, ty, value) => {
                let (binder, ty, value) =
                    (self.binder(*local), ty.iter().map(|ty| self.types.ty(ty)), self.expr(value));
                quote!(let #binder #(: #ty)* = #value;)
            }
            Stmt::Destructure(pat, value) if pat.is_irrefutable() => {
                let (pat, value) = (self.pat(pat), self.expr(value));
                quote!(let #pat = #value;)
            }
            Stmt::Destructure(pat, value) => {
                let (rt, pat, value) = (&self.cx.rt, self.pat(pat), self.tight(value));
                quote!(let #pat = #value else { #rt::unmatched() };)
            }
            Stmt::Assign(place, value) => {
                let (place, value) = (self.expr(place), self.expr(value));
                quote!(#place = #value;)
            }
            Stmt::Do(expr) => {
                let expr = self.expr(expr);
                quote!(#expr;)
            }
            Stmt::For(pat, over, body) => {
                let (pat, over, body) = (self.pat(pat), self.expr(over), self.block(body));
                quote!(for #pat in #over #body)
            }
        }
    }

    fn pat(&self, pat: &Pat) -> TokenStream {
        let all = |parts: &'_ [Pat]| parts.iter().map(|part| self.pat(part)).collect::<Vec<_>>();
        match pat {
            Pat::Local(local) => self.binder(*local),
            Pat::Wild => quote!(_),
            Pat::Literal(value, ty) => literal(value, *ty),
            Pat::Tuple(parts) => tuple(&all(parts)),
            Pat::Variant(id, variant, fields) => {
                self.cx.variant(*id, *variant, [], all(fields).into_iter().enumerate())
            }
            Pat::State(cycle, member, params) => self.cx.state(*cycle, *member, &tuple(&all(params))),
        }
    }

    fn exprs(&self, exprs: &[Expr]) -> Vec<TokenStream> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// For a place where only a name or a call can stand bare.
    fn tight(&self, expr: &Expr) -> TokenStream {
        let tokens = self.expr(expr);
        if matches!(expr, Expr::Local(..) | Expr::Runtime(..) | Expr::Tuple(_)) { tokens } else { quote!((#tokens)) }
    }

    fn expr(&self, expr: &Expr) -> TokenStream {
        let (cx, rt, store) = (self.cx, &self.cx.rt, store());
        let after = |mut head: TokenStream, rest: TokenStream| {
            head.extend(rest);
            head
        };
        let call = |function: TokenStream, args: Vec<TokenStream>| quote!(#function(#(#args),*));
        match expr {
            Expr::Local(local, mention) => self.local(*local, *mention).into_token_stream(),
            Expr::Store => store.into_token_stream(),
            Expr::Literal(value, ty) => literal(value, *ty),
            Expr::Borrow(inner) => after(quote!(&), self.tight(inner)),
            Expr::BorrowMut(local) => after(quote!(&mut), self.local(*local, None).into_token_stream()),
            Expr::Deref(inner) => after(quote!(*), self.tight(inner)),
            Expr::Clone(ty, reference) => cx.clone_of(ty, self.expr(reference)),
            Expr::Runtime(function, args) => {
                let function = Ident::new(function, proc_macro2::Span::call_site());
                call(quote!(#rt::#function), self.exprs(args))
            }
            Expr::Fallible(function, at, args) => cx.fallible(function, *at, &self.exprs(args)),
            Expr::Operator(op, at, types, operands) => {
                let may_be_zero =
                    !matches!(operands.get(1), Some(Expr::Literal(Literal::Integer { magnitude: 1.., .. }, _)));
                cx.operator(*op, *at, *types, self.exprs(operands), may_be_zero)
            }
            Expr::Tuple(parts) => tuple(&self.exprs(parts)),
            Expr::Array(items) => {
                let items = self.exprs(items);
                quote!([#(#items),*])
            }
            Expr::Empty(ty) => after(self.types.ty(ty), quote!(::new())),
            Expr::Construct(ty, variant, fields) => self.construct(ty, *variant, fields),
            Expr::State(cycle, member, args) => cx.state(*cycle, *member, &tuple(&self.exprs(args))),
            Expr::Call(id, at, types, args) => {
                let mut name = if self.twinned == Some(*id) { cx.twin_name(*id) } else { cx.worker_name(*id) };
                let types = types.iter().map(|ty| self.types.ty(ty));
                name.set_span(cx.located(*at));
                call(quote!(#name::<#(#types,)* _>), [vec![store.into_token_stream()], self.exprs(args)].concat())
            }
            Expr::Enter(cycle, state) => {
                let (name, types) = (cx.cycle_name(*cycle), self.types.params());
                call(quote!(#name::<#(#types,)* _>), vec![store.into_token_stream(), self.expr(state)])
            }
            Expr::Extern(id, at, args) => {
                let mut name = cx.private("op", &cx.program[*id].name);
                name.set_span(cx.located(*at));
                call(name.into_token_stream(), self.exprs(args))
            }
            Expr::Apply(function, args) => call(self.tight(function), self.exprs(args)),
            Expr::Closure(closure) => self.closure(closure),
            Expr::Thunk(body) => after(quote!(||), self.expr(body)),
            Expr::Function(param, body) => {
                let param = self.local(*param, None);
                after(quote!(#[inline(always)] move |#param|), self.expr(body))
            }
            Expr::Cells(ty, which, reference) => cx.cells(ty, *which, &self.expr(reference)),
            Expr::Block(block) => self.block(block),
            Expr::If(condition, branches) => {
                let (condition, then, otherwise) =
                    (self.tight(condition), self.block(&branches[0]), self.block(&branches[1]));
                quote!(if #condition #then else #otherwise)
            }
            Expr::Match(subject, arms) => {
                let (subject, arms) = (self.tight(subject), arms.iter().map(|arm| self.arm(arm)));
                quote!(match #subject { #(#arms)* })
            }
            Expr::All(tests) => {
                let tests = tests.iter().map(|test| self.tight(test));
                quote!(#(#tests)&&*)
            }
            Expr::Loop(body) => {
                let body = self.block(body);
                quote!(loop { break #body; })
            }
            Expr::Continue => quote!(continue),
            Expr::Break(value) => after(quote!(break), self.expr(value)),
        }
    }

    fn arm(&self, arm: &Arm) -> TokenStream {
        let (pat, guard, body) =
            (self.pat(&arm.pat), arm.guard.iter().map(|guard| self.expr(guard)), self.block(&arm.body));
        quote!(#pat #(if #guard)* => #body)
    }

    fn construct(&self, ty: &Type, variant: usize, fields: &[(usize, Expr)]) -> TokenStream {
        let Pretype::Data(id, args) = &*ty.pre else { unreachable!("only a data type has constructors") };
        let fields = fields.iter().map(|(position, value)| (*position, self.expr(value)));
        self.cx.variant(*id, variant, self.types.data_args(*id, args), fields)
    }

    fn closure(&self, closure: &Closure) -> TokenStream {
        let rt = &self.cx.rt;
        let params =
            closure.params.iter().map(|(local, input)| self.types.closure_param(&self.local(*local, None), input));
        let (params, stated): (Vec<_>, Vec<_>) = params.unzip();
        let body = self.block(&closure.body);
        let body = if closure.guarded {
            let frame = self.cx.frame();
            quote!(#rt::guarded(#frame, || #body))
        } else {
            body
        };
        let function = quote!(move |#(#params),*| { #(#stated)* #body });
        let Some(ty) = &closure.boxed else { return function };
        let (boxed, pointer, ty) = (hygienic("__closure"), self.types.pointer(ty.is_linear()), self.types.ty(ty));
        quote!({ let #boxed: #ty = #pointer::new(#function); #boxed })
    }
}

fn tuple(parts: &[TokenStream]) -> TokenStream {
    quote!((#(#parts,)*))
}
