//! One sheet as text: line N is row N, with tabs between the cells and quotes round their words.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::Cursor;

use calamine::{DataRef, Dimensions, ExcelDateTime, Xlsx, XlsxCellFormulaMetadataRecord as Record};
use foldhash::HashMap;

use crate::formats::advice::Doubt;
use crate::formats::collector::Collector;
use crate::formats::limits::{KEPT_UNMEASURED, check_content};
use crate::formats::options::{LabelKind, ReadKey};
use crate::formats::rows::BREAK_IN_CELL;
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::excerpt;

pub type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

/// A spreadsheet keeps 15 digits of a number, so from here on it rounds an id.
const ROUNDED: f64 = 1e15;

/// The day after 9999-12-31, as a spreadsheet counts.
const END_OF_DAYS: f64 = 2_958_466.0;

const RECALCULATE: &str = "open the workbook in a spreadsheet program and save it";

/// A cell's row and column, from 0.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Place {
    row: u32,
    column: u32,
}

impl Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut letters = String::new();
        let mut rest = self.column + 1;
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        write!(f, "row {0}, cell {letters}{0}", self.row + 1)
    }
}

/// A value into which a spreadsheet may have turned a label.
struct Suspect {
    place: Place,
    what: &'static str,
}

#[derive(Default)]
pub struct Sheet {
    pub text: String,
    pub suspects: Suspects,
    /// The cell last written.
    last: Option<Place>,
    /// The last row of each cell that is merged down its column, by its first row and its column.
    merged: HashMap<(u32, u32), u32>,
    /// By column, the field of the latest such cell and its last row.
    spanning: BTreeMap<u32, (String, u32)>,
    /// How much text was only measured.
    discarded: u64,
    first_formula: Option<Place>,
    has_computed_formula: bool,
}

/// By their text.
#[derive(Default)]
pub struct Suspects(HashMap<String, Suspect>);

impl Suspects {
    /// A date among the labels is most often a name such as `MARCH1`, and two may have become one.
    pub fn check(&self, collector: &mut Collector) -> Result<(), Doubt> {
        if self.0.is_empty() {
            return Ok(());
        }
        let mut first: Option<(&str, &Suspect)> = None;
        for (text, suspect) in &self.0 {
            let is_label = |prefix| collector.builder.known_token(&format!("{prefix}{text}"));
            let prefixes: &[&str] = if collector.sides_apart {
                &["L", "R"]
            } else {
                &[""]
            };
            let is_earlier = first.is_none_or(|(_, other)| suspect.place < other.place);
            if is_earlier && prefixes.iter().any(|prefix| is_label(prefix).is_some()) {
                first = Some((text, suspect));
            }
        }
        let Some((text, Suspect { place, what })) = first else {
            return Ok(());
        };
        let finding = format!("{place}: the label `{}` is {what}", excerpt(text));
        if collector.options.labels == Some(LabelKind::Text) {
            collector.remark(finding);
            return Ok(());
        }
        let cause = format!("{finding}; if it was typed otherwise, enter it again as text");
        Err(Doubt::from(Error::input(cause)).cure("if it is right", ReadKey::Labels, "text"))
    }
}

pub fn damaged(cause: impl Display) -> Error {
    let cause = excerpt(&cause.to_string());
    Error::input(format!("the workbook is damaged ({cause})"))
        .advise("fetch it again, or save the sheet as CSV")
}

/// Whether any cell has a value or a formula.
pub fn has_content(book: &mut Book, name: &str, context: &Context) -> Result<bool> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        context.check()?;
        if cell.value != DataRef::Empty || cell.formula.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Sheet {
    /// A few cells can stand for any amount of text, so a large sheet is measured first.
    pub fn read(
        book: &mut Book,
        name: &str,
        merged: &[Dimensions],
        context: &Context,
    ) -> Result<Self> {
        let sheet = Self::keeping(KEPT_UNMEASURED, book, name, merged, context)?;
        if sheet.discarded == 0 {
            return Ok(sheet);
        }
        drop(sheet);
        Self::keeping(u64::MAX, book, name, merged, context)
    }

    fn keeping(
        most: u64,
        book: &mut Book,
        name: &str,
        merged: &[Dimensions],
        context: &Context,
    ) -> Result<Self> {
        const CHECKED_STEP: u64 = 16 << 20;
        let mut sheet = Self::default();
        let upright = merged.iter().filter(|range| range.start.1 == range.end.1);
        sheet
            .merged
            .extend(upright.map(|range| (range.start, range.end.0)));
        let mut checked = 0;
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            context.check()?;
            sheet.add(&cell)?;
            let size = sheet.discarded + sheet.text.len() as u64;
            if size > checked + CHECKED_STEP {
                check_content(size, context)?;
                checked = size;
            }
            if size > most {
                sheet.discarded = size;
                sheet.text.clear();
            }
        }
        sheet.end_row()?;
        sheet.text.push('\n');
        check_content(sheet.discarded + sheet.text.len() as u64, context)?;
        Ok(sheet)
    }

    /// XlsxWriter stores 0 for each formula, and asks the spreadsheet to compute them all.
    pub fn refuse_placeholders(&self) -> Result<()> {
        match self.first_formula {
            Some(place) if !self.has_computed_formula => {
                refuse!("{place}: the formulas have never been computed"; RECALCULATE)
            }
            _ => Ok(()),
        }
    }

    fn add(&mut self, cell: &Record) -> Result<()> {
        let (row, column) = cell.pos;
        if row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(damaged("a cell lies outside the sheet"));
        }
        let place = Place { row, column };
        if cell.formula.is_some() {
            if cell.value == DataRef::Empty {
                refuse!("{place}: this formula has no stored value"; RECALCULATE);
            }
            self.first_formula.get_or_insert(place);
            self.has_computed_formula |= cell.value != DataRef::Float(0.0);
        }
        let field = match &cell.value {
            DataRef::Empty => return Ok(()),
            DataRef::Error(error) => {
                let error = excerpt(&error.to_string());
                refuse!("{place}: `{error}` is a spreadsheet's error"; "mend the cell");
            }
            DataRef::String(text) => quoted(text),
            DataRef::SharedString(text) => quoted(text),
            DataRef::Bool(value) => value.to_string().to_uppercase(),
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) if value.abs() < ROUNDED => number(*value),
            DataRef::Float(value) => {
                let what = "a number of which a spreadsheet keeps only 15 digits";
                self.suspect(number(*value), place, what)
            }
            DataRef::DateTime(value) => self.suspect(date(value), place, "a date"),
            DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                quoted(&self.suspect(text.clone(), place, "a date"))
            }
        };
        if self.last.is_some_and(|last| last.row < row) {
            self.end_row()?;
        }
        self.repeat_merged(place)?;
        self.write(place, &field)?;
        if let Some(&last_row) = self.merged.get(&cell.pos) {
            self.spanning.insert(column, (field, last_row));
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let row = self.last.unwrap_or_default().row;
        self.repeat_merged(Place {
            row,
            column: MAX_COLUMNS,
        })
    }

    /// Writes the merged cells that reach down into the row of `next`, up to there.
    fn repeat_merged(&mut self, next: Place) -> Result<()> {
        let row = next.row;
        let first = self
            .last
            .filter(|last| last.row == row)
            .map_or(0, |last| last.column + 1);
        let spanning = std::mem::take(&mut self.spanning);
        for (&column, (field, last_row)) in spanning.range(first.min(next.column)..next.column) {
            if row <= *last_row {
                self.write(Place { row, column }, field)?;
            }
        }
        self.spanning = spanning;
        Ok(())
    }

    fn suspect(&mut self, text: String, place: Place, what: &'static str) -> String {
        let known = self.suspects.0.entry(text.clone());
        known.or_insert(Suspect { place, what });
        text
    }

    fn write(&mut self, place: Place, field: &str) -> Result<()> {
        if self.last.is_some_and(|last| place <= last) {
            return Err(damaged(format!("{place} is out of order")));
        }
        let last = self.last.unwrap_or_default();
        let mut column = last.column;
        for row in last.row..place.row {
            // A tab makes an empty row a row still, as a matrix may need it to be.
            let is_empty = row > last.row || self.last.is_none();
            self.text += if is_empty { "\t\n" } else { "\n" };
            column = 0;
        }
        self.text += &"\t".repeat((place.column - column) as usize);
        self.text += field;
        self.last = Some(place);
        Ok(())
    }
}

/// The shortest text that reads back as this number: a whole one has no `.0`.
fn number(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if (1e-20..1e20).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

fn date(value: &ExcelDateTime) -> String {
    if value.is_duration() || !(0.0..END_OF_DAYS).contains(&value.as_f64()) {
        return format!("P{}D", number(value.as_f64()));
    }
    let (year, month, day, hour, minute, second, _) = value.to_ymd_hms_milli();
    let day = format!("{year:04}-{month:02}-{day:02}");
    if value.as_f64().fract() == 0.0 {
        return day;
    }
    format!("{day}T{hour:02}:{minute:02}:{second:02}")
}

fn quoted(text: &str) -> String {
    let mut field = String::from('"');
    for c in text.replace("\r\n", "\n").chars() {
        match c {
            '"' => field += "\"\"",
            '\n' => field.push(BREAK_IN_CELL),
            // These are dropped from any text.
            '\u{feff}' | '\u{200b}' => {}
            _ => field.push(c),
        }
    }
    field.push('"');
    field
}
