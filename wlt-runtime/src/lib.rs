//! The stores, values and machine behind `wlt`.

#![forbid(unsafe_code)]
