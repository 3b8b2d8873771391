//! What Section IV says of the forest distance and of rival measures, over every subgraph of a tiny
//! graph. The values come from dense matrices, and so share no code with the solver.

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, Side};
use serde::{Deserialize, Serialize};

use super::checks::{laplacian, spectrum};
use crate::graph::Graph;
use crate::support::context::Context;
use crate::support::error::{Error, Result};

/// A smaller change is rounding.
pub const UNMOVED: f64 = 1e-9;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Properties {
    /// Every deletion from every subgraph that is connected, and from every other.
    pub connected: Responses,
    pub disconnected: Responses,
    pub distances: Distances,
}

/// How the measures respond to some deletions.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Responses {
    pub deletions: usize,
    /// Those that raise the forest index, and those that move each rival.
    pub index: usize,
    pub algebraic_connectivity: usize,
    pub criticality: usize,
}

/// Over all pairs of distinct nodes in all subgraphs.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Distances {
    pub least: f64,
    pub largest: f64,
    /// Pairs for which a distance of 2 and both nodes being isolated do not go together.
    pub misplaced_twos: usize,
    /// The most that ρ_uv exceeds ρ_uw + ρ_wv.
    pub triangle_excess: f64,
    /// The least that a deletion adds to a distance.
    pub least_rise: f64,
}

struct Subgraph {
    distances: Mat<f64>,
    is_isolated: Vec<bool>,
    algebraic_connectivity: f64,
    /// Tr L⁺ in a connected graph, to which the network criticality is proportional; else infinite.
    criticality: f64,
}

impl Subgraph {
    fn new(graph: &Graph) -> Result<Self> {
        let n = graph.node_count();
        let laplacian = laplacian(graph);
        let eigenvalues = spectrum(&laplacian)?;
        let factor = (laplacian + Mat::<f64>::identity(n, n)).llt(Side::Lower);
        let omega = factor
            .map_err(|_| Error::failure("I + L has no factor"))?
            .inverse();
        let is_connected = graph.component_count() == 1;
        let inverses = eigenvalues[1..].iter().map(|value| value.recip());
        Ok(Self {
            distances: Mat::from_fn(n, n, |u, v| {
                omega[(u, u)] + omega[(v, v)] - 2.0 * omega[(u, v)]
            }),
            is_isolated: graph
                .degrees()
                .into_iter()
                .map(|degree| degree == 0)
                .collect(),
            algebraic_connectivity: eigenvalues[1],
            criticality: if is_connected {
                inverses.sum()
            } else {
                f64::INFINITY
            },
        })
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.is_isolated.len()).flat_map(|u| (0..u).map(move |v| (u, v)))
    }

    /// Definition 6.
    fn index(&self) -> f64 {
        self.pairs().map(|pair| self.distances[pair]).sum()
    }
}

impl Responses {
    fn add(&mut self, before: &Subgraph, after: &Subgraph) {
        // Infinity less itself is no number, and so no move.
        let has_moved = |before: f64, after: f64| usize::from((after - before).abs() > UNMOVED);
        self.deletions += 1;
        self.index += usize::from(after.index() - before.index() > UNMOVED);
        self.algebraic_connectivity +=
            has_moved(before.algebraic_connectivity, after.algebraic_connectivity);
        self.criticality += has_moved(before.criticality, after.criticality);
    }
}

impl Distances {
    fn add(&mut self, graph: &Subgraph) {
        let distances = &graph.distances;
        for (u, v) in graph.pairs() {
            let distance = distances[(u, v)];
            self.least = self.least.min(distance);
            self.largest = self.largest.max(distance);
            let are_isolated = graph.is_isolated[u] && graph.is_isolated[v];
            self.misplaced_twos += usize::from(are_isolated != (distance > 2.0 - UNMOVED));
            for via in 0..distances.nrows() {
                let excess = distance - distances[(u, via)] - distances[(via, v)];
                self.triangle_excess = self.triangle_excess.max(excess);
            }
        }
    }

    fn add_deletion(&mut self, before: &Subgraph, after: &Subgraph) {
        for pair in before.pairs() {
            self.least_rise = self
                .least_rise
                .min(after.distances[pair] - before.distances[pair]);
        }
    }
}

impl Properties {
    pub fn measure(graph: &Graph, context: &Context) -> Result<Self> {
        let m = graph.edge_count();
        let without = |set: usize| {
            context.check()?;
            Subgraph::new(&graph.filter_edges(|edge| set & (1 << edge) == 0))
        };
        let subgraphs = (0..1 << m).map(without).collect::<Result<Vec<_>>>()?;
        let mut found = Self {
            connected: Responses::default(),
            disconnected: Responses::default(),
            distances: Distances {
                least: 2.0,
                largest: 0.0,
                misplaced_twos: 0,
                triangle_excess: 0.0,
                least_rise: 2.0,
            },
        };
        for (set, before) in subgraphs.iter().enumerate() {
            found.distances.add(before);
            let responses = if before.criticality.is_finite() {
                &mut found.connected
            } else {
                &mut found.disconnected
            };
            for edge in (0..m).filter(|edge| set & (1 << edge) == 0) {
                let after = &subgraphs[set | (1 << edge)];
                responses.add(before, after);
                found.distances.add_deletion(before, after);
            }
        }
        Ok(found)
    }

    /// Every number, with its name.
    pub fn numbers(&self) -> Vec<(String, f64)> {
        let record = serde_json::to_value(self).expect("it holds only numbers");
        let mut numbers = Vec::new();
        for (part, fields) in record.as_object().into_iter().flatten() {
            for (field, value) in fields.as_object().into_iter().flatten() {
                numbers.push((
                    format!("{part} {field}"),
                    value.as_f64().unwrap_or(f64::NAN),
                ));
            }
        }
        numbers
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::generators::Generator;
    use crate::testing::{assert_close, generated};

    #[test]
    fn a_ring_of_four_has_the_counts_that_its_subgraphs_give() {
        let ring = generated(Generator::Ring { nodes: 4 });
        let found = Properties::measure(&ring, &Context::default()).unwrap();
        // The ring and its four paths are connected, and each deletion there lowers λ₂.
        let Responses {
            deletions,
            index,
            algebraic_connectivity,
            criticality,
        } = found.connected;
        assert_eq!(
            [deletions, index, algebraic_connectivity, criticality],
            [4 + 4 * 3; 4]
        );
        let Responses {
            deletions,
            index,
            algebraic_connectivity,
            criticality,
        } = found.disconnected;
        assert_eq!(
            [deletions, index, algebraic_connectivity, criticality],
            [16, 16, 0, 0]
        );
        // Neighbours in the ring, whose eigenvalues are 0, 2, 2 and 4.
        assert_close(found.distances.least, 1.0 / 3.0 + 1.0 / 5.0, 1e-12);
        assert_close(found.distances.largest, 2.0, 1e-12);
        assert_eq!(found.numbers().len(), 13);
    }
}
