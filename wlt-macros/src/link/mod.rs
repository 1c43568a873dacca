//! How one block gets at another: a macro can see only its own input, so it has rustc fetch the rest.
//!
//! A block with `#![export]` defines the macro `__wl_export::fetch` in its module. A block with `use` expands
//! to a chain of calls of those macros, each of which adds its `interface` and calls the next. The last
//! call is of this macro again. So each module costs one level of the crate's `recursion_limit`.
//!
//! The importer compiles its own copy of the functions that it reaches, so that the passes see through
//! an import. `exposure` says which functions stay at home, and what else the copies need from there.

mod exporter;
pub mod exposure;
mod importer;
mod interface;
mod mentions;

pub use exporter::{export, home_module, identity};
pub use importer::{as_users, check, dense_imports, direct_path, fetch, path};
pub use interface::{Library, Outcome, Received};
