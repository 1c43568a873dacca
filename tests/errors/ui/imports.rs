//! `#![export]` and `use`.

#[macro_use]
#[path = "../skipped.rs"]
mod skipped;
#[cfg(test)]
use wlt::wl as repaired;
#[cfg(not(test))]
use wlt::wl as wrong;

fn main() {}

mod lock {
    wlt::wl! {
        #![export]
        pub struct Permit { number: int }
        pub fn acquire() -> Permit { Permit { number: first() } }
        pub fn release(permit: Permit) { drop(permit); }
        fn first() -> int { 1 }
    }
}

mod tree {
    wlt::wl! {
        #![export]
        pub enum Tree { Leaf, Node(Tree, Tree) }
        #[boxed_leaves]
        pub enum Roomy { Leaf, Node(Roomy, Roomy) }
        pub fn release(tree: Tree) { drop(tree); }
    }
}

wrong! { use lock::aquire; }
repaired! { use lock::acquire; }
wrong! { use lock::first; }
wrong! { use lock::Permit; fn forge() -> Permit { Permit { number: 2 } } }
repaired! { use lock::{Permit, acquire}; fn forge() -> Permit { acquire() } }
wrong! { use lock::Permit; fn peek(permit: hi Permit) -> int { permit.number + 1 } }
wrong! { use lock::acquire; fn lose() { drop(acquire()); } }
repaired! { use lock::*; fn lose() { let x = acquire(); release(x) } }
wrong! { use lock::acquire; fn forget() { let permit = acquire(); } }
wrong! { use lock::acquire; fn unnamed() { release(acquire()) } }
repaired! { use lock::{acquire, release}; fn unnamed() { release(acquire()) } }
wrong! { use lock::*; use tree::*; fn which() { release(acquire()) } }
repaired! { use lock::*; use tree::*; use lock::release; fn which() { release(acquire()) } }
wrong! { use lock; }
wrong! {
    use tree::Tree;
    #[in_place]
    fn graft(t: Tree, scion: Tree) -> Tree { match t { Tree::Leaf => scion, Tree::Node(l, r) => { drop(l); Tree::Node(scion, r) } } }
}
repaired! {
    use tree::Roomy;
    #[in_place]
    fn graft(t: Roomy, scion: Roomy) -> Roomy { match t { Roomy::Leaf => scion, Roomy::Node(l, r) => { drop(l); Roomy::Node(scion, r) } } }
}
