//! Tables: one model, several kinds, and a writer for each format.

pub mod bracket;
mod column;
pub mod datasets;
mod efficiency;
mod entry;
mod latex;
mod layout;
mod markdown;
pub mod measures;
mod picture;
pub mod sketch_errors;
mod summary;
mod times;

use super::csv::Csv;
use super::results::{Absence, Results};
use crate::experiment::spec::{Output, TableKind};
pub use column::Column;
pub use entry::Entry;
use layout::{Heading, Layout};

pub struct Table {
    pub name: String,
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Entry>>,
    pub notes: Vec<String>,
}

pub fn build(results: &Results, output: &Output<TableKind>) -> Table {
    let subjects = results.subjects(&output.experiments);
    match output.kind {
        TableKind::Summary => summary::build(&subjects, output),
        TableKind::Bracket => bracket::build(&subjects, output),
        TableKind::Measures => measures::build(&subjects, output),
        TableKind::Times => times::build(&subjects, output),
        TableKind::SketchError => sketch_errors::build(&subjects, output),
        TableKind::Efficiency => efficiency::build(results, &subjects, output),
    }
}

impl Table {
    pub fn new(name: &str, title: &str, columns: Vec<Column>) -> Self {
        Self {
            name: name.into(),
            title: title.into(),
            columns,
            rows: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn csv(&self) -> Vec<u8> {
        let mut csv = Csv::new(self.columns.iter().flat_map(|column| &column.keys));
        for row in &self.rows {
            let mut fields = Vec::new();
            for (entry, column) in row.iter().zip(&self.columns) {
                fields.extend(entry.fields(column.keys.len()));
            }
            csv.row(fields);
        }
        csv.finish()
    }
}

/// The causes of a table's missing values, each with the names of the rows that it holds for.
#[derive(Default)]
struct Gaps(Vec<(Absence, Vec<String>)>);

impl Gaps {
    fn add(&mut self, row: String, absence: &Absence) {
        if absence.cause.is_empty() {
            return;
        }
        match self.0.iter_mut().find(|(known, _)| known == absence) {
            Some((_, rows)) if rows.contains(&row) => {}
            Some((_, rows)) => rows.push(row),
            None => self.0.push((absence.clone(), vec![row])),
        }
    }

    /// One for each cause.
    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for (absence, rows) in &self.0 {
            let rows = rows.join(", ");
            notes.push(format!("{rows} ({}): {}.", absence.word(), absence.cause));
        }
        notes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::record::Status;

    #[test]
    fn a_cause_is_noted_once_with_each_of_its_rows() {
        let late = Absence::new(Status::OverTime, "after 5 s");
        let mut gaps = Gaps::default();
        gaps.add("A".into(), &late);
        gaps.add("A".into(), &late);
        gaps.add("B".into(), &Absence::not_run());
        gaps.add("C".into(), &late);
        assert_eq!(gaps.notes(), ["A, C (over time): after 5 s."]);
    }

    #[test]
    fn an_absent_entry_leaves_all_of_its_csv_fields_empty() {
        let columns = vec![Column::spread("x", &["x"]), Column::hidden("k")];
        let mut table = Table::new("", "", columns);
        let absent = Entry::absent(&Absence::not_run());
        table.rows.push(vec![absent, Entry::count(Some(1000))]);
        assert_eq!(table.csv(), b"x,x_sd,x_min,x_max,x_seeds,k\n,,,,,1000\n");
    }
}
