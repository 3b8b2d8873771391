//! Seeded synthetic graphs. Nodes are labelled from 0.

mod models;
mod weights;

use serde::{Deserialize, Serialize};

use super::Graph;
use super::builder::{Builder, MAX_EDGES, MAX_NODES};
use crate::support::context::Context;
use crate::support::error::{Result, refuse};

use crate::support::text::grouped;
pub use weights::Weights;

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
    /// Each new node has `links` edges.
    BarabasiAlbert {
        nodes: u32,
        links: u32,
        seed: u64,
    },
    Regular {
        nodes: u32,
        degree: u32,
        seed: u64,
    },
    WattsStrogatz {
        nodes: u32,
        degree: u32,
        rewiring: f64,
        seed: u64,
    },
    /// Points in a square, of which the closest pairs are joined.
    Geometric {
        nodes: u32,
        edges: u32,
        seed: u64,
    },
    /// Blocks of nodes whose sizes differ by at most one. Each pair is joined with the chance `p_in`
    /// within a block, and `p_out` between two.
    #[serde(alias = "stochastic-block-model", alias = "sbm")]
    StochasticBlock {
        nodes: u32,
        blocks: u32,
        p_in: f64,
        p_out: f64,
        seed: u64,
    },
}

impl Generator {
    /// Whether m is the same for every seed.
    pub fn has_fixed_size(&self) -> bool {
        !matches!(self, Self::StochasticBlock { .. })
    }

    /// (n, m), or why there is no such graph. Where m is not fixed, this is its mean, rounded up.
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
            Self::Random { nodes, edges, .. } | Self::Geometric { nodes, edges, .. } => {
                Size::new(nodes, edges)
            }
            Self::BarabasiAlbert { nodes, links, .. } => {
                let newcomers = u128::from(nodes.saturating_sub(links));
                Size::new(nodes, newcomers * u128::from(links))
            }
            Self::Regular { nodes, degree, .. } => Size::regular(nodes, degree)?,
            Self::WattsStrogatz {
                nodes,
                degree,
                rewiring,
                ..
            } => {
                if degree % 2 == 1 || !(0.0..=1.0).contains(&rewiring) {
                    refuse!(
                        "a ring has as many neighbours on either side, and `rewiring` is a chance";
                        "give an even `degree`, and a `rewiring` from 0 to 1"
                    );
                }
                Size::regular(nodes, degree)?
            }
            Self::PowerLaw {
                nodes,
                edges,
                leaves,
                ..
            } => {
                check_power_law(nodes, edges, leaves)?;
                Size::new(nodes, edges)
            }
            Self::StochasticBlock {
                nodes,
                blocks,
                p_in,
                p_out,
                ..
            } => Size::of_blocks(nodes, blocks, p_in, p_out)?,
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
            Self::Random { seed, .. } => models::uniform(n, m, seed, context)?,
            Self::BarabasiAlbert { links, seed, .. } => {
                models::barabasi_albert(n, links, seed, context)?
            }
            Self::Regular { degree, seed, .. } => models::regular(n, degree, seed, context)?,
            Self::WattsStrogatz {
                degree,
                rewiring,
                seed,
                ..
            } => models::watts_strogatz(n, degree, rewiring, seed, context)?,
            Self::Geometric { seed, .. } => models::geometric(n, m, seed, context)?,
            Self::StochasticBlock {
                blocks,
                p_in,
                p_out,
                seed,
                ..
            } => models::stochastic_block(n, blocks, [p_in, p_out], seed, context)?,
            Self::PowerLaw { leaves, seed, .. } => {
                models::power_law(n, m, leaf_count(n, leaves), seed, context)?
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

    fn of_blocks(nodes: u32, blocks: u32, p_in: f64, p_out: f64) -> Result<Self> {
        if !(1..=nodes).contains(&blocks) {
            refuse!("{nodes} nodes cannot make {blocks} blocks"; "give `blocks` from 1 to `nodes`");
        }
        if ![p_in, p_out]
            .iter()
            .all(|chance| (0.0..=1.0).contains(chance))
        {
            refuse!("`p_in` and `p_out` are chances"; "give numbers from 0 to 1");
        }
        let size = u128::from(nodes / blocks);
        let larger_blocks = u128::from(nodes % blocks);
        let within = u128::from(blocks) * pairs(size) + larger_blocks * size;
        let between = pairs(nodes.into()) - within;
        let mean = p_in * within as f64 + p_out * between as f64;
        Ok(Self::new(nodes, mean.ceil() as u128))
    }

    fn regular(nodes: u32, degree: u32) -> Result<Self> {
        let ends = u128::from(nodes) * u128::from(degree);
        if ends % 2 == 1 {
            refuse!("each edge has two ends"; "make `nodes` or `degree` even");
        }
        Ok(Self::new(nodes, ends / 2))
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
            BarabasiAlbert {
                nodes: 50,
                links: 4,
                seed: 1,
            },
            Regular {
                nodes: 6,
                degree: 5,
                seed: 1,
            },
            WattsStrogatz {
                nodes: 7,
                degree: 4,
                rewiring: 1.0,
                seed: 1,
            },
            Geometric {
                nodes: 300,
                edges: 900,
                seed: 1,
            },
            Geometric {
                nodes: 5,
                edges: 10,
                seed: 1,
            },
        ];
        for generator in generators {
            let graph = generated(generator.clone());
            let size = (graph.node_count(), graph.edge_count());
            assert_eq!(size, generator.size().unwrap(), "{generator:?}");
        }
    }

    /// The share of the edges that lie on a triangle.
    fn on_triangles(generator: super::Generator) -> f64 {
        let graph = generated(generator);
        let has_triangle = |&edge: &usize| {
            let (u, v) = graph.endpoints(edge);
            (0..graph.node_count()).any(|w| graph.edge(u, w).and(graph.edge(v, w)).is_some())
        };
        (0..graph.edge_count()).filter(has_triangle).count() as f64 / graph.edge_count() as f64
    }

    #[test]
    fn each_random_model_has_its_hallmark() {
        let [nodes, seed] = [600, 3];
        let seed = u64::from(seed);
        let regular = Regular {
            nodes,
            degree: 5,
            seed,
        };
        assert_eq!(generated(regular.clone()).degrees(), [5; 600]);
        assert!(on_triangles(regular) < 0.05);

        let small_world = |rewiring| WattsStrogatz {
            nodes,
            degree: 4,
            rewiring,
            seed,
        };
        assert_eq!(on_triangles(small_world(0.0)), 1.0);
        assert!((0.5..0.9).contains(&on_triangles(small_world(0.1))));
        assert!(
            on_triangles(Geometric {
                nodes,
                edges: 3000,
                seed
            }) > 0.9
        );

        let degrees = generated(BarabasiAlbert {
            nodes,
            links: 3,
            seed,
        })
        .degrees();
        assert_eq!(degrees[4..].iter().min(), Some(&3));
        assert!(degrees.iter().any(|&degree| degree > 40));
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
