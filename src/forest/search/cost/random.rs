//! For tests: a cost model that answers at random, and notes which paths the search took.

use std::collections::BTreeSet;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::VariantArray)]
pub enum Path {
    Push,
    RoughSolve,
    CachedSolve,
    TightSolve,
    Inverse,
    Screening,
    DeletionByPush,
    /// By a solution that was cached before the deletion began.
    DeletionByCacheHit,
    DeletionByNewSolve,
    RoughCorrection,
    LocalShift,
}

pub struct Random {
    dice: Dice,
    limits: Limits,
    /// Seeds the answers for a batch of pushes, which threads ask for in any order.
    push_seed: u64,
    has_just_filled_cache: bool,
    pub paths: BTreeSet<Path>,
}

struct Dice(ChaCha8Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    fn chance(&mut self, chance: f64) -> bool {
        self.0.random_bool(chance)
    }

    /// Between two powers of ten, with every order of magnitude as likely.
    fn size(&mut self, lowest: f64, highest: f64) -> f64 {
        10f64.powf(self.0.random_range(lowest..highest))
    }

    /// Likewise from 0 to below `end`.
    fn count(&mut self, end: usize) -> usize {
        self.size(0.0, (1.0 + end as f64).log10()) as usize - 1
    }

    fn effort(&mut self) -> Effort {
        Effort {
            threshold: self.size(-13.0, 0.0),
            max_steps: self.count(100_000),
            hub_residual: self.size(-10.0, 0.0),
        }
    }

    fn block_solve(&mut self) -> BlockSolve {
        use BlockShape::*;
        BlockSolve {
            shape: [SixteenSingles, EightDoubles, OneDouble][self.0.random_range(0..3)],
            tolerance: self.size(-14.0, 0.0),
        }
    }
}

impl Random {
    pub fn new(seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        let limits = Limits {
            cache: CacheLimits {
                capacity: dice.count(200),
                max_idle_corrections: dice.count(50),
                rough_share: dice.size(-2.0, 4.0),
                max_decay: dice.size(0.0, 8.0),
            },
            symmetry: SymmetryLimits {
                max_candidates: dice.count(1000),
                max_swaps: dice.count(100),
                max_degree: dice.count(100),
            },
            max_triangle_degree: dice.size(0.0, 2.0),
            rough_width: dice.size(-8.0, 0.0),
            stale_width: dice.size(-14.0, 0.0),
            restart_factor: dice.size(-1.0, 3.0) as f32,
        };
        Self {
            dice,
            limits,
            push_seed: seed,
            has_just_filled_cache: false,
            paths: BTreeSet::new(),
        }
    }

    fn path_of_deletion(&self, work: DeletionWork) -> Path {
        match (work.used_cache, self.has_just_filled_cache) {
            (false, _) => Path::DeletionByPush,
            (true, false) => Path::DeletionByCacheHit,
            (true, true) => Path::DeletionByNewSolve,
        }
    }
}

impl CostModel for Random {
    fn limits(&self) -> Limits {
        self.limits
    }

    fn record(&mut self, event: Event) {
        self.push_seed = self.dice.0.random();
        let path = match event {
            Event::Pushed { .. } => Path::Push,
            Event::SolvedRoughly { .. } => Path::RoughSolve,
            Event::CacheFilled { .. } => {
                self.has_just_filled_cache = true;
                Path::CachedSolve
            }
            Event::StepBegins {
                method: Method::TightSolve,
                ..
            } => Path::TightSolve,
            Event::Inverted => Path::Inverse,
            Event::Screened => Path::Screening,
            Event::Deleted(work) => {
                // A cached solution covers all nodes, so only the rough one has a list of them.
                if work.used_cache && work.listed_entries > 0 {
                    self.paths.insert(Path::RoughCorrection);
                }
                self.path_of_deletion(work)
            }
            Event::RoundBegins | Event::StepBegins { .. } | Event::StepEnds => return,
        };
        self.paths.insert(path);
    }

    fn window(&mut self) -> usize {
        self.dice.count(300)
    }

    fn next_step(&mut self, open: &[&Tracked]) -> Step {
        let mut methods = vec![
            Method::Push {
                max_steps: 0,
                promising: self.dice.count(10),
            },
            Method::RoughSolve(self.dice.block_solve()),
            Method::CachedSolve,
            Method::TightSolve,
        ];
        methods.retain(|method| open.iter().any(|edge| method.suits(edge.stage)));
        Step {
            method: *methods.choose(&mut self.dice.0).unwrap(),
            count: self.dice.count(100),
        }
    }

    fn plan_push(&self, edge: &Tracked, _: usize) -> PushPlan {
        let mut dice = Dice::new(self.push_seed ^ edge.edge.index() as u64);
        PushPlan {
            effort: dice.effort(),
            skipped_levels: dice.count(256) as u8,
            repeat_below: dice.count(100_000),
        }
    }

    fn stall_size(&mut self) -> Option<usize> {
        self.dice.chance(0.5).then(|| self.dice.count(30))
    }

    fn remedy(&mut self, _: &Stall) -> Remedy {
        match self.dice.0.random_range(0..24) {
            0 => Remedy::Invert,
            1 => Remedy::Screen(ScreeningPlan {
                rows: self.dice.count(1000),
                solve: self.dice.block_solve(),
                sampled_leaders: self.dice.count(100),
                loose_ratio: self.dice.size(-0.3, 0.3),
            }),
            2 => Remedy::Warn { seconds: 60.0 },
            _ => Remedy::GoOn,
        }
    }

    fn plan_prefetch(&mut self, _: usize) -> Prefetch {
        Prefetch {
            sources: self.dice.count(100),
            max_predicted: self.dice.count(300),
            adjacent_degree: self.dice.count(30),
            max_adjacent: self.dice.count(30),
            weak_degree: self.dice.count(10),
            max_refinements: self.dice.count(10),
            max_steps: 0,
        }
    }

    fn refines_prediction(&mut self) -> bool {
        self.dice.chance(0.5)
    }

    fn cache_solves(&mut self, _: usize) -> BlockSolve {
        self.dice.block_solve()
    }

    fn plan_deletion(&mut self, _: &Tracked, _: Source) -> DeletionPlan {
        self.has_just_filled_cache = false;
        DeletionPlan {
            push: self.dice.chance(0.7).then(|| self.dice.effort()),
            rough_push: self.dice.effort(),
            harmless_residual: self.dice.size(-14.0, 0.0),
        }
    }

    fn drift_allowance(&mut self, _: &Tracked, _: f64) -> DriftAllowance {
        DriftAllowance {
            negligible_drop: self.dice.size(-10.0, 0.0),
            max_drift: self.dice.size(-12.0, 6.0),
        }
    }

    fn shifts_locally(&mut self, _: usize, _: usize) -> bool {
        let is_local = self.dice.chance(0.5);
        if is_local {
            self.paths.insert(Path::LocalShift);
        }
        is_local
    }
}
