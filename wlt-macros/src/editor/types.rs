//! The checker's types as an editor shows them. They are close to the real ones, but leave out
//! lifetimes and boxes, which nothing in a sketch needs.

use crate::link;
use crate::source::Source;
use proc_macro2::TokenStream;
use wlt_core::program::{ExternOp, Generic, Name, Program};
use wlt_core::token::{self, Span, Token};
use wlt_core::types::{Input, Mode, Pretype, Type};

/// Writes types in which `__wl` stands for the runtime.
#[derive(Clone, Copy)]
pub struct Types<'a> {
    pub program: &'a Program,
    /// For each library, what comes before the name of a type of it.
    prefixes: &'a [String],
    generics: &'a [Generic],
}

pub fn library_prefixes(source: &Source) -> Vec<String> {
    let prefix = |library| Some(format!("{}::", link::direct_path(source, library)?).replace("$crate", "crate"));
    (0..source.received.libraries.len()).map(|library| prefix(library).unwrap_or_default()).collect()
}

fn parsed(text: &str) -> TokenStream {
    text.parse().unwrap_or_else(|_| quote::quote!(_))
}

impl<'a> Types<'a> {
    pub fn new(program: &'a Program, prefixes: &'a [String]) -> Self {
        Types { program, prefixes, generics: &[] }
    }

    /// For the types inside an item that has these parameters.
    pub fn within(self, generics: &'a [Generic]) -> Self {
        Types { generics, ..self }
    }

    pub fn written(&self, ty: &Type) -> TokenStream {
        parsed(&self.text(ty))
    }

    /// What the right side of an extern declaration has to be.
    pub fn rust_side(self, op: &'a ExternOp) -> TokenStream {
        let types = self.within(&op.generics);
        let inputs: Vec<_> = op.inputs.iter().map(|(_, input)| types.input(input)).collect();
        parsed(&format!("&dyn ::core::ops::Fn({}) -> {}", inputs.join(", "), types.text(&op.output)))
    }

    pub fn receiver(self, method: &'a ExternOp) -> TokenStream {
        self.within(&method.generics).written(&method.inputs[0].1.ty)
    }

    /// What follows the name in a declaration of the operator.
    pub fn signature(self, op: &'a ExternOp) -> TokenStream {
        let types = self.within(&op.generics);
        let param = |(name, input): &(Name, Input)| match &*name.text {
            "self" => "self".to_owned(),
            name => format!("{name}: {}", types.input(input)),
        };
        let params: Vec<_> = op.inputs.iter().map(param).collect();
        let generics = if op.is_method() { String::new() } else { types.parameters() };
        parsed(&format!("{generics}({}) -> {}", params.join(", "), types.text(&op.output)))
    }

    /// `<T, U>`
    pub fn declared(&self) -> TokenStream {
        parsed(&self.parameters())
    }

    fn parameters(&self) -> String {
        format!("<{}>", self.generics.iter().map(|generic| generic.name.text.clone() + ",").collect::<String>())
    }

    fn path(&self, name: &Name) -> String {
        let library = self.program.library_of(name.span).and_then(|library| self.prefixes.get(library));
        library.cloned().unwrap_or_default() + &name.text
    }

    fn text(&self, ty: &Type) -> String {
        let parts: String = ty.parts().into_iter().map(|part| self.text(part) + ",").collect();
        match &*ty.pre {
            Pretype::Scalar(scalar) => scalar.rust_name().to_owned(),
            Pretype::Str => "__wl::String".to_owned(),
            Pretype::Array(_) if ty.is_linear() => format!("__wl::Vec<{parts}>"),
            Pretype::Array(_) => format!("__wl::SharedArray<{parts}>"),
            Pretype::List(_) if ty.is_linear() => format!("__wl::List<{parts}>"),
            Pretype::List(_) => format!("__wl::SharedList<{parts}>"),
            Pretype::Tuple(_) => format!("({parts})"),
            Pretype::Data(id, args) => match self.program[*id].rust {
                Some(rust) if !self.program.is_imported(rust) => {
                    let path = self.rust_type(rust, &self.program[*id].generics, args);
                    if path.contains('<') { path } else { format!("{path}<{parts}>") }
                }
                _ => format!("{}<{parts}>", self.path(&self.program[*id].name)),
            },
            Pretype::Extern(id, args) => match self.program[*id].rust {
                Some(rust) if !self.program.is_imported(rust) => {
                    self.rust_type(rust, &self.program[*id].generics, args)
                }
                _ => format!("{}<{parts}>", self.path(&self.program[*id].name)),
            },
            Pretype::Function(inputs, output) => {
                let inputs: Vec<_> = inputs.iter().map(|input| self.input(input)).collect();
                format!("fn({}) -> {}", inputs.join(", "), self.text(output))
            }
            Pretype::Param(index) => self.generics.get(*index).map_or("_".to_owned(), |it| it.name.text.clone()),
            Pretype::Error => "_".to_owned(),
        }
    }

    /// The right side of an extern type, with `args` for its parameters.
    fn rust_type(&self, rust: Span, params: &[Generic], args: &[Type]) -> String {
        let mut tokens = self.program.tokens[rust.first as usize..=rust.last as usize].to_vec();
        for token in &mut tokens {
            if let Some((_, arg)) = params.iter().zip(args).find(|(param, _)| token.is_word(&param.name.text)) {
                *token = Token::Literal(self.text(arg));
            }
        }
        token::render(&tokens)
    }

    fn input(&self, input: &Input) -> String {
        match (input.mode, &*input.ty.pre) {
            (Mode::Owned, _) | (Mode::Hi, Pretype::Scalar(_)) => self.text(&input.ty),
            (Mode::Hi, Pretype::Str) => "&str".to_owned(),
            (Mode::Hi, Pretype::Array(element)) => format!("&[{}]", self.text(element)),
            (Mode::Hi, _) => format!("&{}", self.text(&input.ty)),
            (Mode::Mut, _) => format!("&mut {}", self.text(&input.ty)),
        }
    }
}
