//! Columns of a file that are carried through to the output, such as a power line's id.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Between the values of rows that make one edge. All those lines must go to cut it.
const SEPARATOR: &str = ";";

/// Edges go by their labels, so the values hold for any part of the graph.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Kept {
    pub names: Vec<String>,
    /// By the lower label, then by the higher one: each row's value in each column.
    rows: BTreeMap<String, BTreeMap<String, Vec<Vec<String>>>>,
}

impl Kept {
    pub(super) fn add(&mut self, mut ends: [String; 2], values: Vec<String>) {
        ends.sort();
        let [lower, higher] = ends;
        let rows = self.rows.entry(lower).or_default();
        rows.entry(higher).or_default().push(values);
    }

    /// An edge's field in each column: the distinct values of its rows, in the file's order.
    #[cfg(feature = "experiments")]
    pub fn fields(&self, [u, v]: &[String; 2]) -> Vec<String> {
        let rows = self.rows.get(u.min(v)).and_then(|rows| rows.get(u.max(v)));
        let field = |column: usize| {
            let mut seen = foldhash::HashSet::default();
            let values = rows.into_iter().flatten().filter_map(|row| row.get(column));
            let distinct = values.filter(|value| !value.is_empty() && seen.insert(*value));
            Vec::from_iter(distinct.map(String::as_str)).join(SEPARATOR)
        };
        (0..self.names.len()).map(field).collect()
    }
}
