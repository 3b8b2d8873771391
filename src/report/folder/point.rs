//! A row of `curves.csv`: Δρ and the other measures at one k.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::measure::Measure;

/// By the measure and k.
pub type MeasureValues = BTreeMap<(Measure, usize), f64>;

/// The CSV reader cannot collect columns by a pattern, so each is named.
#[derive(Deserialize)]
pub struct Point {
    k: usize,
    delta: f64,
    components: Option<f64>,
    largest_component: Option<f64>,
    connected_pairs: Option<f64>,
    efficiency: Option<f64>,
    spectral_radius: Option<f64>,
    algebraic_connectivity: Option<f64>,
    kirchhoff_index: Option<f64>,
    log_spanning_forests: Option<f64>,
}

impl Point {
    fn value(&self, measure: Measure) -> Option<f64> {
        match measure {
            Measure::Components => self.components,
            Measure::LargestComponent => self.largest_component,
            Measure::ConnectedPairs => self.connected_pairs,
            Measure::Efficiency => self.efficiency,
            Measure::SpectralRadius => self.spectral_radius,
            Measure::AlgebraicConnectivity => self.algebraic_connectivity,
            Measure::KirchhoffIndex => self.kirchhoff_index,
            Measure::LogSpanningForests => self.log_spanning_forests,
        }
    }
}

pub fn deltas(points: &[Point]) -> BTreeMap<usize, f64> {
    points.iter().map(|point| (point.k, point.delta)).collect()
}

pub fn measured(points: &[Point]) -> MeasureValues {
    let mut measured = MeasureValues::new();
    for point in points {
        for &measure in Measure::ALL {
            let value = point.value(measure);
            measured.extend(value.map(|value| ((measure, point.k), value)));
        }
    }
    measured
}
