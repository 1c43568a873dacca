//! trybuild compiles a file of `ui/` for its `wrong!` blocks. The test binary, where `cfg(test)` holds,
//! compiles it for its `repaired!` blocks, each of which follows the `help:` of the block before.

#[cfg(test)]
macro_rules! wrong {
    ($($block:tt)*) => {};
}

#[cfg(not(test))]
macro_rules! repaired {
    ($($block:tt)*) => {};
}
