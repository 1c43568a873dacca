//! The checker's types as an editor shows them. They are close to the real ones, but leave out
//! lifetimes and boxes, which nothing in a sketch needs.

use proc_macro2::TokenStream;
use wlt_core::program::{ExternOp, Generic, Program};
use wlt_core::token::{self, Span, Token};
use wlt_core::types::{Input, Mode, Pretype, Type};

/// `__wl` stands for the runtime.
pub fn written(program: &Program, ty: &Type, generics: &[Generic]) -> TokenStream {
    parsed(&Types { program, generics }.text(ty))
}

/// What the right side of an extern declaration has to be.
pub fn of_rust_side(program: &Program, op: &ExternOp) -> TokenStream {
    let types = Types { program, generics: &op.generics };
    let inputs: Vec<_> = op.inputs.iter().map(|(_, input)| types.input(input)).collect();
    parsed(&format!("&dyn ::core::ops::Fn({}) -> {}", inputs.join(", "), types.text(&op.output)))
}

pub fn of_receiver(program: &Program, method: &ExternOp) -> TokenStream {
    written(program, &method.inputs[0].1.ty, &method.generics)
}

fn parsed(text: &str) -> TokenStream {
    text.parse().unwrap_or_else(|_| quote::quote!(_))
}

struct Types<'a> {
    program: &'a Program,
    generics: &'a [Generic],
}

impl Types<'_> {
    fn text(&self, ty: &Type) -> String {
        let parts: String = ty.parts().into_iter().map(|part| self.text(part) + ",").collect();
        match &*ty.pre {
            Pretype::Scalar(scalar) => format!("::core::primitive::{}", scalar.rust_name()),
            Pretype::Str => "__wl::String".to_owned(),
            Pretype::Array(_) if ty.is_linear() => format!("__wl::Vec<{parts}>"),
            Pretype::Array(_) => format!("__wl::SharedArray<{parts}>"),
            Pretype::List(_) if ty.is_linear() => format!("__wl::List<{parts}>"),
            Pretype::List(_) => format!("__wl::SharedList<{parts}>"),
            Pretype::Tuple(_) => format!("({parts})"),
            Pretype::Data(id, _) => format!("{}<{parts}>", self.program[*id].name.text),
            Pretype::Extern(id, args) => match self.program[*id].rust {
                Some(rust) => self.rust_type(rust, &self.program[*id].generics, args),
                None => format!("{}<{parts}>", self.program[*id].name.text),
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
            (Mode::Hi, Pretype::Str) => "&::core::primitive::str".to_owned(),
            (Mode::Hi, Pretype::Array(element)) => format!("&[{}]", self.text(element)),
            (Mode::Hi, _) => format!("&{}", self.text(&input.ty)),
            (Mode::Mut, _) => format!("&mut {}", self.text(&input.ty)),
        }
    }
}
