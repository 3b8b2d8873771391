//! Brandes's algorithm from eight sources at once, one in each lane.

use rayon::prelude::*;

use crate::graph::adjacency::Adjacency;
use crate::linalg::lanes::{F64x8, Lanes, vectorised};
use crate::support::context::Context;
use crate::support::error::Result;

/// Sources whose scores are summed together. Fixed, so that sums do not depend on threads.
const CHUNK: usize = 8 * F64x8::COUNT;

/// A graph without hanging trees; each node weighs as much as the tree it carried.
pub struct Core {
    pub adjacency: Adjacency,
    pub edges: usize,
    pub sources: Vec<f64>,
    pub targets: Vec<f64>,
}

/// For each set of lanes, 1 in those and 0 in the others.
static MASKS: [F64x8; 256] = {
    let mut masks = [F64x8::ZERO; 256];
    let mut bit = 0;
    while bit < 256 * 8 {
        masks[bit / 8].0[bit % 8] = ((bit / 8) >> (bit % 8) & 1) as f64;
        bit += 1;
    }
    masks
};

/// An edge that lies on shortest paths from the sources in `lanes`, in this direction.
#[derive(Clone, Copy, Default)]
struct Step {
    from: u32,
    to: u32,
    edge: u32,
    lanes: u8,
}

#[derive(Default)]
struct Sweeper {
    /// The lanes that have reached each node at an earlier level, and those that reach it at the next.
    seen: Vec<u8>,
    arriving: Vec<u8>,
    /// σ: the number of shortest paths.
    paths: Vec<F64x8>,
    /// (weight + dependency)/σ.
    onward: Vec<F64x8>,
    steps: Vec<Step>,
    scores: Vec<f64>,
}

pub fn sweep_all(core: &Core, context: &Context) -> Result<Vec<f64>> {
    let sources: Vec<usize> = (0..core.sources.len())
        .filter(|&node| core.sources[node] > 0.0)
        .collect();
    let mut sweepers: Vec<Sweeper> = (0..rayon::current_num_threads())
        .map(|_| Sweeper::default())
        .collect();
    let mut scores = vec![0.0; core.edges];
    let task = context.task("counting shortest paths", sources.len());
    for wave in sources.chunks(CHUNK * sweepers.len()) {
        sweepers
            .par_iter_mut()
            .zip(wave.par_chunks(CHUNK))
            .for_each(|(sweeper, chunk)| {
                reset(&mut sweeper.scores, core.edges, 0.0);
                for batch in chunk.chunks(F64x8::COUNT) {
                    vectorised(
                        #[inline(always)]
                        || sweeper.sweep(core, batch),
                    );
                }
            });
        for sweeper in &sweepers[..wave.len().div_ceil(CHUNK)] {
            scores
                .iter_mut()
                .zip(&sweeper.scores)
                .for_each(|(score, part)| *score += part);
        }
        task.advance(wave.len())?;
    }
    Ok(scores)
}

#[inline(always)]
fn reset<T: Copy>(values: &mut Vec<T>, length: usize, value: T) {
    values.clear();
    values.resize(length, value);
}

impl Sweeper {
    #[inline(always)]
    fn sweep(&mut self, core: &Core, sources: &[usize]) {
        let count = self.count_paths(core, sources);
        let weights = F64x8::from_fn(|lane| {
            sources
                .get(lane)
                .map_or(0.0, |&source| core.sources[source])
        });
        self.onward.resize(self.paths.len(), F64x8::ZERO);
        let (paths, onward, scores) = (
            self.paths.as_slice(),
            self.onward.as_mut_slice(),
            self.scores.as_mut_slice(),
        );
        for ((onward, paths), &target) in onward.iter_mut().zip(paths).zip(&core.targets) {
            *onward = F64x8::from_fn(|lane| {
                weights.0[lane] * target
                    / if paths.0[lane] > 1.0 {
                        paths.0[lane]
                    } else {
                        1.0
                    }
            });
        }
        for step in self.steps[..count].iter().rev() {
            let passed = onward[step.to as usize] * MASKS[usize::from(step.lanes)];
            onward[step.from as usize] += passed;
            scores[step.edge as usize] += (paths[step.from as usize] * passed).total();
        }
    }

    /// Level by level from the sources. Returns the number of steps recorded.
    #[inline(always)]
    fn count_paths(&mut self, core: &Core, sources: &[usize]) -> usize {
        let n = core.adjacency.node_count();
        reset(&mut self.seen, n, 0);
        reset(&mut self.paths, n, F64x8::ZERO);
        self.arriving.resize(n, 0);
        let (seen, arriving, paths) = (
            self.seen.as_mut_slice(),
            self.arriving.as_mut_slice(),
            self.paths.as_mut_slice(),
        );
        let mut frontier: Vec<(usize, u8)> = Vec::new();
        for (lane, &source) in sources.iter().enumerate() {
            (seen[source], paths[source]) = (1 << lane, F64x8::unit(lane));
            frontier.push((source, 1 << lane));
        }
        let (mut count, mut reached) = (0, vec![0u32; n + 1]);
        while !frontier.is_empty() {
            // Both loops write first and advance only if the entry counts: a branch would be a coin toss.
            let level = count;
            self.steps.resize(
                self.steps.len().max(count + 2 * core.edges + 1),
                Step::default(),
            );
            let steps = self.steps.as_mut_slice();
            for (from, lanes) in frontier.drain(..) {
                for (to, edge) in core.adjacency.arcs(from) {
                    let lanes = lanes & !seen[to];
                    steps[count] = Step {
                        from: from as u32,
                        to: to as u32,
                        edge: edge as u32,
                        lanes,
                    };
                    count += usize::from(lanes != 0);
                }
            }
            let mut reached_count = 0;
            for step in &steps[level..count] {
                let (to, passed) = (
                    step.to as usize,
                    paths[step.from as usize] * MASKS[usize::from(step.lanes)],
                );
                paths[to] += passed;
                reached[reached_count] = step.to;
                reached_count += usize::from(arriving[to] == 0);
                arriving[to] |= step.lanes;
            }
            for &node in &reached[..reached_count] {
                let lanes = std::mem::take(&mut arriving[node as usize]);
                seen[node as usize] |= lanes;
                frontier.push((node as usize, lanes));
            }
        }
        count
    }
}
