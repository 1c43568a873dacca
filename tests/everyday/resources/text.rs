//! A program over resources as `wl!` text. The number `s` steers it, and takes in all that it reads.

use super::{Block, Exit, Rounds, Statement, Temporary, Use};
use crate::twins::text::indented;

/// Resources that Rust keeps a [`LEDGER`] of.
pub const AS_EXTERNS: &str = "extern {
type R = crate::Resource;
fn open(n: int) -> R = crate::Resource::open;
fn peek(r: hi R) -> int = |r| r.0;
fn bump(r: mut R) = |r| r.0 += 1;
fn close(r: R) -> int = crate::Resource::close;
}";

/// Resources that the machine can run: nothing can drop a `li` function.
pub const AS_CLOSURES: &str = "struct R { n: int, release: fn() -> int }
fn open(n: int) -> R { R { n, release: || 0 } }
fn peek(r: hi R) -> int { r.n }
fn bump(r: mut R) { r.n += 1; }
fn close(r: R) -> int { let R { n, release } = r; n + release() }";

pub const LEDGER: &str = r#"
thread_local!(static OPEN: std::cell::Cell<i64> = const { std::cell::Cell::new(0) });
pub struct Resource(i64);
impl Resource {
    fn open(n: i64) -> Resource { OPEN.set(OPEN.get() + 1); Resource(n) }
    fn close(self) -> i64 { OPEN.set(OPEN.get() - 1); self.0 }
}
"#;

const HELPERS: &str = "fn mix(s: int, n: int) -> int { (s * 31 + n + 1) % 10007 }
fn check(s: int) -> Result<int, int> { if s % 5 == 0 { Err(s) } else { Ok(s + 1) } }
fn maybe(s: int) -> Option<R> { if s % 3 == 0 { None } else { Some(open(s)) } }
fn pass(r: R) -> R { r }
fn before(r: R, n: int) -> int { mix(close(r), n) }
fn after(n: int, r: R) -> int { mix(n, close(r)) }";

/// Items, of which the last is `pub fn run()`.
pub fn text(resource: &str, program: &Block) -> String {
    let flow = format!("fn flow(mut s: int) -> Result<int, int> {{\n{}Ok(s)\n}}", statements(program));
    let run = "pub fn run() -> list<Result<int, int>> { [flow(1), flow(2), flow(3), flow(4), flow(7), flow(12)] }";
    indented(&format!("#![implicit]\n{resource}\n{HELPERS}\n{flow}\n{run}"))
}

fn statements(block: &Block) -> String {
    let mut text: String = block.statements.iter().map(|each| statement(each) + "\n").collect();
    text += &match block.exit {
        None => String::new(),
        Some(Exit::Return) => "return Ok(s);\n".to_owned(),
        Some(Exit::Break(label)) => format!("break 'l{label};\n"),
        Some(Exit::Continue(label)) => format!("continue 'l{label};\n"),
        Some(Exit::Panic) => "panic!(\"{s} is out of range\");\n".to_owned(),
        Some(Exit::Fail) => unreachable!("only a `?` fails"),
    };
    text
}

fn braced(block: &Block) -> String {
    format!("{{\n{}}}", statements(block))
}

fn received(block: &Block) -> String {
    format!("r{}", block.receives.expect("the block receives a resource"))
}

fn statement(statement: &Statement) -> String {
    match statement {
        Statement::Open(id) => format!("let mut r{id} = open(s);"),
        Statement::Reopen(id) => format!("r{id} = open(s);"),
        Statement::Close(id) => format!("s = mix(s, close(r{id}));"),
        Statement::Use(id, Use::Peek) => format!("s = mix(s, peek(r{id}));"),
        Statement::Use(id, Use::Bump) => format!("bump(r{id});"),
        Statement::Use(id, Use::Method) => format!("r{id}.bump();"),
        Statement::Use(id, Use::Replace) => format!("s = mix(s, close(replace(r{id}, open(s))));"),
        Statement::Use(id, Use::Renew) => format!("r{id} = pass(r{id});"),
        Statement::Move { from, to } => format!("let mut r{to} = r{from};"),
        Statement::Question(None) => "s = check(s)?;".to_owned(),
        Statement::Question(Some(Temporary::Before)) => "s = before(open(s), check(s)?);".to_owned(),
        Statement::Question(Some(Temporary::After)) => "s = after(check(s)?, open(s));".to_owned(),
        Statement::If(then, _) if then.exit == Some(Exit::Panic) => format!("if s < 0 {}", braced(then)),
        Statement::If(then, otherwise) => format!("if s % 2 == 0 {} else {}", braced(then), braced(otherwise)),
        Statement::IfLet(then, otherwise) => {
            format!("if let Some(mut {}) = maybe(s) {} else {}", received(then), braced(then), braced(otherwise))
        }
        Statement::Match([guarded, plain, none]) => {
            let guarded = format!("Some(mut {0}) if peek({0}) % 2 == 0 => {1}", received(guarded), braced(guarded));
            let plain = format!("Some(mut {}) => {}", received(plain), braced(plain));
            format!("match maybe(s) {{\n{guarded}\n{plain}\nNone => {}\n}}", braced(none))
        }
        Statement::LetElse(id, otherwise) => format!("let Some(mut r{id}) = maybe(s) else {};", braced(otherwise)),
        Statement::Try(body) => {
            let tried = format!("let tried: Result<int, int> = try {{\n{}s\n}};", statements(body));
            format!("{tried}\ns = match tried {{ Ok(n) => n, Err(n) => n + 2 }};")
        }
        Statement::Loop(label, rounds, body) => {
            let counter = format!("let mut n{label} = 0;\n");
            let (setup, start) = match rounds {
                Rounds::Range => ("", "for _ in 0..2 {".to_owned()),
                Rounds::While => (&*counter, format!("while n{label} < 2 {{\nn{label} += 1;")),
                Rounds::Until(last) => {
                    (&*counter, format!("loop {{\nn{label} += 1;\nif n{label} > 2 {}", braced(last)))
                }
                Rounds::Resources => ("", format!("for mut {} in array![open(s), open(1)] {{", received(body))),
            };
            format!("{setup}'l{label}: {start}\n{}}}", statements(body))
        }
    }
}
