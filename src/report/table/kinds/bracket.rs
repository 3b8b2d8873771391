//! How near the optimum: Greedy, the best set found, and the upper bound.

use super::{Absences, Column, Entry, Table, TableKind};
use crate::experiment::job::{Check, Work};
use crate::experiment::spec::Needs;
use crate::report::results::{Found, Selection, Subject, method_title};
use crate::strategy::Strategy;
use crate::support::text::{counted, significant};

const PROVEN: &str = "Proven share of the optimum (%)";
const NOTE: &str = "The optimum lies between the best set found, by any strategy with any seed, and \
    the upper bound. Proven shares are rounded down. The paper's guarantee is Theorem 1 with the \
    bounds of Lemma 2.";

pub struct Bracket;

impl TableKind for Bracket {
    fn needs(&self) -> Needs {
        Needs::Work(&[Work::Check(Check::Bound)])
    }

    fn build(&self, selection: &Selection) -> Table {
        let columns = vec![
            Column::text("dataset", "Network"),
            Column::hidden("component"),
            Column::numbers(&["k"], &["k"]),
            Column::numbers(&["greedy"], &["Δρ", "Greedy"]),
            Column::numbers(&["best"], &["Δρ", "best found"]),
            Column::numbers(&["upper_bound"], &["Δρ", "upper bound"]),
            Column::numbers(&["share"], &[PROVEN, "Greedy"]),
            Column::numbers(&["best_share"], &[PROVEN, "best found"]),
            Column::numbers(&["paper_guarantee"], &[PROVEN, "paper's guarantee"]),
            Column::text("best_by", "Found by"),
        ];
        let mut table = Table::of(selection, columns);
        let mut absences = Absences::default();
        for subject in &selection.subjects {
            for &k in &subject.experiment.ks {
                table.rows.push(row(subject, k, &mut absences));
            }
        }
        table.notes.push(NOTE.into());
        table.notes.extend(absences.notes());
        table
    }

    /// The range of Greedy's proven shares at each subject's largest k.
    fn headline(&self, subjects: &[Subject]) -> Option<String> {
        let at_largest = |subject: &Subject| subject.proven_share(subject.largest_k()).ok();
        let mut shares = Vec::from_iter(subjects.iter().filter_map(at_largest));
        shares.sort_by(f64::total_cmp);
        let last = shares.len().checked_sub(1)?;
        let least = rounded_down(shares[0]);
        let mut text = format!("Greedy is proven to reach at least {least}% of the optimum");
        let has_several_ks = |subject: &Subject| subject.experiment.ks.len() > 1;
        if subjects.iter().any(has_several_ks) {
            text += " at the largest k";
        }
        if last > 0 {
            let graphs = counted(shares.len(), "graph");
            let median = rounded_down((shares[last / 2] + shares[last.div_ceil(2)]) / 2.0);
            text += &format!(" on each of {graphs}, and {median}% in the median");
        }
        Some(text + ".")
    }
}

fn rounded_down(percent: f64) -> String {
    // A share that misses 100 only by the bound's room for rounding reads 100.
    format!("{:.2}", (100.0 * percent + 1e-4).floor() / 100.0)
}

fn row(subject: &Subject, k: usize, absences: &mut Absences) -> Vec<Entry> {
    let dataset = subject.dataset();
    let greedy = subject
        .delta_of(Strategy::Greedy, k)
        .map(|delta| delta.mean);
    let best = subject.best_found(k);
    let bound = subject.bound(k);
    absences.add(dataset.title(), best.as_ref().err());
    absences.add(dataset.title(), bound.as_ref().err());

    let best_delta = best.clone().map(|(_, delta)| delta);
    let upper_bound = bound.clone().map(|bound| bound.upper_bound);
    let best_share = || Ok(100.0 * best_delta.clone()? / upper_bound.clone()?);
    let guarantee = bound.map(|bound| 100.0 * bound.paper_ratio());
    let found_by = best.map(|(method, _)| Entry::text(method_title(subject.spec(), &method, &[])));
    let entry = |value: &Found<f64>, show: fn(f64) -> String| match value {
        Ok(value) => Entry::number(Some(*value), show),
        Err(absence) => Entry::absent(absence),
    };
    let delta = |value: f64| significant(value, 7);
    vec![
        Entry::dataset(dataset),
        Entry::text(dataset.component_name()),
        Entry::count(Some(k)),
        entry(&greedy, delta),
        entry(&best_delta, delta),
        entry(&upper_bound, delta),
        entry(&subject.proven_share(k), rounded_down),
        entry(&best_share(), rounded_down),
        entry(&guarantee, |percent| significant(percent, 2)),
        found_by.unwrap_or_else(|_| Entry::dash()),
    ]
}
