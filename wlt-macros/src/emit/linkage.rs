//! The Rust names that join an importer's code to a library's items.
//!
//! An exporting block gathers what it exposes in one hidden module, each item under its kind and its
//! position, and with it the modules of the libraries that it reaches. An importer gives each such
//! module an alias. So it never spells a library's crate, nor any path that only the library could resolve.

use super::{Context, ident};
use crate::editor;
use crate::form::{self, FnId};
use crate::layout::Slot;
use crate::link::exposure::Mentions;
use crate::link::{self, Outcome};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;
use wlt_core::import::{Counts, Reexport};
use wlt_core::program::{DataId, ExternOpId, ExternTypeId, FunctionId, Name};
use wlt_core::token::Span;

/// A Rust item of a library that its importers may name.
#[derive(Clone, Copy)]
pub enum Exposed {
    Data(DataId),
    Cells(DataId),
    ExternType(ExternTypeId),
    Operator(ExternOpId),
    /// Of a function that stays at home.
    Worker(FunctionId),
    Marker(FunctionId),
}

impl Exposed {
    /// `first` is where its block's items start.
    fn name(self, first: Counts) -> Ident {
        match self {
            Exposed::Data(id) => format_ident!("Data{}", id.0 - first.data),
            Exposed::Cells(id) => format_ident!("cells{}", id.0 - first.data),
            Exposed::ExternType(id) => format_ident!("Extern{}", id.0 - first.extern_types),
            Exposed::Operator(id) => format_ident!("operator{}", id.0 - first.extern_ops),
            Exposed::Worker(id) => format_ident!("worker{}", id.0 - first.functions),
            Exposed::Marker(id) => format_ident!("uses{}", id.0 - first.functions),
        }
    }
}

impl Context<'_> {
    fn declared_name(&self, item: Exposed) -> &Name {
        match item {
            Exposed::Data(id) | Exposed::Cells(id) => &self.program[id].name,
            Exposed::ExternType(id) => &self.program[id].name,
            Exposed::Operator(id) => &self.program[id].name,
            Exposed::Worker(id) | Exposed::Marker(id) => &self.program[id].name,
        }
    }

    pub fn is_own(&self, name: &Name) -> bool {
        !self.program.is_imported(name.span)
    }

    pub fn library_alias(&self, library: usize) -> Ident {
        format_ident!("__wl_library{library}_{:08x}", self.hash)
    }

    /// Its path, unless it is the block's own.
    pub fn imported(&self, item: Exposed) -> Option<TokenStream> {
        let library = self.program.library_of(self.declared_name(item).span)?;
        // An editor shows a path as it is written.
        if editor::is_asking()
            && let Some(path) = link::direct_path(self.source, library)
        {
            let name = ident(&self.declared_name(item).text, proc_macro2::Span::call_site());
            return Some(quote!(#path::#name));
        }
        let (module, name) = (self.library_alias(library), item.name(self.program.linkage.parts[library].first));
        Some(quote!(#module::#name))
    }

    pub fn is_exposed(&self, item: Exposed) -> bool {
        let Some(exposure) = self.exposure else { return false };
        match item {
            Exposed::Data(id) | Exposed::Cells(id) => exposure.data.contains(&id),
            Exposed::ExternType(id) => exposure.extern_types.contains(&id),
            Exposed::Operator(id) => exposure.extern_ops.contains(&id),
            Exposed::Worker(id) => exposure.staying.contains(&id),
            Exposed::Marker(id) => exposure.functions.contains(&id) && self.program[id].header.is_public(),
        }
    }

    /// The visibility of the generated item.
    pub fn exposing(&self, item: Exposed) -> Option<TokenStream> {
        self.is_exposed(item).then(|| quote!(#[doc(hidden)] pub))
    }

    /// The aliases of the libraries, and Rust's side of each `pub use`.
    pub fn imports(&self) -> TokenStream {
        let received = &self.source.received;
        let mut items = TokenStream::new();
        if self.program.linkage.parts.is_empty() {
            return items;
        }
        let modules = wlt_core::modules(&self.source.tokens);
        let visibility = self.program.linkage.export.map(|_| quote!(#[doc(hidden)] pub));
        for (index, library) in received.libraries.iter().enumerate() {
            let direct = received.uses[library.route];
            let (path, outer) =
                (link::path(self.source, &modules[library.route]), link::home_module(received.libraries[direct].id));
            let inner = (direct != index).then(|| link::home_module(library.id)).into_iter();
            let alias = self.library_alias(index);
            items.extend(quote!(#visibility use #path::#outer #(::#inner)* as #alias;));
        }
        items.extend(self.program.linkage.reexports.iter().map(|each| self.reexport(each)));
        items
    }

    fn reexport(&self, Reexport { header, module, name, local, is_function }: &Reexport) -> TokenStream {
        let (header, path) = (self.header(header), link::path(self.source, module));
        let suffixes = if *is_function { &["", "_in"][..] } else { &[""] };
        let mut items = TokenStream::new();
        for suffix in suffixes {
            let [name, local] = [name, local].map(|name| {
                let text = format!("{}{suffix}", name.plain());
                let raw = if wlt_core::token::is_keyword(&text) { "r#" } else { "" };
                ident(&format!("{raw}{text}"), self.located(name.span))
            });
            items.extend(quote!(#header use #path::#name as #local;));
        }
        items
    }

    /// Tells rustc which of the libraries' functions are used, since it is their copies that run.
    pub fn mention_imported_functions(&self, written: usize) -> TokenStream {
        let mut found = Mentions::default();
        let own = self.program.functions[self.program.linkage.first.functions..written].iter();
        own.map(|function| &function.body).chain(&self.program.main).for_each(|body| found.term(self.program, body));
        let sources: BTreeSet<_> = found.functions.iter().map(|id| self.sources[id.0]).collect();
        let markers: Vec<_> = sources.into_iter().filter_map(|id| self.imported(Exposed::Marker(id))).collect();
        if markers.is_empty() { TokenStream::new() } else { quote!(const _: () = { #(let _ = #markers;)* };) }
    }

    /// The macro and the hidden module of an exporting block.
    pub fn export(&self, module: &form::Module) -> Option<TokenStream> {
        let (exposure, export) = self.exposure.zip(self.program.linkage.export)?;
        let mut paths = Vec::new();
        for &id in &exposure.data {
            let (path, counter) = (self.exposed_data_path(id), self.counter_name(id));
            paths.extend([(Exposed::Data(id), path), (Exposed::Cells(id), counter)]);
        }
        paths.extend(exposure.extern_types.iter().map(|id| (Exposed::ExternType(*id), self.extern_alias(*id))));
        paths.extend(exposure.extern_ops.iter().map(|id| (Exposed::Operator(*id), self.operator_name(*id, export))));
        for &id in &exposure.functions {
            paths.push((Exposed::Worker(id), self.worker_scope(module, FnId(id.0))));
            paths.push((Exposed::Marker(id), self.marker_path(id)));
        }
        paths.retain(|(item, _)| self.is_exposed(*item));
        let own = self.program.linkage.first.data..self.program.data.len();
        let dense = own.enumerate().filter(|(_, id)| matches!(self.layout.slot(DataId(*id)), Slot::Dense(_)));
        let outcome = Outcome::Compiled { dense: dense.map(|(at, _)| at).collect() };
        let (interface, home) = (link::export(self.source, export, &outcome), self.home_module(export, paths));
        Some(quote!(#interface #home))
    }

    /// For a block without code, only the types that its importers' signatures may have.
    pub fn stub_export(&self) -> Option<TokenStream> {
        let own = (self.program.linkage.first.data..self.program.data.len()).map(DataId);
        let public = own.filter(|id| self.program[*id].header.is_public() && !self.program[*id].is_extern);
        let paths = public.map(|id| (Exposed::Data(id), self.data_path(id)));
        Some(self.home_module(self.program.linkage.export?, paths.collect()))
    }

    fn home_module(&self, export: Span, paths: Vec<(Exposed, TokenStream)>) -> TokenStream {
        let (stand_ins, mut items) = self.stand_ins();
        for (item, path) in paths {
            let name = item.name(self.program.linkage.first);
            items.extend(quote!(pub use super::#path as #name;));
        }
        for (index, library) in self.source.received.libraries.iter().enumerate() {
            let (alias, name) = (self.library_alias(index), link::home_module(library.id));
            items.extend(quote!(pub use super::#alias as #name;));
        }
        let (name, allow_deprecated) =
            (link::home_module(link::identity(self.source, export)), self.allow_deprecated());
        quote!(#stand_ins #[doc(hidden)] #allow_deprecated pub mod #name { #items })
    }
}
