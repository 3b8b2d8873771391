//! A claim with its findings.

use super::claim::Claim;
use super::finding::{Finding, Holds};
use super::verdict::{Counts, Verdict};
use crate::report::results::{Absence, Results};

pub struct Judged<'a> {
    pub claim: &'a Claim,
    pub findings: Vec<Finding>,
}

pub fn judge_all<'a>(claims: &'a [Claim], results: &Results) -> Vec<Judged<'a>> {
    claims.iter().map(|claim| judge(claim, results)).collect()
}

fn judge<'a>(claim: &'a Claim, results: &Results) -> Judged<'a> {
    let experiments = claim.experiments.values();
    let mut findings = Vec::new();
    let (subjects, unfit): (Vec<_>, Vec<_>) = results
        .subjects(&experiments)
        .into_iter()
        .partition(|subject| claim.restricted || !subject.dataset().is_restricted());
    if !subjects.is_empty() {
        for test in claim.tests() {
            findings.extend(test.findings(&subjects));
        }
    }
    for subject in unfit {
        let cause = "only some edges may go, and the claim lacks `restricted = true`";
        let why = Absence::inapplicable(cause).describe();
        findings.push(Finding::untested(subject.dataset().title(), why));
    }
    for name in &experiments {
        if results.spec.experiment(name).is_none() {
            let case = format!("experiment {name}");
            findings.push(Finding::untested(case, "not in this spec"));
        }
    }
    Judged { claim, findings }
}

impl Judged<'_> {
    pub fn verdict(&self) -> Verdict {
        Verdict::of(Counts::of(&self.findings), self.claim.standard())
    }

    /// Such as `7 of 8 hold`, with what is missing.
    pub fn tally(&self) -> String {
        let counts = Counts::of(&self.findings);
        let mut parts = Vec::new();
        if counts.tested() > 0 {
            parts.push(format!("{} of {} hold", counts.held, counts.tested()));
        }
        let mut findings = self.findings.iter();
        if let Some(first) = findings.find(|finding| finding.holds() == Holds::Untested) {
            let mut missing = format!("missing: {} ({})", first.case, first.ours);
            if counts.untested > 1 {
                missing += &format!(" and {} more", counts.untested - 1);
            }
            parts.push(missing);
        }
        if counts.tested() == 0 {
            let experiments = self.claim.experiments.values().join(", ");
            parts.push(format!("needs a run of {experiments}"));
        }
        parts.join("; ")
    }

    /// The case that holds by least, or fails by most.
    pub fn hardest(&self) -> Option<&Finding> {
        let findings = self.findings.iter();
        let tested = findings.filter_map(|finding| Some((finding.margin?, finding)));
        let (_, hardest) = tested.min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        Some(hardest)
    }
}
