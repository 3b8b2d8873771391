//! Text to rows of fields. The csv crate knows neither runs of spaces nor indented comments, and it
//! lets an unclosed quote swallow the rest of a file.

use std::borrow::Cow;
use std::fmt::Display;

use super::limits::MAX_LINE;
pub use super::number::{is_number, number};
use super::options::ReadKey;
use crate::support::error::{Error, Result};
use crate::support::message::message;
use crate::support::text::{bytes, excerpt};

/// As a delimiter: any run of spaces and tabs.
pub const BLANKS: u8 = b' ';

/// It pads a field like a space, but inside a label it is part of that label.
pub const NO_BREAK_SPACE: char = '\u{a0}';

/// Inside quotes, a line break that starts no new line. Only a workbook's text has any, as decoding
/// leaves none.
pub const BREAK_IN_CELL: char = '\r';

/// A row that starts with one of these is broken, not a comment.
pub const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!",
];

pub type Fields<'a> = Vec<Cow<'a, str>>;

/// A comment line, without its marks.
#[derive(Clone, Copy)]
pub struct Comment<'a> {
    pub line: usize,
    pub text: &'a str,
}

/// How a field holds a delimiter, a quote or a line break.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quoting {
    pub quote: u8,
    pub escape: Escape,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Escape {
    /// A quote inside quotes is written twice.
    Doubling,
    /// A backslash stands before a quote, a delimiter or another backslash.
    Backslash,
    /// Nothing is escaped, so quotes that enclose only a part of a field belong to it.
    Nothing,
}

impl Quoting {
    pub const USUAL: Self = Self {
        quote: b'"',
        escape: Escape::Doubling,
    };
}

#[derive(Clone)]
pub struct Rows<'a> {
    /// What has not been read yet.
    pub rest: &'a str,
    pub comment_marks: &'a str,
    pub delimiter: u8,
    pub quoting: Quoting,
    /// The number and the text of the line last read.
    pub line: usize,
    pub text: &'a str,
    /// The number of the last line that was passed over as a comment, or 0.
    pub last_comment: usize,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, comment_marks: &'a str) -> Self {
        Self {
            rest: text,
            comment_marks,
            delimiter: BLANKS,
            quoting: Quoting::USUAL,
            line: 0,
            text: "",
            last_comment: 0,
        }
    }

    /// An error about the line last read.
    pub fn error(&self, cause: impl Display) -> Error {
        Error::input(format!("line {}: {cause}", self.line))
    }

    /// The next line, whatever it holds.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<&'a str>> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        let end = memchr::memchr(b'\n', self.rest.as_bytes()).unwrap_or(self.rest.len());
        self.text = &self.rest[..end];
        self.rest = self.rest.get(end + 1..).unwrap_or("");
        self.line += 1;
        if end > MAX_LINE {
            let cause = format!("longer than {}, the limit", bytes(MAX_LINE as u64));
            return Err(self.error(cause).advise("put one edge on each line"));
        }
        Ok(Some(self.text))
    }

    /// The comment lines above the first row.
    pub fn leading_comments(&self) -> impl Iterator<Item = Comment<'a>> + use<'a> {
        let marks = self.comment_marks;
        let is_mark = move |c: char| marks.contains(c);
        let lines = (self.line + 1..).zip(self.rest.lines().map(str::trim));
        lines
            .filter(|(_, text)| !text.is_empty())
            .take_while(move |(_, text)| text.starts_with(is_mark))
            .map(move |(line, text)| Comment {
                line,
                text: text.trim_start_matches(is_mark).trim(),
            })
    }

    /// Fills `fields` from the next row that is neither blank nor a comment, less any empty fields
    /// at its end. Returns whether there was one.
    #[inline]
    pub fn next(&mut self, fields: &mut Fields<'a>) -> Result<bool> {
        while self.next_uncommented(fields)? {
            while fields.last().is_some_and(|field| field.is_empty()) {
                fields.pop();
            }
            if !fields.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Fills `fields` from the next line that is no comment. Returns whether there was one.
    #[inline]
    pub fn next_uncommented(&mut self, fields: &mut Fields<'a>) -> Result<bool> {
        loop {
            let start = self.rest;
            let Some(line) = self.next_line()? else {
                return Ok(false);
            };
            let starts_with_digit = line.as_bytes().first().is_some_and(u8::is_ascii_digit);
            if starts_with_digit || !self.is_marked(line) {
                fields.clear();
                self.split(start, line.len(), fields)?;
                return Ok(true);
            }
            self.refuse_spreadsheet_error(line.trim_start())?;
            self.last_comment = self.line;
        }
    }

    /// The two labels in these `columns` of the row last read.
    #[inline]
    pub fn ends<'f>(&self, fields: &'f Fields, columns: [usize; 2]) -> Result<[&'f str; 2]> {
        let label = |column: usize| fields.get(column).filter(|label| !label.is_empty());
        match columns.map(label) {
            [Some(u), Some(v)] => Ok([u, v]),
            _ => Err(self.lacks_label()),
        }
    }

    pub fn lacks_label(&self) -> Error {
        let row = excerpt(self.text);
        self.error(format!("an edge needs two labels, and `{row}` lacks one"))
            .advise("mend the row")
    }

    /// Whether a line starts with a comment's mark.
    #[inline]
    pub fn is_marked(&self, line: &str) -> bool {
        let is_mark = |first| self.comment_marks.contains(first);
        match line.bytes().next().filter(u8::is_ascii_graphic) {
            Some(first) => self.comment_marks.bytes().any(|mark| mark == first),
            None => line.trim_start().starts_with(is_mark),
        }
    }

    fn refuse_spreadsheet_error(&self, line: &str) -> Result<()> {
        if let Some(value) = SPREADSHEET_ERRORS
            .iter()
            .find(|error| line.starts_with(*error))
        {
            let cause = format!("`{value}` is a spreadsheet's error, not a label");
            let remedy = message![
                "mend the cell; if it is one, give ",
                ReadKey::Comments.is("none")
            ];
            return Err(self.error(cause).advise(remedy));
        }
        Ok(())
    }

    #[inline]
    fn is_padding(&self, byte: u8) -> bool {
        match self.delimiter {
            b'\t' => byte == b' ',
            _ => byte == b' ' || byte == b'\t',
        }
    }

    #[inline]
    fn ends_field(&self, byte: u8) -> bool {
        byte == self.delimiter || (byte == b'\t' && self.delimiter == BLANKS)
    }

    /// Splits the line `text[..end]`. A quoted field may carry it on into the following lines.
    #[inline]
    fn split(&mut self, text: &'a str, mut end: usize, fields: &mut Fields<'a>) -> Result<()> {
        let bytes = text.as_bytes();
        let mut at = 0;
        while at < end {
            if self.is_padding(bytes[at]) {
                at += 1;
            } else if bytes[at] == self.quoting.quote && self.opens_quotes(&text[at..end]) {
                fields.push(self.quoted_field(text, &mut at, &mut end)?);
            } else if bytes[at..].starts_with("\u{a0}".as_bytes()) {
                at += NO_BREAK_SPACE.len_utf8();
            } else if self.quoting.escape == Escape::Backslash {
                let length = unescaped_position(&bytes[at..end], |byte| self.ends_field(byte));
                let field = &text[at..length.map_or(end, |length| at + length)];
                fields.push(self.unescaped(without_end_padding(field)));
                at += field.len() + 1;
            } else {
                let field = self.up_to_delimiter(&text[at..end]);
                fields.push(without_end_padding(field).into());
                at += field.len() + 1;
            }
        }
        Ok(())
    }

    #[inline]
    fn up_to_delimiter(&self, text: &'a str) -> &'a str {
        let length = text.bytes().position(|byte| self.ends_field(byte));
        length.map_or(text, |length| &text[..length])
    }

    /// Whether the quote that starts `text` is meant to enclose a field.
    fn opens_quotes(&self, text: &'a str) -> bool {
        if self.quoting.escape != Escape::Nothing {
            return true;
        }
        let inside = without_end_padding(&self.up_to_delimiter(text)[1..]);
        inside.find('"').is_none_or(|at| at + 1 == inside.len())
    }

    /// Reads the field whose quote is at `at`, and moves `at` and the line's `end` past it.
    fn quoted_field(
        &mut self,
        text: &'a str,
        at: &mut usize,
        end: &mut usize,
    ) -> Result<Cow<'a, str>> {
        let inside = &text[*at + 1..];
        let length = self.closing_quote(inside).ok_or_else(|| self.bad_quote())?;
        *at += length + 2;
        while *end < *at {
            *end += 1 + self.next_line()?.map_or(0, str::len);
        }
        let padding = self.up_to_delimiter(&text[*at..*end]);
        if !without_end_padding(padding).is_empty() {
            return Err(self.bad_quote());
        }
        *at += padding.len() + 1;
        Ok(self.unescaped(inside[..length].trim()))
    }

    /// The offset of the first quote that is not escaped.
    fn closing_quote(&self, text: &str) -> Option<usize> {
        let Quoting { quote, escape } = self.quoting;
        let text = text.as_bytes();
        if escape == Escape::Backslash {
            return unescaped_position(text, |byte| byte == quote);
        }
        let mut at = 0;
        loop {
            at += memchr::memchr(quote, &text[at..])?;
            if text.get(at + 1) != Some(&quote) {
                return Some(at);
            }
            at += 2;
        }
    }

    fn unescaped(&self, field: &'a str) -> Cow<'a, str> {
        let [quote, delimiter] = [self.quoting.quote, self.delimiter].map(char::from);
        let escape = match self.quoting.escape {
            Escape::Backslash => '\\',
            Escape::Doubling | Escape::Nothing => quote,
        };
        if !field.contains([escape, BREAK_IN_CELL]) {
            return field.into();
        }
        let mut plain = String::new();
        let mut characters = field.chars().peekable();
        while let Some(character) = characters.next() {
            let is_escaped =
                |next: &char| character == escape && [escape, quote, delimiter].contains(next);
            plain.push(characters.next_if(is_escaped).unwrap_or(character));
        }
        plain.replace(BREAK_IN_CELL, "\n").into()
    }

    fn bad_quote(&self) -> Error {
        let row = excerpt(self.text);
        let cause = format!("a quote does not close at the end of its field in `{row}`");
        self.error(cause)
            .advise("close it, and double any quote inside")
    }
}

#[inline]
fn without_end_padding(field: &str) -> &str {
    if field.as_bytes().last().is_some_and(u8::is_ascii_graphic) {
        return field;
    }
    field.trim_end_matches(|c: char| c.is_ascii_whitespace() || c == NO_BREAK_SPACE)
}

/// The offset of the first byte that is `wanted` and follows no backslash.
fn unescaped_position(text: &[u8], wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let mut is_escaped = false;
    text.iter().position(|&byte| {
        let is_found = !is_escaped && wanted(byte);
        is_escaped = !is_escaped && byte == b'\\';
        is_found
    })
}

/// Text pasted from the web may have no-break spaces for all its spaces. They separate fields in a
/// row of numbers, and in a file whose rows have nothing else between their labels.
pub fn settle_no_break_spaces(text: String) -> String {
    if text.is_ascii() || !text.contains(NO_BREAK_SPACE) {
        return text;
    }
    let has_no_delimiter = |line: &&str| !line.trim().contains([' ', '\t', ',', ';', '|']);
    let rows = || text.lines().filter(|line| !line.trim().is_empty());
    let are_separators = 2 * rows().filter(has_no_delimiter).count() > rows().count();

    let mut settled = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        if are_separators || line.split_whitespace().all(is_number) {
            settled += &line.replace(NO_BREAK_SPACE, " ");
        } else {
            settled += line;
        }
    }
    settled
}

/// Exactly `N` counts separated by blanks. One that is too large to hold is the largest.
pub fn counts<const N: usize>(text: &str) -> Option<[usize; N]> {
    let count = |word: &str| {
        let is_count = word.bytes().all(|byte| byte.is_ascii_digit());
        is_count.then(|| word.parse().unwrap_or(usize::MAX))
    };
    let counts: Option<Vec<usize>> = text.split_whitespace().take(N + 1).map(count).collect();
    counts?.try_into().ok()
}
