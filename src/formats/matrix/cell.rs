//! What one cell of a matrix says.

use crate::formats::rows::number;

const YES: [&str; 3] = ["true", "yes", "x"];
const NO: [&str; 2] = ["false", "no"];
const MISSING: [&str; 10] = [
    "na", "n/a", "nan", "null", "none", "inf", "-", "–", "—", ".",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    Blank,
    /// Such as `NA` or a dash.
    Missing,
    /// `TRUE` is 1 and `FALSE` is 0.
    Number(f64),
    Word,
}

impl Cell {
    #[inline]
    pub fn of(field: &str) -> Self {
        match field {
            "" => return Self::Blank,
            "0" | "0.0" => return Self::Number(0.0),
            _ => {}
        }
        let is = |word: &str| field.eq_ignore_ascii_case(word);
        if let Some(value) = number(field) {
            Self::Number(value)
        } else if YES.into_iter().any(is) {
            Self::Number(1.0)
        } else if NO.into_iter().any(is) {
            Self::Number(0.0)
        } else if MISSING.into_iter().any(is) {
            Self::Missing
        } else {
            Self::Word
        }
    }

    /// 0 where there is no edge.
    pub fn value(self) -> f64 {
        match self {
            Self::Number(value) => value,
            Self::Blank | Self::Missing | Self::Word => 0.0,
        }
    }
}

pub fn is_word(field: &str) -> bool {
    Cell::of(field) == Cell::Word
}

/// Whether two sums agree, as far as entries that were rounded for print can.
pub fn are_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-4 * a.abs().max(b.abs())
}
