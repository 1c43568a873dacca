//! The stores, values and machine behind `wlt`. Users depend on the `wlt` crate, which re-exports
//! the public part of this one.

#![deny(unsafe_code)]
#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod future;
#[cfg(feature = "inspect")]
pub mod inspect;
#[cfg(feature = "inspect")]
pub mod machine;
mod meter;
#[cfg_attr(not(feature = "std"), path = "plain_stack.rs")]
mod stack;
mod store;
mod values;

pub use meter::{Cost, Meter};
#[cfg(feature = "std")]
pub use stack::{
    DEFAULT_STACK_LIMIT, DEFAULT_STACK_RESERVE, with_remaining_stack, with_stack_limit, with_stack_reserve,
};
pub use values::array::SharedArray;
pub use values::boxed::Boxed;
pub use values::list::{List, ListRef};
pub use values::shared::Shared;
pub use values::shared_list::SharedList;
pub use values::text::SharedStr;

/// Everything that generated code names. It can change in any release.
#[doc(hidden)]
pub mod generated {
    pub use crate::future::{nested, sendable_counts};
    #[cfg(feature = "inspect")]
    pub use crate::inspect::{load, load_with};
    pub use crate::meter::counts;
    pub use crate::stack::{grow, guarded, stack_is_low, unlimited};
    pub use crate::store::*;
    pub use crate::values::array::ops::*;
    pub use crate::values::boxed::ops::*;
    pub use crate::values::capture::*;
    pub use crate::values::cells::*;
    pub use crate::values::edit::*;
    pub use crate::values::either::*;
    pub use crate::values::hole::*;
    pub use crate::values::input::*;
    pub use crate::values::list::ops::*;
    pub use crate::values::number::*;
    pub use crate::values::place::*;
    pub use crate::values::ring::*;
    pub use crate::values::rounds::*;
    pub use crate::values::sequence::*;
    pub use crate::values::shared::ops::*;
    pub use crate::values::shared_list::ops::*;
    pub use crate::values::show::Show;
    pub use crate::values::slot::{Dense, Leaf, Optional, Sparse, Tuple};
    pub use crate::values::sum::*;
    pub use crate::values::text::ops::*;
    pub use crate::values::walk::*;
    pub use crate::values::whole::*;
    pub use crate::{Boxed, List, ListRef, Meter, Shared, SharedArray, SharedList, SharedStr};
    pub use alloc::boxed::Box;
    pub use alloc::rc::Rc;
    pub use alloc::string::String;
    pub use alloc::vec::Vec;
    #[cfg(feature = "inspect")]
    pub use once_cell::sync::Lazy;
}
