//! Lemma 2, on the submodularity ratio γ and the curvature α. A set of edges is a number with one
//! bit for each edge, as in [`Subsets`].

use super::finding::{Finding, Measured};
use crate::experiment::checks::Subsets;
use crate::report::results::Subject;
use crate::report::statistics::{higher, lower};

/// The lemma's two statements.
#[derive(Clone, Copy)]
pub enum Half {
    /// γ ≥ 1/(1 + λ)² and α ≤ 1 − 1/(1 + λ)².
    Bounds,
    /// γ < 1 and α > 0.
    Strict,
}

#[derive(Clone, Copy, strum::Display)]
enum Ratio {
    #[strum(to_string = "γ")]
    Submodularity,
    #[strum(to_string = "α")]
    Curvature,
}

#[derive(Clone, Copy, strum::Display)]
enum Relation {
    #[strum(to_string = "≥")]
    AtLeast,
    #[strum(to_string = "≤")]
    AtMost,
    #[strum(to_string = "<")]
    Below,
    #[strum(to_string = ">")]
    Above,
}

struct Inequality {
    relation: Relation,
    limit: f64,
}

impl Inequality {
    fn of(half: Half, ratio: Ratio, subsets: &Subsets) -> Self {
        let floor = (1.0 + subsets.largest_eigenvalue).powi(-2);
        let (relation, limit) = match (half, ratio) {
            (Half::Bounds, Ratio::Submodularity) => (Relation::AtLeast, floor),
            (Half::Bounds, Ratio::Curvature) => (Relation::AtMost, 1.0 - floor),
            (Half::Strict, Ratio::Submodularity) => (Relation::Below, 1.0),
            (Half::Strict, Ratio::Curvature) => (Relation::Above, 0.0),
        };
        Self { relation, limit }
    }

    /// A value within the tolerance of the limit counts as equal to it.
    fn margin(&self, value: f64, tolerance: f64) -> f64 {
        match self.relation {
            Relation::AtLeast => value - self.limit + tolerance,
            Relation::AtMost => self.limit - value + tolerance,
            Relation::Below => self.limit - value - tolerance,
            Relation::Above => value - self.limit - tolerance,
        }
    }
}

pub fn findings(subject: &Subject, half: Half, tolerance: f64) -> [Finding; 2] {
    [Ratio::Submodularity, Ratio::Curvature].map(|ratio| finding(subject, half, ratio, tolerance))
}

fn finding(subject: &Subject, half: Half, ratio: Ratio, tolerance: f64) -> Finding {
    let case = format!("{}, {ratio}", subject.dataset().title());
    let subsets = match subject.subsets() {
        Ok(subsets) => subsets,
        Err(absence) => return Finding::untested(case, absence.describe()),
    };
    let inequality = Inequality::of(half, ratio, subsets);
    let rounded_limit = (inequality.limit * 1e4).round() / 1e4;
    let paper = format!("{ratio} {} {rounded_limit}", inequality.relation);
    let value = match ratio {
        Ratio::Submodularity => submodularity_ratio(subsets),
        Ratio::Curvature => curvature(subsets),
    };
    let margin = inequality.margin(value, tolerance);
    let measured = Measured::new(margin, format!("{ratio} = {value:.4}"));
    Finding::new(case, paper, || Ok(measured))
}

/// Definition 3: the least ratio of the separate gains of a set to its joint gain.
fn submodularity_ratio(subsets: &Subsets) -> f64 {
    let all = subsets.index.len() - 1;
    let mut least = f64::MAX;
    for deleted in parts_of(all) {
        for added in parts_of(all & !deleted).filter(|&added| added != 0) {
            let separately: f64 = edges_of(added).map(|own| subsets.gain(own, deleted)).sum();
            least = lower(least, separately / subsets.gain(added, deleted));
        }
    }
    least
}

/// Definition 4: the largest share of an edge's gain that further deletions can take away.
fn curvature(subsets: &Subsets) -> f64 {
    let all = subsets.index.len() - 1;
    let mut largest: f64 = 0.0;
    for edge in edges_of(all) {
        for later in parts_of(all & !edge) {
            for earlier in parts_of(later) {
                let kept = subsets.gain(edge, later) / subsets.gain(edge, earlier);
                largest = higher(largest, 1.0 - kept);
            }
        }
    }
    largest
}

/// The subsets of a set, itself and the empty one included.
fn parts_of(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |&part| Some(part.checked_sub(1)? & set))
}

/// The edges of a set, each as a set of its own.
fn edges_of(set: usize) -> impl Iterator<Item = usize> {
    let edges = (0..usize::BITS - set.leading_zeros()).map(|position| 1 << position);
    edges.filter(move |edge| set & edge != 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// ρ for each set of deleted edges: {}, {a}, {b}, {a, b}, {c}, {a, c}, {b, c}, {a, b, c}.
    fn table(index: &[f64]) -> Subsets {
        Subsets {
            edges: vec![Default::default(); index.len().ilog2() as usize],
            weighted: false,
            index: index.into(),
            betweenness: Vec::new(),
            largest_eigenvalue: 1.0,
        }
    }

    #[test]
    fn gains_that_add_up_have_ratio_one_and_no_curvature() {
        let additive = table(&[10.0, 11.0, 12.0, 13.0, 14.0, 15.0, 16.0, 17.0]);
        assert_eq!(submodularity_ratio(&additive), 1.0);
        assert_eq!(curvature(&additive), 0.0);
    }

    #[test]
    fn gains_that_grow_lower_the_ratio_and_gains_that_shrink_give_curvature() {
        let growing = table(&[0.0, 1.0, 2.0, 12.0]);
        assert_eq!(submodularity_ratio(&growing), (1.0 + 2.0) / 12.0);
        assert_eq!(curvature(&growing), 0.0);

        // After b, the gain of a is 1 in place of 4.
        let shrinking = table(&[0.0, 4.0, 8.0, 9.0]);
        assert_eq!(submodularity_ratio(&shrinking), 1.0);
        assert_eq!(curvature(&shrinking), 0.75);
    }

    #[test]
    fn the_worst_case_may_come_only_after_another_deletion() {
        // After c, the edges a and b gain 1 each and 8 together. Untouched, they gain 4 each.
        let late = table(&[0.0, 4.0, 4.0, 8.0, 4.0, 5.0, 5.0, 12.0]);
        assert_eq!(submodularity_ratio(&late), 0.25);

        // a gains 1 at first, 8 after b, and 1 again after b and c.
        let late = table(&[0.0, 1.0, 1.0, 9.0, 8.0, 9.0, 16.0, 17.0]);
        assert_eq!(curvature(&late), 1.0 - 1.0 / 8.0);
    }

    #[test]
    fn gains_of_zero_give_no_ratio_rather_than_that_of_the_other_sets() {
        let stuck = table(&[0.0, 0.0, 1.0, 1.0]);
        assert!(submodularity_ratio(&stuck).is_nan());
        assert!(curvature(&stuck).is_nan());
    }

    #[test]
    fn a_value_at_its_limit_meets_a_bound_but_no_strict_inequality() {
        let subsets = table(&[0.0, 1.0]);
        let margin = |half, ratio, value| Inequality::of(half, ratio, &subsets).margin(value, 1e-9);
        assert_eq!(margin(Half::Bounds, Ratio::Submodularity, 0.25), 1e-9);
        assert_eq!(margin(Half::Bounds, Ratio::Curvature, 0.75), 1e-9);
        assert_eq!(margin(Half::Strict, Ratio::Submodularity, 1.0), -1e-9);
        assert_eq!(margin(Half::Strict, Ratio::Curvature, 0.0), -1e-9);
    }
}
