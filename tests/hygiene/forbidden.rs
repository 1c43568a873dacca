//! An `#[allow]` in generated code is an error in a crate that forbids the lint.

use crate::rustc::Crate;

const EVERYTHING: &str = include_str!("crates/everything.rs");

const FORBIDDEN: &str = "#![forbid(deprecated, dead_code, arithmetic_overflow, unconditional_panic, unreachable_code)]
    #![forbid(non_snake_case, non_camel_case_types, unused_variables, unused_mut, unused_parens)]
    #![forbid(clippy::all, clippy::pedantic, clippy::unwrap_used, clippy::redundant_pub_crate)]\n";

/// What would draw a lint if rustc took it for the user's own Rust.
const BAIT: &str = "wlt::wl! {
    extern {
        fn Twice(_n: hi int) -> int = i64::wrapping_neg;
        fn ignore(_n: int) = |_| ();
    }
    type Count = int;
    pub fn six(a: un int, b: un int, c: un int, d: un int, e: un int, f: un int) -> list<int> {
        if a == 0 { [] } else { [b + c, ..six(a - 1, c, d, e, f, b)] }
    }
    pub fn fails(n: un int) -> (Count, u8, int, int) {
        ignore(Twice(n));
        (9223372036854775807 + 1, 1 << 9, 1 / 0, pow(n, 2))
    }
}";

#[test]
fn a_crate_may_forbid_any_lint_that_its_blocks_do_not_break() {
    let source = format!("{FORBIDDEN}{EVERYTHING}{BAIT}");
    Crate { compiler: "clippy-driver", ..Crate::new("forbids", &source) }.assert_clean();
    // Overflows are looked for only when code is generated.
    Crate::new("forbids_overflow", &format!("{FORBIDDEN}{BAIT}")).build(&["--crate-type=lib"]);
}

#[test]
fn generated_code_may_name_what_the_block_deprecates() {
    let source = "#![deny(warnings)] wlt::wl! {
        #[deprecated] pub struct Old(pub int);
        pub enum Kind { #[deprecated] Gone(Kind), Here { #[deprecated] size: int } }
    }";
    Crate::new("deprecates", source).assert_clean();
}
