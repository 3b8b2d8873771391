//! Excel's xlsx: one sheet is turned into delimited text, and read like any other table. A cell
//! that is merged down its column stands in each of its rows.

mod package;
mod sheet;

use std::cell::RefCell;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Reader, SheetType};

use super::advice::{Cure, Doubt};
use super::collector::Loaded;
use super::options::{ReadKey, ReadOptions};
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::message;
use crate::support::text::{excerpt, same_name};
use package::Package;
pub use sheet::Suspects;
use sheet::{Book, Sheet, damaged};

/// Of more sheets than this, none is opened unless it is named or its name is plain.
const MAX_TRIED_SHEETS: usize = 12;

const EDGE_SHEETS: [&str; 7] = [
    "edges",
    "edgelist",
    "edgetable",
    "links",
    "ties",
    "connections",
    "relationships",
];

/// Reads a sheet's text as a table, under these options.
pub type TableReader<'a> = dyn Fn(String, &Suspects, &ReadOptions) -> Result<Loaded> + 'a;

struct Workbook<'a> {
    book: RefCell<Book<'a>>,
    package: Package,
    /// Of the sheets that have cells, as a chart has none.
    names: Vec<String>,
    read_table: &'a TableReader<'a>,
    context: &'a Context,
}

pub fn read(
    bytes: &[u8],
    options: &ReadOptions,
    context: &Context,
    read_table: &TableReader,
) -> Result<Loaded> {
    for (key, is_given) in [
        (ReadKey::Delimiter, options.delimiter.is_some()),
        (ReadKey::Encoding, options.encoding.is_some()),
    ] {
        if is_given {
            let cause = message!["a workbook has no use for ", key];
            return Err(Error::input(cause).advise("leave that out"));
        }
    }
    let package = Package::check(bytes, context)?;
    let book = guarded(|| Book::new(Cursor::new(bytes)).map_err(damaged))?;
    let sheets = book.sheets_metadata().iter();
    let with_cells = sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let workbook = Workbook {
        names: with_cells.map(|sheet| sheet.name.clone()).collect(),
        book: RefCell::new(book),
        package,
        read_table,
        context,
    };
    let name = match &options.sheet {
        Some(told) => workbook.named(told)?,
        None => workbook.choose(options)?,
    };
    workbook.read(name, options)
}

/// Should calamine panic on a damaged file, that is a refusal like any other.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(damaged("it cannot be parsed")))
}

impl Workbook<'_> {
    fn read(&self, name: &str, options: &ReadOptions) -> Result<Loaded> {
        let place = format!("sheet `{}`", excerpt(name));
        let mut loaded = self
            .read_cells(name, options)
            .map_err(|error| error.at(&place))?;
        loaded.remarks.insert(0, place.into());
        Ok(loaded)
    }

    fn read_cells(&self, name: &str, options: &ReadOptions) -> Result<Loaded> {
        let sheet = guarded(|| {
            let book = &mut self.book.borrow_mut();
            let merged = self
                .package
                .has_merged_cells
                .then(|| book.merge_cells_by_sheet_name(name));
            let merged = merged.transpose().map_err(damaged)?.unwrap_or_default();
            Sheet::read(book, name, &merged, self.context)
        })?;
        if self.package.awaits_calculation {
            sheet.refuse_placeholders()?;
        }
        let mut options = options.clone();
        options.delimiter = Some('\t');
        (self.read_table)(sheet.text, &sheet.suspects, &options)
    }

    fn named(&self, told: &str) -> Result<&str> {
        let exactly = self.names.iter().find(|name| *name == told);
        let lower = told.to_lowercase();
        match exactly.or_else(|| self.names.iter().find(|name| name.to_lowercase() == lower)) {
            Some(name) => Ok(name),
            None => refuse!(
                "the workbook has no sheet `{}`", excerpt(told);
                "give ", ReadKey::Sheet, " one of ", listed(self.names.iter().map(String::as_str))
            ),
        }
    }

    /// The only sheet with content, or the only one that is named for edges.
    fn choose(&self, options: &ReadOptions) -> Result<&str> {
        let are_few = self.names.len() <= MAX_TRIED_SHEETS;
        let mut filled = Vec::new();
        for name in &self.names {
            let has_content =
                || sheet::has_content(&mut self.book.borrow_mut(), name, self.context);
            if !are_few || guarded(has_content)? {
                filled.push(name.as_str());
            }
        }
        let mut for_edges = filled.clone();
        for_edges.retain(|name| {
            EDGE_SHEETS
                .iter()
                .any(|usual| same_name(&name.replace(' ', ""), usual))
        });
        match (filled.as_slice(), for_edges.as_slice()) {
            (&[only], _) | (_, &[only]) => Ok(only),
            ([], _) => refuse!("the workbook is empty"; "put the edges on a sheet"),
            _ => Err(self.ask(&filled, are_few, options)),
        }
    }

    fn ask(&self, names: &[&str], tries_each: bool, options: &ReadOptions) -> Error {
        let cause = format!(
            "several sheets could be the graph: {}",
            listed(names.iter().copied())
        );
        let cure =
            |name: &&str| Cure::new(format!("for `{}`", excerpt(name)), ReadKey::Sheet, name);
        let try_with = |options: &ReadOptions| {
            self.read(options.sheet.as_deref().unwrap_or_default(), options)?;
            Ok(())
        };
        let error = Doubt::new(cause, message!["name one with ", ReadKey::Sheet])
            .with(names.iter().filter(|_| tries_each).map(cure))
            .settle(options, &try_with);
        self.context.check().err().unwrap_or(error)
    }
}

fn listed<'n>(names: impl Iterator<Item = &'n str>) -> String {
    let mut shown = Vec::new();
    for name in names {
        if shown.len() == MAX_TRIED_SHEETS {
            shown.push("…".into());
            break;
        }
        shown.push(format!("`{}`", excerpt(name)));
    }
    shown.join(", ")
}
