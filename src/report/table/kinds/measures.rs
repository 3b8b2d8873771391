//! Strategies against measures, at the largest k and beside the untouched graph.

use std::collections::BTreeSet;

use super::{Absences, Column, Entry, Table, TableKind};
use crate::experiment::job::Method;
use crate::experiment::spec::Needs;
use crate::measure::Measure;
use crate::report::results::{Selection, Subject, method_title};
use crate::report::statistics::{Spread, show_measure};
use crate::strategy::Strategy;

const NOTE: &str = "A random strategy shows the mean over its seeds.";

pub struct Measures;

impl TableKind for Measures {
    fn needs(&self) -> Needs {
        Needs::AnyMeasure
    }

    fn build(&self, selection: &Selection) -> Table {
        let mut experiments = selection.subjects.iter().map(|subject| subject.experiment);
        let measures = experiments.clone().flat_map(|listed| &listed.measures);
        let measures: BTreeSet<Measure> = measures.copied().collect();
        let mut table = Table::of(selection, columns(&measures));
        let mut absences = Absences::default();
        for subject in &selection.subjects {
            let methods = subject.methods_where(|method| selection.output.shows(method));
            let mut add_row = |title: &str, method: Option<&Method>| {
                let row = row(subject, title, method, &measures, &mut absences);
                table.rows.push(row);
            };
            add_row("none", None);
            for method in &methods {
                add_row(
                    &method_title(selection.results.spec, method, &methods),
                    Some(method),
                );
            }
        }
        if experiments.any(|experiment| experiment.seeds.len() > 1) {
            table.notes.push(NOTE.into());
        }
        table.notes.extend(absences.notes());
        table
    }

    /// How often Greedy also breaks a graph most, if every strategy has both measures that tell.
    fn headline(&self, subjects: &[Subject]) -> Option<String> {
        let leads = |subject: &Subject| {
            let pieces = greedy_leads(subject, Measure::Components);
            pieces.zip(greedy_leads(subject, Measure::LargestComponent))
        };
        let leads = Vec::from_iter(subjects.iter().filter_map(leads));
        let graphs = Some(leads.len()).filter(|&count| count >= 2)?;
        let most_pieces = leads.iter().filter(|(pieces, _)| *pieces).count();
        let outdone = leads.iter().filter(|(_, largest)| !largest).count();
        Some(format!(
            "Greedy leaves the most pieces on {most_pieces} of {graphs} graphs, and another \
             strategy leaves a smaller largest component on {outdone}."
        ))
    }
}

fn columns(measures: &BTreeSet<Measure>) -> Vec<Column> {
    let mut columns = vec![
        Column::text("dataset", "Network"),
        Column::hidden("component"),
        Column::text("strategy", "Strategy"),
        Column::numbers(&["k"], &["k"]),
        Column::spread("delta", &["Δρ"]),
    ];
    for measure in measures {
        columns.push(Column::spread(&measure.column(), &[measure.title()]));
    }
    columns
}

/// With no method, the row of the untouched graph.
fn row(
    subject: &Subject,
    title: &str,
    method: Option<&Method>,
    measures: &BTreeSet<Measure>,
    absences: &mut Absences,
) -> Vec<Entry> {
    let dataset = subject.dataset();
    let k = method.map_or(0, |_| subject.largest_k());
    let delta = method.map_or(Ok(Spread::single(0.0)), |method| subject.delta(method, k));
    let mut row = vec![
        Entry::dataset(dataset),
        Entry::text(dataset.component_name()),
        Entry::text(title),
        Entry::count(Some(k)),
        Entry::spread(&delta, |delta| show_measure(delta.mean, false)),
    ];
    for &measure in measures {
        if !subject.experiment.measures.contains(&measure) {
            row.push(Entry::dash());
            continue;
        }
        let found = match method {
            Some(method) => subject.measure(method, measure, k),
            None => subject.untouched(measure),
        };
        absences.add(dataset.title(), found.as_ref().err());
        row.push(Entry::spread(&found, |values| {
            if values.is_partly_infinite() {
                return "∞ for some seeds".into();
            }
            show_measure(values.mean, measure.is_count())
        }));
    }
    row
}

/// Whether no other strategy does more to a measure, at the largest k. Unlike a `most-damage` claim,
/// this counts every setting of every strategy.
fn greedy_leads(subject: &Subject, measure: Measure) -> Option<bool> {
    let most_damage = |is_greedy: bool| {
        let mut damages = Vec::new();
        for method in subject.attacks() {
            if method.is(Strategy::Greedy) == is_greedy {
                let found = subject.measure(&method, measure, subject.largest_k());
                let mean = found.ok()?.mean;
                let rises = measure.rises_with_damage();
                damages.push(if rises { mean } else { -mean });
            }
        }
        damages.into_iter().reduce(f64::max)
    };
    Some(most_damage(true)? >= most_damage(false)?)
}
