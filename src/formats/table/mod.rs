//! From text to a table, for every reader of delimited rows and for a workbook's sheet.
//!
//! ```text
//! table = title* header? row*        blank lines and comments may stand anywhere
//! row   = field (delimiter field)*
//! field = bare text | quoted text
//! ```
//!
//! [`dialect`] finds the delimiter and the quoting, and [`header`] what stands above the data.
//! [`Cell`], [`Column`] and [`names`] say what a field, a column and its name are. Once the rows
//! are read, [`doubts`] asks about labels and comments that may be something else.

mod cell;
mod column;
pub mod dialect;
pub mod doubts;
pub mod header;
pub mod names;
mod sample;
#[cfg(test)]
mod tests;

use super::advice::{Cure, Doubt};
use super::options::{ReadKey, ReadOptions};
pub use super::rows::is_number;
use super::rows::{BLANKS, Fields, Rows};
use crate::support::error::{Error, Result, refuse};
use crate::support::message::Message;
use crate::support::text::{excerpt, unknown};
pub use cell::{Cell, is_missing, is_word};
pub use column::{Column, Kind, counts_from, counts_up};
pub use names::Role;
pub use sample::{Row, Sample};

/// Rows from which the columns are judged at first.
const SAMPLED_ROWS: usize = 2000;

/// A table whose dialect, titles and header are settled, and whose data is still to be read.
#[derive(Clone)]
pub struct Table<'a> {
    /// Empty if there is none. It may come from a comment.
    pub header: Fields<'a>,
    /// The titles, and then the header if it is a row.
    pub skipped: Vec<Row<'a>>,
    pub has_header_row: bool,
    /// The first rows of data.
    pub data: Sample<'a>,
    /// What those rows hold.
    pub columns: Vec<Column>,
}

impl<'a> Table<'a> {
    pub fn of_edges(top: &Sample<'a>, options: &ReadOptions) -> Result<Self> {
        let (titles, has_header_row) = header::of_edges(top, options);
        Self::new(top, titles, has_header_row, options)
    }

    /// A list of pairs or of nodes has no titles, as a misspelt first row must not pass for one.
    pub fn of_list(top: &Sample<'a>, has_header: bool) -> Result<Self> {
        Self::new(top, 0, has_header, &ReadOptions::default())
    }

    fn new(
        top: &Sample<'a>,
        titles: usize,
        has_header_row: bool,
        options: &ReadOptions,
    ) -> Result<Self> {
        let mut rows = top.start.clone();
        let above = titles + usize::from(has_header_row);
        let skipped = Vec::from_iter(top.rows.iter().take(above).cloned());
        for _ in 0..above {
            rows.next(&mut Vec::new())?;
        }
        let mut data = Sample::up_to(SAMPLED_ROWS, &rows);
        data.margin = top.margin;
        let width = data.rows.first().map_or(0, Row::len);
        let header = match skipped.last() {
            Some(last) if has_header_row => Some(last.fields.clone()),
            _ if options.header == Some(false) => None,
            _ => header::passed_over(&top.start, width, options),
        };
        // Between blanks, more names than fields means a name of two words or a mark before them.
        let is_aligned = |names: &Fields| {
            let starts_with_ends = || names::usual_ends(names) == Some([0, 1]);
            rows.delimiter != BLANKS || names.len() <= data.widest() || starts_with_ends()
        };
        let mut header = header.filter(is_aligned).unwrap_or_default();
        // R's `write.table` numbers the rows in quotes, and leaves that column out of the header.
        let has_row_names = rows.delimiter == BLANKS
            && rows.rest.starts_with("\"1\"")
            && data.all(|row| row.len() > 2)
            && counts_from(1, data.column(0));
        if header.len() + 1 == width && has_row_names {
            header.insert(0, "".into());
        }
        let columns = Vec::new();
        let table = Self {
            header,
            skipped,
            has_header_row,
            data,
            columns,
        };
        Ok(table.with_columns())
    }

    /// The same table, judged from this many rows.
    pub fn with_rows(&self, count: usize) -> Self {
        let mut table = self.clone();
        table.data.rows = Sample::up_to(count, &self.data.start).rows;
        table.with_columns()
    }

    fn with_columns(mut self) -> Self {
        let Self { header, data, .. } = &self;
        // NetworkX's `{…}` and a comment at the end of a row are no columns.
        let is_extra =
            |field: &str| field.starts_with('{') || (data.delimiter() == BLANKS && field == "#");
        let extra = (data.margin + 2..self.width()).find(|&column| is_extra(data.top(column)));
        let width = extra.filter(|_| header.is_empty());
        let width = width.unwrap_or(self.width().max(header.len()));
        // Whether pandas's header is data is asked later. It must not sway the kinds.
        let rows = &data.rows[usize::from(self.may_number_columns())..];
        let rows = Vec::from_iter(rows.iter().filter(|row| row.fields != *header));
        self.columns = Column::all_of(&rows, width.min(names::MAX_COLUMNS));
        self
    }

    /// Whether the first row of data is `0, 1, 2, …`, and that 0 does not start an index.
    pub fn may_number_columns(&self) -> bool {
        let is_index = counts_from(0, self.data.column(0).take(5));
        self.data.rows.len() > 2 && counts_from(0, self.data.rows[0].from(0)) && !is_index
    }

    /// Whether a column holds times, by its whole name or by the name's last word and the values.
    pub fn is_time(&self, column: usize) -> bool {
        let name = self.name(column);
        Role::Time.is(name) || (self.columns[column].kind == Kind::Times && Role::Time.ends(name))
    }

    /// The number of fields in the first row of data.
    pub fn width(&self) -> usize {
        self.data.rows.first().map_or(0, Row::len)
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

    /// Columns as an option takes them: by name where that is safe, else by number.
    pub fn option_value(&self, columns: &[usize]) -> String {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || columns.len() == 1;
        let is_safe = |&column: &usize| {
            let name = self.name(column);
            let is_own = self.columns_called(&[name]).ok() == Some(vec![column]);
            is_own && !name.is_empty() && !is_number(name) && name.chars().all(is_plain)
        };
        let value = |&column: &usize| match columns.iter().all(is_safe) {
            true => self.name(column).to_owned(),
            false => (column + 1).to_string(),
        };
        Vec::from_iter(columns.iter().map(value)).join(",")
    }

    /// The advice to take these columns for the ends.
    pub fn proposal(&self, ends: [usize; 2]) -> Cure {
        let [u, v] = ends.map(|column| self.title(column));
        let condition = format!("if the ends are in columns {u} and {v}");
        Cure::new(condition, ReadKey::Columns, self.option_value(&ends))
    }

    /// The columns that the user gives, each by its number from 1 or by its name.
    pub fn columns_called(&self, written: &[&str]) -> Result<Vec<usize>> {
        // Names that are fewer than the fields do not say which field is theirs.
        let has_names = self.header.len() >= self.width().max(1);
        // pandas's names 0, 1, … are no numbers from 1.
        let are_all_names = has_names && written.contains(&"0");
        let column = |name: &&str| match name.parse::<usize>() {
            Ok(number @ 1..) if !are_all_names => Ok(number - 1),
            _ if has_names => names::position_of(name, &self.header).ok_or_else(|| {
                let names = self.header.iter().map(AsRef::as_ref);
                Error::input(unknown("column", name, names) + " (numbers count from 1)")
            }),
            _ => refuse!(
                "no header names every field, so there is no column `{}`", excerpt(name);
                "give numbers from 1"
            ),
        };
        written.iter().map(column).collect()
    }

    /// The line of the header, or else of the first row.
    pub fn top_line(&self) -> usize {
        match self.data.rows.first() {
            Some(first) if !self.has_header_row => first.line,
            _ => self.data.start.line.max(1),
        }
    }

    /// A doubt about the layout, shown with the first rows as they were split.
    pub fn doubt(&self, doubt: Doubt) -> Doubt {
        let doubt = doubt.at(format_args!("line {}", self.top_line()));
        doubt.showing(self.data.shown(&self.header))
    }

    pub fn refusal(&self, cause: impl Into<Message>, remedy: impl Into<Message>) -> Doubt {
        self.doubt(Doubt::new(cause, remedy))
    }

    /// Visits up to `limit` rows of data, and returns where that ended.
    #[inline]
    pub fn for_each_row<E: From<Error>>(
        &self,
        limit: usize,
        mut visit: impl FnMut(&Rows<'a>, &Fields<'a>) -> Result<(), E>,
    ) -> Result<Rows<'a>, E> {
        let mut rows = self.data.start.clone();
        let mut fields = Vec::new();
        for _ in 0..limit {
            if !rows.next(&mut fields)? {
                break;
            }
            // A row of numbers that someone typed with spaces into a file of tabs.
            let words = || rows.text.split_whitespace();
            if fields.len() == 1 && rows.delimiter == b'\t' && words().all(is_number) {
                fields = words().map(Into::into).collect();
            }
            // Files that were joined repeat their header.
            if fields != self.header {
                visit(&rows, &fields)?;
            }
        }
        Ok(rows)
    }
}
