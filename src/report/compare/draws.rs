//! What other random draws can do to a value.

use crate::report::statistics::Spread;

/// Fewer seeds say too little of their spread.
pub const LEAST_SEEDS: usize = 3;

/// So few seeds give the difference of two means long tails, and a comparison has hundreds.
const STANDARD_ERRORS: f64 = 6.0;

/// Seeds that happen to agree have no spread, so a mean may always move by this share.
const LEAST_ROOM: f64 = 0.05;

/// FastGreedy stays near Greedy with any seed, and so within this factor of itself.
const SKETCH_FACTOR: f64 = 1.5;

/// Whether two sets of seeds can have one mean.
pub fn means_agree(old: Spread, new: Spread) -> bool {
    let variance = |side: Spread| side.deviation.powi(2) / side.count as f64;
    let standard_error = (variance(old) + variance(new)).sqrt();
    let distance = (new.mean - old.mean).abs();
    distance <= STANDARD_ERRORS * standard_error || distance <= LEAST_ROOM * old.mean
}

/// Whether each of FastGreedy's new values is near the old ones. One wild seed would otherwise
/// widen the standard error enough to hide itself.
pub fn sketches_agree(old: Spread, new: Spread) -> bool {
    new.low >= old.low / SKETCH_FACTOR && new.high <= old.high * SKETCH_FACTOR
}

/// Whether a value lies in the old range over seeds, widened by that range on each side.
pub fn is_within_range(old: Spread, value: f64) -> bool {
    (2.0 * old.low - old.high..=2.0 * old.high - old.low).contains(&value)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spread<const N: usize>(values: [f64; N]) -> Spread {
        Spread::of(values).unwrap()
    }

    #[test]
    fn a_mean_may_move_by_six_standard_errors_or_a_twentieth() {
        // The standard error of the difference is √(2/3), and six of them are 4.899.
        let around = |mean: f64| spread([mean - 1.0, mean, mean + 1.0]);
        assert!(means_agree(around(10.0), around(14.89)));
        assert!(!means_agree(around(10.0), around(14.91)));
        assert!(means_agree(spread([100.0; 3]), spread([95.1; 3])));
        assert!(!means_agree(spread([100.0; 3]), spread([94.9; 3])));
        assert!(!means_agree(around(10.0), spread([10.0, f64::NAN, 10.0])));
    }

    #[test]
    fn one_wild_seed_hides_in_the_mean_but_not_from_the_sketch_s_factor() {
        let old = spread([99.0, 100.0, 101.0]);
        let new = spread([50.0, 100.0, 101.0]);
        assert!(means_agree(old, new) && !sketches_agree(old, new));
        assert!(sketches_agree(old, spread([67.0, 150.0])));
    }

    #[test]
    fn the_range_over_seeds_is_widened_by_itself() {
        let is_within = |value| is_within_range(spread([10.0, 12.0]), value);
        assert!(is_within(8.0) && is_within(14.0));
        assert!(!is_within(7.99) && !is_within(14.01));
        // One seed alone has no range.
        assert!(!is_within_range(spread([100.0]), 100.01));
    }
}
