//! MatrixMarket, strict or as Network Repository bends it: a banner with one `%`, a size line
//! commented out.

use super::advice::Doubt;
use super::collector::Collector;
use super::limits::{check_count, check_declared};
use super::number;
use super::options::ReadKey;
use super::rows::{Rows, counts};
use super::table::dialect;
use crate::support::error::{Error, Result};
use crate::support::text::excerpt;

/// The first comment's words, in lower case.
#[derive(Default)]
struct Banner(Vec<String>);

impl Banner {
    fn of(rows: &Rows) -> Option<Self> {
        let comment = rows.leading_comments().next()?.text.to_lowercase();
        let words = comment.split_whitespace().map(str::to_owned);
        comment
            .starts_with("matrixmarket")
            .then(|| Self(words.collect()))
    }

    fn says(&self, word: &str) -> bool {
        self.0.iter().any(|stated| stated == word)
    }

    /// The first row that an array lists of a column: a symmetric one has only its lower triangle.
    fn top_row(&self) -> fn(usize) -> usize {
        if self.says("general") {
            |_| 1
        } else if self.says("skew-symmetric") {
            |column| column + 1
        } else {
            |column| column
        }
    }
}

#[derive(Clone, Copy)]
struct Size {
    line: usize,
    height: usize,
    width: usize,
    entries: usize,
}

impl Size {
    fn parse(line: usize, text: &str) -> Option<Self> {
        let [height, width, entries] = counts(text)?;
        Some(Self {
            line,
            height,
            width,
            entries,
        })
    }

    fn declare(&self, collector: &mut Collector) -> Result<()> {
        if self.height != self.width {
            collector.declare_bipartite();
        }
        let nodes = if collector.sides_apart {
            self.height.saturating_add(self.width)
        } else {
            self.height.max(self.width)
        };
        check_declared(self.line, nodes, self.entries, collector.context)
    }
}

pub fn recognises(rows: &Rows) -> bool {
    Banner::of(rows).is_some()
}

pub fn read(mut rows: Rows, collector: &mut Collector) -> Result<(), Doubt> {
    let banner = Banner::of(&rows).unwrap_or_default();
    if banner.says("complex") && collector.options.needs_weights() {
        let cause = "line 1: complex entries cannot be weights";
        return Err(Doubt::new(cause, "read the graph unweighted"));
    }
    if banner.says("array") {
        return Ok(read_array(rows, &banner, collector)?);
    }
    let size = take_size(&mut rows)?;
    size.declare(collector)?;
    let rows = dialect::of_edges(&rows, collector.options.delimiter, false)?.start;
    Ok(read_coordinates(rows, size, collector)?)
}

/// Takes the size from the first row, or from the last comment if the first row is an entry.
fn take_size(rows: &mut Rows) -> Result<Size, Doubt> {
    let comment = rows.leading_comments().last();
    let commented = comment.and_then(|comment| Size::parse(comment.line, comment.text));
    let mut after = rows.clone();
    let has_row = after.next(&mut Vec::new())?;
    let first_row = Size::parse(after.line, &after.text.replace(',', " ")).filter(|_| has_row);

    // Where both could be the size, an entry like `3 3 5` could too: the rows must bear it out.
    let first_row_wins = |size: &Size| {
        commented.is_none_or(|other| {
            other.entries != size.entries.saturating_add(1) && rows_left(&after) == size.entries
        })
    };
    if let Some(size) = first_row.filter(first_row_wins) {
        *rows = after;
        return Ok(size);
    }
    commented.ok_or_else(|| {
        let line = after.line.max(1);
        let cause = format!("line {line}: expected the size line, `rows columns entries`");
        Doubt::new(cause, "add it").cure("if this is an edge list", ReadKey::Format, "edge-list")
    })
}

fn rows_left(rows: &Rows) -> usize {
    let mut rows = rows.clone();
    let mut fields = Vec::new();
    std::iter::from_fn(|| rows.next(&mut fields).ok()?.then_some(())).count()
}

fn read_coordinates(mut rows: Rows, size: Size, collector: &mut Collector) -> Result<()> {
    let mut fields = Vec::new();
    let mut width = 0;
    let mut has_index_0 = false;
    while rows.next(&mut fields)? {
        let [u, v] = rows.ends(&fields, [0, 1])?;
        let index = |label: &str, last: usize| {
            let index = label.parse().ok().filter(|&index: &usize| index <= last);
            index.ok_or_else(|| no_index(&rows, label, last, size))
        };
        let row = index(u, size.height)?;
        let column = index(v, size.width)?;
        has_index_0 |= row == 0 || column == 0;
        width = width.max(fields.len());

        let weight = fields.get(2).map(AsRef::as_ref);
        let is_padded = |label: &str| label.starts_with(['0', '+']);
        if is_padded(u) || is_padded(v) {
            collector.add(rows.line, [&row.to_string(), &column.to_string()], weight)?;
        } else {
            collector.add(rows.line, [u, v], weight)?;
        }
    }
    check_count(size.line, "entries", size.entries, collector.rows)?;
    collector.ignored_beyond_ends(width);
    if has_index_0 {
        collector.remark("indices from 0");
    }
    collector.declare_nodes([size.height, size.width]);
    Ok(())
}

fn no_index(rows: &Rows, label: &str, last: usize, size: Size) -> Error {
    rows.error(format!("`{}` is no index from 1 to {last}", excerpt(label)))
        .advise(format!("mend the row or the size on line {}", size.line))
}

/// Every entry, column by column.
fn read_array(mut rows: Rows, banner: &Banner, collector: &mut Collector) -> Result<()> {
    let mut fields = Vec::new();
    let has_row = rows.next(&mut fields)?;
    let Some([height, width]) = counts(rows.text).filter(|_| has_row) else {
        return Err(rows
            .error("expected the size line, `rows columns`")
            .advise("add it"));
    };
    let size = Size {
        line: rows.line,
        height,
        width,
        entries: height.saturating_mul(width),
    };
    size.declare(collector)?;

    let top_row = banner.top_row();
    let cells_of = |column: usize| (top_row(column)..=height).map(move |row| (row, column));
    let mut cells = (1..=width).flat_map(cells_of);
    let declared = cells.clone().count();
    let mut found = 0;
    while rows.next(&mut fields)? {
        found += 1;
        let entry = &fields[0];
        let Some(value) = number::parse(entry) else {
            let cause = format!("`{}` is not a number", excerpt(entry));
            return Err(rows.error(cause).advise("mend the row"));
        };
        if let Some((row, column)) = cells.next().filter(|_| value != 0.0) {
            collector.add(
                rows.line,
                [&row.to_string(), &column.to_string()],
                Some(entry),
            )?;
        }
    }
    check_count(size.line, "entries", declared, found)?;
    collector.declare_nodes([height, width]);
    Ok(())
}
