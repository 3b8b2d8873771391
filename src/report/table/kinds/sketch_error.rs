//! ApproxC's errors: a row for each graph, ε and projection.

use super::{Column, Entry, Table, TableKind};
use crate::experiment::checks::SketchError;
use crate::experiment::job::{Check, Method, Work};
use crate::experiment::spec::Needs;
use crate::forest::projection::Sketch;
use crate::report::results::{Selection, Subject};
use crate::support::choice::Choice;
use crate::support::text::significant;

/// A comparison finds these tables in a manifest by it.
pub const NAME: &str = "sketch-error";

const NOTE: &str = "Relative errors of ApproxC, as means over the seeds. The tight solve is of the \
    same sketch, in double precision to a residual of 1e-12.";

const EXACT: &str = "Against the exact C(e) (%)";
const TIGHT: &str = "Against a tight solve (%)";

pub const MEDIAN_KEY: &str = "median_error";

struct Quantity {
    key: &'static str,
    headings: [&'static str; 2],
    percent: fn(&SketchError) -> f64,
}

const QUANTITIES: [Quantity; 4] = [
    Quantity {
        key: MEDIAN_KEY,
        headings: [EXACT, "median edge"],
        percent: |error| 100.0 * error.median,
    },
    Quantity {
        key: "largest_error",
        headings: [EXACT, "worst edge"],
        percent: |error| 100.0 * error.largest,
    },
    Quantity {
        key: "median_solver_error",
        headings: [TIGHT, "median edge"],
        percent: |error| 100.0 * error.solver_median,
    },
    Quantity {
        key: "largest_solver_error",
        headings: [TIGHT, "worst edge"],
        percent: |error| 100.0 * error.solver_largest,
    },
];

pub struct SketchErrors;

impl TableKind for SketchErrors {
    fn needs(&self) -> Needs {
        Needs::Work(&[Work::Check(Check::SketchError)])
    }

    fn build(&self, selection: &Selection) -> Table {
        let mut table = Table::of(selection, columns());
        for subject in &selection.subjects {
            for method in subject.sketch_checks() {
                table.rows.push(row(subject, &method));
            }
        }
        table.notes.push(NOTE.into());
        table
    }
}

fn columns() -> Vec<Column> {
    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::text("variant", "Sketch"),
        Column::numbers(&["eps"], &["ε"]),
        Column::numbers(&["rows"], &["rows p"]),
    ];
    for quantity in QUANTITIES {
        columns.push(Column::spread(quantity.key, &quantity.headings));
    }
    columns
}

/// The errors' columns in the CSV.
pub fn error_keys() -> [&'static str; 4] {
    QUANTITIES.map(|quantity| quantity.key)
}

/// The `variant` column.
pub fn variant(method: &Method) -> String {
    let mut variants = method.variants();
    if variants.is_empty() {
        variants.push(Sketch::default().name().into());
    }
    variants.join(", ")
}

fn row(subject: &Subject, method: &Method) -> Vec<Entry> {
    let sketch_rows = subject.sketch_error(method, |error| error.rows as f64);
    let mut row = vec![
        Entry::dataset(subject.dataset()),
        Entry::text(variant(method)),
        Entry::number(method.eps(), |eps| eps.to_string()),
        Entry::count(sketch_rows.ok().map(|rows| rows.mean as usize)),
    ];
    for quantity in QUANTITIES {
        let error = subject.sketch_error(method, quantity.percent);
        row.push(Entry::spread(&error, |error| significant(error.mean, 2)));
    }
    row
}
