//! A TOML file, read into derived types so that every complaint has a file and a line.

mod failure;
mod lenient;
mod scalar;
mod shapes;
#[cfg(test)]
mod tests;

use std::fmt::Display;
use std::path::Path;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::formats::encoding::{decode, line_at, with_plain_line_ends};
use crate::formats::open;
use crate::formats::options::ReadOptions;
use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::text::excerpt;
pub use failure::{missing_key, unknown_name};
use lenient::Node;
pub use scalar::{Scalar, from_entries};
pub use shapes::{AnyCase, GivenOptions, List};

/// A TOML file's text, and its name for messages.
pub struct Document {
    name: String,
    text: String,
}

impl Document {
    pub fn new(name: impl Display, bytes: Vec<u8>) -> Result<Self> {
        let decoded = decode(bytes, None).map_err(|error| error.at(&name))?;
        // TOML has no use for the no-break spaces of text that was pasted from the web.
        let text = with_plain_line_ends(decoded.text).replace('\u{a0}', " ");
        Ok(Self {
            name: name.to_string(),
            text,
        })
    }

    pub fn open(path: &Path) -> Result<Self> {
        let file = open(path, &Context::default()).map_err(|error| error.at(path.display()))?;
        Self::new(path.display(), file.bytes)
    }

    /// The whole file as a `T`, with the liberties that [`lenient`] lists.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        let table = DeTable::parse(&self.text).map_err(|failure| self.syntax_error(&failure))?;
        let root = Spanned::new(0..0, DeValue::Table(table.into_inner()));
        T::deserialize(Node::new("", root)).map_err(|failure| {
            let place = self.place_at(failure.offset());
            failure.into_error("").at(place)
        })
    }

    /// `file: line N`.
    pub fn place<T>(&self, value: &Spanned<T>) -> String {
        self.place_at(value.span().start)
    }

    /// The place of what is wrong with the file as a whole.
    pub fn top(&self) -> String {
        self.place_at(0)
    }

    /// Makes a check on `value`, and gives its error the value's place.
    pub fn check<'a, T, U>(
        &self,
        value: &'a Spanned<T>,
        check: impl FnOnce(&'a T) -> Result<U>,
    ) -> Result<U> {
        check(value.get_ref()).map_err(|error| error.at(self.place(value)))
    }

    /// As [`check`](Self::check), for a key that may be left out.
    pub fn check_optional<'a, T, U>(
        &self,
        value: &'a Option<Spanned<T>>,
        check: impl FnOnce(&'a T) -> Result<U>,
    ) -> Result<Option<U>> {
        let checked = value.as_ref().map(|value| self.check(value, check));
        checked.transpose()
    }

    pub fn read_options(&self, given: &GivenOptions) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        for (key, value) in given {
            options = self.check(value, |value| options.with(key, &as_argument(value)))?;
        }
        Ok(options)
    }

    fn line_number(&self, offset: usize) -> usize {
        line_at(self.text.as_bytes(), offset)
    }

    fn place_at(&self, offset: usize) -> String {
        format!("{}: line {}", self.name, self.line_number(offset))
    }

    fn syntax_error(&self, failure: &toml::de::Error) -> Error {
        let offset = failure.span().map_or(0, |span| span.start);
        let line = self.text.lines().nth(self.line_number(offset) - 1);
        let line = line.unwrap_or_default().trim();
        let remedy = if line.contains(['“', '”', '‘', '’']) {
            "use straight quotes"
        } else if line.contains('\\') {
            "write a Windows path in single quotes, or with forward slashes"
        } else {
            "see docs/specs.md for the syntax"
        };
        let cause = format!("{} in `{}`", failure.message().trim(), excerpt(line));
        Error::input(cause).advise(remedy).at(self.place_at(offset))
    }
}

/// A value as the text that [`ReadOptions::with`] takes.
fn as_argument(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) => text.clone(),
        toml::Value::Array(items) => {
            let items: Vec<String> = items.iter().map(as_argument).collect();
            items.join(",")
        }
        other => other.to_string(),
    }
}
