//! Times the reader alone.
//!
//! `cargo bench --bench read_graph -- FILE` prints `seconds,n,m`, the best of five.

use std::time::Instant;

use forestcut::{ReadOptions, read_graph};

const DEFAULT_FILE: &str = "configs/graphs/karate-club.txt";
const REPEATS: usize = 5;

fn main() -> forestcut::Result<()> {
    // Cargo adds `--bench` to the arguments.
    let mut arguments = std::env::args().skip(1).filter(|word| word != "--bench");
    let path = arguments.next().unwrap_or_else(|| DEFAULT_FILE.to_owned());

    let mut best = f64::MAX;
    let mut n = 0;
    let mut m = 0;
    for _ in 0..REPEATS {
        let started = Instant::now();
        let graph = read_graph(&path, &ReadOptions::default())?;
        best = best.min(started.elapsed().as_secs_f64());
        n = graph.node_count();
        m = graph.edge_count();
    }
    println!("{best},{n},{m}");
    Ok(())
}
