//! One block of a table as `tabular` environments. Lengths are in points.

use super::Part;
use super::escape::escape;
use super::width::{self, BOLD, longest_word, words, wrap};
use crate::report::table::{Block, Entry, Heading, Role, Row};

pub const LINE: f64 = 9.5;

/// The least on each side of an entry. Where there is room, it is up to twice as much.
const PADDING: f64 = 3.0;

/// The height of a rule with the space round it, and of the space between groups of rows.
const RULE: f64 = 5.5;

/// A heading wraps only if it is wider than this, and than its columns.
const SHORT_HEADING: f64 = 32.0;

/// With their padding. Columns of text wrap at `text_width`, and headings wrap to their columns.
pub fn column_widths(block: &Block, text_width: f64) -> Vec<f64> {
    let mut widths = vec![0.0_f64; block.columns.len()];
    for row in &block.rows {
        for (index, entry) in row.entries.iter().enumerate() {
            let mut needed = entry_width(entry);
            if block.columns[index].is_text {
                needed = needed.min(text_width).max(longest_word(&entry.shown));
            }
            widths[index] = widths[index].max(needed + 2.0 * PADDING);
        }
    }
    // No heading is squeezed into more than about three lines.
    let needs = |text: &str| {
        let whole = width::of(text);
        let least = SHORT_HEADING.max(whole / 2.5).max(longest_word(text));
        let lines = wrap(text, least);
        let widest = lines.iter().map(|line| width::of(line)).fold(0.0, f64::max);
        widest + 2.0 * PADDING
    };
    block.widen_for_headings(&mut widths, needs);
    widths
}

fn entry_width(entry: &Entry) -> f64 {
    width::of(&entry.shown) * if entry.is_best { BOLD } else { 1.0 }
}

pub struct Tabular<'a> {
    block: &'a Block<'a>,
    widths: Vec<f64>,
    padding: f64,
    /// Whether two columns name the rows, and some rows agree in the first.
    has_groups: bool,
}

impl<'a> Tabular<'a> {
    pub fn new(block: &'a Block<'a>, text_width: f64, room: f64) -> Self {
        let widths = column_widths(block, text_width);
        let spare = (room - widths.iter().sum::<f64>()) / (2 * widths.len()) as f64;
        let second = block.columns.get(1);
        let mut neighbours = block.rows.windows(2);
        Self {
            block,
            widths,
            padding: PADDING + spare.clamp(0.0, PADDING).floor(),
            has_groups: second.is_some_and(|column| column.role == Role::Naming)
                && neighbours.any(|rows| start_alike(&rows[0], &rows[1])),
        }
    }

    /// Each has the headings, and as many rows as fit in the `height`.
    pub fn parts(&self, height: f64) -> Vec<Part> {
        let mut parts = Vec::new();
        let mut part = self.head();
        let mut previous = None;
        for row in &self.block.rows {
            let line = self.row(row, previous);
            if previous.is_some() && !row.is_mean && part.height + line.height > height {
                parts.push(std::mem::replace(&mut part, self.head()));
                part.append(self.row(row, None));
            } else {
                part.append(line);
            }
            previous = Some(row);
        }
        parts.push(part);
        for part in &mut parts {
            part.latex += "\\bottomrule\n\\end{tabular}\\par\\medskip\n";
        }
        parts
    }

    /// For what is in these columns, with a little to spare for rounding.
    fn room(&self, first: usize, span: usize) -> f64 {
        self.widths[first..first + span].iter().sum::<f64>() - 2.0 * PADDING + 0.01
    }

    fn column_type(&self, index: usize) -> String {
        let room = self.room(index, 1);
        let mut rows = self.block.rows.iter();
        if !self.block.columns[index].is_text {
            "r".into()
        } else if rows.all(|row| entry_width(row.entries[index]) <= room) {
            "l".into()
        } else {
            format!(r">{{\raggedright\arraybackslash}}p{{{room:.1}pt}}")
        }
    }

    /// Its height includes the rule and the space at the bottom.
    fn head(&self) -> Part {
        let types = String::from_iter((0..self.widths.len()).map(|index| self.column_type(index)));
        let mut head = Part {
            latex: format!(
                "\\setlength{{\\tabcolsep}}{{{}pt}}\n\\begin{{tabular}}{{{types}}}\n\\toprule\n",
                self.padding
            ),
            height: 4.0 * RULE,
        };
        for (level, headings) in self.block.headings.iter().enumerate() {
            let is_lowest = level + 1 == self.block.headings.len();
            head.append(self.heading_row(headings, is_lowest));
        }
        head.latex += "\\midrule\n";
        head
    }

    /// Above the lowest row, headings are centred over their columns, and underlined.
    fn heading_row(&self, headings: &[Heading], is_lowest: bool) -> Part {
        let mut fields = Vec::new();
        let mut rules = String::new();
        let mut most_lines = 1;
        let mut first = 0;
        for heading in headings {
            let span = heading.span;
            let lines = wrap(&heading.text, self.room(first, span));
            most_lines = most_lines.max(lines.len());
            if is_lowest {
                fields.push(stack(&lines, if heading.is_text { 'l' } else { 'r' }));
            } else if lines.is_empty() {
                fields.extend(vec![String::new(); span]);
            } else {
                let text = stack(&lines, 'c');
                fields.push(format!(r"\multicolumn{{{span}}}{{c}}{{{text}}}"));
                rules += &format!(r" \cmidrule(lr){{{}-{}}}", first + 1, first + span);
            }
            first += span;
        }
        Part {
            latex: format!("{} \\\\{rules}\n", fields.join(" & ")),
            height: LINE * most_lines as f64 + if is_lowest { 0.0 } else { RULE },
        }
    }

    fn row(&self, row: &Row, previous: Option<&Row>) -> Part {
        let mut fields = Vec::new();
        let mut most_lines = 1;
        let goes_on = self.has_groups && previous.is_some_and(|above| start_alike(row, above));
        for (index, entry) in row.entries.iter().enumerate() {
            // A group is named once.
            if index == 0 && goes_on {
                fields.push(String::new());
                continue;
            }
            let lines = wrap(&entry.shown, self.room(index, 1)).len();
            most_lines = most_lines.max(lines);
            fields.push(field(entry, lines > 1));
        }
        let above = if row.is_mean {
            "\\midrule\n"
        } else if self.has_groups && previous.is_some() && !goes_on {
            "\\addlinespace\n"
        } else {
            ""
        };
        Part {
            latex: format!("{above}{} \\\\\n", fields.join(" & ")),
            height: LINE * most_lines as f64 + if above.is_empty() { 0.0 } else { RULE },
        }
    }
}

fn field(entry: &Entry, wraps: bool) -> String {
    let text = if wraps {
        let unbroken = |word: String| escape(&word).replace(' ', "~");
        Vec::from_iter(words(&entry.shown).into_iter().map(unbroken)).join(" ")
    } else {
        // With spaces round ±, a deviation would lie as near the next column as its own mean.
        escape(&entry.shown.replace(" ± ", "±"))
    };
    match (entry.is_best, text.contains('$')) {
        (false, _) => text,
        (true, false) => format!(r"\textbf{{{text}}}"),
        (true, true) => format!(r"\textbf{{\boldmath {text}}}"),
    }
}

fn start_alike(a: &Row, b: &Row) -> bool {
    a.entries[0].shown == b.entries[0].shown
}

/// Lines in one field, with the last on its baseline.
fn stack(lines: &[String], alignment: char) -> String {
    let text = Vec::from_iter(lines.iter().map(|line| escape(line))).join(r"\\");
    if lines.len() < 2 {
        return text;
    }
    format!(r"\begin{{tabular}}[b]{{@{{}}{alignment}@{{}}}}{text}\end{{tabular}}")
}
