//! Two plain tables: each method's Δρ at the largest k, and ApproxC's errors.

use super::{Column, Entry, Table};
use crate::experiment::checks::SketchError;
use crate::experiment::job::Method;
use crate::experiment::spec::{Output, TableKind};
use crate::report::results::{Subject, method_title, methods_among};
use crate::strategy::Strategy;
use crate::support::text::significant;

/// The start of a method's CSV columns, such as `fast_greedy_eps0.3`.
pub fn key(method: &Method) -> String {
    let words = [method.work.name()]
        .into_iter()
        .chain(method.variants())
        .chain(method.eps().map(|eps| format!("eps{eps}")));
    words.collect::<Vec<_>>().join("_").replace('-', "_")
}

/// With Greedy's value for every graph that is here, the other methods are shown as shares of it.
pub fn deltas(subjects: &[Subject], output: &Output<TableKind>) -> Table {
    let mut methods = methods_among(subjects, |method| output.shows(method));
    methods.sort_by_key(|method| !method.is(Strategy::Greedy));
    let has_greedy = subjects.iter().all(|subject| {
        let greedy = subject.delta_of(Strategy::Greedy, subject.experiment.largest_k());
        !subject.methods_of(Strategy::Greedy).is_empty()
            && (greedy.is_ok() || subject.facts().is_err())
    });
    let as_share = |method: &Method| has_greedy && !method.is(Strategy::Greedy);
    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::hidden("component"),
        Column::numbers(&["k"], &["k"]),
    ];
    for method in &methods {
        let (key, title) = (key(method), method_title(method, &methods));
        let shown = [
            if as_share(method) {
                "Share of Greedy's Δρ (%)"
            } else {
                "Δρ"
            },
            &title,
        ];
        let (of_delta, of_share): (&[&str], &[&str]) = if as_share(method) {
            (&[], &shown)
        } else {
            (&shown, &[])
        };
        columns.extend([
            Column::spread(&format!("{key}_delta"), of_delta),
            Column::spread(&format!("{key}_share"), of_share),
        ]);
    }
    let (mut table, mut absences) = (Table::new(&output.name, &output.title, columns), Vec::new());
    for subject in subjects {
        let (dataset, k, own) = (
            subject.dataset(),
            subject.experiment.largest_k(),
            subject.experiment.methods(),
        );
        let mut row = vec![
            Entry::new(dataset.title(), [&dataset.name]),
            Entry::text(dataset.component_name()),
            Entry::count(Some(k)),
        ];
        for method in &methods {
            if !own.contains(method) {
                row.extend([Entry::count(None), Entry::count(None)]);
                continue;
            }
            let delta = subject.delta(method, k);
            row.push(Entry::spread(&delta, |delta| {
                let decimals = significant(delta.mean, 6)
                    .split_once('.')
                    .map_or(0, |(_, fraction)| fraction.len());
                delta.show(|value| format!("{value:.decimals$}"))
            }));
            row.push(Entry::spread(&subject.share(method, k), |share| {
                share.show(|value| format!("{value:.2}"))
            }));
            absences.extend(delta.err().map(|absence| (dataset.title(), absence)));
        }
        table.rows.push(row);
    }
    table
        .notes
        .push("A random strategy shows the mean ± the standard deviation over its seeds.".into());
    table.explain(absences);
    table
}

pub fn sketch_errors(subjects: &[Subject], output: &Output<TableKind>) -> Table {
    type Quantity = (&'static str, [&'static str; 2], fn(&SketchError) -> f64);
    let quantities: [Quantity; 4] = [
        (
            "median_error",
            ["Against the exact C(e) (%)", "median edge"],
            |error| 100.0 * error.median,
        ),
        (
            "largest_error",
            ["Against the exact C(e) (%)", "worst edge"],
            |error| 100.0 * error.largest,
        ),
        (
            "median_solver_error",
            ["Against a tight solve (%)", "median edge"],
            |error| 100.0 * error.solver_median,
        ),
        (
            "largest_solver_error",
            ["Against a tight solve (%)", "worst edge"],
            |error| 100.0 * error.solver_largest,
        ),
    ];
    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::text("variant", "Sketch"),
        Column::numbers(&["eps"], &["ε"]),
        Column::numbers(&["rows"], &["rows p"]),
    ];
    columns.extend(
        quantities
            .iter()
            .map(|(key, headings, _)| Column::spread(key, headings)),
    );
    let mut table = Table::new(&output.name, &output.title, columns);
    for (subject, method) in subjects.iter().flat_map(|subject| {
        subject
            .sketch_checks()
            .into_iter()
            .map(move |method| (subject, method))
    }) {
        let variants = method.variants();
        let mut row = vec![
            Entry::new(subject.dataset().title(), [&subject.dataset().name]),
            Entry::text(if variants.is_empty() {
                "practical".into()
            } else {
                variants.join(", ")
            }),
            Entry::number(method.eps(), |eps| eps.to_string()),
            Entry::count(
                subject
                    .sketch_error(&method, |error| error.rows as f64)
                    .ok()
                    .map(|rows| rows.mean as usize),
            ),
        ];
        row.extend(quantities.iter().map(|(_, _, value)| {
            Entry::spread(&subject.sketch_error(&method, *value), |error| {
                significant(error.mean, 2)
            })
        }));
        table.rows.push(row);
    }
    table.notes.push("Relative errors of ApproxC, as means over the seeds. The tight solve is of the same sketch, in double precision to a residual of 1e-12.".into());
    table
}
