//! The built-in data types, and what a declared one must satisfy to be one Rust type.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Data, Field, Generic, Header, Name, Program, Shape, Variant};
use crate::types::{Abilities, Pretype, Qual, Type};

pub fn builtin(unrestricted: bool) -> Vec<Data> {
    let name = |text: &str| Name { text: text.to_owned(), ..Name::default() };
    let variant = |(text, param): (&str, Option<usize>)| {
        let field =
            |index| Field { header: Header::default(), name: None, ty: Type::new(Qual::Li, Pretype::Param(index)) };
        let shape = if param.is_some() { Shape::Tuple } else { Shape::Unit };
        Variant { header: Header::default(), name: name(text), shape, fields: param.map(field).into_iter().collect() }
    };
    let data = |text, generics: &[&str], variants: [(&str, Option<usize>); 2]| Data {
        header: Header::default(),
        name: name(text),
        is_struct: false,
        derives_copy: true,
        field_default: if unrestricted { Qual::Un } else { Qual::Li },
        generics: generics.iter().map(|text| Generic::unbounded(name(text))).collect(),
        variants: variants.map(variant).into(),
        declared: None,
        offers: Abilities::default(),
        is_extern: false,
        rust: None,
    };
    vec![
        data("Option", &["T"], [("None", None), ("Some", Some(0))]),
        data("Result", &["T", "E"], [("Ok", Some(0)), ("Err", Some(1))]),
    ]
}

pub fn check(program: &Program, errors: &mut Vec<Diagnostic>) {
    check_parameters_are_used(program, errors);
    let groups = program.data_groups();
    let is_param = |ty: &Type| matches!(*ty.pre, Pretype::Param(_));
    for (data, &group) in program.data.iter().zip(&groups) {
        let grows = |ty: &Type| match &*ty.pre {
            Pretype::Data(id, args) => {
                groups[id.0] == group && args.iter().any(|arg| !is_param(arg) && arg.mentions(&is_param))
            }
            _ => false,
        };
        if let Some(variant) = data.variants.iter().find(|it| it.fields.iter().any(|field| field.ty.mentions(&grows))) {
            let message = format!("`{}` holds itself at ever larger type arguments", data.name.text);
            let help = "where a type mentions itself, pass its type parameters on unchanged";
            errors.push(Diagnostic::new(Code::RecursionChangesTypes, variant.name.span, message, help));
        }
    }
}

/// As in Rust, passing a parameter on to the type itself is no use of it.
fn check_parameters_are_used(program: &Program, errors: &mut Vec<Diagnostic>) {
    fn uses(ty: &Type, param: usize, used: &[Vec<bool>]) -> bool {
        match &*ty.pre {
            Pretype::Param(index) => *index == param,
            Pretype::Data(id, args) => args.iter().zip(&used[id.0]).any(|(arg, &kept)| kept && uses(arg, param, used)),
            Pretype::Error => true,
            _ => ty.parts().into_iter().any(|part| uses(part, param, used)),
        }
    }
    let mut used: Vec<_> = program.data.iter().map(|data| vec![false; data.generics.len()]).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (id, data) in program.data.iter().enumerate() {
            for param in 0..data.generics.len() {
                if !used[id][param] && data.fields().any(|field| uses(&field.ty, param, &used)) {
                    used[id][param] = true;
                    changed = true;
                }
            }
        }
    }
    let of_data = program.data.iter().zip(&used).flat_map(|(data, used)| data.generics.iter().zip(used.clone()));
    let of_aliases = program.aliases.iter().flat_map(|alias| {
        alias.generics.iter().enumerate().map(|(param, generic)| (generic, uses(&alias.ty, param, &used)))
    });
    for (generic, _) in of_data.chain(of_aliases).filter(|(_, used)| !used) {
        let message = format!("the type parameter `{}` is never used", generic.name.text);
        errors.push(Diagnostic::new(
            Code::BadDeclaration,
            generic.name.span,
            message,
            "remove it, or hold a value of it",
        ));
    }
}
