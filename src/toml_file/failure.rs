//! Serde's complaints in our own words. It hands over the names as data, so no message is parsed.

use std::fmt::{self, Display};

use serde::de::{self, Expected};

use crate::support::error::Error;
use crate::support::text::{excerpt, nearest};

/// Serde knows neither the key nor the line of a value, so they are added on the way out.
#[derive(Debug, Clone)]
pub enum Failure {
    /// Serde's own words on a value, such as that it has the wrong type.
    Invalid(String),
    Short {
        length: usize,
        expected: String,
    },
    Unplaced(Error),
    Placed {
        error: Error,
        offset: usize,
    },
}

impl Failure {
    /// Blames `key` at `offset`, unless something inside it has been blamed.
    pub fn place(self, key: &str, offset: usize) -> Self {
        match self {
            Self::Placed { .. } => self,
            _ => Self::Placed {
                error: self.into_error(key),
                offset,
            },
        }
    }

    pub fn offset(&self) -> usize {
        match self {
            Self::Placed { offset, .. } => *offset,
            _ => 0,
        }
    }

    pub fn into_error(self, key: &str) -> Error {
        match self {
            Self::Invalid(words) => Error::input(format!("`{key}`: {words}")),
            Self::Short { length, expected } => {
                let fault = if length == 0 { "empty" } else { "too short" };
                Error::input(format!("`{key}` is {fault}")).advise(format!("give {expected}"))
            }
            Self::Unplaced(error) | Self::Placed { error, .. } => error,
        }
    }
}

impl de::Error for Failure {
    fn custom<T: Display>(message: T) -> Self {
        Self::Invalid(message.to_string())
    }

    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::Short {
            length,
            expected: expected.to_string(),
        }
    }

    fn unknown_variant(name: &str, valid: &'static [&'static str]) -> Self {
        Self::Unplaced(unknown_name("name", name, valid))
    }

    fn unknown_field(key: &str, valid: &'static [&'static str]) -> Self {
        Self::Unplaced(unknown_name("key", key, valid))
    }

    fn missing_field(key: &'static str) -> Self {
        Self::Unplaced(missing_key(key))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clone().into_error("value").fmt(f)
    }
}

impl std::error::Error for Failure {}

pub fn missing_key(key: &str) -> Error {
    Error::input(format!("`{key}` is missing")).advise("add it to this table")
}

pub fn unknown_name(what: &str, wrong: &str, valid: &[&str]) -> Error {
    let remedy = match nearest(wrong, valid.iter().copied()) {
        Some(name) => format!("did you mean `{name}`? (choose from {})", valid.join(", ")),
        None => "remove it".to_owned(),
    };
    Error::input(format!("unknown {what} `{}`", excerpt(wrong))).advise(remedy)
}
