//! An interpreter for a language with `let` and recursive functions. Its environment is a shared list.

use super::{Side, Suite};
use std::rc::Rc;

mod wl {
    wlt::wl! {
        #![implicit]

        pub enum Term {
            Number(int),
            Variable(char),
            Add(Term, Term),
            IfLess(Term, Term, Term, Term),
            Let(char, Term, Term),
            /// Calls the function of that index, whose parameter is `n`.
            Call(int, Term),
        }

        fn look_up(scope: un list<(char, int)>, name: char) -> Option<int> {
            match scope {
                [] => None,
                [(bound, value), ..outer] => if bound == name { Some(value) } else { look_up(outer, name) },
            }
        }

        fn evaluate(term: hi Term, scope: un list<(char, int)>, functions: hi array<Term>) -> Option<int> {
            match term {
                Term::Number(n) => Some(n),
                Term::Variable(name) => look_up(scope, name),
                Term::Add(a, b) => Some(evaluate(a, scope, functions)? + evaluate(b, scope, functions)?),
                Term::IfLess(a, b, yes, no) => {
                    if evaluate(a, scope, functions)? < evaluate(b, scope, functions)? {
                        evaluate(yes, scope, functions)
                    } else {
                        evaluate(no, scope, functions)
                    }
                }
                Term::Let(name, value, body) => {
                    let value = evaluate(value, scope, functions)?;
                    evaluate(body, [(name, value), ..scope], functions)
                }
                Term::Call(function, argument) => {
                    let argument = evaluate(argument, scope, functions)?;
                    evaluate(functions[function], [('n', argument)], functions)
                }
            }
        }

        pub fn call_first(functions: hi array<Term>, argument: int) -> Option<int> {
            evaluate(functions[0], [('n', argument)], functions)
        }
    }
}

enum Term {
    Number(i64),
    Variable(char),
    Add(Box<Term>, Box<Term>),
    IfLess(Box<Term>, Box<Term>, Box<Term>, Box<Term>),
    Let(char, Box<Term>, Box<Term>),
    Call(i64, Box<Term>),
}

/// A shared list, as an environment must be once a closure can keep it.
type Scope = Option<Rc<Binding>>;

struct Binding {
    name: char,
    value: i64,
    outer: Scope,
}

fn bind(name: char, value: i64, outer: Scope) -> Scope {
    Some(Rc::new(Binding { name, value, outer }))
}

fn look_up(scope: &Scope, name: char) -> Option<i64> {
    let binding = scope.as_ref()?;
    if binding.name == name { Some(binding.value) } else { look_up(&binding.outer, name) }
}

fn evaluate(term: &Term, scope: &Scope, functions: &[Term]) -> Option<i64> {
    match term {
        Term::Number(n) => Some(*n),
        Term::Variable(name) => look_up(scope, *name),
        Term::Add(a, b) => Some(evaluate(a, scope, functions)? + evaluate(b, scope, functions)?),
        Term::IfLess(a, b, yes, no) => {
            let less = evaluate(a, scope, functions)? < evaluate(b, scope, functions)?;
            evaluate(if less { yes } else { no }, scope, functions)
        }
        Term::Let(name, value, body) => {
            let value = evaluate(value, scope, functions)?;
            evaluate(body, &bind(*name, value, scope.clone()), functions)
        }
        Term::Call(function, argument) => {
            let argument = evaluate(argument, scope, functions)?;
            evaluate(&functions[*function as usize], &bind('n', argument, None), functions)
        }
    }
}

fn call_first(functions: &[Term], argument: i64) -> Option<i64> {
    evaluate(&functions[0], &bind('n', argument, None), functions)
}

/// `f(n) = if n < 2 { n } else { let a = f(n - 1); let b = f(n - 2); a + b }`, in either side's terms.
macro_rules! fibonacci {
    ($term:ty) => {{
        type T = $term;
        let earlier = |by: i64| T::Call(0, T::Add(T::Variable('n').into(), T::Number(-by).into()).into());
        let sum = T::Add(T::Variable('a').into(), T::Variable('b').into());
        let step = T::Let('a', earlier(1).into(), T::Let('b', earlier(2).into(), sum.into()).into());
        vec![T::IfLess(T::Variable('n').into(), T::Number(2).into(), T::Variable('n').into(), step.into())]
    }};
}

fn value<I>((value, _input): (Option<i64>, I)) -> Vec<i64> {
    vec![value.expect("every variable is bound")]
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "interpreter",
        Side { input: &|| fibonacci!(wl::Term), run: |code| (wl::call_first(&code, 19), code), numbers: value },
        Side { input: &|| fibonacci!(Term), run: |code| (call_first(&code, 19), code), numbers: value },
    );
}
