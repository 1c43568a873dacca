wlt::wl! {
    extern {
        fn used(x: int) -> int = |x| x;
    }

    pub fn parameter(unused: un int, _silent: un int) -> int { helper(1) }
                  // ^ unused_variables

    pub fn local() -> int {
        let (kept, lost) = un (1, 2);
                // ^ unused_variables
        let f = |ignored: un int| kept + 1;
              // ^ unused_variables
        match Some(un 1) { Some(n) => f(0), None => f(1) }
                             // ^ unused_variables
    }

    pub fn lent(values: hi array) {}
             // ^ unused_variables

    pub fn alternatives(pair: un (int, int)) -> int { match pair { (0 | 1, n) => 1, _ => 0 } }
                                                                        // ^ unused_variables

    fn helper(x: int) -> int { used(x) }

    fn forgotten(n: un int) -> int { if n == 0 { 0 } else { forgotten(n - 1) } }
    // ^ dead_code

    fn only_metered() {}

    #[allow(dead_code, unused_variables)]
    fn excused(unused: un int) {}

    pub fn Capital() {}
        // ^ non_snake_case

    #[deprecated]
    pub fn old() {}
}

pub fn caller() -> i64 {
    only_metered_in(&mut wlt::Meter::new());
    old();
 // ^ deprecated
    wlt::wl! { let idle = un 1; 2 }
                // ^ unused_variables
}
