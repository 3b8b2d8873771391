//! The worked examples, the bounds on ρ, monotonicity, and ApproxC's guarantee. A set of edges is
//! a number with one bit for each edge, as in [`Subsets`].

use super::finding::{Finding, Measured};
use crate::experiment::checks::Subsets;
use crate::experiment::job::Method;
use crate::experiment::record::Status;
use crate::report::results::{Absence, Found, Subject, method_settings};
use crate::report::statistics::{higher, lower};
use crate::support::text::{grouped, significant};

type Edge = [String; 2];

fn edge_name(edge: &Edge) -> String {
    edge.join("–")
}

fn position(subsets: &Subsets, edge: &Edge) -> Found<usize> {
    subsets.find(edge).ok_or_else(|| {
        let cause = format!("the graph has no edge {}", edge_name(edge));
        Absence::new(Status::Unavailable, cause)
    })
}

fn near(value: f64, paper: f64, tolerance: f64) -> Measured {
    // An exact match holds with a tolerance of 0 too.
    let margin = 1.0 - (value - paper).abs() / tolerance.max(f64::MIN_POSITIVE);
    Measured::new(margin, significant(value, 6))
}

pub fn gain(
    subject: &Subject,
    edge: &Edge,
    after: Option<&Edge>,
    paper: f64,
    tolerance: f64,
) -> Finding {
    let mut case = format!("{}, gain of {}", subject.dataset().title(), edge_name(edge));
    if let Some(after) = after {
        case += &format!(" after {}", edge_name(after));
    }
    Finding::new(case, paper.to_string(), || {
        let subsets = subject.subsets()?;
        let deleted = match after {
            Some(after) => 1 << position(subsets, after)?,
            None => 0,
        };
        let added = 1 << position(subsets, edge)?;
        Ok(near(subsets.gain(added, deleted), paper, tolerance))
    })
}

pub fn betweenness(subject: &Subject, edge: &Edge, paper: f64, tolerance: f64) -> Finding {
    let dataset = subject.dataset().title();
    let case = format!("{dataset}, betweenness of {}", edge_name(edge));
    Finding::new(case, paper.to_string(), || {
        let subsets = subject.subsets()?;
        let value = subsets.betweenness[position(subsets, edge)?];
        Ok(near(value, paper, tolerance))
    })
}

/// Values of ρ.
struct Range {
    low: f64,
    high: f64,
}

impl Range {
    /// Section IV-B: n(n − 1)/(n + 1) ≤ ρ ≤ n(n − 1).
    fn allowed(n: usize) -> Self {
        let n = n as f64;
        Self {
            low: n * (n - 1.0) / (n + 1.0),
            high: n * (n - 1.0),
        }
    }

    fn of(values: &[f64]) -> Self {
        Self {
            low: values.iter().copied().fold(f64::MAX, lower),
            high: values.iter().copied().fold(f64::MIN, higher),
        }
    }

    fn describe(&self) -> String {
        let low = significant(self.low, 5);
        let high = significant(self.high, 5);
        format!("{low} to {high}")
    }
}

/// The bounds hold for every subgraph, and are met by the complete and by the empty graph alone.
pub fn index_bounds(subject: &Subject, tolerance: f64) -> Finding {
    let paper = match subject.facts() {
        Ok(facts) => Range::allowed(facts.n).describe(),
        Err(_) => String::new(),
    };
    Finding::new(subject.dataset().title(), paper, || {
        let subsets = subject.subsets()?;
        if subsets.weighted {
            return Err(Absence::inapplicable(
                "the bounds are for unweighted graphs",
            ));
        }
        let margin = margin_to_bounds(subsets, subject.facts()?.n, tolerance);
        let range = Range::of(&subsets.index).describe();
        let ours = format!("{range} over {} subgraphs", grouped(subsets.index.len()));
        Ok(Measured::new(margin, ours))
    })
}

fn margin_to_bounds(subsets: &Subsets, n: usize, tolerance: f64) -> f64 {
    let bounds = Range::allowed(n);
    let margin = |distance: f64, should_meet: bool| {
        if should_meet {
            tolerance - distance.abs()
        } else {
            distance - tolerance
        }
    };
    let mut least = f64::MAX;
    for (deleted, &index) in subsets.index.iter().enumerate() {
        let edges_left = subsets.edges.len() - deleted.count_ones() as usize;
        let is_complete = 2 * edges_left == n * (n - 1);
        let is_empty = edges_left == 0;
        least = lower(least, margin(index / bounds.low - 1.0, is_complete));
        least = lower(least, margin(1.0 - index / bounds.high, is_empty));
    }
    least
}

/// Proposition 1.
pub fn monotone(subject: &Subject) -> Finding {
    Finding::new(subject.dataset().title(), "above 0", || {
        let least = least_gain(subject.subsets()?);
        let ours = format!("least gain {}", significant(least, 4));
        // A gain of exactly 0 must fail.
        Ok(Measured::new(least - f64::MIN_POSITIVE, ours))
    })
}

fn least_gain(subsets: &Subsets) -> f64 {
    let mut least = f64::MAX;
    for edge in (0..subsets.edges.len()).map(|position| 1 << position) {
        for deleted in (0..subsets.index.len()).filter(|set| set & edge == 0) {
            least = lower(least, subsets.gain(edge, deleted));
        }
    }
    least
}

/// Theorem 2.
pub fn sketch_guarantee(subject: &Subject) -> Vec<Finding> {
    let checks = subject.sketch_checks();
    checks.iter().map(|own| worst_edge(subject, own)).collect()
}

fn worst_edge(subject: &Subject, check: &Method) -> Finding {
    let case = format!("{}, {}", subject.dataset().title(), method_settings(check));
    let allowed = 100.0 * check.eps().unwrap_or_default() / 3.0;
    let paper = format!("at most {}%", significant(allowed, 3));
    Finding::new(case, paper, || {
        let worst = subject.sketch_error(check, |error| 100.0 * error.largest)?;
        let rows = subject.sketch_error(check, |error| error.rows as f64)?;
        let ours = format!(
            "worst edge {}% with {} rows",
            significant(worst.high, 4),
            grouped(rows.mean as usize)
        );
        Ok(Measured {
            margin: 1.0 - worst.high / allowed,
            ours,
            spread: worst.range("%"),
        })
    })
}
