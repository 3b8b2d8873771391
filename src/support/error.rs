//! The crate's one error type.

use std::fmt::{self, Display};

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, worded for the user: the place, the cause and the remedy.
#[derive(Debug, Clone)]
pub struct Error {
    kind: Kind,
    message: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Input,
    Memory,
    Failure,
}

impl Error {
    fn new(kind: Kind, message: impl Display) -> Self {
        Self {
            kind,
            message: message.to_string(),
        }
    }

    pub(crate) fn input(message: impl Display) -> Self {
        Self::new(Kind::Input, message)
    }

    pub(crate) fn memory(message: impl Display) -> Self {
        Self::new(Kind::Memory, message)
    }

    pub(crate) fn failure(message: impl Display) -> Self {
        Self::new(Kind::Failure, message)
    }

    /// Puts the place, such as a file's name, before the message.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self::new(self.kind, format!("{place}: {}", self.message))
    }

    pub(crate) fn is_out_of_memory(&self) -> bool {
        self.kind == Kind::Memory
    }

    /// Whether the request was at fault (a bad file, option or size) rather than the run.
    pub fn is_input(&self) -> bool {
        self.kind != Kind::Failure
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Returns early with an error that blames the input.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::support::error::Error::input(format!($($message)*)))
    };
}
pub(crate) use refuse;
