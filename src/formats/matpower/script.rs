//! The tables that a MATLAB script writes out, and the statements that change them afterwards.
//! Nothing is run.

use crate::support::context::Context;
use crate::support::error::{Result, refuse};

/// The line that a row starts on, and its entries.
pub struct Row<'t> {
    pub line: usize,
    pub entries: Vec<&'t str>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Table {
    Buses,
    Branches,
    DcLines,
}

/// `[mpc.]table [(index)] = value`.
pub struct Assignment<'t> {
    pub table: Table,
    pub index: Option<&'t str>,
    /// With the rest of its line.
    pub value: &'t str,
}

impl<'t> Assignment<'t> {
    /// The one that `code` starts with.
    pub fn of(code: &'t str) -> Option<Self> {
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
        let code = code.trim_start();
        let (variable, rest) = code.split_at(code.find(|c| !is_in_name(c))?);
        let table = match variable.split_once('.').map_or(variable, |(_, name)| name) {
            "bus" => Table::Buses,
            "branch" => Table::Branches,
            "dcline" => Table::DcLines,
            _ => return None,
        };
        let (index, rest) = match rest.trim_start().strip_prefix('(') {
            Some(inside) => {
                let mut depth = 1;
                let end = inside.find(|c| {
                    depth += isize::from(c == '(') - isize::from(c == ')');
                    depth == 0
                })?;
                (Some(&inside[..end]), &inside[end + 1..])
            }
            None => (None, rest),
        };
        let value = rest.trim_start().strip_prefix('=')?.trim_start();
        let assignment = Self {
            table,
            index,
            value,
        };
        (!value.starts_with('=')).then_some(assignment)
    }
}

/// The lines of a script, without their comments.
pub struct Script<'t> {
    lines: std::str::Lines<'t>,
    /// Of the line last read.
    pub line: usize,
    context: &'t Context,
}

impl<'t> Script<'t> {
    pub fn new(text: &'t str, first_line: usize, context: &'t Context) -> Self {
        Self {
            lines: text.lines(),
            line: first_line - 1,
            context,
        }
    }

    pub fn next_line(&mut self) -> Result<Option<&'t str>> {
        let mut open_comments = 0_usize;
        for text in self.lines.by_ref() {
            self.context.check()?;
            self.line += 1;
            match text.trim() {
                "%{" | "#{" => open_comments += 1,
                "%}" | "#}" => open_comments = open_comments.saturating_sub(1),
                _ if open_comments > 0 => {}
                code => return Ok(code.split(['%', '#']).next()),
            }
        }
        Ok(None)
    }

    /// Reads the table that starts with `text`, which follows its `[`. Also returns what follows
    /// its `]`.
    pub fn table(&mut self, mut text: &'t str) -> Result<(Vec<Row<'t>>, &'t str)> {
        let first_line = self.line;
        let mut rows: Vec<Row> = Vec::new();
        let mut is_row_open = false;
        loop {
            let continued = text.split_once("...").map(|(code, _)| code);
            let code = continued.unwrap_or(text);
            let closed = code.split_once(']');
            let inside = closed.map_or(code, |(inside, _)| inside);
            for (index, part) in inside.split(';').enumerate() {
                is_row_open &= index == 0;
                for entry in part
                    .split([' ', '\t', ','])
                    .filter(|entry| !entry.is_empty())
                {
                    match rows.last_mut() {
                        Some(row) if is_row_open => row.entries.push(entry),
                        _ => rows.push(Row {
                            line: self.line,
                            entries: vec![entry],
                        }),
                    }
                    is_row_open = true;
                }
            }
            if let Some((_, after)) = closed {
                return Ok((rows, after));
            }
            is_row_open &= continued.is_some();
            let Some(next) = self.next_line()? else {
                refuse!(
                    "line {first_line}: this table has no `]`, so the file is cut short";
                    "fetch or save the case again"
                );
            };
            text = next;
        }
    }
}
