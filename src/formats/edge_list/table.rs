//! A table whose delimiter, titles and header are settled, and whose data is still to be read.

use super::header::{self, Preamble};
use crate::formats::advice::Doubt;
use crate::formats::delimiter::{self, Hint};
use crate::formats::names::usual_ends;
use crate::formats::options::ReadOptions;
use crate::formats::rows::{BLANKS, Fields, Rows, is_number};
use crate::formats::sample::Sample;
use crate::graph::labels::plain_number;
use crate::support::error::Result;
use crate::support::text::excerpt;

/// Rows from which the layout is judged at first.
const SAMPLED_ROWS: usize = 2000;

/// A row that was passed over as a title or as the header.
pub struct Skipped<'a> {
    pub line: usize,
    pub fields: Fields<'a>,
}

pub struct Table<'a> {
    /// At the first row of data.
    pub rows: Rows<'a>,
    /// Empty if there is none.
    pub header: Fields<'a>,
    /// Whether the last of the skipped rows is that header.
    pub has_header_row: bool,
    pub skipped: Vec<Skipped<'a>>,
    /// The first rows of data.
    pub sample: Sample<'a>,
    /// Columns at the left that are empty throughout.
    pub margin: usize,
}

impl<'a> Table<'a> {
    pub fn open(
        mut rows: Rows<'a>,
        hint: Option<Hint>,
        options: &ReadOptions,
    ) -> Result<Self, Doubt> {
        let marked = take_excel_delimiter(&mut rows)?;
        rows.delimiter = delimiter::choose(options.delimiter.or(marked), &rows, hint)?;
        let top = rows.clone();
        let first_rows = Sample::new(&rows, rows.delimiter);
        let preamble = Preamble::of(&first_rows, options);

        let mut skipped = Vec::new();
        let mut fields = Vec::new();
        while skipped.len() < preamble.rows && rows.next(&mut fields)? {
            let fields = fields.clone();
            skipped.push(Skipped {
                line: rows.line,
                fields,
            });
        }
        let sample = Sample::up_to(SAMPLED_ROWS, &rows, rows.delimiter);
        let width = sample.rows.first().map_or(0, Vec::len);
        let header = match skipped.last() {
            Some(last) if preamble.has_header => Some(last.fields.clone()),
            _ if options.header == Some(false) => None,
            _ => header::passed_over(&top, width, options),
        };
        // Between blanks, more names than fields means a name of two words or a mark before them.
        let widest = sample.rows.iter().map(Vec::len).max().unwrap_or(0);
        let is_aligned = |names: &Fields| {
            rows.delimiter != BLANKS || names.len() <= widest || usual_ends(names) == Some([0, 1])
        };
        let mut header = header.filter(is_aligned).unwrap_or_default();
        if header.len() + 1 == width && has_row_names(&rows, &sample) {
            header.insert(0, "".into());
        }
        Ok(Self {
            rows,
            header,
            has_header_row: preamble.has_header,
            skipped,
            sample,
            margin: first_rows.margin,
        })
    }

    /// The number of fields in the first row of data.
    pub fn width(&self) -> usize {
        self.sample.rows.first().map_or(0, Vec::len)
    }

    /// The number of true columns: NetworkX's `{…}` and a comment at the end of a row are none.
    pub fn column_count(&self) -> usize {
        let is_blank_separated = self.rows.delimiter == BLANKS;
        let ends_columns =
            |field: &str| field.starts_with('{') || (is_blank_separated && field == "#");
        let Some(first) = self.sample.rows.first() else {
            return 0;
        };
        let beyond_ends = first.iter().enumerate().skip(self.margin + 2);
        let mut ending = beyond_ends.filter(|(_, field)| ends_columns(field));
        match ending.next() {
            Some((column, _)) if self.header.is_empty() => column,
            _ => first.len().max(self.header.len()),
        }
    }

    /// Whether the first row of data is `0, 1, 2, …`, and that 0 does not start an index.
    pub fn may_start_with_numbers_for_names(&self) -> bool {
        let rows = &self.sample.rows;
        let first_column = Vec::from_iter(rows.iter().take(5).map(|row| &row[0]));
        rows.len() > 2
            && header::counts_from_zero(&rows[0])
            && !header::counts_from_zero(&first_column)
    }

    /// Whether the last line that the user had us skip has as many fields as the data.
    pub fn follows_skipped_header(&self) -> bool {
        let skipped = Sample::new(&Rows::new(self.rows.text, ""), self.rows.delimiter);
        self.skipped.is_empty() && skipped.all(|row| row.len() == self.width())
    }

    /// Whether the rows end in a dictionary of attributes, as NetworkX writes them.
    pub fn has_attributes(&self) -> bool {
        let third = |row: &Fields| {
            row.get(self.margin + 2)
                .is_some_and(|own| own.starts_with('{'))
        };
        self.sample.rows.iter().any(third)
    }

    /// The line of the header, or else of the first row, for an error about the columns.
    pub fn top_line(&self) -> usize {
        if self.has_header_row {
            return self.rows.line.max(1);
        }
        let mut rows = self.rows.clone();
        // A row that cannot be split still has a line.
        let _ = rows.next(&mut Vec::new());
        rows.line.max(1)
    }

    pub fn name(&self, column: usize) -> &str {
        self.header.get(column).map_or("", AsRef::as_ref)
    }

    /// Whether the header leaves this column without a name, as pandas does its index.
    pub fn is_unnamed(&self, column: usize) -> bool {
        !self.header.is_empty() && self.name(column).is_empty()
    }

    /// A column as a message calls it: by its name, else by its number.
    pub fn title(&self, column: usize) -> String {
        match self.name(column) {
            name if name.is_empty() || is_number(name) => (column + 1).to_string(),
            name => excerpt(name),
        }
    }

    /// A doubt about the layout, shown with the first rows as they were split.
    pub fn doubt(&self, doubt: Doubt) -> Doubt {
        let exhibit = self.sample.shown(&self.header);
        doubt
            .at(format_args!("line {}", self.top_line()))
            .showing(exhibit)
    }

    /// Reads the next row of data from `rows`, which started as a clone of this table's.
    #[inline]
    pub fn next_row(&self, rows: &mut Rows<'a>, fields: &mut Fields<'a>) -> Result<bool> {
        while rows.next(fields)? {
            // Files that were joined repeat their header.
            if *fields == self.header {
                continue;
            }
            // A row of numbers that someone typed with spaces into a file of tabs.
            if fields.len() == 1
                && rows.delimiter == b'\t'
                && rows.text.split_whitespace().all(is_number)
            {
                *fields = rows.text.split_whitespace().map(Into::into).collect();
            }
            return Ok(true);
        }
        Ok(false)
    }
}

/// R's `write.table` numbers the rows in quotes, and leaves that column out of the header.
fn has_row_names(rows: &Rows, sample: &Sample) -> bool {
    let mut numbered = sample.rows.iter().zip(1..);
    rows.delimiter == BLANKS
        && rows.rest.starts_with("\"1\"")
        && numbered.all(|(row, own)| row.len() > 2 && plain_number(&row[0]) == Some(own))
}

/// Takes Excel's `sep=;` off the top.
fn take_excel_delimiter(rows: &mut Rows) -> Result<Option<char>> {
    let mut after = rows.clone();
    let line = after.next_line()?.unwrap_or("").trim_matches('"');
    let Some(&[mark]) = line.strip_prefix("sep=").map(str::as_bytes) else {
        return Ok(None);
    };
    *rows = after;
    Ok(Some(mark.into()))
}
