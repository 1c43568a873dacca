//! The procedural macros behind `wlt`.
