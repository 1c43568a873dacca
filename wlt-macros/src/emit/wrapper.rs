//! `f` and `f_in`, through which Rust calls a `wl!` function.
//!
//! They turn Rust's closures and references into what the worker takes, and curry again what
//! lowering has uncurried. `f_in` also counts what comes from Rust: arguments are input, and a Rust
//! closure is like an operator, which frees its linear arguments and creates its result.

use super::code::store;
use super::ty::Types;
use super::{Context, hygienic, ident, variable};
use crate::ir::{Cells, Group, Lowered, Passing};
use crate::layout::Loan;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;
use wlt_core::program::{Data, Function, FunctionId, Shape};
use wlt_core::term::PatternKind;
use wlt_core::types::{Input, Pretype, Qual, Type};

struct Wrapper<'a> {
    cx: &'a Context<'a>,
    types: Types<'a>,
    id: FunctionId,
    function: &'a Function,
    /// The function's own parameters, then those of each closure that it returns at once.
    groups: Vec<(Qual, Vec<Parameter>)>,
    is_metered: bool,
}

struct Parameter {
    name: Ident,
    input: Input,
    passing: Passing,
}

fn named_inputs(ty: &Type) -> Vec<(Ident, &Input)> {
    let Pretype::Function(inputs, _) = &*ty.pre else { return Vec::new() };
    inputs.iter().enumerate().map(|(index, input)| (hygienic(&format!("__arg{index}")), input)).collect()
}

impl Context<'_> {
    pub fn wrappers(&self, lowered: &Lowered) -> TokenStream {
        let both = |(id, groups): (usize, &Vec<Group>)| {
            let passing: Vec<_> = lowered.workers[id].params.iter().map(|param| param.1).collect();
            [false, true].map(|is_metered| Wrapper::new(self, FunctionId(id), groups, &passing, is_metered).item())
        };
        lowered.currying.iter().enumerate().flat_map(both).collect()
    }

    pub fn stub_wrappers(&self) -> TokenStream {
        let is_value = |data: &&Data| data.is_struct && data.variants[0].shape != Shape::Named;
        let mut taken: HashSet<_> =
            self.program.data.iter().filter(is_value).map(|it| it.name.plain().to_owned()).collect();
        let mut items = TokenStream::new();
        for is_metered in [false, true] {
            for (id, function) in self.program.functions.iter().enumerate() {
                let (count, name) = (function.params.len(), function.name.plain());
                if taken.insert(if is_metered { format!("{name}_in") } else { name.to_owned() }) {
                    let group = Group { qual: Qual::Un, count };
                    items.extend(
                        Wrapper::new(self, FunctionId(id), &[group], &vec![Passing::Plain; count], is_metered).item(),
                    );
                }
            }
        }
        items
    }

    /// A Rust closure that calls a function value, which `Rc` alone would not be.
    pub fn as_closure(&self, types: &Types, ty: &Type, function: &Ident, is_metered: bool) -> TokenStream {
        let inputs = named_inputs(ty);
        let counts = inputs.iter().filter(|_| is_metered).map(|(name, input)| self.count_input(name, input));
        let names: Vec<_> = inputs.iter().map(|(name, _)| name).collect();
        let (params, stated): (Vec<_>, Vec<_>) =
            inputs.iter().map(|(name, input)| types.closure_param(name, input)).unzip();
        quote!(move |#(#params),*| { #(#stated)* #(#counts)* #function(#(#names),*) })
    }

    fn tell(&self, what: &str, ty: &Type, which: Cells, reference: &TokenStream) -> TokenStream {
        let (rt, what, store, cells) = (&self.rt, format_ident!("{what}"), store(), self.cells(ty, which, reference));
        quote!(#rt::#what(#store, || #cells);)
    }

    fn count_input(&self, name: &Ident, input: &Input) -> TokenStream {
        self.tell("input", &input.ty, Cells::All, &if input.is_hidden() { quote!(#name) } else { quote!(&#name) })
    }
}

impl<'a> Wrapper<'a> {
    fn new(cx: &'a Context<'a>, id: FunctionId, sizes: &[Group], passing: &[Passing], is_metered: bool) -> Self {
        let function = &cx.program[id];
        let mut taken = HashSet::from(["meter".to_owned()]);
        let mut params: Vec<_> = (function.params.iter().zip(function.inputs()).zip(passing).enumerate())
            .map(|(index, ((param, input), &passing))| {
                let own = match param.pattern.kind {
                    PatternKind::Bind(var) => Some(cx.program[var].name.plain()),
                    _ => None,
                };
                let own = own.filter(|name| name.starts_with(char::is_lowercase) && taken.insert((*name).to_owned()));
                let name = own.map_or(hygienic(&format!("_arg{index}")), |name| {
                    variable(name, cx.source.first(param.pattern.span))
                });
                Parameter { name, input, passing }
            })
            .collect();
        let groups = sizes.iter().map(|group| (group.qual, params.split_off(params.len() - group.count))).collect();
        Wrapper { cx, types: cx.signature(&function.generics), id, function, groups, is_metered }
    }

    /// What is left of the function once it has `applied` groups of arguments.
    fn result(&self, applied: usize) -> Type {
        let inputs = |params: &[Parameter]| params.iter().map(|param| param.input.clone()).collect();
        let curry = |output, (qual, params): &(Qual, Vec<Parameter>)| {
            Type::new(*qual, Pretype::Function(inputs(params), output))
        };
        self.groups[applied..].iter().rfold(self.function.output.clone(), curry)
    }

    fn item(&self) -> TokenStream {
        let (cx, types, function, rt) = (self.cx, &self.types, self.function, &self.cx.rt);
        let (own, result) = (&self.groups[0].1, self.result(1));
        let all_lifetimes = cx.layout.lifetimes(cx.program, own.iter().map(|param| &param.input.ty).chain([&result]));
        let (lifetimes, generics, closures) = types.declare(&all_lifetimes);
        // `use<..>` has to name every type parameter, so with it none can be an `impl`.
        let (mut named, mut bounds) = (Vec::new(), Vec::new());
        let mut params: Vec<_> = (own.iter().enumerate())
            .map(|(index, param @ Parameter { name, input, .. })| {
                let (callable, outlives) =
                    (types.callable(&input.ty), closures.as_ref().filter(|_| self.is_kept(param)));
                let ty = match input.ty.is_function() {
                    false => types.rust_input(input),
                    true if !result.is_function() => quote!(impl #callable + #outlives),
                    true => {
                        let generic = cx.free_type_name(&format!("F{index}"));
                        bounds.push(quote!(#generic: #callable + #outlives));
                        named.push(generic.clone());
                        quote!(#generic)
                    }
                };
                quote!(#name: #ty)
            })
            .collect();
        let meter = hygienic("meter");
        // Closures hold the store. Where none reaches the caller, their lifetime is only the call's.
        params.extend(self.is_metered.then(|| quote!(#meter: &#closures mut #rt::Meter)));
        let (callable, captured, type_params) =
            (types.callable(&result), types.lifetimes(&all_lifetimes), types.params());
        let output = match result.is_function() {
            true => quote!(impl #callable + use<#(#captured,)* #(#type_params,)* #(#named),*>),
            false => types.ty(&result),
        };
        let name = if self.is_metered { format!("{}_in", function.name.plain()) } else { function.name.text.clone() };
        let (name, attributes, visibility) =
            (ident(&name, cx.located(function.name.span)), self.attributes(), cx.visibility(&function.header));
        let body = match cx.error {
            None => self.body(&meter),
            // Each copy of the error adds to the count that Cargo prints, but `!` is no closure.
            Some(error) if result.is_function() => quote!(#error),
            Some(_) => quote!(#rt::unmatched()),
        };
        quote!(#attributes #visibility fn #name<#lifetimes #generics #(#bounds),*>(#(#params),*) -> #output { #body })
    }

    fn attributes(&self) -> TokenStream {
        let (cx, header) = (self.cx, &self.function.header);
        let inline = cx.attributes(header, |name| name == "inline").is_empty().then(|| quote!(#[inline]));
        let levels = cx.lint_levels(header);
        if !self.is_metered {
            let attributes = cx.attributes(header, |name| !matches!(name, "allow" | "warn" | "deny" | "expect"));
            return quote!(#attributes #inline #levels);
        }
        let doc = format!("`{}`, with its cells counted on `meter`.", self.function.name.plain());
        let is_hidden = header.attributes.iter().any(|span| {
            cx.attribute_name(*span) == "doc" && cx.source.flat(*span).iter().any(|it| it.is_word("hidden"))
        });
        let (hidden, kept) = (
            is_hidden.then(|| quote!(#[doc(hidden)])),
            cx.attributes(header, |name| matches!(name, "deprecated" | "must_use")),
        );
        quote!(#[doc = #doc] #hidden #kept #[inline] #levels)
    }

    /// Whether a Rust closure goes on the heap. Nested closures of ours share it by cloning.
    fn is_kept(&self, param: &Parameter) -> bool {
        param.passing == Passing::Plain || self.groups.len() > 2
    }

    fn is_rust_closure(&self, level: usize, param: &Parameter) -> bool {
        level == 0 && param.input.ty.is_function() && !self.is_kept(param)
    }

    fn body(&self, meter: &Ident) -> TokenStream {
        let (rt, store) = (&self.cx.rt, store());
        let chosen = if self.is_metered { quote!(#rt::counts(#meter)) } else { quote!(#rt::Native) };
        let closures =
            self.groups[0].1.iter().filter(|param| param.input.ty.is_function()).map(|param| self.adopt(param));
        let rest = self.level(0);
        quote!(let #store = #chosen; #(#closures)* #rest)
    }

    fn adopt(&self, param: &Parameter) -> TokenStream {
        let (cx, name, ty, result) = (self.cx, &param.name, &param.input.ty, hygienic("__result"));
        let mut function = quote!(#name);
        if let (true, Pretype::Function(_, output)) = (self.is_metered, &*ty.pre) {
            let inputs = named_inputs(ty);
            let (names, types): (Vec<_>, Vec<_>) =
                inputs.iter().map(|(name, input)| (name, self.types.input(input))).unzip();
            let frees = inputs
                .iter()
                .filter(|it| !it.1.is_hidden())
                .map(|(name, input)| cx.tell("free", &input.ty, Cells::Linear, &quote!(&#name)));
            let create = cx.tell("create", output, Cells::All, &quote!(&#result));
            function =
                quote!(move |#(#names: #types),*| { #(#frees)* let #result = #name(#(#names),*); #create #result });
        }
        let (pointer, written) = (self.types.pointer(ty.is_linear()), self.types.ty(ty));
        if self.is_kept(param) {
            quote!(let #name: #written = #pointer::new(#function);)
        } else {
            quote!(let #name = #function;)
        }
    }

    /// The code that runs once the group at `level` has its arguments.
    fn level(&self, level: usize) -> TokenStream {
        let (cx, rt, (qual, params)) = (self.cx, &self.cx.rt, &self.groups[level]);
        let outer = self.groups[..level]
            .iter()
            .enumerate()
            .flat_map(|(level, group)| group.1.iter().map(move |param| (level, param)));
        let cloned = outer
            .filter(|(level, param)| *qual == Qual::Un && !self.is_rust_closure(*level, param))
            .map(|(_, param)| &param.name);
        let cloned: Vec<_> = cloned.collect();
        let counts = params.iter().filter(|_| self.is_metered).map(|param| cx.count_input(&param.name, &param.input));
        let next = match self.groups.get(level + 1) {
            None => self.call(),
            Some((qual, params)) => {
                let (names, types): (Vec<_>, Vec<_>) =
                    params.iter().map(|param| (&param.name, self.types.input(&param.input))).unzip();
                let (inner, pointer, ty) = (
                    self.level(level + 1),
                    self.types.pointer(*qual == Qual::Li),
                    self.types.ty(&self.result(level + 1)),
                );
                let (closure, boxed) = (quote!(move |#(#names: #types),*| { #inner }), hygienic("__closure"));
                if level == 0 { closure } else { quote!({ let #boxed: #ty = #pointer::new(#closure); #boxed }) }
            }
        };
        quote!(#(let #cloned = #rt::clone(&#cloned);)* #(#counts)* #next)
    }

    fn call(&self) -> TokenStream {
        let (cx, rt, store, result) = (self.cx, &self.cx.rt, store(), hygienic("__result"));
        let argument = |level: usize, param @ Parameter { name, input, passing }: &Parameter| match Loan::of(input) {
            Some(_) if input.ty.scalar().is_some() => quote!(*#name),
            Some(Loan::View) => quote!(#rt::view(#name)),
            _ if *passing == Passing::Plain || input.ty.is_linear() => quote!(#name),
            _ if self.is_rust_closure(level, param) => quote!(&#name),
            _ => quote!(&*#name),
        };
        let groups = self.groups.iter().enumerate().rev();
        let args = groups.flat_map(|(level, group)| group.1.iter().map(move |param| argument(level, param)));
        let (worker, types) = (cx.worker_name(self.id), self.types.params());
        let call = quote!(#worker::<#(#types,)* _>(#store, #(#args),*));
        if self.groups.len() > 1 || !self.function.output.is_function() {
            return call;
        }
        let closure = cx.as_closure(&self.types, &self.function.output, &result, self.is_metered);
        quote!(let #result = #call; #closure)
    }
}
