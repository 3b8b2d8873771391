//! An entry of a table: rounded for people, and exact in the CSV.

use crate::dataset::Dataset;
use crate::report::csv::optional;
use crate::report::results::{Absence, Found};
use crate::report::statistics::Spread;
use crate::support::text::grouped;

pub struct Entry {
    pub(super) shown: String,
    /// For the CSV, exactly; what is missing at the end is empty.
    values: Vec<String>,
}

impl Entry {
    pub fn new(shown: impl Into<String>, values: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            shown: shown.into(),
            values: values.into_iter().map(|value| value.to_string()).collect(),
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

    pub fn number<T: ToString + Copy>(value: Option<T>, show: impl Fn(T) -> String) -> Self {
        value.map_or_else(Self::dash, |value| Self::new(show(value), [value]))
    }

    pub fn count(value: Option<usize>) -> Self {
        Self::number(value, grouped)
    }

    pub fn absent(absence: &Absence) -> Self {
        Self::new(absence.word(), [""])
    }

    pub fn spread(found: &Found<Spread>, show: impl Fn(Spread) -> String) -> Self {
        match found {
            Ok(all) => {
                let values = [all.mean, all.deviation, all.low, all.high, all.count as f64];
                Self::new(show(*all), values)
            }
            Err(absence) => Self::absent(absence),
        }
    }

    /// A spread in percent, to two decimals.
    pub fn percentage(found: &Found<Spread>) -> Self {
        Self::spread(found, |spread| spread.show(|value| format!("{value:.2}")))
    }

    /// Its `count` fields in the CSV.
    pub(super) fn fields(&self, count: usize) -> impl Iterator<Item = String> {
        (0..count).map(|index| optional(self.values.get(index)))
    }
}
