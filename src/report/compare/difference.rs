//! One thing that differs, or that could not be checked.

use crate::report::folder::Curve;

pub struct Difference {
    pub kind: Kind,
    pub curve: Curve,
    /// Where in the curve, such as `k=3`; empty for all of it.
    pub place: String,
    /// The two states, in words.
    pub old: String,
    pub new: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Gone,
    AnotherGraph,
    AnotherRestriction,
    Changed,
    Slower,
    /// Under another numbering, by more than ties and draws are seen to explain.
    BeyondTiesAndDraws,
    EndsInTie,
    UnseenTies,
    TooFewSeeds,
    NotInFolder,
    NewlyUnfinished,
    /// Under another numbering, which the rules accept.
    Renumbered,
    Reordered,
    WithinSeeds,
}

/// The gravest comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
pub enum Severity {
    #[strum(to_string = "FAIL")]
    Fail,
    #[strum(to_string = "not checked")]
    Unchecked,
    #[strum(to_string = "note")]
    Note,
}

impl Kind {
    pub fn severity(self) -> Severity {
        use Kind::*;
        match self {
            Gone | AnotherGraph | AnotherRestriction | Changed | Slower | BeyondTiesAndDraws => {
                Severity::Fail
            }
            EndsInTie | UnseenTies | TooFewSeeds | NotInFolder => Severity::Unchecked,
            NewlyUnfinished | Renumbered | Reordered | WithinSeeds => Severity::Note,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Gone => "gone",
            Self::AnotherGraph => "another graph",
            Self::AnotherRestriction => "other edges may go",
            Self::Changed => "changed",
            Self::Slower => "slower",
            Self::BeyondTiesAndDraws => "changed beyond ties and draws",
            Self::EndsInTie => "ends within a tie",
            Self::UnseenTies => "its ties cannot be seen",
            Self::TooFewSeeds => "other draws, too few seeds",
            Self::NotInFolder => "no values in both folders",
            Self::NewlyUnfinished => "unfinished in the new folder",
            Self::Renumbered => "same graph, other numbering",
            Self::Reordered => "tied edges in another order",
            Self::WithinSeeds => "within the seeds' spread",
        }
    }
}
