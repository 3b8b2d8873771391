//! What counts as a difference.

#[derive(Default)]
pub struct Rules {
    /// Whether to ignore the times.
    pub values_only: bool,
    /// The datasets to compare; empty for all.
    pub only: Vec<String>,
    /// The relative change in a value that counts.
    pub tolerance: f64,
    /// The growth in time that counts, in percent.
    pub threshold: f64,
    /// Growth by less than this many seconds never counts.
    pub floor: f64,
    /// Whether another numbering of a graph excuses more than ties and draws are seen to.
    pub allow_renumbering: bool,
}

impl Rules {
    pub(super) fn is_close(&self, old: f64, new: f64) -> bool {
        old.is_finite() && (new - old).abs() <= self.tolerance * old.abs()
    }
}
