//! The paper's claims, judged from the records. A claim's tests give *findings*, one for each case,
//! and the verdict follows from counting them.

mod effectiveness;
mod efficiency;
mod file;
pub mod tables;
mod test;
mod theory;

use serde::Serialize;

use super::results::{Found, Results};
use test::Test;

#[derive(Serialize)]
pub struct Claim {
    id: String,
    /// Where it stands in the paper.
    place: String,
    says: String,
    /// Why the criterion is what it is.
    reason: String,
    experiments: Vec<String>,
    /// The share of the cases that must hold.
    quorum: f64,
    /// An exact statement, which one failing case refutes.
    strict: bool,
    #[serde(skip)]
    tests: Vec<Test>,
}

/// One case of a claim.
#[derive(Default, Serialize)]
pub struct Finding {
    case: String,
    /// `None` if it could not be tested; `ours` then says why.
    holds: Option<bool>,
    paper: String,
    ours: String,
    /// Over the seeds.
    spread: String,
    /// By how much it holds, on any scale that suits its test: the lowest is shown beside the verdict.
    #[serde(skip)]
    margin: f64,
}

/// What a test makes of one case.
struct Measured {
    /// The case holds unless this is negative.
    margin: f64,
    ours: String,
    spread: String,
}

impl Measured {
    fn new(margin: f64, ours: String) -> Self {
        Self {
            margin,
            ours,
            spread: String::new(),
        }
    }
}

impl Finding {
    fn new(
        case: impl Into<String>,
        paper: impl Into<String>,
        measure: impl FnOnce() -> Found<Measured>,
    ) -> Self {
        let untested = Self {
            case: case.into(),
            paper: paper.into(),
            ..Self::default()
        };
        match measure() {
            Ok(Measured {
                margin,
                ours,
                spread,
            }) => Self {
                holds: Some(margin >= 0.0),
                ours,
                spread,
                margin,
                ..untested
            },
            Err(absence) => Self {
                ours: absence.describe(),
                ..untested
            },
        }
    }
}

#[derive(Serialize)]
pub struct Judged<'a> {
    claim: &'a Claim,
    pub verdict: &'static str,
    criterion: String,
    /// Such as `7 of 8 cases hold`, with what is missing.
    tally: String,
    /// The case that holds by least, or fails by most.
    hardest: Option<usize>,
    findings: Vec<Finding>,
}

pub const VERDICTS: [&str; 4] = ["reproduced", "partly", "not reproduced", "not tested"];

impl Claim {
    pub fn judge(&self, results: &Results) -> Judged<'_> {
        let subjects = results.subjects(&self.experiments);
        let mut findings: Vec<Finding> = self
            .tests
            .iter()
            .filter(|_| !subjects.is_empty())
            .flat_map(|test| test.findings(&subjects))
            .collect();
        for name in self
            .experiments
            .iter()
            .filter(|name| results.spec.experiment(name).is_none())
        {
            findings.push(Finding {
                case: format!("experiment {name}"),
                ours: "not in this spec".into(),
                ..Finding::default()
            });
        }
        let count = |outcome: Option<bool>| {
            findings
                .iter()
                .filter(|finding| finding.holds == outcome)
                .count()
        };
        let (held, tested, untested) =
            (count(Some(true)), findings.len() - count(None), count(None));
        let needed = self.quorum * tested as f64 - 1e-9;
        let verdict = VERDICTS[match () {
            () if tested == 0 => 3,
            () if held as f64 >= needed && untested == 0 => 0,
            () if 2.0 * held as f64 >= needed && (held == tested || !self.strict) => 1,
            () => 2,
        }];

        let mut parts = Vec::from_iter((tested > 0).then(|| format!("{held} of {tested} hold")));
        if let Some(first) = findings.iter().find(|finding| finding.holds.is_none()) {
            let others = if untested > 1 {
                format!(" and {} more", untested - 1)
            } else {
                String::new()
            };
            parts.push(format!("missing: {} ({}){others}", first.case, first.ours));
        }
        if tested == 0 {
            parts.push(format!("needs a run of {}", self.experiments.join(", ")));
        }
        let mut criteria: Vec<String> = self.tests.iter().map(Test::criterion).collect();
        criteria.dedup();
        criteria.extend(
            (self.quorum < 1.0)
                .then(|| format!("This must hold in {}% of the cases.", 100.0 * self.quorum)),
        );
        criteria.extend(
            self.strict
                .then(|| "One failing case refutes the claim.".into()),
        );
        let hardest = (0..findings.len())
            .filter(|&index| findings[index].holds.is_some())
            .min_by(|&a, &b| findings[a].margin.total_cmp(&findings[b].margin));
        Judged {
            claim: self,
            verdict,
            criterion: criteria.join(" "),
            tally: parts.join("; "),
            hardest,
            findings,
        }
    }
}
