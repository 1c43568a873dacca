//! The functions that do the work, and the expression that a block with a result becomes.

use super::code::{Writer, store};
use super::ty::Types;
use super::{Context, hygienic, ident};
use crate::ir::{Code, Cycle, Inline, Lowered, Main, Passing};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use wlt_core::program::{Function, FunctionId};
use wlt_core::token::{Span, Token};
use wlt_core::types::{Input, Type};

impl Context<'_> {
    fn allowances(&self) -> TokenStream {
        let allow_deprecated = self.allow_deprecated();
        quote!(#[allow(unreachable_code)] #allow_deprecated)
    }

    pub fn worker_name(&self, id: FunctionId) -> Ident {
        self.private(&format!("fn{}", id.0), &self.program[id].name)
    }

    pub fn twin_name(&self, id: FunctionId) -> Ident {
        self.private(&format!("twin{}", id.0), &self.program[id].name)
    }

    pub fn cycle_name(&self, cycle: usize) -> Ident {
        format_ident!("__wl_cycle{cycle}_{:08x}", self.hash)
    }

    fn state_name(&self, cycle: usize) -> Ident {
        format_ident!("__WlState{cycle}X{:08x}", self.hash)
    }

    pub fn state(&self, cycle: usize, member: usize, params: &TokenStream) -> TokenStream {
        let (name, variant) = (self.state_name(cycle), format_ident!("__WlMember{member}"));
        quote!(#name::#variant(#params))
    }

    fn store_type(&self) -> Ident {
        format_ident!("__WlStore{:08x}", self.hash)
    }

    fn markers_name(&self) -> Ident {
        format_ident!("__wl_functions_{:08x}", self.hash)
    }

    pub fn workers(&self, lowered: &Lowered) -> TokenStream {
        let workers = (0..lowered.workers.len()).map(|id| self.worker(lowered, FunctionId(id)));
        let cycles = lowered.cycles.iter().enumerate().map(|(number, cycle)| self.cycle(lowered, number, cycle));
        workers.chain(cycles).chain([self.markers(&self.program.functions[..lowered.currying.len()])]).collect()
    }

    /// A function may be used through either wrapper or only inside the block. So it is an empty
    /// function of the same name, which its worker mentions, that rustc finds unused or not.
    fn markers(&self, functions: &[Function]) -> TokenStream {
        let markers = functions.iter().map(|function| {
            let (levels, name) = (self.lint_levels(&function.header), self.user(&function.name));
            // Without the tests, such a function is not there to be used.
            let is_test = function.header.attributes.iter().any(|span| self.attribute_name(*span) == "test");
            if is_test {
                let mention = self.private("uses", &function.name);
                return quote!(pub(super) fn #mention() {});
            }
            // rustc reports dead code only where the whole item is the user's.
            let item = quote_spanned!(name.span()=> fn #name() {});
            let own = ident(&function.name.text, proc_macro2::Span::call_site());
            let mention = self.private("uses", &function.name);
            quote!(#levels #item pub(super) fn #mention() { let _ = #own; })
        });
        let name = self.markers_name();
        if functions.is_empty() { TokenStream::new() } else { quote!(mod #name { #(#markers)* }) }
    }

    fn param_type(&self, types: &Types, input: &Input, passing: Passing) -> TokenStream {
        let (loan, function, callable) =
            (self.own_lifetime("hi"), self.own_lifetime("function"), types.callable(&input.ty));
        match passing {
            Passing::Inline if input.ty.is_linear() => quote!(impl #callable),
            Passing::Inline => quote!(&(impl #callable + ?::core::marker::Sized)),
            Passing::Borrowed => quote!(&#function (dyn #callable + #function)),
            Passing::Plain if input.ty.scalar().is_some() => types.ty(&input.ty),
            Passing::Plain => types.input_for(input, &loan),
        }
    }

    /// All loans share one lifetime, so that a jump can pass any of them for any other.
    fn worker_generics(&self, types: &Types, functions: &[&Function], code: &Code) -> TokenStream {
        let inputs = || functions.iter().flat_map(|function| &function.params).map(|param| &param.pattern.ty);
        let (outputs, rt, loan) =
            (|| functions.iter().map(|function| &function.output), &self.rt, self.own_lifetime("hi"));
        let (lifetimes, params, closures) =
            types.declare(&self.layout.lifetimes(self.program, inputs().chain(outputs())));
        // A jump may put a closure that borrows in a parameter. The caller shortens its closures to fit.
        let is_tied = code.boxes_loans && !outputs().any(|output| self.program.may_hold_function(output));
        let tie = closures.as_ref().filter(|_| is_tied);
        let (function, store_type) = (self.own_lifetime("function"), self.store_type());
        quote!(<#loan: #tie, #function, #lifetimes #params #store_type: #rt::Store + #closures>)
    }

    /// An estimate of a function's variables. Only a value of an extern type can be large.
    pub fn frame(&self) -> TokenStream {
        let aliases =
            (0..self.program.extern_types.len()).map(|id| self.extern_alias(wlt_core::program::ExternTypeId(id)));
        quote!(0 #(+ 4 * ::core::mem::size_of::<#aliases>())*)
    }

    /// Calls the function again on a new piece of stack when this one runs low.
    fn guard(&self, code: &Code, at: Span, name: &Ident, types: &Types, args: &[Ident]) -> Option<TokenStream> {
        let (rt, store, params) = (&self.rt, store(), types.params());
        let frame = self.frame();
        let again =
            self.fallible("grow", at, &[frame.clone(), quote!(move || #name::<#(#params,)* _>(#store, #(#args),*))]);
        code.recursion.is_possible().then(|| quote!(if #rt::stack_is_low(#frame) { return #again; }))
    }

    fn worker(&self, lowered: &Lowered, id: FunctionId) -> TokenStream {
        let (function, worker) = (&self.program[id], &lowered.workers[id.0]);
        let (types, mut writer) =
            (self.signature(&function.generics), Writer::new(self, &function.generics, &worker.code));
        let hints = self.attributes(&function.header, |name| matches!(name, "inline" | "cold"));
        let twin_body = (worker.inline == Inline::Twin && hints.is_empty()).then(|| writer.finish());
        writer.twinned = twin_body.as_ref().map(|_| id);
        let params = worker.params.iter().zip(function.inputs()).map(|((local, passing), input)| {
            let (binder, ty) = (writer.binder(*local), self.param_type(&types, &input, *passing));
            quote!(#binder: #ty)
        });
        let args: Vec<_> = worker.params.iter().map(|(local, _)| writer.local(*local, None)).collect();
        let (name, store, allowances) = (self.worker_name(id), store(), self.allowances());
        let (generics, output) = (self.worker_generics(&types, &[function], &worker.code), types.ty(&function.output));
        let (guard, body) = (self.guard(&worker.code, function.name.span, &name, &types, &args), writer.finish());
        let levels = self.lint_levels(&function.header);
        let hints = match worker.inline {
            Inline::Always if hints.is_empty() => quote!(#[inline(always)]),
            Inline::Hint if hints.is_empty() => quote!(#[inline]),
            _ => hints,
        };
        let (markers, marker) = (self.markers_name(), self.private("uses", &function.name));
        let store_type = self.store_type();
        let (signature, twin) = (quote!(#generics(#store: #store_type, #(#params),*) -> #output), self.twin_name(id));
        let twin = twin_body.map(|body| quote!(#[inline] #allowances #levels fn #twin #signature { #body }));
        quote! {
            #twin
            #hints #allowances #levels
            fn #name #signature {
                let _ = #markers::#marker;
                #guard
                #body
            }
        }
    }

    fn cycle(&self, lowered: &Lowered, number: usize, cycle: &Cycle) -> TokenStream {
        let functions: Vec<_> = cycle.members.iter().map(|id| &self.program[*id]).collect();
        let (types, writer) =
            (self.signature(&functions[0].generics), Writer::new(self, &functions[0].generics, &cycle.code));
        let (rt, lifetime) = (&self.rt, self.own_lifetime("function"));
        let payloads = cycle.members.iter().enumerate().map(|(member, id)| {
            let params = lowered.workers[id.0].params.iter().zip(self.program[*id].inputs());
            let params = params.map(|((_, passing), input)| self.param_type(&types, &input, *passing));
            let hole = cycle.holes.as_ref().map(|holes| {
                let (output, held) = (types.ty(&self.program[*id].output), types.ty(&holes[member]));
                let link = if holes[member].is_linear() {
                    self.boxed_type(&holes[member], &held)
                } else {
                    quote!(#rt::Shared<#held>)
                };
                quote!(#rt::Hole<#lifetime, #output, #link>,)
            });
            quote!((#(#params,)* #hole))
        });
        let members: Vec<_> = (0..functions.len()).map(|member| format_ident!("__WlMember{member}")).collect();
        let (name, state_name, store, allowances) =
            (self.cycle_name(number), self.state_name(number), store(), self.allowances());
        let (generics, output, state) = (
            self.worker_generics(&types, &functions, &cycle.code),
            if cycle.holes.is_some() { quote!(()) } else { types.ty(&functions[0].output) },
            writer.binder(cycle.state),
        );
        let guard = self.guard(&cycle.code, functions[0].name.span, &name, &types, &[writer.local(cycle.state, None)]);
        let (levels, body) = (functions.iter().map(|function| self.lint_levels(&function.header)), writer.finish());
        let (markers, store_type) = (self.markers_name(), self.store_type());
        let marked = functions.iter().map(|function| self.private("uses", &function.name));
        quote! {
            enum #state_name<#(#members),*> { #(#members(#members)),* }
            #[inline] #allowances #(#levels)*
            fn #name #generics(#store: #store_type, #state: #state_name<#(#payloads),*>) -> #output {
                #(let _ = #markers::#marked;)*
                #guard
                #body
            }
        }
    }

    pub fn main(&self, main: &Main) -> TokenStream {
        let (rt, writer) = (&self.rt, Writer::new(self, &[], &main.code));
        let splices: Vec<_> =
            main.splices.iter().map(|(id, local)| self.splice(&writer, writer.binder(*local), *id)).collect();
        let chosen = self.program.store.map(|span| self.source.rust(span));
        let chosen = chosen.map_or(quote!(#rt::Native), |meter| quote!(#rt::counts(#meter)));
        let ty = self.program.main.as_ref().map_or(Type::unit(), |main| main.ty.clone());
        let (store, result, allowances, written) =
            (store(), hygienic("__result"), self.allowances(), writer.types.ty(&ty));
        let outward =
            if ty.is_function() { self.as_closure(&writer.types, &ty, &result, true) } else { quote!(#result) };
        let (body, aliases) = (writer.body(), writer.types.aliases());
        quote! {
            #aliases
            #(#splices)*
            let #store = #chosen;
            #allowances
            let #result: #written = { #body };
            #outward
        }
    }

    fn splice(&self, writer: &Writer, binder: TokenStream, id: wlt_core::program::SpliceId) -> TokenStream {
        let splice = &self.program[id];
        // The parentheses of `#(...)` are ours, and rustc would call them needless.
        let inside = Span { first: splice.rust.first + 1, last: splice.rust.last.saturating_sub(1) };
        let is_group = matches!(self.source.flat(splice.rust), [Token::Open(_), _, _, ..]);
        let (value, ty) = (self.source.rust(if is_group { inside } else { splice.rust }), writer.types.ty(&splice.ty));
        if !splice.ty.is_function() {
            return quote!(let #binder: #ty = #value;);
        }
        let pointer = writer.types.pointer(splice.ty.is_linear());
        quote!(let #binder: #ty = #pointer::new(#value);)
    }
}
