//! Python's literals, as `print` and `repr` write them, and NumPy's arrays without commas.

use std::borrow::Cow;
use std::fmt::Display;

use crate::formats::labels::whole_number;
use crate::support::error::{Error, Result};
use crate::support::text::excerpt;

const MAX_DEPTH: usize = 32;

/// In one edge, with its labels and attributes.
const MAX_VALUES: usize = 100_000;

pub const TOO_WIDE: &str = "this is a 2×E array or a matrix, not a list of pairs";
pub const PRINT_PAIRS: &str = "write one pair for each edge: `print(array.T.tolist())` for a 2×E \
    array, `print(numpy.argwhere(array).tolist())` for a matrix";

#[derive(Clone, Copy, PartialEq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

impl Bracket {
    pub fn opened_by(mark: char) -> Option<Self> {
        match mark {
            '(' => Some(Self::Round),
            '[' => Some(Self::Square),
            '{' => Some(Self::Curly),
            _ => None,
        }
    }

    pub fn closer(self) -> char {
        match self {
            Self::Round => ')',
            Self::Square => ']',
            Self::Curly => '}',
        }
    }
}

pub enum Value<'a> {
    /// A number, a name, or an object as it was printed.
    Bare(&'a str),
    Quoted(Cow<'a, str>),
    Group(Bracket, Vec<Value<'a>>),
    /// Keys and values in turn.
    Dict(Vec<Value<'a>>),
}

impl Value<'_> {
    /// As a label or a field: Python takes `1.0` for `1`, and JSON writes a tuple as a list.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Bare(word) => whole_number(word).map_or(Cow::Borrowed(*word), Cow::Owned),
            Self::Quoted(text) => Cow::Borrowed(text),
            Self::Group(_, items) | Self::Dict(items) => {
                let shown = |item: &Self| match item {
                    Self::Quoted(text) => format!("'{text}'"),
                    _ => item.text().into_owned(),
                };
                let items: Vec<String> = items.iter().map(shown).collect();
                format!("({})", items.join(", ")).into()
            }
        }
    }
}

#[derive(Clone)]
pub struct Parser<'a> {
    pub rest: &'a str,
    pub line: usize,
    comment_marks: &'a str,
    values_left: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, line: usize, comment_marks: &'a str) -> Self {
        Self {
            rest: text,
            line,
            comment_marks,
            values_left: 0,
        }
    }

    pub fn error(&self, cause: impl Display, remedy: &'static str) -> Error {
        Error::input(format!("line {}: {cause}", self.line)).advise(remedy)
    }

    /// About whatever comes next.
    pub fn unexpected(&self) -> Error {
        match self.rest.lines().next() {
            None => self.error(
                "a bracket or a quote is never closed: the file is cut short",
                "write it again",
            ),
            Some(text) => self.error(
                format!("`{}` does not belong in a list of pairs", excerpt(text)),
                "keep one list, or one pair on each line, with quotes around labels that are text",
            ),
        }
    }

    /// The next character, past blanks and comments.
    pub fn peek(&mut self) -> Option<char> {
        loop {
            let next = self.rest.chars().next()?;
            let skipped = if next.is_whitespace() {
                next.len_utf8()
            } else if self.comment_marks.contains(next) {
                self.rest.find('\n').unwrap_or(self.rest.len())
            } else {
                return Some(next);
            };
            self.line += usize::from(next == '\n');
            self.rest = &self.rest[skipped..];
        }
    }

    /// Passes over `mark` if it comes next.
    pub fn take(&mut self, mark: char) -> bool {
        let is_next = self.peek() == Some(mark);
        if is_next {
            self.rest = &self.rest[mark.len_utf8()..];
        }
        is_next
    }

    /// Passes over an opening bracket if one comes next.
    pub fn open(&mut self) -> Option<Bracket> {
        let mark = self.peek()?;
        Bracket::opened_by(mark).filter(|_| self.take(mark))
    }

    /// Passes over a number or a name, which may be empty.
    pub fn word(&mut self) -> &'a str {
        self.peek();
        let ends_word = |c: char| c.is_whitespace() || "()[]{},:=;'\"".contains(c);
        let (word, rest) = self
            .rest
            .split_at(self.rest.find(ends_word).unwrap_or(self.rest.len()));
        self.rest = rest;
        word
    }

    /// Passes over all up to the end of a group that has been opened.
    pub fn skip_group(&mut self) -> Result<()> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.peek().ok_or_else(|| self.unexpected())? {
                quote @ ('\'' | '"') => drop(self.quoted(quote)?),
                mark => {
                    self.take(mark);
                    depth += usize::from("([{".contains(mark));
                    depth -= usize::from(")]}".contains(mark));
                }
            }
        }
        Ok(())
    }

    pub fn value(&mut self) -> Result<Value<'a>> {
        self.values_left = MAX_VALUES;
        self.nested_value(0)
    }

    fn nested_value(&mut self, depth: usize) -> Result<Value<'a>> {
        if depth > MAX_DEPTH {
            let cause = format!("brackets are nested more than {MAX_DEPTH} deep, the limit");
            return Err(self.error(cause, "give the nodes plainer labels"));
        }
        let left = self.values_left.checked_sub(1);
        self.values_left = left.ok_or_else(|| self.error(TOO_WIDE, PRINT_PAIRS))?;
        if let Some(bracket) = self.open() {
            return self.group(bracket, depth);
        }
        let start = self.rest;
        if start.starts_with('<') {
            return self.object();
        }
        let word = self.word();
        match (word, self.rest.chars().next()) {
            ("" | "u" | "b", Some(quote @ ('\'' | '"'))) => Ok(Value::Quoted(self.quoted(quote)?)),
            ("", _) => Err(self.unexpected()),
            ("..." | "…", _) => Err(self.error(
                "`...` stands for rows that were left out in printing",
                "write them all, with `numpy.savetxt` or `print(array.tolist())`",
            )),
            (_, Some('(')) => self.call(word, start, depth),
            _ => Ok(Value::Bare(word)),
        }
    }

    /// `np.int64(3)` is its argument, and anything else stays as it was printed.
    fn call(&mut self, name: &str, start: &'a str, depth: usize) -> Result<Value<'a>> {
        self.take('(');
        let is_wrapper = name.starts_with("np.")
            || name.starts_with("numpy.")
            || ["array", "tensor", "frozenset"].contains(&name);
        let argument = is_wrapper.then(|| self.nested_value(depth + 1));
        let argument = argument.transpose()?;
        self.skip_group()?;
        let printed = &start[..start.len() - self.rest.len()];
        Ok(argument.unwrap_or(Value::Bare(printed)))
    }

    /// Such as `<LINESTRING (0 0, 1 1)>`.
    fn object(&mut self) -> Result<Value<'a>> {
        let end = self.rest.find(['>', '\n']);
        let end = end.filter(|&end| self.rest[end..].starts_with('>'));
        let (printed, rest) = self
            .rest
            .split_at(end.ok_or_else(|| self.unexpected())? + 1);
        self.rest = rest;
        Ok(Value::Bare(printed))
    }

    /// Its items have commas between them all, or between none.
    fn group(&mut self, bracket: Bracket, depth: usize) -> Result<Value<'a>> {
        let mut items = Vec::new();
        let mut keys = 0;
        let mut has_commas = None;
        while !self.take(bracket.closer()) {
            items.push(self.nested_value(depth + 1)?);
            if bracket == Bracket::Curly && self.take(':') {
                items.push(self.nested_value(depth + 1)?);
                keys += 1;
            }
            let is_last = self.peek() == Some(bracket.closer());
            let has_comma = self.take(',');
            if !is_last && *has_commas.get_or_insert(has_comma) != has_comma {
                return Err(self.unexpected());
            }
        }
        if bracket == Bracket::Curly && items.len() == 2 * keys {
            return Ok(Value::Dict(items));
        }
        Ok(Value::Group(bracket, items))
    }

    fn quoted(&mut self, quote: char) -> Result<Cow<'a, str>> {
        self.take(quote);
        let mut text = Cow::Borrowed("");
        loop {
            let end = self.rest.find([quote, '\\', '\n']);
            let (plain, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
            text += plain;
            if let Some(rest) = rest.strip_prefix(quote) {
                self.rest = rest;
                return Ok(text);
            }
            let Some(escape) = rest.strip_prefix('\\') else {
                let remedy = "close it, or write the file again if it is cut short";
                return Err(self.error("a quote is never closed", remedy));
            };
            let Some((character, rest)) = unescape(escape) else {
                let cause = format!("`{}` starts with an unknown escape", excerpt(rest));
                return Err(self.error(cause, "double the backslash"));
            };
            text.to_mut().push(character);
            self.rest = rest;
        }
    }
}

/// The character that is meant by what follows a backslash, and the text after that.
fn unescape(text: &str) -> Option<(char, &str)> {
    let (letter, rest) = text.split_at_checked(1)?;
    let character = match letter {
        "\\" | "'" | "\"" | "/" => letter.chars().next()?,
        "n" => '\n',
        "t" => '\t',
        "r" => '\r',
        "b" => '\u{8}',
        "f" => '\u{c}',
        "x" => return code_point(rest, 2),
        "u" => return code_point(rest, 4).or_else(|| surrogate_pair(rest)),
        "U" => return code_point(rest, 8),
        _ => return None,
    };
    Some((character, rest))
}

fn code_point(text: &str, digits: usize) -> Option<(char, &str)> {
    let (code, rest) = text.split_at_checked(digits)?;
    Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest))
}

/// JSON's `d83d\ude00`.
fn surrogate_pair(text: &str) -> Option<(char, &str)> {
    let (high, rest) = text.split_at_checked(4)?;
    let (low, rest) = rest.strip_prefix("\\u")?.split_at_checked(4)?;
    let [high, low] = [high, low].map(|unit| u16::from_str_radix(unit, 16).ok());
    let character = char::decode_utf16([high?, low?]).next()?.ok()?;
    Some((character, rest))
}
