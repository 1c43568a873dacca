//! A recursive call takes constant stack if nothing follows it but building the result.

use crate::thread::in_constant_stack;
use wlt::{Meter, wl, wl_program};

/// Each `make(n)` goes deep on both stores, and gives the machine's value and counts.
macro_rules! shapes {
    ($($name:ident { $($items:tt)* })*) => {$(
        #[test]
        #[allow(dead_code)]
        fn $name() {
            wl! { $($items)* }
            let (mut meter, mut machine) = (Meter::new(), wl_program! { $($items)* make(5) }.machine());
            assert_eq!(format!("{:?}", make_in(5, &mut meter)), machine.run(10_000).unwrap());
            let (ours, theirs) = (meter.cost(), machine.cost());
            // The argument is input here, and a literal there.
            assert_eq!((ours.input + ours.created, ours.freed, ours.peak), (theirs.created, theirs.freed, theirs.peak));
            in_constant_stack(|| {
                let _deep = (make(30_000), make_in(30_000, &mut Meter::new()));
            });
        }
    )*};
}

shapes! {
    some_inside_a_branch {
        struct Link { next: Option<Link> }
        fn make(n: un int) -> Link { Link { next: if n > 0 { Some(make(n - 1)) } else { None } } }
    }

    a_type_that_holds_itself_both_bare_and_wrapped {
        enum Path { End, Bare(Path), Tried(Result<Path, int>) }
        fn make(n: un int) -> Path {
            match n % 2 == 0 {
                true => if n == 0 { Path::End } else { Path::Bare(make(n - 1)) },
                false => Path::Tried(Ok(make(n - 1))),
            }
        }
    }

    a_variable_that_the_call_uses_too {
        enum Row<T> { Start, Then(Row<T>, T) }
        fn row<T: un>(n: un int, x: T) -> Row<T> { if n == 0 { Row::Start } else { Row::Then(row(n - 1, x), x) } }
        fn make(n: un int) -> Row<un array> { row(n, array![7]) }
    }

    a_tuple_and_nested_branches {
        enum Path { End, Step((int, Option<Path>, list<int>)) }
        fn make(n: un int) -> Path {
            let next = match un (n, n % 2) { (0, _) => None, (_, 0) => { let rest = make(n - 1); Some(rest) } _ => Some(make(n - 1)) };
            Path::Step((1, next, [2]))
        }
    }

    an_element_of_a_list {
        struct Rose(list<Rose>);
        fn make(n: un int) -> Rose { if n == 0 { Rose([]) } else { Rose([Rose([]), make(n - 1), Rose([])]) } }
    }

    a_list_that_is_an_element {
        struct Grid(list<list<Grid>>);
        fn make(n: un int) -> Grid { Grid(if n == 0 { [] } else { [[], row(n), []] }) }
        fn row(n: un int) -> list<Grid> { [make(n - 1)] }
    }

    shared_types_that_hold_each_other {
        un enum Even { Zero, Next(Odd, int) }
        un struct Odd(list<list<Even>>);
        fn make(n: un int) -> un Even { if n == 0 { Even::Zero } else { Even::Next(odd(n), n) } }
        fn odd(n: un int) -> un Odd { Odd([[make(n - 1)]]) }
    }

    copies_of_a_number_under_both_qualifiers {
        fn make(n: un int) -> int { if n == 0 { 0 } else { id(shared(n)) } }
        fn shared(n: un int) -> un int { id(make(n - 1)) }
    }

    a_function_item_follows {
        enum Steps { Done, After(Steps, un fn(int) -> int) }
        fn next(x: int) -> int { x + 1 }
        fn steps(n: un int) -> Steps { Steps::After(if n == 0 { Steps::Done } else { steps(n - 1) }, next) }
        fn run(steps: Steps, x: int) -> int { match steps { Steps::Done => x, Steps::After(rest, f) => run(rest, f(x)) } }
        fn make(n: un int) -> int { run(steps(n), 0) }
    }
}
