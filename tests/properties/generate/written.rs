//! The text of types and of variants.

use super::Generator;
use super::types::Variant;
use wlt_core::types::{Input, Pretype, Qual, Type};

impl Generator {
    pub fn generics_text(&self) -> String {
        let each = |(index, bound): (usize, &Qual)| format!("T{index}{}", if *bound == Qual::Un { ": un" } else { "" });
        let all: Vec<String> = self.generics.iter().enumerate().map(each).collect();
        if all.is_empty() { String::new() } else { format!("<{}>", all.join(", ")) }
    }

    /// A variant as an expression or a pattern. Only labelled `fields` may be out of order.
    pub fn variant_text(&self, ty: &Type, variant: usize, fields: Vec<(usize, String)>) -> String {
        let texts: Vec<&str> = fields.iter().map(|(_, text)| &**text).collect();
        match (&*ty.pre, &texts[..]) {
            (Pretype::Data(id, _), _) => {
                let (data, variant) = (&self.data[id.0], &self.data[id.0].variants[variant]);
                let parent = if data.is_struct || id.is_builtin() { String::new() } else { format!("{}::", data.name) };
                variant.write(&(parent + &variant.name), fields)
            }
            (Pretype::List(_), [head, tail]) => format!("[{head}, ..{tail}]"),
            (Pretype::List(_), _) => "[]".to_owned(),
            (_, [only]) => format!("({only},)"),
            _ => format!("({})", texts.join(", ")),
        }
    }

    pub fn show(&self, ty: &Type) -> String {
        match *ty.pre {
            _ if ty.is_unit() => "()".to_owned(),
            Pretype::Param(_) => self.show_pretype(ty),
            _ => format!("{} {}", ty.qual, self.show_pretype(ty)),
        }
    }

    pub fn show_input(&self, input: &Input) -> String {
        let ty = self.show(&input.ty);
        if input.is_hidden() { format!("hi {}", ty.strip_prefix("li ").unwrap_or(&ty)) } else { ty }
    }

    fn show_pretype(&self, ty: &Type) -> String {
        let parts = || ty.parts().iter().map(|part| self.show(part)).collect::<Vec<_>>();
        match &*ty.pre {
            Pretype::Scalar(scalar) => scalar.to_string(),
            Pretype::Array(element) => format!("array<{}>", element.scalar().expect("arrays hold scalars here")),
            Pretype::Tuple(_) => self.variant_text(ty, 0, parts().into_iter().enumerate().collect()),
            Pretype::List(element) => format!("list<{}>", self.show(element)),
            Pretype::Function(inputs, output) => {
                let inputs: Vec<String> = inputs.iter().map(|input| self.show_input(input)).collect();
                format!("fn({}) -> {}", inputs.join(", "), self.show(output))
            }
            Pretype::Data(id, args) if args.is_empty() => self.data[id.0].name.clone(),
            Pretype::Data(id, _) => format!("{}<{}>", self.data[id.0].name, parts().join(", ")),
            Pretype::Param(index) => format!("T{index}"),
            Pretype::Extern(..) => "Res".to_owned(),
            Pretype::Str | Pretype::Error => unreachable!("no such type is generated"),
        }
    }
}

impl Variant {
    pub fn write(&self, path: &str, fields: Vec<(usize, String)>) -> String {
        let label = |(index, text)| if self.has_labels { format!("k{index}: {text}") } else { text };
        let fields = fields.into_iter().map(label).collect::<Vec<_>>().join(", ");
        match (self.has_labels, self.fields.is_empty()) {
            (true, _) => format!("{path} {{ {fields} }}"),
            (_, true) => path.to_owned(),
            _ => format!("{path}({fields})"),
        }
    }
}
