//! What `use` brings into scope, and by which paths.

use crate::shelf;
use wlt::wl;

wl! {
    use self::later::twice;
    fn early(n: int) -> int { twice(n) }
}

mod later {
    wlt::wl! {
        #![export]
        pub fn twice(n: int) -> int { helper(n) }
        pub fn shared() -> int { 1 }
        fn helper(n: int) -> int { n * 2 }
    }

    /// Its own export shadows the one that the glob brings.
    pub mod inner {
        #[allow(unused_imports)]
        use super::*;
        wlt::wl! {
            #![export]
            pub fn shared() -> int { 2 }
            #[cfg(test)] pub fn tested() -> bool { true }
            #[cfg(not(test))] pub fn tested() -> bool { false }
        }
    }
}

use later::inner as renamed;

#[test]
fn an_importer_may_come_first_and_a_module_may_be_renamed() {
    assert_eq!(early(4), 8);
    assert_eq!(wl! { use renamed::{shared, tested}; (shared(), tested()) }, (2, true));
}

#[test]
fn a_function_that_stays_at_home_may_be_renamed() {
    let number = wl! {
        use crate::shelf::lock::{FIRST, serial as number_of};
        number_of(FIRST)
    };
    assert_eq!(number, 1);
}

#[test]
fn a_use_that_is_turned_off_is_not_followed() {
    assert_eq!(wl! { #[cfg(not(test))] use crate::nowhere::shared; #[cfg(test)] use later::shared; shared() }, 1);
}

#[test]
fn own_and_named_items_shadow_a_glob_and_an_unused_clash_is_harmless() {
    assert_eq!(wl! { use later::*; use renamed::*; twice(3) }, 6);
    assert_eq!(wl! { use later::*; use renamed::shared; shared() }, 2);
    assert_eq!(wl! { use later::*; fn shared() -> int { 3 } fn helper() -> int { 4 } twice(shared()) + helper() }, 10);
}

#[test]
fn an_item_by_two_routes_is_one_item() {
    let tree: shelf::facade::Branches<i64> = wl! {
        use shelf::facade::*;
        use shelf::tree::*;
        use crate::shelf::{facade::node, tree::node};
        let left: Tree<int> = single(1);
        mirror(node(left, 2, Branches::Leaf))
    };
    let whole = shelf::facade::node(tree, 3, shelf::tree::Tree::Leaf);
    assert_eq!(format!("{whole:?}"), "Node(Node(Leaf, 2, Node(Leaf, 1, Leaf)), 3, Leaf)");
}

#[test]
fn a_type_that_is_not_imported_has_its_methods_and_does_not_take_its_name() {
    let held = wl! {
        use shelf::facade::{Slot, taken};
        struct Permit(int);
        let Permit(none) = Permit(0);
        fn empty(slot: Slot) -> int { match slot { Slot::Taken(permit) => permit.release(), Slot::Free => 0 } }
        empty(taken()) + empty(Slot::Free) + none
    };
    assert_eq!(held, 1);
}

#[test]
fn variants_can_be_imported_too() {
    let value = wl! {
        #![implicit]
        use shelf::tree::{Side::*, Tree::{self, Leaf as Empty, Node}};
        use Coin::*;
        enum Coin { Heads, Tails }
        let tree: Tree<Coin> = Node(Empty, if false { Heads } else { Tails }, Empty);
        match (tree, Left) { (Node(_, Heads, _), _) | (_, Right) => 0, (Node(..), Left) => 1, (Empty, _) => 2 }
    };
    assert_eq!(value, 1);
}

macro_rules! library {
    ($name:ident, $param:ident, $value:expr) => {
        #[allow(dead_code)]
        mod $name {
            wlt::wl! {
                #![export]
                pub struct Own(pub int);
                // The caller's name is another variable, though it is spelt the same.
                pub fn own($param: un int) -> Own { let x = 100; Own($value * 2 + x + $param) }
            }
        }
    };
}
library!(one, x, 1 + 2);
library!(other, x, 1 + 2);

#[test]
fn blocks_with_one_text_are_two_libraries_and_keep_their_hygiene() {
    let (one::Own(a), other::Own(b)) = wl! { use one::own; use other::own as second; (own(1), second(2)) };
    assert_eq!((a, b), (107, 108));
}

mod baseline {
    wlt::wl! {
        #![export]
        #![unrestricted]
        pub type Numbers = list<int>;
        pub fn both(items: Numbers) -> (Numbers, Numbers) { (items, items) }
    }
}

#[test]
fn an_unrestricted_library_is_unrestricted_to_every_importer() {
    let (strict, _) = wl! { use baseline::*; let items: Numbers = [1]; let _ = both(items); both(items) };
    let (_, free) = wl! { #![unrestricted] use baseline::both; both([1]) };
    assert_eq!(format!("{strict:?} {free:?}"), "[1] [1]");
}
