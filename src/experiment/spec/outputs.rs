//! The figures and tables that a spec asks for.

use serde::Serialize;

use super::Spec;
use super::values::distinct;
use crate::dataset::toml_fields::Value;
use crate::experiment::job::{Check, Method, Work};
use crate::strategy::Strategy;
use crate::support::choice::Choice;
use crate::support::error::Result;
use crate::support::text::{same_name, unknown};

/// Every run writes files of these names.
const RESERVED: [&str; 6] = ["curves", "edges", "cells", "datasets", "claims", "findings"];

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Serialize, strum::VariantArray, strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum FigureKind {
    #[default]
    Curves,
    Share,
    Time,
    Error,
    Graph,
}

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Serialize, strum::VariantArray, strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum TableKind {
    #[default]
    Summary,
    Efficiency,
    SketchError,
}

/// What a kind of output is made from.
pub trait Kind: Choice + Default + Copy {
    fn needs(self) -> Vec<Work>;
}

const BOTH_GREEDIES: [Work; 2] = [
    Work::Attack(Strategy::Greedy),
    Work::Attack(Strategy::FastGreedy),
];

impl Kind for FigureKind {
    fn needs(self) -> Vec<Work> {
        match self {
            Self::Curves | Self::Time => Vec::new(),
            Self::Share => vec![Work::Attack(Strategy::Greedy)],
            Self::Error => BOTH_GREEDIES.into(),
            Self::Graph => vec![Work::Check(Check::Subsets)],
        }
    }
}

impl Kind for TableKind {
    fn needs(self) -> Vec<Work> {
        match self {
            Self::Summary => Vec::new(),
            Self::Efficiency => BOTH_GREEDIES.into(),
            Self::SketchError => vec![Work::Check(Check::SketchError)],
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
    pub strategies: Vec<Strategy>,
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

impl<K: Kind> Output<K> {
    /// Unless it names its experiments, an output takes those from `first_own` on that can feed it.
    pub(super) fn read(value: &Value, spec: &Spec, first_own: usize) -> Result<Self> {
        let fields = value.fields(&[
            "name",
            "title",
            "kind",
            "experiments",
            "strategies",
            "edges",
        ])?;
        let name: String = fields.require("name")?.parse()?;
        let others = spec
            .figures
            .iter()
            .map(|figure| figure.name.as_str())
            .chain(spec.tables.iter().map(|table| table.name.as_str()));
        if others.chain(RESERVED).any(|other| same_name(other, &name)) {
            return Err(fields.require("name")?.error(format_args!(
                "another output is already named `{name}`; choose another name"
            )));
        }
        let kind: K = fields.choice("kind")?.unwrap_or_default();
        let needs = kind.needs();
        let lack = |work: &[Work]| match needs.iter().find(|needed| !work.contains(needed)) {
            None if needs.is_empty() && work.iter().all(|work| work.strategy().is_none()) => {
                Some("a strategy".to_owned())
            }
            lacking => lacking.map(|work| work.name()),
        };
        let mut experiments = distinct(&fields, "experiments", |item| {
            let wanted: String = item.parse()?;
            let names = spec
                .experiments
                .iter()
                .map(|experiment| experiment.name.as_str());
            let experiment = spec
                .experiment(&wanted)
                .ok_or_else(|| item.error(unknown("experiment", &wanted, names)))?;
            match lack(&experiment.work) {
                Some(lacking) => Err(item.error(format_args!(
                    "this kind of output needs {lacking}; add it to the experiment `{wanted}`"
                ))),
                None => Ok(experiment.name.clone()),
            }
        })?;
        if experiments.is_empty() {
            let fitting = spec.experiments[first_own..]
                .iter()
                .filter(|experiment| lack(&experiment.work).is_none());
            experiments = fitting.map(|experiment| experiment.name.clone()).collect();
        }
        if experiments.is_empty() {
            let needed = if needs.is_empty() {
                "a strategy".into()
            } else {
                needs
                    .iter()
                    .map(|work| work.name())
                    .collect::<Vec<_>>()
                    .join(" and ")
            };
            return Err(value.error(format_args!(
                "this kind of output needs an experiment with {needed}; add one"
            )));
        }
        let strategies = distinct(&fields, "strategies", |item| {
            let strategy = item.choice("strategy")?;
            let is_run = experiments
                .iter()
                .filter_map(|name| spec.experiment(name))
                .any(|own| own.work.contains(&Work::Attack(strategy)));
            is_run.then_some(strategy).ok_or_else(|| {
                item.error(format_args!(
                    "none of this output's experiments runs {strategy}; add it to one"
                ))
            })
        })?;
        let title = fields.parse("title")?.unwrap_or_else(|| name.clone());
        Ok(Self {
            name,
            title,
            kind,
            experiments,
            strategies,
            edges: fields.each("edges", Value::parse)?,
        })
    }
}
