//! What kind of values each column holds.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::sample::Row;
use crate::formats::rows::number;
use crate::graph::labels::{is_integer, plain_number};

/// It takes this many rows to tell a column that counts them.
const MIN_COUNTED_ROWS: usize = 3;

const YEARS: RangeInclusive<f64> = 1800.0..=2100.0;
const UNIX_TIMES: RangeInclusive<f64> = 6e8..=2.2e9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    /// Often empty.
    Gaps,
    Words,
    Integers,
    /// Whole numbers written like `7.0`.
    WholeDecimals,
    Fractions,
    /// Years, dates or Unix times.
    Times,
}

impl Kind {
    fn of(cells: &[&str]) -> Self {
        let count = |test: fn(&str) -> bool| cells.iter().filter(|cell| test(cell)).count();
        let numbers: Vec<f64> = cells.iter().filter_map(|cell| number(cell)).collect();
        let all_within =
            |range: RangeInclusive<f64>| numbers.iter().all(|number| range.contains(number));
        if 10 * count(str::is_empty) > cells.len() {
            Self::Gaps
        } else if 2 * count(is_date) > cells.len() {
            Self::Times
        } else if 4 * numbers.len() < 3 * cells.len() {
            Self::Words
        } else if numbers.iter().any(|number| number.fract() != 0.0) {
            Self::Fractions
        } else if all_within(YEARS) || all_within(UNIX_TIMES) {
            Self::Times
        } else if 2 * count(is_integer) > cells.len() {
            Self::Integers
        } else {
            Self::WholeDecimals
        }
    }
}

/// Such as `2024-01-31`, `31/01/2024` or `12:30`, perhaps with a time after it.
fn is_date(cell: &str) -> bool {
    let date = cell.split([' ', 'T']).next().unwrap_or(cell);
    let parts: Vec<&str> = date.split(['-', '/', ':']).take(4).collect();
    let is_clock = |(hour, minute): (&str, &str)| hour.len() <= 2 && minute.len() == 2;
    let has_shape = parts.len() == 3 || date.split_once(':').is_some_and(is_clock);
    has_shape && parts.iter().all(|part| part.len() <= 4 && is_integer(part))
}

#[derive(Clone)]
pub struct Column {
    /// One for each row. Equal cells have equal numbers, across the whole table.
    pub values: Vec<u32>,
    /// How often it has each value.
    pub counts: HashMap<u32, u32>,
    pub kind: Kind,
    /// Whether each row's value is one more than the last.
    pub counts_rows: bool,
}

impl Column {
    /// The first `width` columns of these rows.
    pub fn all_of(rows: &[&Row], width: usize) -> Vec<Self> {
        let mut numbers: HashMap<&str, u32> = HashMap::default();
        let is_long = rows.len() >= MIN_COUNTED_ROWS;
        let column = |column: usize| {
            let cells = Vec::from_iter(rows.iter().map(|row| row.field(column)));
            let mut values = Vec::new();
            let mut counts = HashMap::default();
            for cell in &cells {
                let next = numbers.len() as u32;
                let value = *numbers.entry(cell).or_insert(next);
                values.push(value);
                *counts.entry(value).or_default() += 1;
            }
            let first = plain_number(cells.first().unwrap_or(&"")).filter(|_| is_long);
            Self {
                values,
                counts,
                kind: Kind::of(&cells),
                counts_rows: first.is_some_and(|first| counts_from(first, cells)),
            }
        };
        (0..width).map(column).collect()
    }

    /// Whether no value repeats.
    pub fn is_key(&self) -> bool {
        self.counts.len() == self.values.len()
    }
}

/// Whether the fields are `first`, the number after it, and so on.
pub fn counts_from<'f>(first: u64, fields: impl IntoIterator<Item = &'f str>) -> bool {
    let mut numbered = fields.into_iter().zip(first..);
    numbered.all(|(field, number)| plain_number(field) == Some(number))
}

/// 0, 1, 2, … or 1, 2, 3, …, perhaps behind the `V` or `X` that R puts there.
pub fn counts_up<'f>(fields: impl Iterator<Item = &'f str> + Clone) -> bool {
    let numbers = fields.map(|field| field.trim_start_matches(['V', 'X']));
    counts_from(0, numbers.clone()) || counts_from(1, numbers)
}
