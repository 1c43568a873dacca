//! Stand-ins for items of which only the name could be read. Their type fits any use.

use super::{Context, ident};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;
use wlt_core::Unparsed;

impl Context<'_> {
    pub fn unparsed(&self, items: &[Unparsed]) -> TokenStream {
        let (program, error, any) = (self.program, self.error, self.error_type());
        let mut taken: HashSet<_> =
            program.own_functions().iter().map(|it| format!("{}_in", it.name.plain())).collect();
        let declared = (program.functions.iter().map(|it| &it.name))
            .chain(program.data.iter().map(|it| &it.name))
            .chain(program.aliases.iter().map(|it| &it.name))
            .chain(program.extern_types.iter().map(|it| &it.name));
        taken.extend(declared.filter(|name| self.is_own(name)).map(|name| name.plain().to_owned()));
        let mut stubs = TokenStream::new();
        for Unparsed { name, is_function } in items {
            let (own, metered) = (ident(&name.text, self.located(name.span)), format!("{}_in", name.plain()));
            if taken.insert(name.plain().to_owned()) {
                stubs.extend(quote!(pub const #own: #any = #error;));
                stubs.extend((!is_function).then(|| quote!(pub type #own = #any;)));
            }
            if *is_function && taken.insert(metered.clone()) {
                let metered = ident(&metered, self.located(name.span));
                stubs.extend(quote!(pub const #metered: #any = #error;));
            }
        }
        stubs
    }
}
