//! JSON a piece at a time. A piece is a slice of the text, so it costs no memory, keeps a number's
//! digits, and knows its line.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::formats::limits::check_depth;
use crate::support::context::Context;
use crate::support::error::Result;

/// Python writes these bare, which JSON does not allow.
const NOT_FINITE: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

/// Checks how deep the text nests, and puts quotes round Python's numbers that are not finite.
pub fn prepared<'t>(text: &'t str, first_line: usize, context: &Context) -> Result<Cow<'t, str>> {
    let bytes = text.as_bytes();
    let mut mended = String::new();
    let mut copied = 0;
    let mut line = first_line;
    let mut depth = 0;
    let mut at = 0;
    while at < bytes.len() {
        match bytes[at] {
            b'\n' => line += 1,
            b'"' => at = closing_quote(bytes, at),
            b'[' | b'{' => {
                depth += 1;
                check_depth(line, depth)?;
                context.check()?;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                if let Some(word) = NOT_FINITE
                    .iter()
                    .find(|word| text[at..].starts_with(**word))
                {
                    mended.extend([&text[copied..at], "\"", word, "\""]);
                    copied = at + word.len();
                    at = copied - 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
    if copied == 0 {
        return Ok(text.into());
    }
    Ok((mended + &text[copied..]).into())
}

fn closing_quote(bytes: &[u8], opening: usize) -> usize {
    let mut at = opening + 1;
    while at < bytes.len() && bytes[at] != b'"' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at
}

/// A value whose syntax has been checked.
#[derive(Clone, Copy, serde::Deserialize)]
#[serde(transparent)]
pub struct Piece<'t>(#[serde(borrow)] &'t RawValue);

impl<'t> Piece<'t> {
    pub fn written(self) -> &'t str {
        self.0.get()
    }

    pub fn is_list(self) -> bool {
        self.written().starts_with('[')
    }

    pub fn string(self) -> Option<String> {
        serde_json::from_str(self.written()).ok()
    }

    /// A string's content, nothing for `null`, and anything else as it is written.
    pub fn text(self) -> Cow<'t, str> {
        match self.written() {
            "null" => "".into(),
            written if written.starts_with('"') => self.string().map_or(written.into(), Cow::from),
            written => written.into(),
        }
    }

    pub fn object(self) -> Option<Object<'t>> {
        serde_json::from_str(self.written()).ok()
    }

    /// Anything but a list has none.
    pub fn items(self) -> Vec<Piece<'t>> {
        serde_json::from_str(self.written()).unwrap_or_default()
    }

    pub fn first_item(self) -> Option<Piece<'t>> {
        let inside = self.written().strip_prefix('[')?;
        let mut values = serde_json::Deserializer::from_str(inside);
        Piece::deserialize(&mut values).ok()
    }
}

/// An object's members in order, repeated keys included.
#[derive(Default)]
pub struct Object<'t>(pub Vec<(String, Piece<'t>)>);

impl<'t> Object<'t> {
    /// A member that is not `null`.
    pub fn get(&self, key: &str) -> Option<Piece<'t>> {
        let (_, piece) = self.0.iter().find(|(name, _)| name == key)?;
        Some(*piece).filter(|piece| piece.written() != "null")
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub fn repeats(&self, key: &str) -> bool {
        self.0.iter().filter(|(name, _)| name == key).count() > 1
    }
}

impl<'t> Deserialize<'t> for Object<'t> {
    fn deserialize<D: Deserializer<'t>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'t> Visitor<'t> for Object<'t> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(member) = members.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
