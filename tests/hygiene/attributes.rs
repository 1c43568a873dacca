//! Attributes on items.

use wlt::wl;

wl! {
    #[cfg(test)]
    fn which() -> int { 1 }
    #[cfg(not(test))]
    fn which() -> int { never checked }

    #[cfg(all(test, any(unix, not(unix))))]
    #[cfg_attr(test, derive(PartialEq))]
    #[cfg_attr(not(test), derive(Debug, Clone))]
    un enum Mode { #[cfg(not(test))] Off, On { #[cfg(not(test))] gone: Missing, level: int } }

    extern {
        #[cfg(not(test))]
        fn widen(x: int) -> int = missing::function;
        #[cfg(test)]
        fn widen(x: int) -> int = |x| x * 10;
    }

    #[cfg(not(test))]
    extern { type Missing; }

    #[inline(never)]
    #[cfg_attr(test, in_place, must_use)]
    fn level(mode: un Mode) -> int { match mode { Mode::On { level } => widen(level) } }

    #[inline(always)]
    #[cfg_attr(test, cfg_attr(test, allow(unused_variables)))]
    fn on(unused: un int) -> un Mode { Mode::On { level: 4 } }

    #[cfg_attr(test, test)]
    #[should_panic(expected = "index")]
    fn a_function_can_be_a_test() { drop(array![1][1]); }
}

#[test]
fn conditions_choose_among_items_variants_and_fields() {
    assert_eq!((which(), level(on(0))), (1, 40));
    assert_eq!(on(0).clone(), Mode::On { level: 4 });
}

#[test]
fn conditions_in_an_expression() {
    let value = wl! {
        #[cfg(test)] fn f() -> int { 1 }
        #[cfg(not(test))] fn f() -> int { 2 }
        f() + 10
    };
    assert_eq!(value, 11);
    let program = wlt::wl_program! { #[cfg(not(test))] fn gone() {} #[cfg(test)] fn kept() {} kept() }.to_string();
    assert!(program.contains("fn kept") && !program.contains("gone"), "{program}");
}

#[test]
fn tests_are_run_by_the_harness_and_left_out_without_it() {
    let source = "wlt::wl! {
        extern { fn check(ok: bool) = |ok| assert!(ok); }
        #[test] fn passes() { check(1 + 1 == 2) }
        #[test] #[ignore] fn waits() { check(false) }
    }";
    let printed = crate::rustc::Crate::new("harness", source).run(&["--test"]);
    assert!(printed.contains("test passes ... ok") && printed.contains("1 passed; 0 failed; 1 ignored"), "{printed}");
    crate::rustc::Crate::new("no_harness", source).assert_clean();
}

#[test]
fn a_block_may_have_more_conditions_than_rustc_has_levels_of_expansion() {
    let item = |at| format!("#[cfg(on = \"{at}\")] pub fn f() -> int {{ {at} }}\n");
    let source =
        format!("wlt::wl! {{ {} }} fn main() {{ print!(\"{{}}\", f()); }}", String::from_iter((0..200).map(item)));
    assert_eq!(crate::rustc::Crate::new("conditions", &source).run(&["--cfg", "on=\"150\""]), "150");
}
