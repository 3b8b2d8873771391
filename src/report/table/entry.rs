//! An entry of a table: rounded for people, and exact in the CSV.

use std::ops::Range;

use serde::Serialize;

use crate::dataset::Dataset;
use crate::report::csv::optional;
use crate::report::results::Absence;
use crate::report::statistics::are_tied;
use crate::support::text::grouped;

pub const BOLD_NOTE: &str = "It is decided before rounding, and ties share it.";

#[derive(Default, Serialize)]
pub struct Entry {
    pub(super) shown: String,
    pub(super) is_best: bool,
    /// For the CSV, exactly; what is missing at the end is empty.
    #[serde(skip)]
    values: Vec<String>,
    /// What it is compared and averaged by.
    #[serde(skip)]
    pub(super) score: Option<f64>,
}

#[derive(Clone, Copy)]
pub enum Best {
    Highest,
    Lowest,
}

impl Entry {
    pub fn new(shown: impl Into<String>, values: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            shown: shown.into(),
            values: values.into_iter().map(|value| value.to_string()).collect(),
            ..Self::default()
        }
    }

    pub fn text(text: impl AsRef<str>) -> Self {
        Self::new(text.as_ref(), [text.as_ref()])
    }

    pub fn dataset(dataset: &Dataset) -> Self {
        Self::new(dataset.title(), [&dataset.name])
    }

    /// Where there is no value to be had.
    pub fn dash() -> Self {
        Self::new("—", [""])
    }

    pub fn number(value: Option<f64>, show: impl Fn(f64) -> String) -> Self {
        let entry = value.map_or_else(Self::dash, |value| Self::new(show(value), [value]));
        entry.scored(value)
    }

    pub fn count(value: Option<usize>) -> Self {
        let value = value.map(|count| count as f64);
        Self::number(value, |count| grouped(count as usize))
    }

    pub fn absent(absence: &Absence) -> Self {
        Self::new(absence.word(), [""])
    }

    pub fn scored(self, score: Option<f64>) -> Self {
        Self { score, ..self }
    }

    /// Some of its fields in the CSV.
    pub(super) fn fields(&self, places: Range<usize>) -> impl Iterator<Item = String> {
        places.map(|index| optional(self.values.get(index)))
    }
}

impl Best {
    /// Marks the best of the entries that have a score, and its ties. It takes two to have a best.
    pub fn mark<'a>(self, entries: impl IntoIterator<Item = &'a mut Entry>) {
        let mut rivals = Vec::from_iter(entries);
        rivals.retain(|entry| entry.score.is_some());
        let scores = rivals.iter().filter_map(|entry| entry.score);
        let best = match self {
            Self::Highest => scores.fold(f64::NEG_INFINITY, f64::max),
            Self::Lowest => scores.fold(f64::INFINITY, f64::min),
        };
        if rivals.len() >= 2 {
            for entry in rivals {
                entry.is_best = entry.score.is_some_and(|score| are_tied(score, best));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marks<const N: usize>(best: Best, scores: [Option<f64>; N]) -> [bool; N] {
        let mut entries = scores.map(|score| Entry::number(score, |value| format!("{value:.1}")));
        best.mark(&mut entries);
        entries.map(|entry| entry.is_best)
    }

    #[test]
    fn the_best_is_decided_on_exact_values_by_the_tie_rule() {
        let scores = [Some(1.0 - 1e-8), None, Some(1.0), Some(1.0 - 1e-10)];
        assert_eq!(marks(Best::Highest, scores), [false, false, true, true]);
        assert_eq!(marks(Best::Lowest, scores), [true, false, false, false]);
        let scores = [f64::INFINITY, 1e300, f64::INFINITY].map(Some);
        assert_eq!(marks(Best::Highest, scores), [true, false, true]);
    }

    #[test]
    fn an_entry_with_no_rival_is_not_the_best() {
        assert_eq!(marks(Best::Highest, [Some(1.0), None]), [false, false]);
    }
}
