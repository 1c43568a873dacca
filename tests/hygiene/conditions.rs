//! `#[cfg]` on parts smaller than an item.

use wlt::{wl, wl_program};

wl! {
    enum Shape { Dot, #[cfg(any())] Line(int), Square { side: int, #[cfg(any())] colour: Colour } }

    fn square(side: int, #[cfg(any())] colour: Colour) -> Shape {
        Shape::Square { side, #[cfg(any())] colour }
    }

    fn side(shape: Shape) -> int {
        match shape {
            #[cfg(all())]
            Shape::Dot => 0,
            /// Not in this build.
            #[cfg(any())]
            Shape::Line(n) => { missing(n) }
            Shape::Square { #[cfg(any())] colour: _, side } => side,
            #[cfg(any())]
            _ => 1
        }
    }

    fn statements(x: int) -> int {
        #[cfg(any())]
        let x = x + 100;
        #[cfg(all())]
        let x = x + 1;
        #[cfg(any())]
        drop(x);
        #[cfg(all())]
        { x * 2 }
        #[cfg(any())]
        { x * 3 }
    }

    extern { fn negate(#[cfg(any())] log: Log, n: int) -> int = i64::wrapping_neg; }

    fn elements() -> (list<int>, array, (int, int)) {
        let f = |#[cfg(any())] log: Result<Log, int>, n: int| negate(#[cfg(any())] log, n);
        ([1, #[cfg(any())] 2, 3], array![#[cfg(any())] 1, 2], (f(1), #[cfg(any())] 2, 3))
    }
}

#[test]
fn arms_fields_and_parameters() {
    assert_eq!((side(square(4)), side(Shape::Dot)), (4, 0));
}

#[test]
fn statements_and_the_result() {
    assert_eq!(statements(1), 4);
    assert_eq!(wl! { let x = 1; #[cfg(any())] let x = x + 1; x }, 1);
}

#[test]
fn arguments_and_elements() {
    assert_eq!(elements(), (vec![1, 3].into(), vec![2], (-1, 3)));
}

#[test]
fn a_program_to_look_inside_has_the_same_parts() {
    let program = wl_program! { match true { #[cfg(any())] _ => 77, true => 1, false => 2 } };
    assert!(!program.to_string().contains("77"), "{program}");
}
