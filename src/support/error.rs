//! The crate's one error type.

use std::fmt::{self, Display};

use super::message::{Message, Setting, message};

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong: the place and the cause, and what the user can do about it.
///
/// The settings in it are data, which a caller spells in its own terms:
///
/// ```
/// # #[cfg(feature = "formats")] {
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("a.txt");
/// std::fs::write(&path, "1 2\n2 3\n3 07\n7 1\n").unwrap();
/// let error = forestcut::read_graph(&path, &Default::default()).unwrap_err();
/// let as_flag = |setting: &forestcut::Setting| Some(format!("/{}:{}", setting.name(), setting.value()?));
/// assert!(error.worded(as_flag).to_string().ends_with("give /labels:text"));
/// # }
/// ```
#[derive(Debug, Clone)]
pub struct Error {
    kind: Kind,
    cause: Message,
    remedy: Option<Message>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Input,
    Memory,
    Failure,
    Cancelled,
}

impl Error {
    fn new(kind: Kind, cause: impl Into<Message>) -> Self {
        Self {
            kind,
            cause: cause.into(),
            remedy: None,
        }
    }

    pub(crate) fn input(cause: impl Into<Message>) -> Self {
        Self::new(Kind::Input, cause)
    }

    pub(crate) fn memory(cause: impl Into<Message>) -> Self {
        Self::new(Kind::Memory, cause)
    }

    pub(crate) fn failure(cause: impl Into<Message>) -> Self {
        Self::new(Kind::Failure, cause)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(Kind::Cancelled, "cancelled")
    }

    /// Says what the user can do, in place of any earlier remedy.
    pub(crate) fn advise(mut self, remedy: impl Into<Message>) -> Self {
        self.remedy = Some(remedy.into());
        self
    }

    /// Puts the place, such as a file's name, before the cause.
    pub(crate) fn at(mut self, place: impl Display) -> Self {
        self.cause = message![format!("{place}: "), self.cause];
        self
    }

    /// The cause and the remedy together.
    pub(crate) fn message(&self) -> Message {
        let parts = [&self.cause].into_iter().chain(&self.remedy);
        Message::join(parts.cloned(), "; ")
    }

    /// Without the remedy, for a caller that has a better one.
    #[cfg(feature = "experiments")]
    pub(crate) fn cause(&self) -> &Message {
        &self.cause
    }

    /// Whether the work was refused for want of memory. [`Self::is_input`] then holds too.
    pub fn is_out_of_memory(&self) -> bool {
        self.kind == Kind::Memory
    }

    /// Whether the request was at fault (a bad file, option or size) rather than the run.
    pub fn is_input(&self) -> bool {
        matches!(self.kind, Kind::Input | Kind::Memory)
    }

    /// Whether the work stopped because its [`Context`](crate::Context) was cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.kind == Kind::Cancelled
    }

    /// What the user can do, if anything is known to help.
    pub fn remedy(&self) -> Option<&Message> {
        self.remedy.as_ref()
    }

    /// Spells the settings that it names, as [`Message::worded`] does.
    pub fn worded(self, spell: impl Fn(&Setting) -> Option<String>) -> Self {
        Self {
            kind: self.kind,
            cause: self.cause.worded(&spell),
            remedy: self.remedy.map(|remedy| remedy.worded(&spell)),
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for Error {}

/// Returns early with an error that blames the input. The cause is as for `format!`; the remedy
/// follows a semicolon, as for `message!`.
macro_rules! refuse {
    ($($cause:expr),+ $(,)?) => {
        return Err($crate::support::error::Error::input(format!($($cause),+)))
    };
    ($($cause:expr),+; $($remedy:expr),+ $(,)?) => {
        return Err($crate::support::error::Error::input(format!($($cause),+))
            .advise($crate::support::message::message![$($remedy),+]))
    };
}
pub(crate) use refuse;
