//! The tie rule: among scores within 1e-9 relative of the best, the first edge wins.

/// A score ties with the best if it is at least this share of it.
pub const TIED: f64 = 1.0 - 1e-9;

/// The winner among non-negative scores in edge order; a negative score is out of the running.
pub fn winner(scores: impl Iterator<Item = f64> + Clone) -> usize {
    let bar = TIED * scores.clone().fold(0.0, f64::max);
    scores
        .into_iter()
        .position(|score| score >= bar)
        .expect("k ≤ m leaves an edge to pick")
}
