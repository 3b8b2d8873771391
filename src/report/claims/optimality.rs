//! How near the optimum Greedy is: by the paper's guarantee, and by our bound.

use super::finding::{Finding, Measured};
use crate::experiment::checks::{Subsets, paper_ratio};
use crate::forest::tie::{OUT, TIED, winner};
use crate::report::results::{Found, Subject};
use crate::report::statistics::{higher, lower};
use crate::strategy::Strategy;
use crate::support::text::significant;

/// Theorem 1 with Lemma 2, at every k.
pub fn guarantee(subject: &Subject) -> Finding {
    let k = subject.experiment.largest_k();
    let ratio = match subject.subsets() {
        Ok(subsets) => Ok(paper_ratio(subsets.largest_eigenvalue)),
        Err(_) => subject.bound(k).map(|own| own.paper_ratio()),
    };
    let paper = ratio.as_ref().map_or(String::new(), |own| {
        format!("at least {}%", significant(100.0 * own, 2))
    });
    Finding::new(subject.dataset().title(), paper, || {
        let promised = 100.0 * ratio?;
        if let Ok(subsets) = subject.subsets() {
            let share = 100.0 * least_ratio(subsets);
            let ours = if share >= 100.0 * TIED {
                "optimal at every k".to_owned()
            } else {
                format!("{share:.2}% at the worst k")
            };
            return Ok(Measured::new(share - promised, ours));
        }
        Measured::hardest(subject.experiment.ks.iter().map(|&k| {
            let Ok(optimum) = subject.delta_of(Strategy::Optimum, k) else {
                return proven_at(subject, k, promised);
            };
            let share = 100.0 * subject.delta_of(Strategy::Greedy, k)?.mean / optimum.mean;
            Ok(Measured::new(
                share - promised,
                format!("{share:.2}% at k = {k}"),
            ))
        }))
    })
}

pub fn proven_share(subject: &Subject, at_least: f64) -> Finding {
    let paper = format!("no number (we ask {at_least}% or more)");
    let k = subject.experiment.largest_k();
    Finding::new(subject.dataset().title(), paper, || {
        proven_at(subject, k, at_least)
    })
}

fn proven_at(subject: &Subject, k: usize, at_least: f64) -> Found<Measured> {
    let share = subject.proven_share(k)?;
    let shown = (10.0 * share).floor() / 10.0;
    Ok(Measured::new(
        share - at_least,
        format!("at least {shown:.1}% at k = {k}"),
    ))
}

/// Of Greedy's Δρ to the optimum's, over every k.
fn least_ratio(subsets: &Subsets) -> f64 {
    let m = subsets.edges.len();
    let mut optima = vec![0.0; m + 1];
    for set in 0..subsets.index.len() {
        let k = set.count_ones() as usize;
        optima[k] = higher(optima[k], subsets.gain(set, 0));
    }
    let mut deleted = 0;
    let mut least = 1.0;
    for optimum in &optima[1..] {
        let gain = |edge: usize| {
            if deleted & (1 << edge) == 0 {
                subsets.gain(1 << edge, deleted)
            } else {
                OUT
            }
        };
        let Some(edge) = winner((0..m).map(gain)) else {
            return f64::NAN;
        };
        deleted |= 1 << edge;
        least = lower(least, subsets.gain(deleted, 0) / optimum);
    }
    least
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn greedy_s_ratio_is_that_of_its_worst_k() {
        // Greedy takes a, and then reaches 4 where b and c together reach 8.
        let subsets = Subsets {
            edges: vec![Default::default(); 3],
            weighted: false,
            index: vec![0.0, 3.0, 1.0, 4.0, 1.0, 4.0, 8.0, 9.0],
            betweenness: Vec::new(),
            largest_eigenvalue: 1.0,
        };
        assert_eq!(least_ratio(&subsets), 0.5);
    }
}
