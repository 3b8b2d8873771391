//! The strategies' settings.

use crate::forest::projection::{Projection, Sketch};
use crate::forest::search::Engine;

/// Settings for the strategies that have any. Start from `Options::default()`.
///
/// The choices parse from the names that the command takes:
///
/// ```
/// let mut options = forestcut::Options::default();
/// options.engine = "sparse".parse()?;
/// options.sketch = "theoretical".parse()?;
/// options.projection = "Signs".parse()?;
/// assert_eq!(options.engine, forestcut::Engine::Sparse);
///
/// let misspelt = "dens".parse::<forestcut::Engine>().unwrap_err();
/// assert!(misspelt.to_string().contains("did you mean `dense`"));
/// # Ok::<(), forestcut::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// FastGreedy's ε, in (0, ½]. The default is the paper's 0.3.
    pub eps: f64,
    /// The seed of FastGreedy, Random, Pendant and Refine. The default is 1.
    pub seed: u64,
    /// The engine of Greedy and TopFEGC.
    pub engine: Engine,
    /// The height of FastGreedy's sketch.
    pub sketch: Sketch,
    /// The entries of FastGreedy's sketch.
    pub projection: Projection,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            eps: 0.3,
            seed: 1,
            engine: Engine::Auto,
            sketch: Sketch::Practical,
            projection: Projection::Gaussian,
        }
    }
}
