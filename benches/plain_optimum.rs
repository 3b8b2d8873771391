//! The yardstick for Optimum: a plain depth-first search over all k-subsets with rank-one updates,
//! on one thread and with no pruning. `cargo bench --bench plain_optimum -- FILE K` prints `seconds,delta`.

use std::time::Instant;

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, Side};
use forestcut::{ReadOptions, read_graph};

/// K = W⁻¹ − BᵀΩB and H = BᵀΩ²B, row by row.
#[derive(Clone)]
struct Level {
    k: Vec<f64>,
    h: Vec<f64>,
}

/// The best sum of gains from the edges `first..m`: one for each of `levels`.
fn best(m: usize, first: usize, levels: &mut [Level]) -> f64 {
    let (Level { k, h }, deeper) = levels.split_first_mut().expect("k is at least 1");
    let mut most = 0.0;
    for e in first..m - deeper.len() {
        let (pivot, only_diagonal) = (e * m + e, deeper.len() == 1);
        let mut value = h[pivot] / k[pivot];
        if let Some(next) = deeper.first_mut() {
            for i in e + 1..m {
                let multiplier = k[e * m + i] / k[pivot];
                let cross = (h[e * m + i] - multiplier * h[pivot]) / k[pivot];
                for j in i..if only_diagonal { i + 1 } else { m } {
                    next.k[i * m + j] = k[i * m + j] - multiplier * k[e * m + j];
                    next.h[i * m + j] =
                        h[i * m + j] - multiplier * h[e * m + j] - cross * k[e * m + j];
                }
            }
            value += best(m, e + 1, deeper);
        }
        most = if value > most { value } else { most };
    }
    most
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench");
    let graph = read_graph(
        arguments
            .next()
            .as_deref()
            .unwrap_or("configs/graphs/karate-club.txt"),
        &ReadOptions::default(),
    )?;
    let k: usize = arguments.next().map_or(Ok(6), |k| k.parse())?;
    let (n, m, started) = (graph.node_count(), graph.edge_count(), Instant::now());

    let b = Mat::from_fn(n, m, |node, edge| {
        f64::from(graph.endpoints(edge).0 == node) - f64::from(graph.endpoints(edge).1 == node)
    });
    let x = (Mat::<f64>::identity(n, n) + &b * b.transpose())
        .llt(Side::Lower)?
        .inverse()
        * &b;
    let flat = |matrix: Mat<f64>| {
        (0..m * m)
            .map(|entry| matrix[(entry / m, entry % m)])
            .collect()
    };
    let top = Level {
        k: flat(Mat::<f64>::identity(m, m) - b.transpose() * &x),
        h: flat(x.transpose() * &x),
    };
    let delta = n as f64 * best(m, 0, &mut vec![top; k]);
    println!("{},{delta}", started.elapsed().as_secs_f64());
    Ok(())
}
