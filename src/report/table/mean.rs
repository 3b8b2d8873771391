//! The row of means under a table. It is for the reader, and is not in the CSV.

use super::{Entry, Table};

/// How a column is averaged, with how the result is shown.
#[derive(Clone, Copy)]
pub enum Mean {
    Arithmetic(fn(f64) -> String),
    /// For ratios, so that twice and half cancel.
    Geometric(fn(f64) -> String),
}

impl Mean {
    /// A dash unless every row has a value: a mean over the rows that finished would be biased.
    fn of(self, scores: &[Option<f64>]) -> Entry {
        let mean_of = |transform: fn(f64) -> f64| {
            let sum: Option<f64> = scores.iter().map(|score| score.map(transform)).sum();
            Some(sum? / scores.len() as f64).filter(|mean| mean.is_finite())
        };
        match self {
            Self::Arithmetic(show) => Entry::number(mean_of(|score| score), show),
            Self::Geometric(show) => Entry::number(mean_of(libm::log).map(libm::exp), show),
        }
    }
}

impl Table {
    /// Adds the row and its note, if there are several rows and some column has a mean.
    pub(super) fn add_means(&mut self, label: &str) {
        let mut means = Vec::new();
        for (index, column) in self.columns.iter().enumerate() {
            let scores = Vec::from_iter(self.rows.iter().map(|row| row[index].score));
            let mean = column.mean.filter(|_| column.is_shown());
            means.push(mean.map_or_else(Entry::default, |mean| mean.of(&scores)));
        }
        if self.rows.len() >= 2 && means.iter().any(|mean| mean.score.is_some()) {
            means[0] = Entry::text(label);
            self.means = Some(means);
            let note = "The mean counts each row once, and is given only where no row is missing.";
            self.notes.push(note.into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mean_needs_every_row() {
        let show = |value: f64| format!("{value:.2}");
        let scores = [Some(1.0), Some(4.0)];
        assert_eq!(Mean::Arithmetic(show).of(&scores).shown, "2.50");
        assert_eq!(Mean::Geometric(show).of(&scores).shown, "2.00");
        assert_eq!(Mean::Arithmetic(show).of(&[Some(1.0), None]).shown, "—");
    }
}
