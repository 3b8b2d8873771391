//! Means, spreads and slopes, and how they are shown.

use crate::forest::tie::TIED;
use crate::support::text::{grouped, significant};

/// As `f64::min`, except that what is not a number stays so and cannot vanish.
pub fn lower(a: f64, b: f64) -> f64 {
    if a.is_nan() || a < b { a } else { b }
}

/// As [`lower`], for `f64::max`.
pub fn higher(a: f64, b: f64) -> f64 {
    if a.is_nan() || a > b { a } else { b }
}

/// a − b as a share of the larger of their sizes.
pub fn relative_difference(a: f64, b: f64) -> f64 {
    if a == b {
        return 0.0;
    }
    (a - b) / a.abs().max(b.abs())
}

/// By the tie rule. An infinite value ties only with itself.
pub fn are_tied(a: f64, b: f64) -> bool {
    relative_difference(a, b).abs() <= 1.0 - TIED
}

/// A quantity over seeds, or over the graphs of a family.
#[derive(Debug, Clone, Copy)]
pub struct Spread {
    pub mean: f64,
    pub low: f64,
    pub high: f64,
    /// The sample standard deviation; 0 for a single value.
    pub deviation: f64,
    pub count: usize,
}

impl Spread {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values: Vec<f64> = values.into_iter().collect();
        let low = values.iter().copied().reduce(lower)?;
        let high = values.iter().copied().reduce(higher)?;
        let count = values.len();
        let mean = values.iter().sum::<f64>() / count as f64;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        // Values that are all infinite agree.
        let variance = if low == high && low.is_infinite() {
            0.0
        } else {
            squares / (count - 1).max(1) as f64
        };
        Some(Self {
            mean,
            low,
            high,
            deviation: variance.sqrt(),
            count,
        })
    }

    pub fn single(value: f64) -> Self {
        Self {
            mean: value,
            low: value,
            high: value,
            deviation: 0.0,
            count: 1,
        }
    }

    /// Then one seed decides the mean.
    pub fn is_partly_infinite(self) -> bool {
        self.low.is_finite() && self.high.is_infinite()
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            mean: self.mean * factor,
            low: self.low * factor,
            high: self.high * factor,
            deviation: self.deviation * factor,
            count: self.count,
        }
    }

    /// `mean ± deviation`, or the one value.
    pub fn show(self, format: impl Fn(f64) -> String) -> String {
        if self.count > 1 {
            format!("{} ± {}", format(self.mean), format(self.deviation))
        } else {
            format(self.mean)
        }
    }

    /// `low to high`, or nothing for one value.
    pub fn range(self, unit: &str) -> String {
        if self.count <= 1 {
            return String::new();
        }
        let low = significant(self.low, 4);
        let high = significant(self.high, 4);
        format!("{low} to {high}{unit}")
    }
}

/// Three digits, or all those before the point.
pub fn amount(size: f64) -> String {
    match size {
        1000.0..1e18 => grouped(size.round() as usize),
        _ => significant(size, 3),
    }
}

pub fn show_measure(value: f64, is_count: bool) -> String {
    match value {
        f64::INFINITY => "∞".into(),
        0.0 => "0".into(),
        _ if is_count && (value.fract() == 0.0 || value >= 1000.0) => {
            grouped(value.round() as usize)
        }
        _ if is_count => format!("{value:.1}"),
        _ => significant(value, 5),
    }
}

/// Points (x, y) that share a factor.
pub type Points = Vec<(f64, f64)>;

/// The least-squares exponent e of y ∝ xᵉ, where each group of points has a factor of its own. There is
/// none unless x varies within some group.
pub fn exponent(groups: &[Points]) -> Option<f64> {
    let mut covariance = 0.0;
    let mut variance = 0.0;
    for group in groups {
        let positive = group.iter().filter(|(x, y)| *x > 0.0 && *y > 0.0);
        let logs: Points = positive.map(|(x, y)| (x.ln(), y.ln())).collect();
        let middle = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
        covariance += logs.iter().map(|(x, y)| (x - middle) * y).sum::<f64>();
        variance += logs.iter().map(|(x, _)| (x - middle).powi(2)).sum::<f64>();
    }
    (variance > 1e-9).then(|| covariance / variance)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spread_has_the_sample_deviation() {
        // The squares about the mean 4 are 9, 1 and 16, and 26/2 = 13.
        let spread = Spread::of([3.0, 8.0, 1.0]).unwrap();
        assert_eq!([spread.mean, spread.low, spread.high], [4.0, 1.0, 8.0]);
        assert_eq!(spread.deviation, 13f64.sqrt());
        assert_eq!(spread.range(" s"), "1.000 to 8.000 s");

        let scaled = spread.times(10.0);
        assert_eq!(scaled.show(|value| format!("{value:.1}")), "40.0 ± 36.1");
        assert_eq!(scaled.range(""), "10.00 to 80.00");
    }

    #[test]
    fn one_value_has_no_spread_and_none_has_no_mean() {
        let single = Spread::of([2.5]).unwrap();
        assert_eq!(single.deviation, 0.0);
        assert_eq!(single.show(|value| value.to_string()), "2.5");
        assert_eq!(single.range("%"), "");
        assert!(Spread::of([]).is_none());
    }

    #[test]
    fn what_is_not_a_number_spoils_both_ends_of_a_spread() {
        for values in [[f64::NAN, 1.0], [1.0, f64::NAN]] {
            let spread = Spread::of(values).unwrap();
            assert!(spread.low.is_nan() && spread.high.is_nan());
        }
    }

    #[track_caller]
    fn assert_exponent(groups: &[Points], expected: f64) {
        let found = exponent(groups).unwrap();
        assert!((found - expected).abs() < 1e-12, "{found}");
    }

    #[test]
    fn the_exponent_is_the_least_squares_slope_of_the_logarithms() {
        // In base 2 these are (0, 0), (1, 2) and (2, 3).
        assert_exponent(&[vec![(1.0, 1.0), (2.0, 4.0), (4.0, 8.0)]], 1.5);
    }

    #[test]
    fn each_group_has_its_own_factor_and_counts_by_its_width() {
        // Slopes 1 and 2, over widths 1 and 2 in base 2: (1·1² + 2·2²)/(1² + 2²).
        let narrow = vec![(1.0, 1000.0), (2.0, 2000.0)];
        let wide = vec![(8.0, 1.0), (32.0, 16.0)];
        assert_exponent(&[narrow, Vec::new(), wide], 1.8);
    }

    #[test]
    fn a_fit_skips_what_has_no_logarithm_and_needs_two_values_of_x() {
        assert_exponent(&[vec![(1.0, 3.0), (5.0, 0.0), (3.0, 27.0)]], 2.0);
        let one_x_each = [vec![(2.0, 1.0), (2.0, 5.0)], vec![(3.0, 9.0)]];
        assert_eq!(exponent(&one_x_each), None);
    }
}
