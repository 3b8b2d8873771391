//! One curve in both folders: first its cells and their times, then its graph, then its values.

use super::comparison::Comparison;
use super::difference::{Difference, Kind, Severity};
use super::rules::Rules;
use super::time::Repeats;
use crate::experiment::job::Work;
use crate::report::folder::{CellRow, Curve, Folder};
use crate::report::statistics::Spread;
use crate::strategy::Strategy;
use crate::support::text::{counted, duration, significant};

const ABSENT: &str = "absent";

pub struct CurvePair<'a> {
    pub curve: &'a Curve,
    pub old: &'a Folder,
    pub new: &'a Folder,
    pub rules: &'a Rules,
}

/// What became of the cells that the old folder has finished.
#[derive(Default)]
struct Cells {
    any_gone: bool,
    /// Whether one ran on a graph with other labels or edges.
    other_hash: bool,
}

/// Δρ at one k in both folders.
struct Value {
    k: usize,
    old: f64,
    new: f64,
}

impl CurvePair<'_> {
    pub fn add_to(&self, comparison: &mut Comparison) {
        let cells = self.compare_cells(comparison);
        if cells.other_hash
            && let Some(difference) = self.another_graph()
        {
            comparison.differences.push(difference);
            return;
        }
        // The values of a cell that has gone need no line of their own.
        if !cells.any_gone {
            comparison.differences.extend(self.first_value_gone());
        }
        let mut values = self.shared_values();
        comparison.values_compared += values.len();
        values.retain(|value| !self.rules.is_close(value.old, value.new));
        comparison.differences.extend(self.change(&values, &cells));
    }

    fn difference(&self, kind: Kind, k: Option<usize>, old: String, new: String) -> Difference {
        Difference {
            kind,
            curve: self.curve.clone(),
            k,
            old,
            new,
        }
    }

    fn compare_cells(&self, comparison: &mut Comparison) -> Cells {
        let mut cells = Cells::default();
        let old_cells = self.old.cells_of(self.curve);
        for old in old_cells.iter().filter(|cell| cell.is_done()) {
            match self.successor(old) {
                Some(new) if new.is_done() => {
                    cells.other_hash |= old.graph_hash != new.graph_hash;
                    if !self.rules.values_only && new.k == old.k {
                        self.compare_times(old, new, comparison);
                    }
                }
                unfinished => {
                    cells.any_gone = true;
                    let now = unfinished.map_or(ABSENT.into(), |new| new.status.to_string());
                    let gone = self.difference(Kind::Gone, old.k, old.status.to_string(), now);
                    comparison.differences.push(gone);
                }
            }
        }
        cells
    }

    /// The new cell that should give an old one's values.
    fn successor(&self, old: &CellRow) -> Option<&CellRow> {
        let cells = self.new.cells_of(self.curve);
        if let Some(same) = cells.iter().find(|new| new.k == old.k) {
            return Some(same);
        }
        // A nested strategy that now runs further still gives the old values. An unknown one may
        // be nested; if it is not, those values are found to have gone.
        let may_be_nested = self.curve.known_strategy().is_none_or(Strategy::is_nested);
        cells.iter().find(|new| may_be_nested && new.k > old.k)
    }

    fn compare_times(&self, old: &CellRow, new: &CellRow, comparison: &mut Comparison) {
        let Some((before, after)) = Repeats::of(old).zip(Repeats::of(new)) else {
            return;
        };
        comparison.times_compared += 1;
        if !after.is_slower_than(before, self.rules) {
            return;
        }
        let threads = |cell: &CellRow| match cell.threads {
            Some(count) if old.threads != new.threads => {
                format!(" on {}", counted(count, "thread"))
            }
            _ => String::new(),
        };
        let growth = 100.0 * (after.median / before.median - 1.0);
        let was = duration(before.median) + &threads(old);
        let now = format!("{}{} ({growth:+.0}%)", duration(after.median), threads(new));
        let slower = self.difference(Kind::Slower, old.k, was, now);
        comparison.differences.push(slower);
    }

    fn another_graph(&self) -> Option<Difference> {
        let old = self.old.fingerprint(self.curve).unwrap_or_default();
        let new = self.new.fingerprint(self.curve).unwrap_or_default();
        (old != new).then(|| self.difference(Kind::AnotherGraph, None, old.into(), new.into()))
    }

    fn old_values(&self) -> impl Iterator<Item = (usize, f64)> {
        let values = self.old.values.get(self.curve).into_iter().flatten();
        values.map(|(&k, &value)| (k, value))
    }

    fn first_value_gone(&self) -> Option<Difference> {
        let mut values = self.old_values();
        let (k, old) = values.find(|&(k, _)| self.new.value(self.curve, k).is_none())?;
        Some(self.difference(Kind::Gone, Some(k), old.to_string(), ABSENT.into()))
    }

    fn shared_values(&self) -> Vec<Value> {
        let mut values = Vec::new();
        for (k, old) in self.old_values() {
            if let Some(new) = self.new.value(self.curve, k) {
                values.push(Value { k, old, new });
            }
        }
        values
    }

    /// One line for all the values that have moved, which shows the last of them.
    fn change(&self, moved: &[Value], cells: &Cells) -> Option<Difference> {
        let Some(last) = moved.last() else {
            let kind = Kind::Renumbered(Severity::Note);
            let harmless = self.difference(kind, None, String::new(), "the same values".into());
            return cells.other_hash.then_some(harmless);
        };
        let kind = if cells.other_hash {
            Kind::Renumbered(self.severity_of_renumbering())
        } else if self.is_rounding(moved) {
            Kind::WithinSeeds
        } else {
            Kind::Changed
        };
        let relative = last.new / last.old - 1.0;
        let now = format!("{} ({relative:+.1e})", significant(last.new, 10));
        Some(self.difference(kind, Some(last.k), significant(last.old, 10), now))
    }

    fn severity_of_renumbering(&self) -> Severity {
        // The best value does not depend on how ties fall.
        let is_best = self.curve.known_strategy() == Some(Strategy::Optimum);
        if self.rules.allow_renumbering && !is_best {
            Severity::Note
        } else {
            Severity::Fail
        }
    }

    /// Another processor may round a sketch otherwise, which acts like another seed.
    fn is_rounding(&self, moved: &[Value]) -> bool {
        let work = self.curve.known_strategy().map(Work::Attack);
        let is_usual = |value: &Value| within_seeds(self.old, self.curve, value.k, value.new);
        work.is_some_and(Work::sketches)
            && self.old.processors != self.new.processors
            && moved.iter().all(is_usual)
    }
}

/// Whether a value lies in the old range over seeds, widened by that range on each side.
fn within_seeds(old: &Folder, curve: &Curve, k: usize, value: f64) -> bool {
    let curves = old.values.keys();
    let siblings = curves.filter(|other| curve.is_same_but_for_seed(other));
    let values = siblings.filter_map(|sibling| old.value(sibling, k));
    let Some(Spread { low, high, .. }) = Spread::of(values) else {
        return false;
    };
    (2.0 * low - high..=2.0 * high - low).contains(&value)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(eps: &str, seed: &str) -> Curve {
        Curve {
            eps: eps.into(),
            seed: seed.into(),
            ..Curve::default()
        }
    }

    #[test]
    fn the_range_over_a_curve_s_own_seeds_is_widened_by_itself() {
        let mut old = Folder::default();
        old.values.insert(curve("0.3", "1"), [(5, 10.0)].into());
        old.values.insert(curve("0.3", "2"), [(5, 12.0)].into());
        old.values.insert(curve("0.1", "1"), [(5, 100.0)].into());

        let is_within = |k, value| within_seeds(&old, &curve("0.3", "1"), k, value);
        assert!(is_within(5, 8.0) && is_within(5, 14.0));
        assert!(!is_within(5, 7.99) && !is_within(5, 14.01));
        assert!(!is_within(4, 11.0));
        // One seed alone has no range.
        assert!(!within_seeds(&old, &curve("0.1", "1"), 5, 100.01));
    }
}
