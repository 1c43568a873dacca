//! The call of an extern operator, and the closures that Rust is given for its function inputs.

use super::code::{Writer, store};
use super::hygienic;
use super::statement::{inputs_of, numbered, reference_to};
use crate::form::{Event, Form, Let, Measure};
use proc_macro2::TokenStream;
use quote::quote;
use wlt_core::program::ExternOpId;
use wlt_core::types::{Mode, Pretype, Type};

impl Writer<'_> {
    pub fn extern_call(&self, each: &Let, id: ExternOpId, mut operands: Vec<TokenStream>) -> TokenStream {
        let (cx, op) = (self.cx, &self.cx.program[id]);
        let given: Vec<_> = each.operands.iter().map(|operand| self.function.vars.repr_of(operand).ty).collect();
        for (position, (_, input)) in op.inputs.iter().enumerate() {
            if input.ty.is_function() {
                operands[position] = self.for_rust(&input.ty, &given[position], &operands[position]);
            }
        }
        let name = cx.operator_name(id, each.at);
        let args = op.arguments(&given, &self.repr(each.results[0]).ty);
        let args = args.iter().map(|arg| self.types.ty(arg));
        let callee = if op.generics.is_empty() { quote!(#name) } else { quote!(#name::<#(#args),*>) };
        cx.with_bounds(&op.generics, each.at, self.awaited(each, quote!(#callee(#(#operands),*))))
    }

    /// To a meter, the operator creates the arguments that it gives `function`, and frees its result.
    fn for_rust(&self, declared: &Type, ty: &Type, function: &TokenStream) -> TokenStream {
        let (cx, own, result) = (self.cx, hygienic("__function"), hygienic("__result"));
        let Pretype::Function(inputs, output) = &*ty.pre else { return function.clone() };
        let args = numbered("arg", inputs.len());
        let mut passed = Vec::new();
        for ((declared, input), arg) in inputs_of(declared).iter().zip(inputs).zip(&args) {
            // Generic Rust lends a `T` as `&T`, whatever it is.
            let is_whole = Form::of_input(declared) == Form::Ref;
            passed.push(match Form::of_input(input) {
                Form::Slice if is_whole && *input.ty.pre == Pretype::Str => cx.runtime("text", &[quote!(#arg)]),
                Form::Slice if is_whole => cx.runtime("slice", &[quote!(#arg)]),
                Form::View if is_whole => cx.runtime("view", &[quote!(#arg)]),
                Form::Mut => quote!(&mut *#arg),
                _ => quote!(#arg),
            });
        }
        let count = |event, measure, mode| {
            let chosen = inputs.iter().zip(&args).filter(|(input, _)| input.mode == mode);
            cx.count_cells(event, &measure, chosen.map(|(input, arg)| (input.ty.clone(), reference_to(input, arg))))
        };
        let given = count(Event::Create, Measure::All, Mode::Owned);
        let lent = count(Event::Create, Measure::Linear, Mode::Mut);
        let given_back = count(Event::Free, Measure::Linear, Mode::Mut);
        let of_result = |event, measure| cx.count_cells(event, &measure, [(output.clone(), quote!(&#result))]);
        let freed = of_result(Event::Free, Measure::Linear);
        let mut call = quote!(let #result = #own(#(#passed),*););
        if self.module.shares_closures {
            let store = store();
            let (calling, answer) = (cx.runtime("calling", &[quote!(#store)]), of_result(Event::Answer, Measure::All));
            call = quote!(#calling; #call #answer;);
        }
        quote!({
            let #own = #function;
            move |#(#args),*| { #given; #lent; #call #given_back; #freed; #result }
        })
    }
}
