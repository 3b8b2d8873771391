//! Each method's Δρ at the largest k.

use super::{Absences, Column, Entry, Table, TableKind};
use crate::experiment::job::Method;
use crate::report::results::{Selection, Subject, method_key, method_title};
use crate::report::statistics::Spread;
use crate::strategy::Strategy;
use crate::support::text::significant;

const SHARE: &str = "Share of Greedy's Δρ (%)";
const NOTE: &str = "A random strategy shows the mean ± the standard deviation over its seeds.";

pub struct Summary;

impl TableKind for Summary {
    fn build(&self, selection: &Selection) -> Table {
        let mut methods = selection.methods();
        methods.sort_by_key(|method| !method.is(Strategy::Greedy));

        let mut table = Table::of(selection, columns(selection, &methods));
        let mut absences = Absences::default();
        for subject in &selection.subjects {
            table.rows.push(row(subject, &methods, &mut absences));
        }
        table.notes.push(NOTE.into());
        table.notes.extend(absences.notes());
        table
    }
}

/// The CSV has both Δρ and the share of Greedy's. With Greedy's value for every graph that is here,
/// the other methods show their share, and otherwise their Δρ.
fn columns(selection: &Selection, methods: &[Method]) -> Vec<Column> {
    let has_greedy = !selection.subjects.iter().any(lacks_greedy);
    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::hidden("component"),
        Column::numbers(&["k"], &["k"]),
    ];
    for method in methods {
        let delta = format!("{}_delta", method_key(method));
        let share = format!("{}_share", method_key(method));
        let title = method_title(selection.results.spec, method, methods);
        if has_greedy && !method.is(Strategy::Greedy) {
            columns.push(Column::spread(&delta, &[]));
            columns.push(Column::spread(&share, &[SHARE, &title]));
        } else {
            columns.push(Column::spread(&delta, &["Δρ", &title]));
            columns.push(Column::spread(&share, &[]));
        }
    }
    columns
}

fn lacks_greedy(subject: &Subject) -> bool {
    let is_planned = !subject.methods_of(Strategy::Greedy).is_empty();
    let is_loaded = subject.facts().is_ok();
    let delta = subject.delta_of(Strategy::Greedy, subject.largest_k());
    !is_planned || (is_loaded && delta.is_err())
}

fn row(subject: &Subject, methods: &[Method], absences: &mut Absences) -> Vec<Entry> {
    let dataset = subject.dataset();
    let k = subject.largest_k();
    let mut row = vec![
        Entry::dataset(dataset),
        Entry::text(dataset.component_name()),
        Entry::count(Some(k)),
    ];
    for method in methods {
        if !subject.runs(method) {
            row.extend([Entry::dash(), Entry::dash()]);
            continue;
        }
        let delta = subject.delta(method, k);
        row.push(Entry::spread(&delta, show_delta));
        row.push(Entry::percentage(&subject.share(method, k)));
        absences.add(dataset.title(), delta.as_ref().err());
    }
    row
}

/// Six digits of the mean, and the deviation to as many decimals.
fn show_delta(delta: Spread) -> String {
    let mean = significant(delta.mean, 6);
    let decimals = mean.split_once('.').map_or(0, |(_, after)| after.len());
    delta.show(|value| format!("{value:.decimals$}"))
}
