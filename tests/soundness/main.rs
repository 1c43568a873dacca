//! Programs that must not compile. Only codes and lines are compared; `--nocapture` shows the messages.

mod cases;
mod checker;
mod compiled;
mod elaboration;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../support/rustc.rs"]
mod rustc;
