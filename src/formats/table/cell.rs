//! What one field says: nothing, a number or a word.

use crate::formats::rows::{SPREADSHEET_ERRORS, number};

/// What programs and people write where they have no value. Letter case does not matter.
#[rustfmt::skip]
const MISSING: [&str; 15] = [
    "na", "n/a", "<na>", "nan", "null", "(null)", "none", "undefined", "unknown", "\\n",
    "-", "–", "—", ".", "?",
];

pub fn is_missing(field: &str) -> bool {
    MISSING.iter().any(|own| field.eq_ignore_ascii_case(own)) || SPREADSHEET_ERRORS.contains(&field)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cell {
    Blank,
    /// A missing value, or the `inf` that a matrix of distances has for no edge.
    Missing,
    /// `TRUE` and a cross are 1, and `FALSE` is 0.
    Number(f64),
    Word,
}

impl Cell {
    #[inline]
    pub fn of(field: &str) -> Self {
        let is = |word: &str| field.eq_ignore_ascii_case(word);
        match field {
            "" => Self::Blank,
            "0" | "0.0" => Self::Number(0.0),
            _ if let Some(value) = number(field) => Self::Number(value),
            _ if is("true") || is("yes") || is("x") => Self::Number(1.0),
            _ if is("false") || is("no") => Self::Number(0.0),
            // A formula that failed stood for some number.
            _ if is("inf") || (is_missing(field) && !field.starts_with('#')) => Self::Missing,
            _ => Self::Word,
        }
    }

    /// 0 where there is no number.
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
