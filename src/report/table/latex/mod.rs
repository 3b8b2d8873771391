//! A table as booktabs LaTeX at 8 pt, to be `\input` in a document of one or two columns.
//!
//! Nothing is scaled. A table that is too wide for a page is split into blocks of columns, and one
//! that is too long goes on in further floats, since `longtable` refuses two columns.

mod escape;
mod symbols;
mod tabular;
mod width;

use super::Table;
use escape::escape;
use tabular::{LINE, Tabular, column_widths};

/// In points: the room in LaTeX's two-column article, on the paper that has less, A4 or letter.
const COLUMN_WIDTH: f64 = 221.0;
const PAGE_WIDTH: f64 = 452.0;
const PAGE_HEIGHT: f64 = 540.0;

/// The widths at which columns of text may wrap.
const TEXT_WIDTHS: [f64; 7] = [200.0, 150.0, 120.0, 100.0, 85.0, 70.0, 55.0];

/// What stands one below the other in a float.
struct Part {
    latex: String,
    /// In points.
    height: f64,
}

impl Part {
    fn append(&mut self, other: Self) {
        self.latex += &other.latex;
        self.height += other.height;
    }
}

impl Table {
    pub fn latex(&self) -> String {
        let fits_column = self.text_width(&self.shown(), COLUMN_WIDTH).is_some();
        let (environment, room) = if fits_column {
            ("table", COLUMN_WIDTH)
        } else {
            ("table*", PAGE_WIDTH)
        };
        // The caption is in the document's own size, which may be half as large again.
        let caption_lines = width::wrap(&self.title, room / 1.5).len() + 2;
        let height = PAGE_HEIGHT - 1.5 * LINE * caption_lines as f64;
        let notes = self.notes_part(room);
        // The notes stay with the last rows, unless they are long.
        let rows_height = height - notes.height.min(height / 3.0);
        let height_of = |parts: &[Part]| parts.iter().map(|part| part.height).sum::<f64>();
        let choices = TEXT_WIDTHS.map(|text_width| self.parts(room, rows_height, text_width));
        let shortest = choices
            .into_iter()
            .min_by(|a, b| height_of(a).total_cmp(&height_of(b)));
        let mut parts = shortest.unwrap_or_default();
        parts.push(notes);

        let mut latex = String::from("% Needs \\usepackage{array,booktabs}\n");
        for (index, content) in pages(parts, height).iter().enumerate() {
            latex += &float(environment, &self.caption(index), content);
        }
        latex
    }

    /// The widest at which the text of these columns can wrap for them to fit the `room`.
    fn text_width(&self, places: &[usize], room: f64) -> Option<f64> {
        let block = self.block(places);
        let fits =
            |&text_width: &f64| column_widths(&block, text_width).iter().sum::<f64>() <= room;
        TEXT_WIDTHS.into_iter().find(fits)
    }

    /// With the blocks that are needed if text wraps at `text_width`. A block that has room to spare
    /// then wraps less.
    fn parts(&self, room: f64, height: f64, text_width: f64) -> Vec<Part> {
        let shown = self.shown();
        let mut widths = vec![0.0; self.columns.len()];
        for (&place, width) in shown
            .iter()
            .zip(column_widths(&self.block(&shown), text_width))
        {
            widths[place] = width;
        }
        // A table that fits a column is never split.
        let limit = if room > COLUMN_WIDTH {
            room
        } else {
            f64::INFINITY
        };
        let mut parts = Vec::new();
        for places in self.split(|place| widths[place], limit) {
            let narrowest = TEXT_WIDTHS[TEXT_WIDTHS.len() - 1];
            let text_width = self.text_width(&places, room).unwrap_or(narrowest);
            let block = self.block(&places);
            parts.extend(Tabular::new(&block, text_width, room).parts(height));
        }
        parts
    }

    /// Of the float with this index.
    fn caption(&self, index: usize) -> String {
        let label = label(&self.name);
        match index {
            0 => format!(r"\caption{{{}}}\label{{{label}}}", escape(&self.title)),
            _ => format!(r"\tablename~\ref{{{label}}}, continued\par"),
        }
    }

    fn notes_part(&self, room: f64) -> Part {
        let notes = self.notes.join(" ");
        Part {
            latex: format!("{{\\raggedright {}\\par}}\n", escape(&notes)),
            height: LINE * width::wrap(&notes, room).len() as f64,
        }
    }
}

/// As many parts as fit go on each page.
fn pages(parts: Vec<Part>, height: f64) -> Vec<String> {
    let mut pages: Vec<Part> = Vec::new();
    for part in parts {
        match pages.last_mut() {
            Some(page) if page.height + part.height <= height => page.append(part),
            _ => pages.push(part),
        }
    }
    Vec::from_iter(pages.into_iter().map(|page| page.latex))
}

fn float(environment: &str, caption: &str, content: &str) -> String {
    format!(
        r"\begin{{{environment}}}[tp]
\centering
{caption}
\smallskip\fontsize{{8}}{{{LINE}}}\selectfont
{content}\end{{{environment}}}
"
    )
}

/// `tab:NAME`. A character that a label cannot hold goes by its number.
fn label(name: &str) -> String {
    let mut label = String::from("tab:");
    for character in name.chars() {
        if character.is_ascii_alphanumeric() || "-_.".contains(character) {
            label.push(character);
        } else {
            label += &format!("+{:x}", u32::from(character));
        }
    }
    label
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::table::{Column, Entry};

    fn latex(name: &str, rows: usize, numbers: usize) -> String {
        let mut columns = vec![Column::network()];
        columns.extend(vec![Column::numbers(&["n"], &["Size", "n"]); numbers]);
        let mut table = Table::new("my sizes", "Sizes", columns);
        for _ in 0..rows {
            let mut row = vec![Entry::text(name)];
            row.extend((0..numbers).map(|_| Entry::text("12345")));
            table.rows.push(row);
        }
        table.latex()
    }

    #[test]
    fn a_group_heading_spans_and_underlines_its_columns() {
        let expected = [
            r"\begin{tabular}{lrr}",
            r"\toprule",
            r" & \multicolumn{2}{c}{Size} \\ \cmidrule(lr){2-3}",
            r"Network & n & n \\",
            r"\midrule",
            r"path & 12345 & 12345 \\",
            r"\bottomrule",
        ];
        let latex = latex("path", 1, 2);
        assert!(latex.contains(&expected.join("\n")), "{latex}");
        assert!(latex.contains(r"\caption{Sizes}\label{tab:my+20sizes}"));
    }

    #[test]
    fn a_table_takes_a_column_then_the_page_and_then_several_blocks() {
        let shape = |numbers: usize| {
            let latex = latex("path", 1, numbers);
            assert_eq!(latex.matches("12345").count(), numbers);
            let blocks = latex.matches(r"\begin{tabular}").count();
            (latex.contains("table*"), blocks)
        };
        assert_eq!([3, 12, 35].map(shape), [(false, 1), (true, 1), (true, 3)]);
    }

    #[test]
    fn a_long_table_goes_on_in_further_floats_with_one_caption() {
        let latex = latex(&"a long name ".repeat(10), 40, 1);
        assert_eq!(latex.matches("12345").count(), 40);
        assert_eq!(latex.matches(r"\caption").count(), 1);
        let continued = latex.matches("continued").count();
        assert!(continued >= 2, "{latex}");
        assert_eq!(latex.matches(r"\toprule").count(), continued + 1);
    }
}
