//! Wilcoxon's signed-rank test, two-sided (Demšar 2006, Section 3.1.3).
//!
//! Zeros take the lowest ranks and then count for neither side (Pratt 1959). Demšar splits their
//! ranks evenly, which moves both sums alike and gives the same exact p.

use std::cmp::Ordering;
use std::f64::consts::SQRT_2;

use super::ranks;
use crate::forest::tie::TIED;

/// With more differences than this that are not zero, the normal approximation is used.
pub const MOST_EXACT: usize = 50;

pub struct Wilcoxon {
    /// The sum of the positive differences' ranks against that of the negative ones'.
    pub side: Ordering,
    pub p: f64,
}

/// The `differences` are relative already, so their sizes tie if they are 1e-9 apart or less.
pub fn test(differences: &[f64]) -> Wilcoxon {
    let mut nonzero = differences.to_vec();
    nonzero.retain(|&difference| difference != 0.0);
    let zeros = (differences.len() - nonzero.len()) as f64;
    let sizes = Vec::from_iter(nonzero.iter().map(|difference| difference.abs()));
    let mut ranks = ranks::from_lowest(&sizes, |low, high| high - low <= 1.0 - TIED);
    for rank in &mut ranks {
        *rank += zeros;
    }

    let sum_where = |has_sign: fn(f64) -> bool| {
        let ranked = ranks.iter().zip(&nonzero);
        let chosen = ranked.filter(|(_, difference)| has_sign(**difference));
        chosen.fold(0.0, |sum, (rank, _)| sum + rank)
    };
    let positive = sum_where(f64::is_sign_positive);
    let negative = sum_where(f64::is_sign_negative);
    let smaller = positive.min(negative);
    let tail = if ranks.len() <= MOST_EXACT {
        exact_tail(&ranks, smaller)
    } else {
        normal_tail(&ranks, smaller)
    };
    Wilcoxon {
        side: positive.total_cmp(&negative),
        p: (2.0 * tail).min(1.0),
    }
}

/// The chance that the ranks add up to at most `limit`, if a coin decides whether each one counts.
fn exact_tail(ranks: &[f64], limit: f64) -> f64 {
    // Shared ranks may end in a half, so sums are counted in halves.
    let halves = |rank: f64| (2.0 * rank) as usize;
    let mut ways = vec![0_u64; halves(limit) + 1];
    ways[0] = 1;
    for &rank in ranks {
        for sum in (halves(rank)..ways.len()).rev() {
            ways[sum] += ways[sum - halves(rank)];
        }
    }
    ways.iter().sum::<u64>() as f64 / (1_u64 << ranks.len()) as f64
}

/// The same chance from that sum's mean and variance, with no correction for continuity.
fn normal_tail(ranks: &[f64], limit: f64) -> f64 {
    let mean = ranks.iter().sum::<f64>() / 2.0;
    let variance = ranks.iter().map(|rank| rank * rank).sum::<f64>() / 4.0;
    libm::erfc((mean - limit) / variance.sqrt() / SQRT_2) / 2.0
}
