//! Random weights for a generated graph.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::graph::Graph;
use crate::graph::merging::check_weight;
use crate::support::error::{Result, refuse};
use crate::support::random::{Purpose, stream};

/// A recipe for weights between `low` and `high`, both included, as a spec gives it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Weights {
    pub kind: Distribution,
    pub low: f64,
    pub high: f64,
    pub seed: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename = "kind", rename_all = "kebab-case")]
pub enum Distribution {
    /// Each whole number is equally likely.
    Whole,
    Uniform,
    /// Each order of magnitude is equally likely.
    LogUniform,
}

impl Weights {
    pub fn check(&self) -> Result<()> {
        let Self { low, high, .. } = *self;
        check_weight(low)?;
        check_weight(high)?;
        if low > high {
            refuse!("`low` is above `high`"; "swap them");
        }
        if self.kind == Distribution::Whole && (low.fract() != 0.0 || high.fract() != 0.0) {
            refuse!("whole weights need whole limits"; "round them, or choose `uniform`");
        }
        Ok(())
    }

    /// The graph with a weight drawn for each edge, in the edges' order.
    pub fn put_on(&self, graph: Graph) -> Graph {
        let Self { low, high, .. } = *self;
        let mut random = stream(Purpose::Weights, self.seed, 0, 0);
        let draw = |_| match self.kind {
            Distribution::Whole => random.random_range(low as u64..=high as u64) as f64,
            Distribution::Uniform => random.random_range(low..=high),
            Distribution::LogUniform => {
                (low * libm::pow(high / low, random.random())).clamp(low, high)
            }
        };
        let weights = (0..graph.edge_count()).map(draw).collect();
        Graph::from_sorted(graph.labels, graph.edges, weights)
    }
}
