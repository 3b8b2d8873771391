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

/// A comment line that could as well be a row whose first label starts with `mark`.
#[derive(Clone, Copy)]
pub struct DoubtfulComment {
    pub line: usize,
    pub mark: char,
}

#[derive(Clone)]
pub struct Rows<'a> {
    /// What has not been read yet.
    pub rest: &'a str,
    pub comment_marks: &'a str,
    pub delimiter: u8,
    /// The number and the text of the line last read.
    pub line: usize,
    pub text: &'a str,
    /// The first one so far.
    pub doubtful_comment: Option<DoubtfulComment>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, comment_marks: &'a str) -> Self {
        Self {
            rest: text,
            comment_marks,
            delimiter: BLANKS,
            line: 0,
            text: "",
            doubtful_comment: None,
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
        loop {
            let start = self.rest;
            let Some(line) = self.next_line()? else {
                return Ok(false);
            };
            let starts_with_digit = line.as_bytes().first().is_some_and(u8::is_ascii_digit);
            if !starts_with_digit && self.is_comment(line.trim_start())? {
                continue;
            }
            fields.clear();
            self.split(start, line.len(), fields)?;
            while fields.last().is_some_and(|field| field.is_empty()) {
                fields.pop();
            }
            if !fields.is_empty() {
                return Ok(true);
            }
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

    fn is_comment(&mut self, line: &str) -> Result<bool> {
        let mut characters = line.chars();
        let first = characters.next();
        let Some(mark) = first.filter(|&first| self.comment_marks.contains(first)) else {
            return Ok(false);
        };
        if let Some(value) = SPREADSHEET_ERRORS
            .iter()
            .find(|own| line.starts_with(**own))
        {
            let cause = format!("`{value}` is a spreadsheet's error, not a label");
            let remedy = message![
                "mend the cell; if it is one, give ",
                ReadKey::Comments.is("none")
            ];
            return Err(self.error(cause).advise(remedy));
        }
        let starts_a_word = characters.next().is_some_and(char::is_alphanumeric);
        let has_fields = line.contains([self.delimiter.into(), '\t']);
        if starts_a_word && has_fields {
            let line = self.line;
            self.doubtful_comment
                .get_or_insert(DoubtfulComment { line, mark });
        }
        Ok(true)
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
            } else if bytes[at] == b'"' {
                fields.push(self.quoted_field(text, &mut at, &mut end)?);
            } else if text[at..].starts_with(NO_BREAK_SPACE) {
                at += NO_BREAK_SPACE.len_utf8();
            } else {
                let length = bytes[at..end]
                    .iter()
                    .position(|&byte| self.ends_field(byte));
                let field = &text[at..length.map_or(end, |length| at + length)];
                fields.push(without_end_padding(field).into());
                at += field.len() + 1;
            }
        }
        Ok(())
    }

    /// Reads the field whose quote is at `at`, and moves `at` and the line's `end` past it.
    fn quoted_field(
        &mut self,
        text: &'a str,
        at: &mut usize,
        end: &mut usize,
    ) -> Result<Cow<'a, str>> {
        let inside = &text[*at + 1..];
        let length = closing_quote(inside).ok_or_else(|| self.bad_quote())?;
        *at += length + 2;
        while *end < *at {
            *end += 1 + self.next_line()?.map_or(0, str::len);
        }
        let after = &text[*at..*end];
        let padding = after.bytes().position(|byte| self.ends_field(byte));
        let padding = &after[..padding.unwrap_or(after.len())];
        if !without_end_padding(padding).is_empty() {
            return Err(self.bad_quote());
        }
        *at += padding.len() + 1;

        let field = inside[..length].trim();
        if field.contains(['"', BREAK_IN_CELL]) {
            let field = field.replace(BREAK_IN_CELL, "\n");
            return Ok(field.replace("\"\"", "\"").into());
        }
        Ok(field.into())
    }

    fn bad_quote(&self) -> Error {
        let row = excerpt(self.text);
        self.error(format!(
            "a quote does not close at the end of its field in `{row}`"
        ))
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

/// The offset of the first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        at += 2;
    }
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
