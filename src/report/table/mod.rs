//! Tables: one model, several kinds, and a writer for each format.

mod column;
pub mod datasets;
mod entry;
pub mod kinds;
mod latex;
mod layout;
mod markdown;
mod picture;

use super::csv::Csv;
use super::results::{Absence, Selection};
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

    /// With the name and the title that the spec gives it.
    fn of(selection: &Selection, columns: Vec<Column>) -> Self {
        Self::new(&selection.output.name, &selection.output.title, columns)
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
struct Absences(Vec<(Absence, Vec<String>)>);

impl Absences {
    fn add(&mut self, row: String, absence: Option<&Absence>) {
        let Some(absence) = absence.filter(|absence| !absence.cause.is_empty()) else {
            return;
        };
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
        let mut absences = Absences::default();
        absences.add("A".into(), Some(&late));
        absences.add("A".into(), Some(&late));
        absences.add("B".into(), Some(&Absence::not_run()));
        absences.add("C".into(), Some(&late));
        assert_eq!(absences.notes(), ["A, C (over time): after 5 s."]);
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
