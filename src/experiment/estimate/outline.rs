//! The little that an estimate knows of a graph.

use crate::dataset::{Dataset, Origin, Size};
use crate::graph::Graph;
use crate::graph::generators::Generator;

/// With so many edges at every node, no edge stands out.
const HIGH_DEGREE: usize = 8;
/// A hub has more than this many times the mean degree.
const HUB_FACTOR: f64 = 5.0;
/// A weak spot has less than this share of the mean degree.
const WEAK_SHARE: f64 = 0.6;

#[derive(Debug, Clone, Copy)]
pub struct Outline {
    pub size: Size,
    pub shape: Shape,
    /// How many edges may go, if the graph's restriction has been read.
    pub may_go: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// Hubs and leaves, as in the paper's networks: short paths, a small core, bounds that bite.
    Skewed,
    /// No hubs, as in a grid: paths may be long and the core large.
    Even,
    /// No weak spots, as in a torus: the bounds rule out next to nothing.
    Uniform,
}

impl Outline {
    pub fn of(graph: &Graph) -> Self {
        Self {
            size: Size::of(graph),
            shape: Shape::of(graph),
            may_go: None,
        }
    }

    pub fn candidates(self) -> usize {
        self.may_go.unwrap_or(self.size.edges)
    }

    /// If it is known without loading. A registry's network is taken to be like the paper's.
    pub fn expected(dataset: &Dataset) -> Option<Self> {
        let size = dataset.expected_size()?;
        let shape = match &dataset.origin {
            Origin::Generated(generator) => Shape::made_by(generator, size),
            _ => Shape::Skewed,
        };
        Some(Self {
            size,
            shape,
            may_go: None,
        })
    }
}

impl Shape {
    fn of(graph: &Graph) -> Self {
        let mut degrees = vec![0; graph.node_count()];
        for edge in 0..graph.edge_count() {
            let (u, v) = graph.endpoints(edge);
            degrees[u] += 1;
            degrees[v] += 1;
        }
        degrees.retain(|&degree| degree > 0);
        let mean = 2.0 * graph.edge_count() as f64 / degrees.len() as f64;
        let least = degrees.iter().copied().min().unwrap_or(0);
        let most = degrees.iter().copied().max().unwrap_or(0);
        if least >= HIGH_DEGREE || least as f64 >= WEAK_SHARE * mean {
            Self::Uniform
        } else if most as f64 <= HUB_FACTOR * mean {
            Self::Even
        } else {
            Self::Skewed
        }
    }

    fn made_by(generator: &Generator, size: Size) -> Self {
        use Generator::*;
        match generator {
            Star { .. } | PowerLaw { .. } => Self::Skewed,
            BarabasiAlbert { links, .. } if (*links as usize) < HIGH_DEGREE => Self::Skewed,
            BarabasiAlbert { .. } | Regular { .. } => Self::Uniform,
            WattsStrogatz { .. } | Geometric { .. } => Self::Even,
            Ring { .. } | Torus { .. } | Complete { .. } => Self::Uniform,
            // The least degree is then about half the mean.
            Random { .. } if size.edges >= HIGH_DEGREE * size.nodes => Self::Uniform,
            Random { .. } | Path { .. } | Grid { .. } => Self::Even,
        }
    }
}
