//! An axis fitted to its data: its range, and the wording of its ticks.
//!
//! plotters gets whole-number coordinates, on which it spaces ticks exactly. Its floating-point
//! axes can lose a tick to rounding, and its logarithmic ones lose their labels on a narrow range
//! and hang on an infinite bound. So a logarithmic axis here is a linear one of exponents.

use std::ops::Range;

use plotters::coord::combinators::{BindKeyPoints, WithKeyPoints};
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordi64;

use crate::support::text::grouped;

/// An axis is at least 10 to this power coordinates long, far finer than a pixel.
const RESOLUTION: i32 = 6;

/// Values that differ by less than this share of their size differ only by rounding.
const NOISE: f64 = 1e-6;

/// Anything smaller counts as 0, so that the unit of the coordinates cannot underflow.
const NEGLIGIBLE: f64 = 1e-290;

/// Anything larger counts as infinite, so that the length of an axis cannot overflow.
const LARGEST: f64 = 1e305;

/// Labels with these powers of ten are short enough to be written in full.
const PLAIN_MAGNITUDES: Range<i32> = -2..4;

/// A logarithmic axis with fewer ticks than this gets finer ones.
const FEWEST_TICKS: usize = 3;

pub type Coordinates = WithKeyPoints<RangedCoordi64>;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scale {
    /// From 0.
    Amount,
    /// From 0, with whole-number ticks.
    Count,
    /// Just the range of the data.
    Close,
    /// Whole decades.
    Logarithmic,
    /// Logarithmic, over just the range of the data.
    CloseLogarithmic,
}

impl Scale {
    pub fn is_logarithmic(self) -> bool {
        matches!(self, Self::Logarithmic | Self::CloseLogarithmic)
    }

    /// The number that is drawn for a value, if it has a place on this scale.
    fn project(self, value: f64) -> Option<f64> {
        let projected = match self {
            Self::Logarithmic | Self::CloseLogarithmic => libm::log10(value),
            _ => value,
        };
        (projected.abs() <= LARGEST).then_some(projected)
    }

    pub fn can_show(self, value: f64) -> bool {
        self.project(value).is_some()
    }

    /// The stretch that the axis must cover, given the projected values. It is never empty.
    fn extent(self, projected: &[f64]) -> Range<f64> {
        let low = projected.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let high = projected.iter().copied().reduce(f64::max).unwrap_or(0.0);
        let size = low.abs().max(high.abs());
        match self {
            Self::Logarithmic => (low - 0.05).floor()..(high + 0.05).ceil(),
            Self::CloseLogarithmic if high - low > NOISE => low..high,
            Self::CloseLogarithmic => high - 0.01..high,
            Self::Count => 0.0..high.max(1.0),
            _ if size < NEGLIGIBLE => 0.0..1.0,
            Self::Amount => low.min(0.0)..high.max(0.0),
            Self::Close if high - low > NOISE * size => low..high,
            Self::Close => high - 0.02 * size..high,
        }
    }

    /// With room for the markers at its ends.
    fn padded(self, low: f64, high: f64) -> Range<f64> {
        let length = high - low;
        match self {
            Self::Amount | Self::Close | Self::CloseLogarithmic => {
                low - 0.04 * length..high + 0.05 * length
            }
            Self::Count => low..high + 0.05 * length,
            Self::Logarithmic => low..high,
        }
    }
}

/// What an axis measures.
#[derive(Clone, Copy)]
pub struct Quantity {
    pub name: &'static str,
    pub scale: Scale,
    /// The ends of the axis, if they are not left to the data.
    pub range: Option<[f64; 2]>,
}

impl Quantity {
    pub const fn new(name: &'static str, scale: Scale) -> Self {
        Self {
            name,
            scale,
            range: None,
        }
    }

    /// With a spec's `log_y` and `y_range`.
    pub fn adjusted(self, log_y: Option<bool>, range: Option<[f64; 2]>) -> Self {
        let scale = match (self.scale, log_y) {
            (Scale::Logarithmic, Some(false)) => Scale::Amount,
            (Scale::Logarithmic, _) if range.is_none() => Scale::Logarithmic,
            (Scale::Logarithmic, _) | (_, Some(true)) => Scale::CloseLogarithmic,
            (scale, _) => scale,
        };
        Self {
            scale,
            range,
            ..self
        }
    }
}

pub struct Axis {
    quantity: Quantity,
    /// A coordinate counts units of 10 to this power.
    unit_exponent: i32,
    pub range: Range<i64>,
    /// The power of ten that the labels leave to the title.
    left_out: i32,
    pub ticks: Vec<Tick>,
}

pub struct Tick {
    pub place: i64,
    pub label: String,
}

impl Axis {
    /// Ignores the values that the scale cannot show.
    pub fn fit(quantity: Quantity, values: impl IntoIterator<Item = f64>) -> Self {
        let scale = quantity.scale;
        let values = values.into_iter();
        let projected: Vec<f64> = values.filter_map(|value| scale.project(value)).collect();
        let given = quantity.range;
        let given = given.and_then(|[low, high]| Some(scale.project(low)?..scale.project(high)?));
        let extent = given.clone().unwrap_or_else(|| scale.extent(&projected));

        let unit_exponent = magnitude(extent.end - extent.start) - RESOLUTION;
        let unit = power_of_ten(unit_exponent);
        let Range { start, end } = match given {
            Some(_) => extent.start / unit..extent.end / unit,
            None => scale.padded(extent.start / unit, extent.end / unit),
        };

        let largest = magnitude(start.abs().max(end.abs())) + unit_exponent;
        let left_out = match scale {
            Scale::Amount | Scale::Close if !PLAIN_MAGNITUDES.contains(&largest) => largest,
            _ => 0,
        };
        let mut axis = Self {
            quantity,
            unit_exponent,
            range: start.round() as i64..end.round() as i64,
            left_out,
            ticks: Vec::new(),
        };
        axis.ticks = axis.choose_ticks();
        axis
    }

    /// Keeps every second tick, or every third and so on, until each has the `room` that the
    /// largest label needs on an axis of this `length`. The roundest tick stays.
    pub fn thin(&mut self, length: f64, room: impl Fn(&str) -> f64) {
        let needs = self.ticks.iter().map(|tick| room(&tick.label));
        let span = (self.range.end - self.range.start) as f64;
        let least_gap = needs.fold(0.0, f64::max) / length * span;
        let places = Vec::from_iter(self.ticks.iter().map(|tick| tick.place));
        let fits = |&stride: &usize| {
            let mut pairs = places.iter().zip(&places[stride..]);
            pairs.all(|(one, next)| (next - one) as f64 >= least_gap)
        };
        let stride = (1..places.len()).find(fits).unwrap_or(places.len()).max(1);
        let roundest = (0..places.len())
            .rev()
            .max_by_key(|&index| final_zeros(places[index]));
        let ticks = std::mem::take(&mut self.ticks).into_iter();
        self.ticks = ticks
            .skip(roundest.unwrap_or(0) % stride)
            .step_by(stride)
            .collect();
    }

    /// The coordinate of a value, if it has one.
    pub fn place(&self, value: f64) -> Option<i64> {
        let projected = self.quantity.scale.project(value)?;
        Some((projected / power_of_ten(self.unit_exponent)).round() as i64)
    }

    /// The range and its ticks, for plotters' `ChartBuilder`.
    pub fn coordinates(&self) -> Coordinates {
        let places = self.ticks.iter().map(|tick| tick.place);
        self.range.clone().with_key_points(places.collect())
    }

    /// Of the tick at a place.
    pub fn label(&self, place: i64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.place == place);
        tick.map(|tick| tick.label.clone()).unwrap_or_default()
    }

    fn choose_ticks(&self) -> Vec<Tick> {
        let places = self.even_places();
        if self.quantity.scale == Scale::CloseLogarithmic && places.len() < FEWEST_TICKS {
            return self.ticks_within_decades();
        }
        let tick = |&place: &i64| Tick {
            place,
            label: self.even_label(place, &places),
        };
        places.iter().map(tick).collect()
    }

    /// For a logarithmic axis with too few powers of ten: 1, 2 and 5 times those, or failing that
    /// the values that a linear axis would mark.
    fn ticks_within_decades(&self) -> Vec<Tick> {
        let unit = power_of_ten(self.unit_exponent);
        let exponents = [self.range.start, self.range.end].map(|end| end as f64 * unit);
        let [first, last] = exponents.map(|exponent| exponent.floor() as i32);
        let multiples =
            (first..=last).flat_map(|exponent| [1, 2, 5].map(|digit| (digit, exponent)));
        let ticks = self.ticks_at(multiples);
        if ticks.len() >= FEWEST_TICKS {
            return ticks;
        }
        let ends = Some(exponents.map(libm::exp10));
        let linear = Self::fit(Quantity::new("", Scale::Close).adjusted(None, ends), []);
        self.ticks_at(
            linear
                .ticks
                .iter()
                .map(|tick| (tick.place, linear.unit_exponent)),
        )
    }

    /// For those values that lie on the axis. Each is given as digits and a power of ten.
    fn ticks_at(&self, values: impl Iterator<Item = (i64, i32)>) -> Vec<Tick> {
        let tick = |(digits, exponent): (i64, i32)| {
            // Parsing gives the number that prints with just these digits.
            let value: f64 = format!("{digits}e{exponent}").parse().ok()?;
            let place = self.place(value)?;
            let label = match value {
                1e-4..1e6 => value.to_string(),
                _ => format!("{value:e}"),
            };
            (self.range.start..=self.range.end)
                .contains(&place)
                .then_some(Tick { place, label })
        };
        values.filter_map(tick).collect()
    }

    /// Those of plotters' ticks that suit the scale.
    fn even_places(&self) -> Vec<i64> {
        let scale = self.quantity.scale;
        let most: usize = if scale.is_logarithmic() { 9 } else { 8 };
        let mut ticks = RangedCoordi64::from(self.range.clone()).key_points(most);
        // Below 0, it may give one past the end.
        ticks.retain(|&tick| tick <= self.range.end);
        if scale == Scale::Count || scale.is_logarithmic() {
            ticks.retain(|&tick| self.decimals(tick) == 0);
        }
        ticks
    }

    /// With as many decimals as any of `all` the ticks needs.
    fn even_label(&self, tick: i64, all: &[i64]) -> String {
        let shown = tick as f64 * power_of_ten(self.unit_exponent - self.left_out);
        match self.quantity.scale {
            Scale::Count => grouped(shown.round() as usize),
            Scale::Logarithmic | Scale::CloseLogarithmic => power_of_ten_text(shown.round() as i32),
            Scale::Amount | Scale::Close => {
                let needed = all.iter().map(|&tick| self.decimals(tick));
                let decimals = needed.max().unwrap_or(0);
                format!("{shown:.decimals$}")
            }
        }
    }

    pub fn title(&self) -> String {
        let name = self.quantity.name;
        match self.left_out {
            0 => name.to_owned(),
            exponent => format!("{name} (×{})", power_of_ten_text(exponent)),
        }
    }

    /// How many decimals it takes to write a tick exactly.
    fn decimals(&self, tick: i64) -> usize {
        let mut digits = tick;
        let mut decimals = self.left_out - self.unit_exponent;
        while decimals > 0 && digits % 10 == 0 {
            digits /= 10;
            decimals -= 1;
        }
        decimals.max(0) as usize
    }
}

/// 0 has the most.
fn final_zeros(number: i64) -> usize {
    (1..=i64::MAX.ilog10())
        .filter(|&power| number % 10i64.pow(power) == 0)
        .count()
}

/// The exponent of a positive number's first digit.
fn magnitude(number: f64) -> i32 {
    libm::log10(number).floor() as i32
}

/// libm gives the same bits on every machine, which the standard library does not promise.
fn power_of_ten(exponent: i32) -> f64 {
    libm::exp10(f64::from(exponent))
}

fn power_of_ten_text(exponent: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let mut text = String::from("10");
    for character in exponent.to_string().chars() {
        match character.to_digit(10) {
            Some(digit) => text.push(RAISED[digit as usize]),
            None => text.push('⁻'),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::Scale::{Amount, Close, Count, Logarithmic};
    use super::*;

    fn fit(scale: Scale, values: &[f64]) -> Axis {
        Axis::fit(Quantity::new("y", scale), values.iter().copied())
    }

    fn labels(axis: &Axis) -> Vec<String> {
        axis.ticks.iter().map(|tick| tick.label.clone()).collect()
    }

    /// The title and the labels.
    fn wording(scale: Scale, values: &[f64]) -> String {
        let axis = fit(scale, values);
        format!("{}: {}", axis.title(), labels(&axis).join(" "))
    }

    #[test]
    fn a_count_has_only_whole_ticks() {
        assert_eq!(wording(Count, &[1.0]), "y: 0 1");
        assert_eq!(wording(Count, &[1.0, 2.0]), "y: 0 1 2");
        assert_eq!(wording(Count, &[1.0, 50.0]), "y: 0 10 20 30 40 50");
        assert_eq!(wording(Count, &[1500.0]), "y: 0 500 1,000 1,500");
    }

    #[test]
    fn an_amount_includes_zero() {
        assert_eq!(wording(Amount, &[1.4, 1.6]), "y: 0.0 0.5 1.0 1.5");
        assert_eq!(wording(Amount, &[-2.0, 3.0]), "y: -2 -1 0 1 2 3");
        assert_eq!(wording(Amount, &[0.0]), "y: 0.0 0.2 0.4 0.6 0.8 1.0");
    }

    #[test]
    fn huge_and_tiny_magnitudes_go_into_the_title() {
        assert_eq!(wording(Amount, &[4000.0]), "y: 0 1000 2000 3000 4000");
        assert_eq!(wording(Amount, &[4e4]), "y (×10⁴): 0 1 2 3 4");
        assert_eq!(wording(Amount, &[4e300]), "y (×10³⁰⁰): 0 1 2 3 4");
        assert_eq!(wording(Amount, &[4e-200]), "y (×10⁻²⁰⁰): 0 1 2 3 4");
    }

    #[test]
    fn a_tiny_range_around_100_keeps_its_digits() {
        let expected = "y: 99.997 99.998 99.999 100.000 100.001";
        assert_eq!(wording(Close, &[99.997, 100.001]), expected);
    }

    #[test]
    fn values_that_differ_only_by_rounding_look_equal() {
        let expected = "y: 98.0 98.5 99.0 99.5 100.0";
        assert_eq!(wording(Close, &[100.0]), expected);
        assert_eq!(wording(Close, &[100.0, 100.0]), expected);
        assert_eq!(wording(Close, &[100.0 - 1e-12, 100.0]), expected);
    }

    #[test]
    fn a_narrow_logarithmic_range_grows_to_whole_decades() {
        assert_eq!(wording(Logarithmic, &[200.0, 300.0]), "y: 10² 10³");
        assert_eq!(wording(Logarithmic, &[0.03]), "y: 10⁻² 10⁻¹");
        assert_eq!(wording(Logarithmic, &[100.0, 100.0]), "y: 10¹ 10² 10³");
        assert_eq!(wording(Logarithmic, &[3e-30]), "y: 10⁻³⁰ 10⁻²⁹");
    }

    #[test]
    fn a_given_range_is_kept_and_has_labels_on_any_scale() {
        let wording = |log_y, range: [f64; 2]| {
            let quantity = Quantity::new("y", Amount).adjusted(Some(log_y), Some(range));
            let axis = Axis::fit(quantity, [1e-9, 1e9]);
            let ends = [axis.range.start, axis.range.end];
            assert_eq!(range.map(|end| axis.place(end)), ends.map(Some));
            labels(&axis).join(" ")
        };
        assert_eq!(wording(false, [90.0, 100.0]), "90 92 94 96 98 100");
        assert_eq!(wording(true, [90.0, 100.0]), "90 92 94 96 98 100");
        assert_eq!(wording(true, [0.15, 7.0]), "0.2 0.5 1 2 5");
        assert_eq!(wording(true, [0.5, 1000.0]), "10⁰ 10¹ 10² 10³");
    }

    #[test]
    fn ticks_thin_out_evenly_and_keep_the_roundest() {
        let thinned = |scale, values: &[f64], length| {
            let mut axis = fit(scale, values);
            axis.thin(length, |_| 30.0);
            labels(&axis).join(" ")
        };
        assert_eq!(thinned(Count, &[50.0], 200.0), "0 10 20 30 40 50");
        assert_eq!(thinned(Count, &[50.0], 100.0), "0 20 40");
        assert_eq!(thinned(Close, &[75.0, 100.0], 100.0), "80 90 100");
    }

    #[test]
    fn values_without_a_place_do_not_move_the_range() {
        let not_finite = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
        for scale in [Amount, Count, Close, Logarithmic] {
            let plain = fit(scale, &[2.0, 30.0]);
            for value in not_finite {
                assert_eq!(fit(scale, &[value, 2.0, 30.0]).range, plain.range);
                assert_eq!(plain.place(value), None);
            }
        }
        assert_eq!(wording(Logarithmic, &[0.0, -5.0, 2.0]), "y: 10⁰ 10¹");
        assert_eq!(wording(Logarithmic, &[0.0]), "y: 10⁻¹ 10⁰ 10¹");
    }

    fn any_value() -> impl Strategy<Value = f64> {
        let extremes = vec![f64::MAX, LARGEST, -LARGEST, NEGLIGIBLE, 5e-324];
        prop_oneof![
            prop::num::f64::ANY,
            prop::sample::select(extremes),
            -10.0..1000.0,
            99.999..100.001,
        ]
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn an_axis_holds_its_values_and_has_a_few_distinct_labels(
            scale in prop::sample::select(vec![Amount, Close, Logarithmic]),
            values in prop::collection::vec(any_value(), 0..4),
        ) {
            let axis = fit(scale, &values);
            let places = values.iter().filter_map(|&value| axis.place(value));
            for place in places.chain(axis.ticks.iter().map(|tick| tick.place)) {
                prop_assert!(axis.range.start <= place && place <= axis.range.end);
            }
            let labels = labels(&axis);
            prop_assert!((2..=10).contains(&labels.len()), "{labels:?}");
            prop_assert!(labels.windows(2).all(|pair| pair[0] != pair[1]), "{labels:?}");
            prop_assert!(labels.iter().all(|label| label.chars().count() <= 11), "{labels:?}");
        }

        #[test]
        fn a_label_names_the_value_that_is_drawn_at_its_tick(
            scale in prop::sample::select(vec![Amount, Close]),
            values in prop::collection::vec(-1e6..1e6, 1..4),
        ) {
            let axis = fit(scale, &values);
            for tick in &axis.ticks {
                let value: f64 = format!("{}e{}", tick.label, axis.left_out).parse()?;
                prop_assert_eq!(axis.place(value), Some(tick.place));
            }
        }
    }
}
