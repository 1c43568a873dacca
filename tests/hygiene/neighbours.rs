//! What else may be in the module of a block.

use crate::rustc::Crate;

#[test]
fn a_trait_for_every_type_takes_over_no_generated_call() {
    let methods = ["show", "field", "finish", "debug_struct", "debug_tuple", "fmt", "clone", "deref", "pass", "into"];
    let methods = methods.map(|name| format!("fn {name}(self) {{}}")).concat();
    let source = format!(
        "pub trait Greedy: Sized {{ {methods} }} impl<T> Greedy for T {{}}
        wlt::wl! {{
            extern {{ fn negate(n: hi int) -> int = i64::wrapping_neg; }}
            pub struct Job {{ pub run: fn(int) -> int, pub size: int }}
            pub un enum Chain {{ End, Link(int, Chain) }}
            fn make(n: un int) -> (Job, un Chain) {{ (Job {{ run: |x| x, size: negate(n) }}, Chain::Link(n, Chain::End)) }}
        }}
        fn main() {{ print!(\"{{:?}}\", make(2)); }}"
    );
    assert_eq!(Crate::new("greedy", &source).run(&[]), "(Job { run: _, size: -2 }, Link(2, End))");
}

#[test]
fn blocks_that_give_rust_no_name_may_have_the_same_text() {
    let block = "wlt::wl! { extern { type Text = String; fn size(text: hi Text) -> usize = self::size; } }";
    let source = format!("fn size(text: &str) -> usize {{ text.len() }} {block} {block} fn main() {{ size(\"\"); }}");
    Crate::new("twins", &source).build(&["--emit=metadata"]);
}
