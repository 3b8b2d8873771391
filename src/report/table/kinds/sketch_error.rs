//! ApproxC's errors: a row for each graph, ε and projection.

use super::{Absences, Column, Entry, Role, Table, TableKind};
use crate::experiment::checks::SketchError;
use crate::experiment::job::{Check, Method, Work};
use crate::experiment::spec::Needs;
use crate::forest::projection::Sketch;
use crate::report::results::{Family, Found, Selection, Subject};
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
        table.notes.push(NOTE.into());
        let mut absences = Absences::default();
        for family in &selection.families() {
            for method in family.first().sketch_checks() {
                table.add_row(family, row(family, &method));
                absences.check(family, |graph| sketch_rows(graph, &method));
            }
        }
        table.notes.extend(absences.notes());
        table
    }
}

fn columns() -> Vec<Column> {
    let mut columns = vec![
        Column::network(),
        Column::text("variant", "Sketch").with_role(Role::Naming),
        Column::numbers(&["eps"], &["ε"]).with_role(Role::Naming),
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

fn row(family: &Family, method: &Method) -> Vec<Entry> {
    let mut row = vec![
        Entry::family(family),
        Entry::text(variant(method)),
        Entry::number(method.eps(), |eps| eps.to_string()),
        Entry::size(family, |graph| sketch_rows(graph, method).ok()),
    ];
    for quantity in QUANTITIES {
        let error = |graph: &Subject| graph.sketch_error(method, quantity.percent);
        row.push(Entry::mean(family, error, |mean| significant(mean, 2)));
    }
    row
}

fn sketch_rows(graph: &Subject, method: &Method) -> Found<usize> {
    let rows = graph.sketch_error(method, |error| error.rows as f64)?;
    Ok(rows.mean as usize)
}
