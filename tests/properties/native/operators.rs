//! Programs that apply each built-in operator to awkward constants.

use crate::generate::{Generated, arithmetic, operators};
use crate::{Case, outcome, seeds};

/// How many applications of an operator are drawn, at most, to find one that gives a value.
const ATTEMPTS: u64 = 50;

/// An expression and its type.
type Application = (String, String);

/// Every operator, in tuples of those applications that give a value, and alone for some that fault.
pub fn cases() -> Vec<Case> {
    let seeds = seeds(10, 2 * operators().len() as u64);
    let mut values = Vec::new();
    let mut faults = Vec::new();
    'operators: for (&op, seed) in operators().iter().cycle().zip(seeds.clone()) {
        for attempt in 0..ATTEMPTS {
            let application = arithmetic::application(op, seed * ATTEMPTS + attempt);
            let (value, _) = outcome(&tuple(seed, std::slice::from_ref(&application)).load());
            if value.is_ok() {
                values.push(application);
                continue 'operators;
            }
            faults.push(application);
        }
        panic!("{op:?} always faults");
    }
    assert!(!faults.is_empty());
    // There are fewer groups than seeds.
    let groups = values.chunks(12).chain(faults.chunks(1).take(values.len() / 20));
    groups.zip(seeds).map(|(parts, seed)| tuple(seed, parts)).collect()
}

fn tuple(seed: u64, parts: &[Application]) -> Case {
    let (results, types): (Vec<String>, Vec<String>) = parts.iter().cloned().unzip();
    let result_type = format!("({},)", types.join(", "));
    let result = format!("{{ let all: {result_type} = ({},); all }}", results.join(", "));
    Case { seed, source: Generated { items: String::new(), result_type, result } }
}
