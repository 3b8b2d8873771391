//! Times the reader alone. `cargo bench --bench read_graph -- FILE` prints `seconds,n,m`, the best of five.

use std::time::Instant;

use forestcut::{ReadOptions, read_graph};

fn main() -> forestcut::Result<()> {
    let path = std::env::args()
        .skip(1)
        .find(|argument| argument != "--bench");
    let (mut best, mut size) = (f64::MAX, (0, 0));
    for _ in 0..5 {
        let started = Instant::now();
        let graph = read_graph(
            path.as_deref().unwrap_or("configs/graphs/karate-club.txt"),
            &ReadOptions::default(),
        )?;
        (best, size) = (
            best.min(started.elapsed().as_secs_f64()),
            (graph.node_count(), graph.edge_count()),
        );
    }
    println!("{best},{},{}", size.0, size.1);
    Ok(())
}
