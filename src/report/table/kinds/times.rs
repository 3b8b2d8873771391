//! Each method's wall time for a round, so that runs to different k can stand side by side.

use std::cmp::Reverse;

use super::{Absences, Best, Column, Entry, Mean, Role, Table, TableKind};
use crate::experiment::job::Method;
use crate::report::results::{
    Absence, Family, Found, Selection, Subject, first_of_each_dataset, method_key, method_title,
};
use crate::report::statistics::Spread;
use crate::strategy::Strategy;
use crate::support::text::significant;

const SECONDS: &str = "Seconds a round";
const NOTE: &str = "The selection's wall time, its set-up included, divided by its k.";
const SEVERAL_KS_NOTE: &str = "Where k differs within a row, the set-up weighs more on the method with \
    the smaller k.";
const COMMAND_NOTE: &str = "The time of a command includes starting it and reading the graph, which \
    the built-in strategies' times do not.";

pub struct Times;

impl TableKind for Times {
    fn build(&self, selection: &Selection) -> Table {
        let mut methods = selection.methods();
        methods.retain(|method| method.work.is_timed());
        methods.sort_by_key(|method| !method.is(Strategy::Greedy));

        let families = Family::among(&first_of_each_dataset(&selection.subjects));
        let runners = Runners(&selection.subjects);
        let has_one_k = |family: &Family| runners.shared_k(family, &methods).is_some();
        let each_has_one_k = families.iter().all(has_one_k);
        let columns = columns(selection, &methods, each_has_one_k);

        let mut table = Table::of(selection, columns);
        table.notes.push(NOTE.into());
        if !each_has_one_k {
            table.notes.push(SEVERAL_KS_NOTE.into());
        }
        if methods.iter().any(|method| method.work.runs_command()) {
            table.notes.push(COMMAND_NOTE.into());
        }
        let mut absences = Absences::default();
        for family in &families {
            table.add_row(family, row(family, runners, &methods, &mut absences));
        }
        table.add_means("Geometric mean");
        table.mark_best_in_rows(Best::Lowest);
        table.explain_bold("the fastest of a row");
        table.notes.extend(absences.notes());
        table
    }
}

/// The CSV has each method's columns together, and the reader gets each quantity's together. Where
/// the methods of each row have one k, it is shown once.
fn columns(selection: &Selection, methods: &[Method], has_one_k: bool) -> Vec<Column> {
    let title_of = |method| method_title(selection.results.spec, method, methods);
    let mut columns = vec![
        Column::network(),
        Column::hidden("component"),
        Column::numbers(&["n"], &["n"]),
        Column::numbers(&["m"], &["m"]),
        Column::outside_csv(&["k"]).shown_if(has_one_k),
    ];
    for (index, method) in methods.iter().enumerate() {
        let key = method_key(method);
        let title = title_of(method);
        let k = Column::numbers(&[format!("{key}_k")], &["k", &title]);
        columns.push(k.in_section(3).shown_if(!has_one_k));
        let seconds = Column::spread(&format!("{key}_round_seconds"), &[SECONDS, &title]);
        columns.push(seconds.in_section(1).with_role(Role::Competing));
        if index > 0 {
            let heading = format!("Time as a multiple of {}'s", title_of(&methods[0]));
            let ratio = Column::spread_over_graphs(&format!("{key}_ratio"), &[&heading, &title]);
            columns.push(ratio.in_section(2).with_mean(Mean::Geometric(show_ratio)));
        }
    }
    columns
}

fn row<'a>(
    family: &Family<'a>,
    runners: Runners<'_, 'a>,
    methods: &[Method],
    absences: &mut Absences,
) -> Vec<Entry> {
    let mut row = vec![
        Entry::family(family),
        Entry::text(family.first().dataset().component_name()),
        Entry::size(family, |graph| Some(graph.facts().ok()?.n)),
        Entry::size(family, |graph| Some(graph.facts().ok()?.m)),
        Entry::count(runners.shared_k(family, methods)),
    ];
    for (index, method) in methods.iter().enumerate() {
        row.push(Entry::size(family, |graph| runners.k(graph, method)));
        let seconds = |graph: &Subject| runners.round_seconds(graph, method);
        let is_run = |graph: &Subject| runners.k(graph, method).is_some();
        if family.members.iter().any(is_run) {
            row.push(Entry::mean(family, seconds, |mean| significant(mean, 3)));
            absences.check(family, seconds);
        } else {
            row.push(Entry::dash());
        }
        if index > 0 {
            let ratio = |graph: &Subject| {
                let first = runners.round_seconds(graph, &methods[0])?;
                Ok(Spread::single(seconds(graph)?.mean / first.mean))
            };
            let entry = Entry::mean(family, ratio, show_ratio);
            row.push(entry.score.map_or_else(Entry::dash, |_| entry));
        }
    }
    row
}

fn show_ratio(ratio: f64) -> String {
    significant(ratio, 2)
}

/// A graph's time for a method is from one of these that runs the method on it: the first with most
/// strategies, so that times are compared at one k where they can be.
#[derive(Clone, Copy)]
struct Runners<'s, 'a>(&'s [Subject<'a>]);

impl<'s, 'a> Runners<'s, 'a> {
    fn find(self, graph: &Subject, method: &Method) -> Option<&'s Subject<'a>> {
        let runs = |other: &&Subject| other.has_dataset_of(graph) && other.runs(method);
        let runners = self.0.iter().filter(runs);
        runners.min_by_key(|runner| Reverse(runner.experiment.work.len()))
    }

    fn k(self, graph: &Subject, method: &Method) -> Option<usize> {
        self.find(graph, method).map(Subject::largest_k)
    }

    /// The k of all that is run on a family, if there is just one.
    fn shared_k(self, family: &Family, methods: &[Method]) -> Option<usize> {
        let mut ks = Vec::new();
        for graph in &family.members {
            ks.extend(methods.iter().filter_map(|method| self.k(graph, method)));
        }
        ks.dedup();
        (ks.len() == 1).then(|| ks[0])
    }

    fn round_seconds(self, graph: &Subject, method: &Method) -> Found<Spread> {
        let runner = self.find(graph, method).ok_or_else(Absence::not_run)?;
        let seconds = runner.seconds(method, |timing| timing.wall_seconds)?;
        Ok(seconds.times(1.0 / runner.largest_k() as f64))
    }
}
