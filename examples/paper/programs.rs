//! The case studies of Héctor Gramaglia, *Weak-Linear Types* (arXiv 2402.12108), and one more.

/// Compiles one text twice: as it is, in `li`, and as the paper's baseline, in `un`.
///
/// A caller passes the paper's `λx. x + 1`, whose literal a Rust closure would hide from the meter.
macro_rules! program {
    ($name:ident { $($text:tt)* } $(caller { $($caller:tt)* })?) => {
        pub mod $name {
            pub mod li {
                wlt::wl! { $($text)* $($($caller)*)? }
            }

            pub mod un {
                wlt::wl! { #![unrestricted] $($text)* $($($caller)*)? }
            }

            #[allow(dead_code, reason = "only the tests step the programs")]
            pub const TEXT: &str = stringify!($($text)*);
        }
    };
}

program!(fib {
    pub fn fib(x: int) -> (int, int, int) {
        if x == 0 {
            (x, 1, 1)
        } else {
            let (x, w, y) = fib(x - 1);
            (x, id(y), wrapping_add(w, y))
        }
    }
});

program!(mapa {
    fn mapa(f: un fn(int) -> int) -> fn((array, int, int)) -> (array, int, int) {
        |(a, i, n)| {
            if i == n {
                (a, i, n)
            } else {
                let z = a[i];
                mapa(f)((a[i <- f(z)], i + 1, n))
            }
        }
    }
} caller {
    pub fn increment(whole: (array, int, int)) -> (array, int, int) {
        mapa(|x| x + 1)(whole)
    }
});

program!(map {
    pub fn count((n, x): (int, int)) -> list<int> {
        if n == 0 {
            drop(n);
            drop(x);
            []
        } else {
            [id(x), ..count((n - 1, x + 1))]
        }
    }

    fn map(f: un fn(int) -> int) -> fn(list<int>) -> list<int> {
        |xs| match xs {
            [] => [],
            [z, ..zs] => [f(z), ..map(f)(zs)],
        }
    }
} caller {
    pub fn increment(xs: list<int>) -> list<int> {
        map(|x| x + 1)(xs)
    }
});

program!(sort {
    fn swap((a, i, j): (array, un int, un int)) -> array {
        let z = a[i];
        let y = a[j];
        let a = a[i <- y];
        a[j <- z]
    }

    fn ins((a, i): (array, un int)) -> array {
        if i == 0 {
            a
        } else {
            let j = i - 1;
            if a[i] < a[j] { ins((swap((a, i, j)), j)) } else { ins((a, j)) }
        }
    }

    pub fn sort((a, i, n): (array, un int, un int)) -> array {
        if i == n { a } else { sort((ins((a, i)), i + 1, n)) }
    }
});

program!(sort_linear {
    // The same sort with linear indices: it leaves no cell behind.
    fn ins(a: array, i: int) -> array {
        if i == 0 {
            drop(i);
            a
        } else {
            let j = i - 1;
            let z = a[i];
            let y = a[j];
            if z < y {
                let a = a[i <- y];
                ins(a[j <- z], j)
            } else {
                drop((i, z, y));
                ins(a, j)
            }
        }
    }

    pub fn sort(a: array, i: int, n: int) -> array {
        if i == n {
            drop((i, n));
            a
        } else {
            sort(ins(a, id(i)), i + 1, n)
        }
    }
});
