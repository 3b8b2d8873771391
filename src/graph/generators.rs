//! Seeded synthetic graphs. Nodes are labelled from 0.

use foldhash::HashSet;
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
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
        let Size { n, m } = self.nominal_size()?;
        if m == 0 || m > pairs(n) {
            refuse!(
                "no simple graph to attack has {n} nodes and {m} edges";
                "change the generator's sizes"
            );
        }
        if n > MAX_NODES as u128 || m > MAX_EDGES as u128 {
            let nodes = grouped(MAX_NODES);
            let edges = grouped(MAX_EDGES);
            refuse!("the limit is {nodes} nodes and {edges} edges"; "choose smaller sizes");
        }
        Ok((n as usize, m as usize))
    }

    /// The size by this kind's own rule, which may be that of no graph.
    fn nominal_size(&self) -> Result<Size> {
        let size = match *self {
            Self::Path { nodes } | Self::Star { nodes } => {
                Size::new(nodes, nodes.saturating_sub(1))
            }
            Self::Ring { nodes } => Size::new(nodes, nodes),
            Self::Complete { nodes } => Size::new(nodes, pairs(nodes.into())),
            Self::Grid { rows, columns } => {
                let n = u128::from(rows) * u128::from(columns);
                let wrapping_edges = u128::from(rows) + u128::from(columns);
                Size::new(n, (2 * n).saturating_sub(wrapping_edges))
            }
            Self::Torus { rows, columns } => {
                if rows.min(columns) < 3 {
                    refuse!("a torus needs at least 3 rows and 3 columns");
                }
                let n = u128::from(rows) * u128::from(columns);
                Size::new(n, 2 * n)
            }
            Self::Random { nodes, edges, .. } => Size::new(nodes, edges),
            Self::PowerLaw {
                nodes,
                edges,
                leaves,
                ..
            } => {
                check_power_law(nodes, edges, leaves)?;
                Size::new(nodes, edges)
            }
        };
        Ok(size)
    }

    pub fn generate(&self, context: &Context) -> Result<Graph> {
        let (n, m) = self.size()?;
        let bytes = 64 * (n + m) as u64;
        context.ensure_fits(bytes, "generating this graph", "choose smaller sizes")?;
        let edges = self.edges(n as u32, m, context)?;

        let mut builder = Builder::default();
        for node in 0..n as u64 {
            builder.add_node(node);
        }
        for [u, v] in edges {
            builder.add_edge(u.into(), v.into(), None);
        }
        context.check()?;
        builder.finish()
    }

    fn edges(&self, n: u32, m: usize, context: &Context) -> Result<Vec<[u32; 2]>> {
        let edges = match *self {
            Self::Path { .. } => (1..n).map(|v| [v - 1, v]).collect(),
            Self::Ring { .. } => (0..n).map(|v| [v, (v + 1) % n]).collect(),
            Self::Star { .. } => (1..n).map(|v| [0, v]).collect(),
            Self::Complete { .. } => (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).collect(),
            Self::Grid { columns, .. } => lattice(n, columns).filter(|[u, v]| u < v).collect(),
            Self::Torus { columns, .. } => lattice(n, columns).collect(),
            Self::Random { seed, .. } => uniform(n, m, seed, context)?,
            Self::PowerLaw { leaves, seed, .. } => {
                power_law(n, m, leaf_count(n, leaves), seed, context)?
            }
        };
        Ok(edges)
    }
}

/// Counts of nodes and edges, wide enough for whatever a spec asks.
struct Size {
    n: u128,
    m: u128,
}

impl Size {
    fn new(n: impl Into<u128>, m: impl Into<u128>) -> Self {
        Self {
            n: n.into(),
            m: m.into(),
        }
    }
}

fn pairs(nodes: u128) -> u128 {
    nodes * nodes.saturating_sub(1) / 2
}

fn leaf_count(nodes: u32, share: f64) -> u32 {
    (f64::from(nodes) * share) as u32
}

fn check_power_law(nodes: u32, edges: u32, leaf_share: f64) -> Result<()> {
    if !(0.0..1.0).contains(&leaf_share) {
        refuse!("`leaves` is a share of the nodes"; "give a number from 0 to below 1");
    }
    let leaves = u128::from(leaf_count(nodes, leaf_share));
    let inner = u128::from(nodes) - leaves;
    let least = leaves + 2 * inner;
    let most = leaves + pairs(inner) / 4;
    if !(least..=most).contains(&edges.into()) {
        refuse!(
            "a power-law graph with these nodes and leaves needs at least {least} edges \
             and at most {most}";
            "change `edges` or add nodes"
        );
    }
    Ok(())
}

/// Each node's edge to the right and down, wrapping round.
fn lattice(n: u32, columns: u32) -> impl Iterator<Item = [u32; 2]> {
    (0..n).flat_map(move |v| {
        let row_start = v - v % columns;
        let right = row_start + (v + 1) % columns;
        let below = (v + columns) % n;
        [[v, right], [v, below]]
    })
}

fn uniform(n: u32, m: usize, seed: u64, context: &Context) -> Result<Vec<[u32; 2]>> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let mut edges = HashSet::default();
    while edges.len() < m {
        context.check()?;
        let u = random.random_range(0..n);
        let v = random.random_range(0..n);
        if u != v {
            edges.insert([u.min(v), u.max(v)]);
        }
    }
    Ok(edges.into_iter().collect())
}

/// Each inner node joins two earlier ones; further edges and then the leaves follow. Every end that
/// is drawn falls on an inner node in proportion to its degree so far.
fn power_law(n: u32, m: usize, leaves: u32, seed: u64, context: &Context) -> Result<Vec<[u32; 2]>> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let inner = n - leaves;
    let inner_edges = m - leaves as usize;
    let mut edges = vec![[0, 1], [0, 2], [1, 2]];
    let mut present: HashSet<[u32; 2]> = edges.iter().copied().collect();
    while edges.len() < inner_edges {
        context.check()?;
        let newcomer = (edges.len() as u32 + 3) / 2;
        let u = if newcomer < inner {
            newcomer
        } else {
            random_end(&edges, &mut random)
        };
        let v = random_end(&edges, &mut random);
        if u != v && present.insert([u.min(v), u.max(v)]) {
            edges.push([u, v]);
        }
    }
    for leaf in inner..n {
        let parent = random_end(&edges[..inner_edges], &mut random);
        edges.push([leaf, parent]);
    }

    // Real labels do not list the hubs first, and a benchmark must not gain from it.
    let mut label: Vec<u32> = (0..n).collect();
    label.shuffle(&mut random);
    for node in edges.as_flattened_mut() {
        *node = label[*node as usize];
    }
    Ok(edges)
}

fn random_end(edges: &[[u32; 2]], random: &mut ChaCha8Rng) -> u32 {
    let ends = edges.as_flattened();
    ends[random.random_range(0..ends.len())]
}

#[cfg(test)]
mod tests {
    use super::Generator::*;
    use crate::testing::generated;

    #[test]
    fn generated_graphs_have_the_promised_size() {
        let generators = [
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
        ];
        for generator in generators {
            let graph = generated(generator.clone());
            let size = (graph.node_count(), graph.edge_count());
            assert_eq!(size, generator.size().unwrap(), "{generator:?}");
        }
    }

    #[test]
    fn a_power_law_graph_is_connected_with_its_share_of_leaves() {
        let graph = generated(PowerLaw {
            nodes: 1000,
            edges: 3000,
            leaves: 0.6,
            seed: 2,
        });
        let leaves = graph.degrees().into_iter().filter(|&degree| degree == 1);
        assert_eq!(graph.component_count(), 1);
        assert_eq!(leaves.count(), 600);
    }
}
