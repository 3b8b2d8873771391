//! Why there is no value.

use std::fmt::{self, Display};

use crate::experiment::record::Status;

pub type Found<T> = Result<T, Absence>;

#[derive(Debug, Clone, PartialEq)]
pub struct Absence {
    pub reason: Reason,
    /// Empty if there is no more to say.
    pub cause: String,
}

/// It displays as in a CSV file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// How the cell that would give the value stands.
    Cell(Status),
    /// The value is measured against Greedy's, which is missing.
    NoGreedy,
    /// What is asked has no meaning here.
    Inapplicable,
}

impl Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cell(status) => status.fmt(f),
            Self::NoGreedy => f.write_str("no-Greedy"),
            Self::Inapplicable => f.write_str("does-not-apply"),
        }
    }
}

impl Absence {
    pub fn new(status: Status, cause: impl Into<String>) -> Self {
        Self {
            reason: Reason::Cell(status),
            cause: cause.into(),
        }
    }

    pub fn not_run() -> Self {
        Self::new(Status::NotRun, "")
    }

    /// For a case that a test does not cover.
    pub fn inapplicable(cause: impl Into<String>) -> Self {
        Self {
            reason: Reason::Inapplicable,
            cause: cause.into(),
        }
    }

    /// Greedy's absence as that of a value measured against it, so that it does not read as the
    /// other strategy's failure.
    pub(super) fn of_greedy(self) -> Self {
        Self {
            reason: Reason::NoGreedy,
            cause: self.describe(),
        }
    }

    /// The reason in plain words, such as `over time`.
    pub fn word(&self) -> String {
        self.reason.to_string().replace('-', " ")
    }

    pub fn describe(&self) -> String {
        if self.cause.is_empty() {
            self.word()
        } else {
            format!("{}: {}", self.word(), self.cause)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_that_lacks_greedy_s_says_so_and_keeps_the_cause() {
        assert_eq!(Absence::not_run().describe(), "not run");
        let absence = Absence::new(Status::OverTime, "after 5 s").of_greedy();
        assert_eq!(absence.describe(), "no Greedy: over time: after 5 s");
    }
}
