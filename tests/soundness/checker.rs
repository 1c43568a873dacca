//! What the checker alone refuses.

use crate::cases::{Case, Error, assert_outcomes, cases};
use wlt_core::token::Span;
use wlt_core::{Options, check, lex::lex};

/// Tokens have no position, so this word is put at the end of every line and then taken out.
const LINE_END: &str = "__line_end";

fn errors(case: &Case) -> Vec<Error> {
    let marked = case.lines.iter().map(|(_, text)| format!("{} {LINE_END}\n", text.split("//").next().unwrap_or(text)));
    let all = lex(&marked.collect::<String>()).expect("the case is made of Rust tokens");
    let lines = all.split(|token| token.is_word(LINE_END)).zip(&case.lines);
    let (tokens, numbers): (Vec<_>, Vec<_>) =
        lines.flat_map(|(tokens, (number, _))| tokens.iter().map(|token| (token.clone(), *number))).unzip();
    let diagnostics = check(tokens, &Options::default()).err().into_iter().flat_map(|it| it.diagnostics);
    let line = |span: Span| numbers[span.first as usize];
    diagnostics.map(|it| Error { line: line(it.span), code: it.code.to_string(), message: it.message }).collect()
}

fn run(file: &str) {
    assert_outcomes(file, cases(file).iter().map(|case| (case, errors(case))));
}

/// The block of an example is accepted, and refused after each of these changes.
fn spoil(file: &str, source: &str, changes: &[(&str, &str)]) {
    let block = |source: &str| {
        let lines = (1..).zip(source.lines().map(str::to_owned)).skip_while(|(_, text)| text != "wlt::wl! {");
        Case { lines: lines.skip(1).take_while(|(_, text)| text != "}").collect() }
    };
    let spoiled = changes.iter().map(|(old, new)| {
        assert_eq!(source.matches(old).count(), 1, "{old}");
        block(&source.replace(old, new))
    });
    let cases: Vec<_> = spoiled.chain([block(source)]).collect();
    assert_outcomes(file, cases.iter().map(|case| (case, errors(case))));
}

#[test]
fn a_forgetful_bank_transfer() {
    let changes = [
        ("{ return Ok(tx.commit()?) };", "{ return Ok(()) }; //~ WL040"),
        ("{ return Ok(tx.commit()?) };", "{ tx.commit(); return Ok(()) }; //~ WL018"),
        ("};\n        match tx.rollback() {", "}; //~ WL003\n match Ok(()) {"),
        ("let booked = try {", "post(tx, from, 0)?; //~ WL040\n let booked = try {"),
        ("Ok(tx.add(account, amount)?)", "Ok(tx.commit()?) //~ WL006"),
    ];
    spoil("bank.rs", include_str!("../../examples/bank/main.rs"), &changes);
}

#[test]
fn an_unfinished_writer() {
    let changes = [
        ("let finished = writer.finish();", "writer.write(\"end\")?; //~ WL040\n let finished = writer.finish();"),
        ("let finished = writer.finish();", "writer.finish(); let finished = Ok(()); //~ WL018\n"),
        ("for n in 0..count {", "for n in 0..count { if n == 9 { return Ok(()); } //~ WL040\n"),
    ];
    spoil("writer.rs", include_str!("../../examples/writer.rs"), &changes);
}

#[test]
fn a_resource_is_neither_lost_nor_duplicated() {
    run("resources.wl");
}

#[test]
fn an_unrestricted_block_declares_no_resource() {
    run("unrestricted.wl");
}

#[test]
fn data_types_and_generics_open_no_way_round() {
    run("data.wl");
}

#[test]
fn nothing_hidden_is_consumed_or_outlives_its_owner() {
    run("hidden.wl");
}

#[test]
fn implicit_bookkeeping_stops_at_resources_and_at_large_copies() {
    run("implicit.wl");
}

#[test]
fn every_path_out_of_a_block_or_a_round_consumes_each_resource_once() {
    run("exits.wl");
}

#[test]
fn changes_and_loans_lose_nothing_and_leave_nothing_dangling() {
    run("places.wl");
}
