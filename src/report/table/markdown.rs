//! A table as GitHub's Markdown. That has one row of headings and no spans, so a heading stands over
//! its first column, and the lower rows of headings follow in bold.

use super::{Entry, Heading, Table};
use crate::support::text::printable;

impl Table {
    pub fn markdown(&self) -> String {
        let layout = self.layout();
        let mut text = format!("**{}**\n", escape(&self.title));
        for block in layout.blocks.iter().filter(|block| !block.rows.is_empty()) {
            let columns = block.columns.iter();
            text += "\n";
            text += &line(headings(&block.headings[0], ""));
            text += &line(columns.map(|column| if column.is_text { "---" } else { "--:" }));
            for row in &block.headings[1..] {
                text += &line(headings(row, "**"));
            }
            for row in &block.rows {
                text += &line(row.entries.iter().copied().map(field));
            }
        }
        for note in &self.notes {
            text += &format!("\n{}\n", escape(note));
        }
        text
    }
}

fn field(entry: &Entry) -> String {
    let emphasis = if entry.is_best { "**" } else { "" };
    format!("{emphasis}{}{emphasis}", escape(&entry.shown))
}

/// A field for each column, with `emphasis` round any text.
fn headings(row: &[Heading], emphasis: &str) -> impl Iterator<Item = String> {
    row.iter().flat_map(move |heading| {
        let mut fields = vec![String::new(); heading.span];
        if !heading.text.is_empty() {
            fields[0] = format!("{emphasis}{}{emphasis}", escape(&heading.text));
        }
        fields
    })
}

fn line(fields: impl Iterator<Item = impl AsRef<str>>) -> String {
    let fields: Vec<String> = fields.map(|field| field.as_ref().to_owned()).collect();
    format!("| {} |\n", fields.join(" | "))
}

/// Without spaces at its ends, which would undo emphasis.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).trim().chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '|' | '*' | '_' | '`' | '[' | ']' | '#' | '$' | '~' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::table::Column;

    #[test]
    fn markup_and_line_breaks_are_disarmed() {
        assert_eq!(escape("<b>&\nΔρ"), "&lt;b&gt;&amp; Δρ");
        assert_eq!(escape(r"\|*_`[]#$~"), r"\\\|\*\_\`\[\]\#\$\~");
    }

    #[test]
    fn every_part_is_escaped_and_a_hidden_column_left_out() {
        let columns = vec![
            Column::text("name", "a|b"),
            Column::hidden("source"),
            Column::numbers(&["n"], &["Ours", "n"]),
        ];
        let mut table = Table::new("", "*", columns);
        table.notes.push("#1".into());
        assert_eq!(table.markdown(), "**\\***\n\n\\#1\n");

        table.rows.push(["x|y", "z", "5"].map(Entry::text).into());
        let expected =
            "**\\***\n\n|  | Ours |\n| --- | --: |\n| **a\\|b** | **n** |\n| x\\|y | 5 |\n\n\\#1\n";
        assert_eq!(table.markdown(), expected);
    }
}
