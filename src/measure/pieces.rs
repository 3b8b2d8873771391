//! The components along a whole attack, by putting its edges back from the last. Time O(m log n).

use super::Attack;
use crate::graph::components::find_root;

#[derive(Clone, Copy)]
pub struct Pieces {
    pub count: u64,
    /// The nodes in the largest.
    pub largest: u64,
    /// The pairs of nodes that share one.
    pub pairs: u64,
}

struct Forest {
    parents: Vec<u32>,
    /// For a root, the nodes below it.
    sizes: Vec<u32>,
    pieces: Pieces,
}

impl Forest {
    fn new(nodes: usize) -> Self {
        Self {
            parents: (0..nodes as u32).collect(),
            sizes: vec![1; nodes],
            pieces: Pieces {
                count: nodes as u64,
                largest: nodes.min(1) as u64,
                pairs: 0,
            },
        }
    }

    fn join(&mut self, ends: [u32; 2]) {
        let mut roots = ends.map(|node| find_root(&mut self.parents, node) as usize);
        roots.sort_by_key(|&root| self.sizes[root]);
        let [small, large] = roots;
        if small == large {
            return;
        }
        self.pieces.count -= 1;
        self.pieces.pairs += u64::from(self.sizes[small]) * u64::from(self.sizes[large]);
        self.parents[small] = large as u32;
        self.sizes[large] += self.sizes[small];
        self.pieces.largest = self.pieces.largest.max(self.sizes[large].into());
    }
}

pub fn curve(attack: &Attack, value: fn(Pieces) -> u64) -> Vec<f64> {
    let ends = attack.graph.edges();
    let mut stays = vec![true; ends.len()];
    attack.edges.iter().for_each(|&edge| stays[edge] = false);
    let mut forest = Forest::new(attack.graph.node_count());
    for edge in (0..ends.len()).filter(|&edge| stays[edge]) {
        forest.join(ends[edge]);
    }

    let mut values = Vec::new();
    for stretch in Vec::from_iter(attack.stretches()).into_iter().rev() {
        values.push(value(forest.pieces) as f64);
        stretch.iter().for_each(|&edge| forest.join(ends[edge]));
    }
    values.reverse();
    values
}
