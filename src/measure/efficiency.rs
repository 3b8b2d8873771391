//! The mean of 1/hops over all pairs, by breadth-first searches from 256 sources at once, a bit for
//! each. Time for one value: O(n·m), or down to a 256th of that where paths are short.

use rayon::prelude::*;

use super::Attack;
use crate::graph::adjacency::Adjacency;
use crate::linalg::lanes::vectorised;
use crate::support::context::Context;
use crate::support::error::Result;

const MAX_NODES: usize = 200_000;

type Sources = [u64; 4];
const SOURCES: usize = 256;
const NONE: Sources = [0; 4];

pub fn curve(attack: &Attack) -> Result<Vec<f64>> {
    attack.refuse_beyond(MAX_NODES)?;
    let Attack { graph, context, .. } = attack;
    let n = graph.node_count();
    let mut adjacency = Adjacency::new(n, graph.edges());
    // Sources that are near each other reach most nodes together.
    let mut order = Vec::with_capacity(n);
    let mut seen = vec![false; n];
    (0..n).for_each(|node| adjacency.breadth_first(node, &mut seen, &mut order));

    let task = context.task("measuring the efficiency", attack.ks.len());
    let mut values = Vec::new();
    for stretch in attack.stretches() {
        stretch
            .iter()
            .for_each(|&edge| adjacency.delete(edge, graph.edges()[edge]));
        let sums = order
            .par_chunks(SOURCES)
            .map(|batch| sum_from(&adjacency, batch, context));
        let sum: f64 = sums.collect::<Result<Vec<_>>>()?.iter().sum();
        values.push(sum / (n as f64 * (n as f64 - 1.0)).max(1.0));
        task.advance(1)?;
    }
    Ok(values)
}

/// Σ 1/hops from each of the `sources` to every other node.
fn sum_from(adjacency: &Adjacency, sources: &[u32], context: &Context) -> Result<f64> {
    let mut wave = Wave {
        seen: vec![NONE; adjacency.node_count()],
        arriving: vec![NONE; adjacency.node_count()],
        front: Vec::new(),
        reached: Vec::new(),
    };
    for (bit, &node) in sources.iter().enumerate() {
        wave.seen[node as usize][bit / 64] = 1 << (bit % 64);
        wave.front.push((node, wave.seen[node as usize]));
    }
    let mut sum = 0.0;
    let mut hops = 0.0;
    while !wave.front.is_empty() {
        context.check()?;
        hops += 1.0;
        let pairs = vectorised(
            #[inline(always)]
            || wave.advance(adjacency),
        );
        sum += pairs as f64 / hops;
    }
    Ok(sum)
}

struct Wave {
    /// For each node, the sources that have reached it, and those that do so in this step.
    seen: Vec<Sources>,
    arriving: Vec<Sources>,
    /// The nodes that the last step reached, each with the sources that were new to it.
    front: Vec<(u32, Sources)>,
    reached: Vec<u32>,
}

impl Wave {
    /// Goes one hop further. Returns the pairs of a source and a node that are new.
    #[inline(always)]
    fn advance(&mut self, adjacency: &Adjacency) -> u64 {
        for (node, sources) in self.front.drain(..) {
            for &neighbour in adjacency.neighbours(node as usize) {
                let arriving = &mut self.arriving[neighbour as usize];
                if *arriving == NONE {
                    self.reached.push(neighbour);
                }
                for (word, more) in arriving.iter_mut().zip(sources) {
                    *word |= more;
                }
            }
        }
        let mut pairs = 0;
        for node in self.reached.drain(..) {
            let mut new = std::mem::take(&mut self.arriving[node as usize]);
            for (word, seen) in new.iter_mut().zip(&mut self.seen[node as usize]) {
                *word &= !*seen;
                *seen |= *word;
                pairs += u64::from(word.count_ones());
            }
            if new != NONE {
                self.front.push((node, new));
            }
        }
        pairs
    }
}
