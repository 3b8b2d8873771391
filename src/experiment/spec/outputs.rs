//! The figures and tables that a spec asks for.

use serde::{Deserialize, Serialize};

use crate::experiment::job::{Check, Method, Work};
use crate::experiment::strategy_name::StrategyName;
use crate::measure::Measure;
use crate::strategy::Strategy;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "kind", rename_all = "kebab-case")]
pub enum FigureKind {
    #[default]
    Curves,
    Share,
    Time,
    Error,
    Graph,
    Drawing,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "kind", rename_all = "kebab-case")]
pub enum TableKind {
    #[default]
    Summary,
    Times,
    Efficiency,
    SketchError,
    Bracket,
    Measures,
}

/// What a kind of output is made from.
pub trait Kind: Default + Copy {
    /// The work that an experiment must do to feed it. If none is named, any strategy will do.
    fn needs(self) -> &'static [Work];

    /// Whether an experiment must have some measure to feed it.
    fn needs_measures(self) -> bool {
        false
    }

    /// Whether it can show one measure in place of Δρ.
    fn takes_a_measure(self) -> bool {
        false
    }
}

const BOTH_GREEDIES: [Work; 2] = [
    Work::Attack(Strategy::Greedy),
    Work::Attack(Strategy::FastGreedy),
];

impl Kind for FigureKind {
    fn needs(self) -> &'static [Work] {
        match self {
            Self::Curves | Self::Time | Self::Drawing => &[],
            Self::Share => &[Work::Attack(Strategy::Greedy)],
            Self::Error => &BOTH_GREEDIES,
            Self::Graph => &[Work::Check(Check::Subsets)],
        }
    }

    fn takes_a_measure(self) -> bool {
        self == Self::Curves
    }
}

impl Kind for TableKind {
    fn needs(self) -> &'static [Work] {
        match self {
            Self::Summary | Self::Times | Self::Measures => &[],
            Self::Bracket => &[Work::Check(Check::Bound)],
            Self::Efficiency => &BOTH_GREEDIES,
            Self::SketchError => &[Work::Check(Check::SketchError)],
        }
    }

    fn needs_measures(self) -> bool {
        self == Self::Measures
    }
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Output<K> {
    pub name: String,
    pub title: String,
    pub kind: K,
    pub experiments: Vec<String>,
    /// Empty for all.
    pub strategies: Vec<StrategyName>,
    /// The edges e₁, e₂, … of a drawn graph.
    pub edges: Vec<[String; 2]>,
    /// What a figure of curves shows in place of Δρ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measure: Option<Measure>,
}

impl<K> Output<K> {
    pub fn shows(&self, method: &Method) -> bool {
        method.work.strategy().is_some_and(|strategy| {
            self.strategies.is_empty() || self.strategies.contains(&strategy)
        })
    }
}
