//! rust-analyzer on a crate of one file, over the language server protocol. Places are byte offsets.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::{env, fs};

pub struct Server {
    process: Child,
    replies: BufReader<ChildStdout>,
    uri: String,
    pub text: String,
    /// Counts requests and versions of the text.
    sent: u64,
    is_ready: bool,
}

/// The codes with which the server asks for a request to be sent again.
const TRY_AGAIN: [i64; 2] = [-32801, -32802];

impl Server {
    /// rustc has to accept the text.
    pub fn start(text: &str) -> Server {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor");
        let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
        let manifest = format!(
            "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[dependencies]\nwlt.path = {checkout:?}\n"
        );
        fs::create_dir_all(root.join("src")).expect("the directory is made");
        fs::write(root.join("Cargo.toml"), manifest).expect("the manifest is written");
        fs::write(root.join("src/lib.rs"), text).expect("the source is written");
        fs::copy(checkout.join("Cargo.lock"), root.join("Cargo.lock")).expect("the lock file is copied");
        let checked = Command::new(env!("CARGO")).args(["check", "--offline", "--quiet"]).current_dir(&root).status();
        assert!(checked.expect("cargo runs").success());

        let mut command = Command::new(env::var_os("RUST_ANALYZER").unwrap_or("rust-analyzer".into()));
        command.current_dir(&root).stdin(Stdio::piped()).stdout(Stdio::piped());
        command.stderr(fs::File::create(root.join("server.log")).expect("the log is made"));
        let mut process = command.spawn().expect("rust-analyzer is installed, or RUST_ANALYZER is its path");
        let replies = BufReader::new(process.stdout.take().expect("it is piped"));
        let uri = format!("file://{}/src/lib.rs", root.display());
        let mut server = Server { process, replies, uri, text: text.to_owned(), sent: 0, is_ready: false };

        let cargo = json!({ "allTargets": false, "sysrootSrc": env::var("RUST_SRC_PATH").ok() });
        let settings = json!({
            "rootUri": format!("file://{}", root.display()),
            "initializationOptions": { "cargo": cargo, "checkOnSave": false, "cachePriming": { "enable": false } },
            "capabilities": { "experimental": { "serverStatusNotification": true }, "textDocument": { "diagnostic": {} } },
        });
        server.ask("initialize", &settings);
        server.send(json!({ "method": "initialized", "params": {} }));
        let document = json!({ "uri": server.uri, "languageId": "rust", "version": 0, "text": text });
        server.send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
        while !server.is_ready {
            server.receive();
        }
        server
    }

    pub fn edit(&mut self, text: &str) {
        self.sent += 1;
        self.text = text.to_owned();
        let document = json!({ "uri": self.uri, "version": self.sent });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": change }));
    }

    pub fn hover(&mut self, at: usize) -> String {
        self.at("hover", at, json!({}))["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    /// A place in another file is `usize::MAX`.
    pub fn definitions(&mut self, at: usize) -> Vec<usize> {
        let found = self.at("definition", at, json!({}));
        self.starts(&found)
    }

    pub fn references(&mut self, at: usize) -> Vec<usize> {
        let found = self.at("references", at, json!({ "context": { "includeDeclaration": true } }));
        self.starts(&found)
    }

    /// The text after the rename. It is unchanged if the server refuses.
    pub fn renamed(&mut self, at: usize, name: &str) -> String {
        let reply = self.at("rename", at, json!({ "newName": name }));
        let files = list(&reply["documentChanges"]);
        assert!(files.iter().all(|file| file["textDocument"]["uri"] == self.uri), "another file is edited: {reply}");
        let mut edits: Vec<_> = files.iter().flat_map(|file| list(&file["edits"])).collect();
        edits.sort_by_key(|edit| self.range(&edit["range"]).start);
        let mut text = self.text.clone();
        for edit in edits.into_iter().rev() {
            text.replace_range(self.range(&edit["range"]), edit["newText"].as_str().expect("it is text"));
        }
        text
    }

    pub fn completions(&mut self, at: usize) -> Vec<String> {
        let found = self.at("completion", at, json!({}));
        let name = |item: &Value| Some(item["label"].as_str()?.split(['(', '!', '<', ' ']).next()?.to_owned());
        list(&found["items"]).iter().filter_map(name).collect()
    }

    /// What each error or warning underlines, and its message.
    pub fn reports(&mut self) -> Vec<(String, String)> {
        let found = self.ask("textDocument/diagnostic", &json!({ "textDocument": { "uri": self.uri } }));
        let report = |item: &Value| {
            let message = item["message"].as_str().expect("it is text");
            (self.text[self.range(&item["range"])].to_owned(), message.to_owned())
        };
        list(&found["items"]).iter().filter(|item| item["severity"].as_u64() <= Some(2)).map(report).collect()
    }

    fn starts(&self, places: &Value) -> Vec<usize> {
        let start =
            |place: &Value| if place["uri"] == self.uri { self.range(&place["range"]).start } else { usize::MAX };
        let mut starts: Vec<_> = list(places).iter().map(start).collect();
        starts.sort_unstable();
        starts.dedup();
        starts
    }

    fn range(&self, range: &Value) -> Range<usize> {
        let offset = |position: &Value| {
            let number = |key: &str| position[key].as_u64().expect("it is a number") as usize;
            self.text.split_inclusive('\n').take(number("line")).map(str::len).sum::<usize>() + number("character")
        };
        offset(&range["start"])..offset(&range["end"])
    }

    fn at(&mut self, method: &str, at: usize, mut params: Value) -> Value {
        let before = &self.text[..at];
        let column = at - before.rfind('\n').map_or(0, |newline| newline + 1);
        params["position"] = json!({ "line": before.matches('\n').count(), "character": column });
        params["textDocument"] = json!({ "uri": self.uri });
        self.ask(&format!("textDocument/{method}"), &params)
    }

    fn ask(&mut self, method: &str, params: &Value) -> Value {
        loop {
            self.sent += 1;
            self.send(json!({ "id": self.sent, "method": method, "params": params }));
            let mut reply = self.receive();
            while reply.get("method").is_some() || reply["id"] != self.sent {
                reply = self.receive();
            }
            if !reply["error"]["code"].as_i64().is_some_and(|code| TRY_AGAIN.contains(&code)) {
                return reply["result"].take();
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        let input = self.process.stdin.as_mut().expect("it is piped");
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).expect("the server listens");
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            let read = self.replies.read_line(&mut header).expect("the server writes text");
            assert!(read > 0, "rust-analyzer has stopped: see server.log");
        }
        let length = header.lines().find_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok());
        let mut body = vec![0; length.expect("the header gives a length")];
        self.replies.read_exact(&mut body).expect("the server writes the body");
        let message: Value = serde_json::from_slice(&body).expect("it is JSON");
        if message["method"] == "experimental/serverStatus" {
            self.is_ready = message["params"]["quiescent"] == true;
        } else if message.get("method").is_some() && message.get("id").is_some() {
            self.send(json!({ "id": message["id"], "result": null }));
        }
        message
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
