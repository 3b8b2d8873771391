//! What a rough cost means for someone who waits.

/// How long work of this many CPU nanoseconds takes on the current pool.
pub fn wall_seconds(nanoseconds: f64) -> f64 {
    nanoseconds / 1e9 / rayon::current_num_threads() as f64
}
