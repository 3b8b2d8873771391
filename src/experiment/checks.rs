//! Measurements behind the paper's mathematical claims. They record numbers; the verdicts come
//! later.

use faer::{Mat, Side};
use serde::{Deserialize, Serialize};

use crate::forest::bound::upper_bound;
use crate::forest::centrality::centrality_with;
use crate::forest::index::forest_index_with;
use crate::forest::sketch::{Estimator, tight_estimator};
use crate::graph::Graph;
use crate::measure::radius;
use crate::strategy::betweenness::betweenness;
use crate::strategy::fast_greedy::approx_centrality_with;
use crate::strategy::{Options, Problem, ProblemSize};
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};

const MAX_EDGES: usize = 12;
const MAX_NODES: usize = 2 * MAX_EDGES;

/// All there is to know about a tiny graph.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Subsets {
    pub edges: Vec<[String; 2]>,
    pub weighted: bool,
    /// ρ(G − S), where bit e of the position says whether edge e is in S.
    pub index: Vec<f64>,
    /// Over ordered pairs.
    pub betweenness: Vec<f64>,
    /// Of the Laplacian.
    pub largest_eigenvalue: f64,
}

/// Relative errors of ApproxC over a graph's edges.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct SketchError {
    pub rows: usize,
    /// Against the exact centralities.
    pub median: f64,
    pub largest: f64,
    /// Against the same sketch solved in double precision to 1e-12.
    pub solver_median: f64,
    pub solver_largest: f64,
}

/// How high the optimum can be.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct UpperBound {
    pub upper_bound: f64,
    /// Of the Laplacian.
    pub largest_eigenvalue: f64,
}

impl UpperBound {
    pub fn measure(problem: &Problem, context: &Context) -> Result<Self> {
        Ok(Self {
            upper_bound: upper_bound(problem.graph, problem.eligible(), problem.k, context)?,
            largest_eigenvalue: radius::of_laplacian(problem.graph, context)?,
        })
    }

    pub fn paper_ratio(self) -> f64 {
        paper_ratio(self.largest_eigenvalue)
    }
}

/// The share of the optimum that Theorem 1 promises Greedy, with Lemma 2's bounds on γ and α.
pub fn paper_ratio(largest_eigenvalue: f64) -> f64 {
    let gamma = (1.0 + largest_eigenvalue).powi(-2);
    let alpha = 1.0 - gamma;
    -libm::expm1(-alpha * gamma) / alpha
}

pub fn check_tiny(size: ProblemSize) -> Result<()> {
    let ProblemSize { nodes, edges, .. } = size;
    if edges > MAX_EDGES || nodes > MAX_NODES {
        refuse!(
            "every subset can be tried only up to {MAX_EDGES} edges and {MAX_NODES} nodes, \
             not {edges} and {nodes}";
            "choose a smaller graph"
        );
    }
    Ok(())
}

impl Subsets {
    pub fn measure(graph: &Graph, context: &Context) -> Result<Self> {
        let m = graph.edge_count();
        let mut index = Vec::new();
        for set in 0..1usize << m {
            let rest = graph.filter_edges(|edge| set & (1 << edge) == 0);
            // The index of so small a graph is exact, whatever the seed.
            index.push(forest_index_with(&rest, 0, context)?.value);
        }
        Ok(Self {
            edges: graph
                .edge_indices()
                .map(|edge| graph.edge_labels(edge))
                .collect(),
            weighted: graph.is_weighted(),
            index,
            betweenness: betweenness(graph, context)?,
            largest_eigenvalue: largest_eigenvalue(graph)?,
        })
    }

    /// The number of the edge with these ends, in either order.
    pub fn find(&self, [u, v]: &[String; 2]) -> Option<usize> {
        self.edges
            .iter()
            .position(|[a, b]| (a, b) == (u, v) || (a, b) == (v, u))
    }

    /// Θ_added(deleted) of Section III-C, for two sets of edges.
    pub fn gain(&self, added: usize, deleted: usize) -> f64 {
        self.index[added | deleted] - self.index[deleted]
    }
}

fn largest_eigenvalue(graph: &Graph) -> Result<f64> {
    Ok(spectrum(&laplacian(graph))?.into_iter().fold(0.0, f64::max))
}

/// Its lower triangle.
pub fn laplacian(graph: &Graph) -> Mat<f64> {
    let n = graph.node_count();
    let mut laplacian = Mat::<f64>::zeros(n, n);
    for edge in 0..graph.edge_count() {
        let (lower, higher) = graph.endpoints(edge);
        let weight = graph.weight(edge);
        laplacian[(lower, lower)] += weight;
        laplacian[(higher, higher)] += weight;
        laplacian[(higher, lower)] = -weight;
    }
    laplacian
}

/// In ascending order.
pub fn spectrum(laplacian: &Mat<f64>) -> Result<Vec<f64>> {
    let eigenvalues = laplacian.self_adjoint_eigenvalues(Side::Lower);
    eigenvalues.map_err(|_| Error::failure("the Laplacian's eigenvalues did not converge"))
}

impl SketchError {
    pub fn measure(graph: &Graph, options: &Options, context: &Context) -> Result<Self> {
        let rows = options.sketch.rows(graph.node_count(), options.eps)?;
        let estimates = approx_centrality_with(graph, options, context)?;
        let total = RelativeErrors::between(&estimates, &centrality_with(graph, context)?)?;

        let mut tight = tight_estimator(graph, rows, options.projection, options.seed, context)?;
        let solver = RelativeErrors::between(&estimates, &tight.estimate(0)?)?;
        Ok(Self {
            rows,
            median: total.median,
            largest: total.largest,
            solver_median: solver.median,
            solver_largest: solver.largest,
        })
    }
}

struct RelativeErrors {
    median: f64,
    largest: f64,
}

impl RelativeErrors {
    /// No true centrality is 0, so an error that is not finite means a broken sketch. A record
    /// could not hold it either, as JSON has no such number.
    fn between(estimates: &[f64], truths: &[f64]) -> Result<Self> {
        let mut errors = Vec::new();
        for (estimate, truth) in estimates.iter().zip(truths) {
            let error = (estimate / truth - 1.0).abs();
            if !error.is_finite() || !truth.is_finite() {
                return Err(Error::failure(format!(
                    "the sketch's error is not finite: it gave {estimate} for a centrality of \
                     {truth}"
                )));
            }
            errors.push(error);
        }
        errors.sort_by(f64::total_cmp);
        let Some(&largest) = errors.last() else {
            return Err(Error::failure("the sketch gave no estimate"));
        };
        Ok(Self {
            median: errors[errors.len() / 2],
            largest,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::graph::generators::Generator::{Complete, Path, Ring, Star};
    use crate::testing::{assert_close, generated};

    #[test]
    fn the_largest_eigenvalue_is_that_of_the_known_spectra() {
        // Two components with nearly equal spectra, which iteration is slow to tell apart.
        let pair = Graph::from_weighted_edges([(1, 2, 3.0), (3, 4, 3.00001)]).unwrap();
        for (graph, expected) in [
            (generated(Complete { nodes: 5 }), 5.0),
            (generated(Star { nodes: 13 }), 13.0),
            (generated(Ring { nodes: 12 }), 4.0),
            (generated(Ring { nodes: 11 }), 2.0 + 2.0 * (PI / 11.0).cos()),
            (generated(Path { nodes: 13 }), 2.0 + 2.0 * (PI / 13.0).cos()),
            (pair, 6.00002),
        ] {
            assert_close(largest_eigenvalue(&graph).unwrap(), expected, 1e-13);
        }
    }

    #[test]
    fn the_paper_s_ratio_is_about_gamma() {
        // γ = 1/4 and α = 3/4.
        assert_close(
            paper_ratio(1.0),
            (1.0 - libm::exp(-3.0 / 16.0)) / 0.75,
            1e-14,
        );
        assert_close(paper_ratio(1e6), 1e-12, 1e-5);
    }

    #[test]
    fn an_error_that_is_not_finite_fails_the_check() {
        let errors = RelativeErrors::between(&[1.0, 3.0, 5.0], &[1.0, 2.0, 4.0]).unwrap();
        assert_eq!([errors.median, errors.largest], [0.25, 0.5]);
        for broken in [f64::NAN, f64::INFINITY] {
            assert!(RelativeErrors::between(&[1.0, broken], &[1.0, 1.0]).is_err());
            assert!(RelativeErrors::between(&[1.0, 1.0], &[1.0, broken]).is_err());
        }
        assert!(RelativeErrors::between(&[1.0], &[0.0]).is_err());
        assert!(RelativeErrors::between(&[], &[]).is_err());
    }

    #[test]
    fn a_set_s_position_has_a_bit_for_each_deleted_edge() {
        let graph = Graph::from_weighted_edges([("a", "b", 1.0), ("c", "d", 2.0)]).unwrap();
        let subsets = Subsets::measure(&graph, &Context::default()).unwrap();
        // A lone edge of weight w has the eigenvalues 0 and 2w, and ρ = n·Tr Ω − n.
        let traces = [2.0 + 1.0 / 3.0 + 0.2, 3.0 + 0.2, 3.0 + 1.0 / 3.0, 4.0];
        for (set, trace) in traces.into_iter().enumerate() {
            assert_close(subsets.index[set], 4.0 * trace - 4.0, 1e-12);
        }
        assert_eq!(subsets.find(&["d".into(), "c".into()]), Some(1));
    }
}
