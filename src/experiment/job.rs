//! What one cell computes. A job's JSON is part of its record's key: add only fields that are left out by default.

use serde::{Deserialize, Serialize};

use super::checks;
use crate::forest::projection::{Projection, Sketch};
use crate::forest::search::Engine;
use crate::strategy::{Options, Strategy};
use crate::support::choice::Choice;
use crate::support::error::Result;

/// Raise this when the evaluator or a check may give other values: every stored cell is then redone.
const EVALUATOR_VERSION: u32 = 1;

/// A measurement that a claim or an example figure needs.
#[derive(
    Debug, Clone, Copy, PartialEq, Serialize, Deserialize, strum::VariantArray, strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Check {
    /// The forest index after deleting every subset of a tiny graph's edges
    Subsets,
    /// ApproxC against the exact centralities, and against a tight solve of the same sketch
    SketchError,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Work {
    Attack(Strategy),
    Check(Check),
}

/// Work with the settings that matter to it, the seed and k aside: one curve of a figure.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Method {
    pub work: Work,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub engine: Option<Engine>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sketching: Option<Sketching>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Sketching {
    pub eps: f64,
    pub sketch: Sketch,
    pub projection: Projection,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub method: Method,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// 0 for a check.
    pub k: usize,
}

impl Work {
    pub fn strategy(self) -> Option<Strategy> {
        if let Self::Attack(strategy) = self {
            Some(strategy)
        } else {
            None
        }
    }

    pub fn sketches(self) -> bool {
        matches!(
            self,
            Self::Attack(Strategy::FastGreedy) | Self::Check(Check::SketchError)
        )
    }

    pub fn is_seeded(self) -> bool {
        self.sketches() || self.strategy().is_some_and(Strategy::is_seeded)
    }

    pub fn is_nested(self) -> bool {
        self.strategy().is_none_or(Strategy::is_nested)
    }

    pub fn name(self) -> String {
        match self {
            Self::Attack(strategy) => strategy.to_string(),
            Self::Check(check) => format!("check:{}", check.name().to_owned()),
        }
    }
}

impl Method {
    pub fn is(&self, strategy: Strategy) -> bool {
        self.work == Work::Attack(strategy)
    }

    pub fn eps(&self) -> Option<f64> {
        self.sketching.map(|sketching| sketching.eps)
    }

    /// The settings other than ε that are not the default.
    pub fn variants(&self) -> Vec<String> {
        fn unusual<T: Default + PartialEq + Choice>(value: Option<T>) -> Option<String> {
            value
                .filter(|value| *value != T::default())
                .map(|value| value.name().to_owned())
        }
        let (sketch, projection) = self
            .sketching
            .map(|own| (own.sketch, own.projection))
            .unzip();
        [unusual(self.engine), unusual(sketch), unusual(projection)]
            .into_iter()
            .flatten()
            .collect()
    }
}

impl Job {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.seed = self.seed.unwrap_or(options.seed);
        options.engine = self.method.engine.unwrap_or(options.engine);
        if let Some(Sketching {
            eps,
            sketch,
            projection,
        }) = self.method.sketching
        {
            (options.eps, options.sketch, options.projection) = (eps, sketch, projection);
        }
        options
    }

    /// The versions of the evaluator and of the algorithm.
    pub fn versions(&self) -> [u32; 2] {
        let sketching = self.method.work.sketches().then_some(Strategy::FastGreedy);
        [
            EVALUATOR_VERSION,
            self.method
                .work
                .strategy()
                .or(sketching)
                .map_or(0, Strategy::version),
        ]
    }

    /// Refuses, from the graph's size alone, what cannot be done.
    pub fn check(&self, n: usize, m: usize) -> Result<()> {
        match self.method.work {
            Work::Attack(strategy) => strategy.check(n, m, self.k, &self.options()),
            Work::Check(Check::Subsets) => checks::check_tiny(n, m),
            Work::Check(Check::SketchError) => Strategy::FastGreedy.check(n, m, 1, &self.options()),
        }
    }

    /// A name that stays the same from release to release, such as `fast-greedy eps=0.3 seed=1 k=50`.
    pub fn name(&self) -> String {
        let settings = [
            self.method.eps().map(|eps| format!("eps={eps}")),
            self.seed.map(|seed| format!("seed={seed}")),
            (self.k > 0).then(|| format!("k={}", self.k)),
        ];
        let words = [self.method.work.name()]
            .into_iter()
            .chain(self.method.variants())
            .chain(settings.into_iter().flatten());
        words.collect::<Vec<_>>().join(" ")
    }
}

/// What one cell may take.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub seconds: Option<f64>,
    pub bytes: Option<u64>,
}

impl Limits {
    /// For a cell that two experiments share: enough for either.
    pub fn looser(self, other: Self) -> Self {
        Self {
            seconds: self.seconds.zip(other.seconds).map(|(a, b)| a.max(b)),
            bytes: self.bytes.zip(other.bytes).map(|(a, b)| a.max(b)),
        }
    }
}
