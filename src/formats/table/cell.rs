//! What one field says: nothing, a number or a word.

use crate::formats::rows::{SPREADSHEET_ERRORS, number};

/// What programs and people write where they have no value, in any case and punctuation.
#[rustfmt::skip]
const MISSING: [&str; 9] = [
    "na", "nan", "null", "nil", "none", "undefined", "unknown", "missing", "blank",
];

/// These count only as they are spelt, since `N` and `Nat` are names.
const MISSING_AS_SPELT: [&str; 3] = ["\\N", "\\n", "NaT"];

const MARKS: [char; 5] = ['-', '–', '—', '.', '?'];

pub fn is_missing(field: &str) -> bool {
    // The plus of `Na+` is no punctuation.
    let is_kept = |byte: &u8| !byte.is_ascii_punctuation() || *byte == b'+';
    let letters = field.bytes().filter(is_kept);
    let letters = letters.map(|byte| byte.to_ascii_lowercase());
    MISSING.iter().any(|word| letters.clone().eq(word.bytes()))
        || (!field.is_empty() && field.trim_start_matches(MARKS).is_empty())
        || MISSING_AS_SPELT.contains(&field)
        || SPREADSHEET_ERRORS.contains(&field)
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
