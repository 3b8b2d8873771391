//! Text to rows of fields. The csv crate knows neither runs of spaces nor indented comments, and it
//! lets an unclosed quote swallow the rest of a file.

use std::borrow::Cow;
use std::fmt::Display;

use super::limits::MAX_LINE;
use crate::support::error::{Error, Result};
use crate::support::text::{bytes, excerpt};

/// As a delimiter: any run of spaces and tabs.
pub const BLANKS: u8 = b' ';

/// A row that starts with one of these is broken, not a comment.
pub const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!",
];

pub type Fields<'a> = Vec<Cow<'a, str>>;

#[derive(Clone)]
pub struct Rows<'a> {
    rest: &'a str,
    comment_marks: &'a str,
    pub delimiter: u8,
    /// The number and the text of the line last read.
    pub line: usize,
    pub text: &'a str,
    /// The first comment line that could as well be a row whose label starts with the mark.
    pub doubtful_comment: Option<(usize, char)>,
}

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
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
    pub fn error(&self, message: impl Display) -> Error {
        Error::input(format!("line {}: {message}", self.line))
    }

    /// The next line, whatever it holds.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<&'a str>> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        let end = memchr::memchr(b'\n', self.rest.as_bytes()).unwrap_or(self.rest.len());
        (self.text, self.rest) = (&self.rest[..end], self.rest.get(end + 1..).unwrap_or(""));
        self.line += 1;
        if end > MAX_LINE {
            return Err(self.error(format_args!(
                "longer than {}, the limit; put one edge on each line",
                bytes(MAX_LINE as u64)
            )));
        }
        Ok(Some(self.text))
    }

    /// The comment lines above the first row, each with its number and without its marks.
    pub fn leading_comments(&self) -> Vec<(usize, &'a str)> {
        let lines = self
            .rest
            .lines()
            .map(str::trim)
            .zip(self.line + 1..)
            .filter(|(line, _)| !line.is_empty());
        let is_mark = |c: char| self.comment_marks.contains(c);
        lines
            .take_while(|(line, _)| line.starts_with(is_mark))
            .map(|(line, number)| (number, line.trim_start_matches(is_mark).trim()))
            .collect()
    }

    /// Fills `fields` from the next row that is neither blank nor a comment, less any empty fields at its end.
    #[inline]
    pub fn next(&mut self, fields: &mut Fields<'a>) -> Result<bool> {
        loop {
            let start = self.rest;
            let Some(line) = self.next_line()? else {
                return Ok(false);
            };
            if !line.starts_with(|c: char| c.is_ascii_digit())
                && self.is_comment(line.trim_ascii_start())?
            {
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

    fn is_comment(&mut self, line: &str) -> Result<bool> {
        let mut characters = line.chars();
        let Some(mark) = characters
            .next()
            .filter(|&first| self.comment_marks.contains(first))
        else {
            return Ok(false);
        };
        if let Some(value) = SPREADSHEET_ERRORS
            .iter()
            .find(|value| line.starts_with(**value))
        {
            return Err(self.error(format_args!(
                "`{value}` is a spreadsheet's error, not a label; mend the cell, or give --comments none"
            )));
        }
        if characters.next().is_some_and(char::is_alphanumeric)
            && line.contains([self.delimiter.into(), '\t'])
        {
            self.doubtful_comment.get_or_insert((self.line, mark));
        }
        Ok(true)
    }

    /// Splits the line `text[..end]`. A quoted field may carry it on into the following lines.
    #[inline]
    fn split(&mut self, text: &'a str, mut end: usize, fields: &mut Fields<'a>) -> Result<()> {
        let (bytes, delimiter) = (text.as_bytes(), self.delimiter);
        let is_padding = |byte: u8| is_blank(byte) && (byte != delimiter || delimiter == BLANKS);
        let ends_field = |byte: u8| byte == delimiter || (delimiter == BLANKS && byte == b'\t');
        let mut at = 0;
        while at < end {
            if is_padding(bytes[at]) {
                at += 1;
            } else if bytes[at] == b'"' {
                let length = closing_quote(&text[at + 1..]).ok_or_else(|| self.bad_quote())?;
                fields.push(text[at + 1..][..length].trim().replace("\"\"", "\"").into());
                at += length + 2;
                while end < at {
                    end += 1 + self.next_line()?.map_or(0, str::len);
                }
                while at < end && !ends_field(bytes[at]) {
                    if !is_padding(bytes[at]) {
                        return Err(self.bad_quote());
                    }
                    at += 1;
                }
                at += 1;
            } else {
                let length = bytes[at..end]
                    .iter()
                    .position(|&byte| ends_field(byte))
                    .unwrap_or(end - at);
                fields.push(text[at..at + length].trim_ascii_end().into());
                at += length + 1;
            }
        }
        Ok(())
    }

    fn bad_quote(&self) -> Error {
        self.error(format_args!(
            "a quote does not close at the end of its field in `{}`; close it, and double any quote inside",
            excerpt(self.text)
        ))
    }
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

/// Whether a field is written as a number, with either decimal mark.
pub fn is_number(field: &str) -> bool {
    let digits = field.trim_start_matches(['-', '+', '.']);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && field.replacen(',', ".", 1).parse::<f64>().is_ok()
}

/// Exactly `N` counts separated by blanks.
pub fn counts<const N: usize>(text: &str) -> Option<[usize; N]> {
    let count = |word: &str| {
        word.bytes()
            .all(|byte| byte.is_ascii_digit())
            .then(|| word.parse().unwrap_or(usize::MAX))
    };
    text.split_whitespace()
        .take(N + 1)
        .map(count)
        .collect::<Option<Vec<usize>>>()?
        .try_into()
        .ok()
}
