//! Tables: one model, several kinds, and a writer for each format.

pub mod datasets;
mod efficiency;
mod latex;
mod picture;
mod summary;

use serde::Serialize;

use super::csv::{Csv, optional};
use super::results::{Absence, Found, Results};
use super::statistics::Spread;
use crate::experiment::spec::{Output, TableKind};
use crate::support::text::{grouped, printable};

pub struct Table {
    pub name: String,
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Entry>>,
    pub notes: Vec<String>,
}

#[derive(Clone, Serialize)]
pub struct Column {
    /// Its columns in the CSV: an entry that reads `1.2 ± 0.1` is several there.
    keys: Vec<String>,
    /// The headings above it, outermost first, and its own last. With none it is in the CSV alone.
    headings: Vec<String>,
    is_text: bool,
}

pub struct Entry {
    shown: String,
    /// For the CSV, exactly; what is missing at the end is empty.
    values: Vec<String>,
}

/// A heading over one or more columns.
#[derive(Serialize)]
pub struct Heading {
    text: String,
    span: usize,
    is_text: bool,
}

/// What is shown of a table, in any format.
#[derive(Serialize)]
pub struct Layout<'a> {
    name: &'a str,
    title: &'a str,
    columns: Vec<&'a Column>,
    headings: Vec<Vec<Heading>>,
    rows: Vec<Vec<&'a str>>,
    notes: &'a [String],
}

pub fn build(results: &Results, output: &Output<TableKind>) -> Table {
    let subjects = results.subjects(&output.experiments);
    match output.kind {
        TableKind::Summary => summary::deltas(&subjects, output),
        TableKind::SketchError => summary::sketch_errors(&subjects, output),
        TableKind::Efficiency => efficiency::build(results, &subjects, output),
    }
}

impl Column {
    pub fn text(key: &str, heading: &str) -> Self {
        Self {
            is_text: true,
            ..Self::numbers(&[key], &[heading])
        }
    }

    pub fn numbers(keys: &[impl AsRef<str>], headings: &[&str]) -> Self {
        Self {
            keys: keys.iter().map(|key| key.as_ref().into()).collect(),
            headings: headings.iter().map(|&own| own.into()).collect(),
            is_text: false,
        }
    }

    /// For [`Entry::spread`].
    pub fn spread(key: &str, headings: &[&str]) -> Self {
        Self::numbers(
            &["", "_sd", "_min", "_max", "_seeds"].map(|suffix| format!("{key}{suffix}")),
            headings,
        )
    }

    pub fn hidden(key: &str) -> Self {
        Self::numbers(&[key], &[])
    }
}

impl Entry {
    pub fn new(shown: impl Into<String>, values: impl IntoIterator<Item = impl ToString>) -> Self {
        Self {
            shown: shown.into(),
            values: values.into_iter().map(|value| value.to_string()).collect(),
        }
    }

    pub fn text(text: impl AsRef<str>) -> Self {
        Self::new(text.as_ref(), [text.as_ref()])
    }

    /// A value, or a dash where there is none to be had.
    pub fn number<T: ToString + Copy>(value: Option<T>, show: impl Fn(T) -> String) -> Self {
        Self::new(value.map_or("—".into(), show), [optional(value)])
    }

    pub fn count(value: Option<usize>) -> Self {
        Self::number(value, grouped)
    }

    pub fn absent(absence: &Absence) -> Self {
        Self {
            shown: absence.word(),
            values: Vec::new(),
        }
    }

    pub fn spread(found: &Found<Spread>, show: impl Fn(Spread) -> String) -> Self {
        found.as_ref().map_or_else(Self::absent, |own| {
            Self::new(
                show(*own),
                [own.mean, own.deviation, own.low, own.high, own.count as f64],
            )
        })
    }
}

impl Table {
    pub fn new(name: &str, title: &str, columns: Vec<Column>) -> Self {
        Self {
            name: name.into(),
            title: title.into(),
            columns,
            rows: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Adds a note for each cause, naming the rows that it holds for.
    fn explain(&mut self, absences: impl IntoIterator<Item = (String, Absence)>) {
        let mut causes: Vec<(Absence, Vec<String>)> = Vec::new();
        for (name, absence) in absences
            .into_iter()
            .filter(|(_, absence)| !absence.cause.is_empty())
        {
            match causes.iter_mut().find(|(known, _)| *known == absence) {
                Some((_, names)) if names.contains(&name) => {}
                Some((_, names)) => names.push(name),
                None => causes.push((absence, vec![name])),
            }
        }
        self.notes.extend(causes.iter().map(|(absence, names)| {
            format!(
                "{} ({}): {}.",
                names.join(", "),
                absence.word(),
                absence.cause
            )
        }));
    }

    pub fn layout(&self) -> Layout<'_> {
        let is_shown = |column: &Column| !column.headings.is_empty();
        let columns: Vec<&Column> = self
            .columns
            .iter()
            .filter(|column| is_shown(column))
            .collect();
        let depth = columns
            .iter()
            .map(|column| column.headings.len())
            .max()
            .unwrap_or(1);
        // Headings hang from the lowest row, and neighbours share one that agrees all the way up.
        let heading_row = |below: usize| {
            let path = |column: &Column| {
                column.headings[..column.headings.len().saturating_sub(below)].to_vec()
            };
            let groups = columns.chunk_by(|a, b| below > 0 && path(a) == path(b));
            groups
                .map(|group| Heading {
                    text: path(group[0]).pop().unwrap_or_default(),
                    span: group.len(),
                    is_text: group[0].is_text,
                })
                .collect()
        };
        let headings = (0..depth).rev().map(heading_row).collect();
        let rows = self.rows.iter().map(|row| {
            row.iter()
                .zip(&self.columns)
                .filter(|(_, column)| is_shown(column))
                .map(|(entry, _)| entry.shown.as_str())
                .collect()
        });
        Layout {
            name: &self.name,
            title: &self.title,
            headings,
            rows: rows.collect(),
            columns,
            notes: &self.notes,
        }
    }

    pub fn csv(&self) -> Vec<u8> {
        let mut csv = Csv::new(self.columns.iter().flat_map(|column| &column.keys));
        for row in &self.rows {
            csv.row(row.iter().zip(&self.columns).flat_map(|(entry, column)| {
                (0..column.keys.len())
                    .map(|index| entry.values.get(index).map_or("", String::as_str))
            }));
        }
        csv.finish()
    }

    pub fn markdown(&self) -> String {
        let Layout { columns, rows, .. } = self.layout();
        let line = |fields: Vec<String>| format!("| {} |\n", fields.join(" | "));
        let mut text = format!("**{}**\n", escape_markdown(&self.title));
        if !rows.is_empty() {
            text += "\n";
            text += &line(
                columns
                    .iter()
                    .map(|column| escape_markdown(&column.headings.join(": ")))
                    .collect(),
            );
            text += &line(
                columns
                    .iter()
                    .map(|column| if column.is_text { "---" } else { "--:" }.into())
                    .collect(),
            );
            text.extend(
                rows.iter()
                    .map(|row| line(row.iter().map(|entry| escape_markdown(entry)).collect())),
            );
        }
        text.extend(
            self.notes
                .iter()
                .map(|note| format!("\n{}\n", escape_markdown(note))),
        );
        text
    }
}

fn escape_markdown(text: &str) -> String {
    let escape = |c: char| match c {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '|' | '*' | '_' | '`' | '[' | ']' | '#' | '$' | '~' => format!("\\{c}"),
        _ => c.to_string(),
    };
    printable(text).chars().map(escape).collect()
}
