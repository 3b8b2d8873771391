//! Ranks from 1, in which tied values share the mean of their places.

use crate::report::statistics::are_tied;

/// The highest value has rank 1, and ties are those of the tie rule.
pub fn from_highest(values: &[f64]) -> Vec<f64> {
    let negated = Vec::from_iter(values.iter().map(|value| -value));
    from_lowest(&negated, are_tied)
}

/// A group of ties is its lowest value and all that tie with that one.
pub fn from_lowest(values: &[f64], tie: impl Fn(f64, f64) -> bool) -> Vec<f64> {
    let mut order = Vec::from_iter(0..values.len());
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let mut ranks = vec![0.0; values.len()];
    let mut start = 0;
    while start < order.len() {
        let ties = |index: &&usize| tie(values[order[start]], values[**index]);
        let end = start + 1 + order[start + 1..].iter().take_while(ties).count();
        for &index in &order[start..end] {
            ranks[index] = (start + 1 + end) as f64 / 2.0;
        }
        start = end;
    }
    ranks
}
