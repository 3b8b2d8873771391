//! The right-hand side b that is solved for on behalf of an edge.

use super::interval::{Interval, Terms};
use crate::graph::EdgeIndex;
use crate::linalg::network::Network;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Source {
    /// The edge's incidence vector.
    Edge(EdgeIndex),
    /// The unit vector of a node, which serves every leaf on it.
    Parent(usize),
}

impl Source {
    /// The one that serves most edges besides this one.
    pub fn of(network: &Network, edge: EdgeIndex) -> Self {
        Self::between(edge, network.endpoints(edge), |node| {
            network.adjacency.degree(node)
        })
    }

    /// Likewise for an edge with these ends, in any numbering of the nodes.
    pub fn between(edge: EdgeIndex, [u, v]: [usize; 2], degree: impl Fn(usize) -> usize) -> Self {
        match [degree(u), degree(v)] {
            [1, _] => Self::Parent(v),
            [_, 1] => Self::Parent(u),
            _ => Self::Edge(edge),
        }
    }

    /// (node, value) where b is not 0.
    pub fn entries(self, network: &Network) -> impl Iterator<Item = (usize, f64)> {
        let (plus, minus) = match self {
            Self::Edge(edge) => {
                let [u, v] = network.endpoints(edge);
                (u, Some((v, -1.0)))
            }
            Self::Parent(node) => (node, None),
        };
        [(plus, 1.0)].into_iter().chain(minus)
    }

    /// bᵀx.
    pub fn times(self, network: &Network, x: impl Fn(usize) -> f64) -> f64 {
        let terms = self.entries(network).map(|(node, sign)| sign * x(node));
        terms.sum()
    }

    /// The terms of an edge of this weight that the source serves, given those `of_source`.
    ///
    /// A leaf ℓ on p has x = (e_ℓ − z)/(1 + w) with z = Ωe_p, and z_ℓ = z_p·w/(1 + w).
    pub fn edge_terms(self, of_source: Terms, weight: f64) -> Terms {
        if let Self::Edge(_) = self {
            return of_source;
        }
        let rounded = |value: f64| Interval::around(value, 2.0 * f64::EPSILON * value.abs());
        let one = Interval::around(1.0, 0.0);
        let share = rounded(1.0 / (1.0 + weight));
        let at_leaf = rounded(-2.0 * weight) * share * of_source.r;
        Terms {
            a: (one + at_leaf + of_source.a) * share.squared(),
            r: (one + of_source.r * share) * share,
        }
    }
}
