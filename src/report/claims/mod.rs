//! The paper's claims, judged from the records. A claim's tests give *findings*, one for each case,
//! and the verdict follows from counting them.

mod criterion;
mod effectiveness;
mod efficiency;
mod file;
mod finding;
mod judged;
mod networks;
mod ratios;
mod scaling;
mod source;
pub mod tables;
mod test;
mod theory;
mod verdict;

pub use finding::{Finding, Holds};
pub use judged::{Judged, judge_all, totals};
use test::Test;
pub use verdict::Verdict;

pub struct Claim {
    pub id: String,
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
