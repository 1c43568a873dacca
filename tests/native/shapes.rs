//! Compares functions of a list with the machine.

/// Each `test` gives the machine's value and counts, on lists whose buffers wrap at every place.
macro_rules! shapes {
    ($($name:ident { $($items:tt)* })*) => {$(
        #[test]
        #[allow(dead_code)]
        fn $name() {
            shapes!(@compare { $($items)* } 0 0);
            shapes!(@compare { $($items)* } 1 0);
            shapes!(@compare { $($items)* } 3 4);
        }
    )*};
    (@compare { $($items:tt)* } $kept:literal $added:literal) => {
        shapes!(@run {
            $($items)*
            fn up(from: un int, to: un int) -> list<un int> { if from == to { [] } else { [from, ..up(from + 1, to)] } }
            fn onto(n: un int, xs: list<un int>) -> list<un int> { if n == 0 { xs } else { onto(n - 1, [n * 10, ..xs]) } }
            test(onto($added, up(0, $kept)))
        })
    };
    (@run { $($program:tt)* }) => {{
        let (mut meter, mut machine) = (wlt::Meter::new(), wlt::wl_program! { $($program)* }.machine());
        assert_eq!(format!("{:?}", wlt::wl! { in &mut meter; $($program)* }), machine.run(10_000).unwrap());
        assert_eq!(meter.cost(), machine.cost());
    }};
}

pub(crate) use shapes;
