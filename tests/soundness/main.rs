//! Programs that must not compile. Only codes and lines are compared; `--nocapture` shows the messages.

mod cases;
mod checker;
