//! The edges of the random models.

use std::f64::consts::PI;
use std::ops::Range;

use foldhash::HashSet;
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::{Purpose, stream};

/// Switches tried for each edge of a regular graph. Hardly an edge of the start survives them.
const SWITCHES_PER_EDGE: usize = 20;

fn ordered(u: u32, v: u32) -> [u32; 2] {
    [u.min(v), u.max(v)]
}

pub fn uniform(n: u32, m: usize, seed: u64, context: &Context) -> Result<Vec<[u32; 2]>> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let mut edges = HashSet::default();
    while edges.len() < m {
        context.check()?;
        let u = random.random_range(0..n);
        let v = random.random_range(0..n);
        if u != v {
            edges.insert(ordered(u, v));
        }
    }
    Ok(edges.into_iter().collect())
}

/// Each inner node joins two earlier ones; further edges and then the leaves follow. Every end that
/// is drawn falls on an inner node in proportion to its degree so far.
pub fn power_law(
    n: u32,
    m: usize,
    leaves: u32,
    seed: u64,
    context: &Context,
) -> Result<Vec<[u32; 2]>> {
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
        if u != v && present.insert(ordered(u, v)) {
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

/// A star, and then nodes that each join `links` earlier ones, drawn in proportion to their
/// degrees.
pub fn barabasi_albert(n: u32, links: u32, seed: u64, context: &Context) -> Result<Vec<[u32; 2]>> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let mut edges: Vec<[u32; 2]> = (1..=links).map(|leaf| [0, leaf]).collect();
    for newcomer in links + 1..n {
        let earlier = edges.len();
        let mut joined = HashSet::default();
        while joined.len() < links as usize {
            context.check()?;
            let other = random_end(&edges[..earlier], &mut random);
            if joined.insert(other) {
                edges.push([newcomer, other]);
            }
        }
    }
    Ok(edges)
}

/// A ring on which each node has its `degree` nearest neighbours; for an odd one, the opposite too.
fn ring_lattice(n: u32, degree: u32) -> Vec<[u32; 2]> {
    let at_step = |step: u32| (0..n).map(move |u| [u, (u + step) % n]);
    let mut edges: Vec<[u32; 2]> = (1..=degree / 2).flat_map(at_step).collect();
    if degree % 2 == 1 {
        edges.extend(at_step(n / 2).take(n as usize / 2));
    }
    edges
}

/// A ring lattice, mixed by swapping the ends of two edges at a time, which keeps every degree.
pub fn regular(n: u32, degree: u32, seed: u64, context: &Context) -> Result<Vec<[u32; 2]>> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let mut edges = ring_lattice(n, degree);
    let mut present: HashSet<[u32; 2]> = edges.iter().map(|&[u, v]| ordered(u, v)).collect();
    for _ in 0..SWITCHES_PER_EDGE * edges.len() {
        context.check()?;
        let [one, other] = [(); 2].map(|()| random.random_range(0..edges.len()));
        if random.random() {
            edges[one].reverse();
        }
        let [[a, b], [c, d]] = [edges[one], edges[other]];
        let switched = [ordered(a, d), ordered(c, b)];
        if a == d || c == b || switched.iter().any(|edge| present.contains(edge)) {
            continue;
        }
        present.remove(&ordered(a, b));
        present.remove(&ordered(c, d));
        present.extend(switched);
        [edges[one], edges[other]] = switched;
    }
    Ok(edges)
}

/// A ring lattice, each of whose edges gets a random far end with the chance `rewiring`.
pub fn watts_strogatz(
    n: u32,
    degree: u32,
    rewiring: f64,
    seed: u64,
    context: &Context,
) -> Result<Vec<[u32; 2]>> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let mut edges = ring_lattice(n, degree);
    let mut present: HashSet<[u32; 2]> = edges.iter().map(|&[u, v]| ordered(u, v)).collect();
    let mut degrees = vec![degree; n as usize];
    for [u, v] in &mut edges {
        if !random.random_bool(rewiring) || degrees[*u as usize] == n - 1 {
            continue;
        }
        let mut other = *u;
        while other == *u || !present.insert(ordered(*u, other)) {
            context.check()?;
            other = random.random_range(0..n);
        }
        present.remove(&ordered(*u, *v));
        degrees[*v as usize] -= 1;
        degrees[other as usize] += 1;
        *v = other;
    }
    Ok(edges)
}

/// The stochastic block model (Holland, Laskey and Leinhardt, 1983). Node u is in block ⌊u·blocks/n⌋.
pub fn stochastic_block(
    n: u32,
    blocks: u32,
    [p_in, p_out]: [f64; 2],
    seed: u64,
    context: &Context,
) -> Result<Vec<[u32; 2]>> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let mut edges = Vec::new();
    for u in 0..n {
        context.check()?;
        let block = u64::from(u) * u64::from(blocks) / u64::from(n);
        let block_end = ((block + 1) * u64::from(n)).div_ceil(blocks.into()) as u32;
        for (later, chance) in [(u + 1..block_end, p_in), (block_end..n, p_out)] {
            edges.extend(each_with_chance(later, chance, &mut random).map(|v| [u, v]));
        }
    }
    Ok(edges)
}

/// It draws the gaps, which are geometric, so the time follows the number of nodes kept (Batagelj
/// and Brandes, 2005).
fn each_with_chance(
    mut nodes: Range<u32>,
    chance: f64,
    random: &mut ChaCha8Rng,
) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        if chance == 0.0 {
            return None;
        }
        let gap = libm::log1p(-random.random::<f64>()) / libm::log1p(-chance);
        nodes.nth(gap as usize)
    })
}

/// The m closest pairs of n random points in the unit square, which are numbered from left to
/// right.
pub fn geometric(n: u32, m: usize, seed: u64, context: &Context) -> Result<Vec<[u32; 2]>> {
    let mut random = stream(Purpose::Generator, seed, 0, 0);
    let mut points: Vec<[f64; 2]> = (0..n).map(|_| random.random()).collect();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut radius = (2.0 * m as f64 / PI).sqrt() / f64::from(n);
    let mut pairs = Vec::new();
    while pairs.len() < m {
        radius *= 1.1;
        pairs.clear();
        for (u, &[x, y]) in points.iter().enumerate() {
            context.check()?;
            let later = points.iter().enumerate().skip(u + 1);
            for (v, other) in later.take_while(|(_, other)| other[0] - x <= radius) {
                let squared = (other[0] - x).powi(2) + (other[1] - y).powi(2);
                if squared <= radius * radius {
                    pairs.push((squared, [u as u32, v as u32]));
                }
            }
        }
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(pairs.into_iter().take(m).map(|(_, ends)| ends).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pair_of_a_block_model_is_joined_with_its_chance() {
        const SEEDS: u64 = 4000;
        let block_of = [0, 0, 0, 1, 1, 2, 2];
        for chances in [[0.7, 0.1], [1.0, 0.0], [0.0, 1.0]] {
            let mut counts = [[0.0; 7]; 7];
            for seed in 0..SEEDS {
                for [u, v] in stochastic_block(7, 3, chances, seed, &Context::default()).unwrap() {
                    counts[u as usize][v as usize] += 1.0;
                }
            }
            for (u, row) in counts.iter().enumerate() {
                for (v, count) in row.iter().enumerate() {
                    let apart = usize::from(block_of[u] != block_of[v]);
                    let chance = if u < v { chances[apart] } else { 0.0 };
                    let deviation = (chance * (1.0 - chance) / SEEDS as f64).sqrt();
                    let error = (count / SEEDS as f64 - chance).abs();
                    assert!(error <= 4.0 * deviation, "{u}–{v} at {chances:?}");
                }
            }
        }
    }
}
