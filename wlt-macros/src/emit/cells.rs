//! Code that counts the cells of a value whose size its type does not tell. Only a meter runs it.
//!
//! One Rust type stands for many `wl!` types, which differ in which parts are linear. So each data
//! type gets a function that is told how to count its type arguments. A count of all cells carries
//! the shared parts that it has met, in `__met`; that function gets them as `__all`, or `None`.

use super::linkage::Exposed;
use super::{Context, hygienic};
use crate::form::{Event, Measure};
use crate::layout::{Cells, Link, fixed_cells};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use wlt_core::program::DataId;
use wlt_core::types::{Pretype, Type};

/// Which cells to count. Inside a data type's function, an argument says.
#[derive(Clone, Copy, PartialEq)]
enum Which {
    Known(Cells),
    Asked,
}

fn counter_of_param(index: usize) -> Ident {
    hygienic(&format!("__count{index}"))
}

fn is_number_flag(index: usize) -> Ident {
    hygienic(&format!("__is_number{index}"))
}

fn met() -> Ident {
    hygienic("__met")
}

/// `cells` where a data type's function has been asked for all cells, and else none.
fn if_all(cells: &TokenStream) -> TokenStream {
    let (all, met) = (hygienic("__all"), met());
    quote!(if let ::core::option::Option::Some(#met) = #all { #cells } else { 0u64 })
}

impl Context<'_> {
    /// Tells the store of some cells of values, each given by its type and a reference.
    pub fn count_cells(
        &self,
        event: Event,
        measure: &Measure,
        values: impl IntoIterator<Item = (Type, TokenStream)>,
    ) -> TokenStream {
        let name = match event {
            Event::Create => "create",
            Event::Free => "free",
            Event::Recycle => "recycle",
            Event::Input => "input",
            Event::Arguments => "arguments",
            Event::Answer => "answer",
        };
        let mut total = quote!(0u64);
        for (index, (ty, reference)) in values.into_iter().enumerate() {
            let cells = match measure {
                Measure::All => self.cells(&ty, Cells::All, &reference),
                Measure::Linear | Measure::Without => self.cells(&ty, Cells::Linear, &reference),
                Measure::LinearAs(ty) => self.cells(ty, Cells::Linear, &reference),
                Measure::Own => self.length(&ty, &reference),
            };
            let is_part = matches!(measure, Measure::Without) && index > 0;
            total.extend(if is_part { quote!(- (#cells)) } else { quote!(+ (#cells)) });
        }
        let store = super::code::store();
        self.runtime(name, &[quote!(#store), quote!(|| #total)])
    }

    fn length(&self, ty: &Type, reference: &TokenStream) -> TokenStream {
        let name = match *ty.pre {
            Pretype::Array(_) => "len",
            Pretype::Str => "text_len",
            _ => "char_len",
        };
        let length = self.runtime(name, std::slice::from_ref(reference));
        quote!((#length as ::core::primitive::u64))
    }

    fn cells(&self, ty: &Type, which: Cells, reference: &TokenStream) -> TokenStream {
        let (rt, cells) = (&self.rt, self.count(ty, Which::Known(which), reference));
        if which == Cells::Linear || fixed_cells(ty, which).is_some() {
            return cells;
        }
        let met = met();
        quote!(#rt::each_once(|#met| #cells))
    }

    fn count(&self, ty: &Type, which: Which, reference: &TokenStream) -> TokenStream {
        let (rt, met, part) = (&self.rt, met(), hygienic("__part"));
        match (which, &*ty.pre) {
            (Which::Known(which), _) if fixed_cells(ty, which).is_some() => {
                let cells = fixed_cells(ty, which);
                quote!(#cells)
            }
            (_, Pretype::Param(index)) => {
                let counter = counter_of_param(*index);
                quote!(#counter(#reference))
            }
            (_, pre) => {
                let cells = match pre {
                    Pretype::Array(element) => self.count_array(ty, element, which, reference),
                    Pretype::Str if !ty.is_linear() => quote!(#rt::shared_text_cells(#met, #reference)),
                    Pretype::Str => self.length(ty, reference),
                    Pretype::List(element) => self.count_list(ty, element, which, reference),
                    Pretype::Tuple(parts) if !parts.is_empty() => {
                        let fields = (0..parts.len()).map(proc_macro2::Literal::usize_unsuffixed);
                        let parts =
                            parts.iter().zip(fields).map(|(ty, field)| self.count(ty, which, &quote!(&#part.#field)));
                        quote!(match #reference { #part => 1u64 #(+ (#parts))* })
                    }
                    Pretype::Data(id, args) => self.count_data(*id, args, which, reference),
                    _ => {
                        let cells = fixed_cells(ty, Cells::All);
                        quote!(#cells)
                    }
                };
                if which == Which::Asked && !ty.is_linear() { if_all(&cells) } else { cells }
            }
        }
    }

    /// An element that is a number is no cell of its own.
    fn count_array(&self, array: &Type, element: &Type, which: Which, reference: &TokenStream) -> TokenStream {
        let (rt, met, part) = (&self.rt, met(), hygienic("__part"));
        let each = self.count(element, which, &quote!(#part));
        let each = match *element.pre {
            Pretype::Scalar(_) if array.is_linear() => return self.length(array, reference),
            Pretype::Scalar(_) => quote!(0u64),
            Pretype::Param(index) if which == Which::Asked => {
                let is_number = is_number_flag(index);
                quote!(if #is_number { 0u64 } else { #each })
            }
            _ => each,
        };
        if array.is_linear() {
            quote!(#rt::array_cells(#reference, |#part| #each))
        } else {
            quote!(#rt::shared_array_cells(#met, #reference, |#part| #each))
        }
    }

    fn count_list(&self, list: &Type, element: &Type, which: Which, reference: &TokenStream) -> TokenStream {
        let (rt, met, part) = (&self.rt, met(), hygienic("__part"));
        let sequence = quote!(#rt::view(#reference));
        let each = self.count(element, which, &quote!(#part));
        match which {
            _ if !list.is_linear() => quote!(#rt::shared_list_cells(#met, #reference, |#part| #each)),
            Which::Known(which) if fixed_cells(element, which).is_some() => {
                quote!(#rt::uniform_list_cells(#sequence, #each))
            }
            _ => quote!(#rt::list_cells(#sequence, |#part| #each)),
        }
    }

    fn count_data(&self, id: DataId, args: &[Type], which: Which, reference: &TokenStream) -> TokenStream {
        let (rt, all, part) = (&self.rt, hygienic("__all"), hygienic("__part"));
        let counters = args.iter().map(|arg| match *arg.pre {
            // Wrapping it again at each level of a recursion would make the calls ever deeper.
            Pretype::Param(index) if which == Which::Asked => counter_of_param(index).into_token_stream(),
            _ => {
                let cells = self.count(arg, which, &quote!(#part));
                quote!(&|#part| #cells)
            }
        });
        let all = match which {
            Which::Known(Cells::Linear) => quote!(::core::option::Option::None),
            Which::Known(Cells::All) => {
                let met = met();
                quote!(::core::option::Option::Some(#met))
            }
            Which::Asked => quote!(#all),
        };
        match id {
            DataId::OPTION => quote!(#rt::option_cells(#reference, #(#counters),*)),
            DataId::RESULT => quote!(#rt::result_cells(#reference, #(#counters),*)),
            _ => {
                let function = self.counter_name(id);
                let flags = args.iter().map(|arg| match *arg.pre {
                    Pretype::Param(index) if which == Which::Asked => is_number_flag(index).into_token_stream(),
                    _ => arg.scalar().is_some().into_token_stream(),
                });
                quote!(#function(#reference, #all, (#((#counters, #flags),)*)))
            }
        }
    }

    pub fn cell_counters(&self) -> TokenStream {
        (self.program.linkage.first.data..self.program.data.len()).map(|id| self.cell_counter(DataId(id))).collect()
    }

    pub fn counter_name(&self, id: DataId) -> TokenStream {
        self.imported(Exposed::Cells(id))
            .unwrap_or_else(|| self.private("cells", &self.program[id].name).into_token_stream())
    }

    fn cell_counter(&self, id: DataId) -> TokenStream {
        let (rt, data, value, all) = (&self.rt, &self.program[id], hygienic("__value"), hygienic("__all"));
        let types = self.signature(&data.generics);
        let arms = data.variants.iter().enumerate().map(|(index, variant)| {
            let (pattern, names) = self.fields_pattern(id, index);
            let fields = variant.fields.iter().zip(names).map(|(field, name)| {
                let count = |reference| self.count(&field.ty, Which::Asked, &reference);
                match (self.layout.link(id, &field.ty), count(quote!(#name))) {
                    (None, cells) => cells,
                    (Some(Link::Boxed), _) => count(quote!(&**#name)),
                    (Some(Link::Shared), cells) => {
                        let met = met();
                        if_all(&quote!(#rt::shared_cells(#met, #name, |#name| #cells)))
                    }
                }
            });
            quote!(#pattern => 1u64 #(+ (#fields))*,)
        });
        let (name, path, u64) = (self.counter_name(id), self.data_path(id), quote!(::core::primitive::u64));
        let (lifetimes, params) = (types.lifetimes(self.layout.data_lifetimes(id)), types.params());
        let counters = (0..params.len()).map(counter_of_param);
        let flags = (0..params.len()).map(is_number_flag);
        let (allow_deprecated, clause) = (self.allow_deprecated(), self.clause_of_data(id));
        let visibility = self.exposing(Exposed::Cells(id));
        quote! {
            #allow_deprecated #visibility
            fn #name<#(#lifetimes,)* #(#params),*>(
                #value: &#path<#(#lifetimes,)* #(#params),*>,
                #all: ::core::option::Option<&#rt::Met>,
                (#((#counters, #flags),)*): (#((&dyn ::core::ops::Fn(&#params) -> #u64, ::core::primitive::bool),)*),
            ) -> #u64 #clause {
                #rt::unlimited(0, || match #value { #(#arms)* _ => 0 })
            }
        }
    }
}
