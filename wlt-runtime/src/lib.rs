//! The stores, values and machine behind `wlt`.

#![forbid(unsafe_code)]

pub mod inspect;
pub mod machine;
