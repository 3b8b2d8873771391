//! The top of a text, by which its format is told at a cost that does not grow with the file.

use super::rows::Rows;

const MAX_BYTES: usize = 128 << 10;

pub struct Top<'a> {
    /// From the first line that is neither blank nor a comment. It ends with a whole line, unless
    /// the first is too long.
    pub text: &'a str,
    /// The number of that line.
    pub line: usize,
    /// Whether the file ends here.
    pub is_whole: bool,
    comment_marks: &'a str,
}

impl<'a> Top<'a> {
    pub fn of(rows: &Rows<'a>) -> Self {
        let mut rest = rows.rest;
        let mut line = rows.line + 1;
        loop {
            rest = rest.trim_start_matches([' ', '\t']);
            if !rest.starts_with(|c| c == '\n' || rows.comment_marks.contains(c)) {
                break;
            }
            rest = rest.split_once('\n').map_or("", |(_, below)| below);
            line += 1;
        }
        let text = opening(rest);
        Self {
            text,
            line,
            is_whole: text.len() == rest.len(),
            comment_marks: rows.comment_marks,
        }
    }

    /// Trimmed, and without blank lines and comments.
    pub fn lines(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let marks = self.comment_marks;
        let lines = self.text.lines().map(str::trim);
        lines.filter(move |line| line.starts_with(|c| !marks.contains(c)))
    }

    pub fn first_line(&self) -> &'a str {
        self.lines().next().unwrap_or("")
    }
}

/// As much of a text as detection looks at.
pub fn opening(text: &str) -> &str {
    if text.len() <= MAX_BYTES {
        return text;
    }
    let start = &text[..text.floor_char_boundary(MAX_BYTES)];
    start.rsplit_once('\n').map_or(start, |(lines, _)| lines)
}
