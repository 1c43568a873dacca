#![doc = include_str!("tutorial.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(not(feature = "std"), no_std)]

#[cfg(feature = "std")]
mod measure;

#[cfg(feature = "std")]
pub use measure::{Column, CostRow, CostTable, measure};
#[cfg(feature = "inspect")]
pub use wlt_runtime::inspect::{Program, Trace};
#[cfg(feature = "inspect")]
pub use wlt_runtime::machine::{IllTyped, Machine, MachineError, Rule};
pub use wlt_runtime::{Boxed, List, ListRef, Shared, SharedArray, SharedList, SharedStr};
pub use wlt_runtime::{Cost, Meter};
#[cfg(feature = "std")]
pub use wlt_runtime::{DEFAULT_STACK_LIMIT, DEFAULT_STACK_RESERVE};
#[cfg(feature = "std")]
pub use wlt_runtime::{with_remaining_stack, with_stack_limit, with_stack_reserve};

/// Checks a block of the `wl!` language and compiles it to Rust.
///
/// A block of only items expands to Rust items, and each `fn f` also gives `f_in`, which takes a
/// [`Meter`]. A block that ends in statements or a result is a Rust expression.
///
/// ```
/// wlt::wl! {
///     fn double(x: int) -> int { x * 2 }
/// }
///
/// assert_eq!(double(21), 42);
/// assert_eq!(wlt::wl! { let x = 3; (x + 1, x) }, (4, 3));
/// ```
#[macro_export]
macro_rules! wl {
    ($($block:tt)*) => {
        $crate::__private::wl! { $crate $($block)* }
    };
}

/// Checks a block as [`wl!`] does, and gives a `&'static` [`Program`] to look inside.
///
/// ```
/// let program = wlt::wl_program! { let x = 3; (x + 1, x) };
/// assert!(program.signature().to_string().contains("+ : (hi int, li int) -> li int"));
/// ```
#[cfg(feature = "inspect")]
#[macro_export]
macro_rules! wl_program {
    ($($block:tt)*) => {
        $crate::__private::wl_program! { $crate $($block)* }
    };
}

#[cfg(not(feature = "inspect"))]
#[doc(hidden)]
#[macro_export]
macro_rules! wl_program {
    ($($block:tt)*) => {
        ::core::compile_error!("`wl_program!` needs the `inspect` feature of `wlt`")
    };
}

/// Ends the chain of calls that fetches a block's imports.
#[doc(hidden)]
#[macro_export]
macro_rules! __wl_resume {
    ([$($received:tt)*] $name:ident $($input:tt)*) => {
        $crate::__private::$name! { $($received)* $($input)* }
    };
}

/// For generated code only. It can change in any release.
#[doc(hidden)]
pub mod __private {
    pub use wlt_macros::{unchanged, wl, wl_program};
    pub use wlt_runtime::generated::*;
}

/// Makes each page's snippets doctests.
#[cfg(doctest)]
mod pages {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] struct $name;)* };
    }

    pages! {
        Readme "../README.md"
        Language "../docs/language.md"
        Everyday "../docs/everyday.md"
        Control "../docs/control.md"
        Values "../docs/values.md"
        Methods "../docs/methods.md"
        Data "../docs/data.md"
        Externs "../docs/externs.md"
        Generic "../docs/generic.md"
        Async "../docs/async.md"
        InPlace "../docs/in-place.md"
        Running "../docs/running.md"
        Strict "../docs/strict.md"
        Cost "../docs/cost.md"
        Resources "../docs/resources.md"
        Libraries "../docs/libraries.md"
        Errors "../docs/errors.md"
        Performance "../docs/performance.md"
        Theory "../docs/theory.md"
    }
}
