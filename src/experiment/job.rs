//! What one cell computes. A job's JSON is part of its record's key: add only fields that are left
//! out by default.

use arrayvec::ArrayString;
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

use super::checks;
use super::strategy_name::{CustomName, StrategyName};
use crate::forest::bound;
use crate::forest::projection::{Projection, Sketch};
use crate::forest::search::Engine;
use crate::strategy::{Options, ProblemSize, Strategy};
use crate::support::choice::Choice;
use crate::support::error::Result;
use crate::support::text::sha256;
use crate::support::variant;

/// Raise this when the evaluator or a check may give other values: every stored cell is then
/// redone.
const EVALUATOR_VERSION: u32 = 1;

/// The version of what a user's command is given and may answer.
const EXCHANGE_VERSION: u32 = 1;

const DIGEST_LENGTH: usize = 32;

/// The start of a SHA-256, in hexadecimal.
pub type Digest = ArrayString<DIGEST_LENGTH>;

pub fn digest(bytes: &[u8]) -> Digest {
    Digest::from(&sha256(bytes)[..DIGEST_LENGTH]).expect("it is cut to fit")
}

/// A measurement that picks no edges.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, VariantArray, IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Check {
    /// The forest index after deleting every subset of a tiny graph's edges
    Subsets,
    /// ApproxC against the exact centralities, and against a tight solve of the same sketch
    SketchError,
    /// An upper bound on the Δρ of any k edges
    Bound,
    /// Forest distances and rival measures, in every subgraph of a tiny graph
    Properties,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Work {
    Attack(Strategy),
    Check(Check),
    Custom(CustomWork),
}

/// A strategy of the user's, as far as plans and reports need to know it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct CustomWork {
    pub name: CustomName,
    pub chooser: Chooser,
    pub nested: bool,
    pub seeded: bool,
}

/// What gives the edges of a strategy of the user's.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Chooser {
    Command,
    File,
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
    /// 0 for a check that has none.
    pub k: usize,
    /// For a strategy of the user's: of its command and its files.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub inputs: Option<Digest>,
}

impl Work {
    /// `None` for a check.
    pub fn strategy(self) -> Option<StrategyName> {
        match self {
            Self::Attack(strategy) => Some(strategy.into()),
            Self::Custom(custom) => Some(StrategyName::Custom(custom.name)),
            Self::Check(_) => None,
        }
    }

    pub fn runs_command(self) -> bool {
        matches!(self, Self::Custom(custom) if custom.chooser == Chooser::Command)
    }

    /// Edges from a file were chosen elsewhere, in a time that nobody here knows.
    pub fn is_timed(self) -> bool {
        !matches!(self, Self::Custom(custom) if custom.chooser == Chooser::File)
    }

    pub fn has_engines(self) -> bool {
        matches!(self, Self::Attack(strategy) if strategy.has_engines())
    }

    pub fn sketches(self) -> bool {
        matches!(
            self,
            Self::Attack(Strategy::FastGreedy) | Self::Check(Check::SketchError)
        )
    }

    pub fn is_seeded(self) -> bool {
        match self {
            Self::Attack(strategy) => strategy.is_seeded(),
            Self::Custom(custom) => custom.seeded,
            Self::Check(_) => self.sketches(),
        }
    }

    pub fn is_nested(self) -> bool {
        match self {
            Self::Attack(strategy) => strategy.is_nested(),
            Self::Custom(custom) => custom.nested,
            Self::Check(_) => !self.has_k(),
        }
    }

    pub fn has_k(self) -> bool {
        !matches!(self, Self::Check(check) if check != Check::Bound)
    }

    pub fn name(self) -> String {
        match self {
            Self::Attack(strategy) => strategy.to_string(),
            Self::Custom(custom) => custom.name.to_string(),
            Self::Check(check) => format!("check:{}", check.name()),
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
        let mut variants = Vec::new();
        variants.extend(self.engine.and_then(name_unless_default));
        if let Some(sketching) = self.sketching {
            variants.extend(name_unless_default(sketching.sketch));
            variants.extend(name_unless_default(sketching.projection));
        }
        variants
    }
}

fn name_unless_default<T: Choice + Default + PartialEq>(value: T) -> Option<String> {
    (value != T::default()).then(|| value.name().to_owned())
}

impl Job {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.seed = self.seed.unwrap_or(options.seed);
        options.engine = self.method.engine.unwrap_or(options.engine);
        if let Some(sketching) = self.method.sketching {
            options.eps = sketching.eps;
            options.sketch = sketching.sketch;
            options.projection = sketching.projection;
        }
        options
    }

    /// What a record is found by. A variant's name depends on which other variants there are, so
    /// only its bare name counts, and the `inputs` tell the variants apart.
    pub fn key(mut self) -> Self {
        if let Work::Custom(custom) = &mut self.method.work {
            let bare_length = variant::bare(&custom.name).len();
            custom.name.truncate(bare_length);
        }
        self
    }

    /// The versions of the evaluator and of the algorithm.
    pub fn versions(&self) -> [u32; 2] {
        let algorithm = match self.method.work {
            Work::Attack(strategy) => strategy.version(),
            Work::Check(Check::SketchError) => Strategy::FastGreedy.version(),
            Work::Check(Check::Subsets | Check::Properties) => 0,
            Work::Check(Check::Bound) => bound::VERSION,
            Work::Custom(_) => EXCHANGE_VERSION,
        };
        [EVALUATOR_VERSION, algorithm]
    }

    /// Refuses, from the sizes alone, what cannot be done.
    pub fn check(&self, size: ProblemSize) -> Result<()> {
        let options = self.options();
        match self.method.work {
            Work::Attack(strategy) => strategy.check(size, self.k, &options),
            Work::Custom(_) | Work::Check(Check::Bound) => size.check_k(self.k),
            Work::Check(Check::Subsets | Check::Properties) => checks::check_tiny(size),
            Work::Check(Check::SketchError) => {
                // It rates every edge, whatever may be chosen.
                let choices = size.edges;
                Strategy::FastGreedy.check(ProblemSize { choices, ..size }, 1, &options)
            }
        }
    }

    /// A name that stays the same from release to release, such as
    /// `fast-greedy eps=0.3 seed=1 k=50`.
    pub fn name(&self) -> String {
        let mut words = vec![self.method.work.name()];
        words.extend(self.method.variants());
        if let Some(eps) = self.method.eps() {
            words.push(format!("eps={eps}"));
        }
        if let Some(seed) = self.seed {
            words.push(format!("seed={seed}"));
        }
        if self.k > 0 {
            words.push(format!("k={}", self.k));
        }
        words.join(" ")
    }
}

/// What one cell may take. `None` is no limit.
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Each job as a record's key holds it, and its name.
    const JOBS: [(&str, &str); 6] = [
        (
            concat!(
                r#"{"method":{"work":{"name":"mine","chooser":"command","nested":false,"#,
                r#""seeded":true}},"seed":2,"k":5,"inputs":"0123"}"#
            ),
            "mine seed=2 k=5",
        ),
        (r#"{"method":{"work":"deg-sum"},"k":5}"#, "deg-sum k=5"),
        (
            r#"{"method":{"work":"greedy","engine":"auto"},"k":5}"#,
            "greedy k=5",
        ),
        (
            r#"{"method":{"work":"top-fegc","engine":"dense"},"k":5}"#,
            "top-fegc dense k=5",
        ),
        (
            concat!(
                r#"{"method":{"work":"fast-greedy","sketching":"#,
                r#"{"eps":0.3,"sketch":"theoretical","projection":"signs"}},"seed":2,"k":50}"#
            ),
            "fast-greedy theoretical signs eps=0.3 seed=2 k=50",
        ),
        (r#"{"method":{"work":"subsets"},"k":0}"#, "check:subsets"),
    ];

    #[test]
    fn a_job_keeps_its_json_and_its_name() {
        for (json, name) in JOBS {
            let job: Job = serde_json::from_str(json).unwrap();
            assert_eq!(serde_json::to_string(&job).unwrap(), json);
            assert_eq!(job.name(), name);
        }
    }

    #[test]
    fn the_looser_limit_is_the_larger_or_none() {
        let limits = |seconds, bytes| Limits { seconds, bytes };
        let first = limits(Some(1.0), Some(20));
        for (other, looser) in [
            (limits(Some(2.0), Some(10)), limits(Some(2.0), Some(20))),
            (limits(None, Some(30)), limits(None, Some(30))),
            (limits(Some(0.5), None), limits(Some(1.0), None)),
        ] {
            assert_eq!(first.looser(other), looser);
            assert_eq!(other.looser(first), looser);
        }
    }
}
