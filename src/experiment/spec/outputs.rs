//! The figures and tables that a spec asks for.

use serde::{Deserialize, Serialize};

use crate::experiment::job::{Check, Method, Work};
use crate::experiment::strategy_name::StrategyName;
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
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "kind", rename_all = "kebab-case")]
pub enum TableKind {
    #[default]
    Summary,
    Times,
    Efficiency,
    SketchError,
}

/// What a kind of output is made from.
pub trait Kind: Default + Copy {
    /// The work that an experiment must do to feed it. If none is named, any strategy will do.
    fn needs(self) -> &'static [Work];
}

const BOTH_GREEDIES: [Work; 2] = [
    Work::Attack(Strategy::Greedy),
    Work::Attack(Strategy::FastGreedy),
];

impl Kind for FigureKind {
    fn needs(self) -> &'static [Work] {
        match self {
            Self::Curves | Self::Time => &[],
            Self::Share => &[Work::Attack(Strategy::Greedy)],
            Self::Error => &BOTH_GREEDIES,
            Self::Graph => &[Work::Check(Check::Subsets)],
        }
    }
}

impl Kind for TableKind {
    fn needs(self) -> &'static [Work] {
        match self {
            Self::Summary | Self::Times => &[],
            Self::Efficiency => &BOTH_GREEDIES,
            Self::SketchError => &[Work::Check(Check::SketchError)],
        }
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
}

impl<K> Output<K> {
    pub fn shows(&self, method: &Method) -> bool {
        method.work.strategy().is_some_and(|strategy| {
            self.strategies.is_empty() || self.strategies.contains(&strategy)
        })
    }
}
