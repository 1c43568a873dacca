//! The stack that the macro runs on.
//!
//! The phases recurse on the nesting of a block. That is bounded, but their frames are large when
//! this crate is not optimised. A new thread would not do, as it cannot use the compiler's tokens.
//! No block is deeper than it is long, so a short one gets a small stack.

use proc_macro2::{TokenStream, TokenTree};

const LEAST: usize = 1 << 20;
const FOR_EACH_TOKEN: usize = 32 << 10;
const MOST: usize = 64 << 20;

pub fn with_room_for<R>(block: &TokenStream, run: impl FnOnce() -> R) -> R {
    on_new_stack(size_for(block), run)
}

fn size_for(block: &TokenStream) -> usize {
    let mut size = LEAST;
    let mut pending = vec![block.clone()];
    while let Some(stream) = pending.pop() {
        for tree in stream {
            size += FOR_EACH_TOKEN;
            if size >= MOST {
                return MOST;
            }
            if let TokenTree::Group(group) = tree {
                // Each of its brackets counts.
                size += FOR_EACH_TOKEN;
                pending.push(group.stream());
            }
        }
    }
    size
}

/// Memory is committed only as the stack is used.
#[cfg(any(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")), all(windows, target_arch = "x86_64")))]
fn on_new_stack<R>(size: usize, run: impl FnOnce() -> R) -> R {
    let stack = corosensei::stack::DefaultStack::new(size).expect("there is address space for the macro's stack");
    corosensei::on_stack(stack, run)
}

#[cfg(not(any(
    all(unix, any(target_arch = "x86_64", target_arch = "aarch64")),
    all(windows, target_arch = "x86_64")
)))]
use stacker::grow as on_new_stack;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_block_gets_a_large_stack() {
        let size = |text: &str| size_for(&text.parse().expect("it is tokens"));
        assert!(size("fn double(x: int) -> int { x * 2 }") < 2 << 20);
        assert_eq!(size(&format!("fn long() {{ {} }}", "let x = 1;".repeat(10_000))), MOST);
    }
}
