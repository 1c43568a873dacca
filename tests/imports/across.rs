//! Libraries in crates of their own.

use crate::rustc::Crate;
use std::sync::LazyLock;

const STRICT: &str = "//! A strict crate.
    #![forbid(unsafe_code)]
    #![deny(warnings, missing_docs, clippy::pedantic)]
    #![deny(rust_2018_idioms, unreachable_pub, unused_qualifications, unused_results, unused_lifetimes)]\n";

/// A library that has been built.
pub struct Built(Crate);

impl Built {
    /// `name` is the crate's own, which several may share.
    fn new(directory: &str, name: &str, source: &str, dependencies: &[String]) -> Built {
        let built = Crate::new(directory, source);
        let (metadata, output) = (format!("-Cmetadata={directory}"), format!("-olib{name}-{directory}.rlib"));
        let own = ["--crate-type=lib", "--crate-name", name, &metadata, &output];
        built.build(&[&own[..], &words(dependencies)].concat());
        Built(Crate { name: format!("lib{name}-{directory}.rlib"), ..built })
    }

    /// The argument that lets rustc find it as a dependency of a dependency.
    fn within_reach(&self) -> String {
        format!("-Ldependency={}", self.0.directory.display())
    }

    /// The argument that makes it a dependency of this name.
    pub fn named(&self, name: &str) -> String {
        format!("--extern={name}={}", self.0.directory.join(&self.0.name).display())
    }
}

fn words(arguments: &[String]) -> Vec<&str> {
    arguments.iter().map(String::as_str).collect()
}

pub static SHELF: LazyLock<Built> = LazyLock::new(|| Built::new("shelf", "shelf", include_str!("shelf.rs"), &[]));

#[test]
fn through_a_renamed_dependency_and_a_crate_that_is_not_named() {
    let middle = "mod hidden { wlt::wl! {
            #![export]
            pub use first::stack::Stack;
            use first::{facade::*, lock::acquire};
            pub fn filled() -> Stack<Slot> { let mut all = Stack::new(); all.push(taken()); all.push(Slot::Taken(acquire(2))); all }
            pub fn empty(slot: Slot) -> int { match slot { Slot::Free => 0, Slot::Taken(permit) => permit.release() } }
        } }
        pub mod front { pub use crate::hidden::*; }
        pub use first::{generic, tree as moved};";
    let middle = Built::new("middle", "middle", middle, &[SHELF.named("first")]);
    let user = "engine::wl! {
            #![implicit]
            use ::second::{front::{empty, filled}, generic::*, moved::{Tree, fold}};
            fn run() -> (int, int) {
                let mut sum = 0;
                for slot in filled().into_array() { sum += empty(slot); }
                let mut heap = heap();
                heap.push(sum);
                if let Some(top) = heap.pop() { sum = larger(top, weigh(1)); }
                (sum, fold(Tree::Node(Tree::Leaf, \"text\", Tree::Leaf), 0, |n, word| n + len(word)))
            }
        }
        fn main() { print!(\"{:?} {}\", run(), run_in(&mut engine::Meter::new()).0); }";
    let user = Crate { wlt: Some("engine"), edition: "2021", ..Crate::new("user", user) };
    assert_eq!(user.run(&[&middle.named("second"), &SHELF.within_reach()]), "(3, 4) 3");
}

#[test]
fn two_versions_of_one_library_stay_apart() {
    let version = |number: i64| {
        let source = format!(
            "const VERSION: i64 = {number};
            wlt::wl! {{
                #![export]
                extern {{ fn version() -> int = || VERSION; }}
                pub struct Stamp(pub int);
                pub fn stamp() -> Stamp {{ Stamp(version()) }}
                pub fn read(Stamp(n): Stamp) -> int {{ n }}
            }}"
        );
        Built::new(&format!("version{number}"), "stamps", &source, &[])
    };
    let both = [version(1).named("old"), version(2).named("new")];
    let user = |body: &str| {
        let block = format!("use old::{{read, stamp}}; use new::{{read as read_new, stamp as stamp_new}}; {body}");
        format!("fn main() {{ print!(\"{{:?}}\", wlt::wl! {{ {block} }}); }}")
    };
    assert_eq!(Crate::new("both", &user("(read(stamp()), read_new(stamp_new()))")).run(&words(&both)), "(1, 2)");
    let mut mixed = Crate::new("mixed", &user("read(stamp_new())")).reports(&words(&both));
    mixed.retain(|report| !report.text.starts_with("error: note: "));
    assert!(
        matches!(&mixed[..], [only] if only.text.contains("[WL011]") && only.text.contains("Stamp_2")),
        "{mixed:#?}"
    );
}

#[test]
fn a_hundred_modules_stay_within_the_recursion_limit() {
    let mut source = String::new();
    let (mut uses, mut sum) = (String::new(), "0".to_owned());
    for n in 0..100 {
        // The first twenty also import each other, in a chain.
        let (import, value) = match n {
            1..20 => (format!("use crate::m{0}::f{0};", n - 1), format!("f{}() + 1", n - 1)),
            _ => (String::new(), "1".to_owned()),
        };
        source += &format!("mod m{n} {{ wlt::wl! {{ #![export] {import} pub fn f{n}() -> int {{ {value} }} }} }}\n");
        uses += &format!("use m{n}::f{n};");
        sum += &format!(" + f{n}()");
    }
    source += &format!("fn main() {{ print!(\"{{}}\", wlt::wl! {{ {uses} {sum} }}); }}");
    assert_eq!(Crate::new("hundred", &source).run(&[]), (210 + 80).to_string());
}

#[test]
fn neither_side_draws_a_lint() {
    let importer = "/// An importer.
        pub mod user { wlt::wl! {
            #![implicit]
            use crate::{facade::*, generic::larger, lock::*, stack::Stack, tree::fold};
            /// Uses a little of each.
            pub fn all() -> int {
                let mut stack = Stack::new();
                stack.push(single(serial(FIRST)));
                stack.count(|tree| fold(tree, 0, |n, x| larger(n, x)) > 0) + with_permit(|permit| permit.number)
            }
        } }";
    let shelf = include_str!("shelf.rs").split_once('\n').expect("it starts with its description").1;
    let strict = Crate { compiler: "clippy-driver", ..Crate::new("strict", &format!("{STRICT}{shelf}{importer}")) };
    strict.assert_clean();
}

#[test]
fn a_function_is_dead_only_if_no_importer_uses_it() {
    let source = "mod library { wlt::wl! { #![export]
        pub fn used<T>(x: T) -> T { helper(x) }
        fn helper<T>(x: T) -> T { x }
        pub fn unused() {}
    } }
    fn main() { wlt::wl! { use library::*; used(()) } }";
    let reports = Crate::new("dead", source).reports(&["--emit=metadata"]);
    assert!(matches!(&reports[..], [only] if only.line == 4 && only.text.contains("`unused`")), "{reports:#?}");
}

#[test]
fn rust_code_still_cannot_reach_what_is_private() {
    let source = "pub fn field(stack: shelf::stack::Stack<i64>) { let _ = stack.top; }
        pub fn forge() { let _ = shelf::lock::Permit::__wl_build; }";
    let args = ["--crate-type=lib", "--emit=metadata", &SHELF.named("shelf")];
    let reports = Crate::new("prying", source).reports(&args);
    let found: Vec<_> = reports.iter().map(|report| (report.line, &report.text[..12])).collect();
    assert_eq!(found, [(1, "error[E0616]"), (2, "error[E0599]")]);
    let reports = Crate::new("naming", "pub type Named = shelf::stack::Chain<i64>;").reports(&args);
    assert!(matches!(&reports[..], [only] if only.text.starts_with("error[E0603]")), "{reports:#?}");
}
