//! Each method's wall time for a round, so that runs to different k can stand side by side.

use super::{Absences, Column, Entry, Table, TableKind};
use crate::experiment::job::Method;
use crate::experiment::spec::Spec;
use crate::report::results::{
    Found, Selection, Subject, first_of_each_dataset, method_key, method_title,
};
use crate::report::statistics::Spread;
use crate::strategy::Strategy;
use crate::support::text::significant;

const NOTE: &str = "The selection's wall time, its set-up included, divided by its k.";

pub struct Times;

impl TableKind for Times {
    fn build(&self, selection: &Selection) -> Table {
        let mut methods = selection.methods();
        methods.retain(|method| method.work.is_timed());
        methods.sort_by_key(|method| !method.is(Strategy::Greedy));

        let mut table = Table::of(selection, columns(selection.results.spec, &methods));
        let mut absences = Absences::default();
        for subject in first_of_each_dataset(&selection.subjects) {
            let row = row(&subject, &selection.subjects, &methods, &mut absences);
            table.rows.push(row);
        }
        table.notes.push(NOTE.into());
        table.notes.extend(absences.notes());
        table
    }
}

fn columns(spec: &Spec, methods: &[Method]) -> Vec<Column> {
    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::hidden("component"),
        Column::numbers(&["n"], &["n"]),
        Column::numbers(&["m"], &["m"]),
    ];
    for (index, method) in methods.iter().enumerate() {
        let key = method_key(method);
        let title = method_title(spec, method, methods);
        columns.push(Column::numbers(&[format!("{key}_k")], &[&title, "k"]));
        let seconds = format!("{key}_round_seconds");
        columns.push(Column::spread(&seconds, &[&title, "s a round"]));
        if index > 0 {
            let heading = format!("times {}'s", method_title(spec, &methods[0], methods));
            let ratio = format!("{key}_ratio");
            columns.push(Column::numbers(&[ratio], &[&title, &heading]));
        }
    }
    columns
}

/// One dataset's times, from whichever of the `subjects` runs each method on it.
fn row(
    subject: &Subject,
    subjects: &[Subject],
    methods: &[Method],
    absences: &mut Absences,
) -> Vec<Entry> {
    let dataset = subject.dataset();
    let facts = subject.facts().ok();
    let mut row = vec![
        Entry::dataset(dataset),
        Entry::text(dataset.component_name()),
        Entry::count(facts.map(|facts| facts.n)),
        Entry::count(facts.map(|facts| facts.m)),
    ];
    let mut first_seconds = None;
    for (index, method) in methods.iter().enumerate() {
        let runs = |other: &&Subject| other.has_dataset_of(subject) && other.runs(method);
        let runner = subjects.iter().find(runs);
        let seconds = runner.map(|runner| round_seconds(runner, method));
        row.push(Entry::count(runner.map(Subject::largest_k)));
        row.push(seconds.as_ref().map_or_else(Entry::dash, |found| {
            Entry::spread(found, |spread| significant(spread.mean, 3))
        }));
        if let Some(Err(absence)) = &seconds {
            absences.add(dataset.title(), Some(absence));
        }

        let mean = seconds.and_then(Result::ok).map(|spread| spread.mean);
        if index == 0 {
            first_seconds = mean;
        } else {
            let ratio = mean.zip(first_seconds).map(|(mean, first)| mean / first);
            row.push(Entry::number(ratio, |ratio| significant(ratio, 2)));
        }
    }
    row
}

fn round_seconds(subject: &Subject, method: &Method) -> Found<Spread> {
    let seconds = subject.seconds(method, |timing| timing.wall_seconds)?;
    Ok(seconds.times(1.0 / subject.largest_k() as f64))
}
