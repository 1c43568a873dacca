//! Data types, generics, hidden parameters and the in-place promise, in native code.

mod deep;
mod generics;
mod helpers;
mod hidden;
mod meter;
mod patterns;
mod reuse;
#[path = "../support/thread.rs"]
mod thread;
mod traits;
mod types;
