//! What a backtrace and the documentation show of a block.

use crate::rustc::Crate;
use std::fs;

const BLOCK: &str = r#"
fn capture(_depth: i64) -> i64 {
    println!("{}", std::backtrace::Backtrace::force_capture());
    0
}

wlt::wl! {
    extern {
        fn capture(depth: int) -> int;
    }

    pub enum Tree { Leaf, Node(Tree, int, Tree) }

    impl Tree {
        pub fn height(self) -> int {
            match self {
                Tree::Leaf => descend(2),
                Tree::Node(left, value, right) => max(left.height(), right.height()) + value,
            }
        }
    }

    /// Recurses.
    pub fn descend(depth: un int) -> int {
        if depth == 0 { capture(0) } else { descend(depth - 1) * descend(0) }
    }

    pub fn measure(meter: int, _spare: un int, (low, high): (int, int), scale: fn(int) -> int) -> int {
        scale(meter + low + high)
    }
}

fn main() {
    Tree::Leaf.height();
}
"#;

#[test]
fn a_backtrace_has_the_names_of_the_functions() {
    let printed = Crate::new("backtrace", BLOCK).run(&["-Adead_code"]);
    let first = printed.split("::main").next().expect("there is a first part");
    let frames = |name: &str| first.lines().filter(|line| line.ends_with(&format!("::{name}"))).count();
    // One frame for each level of the recursion, and more where the stack is checked.
    assert!(frames("descend") >= 3 && frames("height") >= 2, "{printed}");
}

#[test]
fn the_documentation_lists_only_what_the_user_wrote() {
    let mut user = Crate::new("documented", BLOCK);
    user.compiler = "rustdoc";
    let pages = user.directory.join("doc/documented");
    let _ = fs::remove_dir_all(&pages);
    user.build(&["--document-private-items"]);

    let names = fs::read_dir(&pages).expect("it is documented").map(|page| page.expect("it is listed").file_name());
    let mut items: Vec<_> = names.map(|name| name.to_string_lossy().into_owned()).collect();
    items.retain(|name| name.matches('.').count() != 1);
    items.sort();
    assert_eq!(items, ["enum.Tree.html", "fn.capture.html", "fn.descend.html", "fn.main.html", "fn.measure.html"]);

    let text = |page: &str| without_tags(&fs::read_to_string(pages.join(page)).expect("the page is read"));
    let measure = text("fn.measure.html");
    for parameter in ["meter: i64", "_spare: i64", "low_high: (i64, i64)", "scale: impl FnOnce(i64)"] {
        assert!(measure.contains(parameter), "{parameter} is not in {measure}");
    }
    let tree = text("enum.Tree.html");
    assert!(tree.contains("pub fn height(self)") && !tree.contains("height_in"), "{tree}");
    let page = fs::read_to_string(pages.join("enum.Tree.html")).expect("the page is read");
    let mut traits: Vec<_> =
        page.split("id=\"impl-").skip(1).filter_map(|id| id.split(['-', '%', '"']).next()).collect();
    let rusts = "Any Borrow BorrowMut Debug Freeze From Into RefUnwindSafe Send Sync TryFrom TryInto Unpin UnsafeUnpin UnwindSafe";
    traits.retain(|name| !rusts.split(' ').any(|known| known == *name));
    assert_eq!(traits, ["Tree"]);
}

fn without_tags(html: &str) -> String {
    html.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect()
}
