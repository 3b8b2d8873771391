//! Seeded synthetic graphs. Nodes are labelled from 0.

use foldhash::HashSet;
use rand::RngExt;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::Graph;
use super::builder::{Builder, MAX_EDGES, MAX_NODES};
use crate::support::context::Context;
use crate::support::error::{Result, refuse};
use crate::support::random::{Purpose, stream};
use crate::support::text::grouped;

/// A recipe for a graph, as a spec gives it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Generator {
    Path {
        nodes: u32,
    },
    Ring {
        nodes: u32,
    },
    Star {
        nodes: u32,
    },
    Complete {
        nodes: u32,
    },
    Grid {
        rows: u32,
        columns: u32,
    },
    Torus {
        rows: u32,
        columns: u32,
    },
    /// Erdős–Rényi G(n, m).
    Random {
        nodes: u32,
        edges: u32,
        seed: u64,
    },
    /// Connected, by preferential attachment, with a share `leaves` of the nodes of degree 1.
    PowerLaw {
        nodes: u32,
        edges: u32,
        #[serde(default)]
        leaves: f64,
        seed: u64,
    },
}

impl Generator {
    /// (n, m), or why there is no such graph.
    pub fn size(&self) -> Result<(usize, usize)> {
        let pairs = |nodes: u128| nodes * nodes.saturating_sub(1) / 2;
        let wide = u128::from;
        let (n, m) = match *self {
            Self::Path { nodes } | Self::Star { nodes } => {
                (wide(nodes), wide(nodes).saturating_sub(1))
            }
            Self::Ring { nodes } => (wide(nodes), wide(nodes)),
            Self::Complete { nodes } => (wide(nodes), pairs(wide(nodes))),
            Self::Grid { rows, columns } => {
                let n = wide(rows) * wide(columns);
                (n, (2 * n).saturating_sub(wide(rows) + wide(columns)))
            }
            Self::Torus { rows, columns } if rows.min(columns) < 3 => {
                refuse!("a torus needs at least 3 rows and 3 columns")
            }
            Self::Torus { rows, columns } => {
                (wide(rows) * wide(columns), 2 * wide(rows) * wide(columns))
            }
            Self::Random { nodes, edges, .. } => (wide(nodes), wide(edges)),
            Self::PowerLaw {
                nodes,
                edges,
                leaves,
                ..
            } => {
                if !(0.0..1.0).contains(&leaves) {
                    refuse!("`leaves` is a share of the nodes: give a number from 0 to below 1");
                }
                let leaves = wide(leaf_count(nodes, leaves));
                let inner = wide(nodes) - leaves;
                let (least, most) = (leaves + 2 * inner, leaves + pairs(inner) / 4);
                if !(least..=most).contains(&wide(edges)) {
                    refuse!(
                        "a power-law graph with these nodes and leaves needs at least {least} edges and at most {most}; change `edges` or add nodes"
                    );
                }
                (wide(nodes), wide(edges))
            }
        };
        if m == 0 || m > pairs(n) {
            refuse!(
                "no simple graph to attack has {n} nodes and {m} edges; change the generator's sizes"
            );
        }
        if n > MAX_NODES as u128 || m > MAX_EDGES as u128 {
            refuse!(
                "the limit is {} nodes and {} edges; choose smaller sizes",
                grouped(MAX_NODES),
                grouped(MAX_EDGES)
            );
        }
        Ok((n as usize, m as usize))
    }

    pub fn generate(&self, context: &Context) -> Result<Graph> {
        let (n, m) = self.size()?;
        context.ensure_fits(
            64 * (n + m) as u64,
            "generating this graph",
            "choose smaller sizes",
        )?;
        let n = n as u32;
        let edges: Vec<[u32; 2]> = match *self {
            Self::Path { .. } => (1..n).map(|v| [v - 1, v]).collect(),
            Self::Ring { .. } => (0..n).map(|v| [v, (v + 1) % n]).collect(),
            Self::Star { .. } => (1..n).map(|v| [0, v]).collect(),
            Self::Complete { .. } => (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).collect(),
            Self::Grid { columns, .. } => lattice(n, columns).filter(|[u, v]| u < v).collect(),
            Self::Torus { columns, .. } => lattice(n, columns).collect(),
            Self::Random { seed, .. } => uniform(n, m, seed),
            Self::PowerLaw { leaves, seed, .. } => power_law(n, m, leaf_count(n, leaves), seed),
        };
        let mut builder = Builder::default();
        (0..n).for_each(|node| builder.add_node(node.into()));
        edges
            .into_iter()
            .for_each(|[u, v]| builder.add_edge(u.into(), v.into(), None));
        builder.finish()
    }
}

fn leaf_count(nodes: u32, share: f64) -> u32 {
    (f64::from(nodes) * share) as u32
}

/// Each node's edge to the right and down, wrapping round.
fn lattice(n: u32, columns: u32) -> impl Iterator<Item = [u32; 2]> {
    (0..n).flat_map(move |v| {
        [
            [v, v - v % columns + (v + 1) % columns],
            [v, (v + columns) % n],
        ]
    })
}

fn uniform(n: u32, m: usize, seed: u64) -> Vec<[u32; 2]> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let mut edges = HashSet::default();
    while edges.len() < m {
        let (u, v) = (random.random_range(0..n), random.random_range(0..n));
        if u != v {
            edges.insert([u.min(v), u.max(v)]);
        }
    }
    edges.into_iter().collect()
}

/// Each inner node joins two earlier ones; further edges and then the leaves follow. Every end that
/// is drawn falls on an inner node in proportion to its degree so far.
fn power_law(n: u32, m: usize, leaves: u32, seed: u64) -> Vec<[u32; 2]> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let inner = n - leaves;
    let mut edges = vec![[0, 1], [0, 2], [1, 2]];
    let mut present: HashSet<[u32; 2]> = edges.iter().copied().collect();
    let mut draw =
        |edges: &[[u32; 2]]| edges.as_flattened()[random.random_range(0..2 * edges.len())];
    while edges.len() < m - leaves as usize {
        let newcomer = (edges.len() as u32 + 3) / 2;
        let (u, v) = (
            if newcomer < inner {
                newcomer
            } else {
                draw(&edges)
            },
            draw(&edges),
        );
        if u != v && present.insert([u.min(v), u.max(v)]) {
            edges.push([u, v]);
        }
    }
    let inner_edges = edges.len();
    for leaf in inner..n {
        let parent = draw(&edges[..inner_edges]);
        edges.push([leaf, parent]);
    }
    // Real labels do not list the hubs first, and a benchmark must not gain from it.
    let mut label: Vec<u32> = (0..n).collect();
    label.shuffle(&mut random);
    edges
        .into_iter()
        .map(|edge| edge.map(|node| label[node as usize]))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::Generator::*;

    #[test]
    fn generated_graphs_have_the_promised_size() {
        for generator in [
            Path { nodes: 5 },
            Ring { nodes: 3 },
            Star { nodes: 7 },
            Complete { nodes: 6 },
            Grid {
                rows: 2,
                columns: 5,
            },
            Grid {
                rows: 4,
                columns: 1,
            },
            Torus {
                rows: 3,
                columns: 4,
            },
            Random {
                nodes: 30,
                edges: 20,
                seed: 1,
            },
            PowerLaw {
                nodes: 500,
                edges: 1500,
                leaves: 0.5,
                seed: 1,
            },
        ] {
            let graph = generator.generate(&Default::default()).unwrap();
            assert_eq!(
                (graph.node_count(), graph.edge_count()),
                generator.size().unwrap(),
                "{generator:?}"
            );
        }
    }

    #[test]
    fn a_power_law_graph_is_connected_with_its_share_of_leaves() {
        let graph = PowerLaw {
            nodes: 1000,
            edges: 3000,
            leaves: 0.6,
            seed: 2,
        }
        .generate(&Default::default())
        .unwrap();
        assert_eq!(graph.component_count(), 1);
        assert_eq!(
            graph
                .degrees()
                .iter()
                .filter(|&&degree| degree == 1)
                .count(),
            600
        );
    }
}
