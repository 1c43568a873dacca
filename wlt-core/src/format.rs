//! Rust's format strings, taken apart.

use std::fmt;

/// Where formatted text goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sink {
    /// Into a new `str`.
    Str,
    Stdout,
    Stderr,
    /// Into a panic, so the term has any type and owes nothing.
    Panic,
}

/// The line break of `println!` and the opening words of `todo!` are among the pieces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// With `{{` and `}}` read as one brace.
    Text(String),
    /// The argument at this position.
    Argument(usize, Spec),
}

/// What follows the `:`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spec {
    pub fill: Option<char>,
    /// `<`, `^` or `>`.
    pub align: Option<char>,
    pub plus: bool,
    /// `#`
    pub alternate: bool,
    pub zero: bool,
    pub width: Option<Count>,
    pub precision: Option<Count>,
    /// Empty for `Display`, or one of `?`, `x?`, `X?`, `x`, `X`, `o`, `b`, `e` and `E`.
    pub style: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Fixed(u16),
    /// The integer argument at this position.
    Argument(usize),
}

/// The format string that the pieces stand for, with every argument by its position.
pub fn template(pieces: &[Piece]) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => text.replace('{', "{{").replace('}', "}}"),
        Piece::Argument(position, spec) if *spec == Spec::default() => format!("{{{position}}}"),
        Piece::Argument(position, spec) => format!("{{{position}:{spec}}}"),
    };
    pieces.iter().map(piece).collect()
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for char in [self.fill, self.align].into_iter().flatten() {
            write!(f, "{char}")?;
        }
        for (is_set, flag) in [(self.plus, "+"), (self.alternate, "#"), (self.zero, "0")] {
            if is_set {
                f.write_str(flag)?;
            }
        }
        if let Some(width) = self.width {
            write!(f, "{width}")?;
        }
        if let Some(precision) = self.precision {
            write!(f, ".{precision}")?;
        }
        f.write_str(self.style)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Count::Fixed(count) => write!(f, "{count}"),
            Count::Argument(position) => write!(f, "{position}$"),
        }
    }
}
