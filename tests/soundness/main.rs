//! Programs that must not compile. Only codes and lines are compared; `--nocapture` shows the messages.

mod cases;
mod checker;
mod compiled;
mod elaboration;
#[path = "../support/front.rs"]
mod front;
#[path = "../support/rustc.rs"]
mod rustc;
