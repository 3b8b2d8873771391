//! An axis fitted to its data. plotters' own lose their labels on a narrow logarithmic range.

use crate::support::text::grouped;

#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    /// From 0.
    Amount,
    /// From 0, with whole-number ticks.
    Count,
    /// Just the range of the data.
    Close,
    Logarithmic,
}

pub struct Axis {
    scale: Scale,
    /// The ends, as exponents on a logarithmic axis.
    low: f64,
    high: f64,
    pub ticks: Vec<(f64, String)>,
    /// The power of ten that the ticks leave out, as a suffix for the axis's label.
    pub factor: String,
}

fn power_of_ten(exponent: i32) -> String {
    let raise = |c: char| {
        c.to_digit(10)
            .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
            .unwrap_or('⁻')
    };
    format!(
        "10{}",
        exponent.to_string().chars().map(raise).collect::<String>()
    )
}

impl Axis {
    pub fn fit(scale: Scale, values: impl Iterator<Item = f64>) -> Self {
        let values = values
            .map(|value| {
                if scale == Scale::Logarithmic {
                    value.log10()
                } else {
                    value
                }
            })
            .filter(|value| value.is_finite());
        let (low, high) = values
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        if scale == Scale::Logarithmic {
            let (low, high) = ((low - 0.05).floor(), (high + 0.05).ceil());
            let exponents =
                (low as i32..=high as i32).step_by(((high - low) as usize).div_ceil(8).max(1));
            return Self {
                scale,
                low,
                high,
                ticks: exponents
                    .map(|own| (10f64.powi(own), power_of_ten(own)))
                    .collect(),
                factor: String::new(),
            };
        }
        let (low, high) = (
            if scale == Scale::Close { low } else { 0.0 },
            if high > 0.0 { high } else { 1.0 },
        );
        let span = if high - low > 1e-6 * high.abs() {
            high - low
        } else {
            0.02 * high
        };
        let unit = 10f64.powf((span / 6.0).log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|multiple| multiple * unit)
            .find(|step| span / step <= 6.5)
            .unwrap_or(10.0 * unit);
        let step = if scale == Scale::Count {
            step.max(1.0)
        } else {
            step
        };
        let (low, high) = (high - 1.04 * span, high + 0.05 * span);
        let low = if scale == Scale::Count { 0.0 } else { low };

        let magnitude = high.log10().floor() as i32;
        let left_out = if scale == Scale::Amount && !(-2..4).contains(&magnitude) {
            magnitude
        } else {
            0
        };
        let decimals = (f64::from(left_out) - (step.log10() + 1e-9).floor()).max(0.0) as usize;
        let label = |value: f64| match scale {
            Scale::Count => grouped(value as usize),
            _ => format!("{:.decimals$}", value / 10f64.powi(left_out)),
        };
        let ticks = ((low / step).ceil() as i64..=(high / step).floor() as i64)
            .map(|index| index as f64 * step);
        let factor = if left_out == 0 {
            String::new()
        } else {
            format!(" (×{})", power_of_ten(left_out))
        };
        Self {
            scale,
            low,
            high,
            ticks: ticks.map(|value| (value, label(value))).collect(),
            factor,
        }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn place(&self, value: f64) -> f64 {
        let value = if self.scale == Scale::Logarithmic {
            value.log10()
        } else {
            value
        };
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }
}
