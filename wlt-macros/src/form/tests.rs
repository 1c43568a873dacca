//! The verifier, on forms that have been spoilt.

use super::verify::verify;
use super::{End, Function, Operand, Stmt};
use crate::passes::tests::after;

/// Spoils `fn f(a, b, n) { t = build Tuple(a, b); return t }`, of which the verifier must then say `fault`.
#[track_caller]
fn assert_fault(fault: &str, spoil: impl FnOnce(&mut Function)) {
    after(0, "fn f(a: array, b: array, n: un int) -> (array, array) { (a, b) }", |mut module| {
        spoil(&mut module.functions[0]);
        let found = verify(&module, false).expect_err("the form is spoilt");
        assert!(found.contains(fault), "{found}");
    });
}

fn give_second_part(function: &mut Function, operand: Operand) {
    let Stmt::Let(tuple) = &mut function.body.stmts[0] else { panic!("the tuple comes first") };
    tuple.operands[1] = operand;
}

#[test]
fn the_verifier_finds_a_value_that_is_not_used_once() {
    assert_fault("is moved twice", |f| give_second_part(f, Operand::Take(f.params[0])));
    assert_fault("is lent after its move", |f| give_second_part(f, f.vars.read(f.params[0])));
    assert_fault("a return leaves", |f| {
        f.add_param(f.vars[f.params[0]].clone());
    });
}

#[test]
fn the_verifier_finds_what_is_out_of_scope() {
    assert_fault("is not in scope", |f| drop(f.body.stmts.remove(0)));
    assert_fault("is defined twice", |f| f.params.push(f.params[2]));
    assert_fault("Label(0) is not in scope", |f| f.body.end = End::Jump(f.vars.label(), Vec::new()));
}

#[test]
fn the_verifier_finds_a_wrong_type() {
    assert_fault("a constructor is given", |f| give_second_part(f, Operand::Take(f.params[2])));
    assert_fault("a return is given", |f| f.body.end = End::Return(Operand::Unit));
}

#[test]
fn the_verifier_wants_every_drop_once_they_are_written() {
    after(0, "fn f(a: un array) {}", |module| {
        assert_eq!(verify(&module, false), Ok(()));
        assert!(verify(&module, true).is_err_and(|fault| fault.contains("a return leaves")));
    });
}
