//! Table II: the time of Greedy and FastGreedy, and FastGreedy's error, each beside the published
//! value.

use std::collections::BTreeSet;

use super::{Absences, Column, Entry, Table, TableKind};
use crate::experiment::job::Method;
use crate::experiment::record::Status;
use crate::experiment::spec::Needs;
use crate::report::results::{
    Absence, Found, Reason, Results, Selection, Subject, method_key, method_settings,
};
use crate::strategy::Strategy;
use crate::support::choice::Choice;
use crate::support::text::significant;

const TIME: &str = "Running time (s): wall (CPU)";
const ERROR: &str = "FastGreedy's relative error (%)";

const ERROR_NOTE: &str = "Errors are the mean ± the standard deviation over the seeds. A dash: not \
    published, or not part of the experiment.";
const STAR_NOTE: &str = "* The paper could not run Greedy on this network.";

/// The methods that get columns.
struct Methods {
    exact: Vec<Method>,
    fast: Vec<Method>,
}

pub struct Efficiency;

impl TableKind for Efficiency {
    fn needs(&self) -> Needs {
        Needs::BOTH_GREEDIES
    }

    fn build(&self, selection: &Selection) -> Table {
        let methods = Methods {
            exact: selection.methods_where(|method| method.is(Strategy::Greedy)),
            fast: selection.methods_where(|method| method.is(Strategy::FastGreedy)),
        };
        let mut table = Table::of(selection, columns(&methods));
        let mut absences = Absences::default();
        for subject in &selection.subjects {
            let missing = missing_times(subject, &methods);
            table.rows.push(row(subject, &methods, missing.first()));
            for absence in &missing {
                absences.add(subject.dataset().title(), Some(absence));
            }
        }
        table.notes = vec![time_note(selection.results), ERROR_NOTE.into()];
        if selection.subjects.iter().any(is_starred) {
            table.notes.push(STAR_NOTE.into());
        }
        table.notes.extend(absences.notes());
        table
    }

    fn comes_first(&self) -> bool {
        true
    }
}

fn columns(methods: &Methods) -> Vec<Column> {
    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::numbers(&["n"], &["n"]),
        Column::numbers(&["m"], &["m"]),
    ];
    for method in &methods.exact {
        let engine = method.engine.unwrap_or_default().name();
        columns.push(time_column(method, "Greedy", engine));
    }
    columns.push(paper_column("greedy_seconds", TIME, "Greedy"));
    for method in &methods.fast {
        let key = format!("{}_seconds", method_key(method));
        let title = format!("FastGreedy, {}", method_settings(method));
        columns.push(time_column(method, &title, "ours"));
        columns.push(paper_column(&key, TIME, &title));
    }
    for method in &methods.fast {
        let key = format!("{}_error", method_key(method));
        let title = method_settings(method);
        columns.push(Column::spread(&key, &[ERROR, &title, "ours"]));
        columns.push(paper_column(&key, ERROR, &title));
    }
    columns.extend(["component", "k", "greedy_delta", "status"].map(Column::hidden));
    columns
}

fn time_column(method: &Method, title: &str, heading: &str) -> Column {
    let key = method_key(method);
    let keys = [format!("{key}_seconds"), format!("{key}_cpu_seconds")];
    Column::numbers(&keys, &[TIME, title, heading])
}

fn paper_column(key: &str, quantity: &str, title: &str) -> Column {
    Column::numbers(&[format!("paper_{key}")], &[quantity, title, "paper"])
}

/// The entries under [`columns`]. The row's status is that of its first missing time.
fn row(subject: &Subject, methods: &Methods, first_absence: Option<&Absence>) -> Vec<Entry> {
    let mut row = Vec::from(name_and_size(subject));
    for method in &methods.exact {
        row.push(time_entry(subject, method));
    }
    let published = subject.published_row();
    row.push(two_decimals(published.and_then(|row| row.greedy_seconds)));
    for method in &methods.fast {
        let published = subject.published_run(method);
        row.push(time_entry(subject, method));
        row.push(two_decimals(published.map(|run| run.seconds)));
    }
    for method in &methods.fast {
        let published = subject.published_run(method);
        row.push(error_entry(subject, method));
        row.push(two_decimals(published.and_then(|run| run.error)));
    }

    let k = subject.largest_k();
    let greedy = subject.delta_of(Strategy::Greedy, k).ok();
    let status = first_absence.map_or(Reason::Cell(Status::Done), |absence| absence.reason);
    row.extend([
        Entry::text(subject.dataset().component_name()),
        Entry::count(Some(k)),
        two_decimals(greedy.map(|delta| delta.mean)),
        Entry::text(status.to_string()),
    ]);
    row
}

/// A network that is not here has the size that the paper prints.
fn name_and_size(subject: &Subject) -> [Entry; 3] {
    let dataset = subject.dataset();
    let star = if is_starred(subject) { "*" } else { "" };
    let facts = subject.facts().ok();
    let published = subject.published_row();
    let n = facts.map(|facts| facts.n).or(published.map(|row| row.n));
    let m = facts.map(|facts| facts.m).or(published.map(|row| row.m));
    [
        Entry::new(dataset.title() + star, [&dataset.name]),
        Entry::count(n),
        Entry::count(m),
    ]
}

fn is_starred(subject: &Subject) -> bool {
    let published = subject.published_row();
    published.is_some_and(|row| row.greedy_seconds.is_none())
}

/// The means of the wall time and of the CPU time over the seeds, in seconds.
fn times(subject: &Subject, method: &Method) -> Found<[f64; 2]> {
    let wall = subject.seconds(method, |timing| timing.wall_seconds)?;
    let cpu = subject.seconds(method, |timing| timing.cpu_seconds)?;
    Ok([wall.mean, cpu.mean])
}

fn missing_times(subject: &Subject, methods: &Methods) -> Vec<Absence> {
    let mut absences = Vec::new();
    for method in methods.exact.iter().chain(&methods.fast) {
        if subject.runs(method) {
            absences.extend(times(subject, method).err());
        }
    }
    absences
}

fn time_entry(subject: &Subject, method: &Method) -> Entry {
    if !subject.runs(method) {
        return Entry::dash();
    }
    match times(subject, method) {
        Ok([wall, cpu]) => {
            let shown = format!("{} ({})", significant(wall, 2), significant(cpu, 2));
            Entry::new(shown, [wall, cpu])
        }
        Err(absence) => Entry::absent(&absence),
    }
}

fn error_entry(subject: &Subject, method: &Method) -> Entry {
    if !subject.runs(method) {
        return Entry::dash();
    }
    Entry::percentage(&subject.error(method))
}

fn two_decimals(value: Option<f64>) -> Entry {
    Entry::number(value, |value| format!("{value:.2}"))
}

fn time_note(results: &Results) -> String {
    let builds = results.builds();
    let counts: BTreeSet<usize> = builds.iter().map(|build| build.threads).collect();
    let threads = if counts.is_empty() {
        "no".into()
    } else {
        Vec::from_iter(counts.iter().map(usize::to_string)).join(" or ")
    };
    format!(
        "Times cover the choice of edges only. Ours are means over the seeds, with {threads} \
         threads; CPU time adds the threads up. The paper used one thread on another machine, and \
         both of our Greedy engines do less work than its Algorithm 1."
    )
}
