//! Global solves: in which precision, how many at once, for which edges, and at what cost.

use super::prices::Prices;
use crate::forest::search::cost::{BlockShape, BlockSolve, Method, Prefetch};
use crate::linalg::lanes::{F32x16, F64x1, F64x8, Lanes};
use crate::linalg::solver::{LIGHT_WEIGHT, SINGLE, TIGHT};

/// Blocks in a batch. Fixed, so that the work does not depend on the threads.
const BATCH_BLOCKS: usize = 2;

/// What a solve is taken to need until one has been run.
const ASSUMED_ITERATIONS: usize = 8;

/// A first batch is taken to serve this share of its edges, until deletions show better.
const ASSUMED_USED_SHARE: f64 = 0.25;

/// What a solve to rounding costs, in solves at the cache's tolerance.
const TIGHT_LANES: usize = 4;

/// The cache's tolerances. Heavy weights magnify a residual, and a fine drift needs every digit.
const LIGHT_TOLERANCE: f64 = 1e-5;
const HEAVY_TOLERANCE: f64 = 3e-8;
const FINE_TOLERANCE: f64 = 100.0 * TIGHT;

/// A rough solve's: near what single precision can reach, or else enough for about five digits.
const ROUGH_SINGLE_TOLERANCE: f64 = 10.0 * SINGLE;
const ROUGH_DOUBLE_TOLERANCE: f64 = 1e-7;

/// Up to this degree, a node that loses an edge is likely to lose the others next.
const MAX_STRIPPED_DEGREE: usize = 16;

/// Up to this degree that is worth solving for even before it has lost one.
const MAX_WEAK_DEGREE: usize = 3;

/// One source in this many may go to such a node's edges. The rest are for the leaders.
const SOURCES_PER_ADJACENT: usize = 2;

/// For each so many sources, one place in the cache is left to solutions that are not predicted.
const SOURCES_PER_SPARE_PLACE: usize = 4;

/// Enough batches of pushes to take a leader through every level.
const MAX_REFINEMENTS: usize = 12;

pub struct Solves {
    prices: Prices,
    cache_capacity: usize,
    is_heavy: bool,
    /// Whether deletions are followed more closely than single precision allows.
    is_fine: bool,
    /// What a solve last took.
    iterations: usize,
    /// Batches that were solved for the cache, and the edges that they have served.
    batches: usize,
    uses: usize,
}

impl Solves {
    pub fn new(prices: Prices, cache_capacity: usize, max_weight: f64) -> Self {
        Self {
            prices,
            cache_capacity,
            is_heavy: max_weight > LIGHT_WEIGHT,
            is_fine: false,
            iterations: ASSUMED_ITERATIONS,
            batches: 0,
            uses: 0,
        }
    }

    pub fn set_fine(&mut self, is_fine: bool) {
        self.is_fine = is_fine;
    }

    pub fn count_iterations(&mut self, iterations: usize) {
        self.iterations = iterations;
    }

    /// The first of the `needed` edges is counted once it is deleted.
    pub fn count_batch(&mut self, needed: usize) {
        self.batches += 1;
        self.uses += needed - 1;
    }

    pub fn count_use(&mut self) {
        self.uses += 1;
    }

    /// The widest block that is precise enough, and whose batch fits the cache.
    pub fn shape(&self) -> BlockShape {
        let fits = |shape| batch_of(shape) <= self.cache_capacity;
        if !self.is_fine && !self.is_heavy && fits(BlockShape::SixteenSingles) {
            BlockShape::SixteenSingles
        } else if fits(BlockShape::EightDoubles) {
            BlockShape::EightDoubles
        } else {
            BlockShape::OneDouble
        }
    }

    /// The right-hand sides in a batch.
    pub fn batch(&self) -> usize {
        batch_of(self.shape())
    }

    /// The cost of one right-hand side.
    pub fn lane_cost(&self) -> f64 {
        self.prices.lane(lanes(self.shape()), self.iterations)
    }

    /// The cost of the solves that a `method` needs for so many `edges`.
    pub fn cost_of(&self, method: Method, edges: usize) -> f64 {
        let lanes = match method {
            Method::Push { .. } => 0,
            Method::RoughSolve(_) => edges,
            Method::CachedSolve => 2 * edges,
            Method::TightSolve => TIGHT_LANES * edges,
        };
        lanes as f64 * self.lane_cost()
    }

    /// Likewise where a few edges are charged for the whole batch that they cause.
    pub fn cost_of_batch(&self, method: Method, edges: usize) -> f64 {
        let batch = self.batch() as f64 * self.lane_cost();
        match method {
            Method::Push { .. } | Method::RoughSolve(_) => self.cost_of(method, edges),
            Method::CachedSolve => batch,
            Method::TightSolve => self.cost_of(method, edges).max(batch),
        }
    }

    /// What the cache's batches have cost for each edge that they served.
    pub fn cost_per_use(&self) -> f64 {
        let batch = self.batch() as f64;
        let uses = (ASSUMED_USED_SHARE * batch + self.uses as f64) / (1 + self.batches) as f64;
        2.0 * batch * self.lane_cost() / uses.max(1.0)
    }

    /// The steps of a push that cost as much as the two solves that it may spare, for one of so
    /// many `rivals` that would share a batch.
    pub fn break_even_steps(&self, rivals: usize) -> usize {
        let solve = self.lane_cost().max(self.cost_per_use() / rivals as f64);
        (2.0 * solve / self.prices.push_step) as usize
    }

    pub fn rough(&self) -> BlockSolve {
        let shape = self.shape();
        let tolerance = match shape {
            BlockShape::SixteenSingles => ROUGH_SINGLE_TOLERANCE,
            BlockShape::EightDoubles | BlockShape::OneDouble => ROUGH_DOUBLE_TOLERANCE,
        };
        BlockSolve { shape, tolerance }
    }

    pub fn for_cache(&self, sources: usize) -> BlockSolve {
        let shape = if sources <= batch_of(BlockShape::OneDouble) {
            BlockShape::OneDouble
        } else {
            self.shape()
        };
        let tolerance = match (self.is_fine, self.is_heavy) {
            (true, _) => FINE_TOLERANCE,
            (false, true) => HEAVY_TOLERANCE,
            (false, false) => LIGHT_TOLERANCE,
        };
        BlockSolve { shape, tolerance }
    }

    pub fn plan_prefetch(&self, needed: usize) -> Prefetch {
        // Many a search needs no second batch, so the first is as small as may be.
        let smallest = batch_of(BlockShape::OneDouble);
        let sources = if self.batches == 0 && needed <= smallest {
            smallest
        } else {
            self.batch()
        };
        let max_adjacent = sources / SOURCES_PER_ADJACENT;
        let spare_places = sources / SOURCES_PER_SPARE_PLACE;
        Prefetch {
            sources,
            max_predicted: self.cache_capacity.saturating_sub(spare_places),
            adjacent_degree: MAX_STRIPPED_DEGREE.min(max_adjacent + 1),
            max_adjacent,
            weak_degree: MAX_WEAK_DEGREE,
            max_refinements: MAX_REFINEMENTS,
            max_steps: self.break_even_steps(sources),
        }
    }
}

fn lanes(shape: BlockShape) -> usize {
    match shape {
        BlockShape::SixteenSingles => F32x16::COUNT,
        BlockShape::EightDoubles => F64x8::COUNT,
        BlockShape::OneDouble => F64x1::COUNT,
    }
}

fn batch_of(shape: BlockShape) -> usize {
    BATCH_BLOCKS * lanes(shape)
}
