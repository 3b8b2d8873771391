//! Each method's Δρ at the largest k.

use super::{Column, Entry, Gaps, Table};
use crate::experiment::job::Method;
use crate::experiment::spec::{Output, TableKind};
use crate::report::results::{Subject, method_key, method_title, methods_among};
use crate::report::statistics::Spread;
use crate::strategy::Strategy;
use crate::support::text::significant;

const NOTE: &str = "A random strategy shows the mean ± the standard deviation over its seeds.";

pub fn build(subjects: &[Subject], output: &Output<TableKind>) -> Table {
    let mut methods = methods_among(subjects, |method| output.shows(method));
    methods.sort_by_key(|method| !method.is(Strategy::Greedy));

    let mut table = Table::new(&output.name, &output.title, columns(subjects, &methods));
    let mut gaps = Gaps::default();
    for subject in subjects {
        table.rows.push(row(subject, &methods, &mut gaps));
    }
    table.notes.push(NOTE.into());
    table.notes.extend(gaps.notes());
    table
}

/// The CSV has both Δρ and the share of Greedy's. With Greedy's value for every graph that is here,
/// the other methods show their share, and otherwise their Δρ.
fn columns(subjects: &[Subject], methods: &[Method]) -> Vec<Column> {
    let has_yardstick = !subjects.iter().any(lacks_greedy);
    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::hidden("component"),
        Column::numbers(&["k"], &["k"]),
    ];
    for method in methods {
        let delta = format!("{}_delta", method_key(method));
        let share = format!("{}_share", method_key(method));
        let title = method_title(method, methods);
        if has_yardstick && !method.is(Strategy::Greedy) {
            columns.push(Column::spread(&delta, &[]));
            columns.push(Column::spread(
                &share,
                &["Share of Greedy's Δρ (%)", &title],
            ));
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

fn row(subject: &Subject, methods: &[Method], gaps: &mut Gaps) -> Vec<Entry> {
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
        if let Err(absence) = delta {
            gaps.add(dataset.title(), &absence);
        }
    }
    row
}

/// Six digits of the mean, and the deviation to as many decimals.
fn show_delta(delta: Spread) -> String {
    let mean = significant(delta.mean, 6);
    let decimals = mean.split_once('.').map_or(0, |(_, after)| after.len());
    delta.show(|value| format!("{value:.decimals$}"))
}
