//! All that a comparison found, and its summary in Markdown.

use super::difference::{Difference, Severity};
use crate::report::table::{Column, Entry, Table};
use crate::support::message::{Message, Setting};
use crate::support::text::counted;

/// A job summary has a size limit, and nobody reads further.
const MAX_ROWS: usize = 200;

const COLUMNS: [&str; 6] = ["result", "what", "dataset", "cell", "old", "new"];

#[derive(Default)]
pub struct Comparison {
    pub(super) differences: Vec<Difference>,
    pub(super) values_compared: usize,
    pub(super) times_compared: usize,
    pub(super) remarks: Vec<Message>,
}

impl Comparison {
    /// Comparing nothing proves nothing, so that fails too.
    pub fn fails(&self) -> bool {
        self.values_compared + self.times_compared == 0 || self.regressions() > 0
    }

    fn regressions(&self) -> usize {
        let severities = self.differences.iter().map(|own| own.kind.severity());
        severities.filter(|&own| own == Severity::Fail).count()
    }

    /// `spell` words the settings that the remarks name.
    pub fn markdown(&self, spell: impl Fn(&Setting) -> Option<String>) -> String {
        let columns = COLUMNS.map(|key| Column::text(key, key));
        let mut table = Table::new("comparison", &self.title(), columns.into());

        let mut differences = Vec::from_iter(&self.differences);
        differences.sort_by_key(|difference| difference.kind.severity());
        for difference in differences.iter().take(MAX_ROWS) {
            table.rows.push(row(difference));
        }
        let hidden = differences.len().saturating_sub(MAX_ROWS);
        if hidden > 0 {
            table.notes.push(format!("And {hidden} more."));
        }
        for remark in &self.remarks {
            table.notes.push(remark.clone().worded(&spell).to_string());
        }
        table.markdown()
    }

    fn title(&self) -> String {
        let values = counted(self.values_compared, "value");
        let times = counted(self.times_compared, "time");
        let outcome = match self.regressions() {
            0 if self.fails() => {
                return "Nothing to compare: the old folder has no finished cell".into();
            }
            0 => "No regression".into(),
            count => counted(count, "regression"),
        };
        format!("{outcome}: {values} and {times} compared")
    }
}

fn row(difference: &Difference) -> Vec<Entry> {
    let curve = &difference.curve;
    let cell = match difference.k {
        Some(k) => format!("{} k={k}", curve.name()),
        None => curve.name(),
    };
    vec![
        Entry::text(difference.kind.severity().to_string()),
        Entry::text(difference.kind.words()),
        Entry::text(format!("{} ({})", curve.dataset, curve.component)),
        Entry::text(cell),
        Entry::text(&difference.old),
        Entry::text(&difference.new),
    ]
}
