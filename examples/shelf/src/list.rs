//! Functions on lists. None drops an element, so they serve for lists of resources too.

wlt::wl! {
    #![export]
    #![implicit]

    pub fn map<T, U>(items: list<T>, change: un fn(T) -> U) -> list<U> {
        match items {
            [] => [],
            [item, ..rest] => [change(item), ..map(rest, change)],
        }
    }

    pub fn fold<T, A>(items: list<T>, mut so_far: A, step: un fn(A, T) -> A) -> A {
        for item in items { so_far = step(so_far, item); }
        so_far
    }

    pub fn reverse<T>(items: list<T>) -> list<T> {
        fold(items, [], |done, item| [item, ..done])
    }
}
