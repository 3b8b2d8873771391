//! The tie rule: among scores within 1e-9 relative of the best, the first edge wins.

use crate::support::error::Error;

/// A score ties with the best if it is at least this share of it.
pub const TIED: f64 = 1.0 - 1e-9;

/// The score of an edge that cannot be picked.
pub const OUT: f64 = -1.0;

/// The winner among non-negative scores in edge order, unless all are [`OUT`].
pub fn winner(mut scores: impl Iterator<Item = f64> + Clone) -> Option<usize> {
    let best = scores.clone().fold(0.0, f64::max);
    let bar = TIED * best;
    scores.position(|score| score >= bar)
}

/// For a caller that needs a winner and has none.
pub fn no_winner() -> Error {
    Error::failure("no edge is left to pick")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_score_that_ties_with_the_best_wins() {
        let scores = [OUT, 1.0 - 2e-9, 1.0 - 5e-10, 1.0];
        assert_eq!(winner(scores.into_iter()), Some(2));
        assert_eq!(winner([OUT, 0.0, 0.0].into_iter()), Some(1));
    }

    #[test]
    fn nobody_wins_when_nobody_runs() {
        assert_eq!(winner([OUT, OUT].into_iter()), None);
        assert_eq!(winner([].into_iter()), None);
    }
}
