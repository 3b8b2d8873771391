//! How near the optimum: Greedy, the best set found, and the upper bound.

use super::{Column, Entry, Gaps, Table};
use crate::experiment::spec::{Output, TableKind};
use crate::report::results::{Found, Subject, method_title};
use crate::strategy::Strategy;
use crate::support::text::{counted, significant};

const NOTE: &str = "The optimum lies between the best set found, by any strategy with any seed, and \
    the upper bound. Proven shares are rounded down. The paper's guarantee is Theorem 1 with the \
    bounds of Lemma 2.";

pub fn build(subjects: &[Subject], output: &Output<TableKind>) -> Table {
    let proven = "Proven share of the optimum (%)";
    let columns = vec![
        Column::text("dataset", "Network"),
        Column::hidden("component"),
        Column::numbers(&["k"], &["k"]),
        Column::numbers(&["greedy"], &["Δρ", "Greedy"]),
        Column::numbers(&["best"], &["Δρ", "best found"]),
        Column::numbers(&["upper_bound"], &["Δρ", "upper bound"]),
        Column::numbers(&["share"], &[proven, "Greedy"]),
        Column::numbers(&["best_share"], &[proven, "best found"]),
        Column::numbers(&["paper_guarantee"], &[proven, "paper's guarantee"]),
        Column::text("best_by", "Found by"),
    ];
    let mut table = Table::new(&output.name, &output.title, columns);
    let mut gaps = Gaps::default();
    for subject in subjects {
        for &k in &subject.experiment.ks {
            table.rows.push(row(subject, k, &mut gaps));
        }
    }
    table.notes.extend(headline(subjects));
    table.notes.push(NOTE.into());
    table.notes.extend(gaps.notes());
    table
}

/// The range of Greedy's proven shares at each subject's largest k.
pub fn headline(subjects: &[Subject]) -> Option<String> {
    let at_largest = |own: &Subject| own.proven_share(own.largest_k()).ok();
    let mut shares = Vec::from_iter(subjects.iter().filter_map(at_largest));
    shares.sort_by(f64::total_cmp);
    let last = shares.len().checked_sub(1)?;
    let least = rounded_down(shares[0]);
    let has_several = subjects.iter().any(|own| own.experiment.ks.len() > 1);
    let at = if has_several { " at the largest k" } else { "" };
    if last == 0 {
        return Some(format!(
            "Greedy is proven to reach at least {least}% of the optimum{at}."
        ));
    }
    let median = (shares[last / 2] + shares[last.div_ceil(2)]) / 2.0;
    Some(format!(
        "Greedy is proven to reach at least {least}% of the optimum{at} on each of {}, and \
         {}% in the median.",
        counted(shares.len(), "graph"),
        rounded_down(median)
    ))
}

fn rounded_down(percent: f64) -> String {
    // A share that misses 100 only by the bound's room for rounding reads 100.
    format!("{:.2}", (100.0 * percent + 1e-4).floor() / 100.0)
}

fn row(subject: &Subject, k: usize, gaps: &mut Gaps) -> Vec<Entry> {
    let dataset = subject.dataset();
    let greedy = subject.delta_of(Strategy::Greedy, k).map(|own| own.mean);
    let best = subject.best_found(k);
    let bound = subject.bound(k);
    for absence in [best.as_ref().err(), bound.as_ref().err()]
        .into_iter()
        .flatten()
    {
        gaps.add(dataset.title(), absence);
    }
    let entry = |value: Found<f64>, show: fn(f64) -> String| match value {
        Ok(value) => Entry::number(Some(value), show),
        Err(absence) => Entry::absent(&absence),
    };
    let delta = |value: f64| significant(value, 7);
    let best_delta = best.clone().map(|(_, delta)| delta);
    let upper_bound = bound.clone().map(|own| own.upper_bound);
    let best_share = best_delta
        .clone()
        .and_then(|best| Ok(100.0 * best / upper_bound.clone()?));
    vec![
        Entry::dataset(dataset),
        Entry::text(dataset.component_name()),
        Entry::count(Some(k)),
        entry(greedy, delta),
        entry(best_delta, delta),
        entry(upper_bound, delta),
        entry(subject.proven_share(k), rounded_down),
        entry(best_share, rounded_down),
        entry(bound.map(|own| 100.0 * own.paper_ratio()), |own| {
            significant(own, 2)
        }),
        best.map_or_else(
            |_| Entry::dash(),
            |(method, _)| Entry::text(method_title(&method, &[])),
        ),
    ]
}
