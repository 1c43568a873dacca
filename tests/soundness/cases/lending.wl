struct Reader<T> { read: un fn(hi T) -> int }
struct Items(array);

// The control.
fn f() -> Reader<Items> { Reader { read: |items: hi Items| len(items.0) } }

fn f() -> Reader<array> { Reader { read: |a: hi array| len(a) } } //~ WL030

extern { fn count(xs: hi list<array>) -> usize = wlt::List::len; }
fn f(xs: hi list<array>) -> usize { match xs { [] => 0, [_, ..rest] => count(rest) } } //~ WL030
