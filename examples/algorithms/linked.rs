//! A linked list, and a stable merge sort of it that allocates nothing.

wlt::wl! {
    #![implicit]

    pub enum Chain<T> {
        Nil,
        Cons(T, Chain<T>),
    }

    /// `before(a, b)` says that `a` must come before `b`.
    #[in_place]
    pub fn merge_sort<T>(xs: Chain<T>, before: un fn(hi T, hi T) -> bool) -> Chain<T> {
        let (sorted, nothing) = sort_first(xs, length(xs, 0), before);
        // `T` may be a resource, so a list of it cannot be dropped, even an empty one. It can be merged.
        merge(nothing, sorted, before)
    }

    fn length<T>(xs: hi Chain<T>, so_far: int) -> int {
        match xs {
            Chain::Nil => so_far,
            Chain::Cons(_, rest) => length(rest, so_far + 1),
        }
    }

    /// The first `count` elements in order, and the others as they were.
    fn sort_first<T>(xs: Chain<T>, count: int, before: un fn(hi T, hi T) -> bool) -> (Chain<T>, Chain<T>) {
        if count < 2 {
            match xs {
                Chain::Nil => (Chain::Nil, Chain::Nil),
                Chain::Cons(x, rest) => (Chain::Cons(x, Chain::Nil), rest),
            }
        } else {
            let (left, rest) = sort_first(xs, count / 2, before);
            let (right, rest) = sort_first(rest, count - count / 2, before);
            (merge(left, right, before), rest)
        }
    }

    fn merge<T>(left: Chain<T>, right: Chain<T>, before: un fn(hi T, hi T) -> bool) -> Chain<T> {
        match (left, right) {
            (Chain::Cons(x, xs), Chain::Cons(y, ys)) => {
                if before(y, x) {
                    Chain::Cons(y, merge(Chain::Cons(x, xs), ys, before))
                } else {
                    Chain::Cons(x, merge(xs, Chain::Cons(y, ys), before))
                }
            }
            (Chain::Nil, rest) | (rest, Chain::Nil) => rest,
        }
    }
}

impl<T> From<Vec<T>> for Chain<T> {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().rfold(Chain::Nil, |rest, item| Chain::Cons(item, wlt::Boxed::new(rest)))
    }
}

impl<T> From<Chain<T>> for Vec<T> {
    fn from(mut chain: Chain<T>) -> Self {
        let mut items = Vec::new();
        while let Chain::Cons(item, rest) = chain {
            items.push(item);
            chain = rest.into_inner();
        }
        items
    }
}
