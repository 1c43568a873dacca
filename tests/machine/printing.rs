//! The marked text, the derivation and the trace, as a reader sees them.

use crate::{load, run_checked};

#[test]
fn the_text_has_every_mark_and_type() {
    let program = load("fn inc(x: int) -> (int, int) { let y = x + 1; (y, x) } inc(2)");
    let expected = "\
fn inc(x: li int) -> li (li int, li int) {
    let y: li int = li (hi x + li 1);
    li (y, x)
}

inc(li 2)";
    assert_eq!(program.to_string(), expected);
}

#[test]
fn a_derivation_shows_where_a_variable_is_hidden_owned_or_absent() {
    let expected = "\
the result
(let) · ⊢ { let x = …; … } : li (li int, li int)
├─ (op)  · ⊢ li 3 : li int
└─ (tup) x: li int ⊢ li (li id(hi x), li (x + li 1)) : li (li int, li int)
   ├─ (op)  x: hi int ⊢ li id(hi x) : li int
   │  └─ (hi)  x: hi int ⊩ x : hi int
   └─ (op)  x: li int ⊢ li (x + li 1) : li int
      ├─ (var) x: li int ⊢ x : li int
      └─ (op)  · ⊢ li 1 : li int";
    assert_eq!(load("let x = 3; (id(x), x + 1)").derivation().to_string(), expected);
}

#[test]
fn a_trace_shows_each_configuration() {
    let expected = "   0      S: ·
          e: let x = «li 3»; li (x + un 1)
   1 eva  S: @1 = li 3
          e: let x = @1; li (x + un 1)
   2 ele  S: @1 = li 3
          e: li (@1 + «un 1»)
   3 eva  S: @1 = li 3, @2 = un 1
          e: li (@1 + @2)
   4 eop  S: @2 = un 1, @3 = li 4
          e: @3
value 4; cells created 3, freed 1, peak 2";
    assert_eq!(load("let x = 3; x + un 1").trace().to_string(), expected);
}

#[test]
fn a_trace_fits_a_terminal() {
    let program = load(&format!("{} mapa(|x| x + 1)((range(2), 0, 2))", crate::programs::mapa::TEXT));
    let trace = program.trace().to_string();
    assert!(trace.lines().count() > 100 && trace.lines().all(|line| line.chars().count() <= 110), "{trace}");
}

pub fn assert_checks_again(text: &str) {
    let program = load(text);
    let (marked, again) = (program.to_string(), load(&program.to_string()));
    assert_eq!(again.to_string(), marked);
    assert_eq!(run_checked(&again), run_checked(&program), "{marked}");
}

#[test]
fn names_are_changed_where_they_would_capture() {
    // Two variables of one name and different hygiene, as `macro_rules!` leaves them.
    assert_checks_again("let x = 1; let x\u{1}7 = 20; x - x\u{1}7");
    assert_checks_again(
        "struct P { x: int } fn f(p: hi P, p_x: int) -> int { p.x - p_x } let p = P { x: 5 }; (f(p, 1), p)",
    );
    assert_checks_again("let r#type = (un 1, (2, un 3)); r#type.1.0");
}

#[test]
fn desugared_and_awkward_forms_check_again() {
    for text in [
        "match (1, 0) { (0, x) | (x, 0) => x, (x, y) => x + y }",
        "struct S { a: bool } match (S { a: true }) { S { a: true } => 1, S { a: false } => -(-2) }",
        "drop((|| -> list<u8> { [] })()); (1.0f32, 2e3, 0xffu8, -0.0)",
        "type Two<T> = (T, T); un enum E { A, B(int) } let two: Two<un E> = (E::A, E::B(1)); two",
        "let lo = 1; let hi = 2; (hi - lo, hi, lo)",
        "#![unrestricted] fn first(a: hi array) -> int { a[0] } let a = range(2); (first(a), a, a)",
    ] {
        assert_checks_again(text);
    }
}

#[test]
fn a_hidden_input_of_an_un_type_can_be_written() {
    let items = "fn one<T>(_: hi T) -> int { 1 }";
    assert_checks_again(&format!("{items} let f = one; let x: un (int, int) = (1, 2); f(x)"));
    assert_checks_again(&format!("{items} let f: un fn(hi un int) -> int = one; f(3)"));
}

#[test]
fn extern_declarations_and_splices_check_again() {
    let text = "extern {
            pub type Tx<'a> = bank::Tx<'a>;
            fn begin() -> Tx = || bank::open(\"a b\").transaction();
            fn balance(tx: hi Tx, account: int) -> Result<int, un u8>;
            fn commit(tx: Tx);
        }
        let a: array = #data;
        let tx = begin();
        let found = balance(tx, a[#(1 + 2)]);
        commit(tx);
        (found, a)";
    let program = load(text);
    assert_eq!(program.machine().check(), Ok(()));
    assert_eq!(load(&program.to_string()).to_string(), program.to_string());
    assert!(program.signature().to_string().contains("balance : (hi Tx, li int) -> li Result<li int, un u8>"));
}

#[test]
fn the_macro_gives_one_static_program() {
    macro_rules! minus_twenty {
        ($outer:ident, $value:expr) => {
            wlt::wl_program! { let $outer = $value * 2; let x = 20; $outer - x }
        };
    }
    let program = || -> &'static wlt::Program { minus_twenty!(x, 1 + 2) };
    assert!(std::ptr::eq(program(), std::thread::spawn(program).join().expect("it loads")));
    assert_eq!(run_checked(program()).0, "-14");
    assert_eq!(run_checked(&load(&program().to_string())).0, "-14");
}
