//! A table as booktabs LaTeX, to be `\input` in a document that loads the packages its first line names.

use super::{Layout, Table};
use crate::support::text::printable;

/// A column of text longer than this is set as paragraphs, and the table may break across pages.
const LONG_TEXT: usize = 60;

fn escape(text: &str) -> String {
    let command = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        // A row that starts with one of these would give an argument to the \\ before it.
        '[' | ']' | '*' => format!("{{{c}}}"),
        ' '..='~' if !"\\^~<>|\"".contains(c) => c.to_string(),
        _ => SYMBOLS
            .iter()
            .find(|(symbol, _)| *symbol == c)
            .map_or_else(|| foreign(c), |(_, command)| (*command).to_owned()),
    };
    printable(text).chars().map(command).collect()
}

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

/// pdfLaTeX knows the accented Latin letters; anything else would stop it, so it goes by its number.
fn foreign(c: char) -> String {
    if ('À'..='ÿ').contains(&c) && !"ÐÞðþ".contains(c) {
        c.to_string()
    } else {
        format!("{{[}}U+{:04X}{{]}}", u32::from(c))
    }
}

impl Table {
    pub fn latex(&self) -> String {
        let Layout {
            columns,
            headings,
            rows,
            ..
        } = self.layout();
        let longest = |index: usize| {
            rows.iter()
                .map(|row| row[index].chars().count())
                .chain([10])
                .max()
                .unwrap_or(0)
        };
        let has_paragraphs = (0..columns.len()).any(|index| longest(index) > LONG_TEXT);
        let weight = |index: usize| (longest(index) as f64 + 50.0).sqrt();
        let total: f64 = (0..columns.len()).map(weight).sum();
        let alignment = |index: usize| match columns[index].is_text {
            _ if has_paragraphs => format!(
                ">{{\\raggedright\\arraybackslash}}p{{\\dimexpr{:.3}\\linewidth-2\\tabcolsep}}",
                0.995 * weight(index) / total
            ),
            true => "l".into(),
            false => "r".into(),
        };
        let alignments: String = (0..columns.len()).map(alignment).collect();

        let mut head = String::from("\\toprule\n");
        for (level, row) in headings.iter().enumerate() {
            let (mut fields, mut rules, mut next) = (Vec::new(), String::new(), 1);
            for heading in row {
                let is_group = level + 1 < headings.len();
                fields.push(if is_group {
                    format!(
                        "\\multicolumn{{{}}}{{c}}{{{}}}",
                        heading.span,
                        escape(&heading.text)
                    )
                } else {
                    escape(&heading.text)
                });
                if is_group && !heading.text.is_empty() {
                    rules += &format!("\\cmidrule(lr){{{next}-{}}}", next + heading.span - 1);
                }
                next += heading.span;
            }
            head += &format!("{} \\\\ {rules}\n", fields.join(" & "));
        }
        head += "\\midrule\n";
        let body: String = rows
            .iter()
            .map(|row| {
                row.iter()
                    .map(|entry| escape(entry))
                    .collect::<Vec<_>>()
                    .join(" & ")
                    + " \\\\\n"
            })
            .collect();
        let (title, notes) = (escape(&self.title), escape(&self.notes.join(" ")));
        if has_paragraphs {
            return format!(
                "% Needs \\usepackage{{array,booktabs,longtable}}\n{{\\scriptsize\n\\begin{{longtable}}{{{alignments}}}\n\\caption{{{title}}} \\\\\n\
                 {head}\\endfirsthead\n{head}\\endhead\n{body}\\bottomrule\n\\end{{longtable}}\n{notes}\\par}}\n"
            );
        }
        format!(
            "% Needs \\usepackage{{booktabs,graphicx}}\n\\begin{{table*}}\n\\centering\n\\caption{{{title}}}\n\
             \\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\\begin{{tabular}}{{{alignments}}}\n\
             {head}{body}\\bottomrule\n\\end{{tabular}}}}\n\\par\\smallskip{{\\footnotesize\\raggedright {notes}\\par}}\n\\end{{table*}}\n"
        )
    }
}
