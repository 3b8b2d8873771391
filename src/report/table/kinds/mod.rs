//! The kinds of table that a spec can ask for. `docs/specs.md` is the reference.

mod bracket;
mod efficiency;
mod measures;
pub mod sketch_error;
mod summary;
mod times;

use super::{Absences, Column, Entry, Table};
use crate::experiment::spec::{Catalogue, DefaultOutput, Form, Needs, Output};
use crate::report::results::{Results, Selection, Subject};

trait TableKind {
    fn needs(&self) -> Needs {
        Needs::AnyStrategy
    }

    fn build(&self, selection: &Selection) -> Table;

    /// What the table shows in one sentence: its first note, and a line of the page's opening.
    fn headline(&self, _subjects: &[Subject]) -> Option<String> {
        None
    }

    /// Whether it stands before the other tables on the page.
    fn comes_first(&self) -> bool {
        false
    }
}

const KINDS: &[(&str, &dyn TableKind)] = &[
    ("summary", &summary::Summary),
    ("times", &times::Times),
    ("efficiency", &efficiency::Efficiency),
    (sketch_error::NAME, &sketch_error::SketchErrors),
    ("bracket", &bracket::Bracket),
    ("measures", &measures::Measures),
];

const DEFAULTS: &[DefaultOutput] = &[
    DefaultOutput::new("summary", "summary", "Increase of the forest index"),
    DefaultOutput::new("measures", "measures", "Other measures"),
    DefaultOutput::new("bracket", "bracket", "How near the optimum"),
];

pub fn catalogue() -> Catalogue {
    Catalogue::new(KINDS, TableKind::needs, |_| Form::Table, DEFAULTS)
}

/// The spec's tables, in the page's order.
pub fn build_all(results: &Results) -> Vec<Table> {
    let mut outputs = Vec::from_iter(&results.spec.tables);
    outputs.sort_by_key(|output| !output.kind.among(KINDS).comes_first());
    let build = |output: &Output| {
        let kind = output.kind.among(KINDS);
        let selection = Selection::new(results, output);
        let mut table = kind.build(&selection);
        table.notes.splice(..0, kind.headline(&selection.subjects));
        table
    };
    outputs.into_iter().map(build).collect()
}

/// Those of the spec's first table of each kind.
pub fn headlines(results: &Results) -> Vec<String> {
    let headline = |&(name, kind): &(&str, &dyn TableKind)| {
        let mut tables = results.spec.tables.iter();
        let table = tables.find(|table| table.kind.name == name)?;
        kind.headline(&results.subjects(&table.experiments))
    };
    KINDS.iter().filter_map(headline).collect()
}
