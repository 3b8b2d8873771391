//! Table II: the time of Greedy and FastGreedy, and FastGreedy's error, each beside the published
//! value.

use std::collections::BTreeSet;

use super::{Absences, Best, Column, Entry, Mean, Role, Table, TableKind, two_decimals};
use crate::experiment::job::Method;
use crate::experiment::record::{Status, Timing};
use crate::experiment::spec::Needs;
use crate::report::results::{
    Family, Found, Reason, Results, Selection, Subject, method_key, method_settings,
};
use crate::report::statistics::Spread;
use crate::report::table::family::with_deviation;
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

impl Methods {
    fn run_on(&self, family: &Family) -> Vec<&Method> {
        let all = self.exact.iter().chain(&self.fast);
        Vec::from_iter(all.filter(|method| family.first().runs(method)))
    }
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
        table.notes = vec![time_note(selection.results), ERROR_NOTE.into()];
        let mut absences = Absences::default();
        for family in &selection.families() {
            table.add_row(family, row(family, &methods));
            for method in methods.run_on(family) {
                absences.check(family, |graph| {
                    graph.seconds(method, |timing| timing.wall_seconds)
                });
            }
        }
        table.add_means("Mean");
        table.mark_best_in_rows(Best::Lowest);
        table.explain_bold("our shortest wall time in a row");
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
        Column::network(),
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
        let ours = Column::spread(&key, &[ERROR, &title, "ours"]);
        let both = [ours, paper_column(&key, ERROR, &title)];
        columns.extend(both.map(|column| column.with_mean(Mean::Arithmetic(two_decimals))));
    }
    columns.extend(["component", "k", "greedy_delta", "status"].map(Column::hidden));
    columns
}

fn time_column(method: &Method, title: &str, heading: &str) -> Column {
    let key = method_key(method);
    let keys = [format!("{key}_seconds"), format!("{key}_cpu_seconds")];
    let column = Column::numbers(&keys, &[TIME, title, heading]).with_role(Role::Competing);
    column.with_trailing_spread(&keys[0])
}

fn paper_column(key: &str, quantity: &str, title: &str) -> Column {
    Column::numbers(&[format!("paper_{key}")], &[quantity, title, "paper"])
}

/// The entries under [`columns`]. The row's status is that of its first missing time.
fn row(family: &Family, methods: &Methods) -> Vec<Entry> {
    // Only a single network has published values.
    let first = family.first();
    let mut row = Vec::from(name_and_size(family));
    for method in &methods.exact {
        row.push(time_entry(family, method));
    }
    let published = first.published_row();
    row.push(paper_entry(published.and_then(|row| row.greedy_seconds)));
    for method in &methods.fast {
        let published = first.published_run(method);
        row.push(time_entry(family, method));
        row.push(paper_entry(published.map(|run| run.seconds)));
    }
    for method in &methods.fast {
        let published = first.published_run(method);
        row.push(error_entry(family, method));
        row.push(paper_entry(published.and_then(|run| run.error)));
    }

    let k = first.largest_k();
    let greedy = |graph: &Subject| graph.delta_of(Strategy::Greedy, k);
    let mut planned = methods.run_on(family).into_iter();
    let absence = planned.find_map(|method| family_times(family, method).err());
    let status = absence.map_or(Reason::Cell(Status::Done), |absence| absence.reason);
    row.extend([
        Entry::text(first.dataset().component_name()),
        Entry::count(Some(k)),
        Entry::mean(family, greedy, two_decimals),
        Entry::text(status.to_string()),
    ]);
    row
}

/// A network that is not here has the size that the paper prints.
fn name_and_size(family: &Family) -> [Entry; 3] {
    let star = if is_starred(family.first()) { "*" } else { "" };
    let size = |graph: &Subject| match graph.facts() {
        Ok(facts) => Some([facts.n, facts.m]),
        Err(_) => graph.published_row().map(|row| [row.n, row.m]),
    };
    [
        Entry::new(family.title() + star, [family.name()]),
        Entry::size(family, |graph| Some(size(graph)?[0])),
        Entry::size(family, |graph| Some(size(graph)?[1])),
    ]
}

fn is_starred(subject: &Subject) -> bool {
    let published = subject.published_row();
    published.is_some_and(|row| row.greedy_seconds.is_none())
}

/// The wall time and the CPU time, in seconds.
fn family_times(family: &Family, method: &Method) -> Found<[Spread; 2]> {
    let seconds = |which: fn(Timing) -> f64| family.spread(|graph| graph.seconds(method, which));
    let wall = seconds(|timing| timing.wall_seconds)?;
    let cpu = seconds(|timing| timing.cpu_seconds)?;
    Ok([wall, cpu])
}

fn time_entry(family: &Family, method: &Method) -> Entry {
    if !family.first().runs(method) {
        return Entry::dash();
    }
    let [wall, cpu] = match family_times(family, method) {
        Ok(times) => times,
        Err(absence) => return Entry::absent(&absence),
    };
    let show = |seconds| significant(seconds, 2);
    let shown_wall = if family.has_several() {
        with_deviation(wall, show)
    } else {
        show(wall.mean)
    };
    let values = [wall.mean, cpu.mean, wall.deviation, wall.low, wall.high];
    Entry::new(format!("{shown_wall} ({})", show(cpu.mean)), values).scored(Some(wall.mean))
}

fn error_entry(family: &Family, method: &Method) -> Entry {
    if !family.first().runs(method) {
        return Entry::dash();
    }
    Entry::spread(family, |graph: &Subject| graph.error(method), two_decimals)
}

fn paper_entry(value: Option<f64>) -> Entry {
    Entry::number(value, two_decimals)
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
