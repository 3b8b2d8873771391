//! What a cost model may answer.

use crate::forest::search::tracked::Stage;

/// Sizes and limits that hold for a whole search.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub cache: CacheLimits,
    pub symmetry: SymmetryLimits,
    /// A ceiling counts common neighbours if neither endpoint has a higher degree.
    pub max_triangle_degree: f64,
    /// A gain of this relative width is known well enough to predict the next winners.
    pub rough_width: f64,
    /// A likely winner whose gain has grown to this relative width is solved for again.
    pub stale_width: f64,
    /// An edge starts again with pushes once deletions have widened its gain so many times.
    pub restart_factor: f32,
}

#[derive(Debug, Clone, Copy)]
pub struct CacheLimits {
    /// How many solutions are kept.
    pub capacity: usize,
    /// A solution is dropped after more full corrections than this without a use.
    pub max_idle_corrections: usize,
    /// A rough correction may add this share of the residual that a new solution may have.
    pub rough_share: f64,
    /// A solution is dropped at this many times that residual.
    pub max_decay: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct SymmetryLimits {
    /// Symmetries are looked for among up to this many candidates.
    pub max_candidates: usize,
    /// A symmetry swaps fewer pairs of nodes than this, of at most this degree.
    pub max_swaps: usize,
    pub max_degree: usize,
}

/// One step of a round: a method, for the first `count` open candidates that it suits.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub method: Method,
    pub count: usize,
}

/// A way to tighten edges. Each takes an edge that it suits to a later [`Stage`].
#[derive(Debug, Clone, Copy)]
pub enum Method {
    Push {
        max_steps: usize,
        /// How many of the most promising edges of the last batch are pushed again too.
        promising: usize,
    },
    /// One global solve each.
    RoughSolve(BlockSolve),
    /// Global solves for x and y, which go into the cache.
    CachedSolve,
    /// One global solve each, to rounding.
    TightSolve,
}

impl Method {
    pub fn suits(self, stage: Stage) -> bool {
        match self {
            Self::Push { .. } => stage < Stage::RoughSolve,
            Self::RoughSolve(_) => stage == Stage::RoughSolve,
            Self::CachedSolve => matches!(stage, Stage::RoughSolve | Stage::CachedSolve),
            Self::TightSolve => stage >= Stage::RoughSolve,
        }
    }
}

/// How far one push may go.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// A step costs the node's degree and removes its residual's square, so it is taken if that
    /// square is above the degree times the square of this.
    pub threshold: f64,
    pub max_steps: usize,
    /// A node that is left with a larger residual is bounded apart, as a hub.
    pub hub_residual: f64,
}

/// A push that tightens an edge.
#[derive(Debug, Clone, Copy)]
pub struct PushPlan {
    pub effort: Effort,
    /// How many levels of pushes the edge passes over.
    pub skipped_levels: u8,
    /// If this push takes fewer steps, another may follow. Otherwise global solves do.
    pub repeat_below: usize,
}

/// How right-hand sides are solved for together.
#[derive(Debug, Clone, Copy)]
pub struct BlockSolve {
    pub shape: BlockShape,
    /// The relative residual to reach.
    pub tolerance: f64,
}

/// The right-hand sides in a block, and their precision.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BlockShape {
    /// On heavy weights the search takes this as eight doubles.
    SixteenSingles,
    EightDoubles,
    /// Only solves for the cache go one by one. Others take this as eight.
    OneDouble,
}

/// What to do about a stalled round.
#[derive(Debug, Clone, Copy)]
pub enum Remedy {
    GoOn,
    /// Go on, and tell the user about how long that will take.
    Warn {
        seconds: f64,
    },
    Invert,
    Screen(ScreeningPlan),
}

#[derive(Debug, Clone, Copy)]
pub struct ScreeningPlan {
    /// The rows of a sketch, which are rounded up to whole blocks.
    pub rows: usize,
    pub solve: BlockSolve,
    /// A second sketch bounds 1 − w·r if, for most of this many leaders, its upper bound is more
    /// than `loose_ratio` times its lower.
    pub sampled_leaders: usize,
    pub loose_ratio: f64,
}

/// Which edges are predicted to be deleted soon, and so are solved for before they are needed.
#[derive(Debug, Clone, Copy)]
pub struct Prefetch {
    /// How many sources are solved for, those of the needed edges included.
    pub sources: usize,
    /// The most edges that are predicted in all.
    pub max_predicted: usize,
    /// First come up to `max_adjacent` edges at those endpoints of the first needed edge that have
    /// at most this degree.
    pub adjacent_degree: usize,
    pub max_adjacent: usize,
    /// Then come the leaders, each with the edges at its endpoints of at most this degree.
    pub weak_degree: usize,
    /// The most batches of pushes that refine the leaders first, and the steps of each push.
    pub max_refinements: usize,
    pub max_steps: usize,
}

#[derive(Debug, Clone, Copy)]
pub struct DeletionPlan {
    /// A push to try for x and y, if the cache lacks them.
    pub push: Option<Effort>,
    /// A short push, which corrects the cached solutions that are far from the edge.
    pub rough_push: Effort,
    /// A residual of this size does no harm in a cached solution.
    pub harmless_residual: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct DriftAllowance {
    /// An edge across which x and y drop by no more is not touched.
    pub negligible_drop: f64,
    /// If that would add more drift than this, every edge is shifted instead.
    pub max_drift: f64,
}
