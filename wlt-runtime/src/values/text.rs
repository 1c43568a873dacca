//! Text. A `li str` is a `String`, and a hidden one a `&str`.

use super::Arc;
use super::place::Unique;
use alloc::string::String;
use core::borrow::Borrow;
use core::fmt;
use core::ops::Deref;

/// An `un str`: immutable, shared, and cheap to clone. It dereferences to `str`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SharedStr(pub(super) Arc<String>);

impl Deref for SharedStr {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0
    }
}

impl AsRef<str> for SharedStr {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for SharedStr {
    fn borrow(&self) -> &str {
        self
    }
}

impl From<String> for SharedStr {
    fn from(text: String) -> Self {
        SharedStr(Arc::new(text))
    }
}

impl From<&str> for SharedStr {
    fn from(text: &str) -> Self {
        String::from(text).into()
    }
}

/// Copies the text only if it is still shared.
impl From<SharedStr> for String {
    fn from(text: SharedStr) -> Self {
        Arc::unwrap_or_clone(text.0)
    }
}

impl PartialEq<str> for SharedStr {
    fn eq(&self, other: &str) -> bool {
        **self == *other
    }
}

impl PartialEq<&str> for SharedStr {
    fn eq(&self, other: &&str) -> bool {
        **self == **other
    }
}

impl fmt::Debug for SharedStr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}

impl fmt::Display for SharedStr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&**self, f)
    }
}

impl Unique<String> for SharedStr {
    #[inline]
    fn unique(&mut self) -> &mut String {
        Arc::make_mut(&mut self.0)
    }
}

pub mod ops {
    use super::{SharedStr, String, fmt};

    #[inline]
    pub fn text(text: &str) -> &str {
        text
    }

    #[inline]
    pub fn text_len(text: &str) -> i64 {
        text.len() as i64
    }

    #[inline]
    pub fn char_len(char: &char) -> i64 {
        char.len_utf8() as i64
    }

    #[inline]
    pub fn copy_text(text: &str) -> String {
        text.into()
    }

    #[inline]
    pub fn share_text(text: String) -> SharedStr {
        text.into()
    }

    #[inline]
    pub fn push_char(text: &mut String, char: char) {
        text.push(char);
    }

    #[inline]
    pub fn push_text(text: &mut String, more: &str) {
        text.push_str(more);
    }

    #[inline]
    pub fn rest_of_text<'a>(chars: &core::str::Chars<'a>) -> &'a str {
        chars.as_str()
    }

    #[inline]
    pub fn format(text: fmt::Arguments<'_>) -> String {
        alloc::fmt::format(text)
    }

    /// Gives the part that it has added.
    #[inline]
    pub fn format_onto<'a>(text: fmt::Arguments<'_>, target: &'a mut String) -> &'a str {
        let start = target.len();
        fmt::Write::write_fmt(target, text).expect("numbers and text can always be written to a string");
        &target[start..]
    }

    #[cfg(feature = "std")]
    pub fn print(text: fmt::Arguments<'_>) {
        std::print!("{text}");
    }

    #[cfg(feature = "std")]
    pub fn eprint(text: fmt::Arguments<'_>) {
        std::eprint!("{text}");
    }

    /// It does not say that it never returns, or rustc would call the code after it unreachable.
    #[cold]
    #[inline(never)]
    #[track_caller]
    pub fn fail(text: fmt::Arguments<'_>) {
        panic!("{text}");
    }

    /// A width or a precision.
    #[track_caller]
    pub fn width<T: Copy + fmt::Display + TryInto<u16>>(count: T) -> usize {
        let Ok(fitting) = count.try_into() else { panic!("a format cannot have the width or precision {count}") };
        usize::from(fitting)
    }
}
