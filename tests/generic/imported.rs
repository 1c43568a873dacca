//! All of it from another block, where none of its Rust names is in scope.

use crate::executor::block_on;

mod library {
    use crate::executor::pause;
    use std::collections::HashSet;
    use std::hash::Hash as Hashed;
    use std::ops::Add;

    trait Private {}
    impl Private for i64 {}

    wlt::wl! {
        #![export]
        #![implicit]
        extern {
            pub type Set<T>: drop = HashSet<T>;
            pub fn set<T>() -> Set<T> = HashSet::new;
            pub fn insert<T: Hashed + Eq + drop>(self: mut Set<T>, x: T) -> bool;
            pub fn contains<T: Hashed + Eq>(self: hi Set<T>, x: hi T) -> bool;
            pub enum Ordering: copy = std::cmp::Ordering { Less, Equal, Greater }
            pub struct Range<T>: drop = std::ops::Range<T> { start: T, end: T }
            pub fn compare<T: Ord>(a: hi T, b: hi T) -> Ordering = Ord::cmp;
            fn add<T: Add<U, Output = T> + drop, U: drop>(self: T, other: U) -> T;
            fn check<T: Private + 'static>(x: hi T) = |_| ();
            async fn pause();
        }

        pub fn distinct<T: Hashed + Eq + drop>(items: array<T>) -> int {
            let (mut seen, mut count) = (set(), 0);
            for item in items { if seen.insert(item) { count += 1; } }
            count
        }

        pub async fn slow_sum<T: Add<U, Output = T> + drop, U: drop>(a: T, b: U) -> T { pause().await; a.add(b) }

        pub async fn depth(n: int) -> int { check(n); if n == 0 { pause().await; 0 } else { 1 + depth(n - 1).await } }
    }
}

wlt::wl! {
    #![implicit]
    use library::{Ordering, Range, compare, depth, distinct, set, slow_sum};

    fn generic<T: std::hash::Hash + Eq + drop>(items: array<T>) -> int { distinct(items) }

    async fn all() -> (int, bool, int, f64, int) {
        let mut names = set();
        let _ = names.insert("a");
        let range = Range { start: 1, end: 4 };
        let length = match compare(range.start, range.end) { Ordering::Less => range.end - range.start, _ => 0 };
        (generic(array!["a", "b", "a"]), names.contains("a"), length, slow_sum(1.5, 1.0).await, depth(3).await)
    }
}

#[test]
fn an_imported_item_is_all_that_it_is_at_home() {
    assert_eq!(block_on(all()), (2, true, 3, 2.5, 3));
}
