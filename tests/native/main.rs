//! What generated code promises about stack and heap, and the cost tables.

mod allocation;
mod closures;
mod edits;
mod guard;
mod holes;
mod lists;
mod loans;
#[path = "../support/log.rs"]
mod log;
mod measure;
#[allow(dead_code, reason = "the example uses the rest")]
#[path = "../../examples/paper/programs.rs"]
mod programs;
mod rounds;
mod shapes;
mod stack;
#[path = "../support/thread.rs"]
mod thread;
mod trees;
