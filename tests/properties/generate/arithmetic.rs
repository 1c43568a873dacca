//! Single operators on awkward constants, which whole programs avoid so as to run to a value.

use super::operator::{definition, write};
use super::rng::Rng;
use super::types::scalars;
use wlt_core::operator::{Op, Slot};
use wlt_core::types::{Class, Scalar};

/// An application of `op` to literals, and the type of its result.
pub fn application(op: Op, seed: u64) -> (String, String) {
    let (definition, mut rng) = (definition(op), Rng(seed));
    let mut of_class = |class: Class| {
        rng.pick(scalars().into_iter().filter(|it| class.includes(it.class()))).expect("no class is empty")
    };
    let (chosen, count) = (of_class(definition.class), of_class(Class::INTEGER));
    let target = of_class(if chosen == Scalar::Bool { Class::INTEGER } else { Class::NUMBER });
    let operand = |slot: &Slot| match slot {
        Slot::Array => format!("array![{}, {}]", constant(&mut rng, chosen), constant(&mut rng, chosen)),
        Slot::Count if rng.percent(70) => format!("{}{}", rng.below(10), count.rust_name()),
        Slot::Count => constant(&mut rng, count),
        Slot::Int => rng.one_of(&[-1, 0, 0, 1, 1, 1, 2]).to_string(),
        _ => constant(&mut rng, chosen),
    };
    let operands: Vec<String> = definition.inputs.iter().map(operand).collect();
    let output = match definition.output {
        Slot::A => chosen.to_string(),
        Slot::Array => format!("array<{chosen}>"),
        Slot::Bool => "bool".to_owned(),
        Slot::Int => "int".to_owned(),
        Slot::IntArray => "array".to_owned(),
        Slot::Count => count.to_string(),
        Slot::Target => target.to_string(),
        Slot::Option | Slot::Unit | Slot::Char | Slot::Str => unreachable!("{op:?} needs a place"),
    };
    (write(op, &operands, &output), output)
}

fn constant(rng: &mut Rng, scalar: Scalar) -> String {
    let largest = u128::MAX >> (128 - scalar.bits());
    let digits = match (scalar.class(), rng.below(8)) {
        (Class::BOOL, choice) => return (choice < 4).to_string(),
        (Class::FLOAT, _) => {
            rng.one_of(&["0.0", "0.1", "-0.5", "1.0", "2.5", "-7.25", "300.7", "1e30", "-1e30"]).to_owned()
        }
        (Class::UNSIGNED, 0) => largest.to_string(),
        (Class::SIGNED, 0) => (largest / 2).to_string(),
        (Class::SIGNED, 1) => format!("-{}", largest / 2 + 1),
        (Class::SIGNED, 2 | 3) => format!("-{}", rng.one_of(&[1, 1, 7])),
        _ => rng.one_of(&[0, 1, 2, 3, 5, 64, 127]).to_string(),
    };
    format!("({digits}{})", scalar.rust_name())
}
