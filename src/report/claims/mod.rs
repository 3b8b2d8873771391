//! The paper's claims, judged from the records. A claim's tests give *findings*, one for each case,
//! and the verdict follows from counting them.

mod claim;
mod finding;
mod groups;
mod judged;
mod kinds;
mod source;
pub mod tables;
mod verdict;

pub use claim::{Claim, Origin};
pub use finding::{Finding, Holds};
pub use groups::{Group, groups, tally_in_words, with_verdict};
pub use judged::{Judged, judge_all};
pub use verdict::Verdict;
