//! `f` and `f_in`, through which Rust calls a `wl!` function. Both run the function's entry, and
//! `f_in` first counts what comes from Rust.

use super::code::{MOST_PARAMETERS, Writer, store};
use super::statement::reference_to;
use super::ty::Declared;
use super::{Context, hygienic, ident, is_plain_name, variable};
use crate::form::{Event, FnId, Form, Measure, Module, Role};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashSet;
use wlt_core::program::{Data, Function, FunctionId, Program, Shape};
use wlt_core::term::{Pattern, PatternKind};
use wlt_core::types::{Input, Mode, Type};

struct Wrapper<'a> {
    cx: &'a Context<'a>,
    /// With the signature that the user wrote.
    function: &'a Function,
    params: Vec<Parameter>,
    is_metered: bool,
}

struct Parameter {
    name: Ident,
    input: Input,
    /// Whether a Rust closure goes on the heap.
    is_kept: bool,
}

/// Whether Rust gives any closure of its own for it.
fn is_closure(input: &Input) -> bool {
    input.ty.is_function() && input.mode != Mode::Mut
}

/// What the documentation calls a parameter.
fn shown_name(program: &Program, pattern: &Pattern) -> Option<String> {
    let PatternKind::Bind(var) = pattern.kind else { return None };
    let mut name = program[var].name.plain().to_owned();
    if name.starts_with(char::is_uppercase) {
        // As it is, it could be the name of a Rust constant.
        name = name.to_lowercase();
    }
    (is_plain_name(&name) && !matches!(&*name, "self" | "super" | "crate")).then_some(name)
}

fn has_receiver(function: &Function) -> bool {
    function.owner.as_ref().is_some_and(|owner| owner.has_receiver)
}

fn receiver(input: &Input) -> TokenStream {
    match input.mode {
        Mode::Owned => quote!(self),
        Mode::Hi => quote!(&self),
        Mode::Mut => quote!(&mut self),
    }
}

impl Context<'_> {
    pub fn wrappers(&self, module: &Module) -> TokenStream {
        let entries = module.ids().filter(|id| module[*id].role == Role::Entry);
        entries.flat_map(|id| [false, true].map(|is_metered| self.wrapper(module, id, is_metered))).collect()
    }

    fn wrapper(&self, module: &Module, id: FnId, is_metered: bool) -> TokenStream {
        let entry = &module[id];
        let mut wrapper = Wrapper::new(self, &self.program.functions[id.0], is_metered);
        let mut writer = Writer::new(self, module, entry);
        for (param, var) in wrapper.params.iter_mut().zip(&entry.params) {
            param.is_kept = entry.vars[*var].form == Form::Value;
            writer.names.insert(*var, param.name.clone());
        }
        wrapper.item(&wrapper.body(&writer))
    }

    /// Clippy's lint reaches into macros, and `f_in` has a parameter that the user did not write.
    pub fn allow_many_parameters(&self, count: usize) -> Option<TokenStream> {
        (count > MOST_PARAMETERS).then(|| quote!(#[allow(clippy::too_many_arguments)]))
    }

    pub fn stub_wrappers(&self) -> TokenStream {
        let is_value = |data: &&Data| data.is_struct && data.variants[0].shape != Shape::Named;
        let mut taken: HashSet<_> = self.program.data[self.program.linkage.first.data..]
            .iter()
            .filter(is_value)
            .map(|it| it.name.plain().to_owned())
            .collect();
        let mut items = TokenStream::new();
        for is_metered in [false, true] {
            for (id, function) in self.program.functions.iter().enumerate().skip(self.program.linkage.first.functions) {
                let path = self.program.function_path(FunctionId(id));
                let name = path.trim_start_matches("r#");
                if taken.insert(if is_metered { format!("{name}_in") } else { name.to_owned() }) {
                    // Each copy of the error adds to the count that Cargo prints, but `!` is no closure.
                    let body = self.error.filter(|_| function.output.is_function()).cloned();
                    let body = body.unwrap_or_else(|| self.runtime("unmatched", &[]));
                    items.extend(Wrapper::new(self, function, is_metered).item(&body));
                }
            }
        }
        items
    }
}

impl Writer<'_> {
    /// What Rust gets for the function's result. An `Rc` alone would not be a closure to it.
    pub fn outward(&self, result: &Ident) -> TokenStream {
        let output = &self.function.output;
        let is_on_heap = output.form == Form::Value && output.ty.is_function();
        if is_on_heap { self.forwarding(&output.ty, &quote!(#result)) } else { quote!(#result) }
    }
}

impl<'a> Wrapper<'a> {
    fn new(cx: &'a Context<'a>, function: &'a Function, is_metered: bool) -> Self {
        let mut taken = HashSet::new();
        let mut params = Vec::new();
        for (index, param) in function.params.iter().enumerate() {
            let name = match shown_name(cx.program, &param.pattern) {
                Some(own) if taken.insert(own.clone()) => variable(&own, cx.source.first(param.pattern.span)),
                _ => hygienic(&format!("__param{index}")),
            };
            params.push(Parameter { name, input: param.input(), is_kept: true });
        }
        Wrapper { cx, function, params, is_metered }
    }

    fn meter(&self) -> Ident {
        hygienic(if self.params.iter().any(|param| param.name == "meter") { "__meter" } else { "meter" })
    }

    fn item(&self, body: &TokenStream) -> TokenStream {
        let (cx, function, rt) = (self.cx, self.function, &self.cx.rt);
        let (types, result) = (cx.signature(&function.generics), &function.output);
        let signature = || self.params.iter().map(|param| &param.input.ty).chain([result]);
        let all_lifetimes =
            cx.layout.lifetimes(cx.program, signature().chain(function.owner.as_ref().map(|it| &it.ty)));
        let Declared { lifetimes, params: generics, bounds: mut clauses, closures } =
            types.declare(&all_lifetimes, &types.equated_lifetimes(signature()));
        // `use<..>` has to name every type parameter, so with it none can be an `impl`.
        let (mut params, mut named) = (Vec::new(), Vec::new());
        for (index, Parameter { name, input, is_kept }) in self.params.iter().enumerate() {
            let (callable, outlives) = (types.callable(&input.ty), closures.as_ref().filter(|_| *is_kept));
            if index == 0 && has_receiver(function) {
                params.push(receiver(input));
                continue;
            }
            let ty = match is_closure(input) {
                false => types.rust_input(input),
                true if !result.is_function() => quote!(impl #callable + #outlives),
                true => {
                    let generic = cx.free_type_name(&format!("F{index}"));
                    clauses.extend(quote!(#generic: #callable + #outlives,));
                    named.push(generic.clone());
                    quote!(#generic)
                }
            };
            params.push(quote!(#name: #ty));
        }
        if self.is_metered {
            // Closures hold the store. Where none reaches the caller, their lifetime is only the call's.
            let meter = self.meter();
            params.push(quote!(#meter: &#closures mut #rt::Meter));
        }
        let output = if result.is_function() {
            let (callable, captured, params) =
                (types.callable(result), types.lifetimes(&all_lifetimes), types.params());
            quote!(impl #callable + use<#(#captured,)* #(#params,)* #(#named),*>)
        } else {
            types.ty(result)
        };
        let name = if self.is_metered { format!("{}_in", function.name.plain()) } else { function.name.text.clone() };
        let name = ident(&name, cx.located(function.name.span));
        let (attributes, visibility) = (self.attributes(), cx.visibility(&function.header));
        // A method's `impl` declares what its type needs, and the method the rest.
        let outer =
            function.owner.as_ref().map(|owner| cx.layout.lifetimes(cx.program, [&owner.ty])).unwrap_or_default();
        let (outer_lifetimes, lifetimes): (Vec<_>, Vec<_>) =
            all_lifetimes.iter().zip(lifetimes).partition(|(it, _)| outer.contains(it));
        let [outer_lifetimes, lifetimes] =
            [outer_lifetimes, lifetimes].map(|all| all.into_iter().map(|(_, name)| name));
        let (outer_generics, generics) = generics.split_at(function.owner.as_ref().map_or(0, |owner| owner.generics));
        let allow_deprecated = cx.allow_deprecated();
        let asyncness = function.is_async.then(|| quote!(async));
        let item = quote! {
            #attributes #visibility #asyncness
            fn #name<#(#lifetimes,)* #(#generics,)* #(#named),*>(#(#params),*) -> #output where #clauses { #body }
        };
        let Some(owner) = &function.owner else { return item };
        let (ty, needed) = (types.ty(&owner.ty), types.well_formed(&owner.ty));
        quote!(#allow_deprecated impl<#(#outer_lifetimes,)* #(#outer_generics),*> #ty where #needed { #item })
    }

    fn attributes(&self) -> TokenStream {
        let (cx, header) = (self.cx, &self.function.header);
        let levels = cx.lint_levels(header);
        let allowances = cx
            .allow_deprecated()
            .into_iter()
            .chain(cx.allow_many_parameters(self.params.len() + usize::from(self.is_metered)));
        if !self.is_metered {
            let inline = cx.attributes(header, |name| name == "inline").is_empty().then(|| quote!(#[inline]));
            let attributes = cx.attributes(header, |name| !matches!(name, "allow" | "warn" | "deny" | "expect"));
            let twin = format!("{}_in", self.function.name.plain());
            return quote!(#attributes #[doc(alias = #twin)] #inline #(#allowances)* #levels);
        }
        let doc = format!("`{}`, with its cells counted on `meter`.", self.function.name.plain());
        let kept = cx.attributes(header, |name| matches!(name, "deprecated" | "must_use"));
        // Listed, the twins would double the documentation. A search for one finds its function.
        quote!(#[doc = #doc] #[doc(hidden)] #kept #[inline] #(#allowances)* #levels)
    }

    /// A closure on the heap is not `Send`, and holds the store for longer than the call may.
    fn may_be_sent(&self) -> bool {
        let holds_function = |ty: &Type| self.cx.program.holds_function(ty);
        let is_inline = |param: &Parameter| {
            is_closure(&param.input) && !param.is_kept && !param.input.ty.parts().into_iter().any(holds_function)
        };
        self.function.is_async
            && !holds_function(&self.function.output)
            && self.params.iter().all(|param| is_inline(param) || !holds_function(&param.input.ty))
    }

    fn body(&self, writer: &Writer) -> TokenStream {
        let (cx, rt, store, meter) = (self.cx, &self.cx.rt, store(), self.meter());
        let mut code = cx.mention_markers(writer.function);
        code.extend(match self.is_metered {
            false => quote!(let #store = #rt::Native;),
            true if self.may_be_sent() => quote!(let #meter = #rt::sendable_counts(#meter); let #store = &*#meter;),
            true => quote!(let #store = #rt::counts(#meter);),
        });
        if has_receiver(self.function) {
            let binder = writer.binder(writer.function.params[0]);
            code.extend(quote!(let #binder = self;));
        }
        for Parameter { name, input, is_kept } in &self.params {
            let ty = &input.ty;
            if is_closure(input) {
                let function = if self.is_metered { writer.counted(ty, name) } else { quote!(#name) };
                let function = if *is_kept { writer.on_heap(ty, &function) } else { function };
                code.extend(quote!(let #name = #function;));
            } else if self.is_metered {
                let count = cx.count_cells(Event::Input, &Measure::All, [(ty.clone(), reference_to(input, name))]);
                code.extend(quote!(#count;));
            }
        }
        let named = &writer.function.params[usize::from(has_receiver(self.function))..];
        for param in named.iter().filter(|param| writer.is_mutable(**param)) {
            let name = writer.var(*param);
            code.extend(quote!(let mut #name = #name;));
        }
        let result = hygienic("__result");
        let (body, outward) = (writer.inline_body(), writer.outward(&result));
        let aliases = writer.types.aliases();
        quote!(#aliases #code let #result = #body; #outward)
    }
}
