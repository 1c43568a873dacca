//! Prints a field if its type can be printed, so that every data type can be.

use core::fmt::{self, Debug};
use core::ops::Deref;

/// `Show(&field).__wl_show()` finds the first method if its bound holds, and else the one behind
/// `Deref`. A trait of the user's with a method of that name would come between, hence the prefix.
pub struct Show<'a, T>(pub &'a T);

impl<'a, T: Debug> Show<'a, T> {
    pub fn __wl_show(&self) -> &'a dyn Debug {
        self.0
    }
}

impl<T> Deref for Show<'_, T> {
    type Target = Opaque;

    fn deref(&self) -> &Opaque {
        &Opaque
    }
}

pub struct Opaque;

impl Opaque {
    pub fn __wl_show(&self) -> &'static dyn Debug {
        &Opaque
    }
}

impl Debug for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("_")
    }
}
