//! The columns of `curves.csv` that hold other measures.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use super::curve::Curve;
use super::files;
use crate::measure::Measure;
use crate::support::error::Result;

/// By the measure and k.
pub type Measured = BTreeMap<(Measure, usize), f64>;

/// The CSV reader cannot collect columns by a pattern, so each is named.
#[derive(Deserialize)]
struct Row {
    k: usize,
    components: Option<f64>,
    largest_component: Option<f64>,
    connected_pairs: Option<f64>,
    efficiency: Option<f64>,
    spectral_radius: Option<f64>,
    algebraic_connectivity: Option<f64>,
    kirchhoff_index: Option<f64>,
    log_spanning_forests: Option<f64>,
}

impl Row {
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

pub fn read(curves: &Path) -> Result<BTreeMap<Curve, Measured>> {
    let mut all = BTreeMap::new();
    for (curve, rows) in files::rows_by_curve::<Row>(curves)? {
        let mut measured = Measured::new();
        for row in rows {
            for &measure in Measure::ALL {
                measured.extend(row.value(measure).map(|value| ((measure, row.k), value)));
            }
        }
        all.insert(curve, measured);
    }
    Ok(all)
}
