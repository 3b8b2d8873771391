//! One thing that differs.

use crate::report::folder::Curve;

pub struct Difference {
    pub kind: Kind,
    pub curve: Curve,
    pub k: Option<usize>,
    /// The two states, in words.
    pub old: String,
    pub new: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Gone,
    AnotherGraph,
    Renumbered(Severity),
    WithinSeeds,
    Changed,
    Slower,
}

/// The gravest comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
pub enum Severity {
    #[strum(to_string = "FAIL")]
    Fail,
    #[strum(to_string = "note")]
    Note,
}

impl Kind {
    pub fn severity(self) -> Severity {
        match self {
            Self::Gone | Self::AnotherGraph | Self::Changed | Self::Slower => Severity::Fail,
            Self::WithinSeeds => Severity::Note,
            Self::Renumbered(severity) => severity,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Gone => "gone",
            Self::AnotherGraph => "another graph",
            Self::Renumbered(_) => "same graph, other numbering",
            Self::WithinSeeds => "within the seeds' spread",
            Self::Changed => "changed",
            Self::Slower => "slower",
        }
    }
}
