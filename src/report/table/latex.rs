//! A table as booktabs LaTeX, to be `\input` in a document that loads the packages its first line
//! names.

use super::{Heading, Layout, Table};
use crate::support::text::printable;

/// A column of text longer than this is set as paragraphs, and the table may break across pages.
const LONG_TEXT: usize = 60;

const SYMBOLS: [(char, &str); 28] = [
    ('\\', r"\textbackslash{}"),
    ('^', r"\textasciicircum{}"),
    ('~', r"\textasciitilde{}"),
    ('<', r"\textless{}"),
    ('>', r"\textgreater{}"),
    ('|', r"\textbar{}"),
    ('"', "''"),
    ('—', "---"),
    ('–', "--"),
    ('−', "$-$"),
    ('…', r"\dots{}"),
    ('±', r"$\pm$"),
    ('×', r"$\times$"),
    ('·', r"$\cdot$"),
    ('≤', r"$\le$"),
    ('≥', r"$\ge$"),
    ('²', "$^2$"),
    ('³', "$^3$"),
    ('₁', "$_1$"),
    ('₂', "$_2$"),
    ('ε', r"$\epsilon$"),
    ('ρ', r"$\rho$"),
    ('Δ', r"$\Delta$"),
    ('γ', r"$\gamma$"),
    ('α', r"$\alpha$"),
    ('λ', r"$\lambda$"),
    ('Ω', r"$\Omega$"),
    ('’', "'"),
];

impl Table {
    pub fn latex(&self) -> String {
        let layout = self.layout();
        let title = escape(layout.title);
        let head = head(&layout.headings);
        let body = body(&layout.rows);
        let notes = escape(&layout.notes.join(" "));
        let lengths = column_lengths(&layout);
        if lengths.iter().any(|&length| length > LONG_TEXT) {
            // Over as many pages as it takes, each with the headings.
            let columns = paragraph_columns(&lengths);
            return format!(
                r"% Needs \usepackage{{array,booktabs,longtable}}
{{\scriptsize
\begin{{longtable}}{{{columns}}}
\caption{{{title}}} \\
{head}\endfirsthead
{head}\endhead
{body}\bottomrule
\end{{longtable}}
{notes}\par}}
"
            );
        }
        // On one page, shrunk to its width if need be.
        let columns = plain_columns(&layout);
        format!(
            r"% Needs \usepackage{{booktabs,graphicx}}
\begin{{table*}}
\centering
\caption{{{title}}}
\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%
\begin{{tabular}}{{{columns}}}
{head}{body}\bottomrule
\end{{tabular}}}}
\par\smallskip{{\footnotesize\raggedright {notes}\par}}
\end{{table*}}
"
        )
    }
}

/// The characters in each column's longest entry, but at least ten.
fn column_lengths(layout: &Layout) -> Vec<usize> {
    let mut lengths = vec![10; layout.columns.len()];
    for row in &layout.rows {
        for (length, entry) in lengths.iter_mut().zip(row) {
            *length = entry.chars().count().max(*length);
        }
    }
    lengths
}

fn plain_columns(layout: &Layout) -> String {
    let are_texts = layout.columns.iter().map(|column| column.is_text);
    String::from_iter(are_texts.map(|is_text| if is_text { 'l' } else { 'r' }))
}

/// Columns that share the line. The square root keeps long texts from squeezing out the rest.
fn paragraph_columns(lengths: &[usize]) -> String {
    let weight = |length: &usize| (*length as f64 + 50.0).sqrt();
    let total: f64 = lengths.iter().map(weight).sum();
    let mut columns = String::new();
    for length in lengths {
        let share = 0.995 * weight(length) / total;
        columns += r">{\raggedright\arraybackslash}";
        columns += &format!(r"p{{\dimexpr{share:.3}\linewidth-2\tabcolsep}}");
    }
    columns
}

fn head(levels: &[Vec<Heading>]) -> String {
    let mut head = String::from("\\toprule\n");
    if let Some((lowest, upper)) = levels.split_last() {
        for groups in upper {
            head += &group_row(groups);
        }
        let fields = Vec::from_iter(lowest.iter().map(|heading| escape(&heading.text)));
        head += &format!("{} \\\\ \n", fields.join(" & "));
    }
    head + "\\midrule\n"
}

/// Headings that are centred over their columns, and underlined.
fn group_row(groups: &[Heading]) -> String {
    let mut fields = Vec::new();
    let mut rules = String::new();
    let mut first = 1;
    for Heading { text, span, .. } in groups {
        fields.push(format!(r"\multicolumn{{{span}}}{{c}}{{{}}}", escape(text)));
        let last = first + span - 1;
        if !text.is_empty() {
            rules += &format!(r"\cmidrule(lr){{{first}-{last}}}");
        }
        first = last + 1;
    }
    format!("{} \\\\ {rules}\n", fields.join(" & "))
}

fn body(rows: &[Vec<&str>]) -> String {
    let mut body = String::new();
    for row in rows {
        let fields: Vec<String> = row.iter().map(|entry| escape(entry)).collect();
        body += &format!("{} \\\\\n", fields.join(" & "));
    }
    body
}

fn escape(text: &str) -> String {
    printable(text).chars().map(escape_character).collect()
}

fn escape_character(character: char) -> String {
    if let Some((_, command)) = SYMBOLS.iter().find(|(symbol, _)| *symbol == character) {
        return (*command).to_owned();
    }
    match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        // A row that starts with one of these would give an argument to the \\ before it.
        '[' | ']' | '*' => format!("{{{character}}}"),
        _ if is_known_to_pdflatex(character) => character.to_string(),
        // Anything else would stop it, so it goes by its number.
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(character)),
    }
}

/// ASCII and the accented Latin letters.
fn is_known_to_pdflatex(character: char) -> bool {
    matches!(character, ' '..='~' | 'À'..='ÿ') && !"ÐÞðþ".contains(character)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::table::{Column, Entry};

    #[test]
    fn no_text_becomes_a_command() {
        assert_eq!(escape(r"\input{a_b}"), r"\textbackslash{}input\{a\_b\}");
        assert_eq!(escape("#1 & 5% $"), r"\#1 \& 5\% \$");
        assert_eq!(escape("^~"), r"\textasciicircum{}\textasciitilde{}");
        assert_eq!(escape("[1em]*"), "{[}1em{]}{*}");
        assert_eq!(escape("a\n\nb"), "a  b");
    }

    #[test]
    fn only_characters_that_pdflatex_knows_are_written() {
        assert_eq!(escape("Misérables"), "Misérables");
        assert_eq!(escape("Δρ ×2"), r"$\Delta$$\rho$ $\times$2");
        assert_eq!(escape("þ网"), "{[}U+00FE{]}{[}U+7F51{]}");
    }

    fn latex_with(name: &str) -> String {
        let columns = vec![
            Column::text("name", "Name"),
            Column::numbers(&["n"], &["Size", "n"]),
            Column::numbers(&["m"], &["Size", "m"]),
        ];
        let mut table = Table::new("sizes", "Sizes", columns);
        table.rows.push([name, "3", "2"].map(Entry::text).into());
        table.latex()
    }

    #[test]
    fn a_group_heading_spans_and_underlines_its_columns() {
        let expected = [
            r"\begin{tabular}{lrr}",
            r"\toprule",
            r"\multicolumn{1}{c}{} & \multicolumn{2}{c}{Size} \\ \cmidrule(lr){2-3}",
            r"Name & n & m \\ ",
            r"\midrule",
            r"path & 3 & 2 \\",
            r"\bottomrule",
        ];
        let latex = latex_with("path");
        assert!(latex.contains(&expected.join("\n")), "{latex}");
    }

    #[test]
    fn only_a_long_text_makes_a_long_table() {
        assert!(latex_with(&"é".repeat(LONG_TEXT)).contains(r"\begin{tabular}"));
        assert!(latex_with(&"é".repeat(LONG_TEXT + 1)).contains(r"\begin{longtable}"));
    }
}
