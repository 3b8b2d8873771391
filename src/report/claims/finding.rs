//! One case of a claim.

use crate::report::results::{Absence, Found, Subject};

#[derive(Default)]
pub struct Finding {
    pub case: String,
    pub paper: String,
    /// If the case could not be tested, this says why.
    pub ours: String,
    /// Over the seeds.
    pub spread: String,
    /// As in [`Measured`], if it was tested.
    pub(super) margin: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holds {
    Yes,
    No,
    Untested,
}

/// What a test makes of one case.
pub(super) struct Measured {
    /// By how much the case holds, on any scale that suits its test. It fails if this is negative.
    pub margin: f64,
    pub ours: String,
    pub spread: String,
}

impl Measured {
    /// For a value that no seed affects.
    pub fn new(margin: f64, ours: String) -> Self {
        Self {
            margin,
            ours,
            spread: String::new(),
        }
    }

    /// For a statement that has no degrees.
    pub fn yes_or_no(holds: bool, ours: String) -> Self {
        Self::new(if holds { 1.0 } else { -1.0 }, ours)
    }

    pub fn with_spread(self, spread: String) -> Self {
        Self { spread, ..self }
    }

    /// The margin, where one that is not a number fails by most.
    fn rank(&self) -> f64 {
        if self.margin.is_nan() {
            f64::NEG_INFINITY
        } else {
            self.margin
        }
    }

    /// For a case that holds only if all its parts do: the first part of least margin. One that
    /// fails settles the case, even if others are missing.
    pub fn hardest(parts: impl IntoIterator<Item = Found<Self>>) -> Found<Self> {
        let parts = Vec::from_iter(parts);
        let first_absence = parts.iter().find_map(|part| part.as_ref().err()).cloned();
        let by_rank = |a: &Self, b: &Self| a.rank().total_cmp(&b.rank());
        match (parts.into_iter().flatten().min_by(by_rank), first_absence) {
            (Some(hardest), None) => Ok(hardest),
            (Some(hardest), _) if hardest.rank() < 0.0 => Ok(hardest),
            (_, absence) => Err(absence.unwrap_or_else(Absence::not_run)),
        }
    }
}

impl Finding {
    pub(super) fn new(
        case: impl Into<String>,
        paper: impl Into<String>,
        measure: impl FnOnce() -> Found<Measured>,
    ) -> Self {
        match measure() {
            Ok(measured) => Self {
                case: case.into(),
                paper: paper.into(),
                margin: Some(measured.rank()),
                ours: measured.ours,
                spread: measured.spread,
            },
            Err(absence) => Self {
                paper: paper.into(),
                ..Self::untested(case, absence.describe())
            },
        }
    }

    /// A case for each subject, named after its dataset.
    pub(super) fn for_each(
        subjects: &[Subject],
        paper: &str,
        measure: impl Fn(&Subject) -> Found<Measured>,
    ) -> Vec<Self> {
        Self::for_each_on(subjects, "", paper, measure)
    }

    /// As [`for_each`](Self::for_each), with a `topic` after the dataset's name.
    pub(super) fn for_each_on(
        subjects: &[Subject],
        topic: &str,
        paper: &str,
        measure: impl Fn(&Subject) -> Found<Measured>,
    ) -> Vec<Self> {
        let finding =
            |subject: &Subject| Self::new(subject.case(topic), paper, || measure(subject));
        subjects.iter().map(finding).collect()
    }

    pub(super) fn untested(case: impl Into<String>, why: impl Into<String>) -> Self {
        Self {
            case: case.into(),
            ours: why.into(),
            ..Self::default()
        }
    }

    pub fn holds(&self) -> Holds {
        match self.margin {
            Some(margin) if margin >= 0.0 => Holds::Yes,
            Some(_) => Holds::No,
            None => Holds::Untested,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failing_part_settles_a_case_and_a_missing_one_leaves_it_open() {
        let holds = |margins: &[Option<f64>]| {
            let part = |margin: &Option<f64>| match *margin {
                Some(margin) => Ok(Measured::new(margin, "".into())),
                None => Err(Absence::not_run()),
            };
            Finding::new("", "", || Measured::hardest(margins.iter().map(part))).holds()
        };
        assert_eq!(holds(&[Some(1.0), Some(0.0)]), Holds::Yes);
        assert_eq!(holds(&[Some(1.0), Some(f64::NAN)]), Holds::No);
        assert_eq!(holds(&[None, Some(-1.0)]), Holds::No);
        assert_eq!(holds(&[Some(1.0), None]), Holds::Untested);
        assert_eq!(holds(&[]), Holds::Untested);
    }

    #[test]
    fn a_case_holds_from_a_margin_of_zero_and_never_without_a_number() {
        let holds = |margin| Finding::new("", "", || Ok(Measured::new(margin, "".into()))).holds();
        assert_eq!(holds(0.0), Holds::Yes);
        assert_eq!(holds(-1e-300), Holds::No);
        assert_eq!(holds(f64::NAN), Holds::No);

        let missing = Finding::new("", "", || Err(Absence::not_run()));
        assert_eq!(missing.holds(), Holds::Untested);
        assert_eq!(missing.ours, "not run");
    }
}
