//! Table II: the time of Greedy and FastGreedy, and FastGreedy's error, each beside the published value.

use super::summary::key;
use super::{Column, Entry, Table};
use crate::experiment::job::Method;
use crate::experiment::spec::{Output, TableKind};
use crate::report::manifest::builds;
use crate::report::results::{Absence, Results, Subject, methods_among};
use crate::strategy::Strategy;
use crate::support::text::significant;

const TIME: &str = "Running time (s): wall (CPU)";
const ERROR: &str = "FastGreedy's relative error (%)";

pub fn build(results: &Results, subjects: &[Subject], output: &Output<TableKind>) -> Table {
    let [exact, fast] = [Strategy::Greedy, Strategy::FastGreedy]
        .map(|strategy| methods_among(subjects, |method| method.is(strategy)));
    let setting = |method: &Method| {
        method
            .eps()
            .map(|eps| format!("ε = {eps}"))
            .into_iter()
            .chain(method.variants())
            .collect::<Vec<_>>()
            .join(", ")
    };
    let times = |method: &Method| {
        ["seconds", "cpu_seconds"].map(|suffix| format!("{}_{suffix}", key(method)))
    };
    let paper = |name: String, headings: [&str; 2]| {
        Column::numbers(
            &[format!("paper_{name}")],
            &[headings[0], headings[1], "paper"],
        )
    };

    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::numbers(&["n"], &["n"]),
        Column::numbers(&["m"], &["m"]),
    ];
    for method in &exact {
        columns.push(Column::numbers(
            &times(method),
            &[
                TIME,
                "Greedy",
                method.variants().first().map_or("auto", String::as_str),
            ],
        ));
    }
    columns.push(paper("greedy_seconds".into(), [TIME, "Greedy"]));
    for method in &fast {
        let title = format!("FastGreedy, {}", setting(method));
        columns.extend([
            Column::numbers(&times(method), &[TIME, &title, "ours"]),
            paper(format!("{}_seconds", key(method)), [TIME, &title]),
        ]);
    }
    for method in &fast {
        let (name, title) = (format!("{}_error", key(method)), setting(method));
        columns.extend([
            Column::spread(&name, &[ERROR, &title, "ours"]),
            paper(name, [ERROR, &title]),
        ]);
    }
    columns.extend(["component", "k", "greedy_delta", "status"].map(Column::hidden));

    let (mut table, mut absences) = (Table::new(&output.name, &output.title, columns), Vec::new());
    for subject in subjects {
        let (row, own) = row(subject, &exact, &fast);
        table.rows.push(row);
        absences.extend(
            own.into_iter()
                .map(|absence| (subject.dataset().title(), absence)),
        );
    }
    let mut threads: Vec<String> = builds(results)
        .iter()
        .map(|build| build.threads.to_string())
        .collect();
    threads.sort();
    threads.dedup();
    table.notes = vec![
        format!(
            "Times cover the choice of edges only. Ours are means over the seeds, with {} threads; CPU time adds the threads up. The paper used one \
             thread on another machine, and both of our Greedy engines do less work than its Algorithm 1.",
            if threads.is_empty() { "no".into() } else { threads.join(" or ") }
        ),
        "Errors are the mean ± the standard deviation over the seeds. A dash: not published, or not part of the experiment.".into(),
    ];
    if subjects.iter().any(is_starred) {
        table
            .notes
            .push("* The paper could not run Greedy on this network.".into());
    }
    table.explain(absences);
    table
}

fn is_starred(subject: &Subject) -> bool {
    subject
        .published_row()
        .is_some_and(|row| row.greedy_seconds.is_none())
}

fn row(subject: &Subject, exact: &[Method], fast: &[Method]) -> (Vec<Entry>, Vec<Absence>) {
    let (dataset, published, own) = (
        subject.dataset(),
        subject.published_row(),
        subject.experiment.methods(),
    );
    let printed = |value: Option<f64>| Entry::number(value, |value| format!("{value:.2}"));
    let published_at = |method: &Method| published?.at(method.eps()?);
    let mut absences = Vec::new();
    let mut time = |method: &Method| match (
        subject.seconds(method, |own| own.wall_seconds),
        subject.seconds(method, |own| own.cpu_seconds),
    ) {
        _ if !own.contains(method) => Entry::count(None),
        (Ok(wall), Ok(cpu)) => Entry::new(
            format!(
                "{} ({})",
                significant(wall.mean, 2),
                significant(cpu.mean, 2)
            ),
            [wall.mean, cpu.mean],
        ),
        (Err(absence), _) | (_, Err(absence)) => {
            absences.push(absence.clone());
            Entry::absent(&absence)
        }
    };
    let size = subject
        .facts()
        .ok()
        .map(|facts| (facts.n, facts.m))
        .or(published.map(|row| (row.n, row.m)));
    let star = if is_starred(subject) { "*" } else { "" };
    let mut row = vec![
        Entry::new(dataset.title() + star, [&dataset.name]),
        Entry::count(size.map(|size| size.0)),
        Entry::count(size.map(|size| size.1)),
    ];
    row.extend(exact.iter().map(&mut time));
    row.push(printed(published.and_then(|row| row.greedy_seconds)));
    row.extend(fast.iter().flat_map(|method| {
        [
            time(method),
            printed(published_at(method).map(|run| run.seconds)),
        ]
    }));
    for method in fast {
        let error = own.contains(method).then(|| {
            Entry::spread(&subject.error(method), |error| {
                error.show(|value| format!("{value:.2}"))
            })
        });
        row.extend([
            error.unwrap_or(Entry::count(None)),
            printed(published_at(method).and_then(|run| run.error)),
        ]);
    }
    let k = subject.experiment.largest_k();
    row.extend([
        Entry::text(dataset.component_name()),
        Entry::count(Some(k)),
        printed(
            subject
                .delta_of(Strategy::Greedy, k)
                .ok()
                .map(|delta| delta.mean),
        ),
        Entry::text(absences.first().map_or("done", |absence| absence.status)),
    ]);
    (row, absences)
}
