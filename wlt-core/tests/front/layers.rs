//! The crate's top-level modules import each other in no circle.

use std::fs;
use std::path::{Path, PathBuf};
use wlt_core::graph;
use wlt_core::lex::lex;
use wlt_core::token::{Delimiter, Token};

/// The text of a file, or of every file in a directory.
fn source(path: &Path) -> String {
    if path.is_dir() {
        entries(path).iter().map(|entry| source(entry)).collect()
    } else {
        fs::read_to_string(path).unwrap()
    }
}

fn entries(directory: &Path) -> Vec<PathBuf> {
    fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The first name of each path that starts with `crate::`, also within `crate::{a, b::c}`.
fn imported(text: &str) -> Vec<String> {
    let tokens = lex(text).unwrap();
    let mut names = Vec::new();
    for start in 0..tokens.len() {
        let [root, colon, _, path @ ..] = &tokens[start..] else { break };
        if !root.is_word("crate") || !colon.is_char(':') {
            continue;
        }
        let mut depth = 0;
        let mut starts_path = true;
        for token in path {
            match token {
                Token::Open(Delimiter::Brace) => depth += 1,
                Token::Close(Delimiter::Brace) => depth -= 1,
                Token::Ident { text, .. } if starts_path => names.push(text.clone()),
                _ => {}
            }
            if depth == 0 {
                break;
            }
            starts_path = depth == 1 && (token.is_char(',') || *token == Token::Open(Delimiter::Brace));
        }
    }
    names
}

#[test]
fn every_form_of_import_is_seen() {
    assert_eq!(imported("use crate::a::{x, y}; pub(crate) use crate::{b::{x, y}, c}; // crate::d"), ["a", "b", "c"]);
}

#[test]
fn modules_form_layers() {
    let mut paths = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    paths.retain(|path| !path.ends_with("lib.rs"));
    let modules: Vec<_> = paths.iter().map(|path| path.file_stem().unwrap().to_str().unwrap()).collect();
    let mut edges = Vec::new();
    for (path, module) in paths.iter().zip(&modules) {
        let position = |name: &String| {
            let found = modules.iter().position(|other| other == name);
            found.unwrap_or_else(|| panic!("`{module}` imports `{name}` from lib.rs, which is above it"))
        };
        edges.push(imported(&source(path)).iter().map(position).collect());
    }
    let components = graph::components(&edges);
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            let in_circle = from != to && components[from] == components[to];
            assert!(!in_circle, "`{}` imports `{}`, which leads back to it", modules[from], modules[to]);
        }
    }
}
