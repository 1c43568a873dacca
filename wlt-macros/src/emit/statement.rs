//! The Rust expression for each operation of the normal form.

use super::code::{Position, Writer, bundled, store, values};
use super::hygienic;
use super::operator::{Signature, literal};
use crate::form::{Callee, Closure, Event, Form, Let, Measure, Op, Operand, Prim, Repr, Tag, Tally};
use crate::layout::is_copy;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use wlt_core::term::Literal;
use wlt_core::types::{Input, Mode, Pretype, Scalar, Type};

pub fn inputs_of(function: &Type) -> &[Input] {
    if let Pretype::Function(inputs, _) = &*function.pre { inputs } else { &[] }
}

pub fn numbered(prefix: &str, count: usize) -> Vec<Ident> {
    (0..count).map(|index| hygienic(&format!("__{prefix}{index}"))).collect()
}

fn numbers(tally: Tally) -> [TokenStream; 3] {
    let Tally { created, change, rise } = tally;
    [quote!(#created), quote!(#change), quote!(#rise)]
}

impl Writer<'_> {
    pub fn statement(&self, each: &Let, position: Position) -> TokenStream {
        let cx = self.cx;
        let mut operands = self.operands(&each.operands);
        let result = each.results.first().map(|var| self.repr(*var));
        match (&each.op, result) {
            (Op::Alias, _) => operands.remove(0),
            (Op::Clone, Some(result)) if is_copy(&result.ty) && result.form == Form::Value => quote!(*#(#operands)*),
            (Op::Clone, Some(result)) if result.ty.is_linear() => {
                self.call_as_user(each, quote!(::core::clone::Clone::clone), operands)
            }
            (Op::Clone, Some(result)) => cx.clone_of(&result.ty, operands.remove(0)),
            (Op::Compare(op), _) => self.compare(each, *op),
            (Op::Text(text @ Literal::Str(_)), _) => literal(text, None),
            (Op::Text(bytes), _) => cx.runtime("slice", &[literal(bytes, None)]),
            (Op::Format(sink, pieces), _) => self.format(each, *sink, pieces),
            (Op::FormatOnto(pieces), _) => {
                cx.runtime("format_onto", &[self.format_args(each, pieces), operands.pop().unwrap_or_default()])
            }
            (Op::From, Some(result)) => {
                let converted = self.call_as_user(each, quote!(::core::convert::From::from), operands);
                self.typed(&self.types.ty(&result.ty), &converted)
            }
            (Op::Assign, _) => {
                let (slot, value) = (each.operands[0].var().map(|slot| self.var(slot)), &operands[1]);
                quote!(#slot = #value)
            }
            (Op::Place(steps), Some(result)) => self.place(each, steps, result),
            (Op::Range { inclusive, direction }, _) => self.range(each, *inclusive, *direction),
            (Op::Elements, _) => self.elements(&each.operands[0]),
            (Op::Next, _) => quote!(::core::iter::Iterator::next(#(#operands)*)),
            (Op::Item, _) => cx.runtime("item", &operands),
            // A drop would be a call, which keeps the whole value in memory and out of registers.
            (Op::Unpack(Tag::Variant(variant)), None) if self.is_free_leaf(each, *variant) => {
                cx.runtime("forget_leaf", &operands)
            }
            (Op::Drop, _) | (Op::Unpack(_), None) => cx.runtime("discard", &operands),
            (Op::Arithmetic(op), Some(result)) => {
                let scalar = |repr: &Repr| repr.ty.scalar().unwrap_or(Scalar::I64);
                let types = Signature { input: scalar(&self.first(each)), output: scalar(result) };
                let is_nonzero =
                    matches!(each.operands.get(1), Some(Operand::Literal(Literal::Integer { magnitude: 1.., .. }, _)));
                cx.operator(*op, each.at, types, operands, !is_nonzero)
            }
            (Op::Runtime(prim) | Op::Change(prim), _) => self.prim(*prim, each, operands),
            (Op::Extern(id), _) => self.extern_call(each, *id, operands),
            (Op::Call(callee), _) => self.with_bounds(each, callee, self.awaited(each, self.call(callee, &operands))),
            (Op::Fold { level, list, is_backward }, _) => self.fold(level, *list, *is_backward, &operands),
            (Op::Map { round, list, carried }, _) => self.map(round, *list, carried, &operands),
            (Op::Apply, _) => {
                let function = operands.pop();
                quote!((#function)(#(#operands),*))
            }
            (Op::Closure(closure), Some(result)) => self.closure(closure, result, &operands, position),
            (Op::Erase, Some(result)) => {
                let (slot, rt) = (hygienic("__slot"), &cx.rt);
                let function = self.forwarding(&result.ty, &quote!(#rt::take_once(&mut #slot)));
                quote!({ let mut #slot = ::core::option::Option::Some(#(#operands)*); #function })
            }
            (Op::Build(tag), Some(result)) => self.build(tag, result, operands),
            (Op::Unpack(tag), _) => self.unpack(each, tag, &operands[0]),
            (Op::Project(tag, at), _) => {
                let field = hygienic("__field");
                let whole = self.first(each);
                let pattern = self.fields_pattern(&whole, tag, &[(*at, quote!(#field))]);
                self.matched(&cx.unsealed(&whole.ty, whole.form, &operands[0]), &pattern, &quote!(#field))
            }
            (Op::Count(tally), _) => cx.runtime("tally", &[[self.store()].as_slice(), &numbers(*tally)].concat()),
            (Op::Defer(tally), _) => {
                cx.runtime("defer", &[&[self.store()], operands.as_slice(), &numbers(*tally)].concat())
            }
            (Op::CountCells(event, measure), _) => {
                let types = each.operands.iter().map(|operand| self.function.vars.repr_of(operand).ty);
                cx.count_cells(*event, measure, types.zip(operands))
            }
            (
                Op::Clone | Op::Arithmetic(_) | Op::Closure(_) | Op::Erase | Op::Build(_) | Op::From | Op::Place(_),
                None,
            ) => {
                unreachable!("each of these has a result")
            }
        }
    }

    fn store(&self) -> TokenStream {
        store().into_token_stream()
    }

    fn first(&self, each: &Let) -> Repr {
        self.function.vars.repr_of(&each.operands[0])
    }

    fn is_free_leaf(&self, unpack: &Let, variant: usize) -> bool {
        let whole = self.first(unpack);
        whole.form == Form::Value && self.module.layout.free_leaf(&whole.ty) == Some(variant)
    }

    /// For where rustc cannot infer the type, or must convert to it.
    fn typed(&self, ty: &TokenStream, value: &TokenStream) -> TokenStream {
        quote!(::core::convert::identity::<#ty>(#value))
    }

    fn prim(&self, prim: Prim, each: &Let, mut operands: Vec<TokenStream>) -> TokenStream {
        let signature = prim.signature();
        if signature.has_items {
            let items: Vec<_> = operands.drain(..operands.len() - signature.operands.len()).collect();
            operands.insert(0, quote!([#(#items),*]));
        }
        if prim.takes_store() {
            operands.insert(0, self.store());
        }
        if prim.is_fallible() {
            return self.cx.fallible(signature.name, each.at, &operands);
        }
        let call = self.cx.runtime(signature.name, &operands);
        let typed = || self.typed(&self.types.repr(self.repr(each.results[0])), &call);
        match prim {
            Prim::Box | Prim::BoxArgument | Prim::BoxLeaf | Prim::Least | Prim::Greatest => typed(),
            Prim::Array if each.operands.is_empty() => typed(),
            _ => call,
        }
    }

    fn with_bounds(&self, each: &Let, callee: &Callee, call: TokenStream) -> TokenStream {
        let source = &self.cx.program[self.module[callee.id].sources[0]];
        self.cx.with_bounds(&source.generics, each.at, call)
    }

    pub fn call(&self, callee: &Callee, args: &[TokenStream]) -> TokenStream {
        let (name, store) = (self.cx.worker_path(self.module, callee.id), store());
        let types = callee.types.iter().map(|ty| self.types.ty(ty));
        let mut args = args.to_vec();
        if !self.cx.unimplied_of(&self.module[callee.id]).is_empty() {
            args.push(quote!(::core::marker::PhantomData));
        }
        if self.module[callee.id].is_async && !self.module[callee.id].instances.is_empty() {
            // rustc finds an unmet bound at an argument and at the await, and reports it once only if
            // the two have one hygiene.
            args = args.iter().map(|arg| quote!(::core::convert::identity(#arg))).collect();
        }
        let args = bundled(args);
        quote!(#name::<#(#types,)* _>(#store, #(#args),*))
    }

    fn build(&self, tag: &Tag, result: &Repr, mut operands: Vec<TokenStream>) -> TokenStream {
        match (tag, &*result.ty.pre) {
            (Tag::Nil, _) => {
                let ty = self.types.ty(&result.ty);
                quote!(#ty::new())
            }
            // The pass `updates` has left only those of `un` lists.
            (Tag::Cons, _) => {
                let tail = operands.pop().unwrap_or_default();
                self.cx.runtime("prepend_shared", &[quote!([#(#operands),*]), tail])
            }
            _ if self.cx.sealed_in(&result.ty, result.form).is_some() => {
                let ty = self.types.ty(&result.ty);
                quote!(<#ty>::__wl_build(#(#operands),*))
            }
            (_, Pretype::Data(id, args)) if result.form == Form::Value => {
                self.with_fields(result, tag, self.types.data_args(*id, args), operands)
            }
            _ => self.with_fields(result, tag, Vec::new(), operands),
        }
    }

    /// The pattern is known to fit.
    fn matched(&self, subject: &TokenStream, pattern: &TokenStream, value: &TokenStream) -> TokenStream {
        let unmatched = self.cx.runtime("unmatched", &[]);
        quote!(match #subject { #pattern => #value, _ => #unmatched })
    }

    fn unpack(&self, each: &Let, tag: &Tag, subject: &TokenStream) -> TokenStream {
        let whole = self.first(each);
        let names = numbered("field", each.results.len());
        let mut parts: Vec<_> = names.iter().map(|name| quote!(#name)).collect();
        if *tag == Tag::Cons && !whole.is_loan() {
            return self.cx.runtime("uncons_shared", std::slice::from_ref(subject));
        }
        let pattern = self.with_fields(&whole, tag, Vec::new(), parts.clone());
        let subject = &self.cx.unsealed(&whole.ty, whole.form, subject);
        if !whole.is_loan() {
            // It is moved as a whole, or Rust would drop what is left of it only at the end of the scope.
            return self.matched(&quote!(::core::convert::identity(#subject)), &pattern, &values(&parts));
        }
        if *tag == Tag::Cons {
            parts = ["head", "tail"].map(|part| self.cx.runtime(part, std::slice::from_ref(subject))).into();
        }
        for ((part, field), result) in parts.iter_mut().zip(self.module.fields(&whole, tag)).zip(&each.results) {
            if self.repr(*result).form == Form::Value {
                *part = quote!(*#part);
            } else if field.form == Form::Boxed {
                *part = quote!(&**#part);
            }
        }
        if *tag == Tag::Cons { values(&parts) } else { self.matched(subject, &pattern, &values(&parts)) }
    }

    fn closure(&self, closure: &Closure, own: &Repr, operands: &[TokenStream], position: Position) -> TokenStream {
        let captures: Vec<_> = closure.captures.iter().map(|var| self.var(*var)).collect();
        let mut body =
            self.block(&closure.body, Position { scopes: position.scopes + captures.len(), ..Position::BODY });
        // Rust would otherwise borrow a `&mut` again, and make the closure one that can be called again.
        if own.ty.is_linear() {
            let binders = closure.captures.iter().map(|var| self.binder(*var));
            body = quote!(#(let #binders = #captures;)* #body);
        }
        // No item need be part of a recursion that goes through closures.
        let may_recurse = |each: &&Let| matches!(each.op, Op::Call(_) | Op::Apply | Op::Extern(_));
        if own.form == Form::Value && closure.body.lets().iter().any(may_recurse) {
            body = self.cx.runtime("guarded", &[self.frame().clone(), quote!(|| { #body })]);
        }
        let params = closure.params.iter().zip(inputs_of(&own.ty));
        let (params, stated): (Vec<_>, Vec<_>) = params
            .map(|(param, input)| self.types.closure_param(&self.var(*param), &self.binder(*param), input))
            .unzip();
        let function = quote!(move |#(#params),*| { #(#stated)* #body });
        let function = if own.form == Form::Value { self.on_heap(&own.ty, &function) } else { function };
        quote!({ #(let #captures = #operands;)* #function })
    }

    pub fn on_heap(&self, ty: &Type, function: &TokenStream) -> TokenStream {
        let pointer = self.types.pointer(ty.is_linear());
        self.typed(&self.types.ty(ty), &quote!(#pointer::new(#function)))
    }

    /// A Rust closure that passes its arguments on to `function`.
    pub fn forwarding(&self, ty: &Type, function: &TokenStream) -> TokenStream {
        self.closure_over_inputs(ty, |args| quote!(#function(#(#args),*)))
    }

    fn closure_over_inputs(&self, ty: &Type, body: impl FnOnce(&[Ident]) -> TokenStream) -> TokenStream {
        let args = numbered("arg", inputs_of(ty).len());
        let (params, stated): (Vec<_>, Vec<_>) = args
            .iter()
            .zip(inputs_of(ty))
            .map(|(name, input)| self.types.closure_param(name, &quote!(#name), input))
            .unzip();
        let body = body(&args);
        quote!(move |#(#params),*| { #(#stated)* #body })
    }

    /// A Rust closure counts like an operator, which frees its linear arguments and creates its result.
    pub fn counted(&self, ty: &Type, function: &Ident) -> TokenStream {
        let (cx, result) = (self.cx, hygienic("__result"));
        let Pretype::Function(inputs, output) = &*ty.pre else { return quote!(#function) };
        self.closure_over_inputs(ty, |args| {
            let count = |event, measure, modes: &[Mode]| {
                let chosen = inputs.iter().zip(args).filter(|(input, _)| modes.contains(&input.mode));
                cx.count_cells(event, &measure, chosen.map(|(input, arg)| (input.ty.clone(), reference_to(input, arg))))
            };
            let mut before = vec![count(Event::Free, Measure::Linear, &[Mode::Owned, Mode::Mut])];
            if self.module.shares_closures {
                before.insert(0, count(Event::Arguments, Measure::All, &[Mode::Owned, Mode::Hi, Mode::Mut]));
            }
            let changed = count(Event::Create, Measure::Linear, &[Mode::Mut]);
            let created = cx.count_cells(Event::Create, &Measure::All, [(output.clone(), quote!(&#result))]);
            quote!(#(#before;)* let #result = #function(#(#args),*); #changed; #created; #result)
        })
    }
}

/// For an argument that comes from Rust.
pub fn reference_to(input: &Input, name: &Ident) -> TokenStream {
    match input.mode {
        Mode::Owned => quote!(&#name),
        Mode::Hi => quote!(#name),
        Mode::Mut => quote!(&*#name),
    }
}

impl super::Context<'_> {
    pub fn runtime(&self, function: &str, args: &[TokenStream]) -> TokenStream {
        let (rt, function) = (&self.rt, Ident::new(function, proc_macro2::Span::call_site()));
        quote!(#rt::#function(#(#args),*))
    }
}
