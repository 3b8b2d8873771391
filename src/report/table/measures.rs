//! Strategies against measures, at the largest k and beside the untouched graph.

use std::collections::BTreeSet;

use super::{Column, Entry, Gaps, Table};
use crate::experiment::spec::{Output, TableKind};
use crate::measure::Measure;
use crate::report::results::{Found, Subject, method_title};
use crate::report::statistics::{Spread, show_measure};
use crate::strategy::Strategy;

const NOTE: &str = "A random strategy shows the mean over its seeds.";

pub fn build(subjects: &[Subject], output: &Output<TableKind>) -> Table {
    let measures = BTreeSet::from_iter(
        subjects
            .iter()
            .flat_map(|own| own.experiment.measures.clone()),
    );
    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::hidden("component"),
        Column::text("strategy", "Strategy"),
        Column::numbers(&["k"], &["k"]),
        Column::spread("delta", &["Δρ"]),
    ];
    columns.extend(
        measures
            .iter()
            .map(|own| Column::spread(&own.column(), &[own.title()])),
    );
    let mut table = Table::new(&output.name, &output.title, columns);

    let mut gaps = Gaps::default();
    for subject in subjects {
        let dataset = subject.dataset();
        let mut methods = subject.experiment.methods();
        methods.retain(|method| output.shows(method));
        let mut add_row =
            |title: String, k, delta: Found<Spread>, value: &dyn Fn(Measure) -> Found<Spread>| {
                let mut row = vec![
                    Entry::dataset(dataset),
                    Entry::text(dataset.component_name()),
                    Entry::text(title),
                    Entry::count(Some(k)),
                    Entry::spread(&delta, |own| show_measure(own.mean, false)),
                ];
                for &measure in &measures {
                    if !subject.experiment.measures.contains(&measure) {
                        row.push(Entry::dash());
                        continue;
                    }
                    let found = value(measure);
                    row.push(Entry::spread(&found, |own| {
                        if own.is_partly_infinite() {
                            return "∞ for some seeds".into();
                        }
                        show_measure(own.mean, measure.is_count())
                    }));
                    found
                        .err()
                        .inspect(|absence| gaps.add(dataset.title(), absence));
                }
                table.rows.push(row);
            };
        add_row("none".into(), 0, Ok(Spread::single(0.0)), &|own| {
            subject.untouched(own)
        });
        let k = subject.largest_k();
        for method in &methods {
            let title = method_title(method, &methods);
            add_row(title, k, subject.delta(method, k), &|own| {
                subject.measure(method, own, k)
            });
        }
    }
    table.notes.extend(headline(subjects));
    if subjects.iter().any(|own| own.experiment.seeds.len() > 1) {
        table.notes.push(NOTE.into());
    }
    table.notes.extend(gaps.notes());
    table
}

/// How often Greedy also breaks a graph most, if every strategy has both measures that tell.
pub fn headline(subjects: &[Subject]) -> Option<String> {
    let measures = [Measure::Components, Measure::LargestComponent];
    let leads = |subject: &Subject| {
        let [pieces, largest] = measures.map(|measure| greedy_leads(subject, measure));
        pieces.zip(largest)
    };
    let leads = Vec::from_iter(subjects.iter().filter_map(leads));
    if leads.len() < 2 {
        return None;
    }
    let most_pieces = leads.iter().filter(|(pieces, _)| *pieces).count();
    let outdone = leads.iter().filter(|(_, largest)| !largest).count();
    Some(format!(
        "Greedy leaves the most pieces on {most_pieces} of {} graphs, and another strategy leaves a \
         smaller largest component on {outdone}.",
        leads.len()
    ))
}

/// Whether no other strategy does more to a measure, at the largest k.
fn greedy_leads(subject: &Subject, measure: Measure) -> Option<bool> {
    let k = subject.largest_k();
    let sign = if measure.rises_with_damage() {
        1.0
    } else {
        -1.0
    };
    let most_damage = |is_greedy: bool| {
        let mut methods = subject.experiment.methods();
        methods
            .retain(|own| own.work.strategy().is_some() && own.is(Strategy::Greedy) == is_greedy);
        let damage = |method| Some(sign * subject.measure(method, measure, k).ok()?.mean);
        let all: Option<Vec<f64>> = methods.iter().map(damage).collect();
        all?.into_iter().reduce(f64::max)
    };
    Some(most_damage(true)? >= most_damage(false)?)
}


