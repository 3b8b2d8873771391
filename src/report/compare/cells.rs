//! A curve's cells in both folders: how they stand, their times, and their graph.

use super::comparison::Comparison;
use super::difference::{Difference, Kind};
use super::pair::{ABSENT, CurvePair, at_k};
use super::time::Repeats;
use crate::experiment::record::Status;
use crate::report::folder::CellRow;
use crate::strategy::Strategy;
use crate::support::text::{counted, duration};

/// What became of the cells that the old folder has finished.
#[derive(Default)]
pub struct Cells {
    pub any_gone: bool,
    /// Whether one ran on a graph with other labels or edges.
    pub other_hash: bool,
}

pub fn compare(pair: &CurvePair, comparison: &mut Comparison) -> Cells {
    let mut cells = Cells::default();
    let old_cells = pair.old.cells_of(pair.curve);
    for old in old_cells.iter().filter(|cell| cell.is_done()) {
        match successor(pair, old) {
            Some(new) if new.is_done() => {
                cells.other_hash |= old.graph_hash != new.graph_hash;
                if !pair.rules.values_only && new.k == old.k {
                    compare_times(pair, old, new, comparison);
                }
            }
            unfinished => {
                cells.any_gone = true;
                let now = unfinished.map_or(ABSENT.into(), |new| new.status.clone());
                let gone = pair.difference(Kind::Gone, at_k(old.k), old.status.clone(), now);
                comparison.differences.push(gone);
            }
        }
    }
    cells
}

/// The new cell that should give an old one's values.
fn successor<'a>(pair: &CurvePair<'a>, old: &CellRow) -> Option<&'a CellRow> {
    let cells = pair.new.cells_of(pair.curve);
    if let Some(same) = cells.iter().find(|new| new.k == old.k) {
        return Some(same);
    }
    // A nested strategy that now runs further still gives the old values. An unknown one may be
    // nested; if it is not, those values are found to have gone.
    let may_be_nested = pair.curve.known_strategy().is_none_or(Strategy::is_nested);
    cells.iter().find(|new| may_be_nested && new.k > old.k)
}

fn compare_times(pair: &CurvePair, old: &CellRow, new: &CellRow, comparison: &mut Comparison) {
    let Some((before, after)) = Repeats::of(old).zip(Repeats::of(new)) else {
        return;
    };
    comparison.times_compared += 1;
    if !after.is_slower_than(before, pair.rules) {
        return;
    }
    let threads = |cell: &CellRow| match cell.threads {
        Some(count) if old.threads != new.threads => format!(" on {}", counted(count, "thread")),
        _ => String::new(),
    };
    let growth = 100.0 * (after.median / before.median - 1.0);
    let was = duration(before.median) + &threads(old);
    let now = format!("{}{} ({growth:+.0}%)", duration(after.median), threads(new));
    let slower = pair.difference(Kind::Slower, at_k(old.k), was, now);
    comparison.differences.push(slower);
}

/// Cells in which other edges may go solve another problem, even if their values agree.
pub fn another_restriction(pair: &CurvePair) -> Option<Difference> {
    let [old, new] = [pair.old, pair.new].map(|folder| {
        let mut cells = folder.cells_of(pair.curve).iter();
        cells.find(|cell| cell.is_done())
    });
    let (old, new) = old.zip(new)?;
    if old.restriction == new.restriction {
        return None;
    }
    let [old, new] = [old, new].map(|cell| match cell.may_go {
        Some(count) => format!("{} ({:.8})", counted(count, "edge"), cell.restriction),
        None => "every edge".to_owned(),
    });
    Some(pair.difference(Kind::AnotherRestriction, String::new(), old, new))
}

/// For cells on graphs of different hashes. Only a fingerprint can show that these are one graph.
pub fn another_graph(pair: &CurvePair) -> Option<Difference> {
    let old = pair.old.fingerprint(pair.curve);
    let new = pair.new.fingerprint(pair.curve);
    if old.is_some() && old == new {
        return None;
    }
    let [old, new] = [old, new].map(|hash| hash.unwrap_or(ABSENT).to_owned());
    Some(pair.difference(Kind::AnotherGraph, String::new(), old, new))
}

/// The cells that were tried in vain in the new folder alone, and have no old values to lose.
pub fn newly_unfinished(pair: &CurvePair) -> Vec<Difference> {
    let old_cells = pair.old.cells_of(pair.curve);
    let mut unfinished = Vec::new();
    for new in pair.new.cells_of(pair.curve) {
        if new.is_done() || new.status == Status::NotRun.to_string() {
            continue;
        }
        let was = match old_cells.iter().find(|old| old.k == new.k) {
            Some(old) if old.is_done() || old.status == new.status => continue,
            Some(old) => old.status.clone(),
            None => ABSENT.into(),
        };
        let now = new.status.clone();
        unfinished.push(pair.difference(Kind::NewlyUnfinished, at_k(new.k), was, now));
    }
    unfinished
}
