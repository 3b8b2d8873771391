//! A table as GitHub's Markdown, which has one row of headings.

use super::Table;
use crate::support::text::printable;

impl Table {
    pub fn markdown(&self) -> String {
        let layout = self.layout();
        let mut text = format!("**{}**\n", escape(&self.title));
        if !layout.rows.is_empty() {
            let columns = || layout.columns.iter();
            text += "\n";
            text += &line(columns().map(|column| column.headings.join(": ")));
            text += &line(columns().map(|column| if column.is_text { "---" } else { "--:" }));
            for row in &layout.rows {
                text += &line(row.iter());
            }
        }
        for note in &self.notes {
            text += &format!("\n{}\n", escape(note));
        }
        text
    }
}

fn line(fields: impl Iterator<Item = impl AsRef<str>>) -> String {
    let fields: Vec<String> = fields.map(|field| escape(field.as_ref())).collect();
    format!("| {} |\n", fields.join(" | "))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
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
    use crate::report::table::{Column, Entry};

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
        let expected = "**\\***\n\n| a\\|b | Ours: n |\n| --- | --: |\n| x\\|y | 5 |\n\n\\#1\n";
        assert_eq!(table.markdown(), expected);
    }
}
