//! One case of a claim.

use crate::report::results::Found;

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
                ours: measured.ours,
                spread: measured.spread,
                margin: Some(measured.margin),
            },
            Err(absence) => Self {
                paper: paper.into(),
                ..Self::untested(case, absence.describe())
            },
        }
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
    use crate::report::results::Absence;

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
