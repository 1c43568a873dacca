//! Blocks that a `macro_rules!` macro writes.

use wlt::wl;

macro_rules! function {
    ($(#[$meta:meta])* $vis:vis $name:ident($param:pat_param | $ty:ty) -> $out:ty = $body:expr) => {
        wl! { $(#[$meta])* $vis fn $name($param: $ty) -> $out { $body } }
    };
}

function! {
    /// Has a doc comment.
    #[inline(always)]
    #[expect(unused_variables)]
    #[cfg(test)]
    #[in_place]
    pub(crate) swap((a, b, unused) | (int, bool, ())) -> (bool, int) = (b, a)
}
function! { #[cfg(not(test))] swap(x | Missing) -> int = x }
function! { apply(f | fn(int) -> int) -> Option<int> = Some(f(1)) }

#[test]
fn the_parts_of_a_function() {
    assert_eq!(swap((1, true, ())), (true, 1));
    assert_eq!(apply(|x| x + 1), Some(2));
}

#[test]
fn an_expression_keeps_its_precedence() {
    macro_rules! uses {
        ($e:expr, $n:literal) => {
            wl! { (3 * $e, $n - $n, -$n, #$e * 3, #($e * 2) + 0, #$n + 0) }
        };
    }
    assert_eq!(uses!(1 + 1, -2), (6, 0, 2, 6, 4, -2));
}

#[test]
fn items_statements_blocks_paths_and_patterns() {
    macro_rules! program {
        ({ $($item:item)* } $statement:stmt; $block:block, $variant:path, $pattern:pat, $condition:expr, $result:expr) => {
            wl! {
                $($item)*
                $statement;
                let value = if $condition $block else { 0 };
                match $variant(value) { $pattern => $result, $variant(other) => other }
            }
        };
    }
    let value = program! {
        {
            /// An item may start with an attribute.
            enum E { V(int) }
            pub fn two() -> int { 2 }
        }
        let n: int = two();
        { 1 + 1 }, E::V, E::V(1 | 2), n > 1, 7
    };
    assert_eq!(value, 7);
}

#[test]
fn extern_declarations() {
    macro_rules! wrap {
        ($name:ident<$lifetime:lifetime> = $ty:ty, $path:path, $closure:expr) => {
            wl! {
                extern {
                    type $name<$lifetime> = $ty;
                    fn larger(a: int, b: int) -> int = $path;
                    fn length(text: $name) -> int = $closure;
                }
                fn measure(text: $name<$lifetime>) -> int { larger(length(text), 2) }
            }
        };
    }
    wrap!(Text<'a> = &'a str, std::cmp::max, |text| text.len() as i64);
    assert_eq!((measure("a"), measure("four")), (2, 4));
}

#[test]
fn a_macros_own_variable_does_not_capture_the_callers() {
    macro_rules! with_own_x {
        ($name:ident, $e:expr) => {
            (wl! { let $name = 1; let x = 10; x + $e }, wlt::wl_program! { let $name = 1; let x = 10; x + $e })
        };
    }
    let (value, program) = with_own_x!(x, x * 2);
    assert_eq!(value, 12);
    assert_eq!(program.machine().run(100).unwrap(), "12");
}
