//! The paper's claims, judged from the records. A claim's tests give *findings*, one for each case,
//! and the verdict follows from counting them.

mod criterion;
mod damage;
mod effectiveness;
mod efficiency;
mod file;
mod finding;
mod groups;
mod judged;
mod networks;
mod optimality;
mod properties;
mod ratios;
mod scaling;
mod source;
pub mod tables;
mod test;
mod theory;
mod verdict;

pub use finding::{Finding, Holds};
pub use groups::{Group, groups, tally_in_words, with_verdict};
pub use judged::{Judged, judge_all};
use test::Test;
pub use verdict::Verdict;

/// Whose statement a claim is. Only the paper's own count in its tally.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize, strum::Display,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Origin {
    #[default]
    Paper,
    /// One of the paper's, taken further than the paper takes it.
    Extended,
    Ours,
}

pub struct Claim {
    pub id: String,
    pub origin: Origin,
    /// The heading that it stands under.
    section: Option<String>,
    /// Where it stands in the paper.
    pub place: String,
    pub says: String,
    /// Why the criterion is what it is.
    pub reason: String,
    experiments: Vec<String>,
    /// The share of the cases that must hold.
    quorum: f64,
    /// An exact statement, which one failing case refutes.
    strict: bool,
    /// Whether it is meant for graphs in which only some edges may go, as none of the paper's is.
    restricted: bool,
    tests: Vec<Test>,
}
