//! What a rejected program is told. docs/errors.md has an entry for every code.

use crate::token::Span;
use std::fmt;

macro_rules! codes {
    ($($code:ident = $number:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code { $($code = $number,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$code,)*];
        }
    };
}

// The numbers are a promise to users: never reuse or change one.
codes! {
    UsedAfterConsumed = 1,
    NeverConsumed = 2,
    ConsumedInOneBranch = 3,
    ConsumedOnTheRight = 4,
    TwoOperands = 5,
    HiddenAsValue = 6,
    HiddenEscapes = 7,
    LinearInUnrestricted = 8,
    QualifierMismatch = 9,
    MarkDoesNotHold = 10,
    TypeMismatch = 11,
    ArgumentCount = 12,
    UnknownName = 13,
    UnsupportedRust = 14,
    PaperSpelling = 15,
    Syntax = 16,
    Undetermined = 17,
    Discarded = 18,
    CannotDrop = 19,
    DuplicateName = 20,
    TooLarge = 21,
    BadLiteral = 22,
    NotExhaustive = 23,
    HiddenArgument = 24,
    OwnerGone = 25,
    BadDeclaration = 26,
    RecursionChangesTypes = 27,
    MisplacedSplice = 28,
    NotInPlace = 29,
    CannotLend = 30,
    BoxedLeaves = 31,
    NotMutable = 32,
    MisplacedExit = 33,
    UnmetBound = 34,
    BadFormat = 35,
    NotConstant = 36,
    AliveAtExit = 40,
    ConsumedInLoop = 41,
    Overwritten = 42,
    ChangedWhileRead = 43,
    OverlappingLoans = 44,
    ConsumesMut = 45,
    InGuard = 46,
    SilentCopy = 47,
    NotExported = 50,
    Private = 51,
    FixedLayout = 52,
    BadImport = 53,
    AmbiguousImport = 54,
    NotAwaited = 55,
    MisplacedAwait = 56,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "WL{:03}", *self as u32)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub code: Code,
    pub span: Span,
    pub message: String,
    /// A repair that compiles.
    pub help: String,
    /// The other place involved.
    pub note: Option<(Span, String)>,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic { code, span, message: message.into(), help: help.into(), note: None }
    }

    pub fn with_note(self, span: Span, note: impl Into<String>) -> Diagnostic {
        Diagnostic { note: Some((span, note.into())), ..self }
    }
}

/// The text shown at `span`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}] {}\nhelp: {}", self.code, self.message, self.help)
    }
}
