//! A pretty printer for a tree like JSON's.

use super::{Side, Suite};
use std::fmt::Write;

mod wl {
    wlt::wl! {
        #![implicit]

        pub enum Json { Null, Bool(bool), Number(int), Text(str), Array(list<Json>), Object(list<(str, Json)>) }

        fn new_line(out: mut str, depth: int) {
            out.push('\n');
            for _ in 0..depth { out.push_str("  "); }
        }

        fn quote(out: mut str, text: hi str) {
            out.push('"');
            out.push_str(text);
            out.push('"');
        }

        fn write_items(out: mut str, items: hi list<Json>, depth: int) {
            match items {
                [] => (),
                [item, ..rest] => {
                    new_line(out, depth);
                    write_value(out, item, depth);
                    if !rest.is_empty() { out.push(','); }
                    write_items(out, rest, depth)
                }
            }
        }

        fn write_fields(out: mut str, fields: hi list<(str, Json)>, depth: int) {
            match fields {
                [] => (),
                [(name, value), ..rest] => {
                    new_line(out, depth);
                    quote(out, name);
                    out.push_str(": ");
                    write_value(out, value, depth);
                    if !rest.is_empty() { out.push(','); }
                    write_fields(out, rest, depth)
                }
            }
        }

        fn write_value(out: mut str, json: hi Json, depth: int) {
            match json {
                Json::Null => out.push_str("null"),
                Json::Bool(b) => out.push_str(if b { "true" } else { "false" }),
                Json::Number(n) => out.push_str(n.to_string()),
                Json::Text(text) => quote(out, text),
                Json::Array(items) => {
                    out.push('[');
                    write_items(out, items, depth + 1);
                    new_line(out, depth);
                    out.push(']');
                }
                Json::Object(fields) => {
                    out.push('{');
                    write_fields(out, fields, depth + 1);
                    new_line(out, depth);
                    out.push('}');
                }
            }
        }

        pub fn pretty(json: hi Json) -> str {
            let mut out = "";
            write_value(out, json, 0);
            out
        }
    }
}

enum Json {
    Null,
    Bool(bool),
    Number(i64),
    Text(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

fn new_line(out: &mut String, depth: usize) {
    out.push('\n');
    for _ in 0..depth {
        out.push_str("  ");
    }
}

fn quote(out: &mut String, text: &str) {
    out.push('"');
    out.push_str(text);
    out.push('"');
}

fn write_value(out: &mut String, json: &Json, depth: usize) {
    match json {
        Json::Null => out.push_str("null"),
        Json::Bool(b) => out.push_str(if *b { "true" } else { "false" }),
        Json::Number(n) => write!(out, "{n}").expect("a string takes any text"),
        Json::Text(text) => quote(out, text),
        Json::Array(items) => {
            out.push('[');
            for (i, item) in items.iter().enumerate() {
                if i > 0 {
                    out.push(',');
                }
                new_line(out, depth + 1);
                write_value(out, item, depth + 1);
            }
            new_line(out, depth);
            out.push(']');
        }
        Json::Object(fields) => {
            out.push('{');
            for (i, (name, value)) in fields.iter().enumerate() {
                if i > 0 {
                    out.push(',');
                }
                new_line(out, depth + 1);
                quote(out, name);
                out.push_str(": ");
                write_value(out, value, depth + 1);
            }
            new_line(out, depth);
            out.push('}');
        }
    }
}

fn pretty(json: &Json) -> String {
    let mut out = String::new();
    write_value(&mut out, json, 0);
    out
}

/// Objects of arrays of objects, with scalars at the bottom.
fn generate(depth: u32, random: &mut fastrand::Rng) -> Json {
    match (depth, random.u8(0..6)) {
        (0, 0) => Json::Null,
        (0, 1) => Json::Bool(random.bool()),
        (0, 2 | 3) => Json::Number(random.i64(-1_000..100_000)),
        (0, _) => Json::Text(format!("item {}", random.u16(..))),
        (_, width) if depth & 1 == 1 => Json::Array((0..2 + width).map(|_| generate(depth - 1, random)).collect()),
        _ => {
            let names = ["id", "name", "tags", "owner", "history"];
            Json::Object(names.iter().map(|name| (name.to_string(), generate(depth - 1, random))).collect())
        }
    }
}

fn document() -> Json {
    generate(6, &mut fastrand::Rng::with_seed(1))
}

fn convert(json: Json) -> wl::Json {
    match json {
        Json::Null => wl::Json::Null,
        Json::Bool(b) => wl::Json::Bool(b),
        Json::Number(n) => wl::Json::Number(n),
        Json::Text(text) => wl::Json::Text(text),
        Json::Array(items) => wl::Json::Array(items.into_iter().map(convert).collect()),
        Json::Object(fields) => wl::Json::Object(fields.into_iter().map(|(name, v)| (name, convert(v))).collect()),
    }
}

fn bytes<I>((text, _input): (String, I)) -> Vec<i64> {
    text.bytes().map(i64::from).collect()
}

pub fn run(suite: &mut impl Suite) {
    suite.compare(
        "pretty printer",
        Side { input: &|| convert(document()), run: |json| (wl::pretty(&json), json), numbers: bytes },
        Side { input: &document, run: |json| (pretty(&json), json), numbers: bytes },
    );
}
