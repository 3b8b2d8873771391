//! Means, spreads and slopes.

use crate::support::text::significant;

/// A quantity over seeds.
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
        let (low, high) = (
            values.iter().copied().reduce(f64::min)?,
            values.iter().copied().reduce(f64::max)?,
        );
        let (count, mean) = (
            values.len(),
            values.iter().sum::<f64>() / values.len() as f64,
        );
        let variance = values
            .iter()
            .map(|value| (value - mean).powi(2))
            .sum::<f64>()
            / (count - 1).max(1) as f64;
        Some(Self {
            mean,
            low,
            high,
            deviation: variance.sqrt(),
            count,
        })
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            mean: self.mean * factor,
            low: self.low * factor,
            high: self.high * factor,
            deviation: self.deviation * factor,
            ..self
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
        if self.count > 1 {
            format!(
                "{} to {}{unit}",
                significant(self.low, 4),
                significant(self.high, 4)
            )
        } else {
            String::new()
        }
    }
}

/// The least-squares exponent e of y ∝ xᵉ, where each group of points has its own factor.
pub fn exponent(groups: &[Vec<(f64, f64)>]) -> Option<f64> {
    let (mut covariance, mut variance) = (0.0, 0.0);
    for group in groups {
        let logs: Vec<(f64, f64)> = group
            .iter()
            .filter(|(x, y)| *x > 0.0 && *y > 0.0)
            .map(|(x, y)| (x.ln(), y.ln()))
            .collect();
        let middle = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
        covariance += logs.iter().map(|(x, y)| (x - middle) * y).sum::<f64>();
        variance += logs.iter().map(|(x, _)| (x - middle).powi(2)).sum::<f64>();
    }
    (variance > 1e-9).then(|| covariance / variance)
}
