//! The worked examples, the bounds, and ApproxC's guarantee.

use super::{Finding, Measured};
use crate::experiment::checks::Subsets;
use crate::experiment::job::Method;
use crate::report::results::{Absence, Found, Subject};
use crate::support::text::{grouped, significant};

fn edge_in(subsets: &Subsets, ends: &[String; 2]) -> Found<usize> {
    subsets.find(ends).ok_or_else(|| Absence {
        status: "unavailable",
        cause: format!("the graph has no edge {}", ends.join("–")),
    })
}

fn near(value: f64, paper: f64, tolerance: f64) -> Measured {
    Measured::new(
        1.0 - (value - paper).abs() / tolerance,
        significant(value, 6),
    )
}

pub fn gain(
    subject: &Subject,
    edge: &[String; 2],
    after: Option<&[String; 2]>,
    paper: f64,
    tolerance: f64,
) -> Finding {
    let condition = after.map_or(String::new(), |after| format!(" after {}", after.join("–")));
    Finding::new(
        format!(
            "{}, gain of {}{condition}",
            subject.dataset().title(),
            edge.join("–")
        ),
        paper.to_string(),
        || {
            let subsets = subject.subsets()?;
            let deleted = after
                .map(|after| edge_in(subsets, after))
                .transpose()?
                .map_or(0, |edge| 1 << edge);
            Ok(near(
                subsets.gain(1 << edge_in(subsets, edge)?, deleted),
                paper,
                tolerance,
            ))
        },
    )
}

pub fn betweenness(subject: &Subject, edge: &[String; 2], paper: f64, tolerance: f64) -> Finding {
    Finding::new(
        format!(
            "{}, betweenness of {}",
            subject.dataset().title(),
            edge.join("–")
        ),
        paper.to_string(),
        || {
            let subsets = subject.subsets()?;
            Ok(near(
                subsets.betweenness[edge_in(subsets, edge)?],
                paper,
                tolerance,
            ))
        },
    )
}

/// Section IV-B: n(n − 1)/(n + 1) ≤ ρ ≤ n(n − 1), met by the complete and by the empty graph alone.
pub fn index_bounds(subject: &Subject, tolerance: f64) -> Finding {
    let bounds = |n: f64| (n * (n - 1.0) / (n + 1.0), n * (n - 1.0));
    let span =
        |(low, high): (f64, f64)| format!("{} to {}", significant(low, 5), significant(high, 5));
    Finding::new(
        subject.dataset().title(),
        subject
            .facts()
            .map_or(String::new(), |facts| span(bounds(facts.n as f64))),
        || {
            let (subsets, n) = (subject.subsets()?, subject.facts()?.n);
            let (low, high) = bounds(n as f64);
            let margin = |(set, &index): (usize, &f64)| {
                let left = subsets.edges.len() - set.count_ones() as usize;
                let from_bound = |distance: f64, is_met: bool| {
                    if is_met {
                        tolerance - distance.abs()
                    } else {
                        distance - tolerance
                    }
                };
                from_bound(index / low - 1.0, 2 * left == n * (n - 1))
                    .min(from_bound(1.0 - index / high, left == 0))
            };
            let range = subsets
                .index
                .iter()
                .fold((f64::MAX, f64::MIN), |(low, high), &index| {
                    (low.min(index), high.max(index))
                });
            let lowest = subsets
                .index
                .iter()
                .enumerate()
                .map(margin)
                .fold(f64::MAX, f64::min);
            Ok(Measured::new(
                lowest,
                format!(
                    "{} over {} subgraphs",
                    span(range),
                    grouped(subsets.index.len())
                ),
            ))
        },
    )
}

/// Every (edge, set without it).
fn steps(subsets: &Subsets) -> impl Iterator<Item = (usize, usize)> {
    (0..subsets.edges.len()).flat_map(|edge| {
        (0..subsets.index.len())
            .filter(move |set| set >> edge & 1 == 0)
            .map(move |set| (1 << edge, set))
    })
}

/// The subsets of a set, itself and the empty one included.
fn parts_of(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |&part| {
        part.checked_sub(1).map(|below| below & set)
    })
}

/// Proposition 1.
pub fn monotone(subject: &Subject) -> Finding {
    Finding::new(subject.dataset().title(), "above 0", || {
        let subsets = subject.subsets()?;
        let least = steps(subsets)
            .map(|(edge, set)| subsets.gain(edge, set))
            .fold(f64::MAX, f64::min);
        Ok(Measured::new(
            least - f64::MIN_POSITIVE,
            format!("least gain {}", significant(least, 4)),
        ))
    })
}

/// Definition 3: the least ratio of the separate gains of a set to its joint gain.
fn submodularity_ratio(subsets: &Subsets) -> f64 {
    let (all, mut least) = (subsets.index.len() - 1, f64::MAX);
    for deleted in 0..=all {
        for added in parts_of(all & !deleted).filter(|&added| added != 0) {
            let separately: f64 = (0..subsets.edges.len())
                .map(|edge| subsets.gain(added & 1 << edge, deleted))
                .sum();
            least = least.min(separately / subsets.gain(added, deleted));
        }
    }
    least
}

/// Definition 4: the largest share of an edge's gain that further deletions can take away.
fn curvature(subsets: &Subsets) -> f64 {
    let loss = |(edge, later): (usize, usize)| {
        parts_of(later)
            .map(move |earlier| 1.0 - subsets.gain(edge, later) / subsets.gain(edge, earlier))
    };
    steps(subsets).flat_map(loss).fold(0.0, f64::max)
}

/// Lemma 2: γ ≥ 1/(1 + λ)² and α ≤ 1 − 1/(1 + λ)²; or its other, `strict` halves, γ < 1 and α > 0.
pub fn ratios(subject: &Subject, strict: bool, tolerance: f64) -> Vec<Finding> {
    let floor = subject
        .subsets()
        .map_or(0.0, |subsets| (1.0 + subsets.largest_eigenvalue).powi(-2));
    // Each is a quantity, the relation, its limit, and the side of it on which the quantity must lie.
    let [of_gamma, of_alpha] = if strict {
        [("γ", "<", 1.0, -1.0), ("α", ">", 0.0, 1.0)]
    } else {
        [("γ", "≥", floor, 1.0), ("α", "≤", 1.0 - floor, -1.0)]
    };
    let finding = |(name, relation, limit, side): (&str, &str, f64, f64),
                   quantity: fn(&Subsets) -> f64| {
        let stated = subject.subsets().map_or(String::new(), |_| {
            format!("{name} {relation} {}", (limit * 1e4).round() / 1e4)
        });
        Finding::new(
            format!("{}, {name}", subject.dataset().title()),
            stated,
            || {
                let value = quantity(subject.subsets()?);
                Ok(Measured::new(
                    side * (value - limit) + if strict { -tolerance } else { tolerance },
                    format!("{name} = {value:.4}"),
                ))
            },
        )
    };
    vec![
        finding(of_gamma, submodularity_ratio),
        finding(of_alpha, curvature),
    ]
}

/// Theorem 2.
pub fn sketch_guarantee(subject: &Subject) -> Vec<Finding> {
    let finding = |method: Method| {
        let eps = method.eps().unwrap_or_default();
        let case = [subject.dataset().title(), format!("ε = {eps}")]
            .into_iter()
            .chain(method.variants())
            .collect::<Vec<_>>()
            .join(", ");
        Finding::new(
            case,
            format!("at most {}%", significant(100.0 * eps / 3.0, 3)),
            || {
                let (worst, rows) = (
                    subject.sketch_error(&method, |error| 100.0 * error.largest)?,
                    subject.sketch_error(&method, |error| error.rows as f64)?,
                );
                let ours = format!(
                    "worst edge {}% with {} rows",
                    significant(worst.high, 3),
                    grouped(rows.mean as usize)
                );
                Ok(Measured {
                    margin: 1.0 - worst.high / (100.0 * eps / 3.0),
                    ours,
                    spread: worst.range("%"),
                })
            },
        )
    };
    subject.sketch_checks().into_iter().map(finding).collect()
}
