//! Long runs and deep programs, on a thread with a small stack.

use crate::thread::on_small_stack;
use crate::{counts, load};

const COUNT: &str = "fn count(n: int) -> list<int> { if n == 0 { drop(n); [] } else { [id(n), ..count(n - 1)] } }";

#[test]
fn a_deep_context_is_checked_printed_cloned_and_dropped() {
    on_small_stack(|| {
        let program = load(&format!("{COUNT} count(1000000)"));
        let mut machine = program.machine();
        assert!(machine.run(70_000).is_err());
        assert_eq!(machine.clone().check(), Ok(()));
        assert!(machine.to_string().matches("..li [").count() > 9_000);
    });
}

#[test]
fn a_deep_value_is_checked_printed_and_freed() {
    on_small_stack(|| {
        let items = "enum Chain { End, Link(Chain) }
            fn chain(n: int) -> Chain { if n == 0 { drop(n); Chain::End } else { Chain::Link(chain(n - 1)) } }";
        let program = load(&format!("{items} {COUNT} drop((chain(10000), count(10000))); chain(10000)"));
        let mut machine = program.machine();
        let value = machine.run(1_000_000).expect("it ends");
        assert_eq!(value, format!("{}End{}", "Link(".repeat(10_000), ")".repeat(10_000)));
        assert_eq!(machine.check(), Ok(()));
        let (created, freed, _) = counts(&machine);
        assert_eq!(created - freed, 10_001);
    });
}

#[test]
fn the_deepest_nesting_runs_and_prints() {
    on_small_stack(|| {
        for (open, close) in [("1 + (", ")"), ("id(", ")"), ("{ let x = ", "; x }")] {
            let levels = if open == "id(" { 250 } else { 120 };
            let program =
                load(&format!("fn deep() -> int {{ {}1{} }} deep()", open.repeat(levels), close.repeat(levels)));
            let mut machine = program.machine();
            machine.step().expect("the call");
            assert_eq!(machine.check(), Ok(()));
            assert!(machine.to_string().len() > levels && program.to_string().len() > levels);
            assert!(program.derivation().to_string().lines().count() > levels);
            assert_eq!(machine.clone().run(1_000).as_deref(), Ok(if open == "1 + (" { "121" } else { "1" }));
        }
    });
}

#[test]
fn a_long_block_is_no_deep_term() {
    on_small_stack(|| {
        let program = load(&format!("let x = 0; {} x", "let x = x + 1;".repeat(1_000)));
        assert_eq!(program.machine().check(), Ok(()));
        assert_eq!(program.machine().run(10_000).as_deref(), Ok("1000"));
    });
}
