//! The yardstick for Optimum: a plain depth-first search over all k-subsets with rank-one updates,
//! on one thread and with no pruning. It takes every weight to be 1.
//!
//! `cargo bench --bench plain_optimum -- FILE K` prints `seconds,delta`.

use std::error::Error;
use std::time::Instant;

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, Side};
use forestcut::{Graph, ReadOptions, read_graph};

const DEFAULT_FILE: &str = "configs/graphs/karate-club.txt";
const DEFAULT_K: usize = 6;

/// K = I − BᵀΩB and H = BᵀΩ²B, row by row.
#[derive(Clone)]
struct Level {
    k: Vec<f64>,
    h: Vec<f64>,
}

impl Level {
    fn of(graph: &Graph) -> Result<Self, Box<dyn Error>> {
        let n = graph.node_count();
        let m = graph.edge_count();
        let b = Mat::from_fn(n, m, |node, edge| {
            let (u, v) = graph.endpoints(edge);
            f64::from(node == u) - f64::from(node == v)
        });
        let matrix = Mat::<f64>::identity(n, n) + &b * b.transpose();
        let omega = matrix.llt(Side::Lower)?.inverse();
        let x = omega * &b;
        Ok(Self {
            k: row_by_row(Mat::<f64>::identity(m, m) - b.transpose() * &x),
            h: row_by_row(x.transpose() * &x),
        })
    }
}

fn row_by_row(square: Mat<f64>) -> Vec<f64> {
    let size = square.nrows();
    let entry = |index| square[(index / size, index % size)];
    (0..size * size).map(entry).collect()
}

/// The best sum of gains from the edges `first..m`: one for each of `levels`.
fn best(m: usize, first: usize, levels: &mut [Level]) -> f64 {
    let (Level { k, h }, deeper) = levels.split_first_mut().expect("k is at least 1");
    // The last level is read only on its diagonal.
    let only_diagonal = deeper.len() == 1;
    let mut most = 0.0;
    for e in first..m - deeper.len() {
        let pivot = e * m + e;
        let mut value = h[pivot] / k[pivot];
        if let Some(next) = deeper.first_mut() {
            for i in e + 1..m {
                let multiplier = k[e * m + i] / k[pivot];
                let cross = (h[e * m + i] - multiplier * h[pivot]) / k[pivot];
                let end = if only_diagonal { i + 1 } else { m };
                for j in i..end {
                    let own = i * m + j;
                    let along = e * m + j;
                    next.k[own] = k[own] - multiplier * k[along];
                    next.h[own] = h[own] - multiplier * h[along] - cross * k[along];
                }
            }
            value += best(m, e + 1, deeper);
        }
        if value > most {
            most = value;
        }
    }
    most
}

fn main() -> Result<(), Box<dyn Error>> {
    // Cargo adds `--bench` to the arguments.
    let mut arguments = std::env::args().skip(1).filter(|word| word != "--bench");
    let path = arguments.next().unwrap_or_else(|| DEFAULT_FILE.to_owned());
    let k = match arguments.next() {
        Some(text) => text.parse()?,
        None => DEFAULT_K,
    };
    let graph = read_graph(&path, &ReadOptions::default())?;

    let started = Instant::now();
    let mut levels = vec![Level::of(&graph)?; k];
    let delta = graph.node_count() as f64 * best(graph.edge_count(), 0, &mut levels);
    println!("{},{delta}", started.elapsed().as_secs_f64());
    Ok(())
}
