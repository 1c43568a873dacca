ok | fn f() -> C { Some(open()).unwrap() }
ok | fn f(o: Option<C>) -> C { o.expect("open") }
ok | fn f(o: Option<C>) -> C { o.unwrap_or_else(open) }
ok | fn f(o: Option<C>) -> int { o.map(close).unwrap_or(0) }
ok | fn f(o: Option<C>) -> Result<C, int> { o.ok_or(1 + 1) }
ok | fn f(o: Option<C>) -> Option<C> { o.or_else(|| Some(open())).and_then(|c| Some(c)) }
ok | fn f(r: Result<C, str>) -> Option<C> { r.ok() }
ok | fn f(r: Result<int, C>) -> Result<int, int> { r.map_err(|c| close(c)) }
ok | fn f(o: Option<C>) -> (bool, bool, Option<C>) { (o.is_some(), matches!(o, None), o) }
ok | fn f(o: mut Option<C>) -> Option<C> { o.take() }
ok | fn f(a: mut array<C>) -> bool { a.reverse(); a.is_empty() }
ok | fn f(xs: list<C>) -> (int, bool, list<C>) { (xs.len(), xs.is_empty(), xs) }
ok | fn f(a: array<C>) { for (_, c) in a.into_iter().enumerate() { drop(close(c)); } }
ok | fn f<T: drop>(o: Option<T>, other: T) -> T { o.unwrap_or(other) }
WL018 `unwrap_or` would discard | fn f<T>(o: Option<T>, other: T) -> T { o.unwrap_or(other) }
WL018 `unwrap_or` would discard | fn f(o: Option<C>) -> C { o.unwrap_or(open()) }
ok | fn f(r: Result<int, C>) -> int { r.unwrap_or_else(close) }
WL018 `unwrap_or` would discard | fn f(r: Result<int, C>) -> int { r.unwrap_or(0) }
WL018 `ok` would discard | fn f(r: Result<int, C>) -> Option<int> { r.ok() }
WL018 `err` would discard | fn f(r: Result<C, int>) -> Option<int> { r.err() }
WL018 `ok_or` would discard | fn f(o: Option<int>, c: C) -> Result<int, C> { o.ok_or(c) }
WL018 `or` would discard | fn f(o: Option<C>, p: Option<C>) -> Option<C> { o.or(p) }
WL018 `or` would discard | fn f(r: Result<int, C>) -> Result<int, int> { r.or(Err(1)) }
WL018 `and` would discard | fn f(o: Option<C>) -> Option<int> { o.and(Some(1)) }
WL018 `and` would discard | fn f(o: Option<int>) -> Option<C> { o.and(Some(open())) }
WL018 `map_or` would discard | fn f(o: Option<C>) -> C { o.map_or(open(), |c| c) }
WL018 `map_or` would discard | fn f(r: Result<int, C>) -> int { r.map_or(0, |n| n) }
WL018 `filter` would discard | fn f(o: Option<C>) -> Option<C> { o.filter(|_| true) }
WL018 `is_ok_and` would discard | fn f(r: Result<bool, C>) -> bool { r.is_ok_and(|b| b) }
WL018 `is_err_and` would discard | fn f(r: Result<C, bool>) -> bool { r.is_err_and(|b| b) }
WL018 `is_some` would discard | fn f() -> bool { Some(open()).is_some() }
WL018 `matches` would discard | fn f() -> bool { matches!(Some(open()), None) }
WL018 `len` would discard | fn f() -> int { [open()].len() }
WL018 `is_empty` would discard | fn f() -> bool { [open()].is_empty() }
WL018 `clear` would discard | fn f(a: mut array<C>) { a.clear(); }
WL018 `clear` would discard | fn f(xs: mut list<C>) { xs.clear(); }
WL018 `map` would discard | fn f(o: Option<int>) -> Option<int> { o.map(g(open())) } fn g(c: C) -> fn(int) -> int { |n| n + close(c) }
WL018 `_` would discard | fn f(o: Option<C>) -> Option<int> { o.map(|_| 1) }
WL018 this statement would discard | fn f(o: mut Option<C>) { o.take(); }
WL002 `c` is never consumed | fn f(o: Option<C>) -> Option<int> { o.map(|c| 1) }
WL002 `o` is read, but never consumed | fn f(o: Option<C>) -> bool { o.is_none() }
WL002 `a` is read, but never consumed | fn f(a: array<C>) { for c in a.iter() {} }
WL003 `c` is consumed in an argument | fn f(o: Option<int>, c: C) -> int { o.unwrap_or_else(|| close(c)) }
WL003 `g` is consumed in an argument | fn f(o: Option<int>, g: fn(int) -> int) -> Option<int> { o.map(g) }
WL040 `c` is still alive at this `return` | fn f(o: Option<C>, b: un bool) -> Option<int> { o.map(|c| { if b { return 0; } close(c) }) }
WL040 still alive at this `?` | fn f(n: Option<int>) -> Option<Result<C, int>> { Some(Some(open()).ok_or(n?)) }
WL040 the remaining elements | fn f(a: array<C>) { for (_, c) in a.into_iter().enumerate() { drop(close(c)); break; } }
WL006 is hidden | fn f(o: hi Option<C>) -> C { o.unwrap() }
WL006 is hidden | fn f(a: hi array<C>) { for c in a.iter() { drop(close(c)); } }
WL011 `clone` copies only | fn f(c: hi C) -> C { c.clone() }
WL011 `contains` cannot compare | fn f(a: hi array<C>, c: hi C) -> bool { a.contains(c) }
ok | fn f(a: array<C>) { for c in a.into_iter().rev() { drop(close(c)); } }
ok | fn f(a: array<C>) -> array<C> { for _ in a.iter().rev() { break; } a }
WL002 `a` is read, but never consumed | fn f(a: array<C>) { for c in a.iter().rev() {} }
WL006 `c` is hidden | fn f(a: hi array<C>) { for c in a.iter().rev() { drop(close(c)); } }
WL040 the remaining elements | fn f(a: array<C>) { for c in a.into_iter().rev() { drop(close(c)); break; } }
WL043 while a `for` runs over it | fn f(a: mut array<C>) { for _ in a.iter().rev() { a.push(open()); } }
WL018 `map` would discard | fn f(o: Option<C>) -> Option<int> { o.map(g) } fn g(c: hi C) -> int { 1 }
WL018 `map` would discard | fn f(o: Option<C>) -> Option<int> { o.map(|c: hi C| 1) }
WL006 `c` is hidden | fn f(o: hi Option<C>) -> Option<int> { o.map(|c: hi C| close(c)) }
