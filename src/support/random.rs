//! Seeded random streams: one per work item, so that no draw depends on scheduling.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// What a stream is for. Stored results depend on these numbers.
#[derive(Clone, Copy)]
pub enum Purpose {
    Generator = 1,
    RandomEdges = 2,
    PendantEdges = 3,
    Sketch = 4,
    TraceProbe = 5,
    Screening = 6,
    Weights = 7,
    Refine = 8,
    Lanczos = 9,
    Layout = 10,
}

/// The stream for one `item` of one `round`.
pub fn stream(purpose: Purpose, seed: u64, round: usize, item: usize) -> ChaCha8Rng {
    let words = [purpose as u64, seed, round as u64, item as u64];
    let key: [u8; 32] = bytemuck::cast(words.map(u64::to_le_bytes));
    ChaCha8Rng::from_seed(key)
}
