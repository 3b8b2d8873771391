//! The kinds of test that a claims file can ask for, and the cases that each one makes.

use serde::Deserialize;

use super::effectiveness::{self, Band};
use super::finding::Finding;
use super::ratios::{self, Half};
use super::source::Source;
use super::{damage, efficiency, networks, optimality, properties, scaling, theory};
use crate::experiment::strategy_name::StrategyName;
use crate::measure::Measure;
use crate::report::results::Subject;

#[derive(Deserialize)]
#[cfg_attr(test, derive(strum::VariantNames), strum(serialize_all = "kebab-case"))]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Test {
    /// An edge's gain, perhaps after another's deletion.
    Gain {
        edge: [String; 2],
        after: Option<[String; 2]>,
        paper: f64,
        tolerance: f64,
    },
    Betweenness {
        edge: [String; 2],
        paper: f64,
        tolerance: f64,
    },
    IndexBounds {
        tolerance: f64,
    },
    Monotone {},
    RatioBounds {
        tolerance: f64,
    },
    RatiosStrict {
        tolerance: f64,
    },
    Metric {},
    DistancesGrow {},
    Responds {},
    ConnectivityStalls {},
    Guarantee {},
    ProvenShare {
        at_least: f64,
    },
    MostDamage {
        strategy: StrategyName,
        of: Vec<StrategyName>,
        measure: Measure,
    },
    SketchGuarantee {},
    Sizes {},
    Connected {},
    Share {
        strategy: StrategyName,
        of: Vec<StrategyName>,
        at_least: f64,
        at_most: Option<f64>,
        from_k: usize,
    },
    GapGrows {
        strategy: StrategyName,
        behind: StrategyName,
        from_k: usize,
    },
    Flattens {
        strategies: Vec<StrategyName>,
        from_k: usize,
        at_most: f64,
    },
    Errors {
        factor: f64,
        points: f64,
    },
    LargestError {
        source: Source,
        stated: f64,
        tolerance: f64,
    },
    Scaling {
        source: Source,
        tolerance: f64,
    },
    Faster {
        source: Source,
        eps: f64,
    },
    InverseTooLarge {
        gigabytes: f64,
    },
    GreedyInfeasible {
        gigabytes: f64,
        hours: f64,
    },
}

impl Test {
    /// The strategies that it names.
    pub fn strategies(&self) -> Vec<StrategyName> {
        match self {
            Self::Share { strategy, of, .. } | Self::MostDamage { strategy, of, .. } => {
                [&[*strategy], of.as_slice()].concat()
            }
            Self::GapGrows {
                strategy, behind, ..
            } => vec![*strategy, *behind],
            Self::Flattens { strategies, .. } => strategies.clone(),
            _ => Vec::new(),
        }
    }

    pub fn findings(&self, subjects: &[Subject]) -> Vec<Finding> {
        match *self {
            Self::Gain {
                ref edge,
                ref after,
                paper,
                tolerance,
            } => each(subjects, |subject| {
                [theory::gain(
                    subject,
                    edge,
                    after.as_ref(),
                    paper,
                    tolerance,
                )]
            }),
            Self::Betweenness {
                ref edge,
                paper,
                tolerance,
            } => each(subjects, |subject| {
                [theory::betweenness(subject, edge, paper, tolerance)]
            }),
            Self::IndexBounds { tolerance } => each(subjects, |subject| {
                [theory::index_bounds(subject, tolerance)]
            }),
            Self::Monotone {} => each(subjects, |subject| [theory::monotone(subject)]),
            Self::RatioBounds { tolerance } => each(subjects, |subject| {
                ratios::findings(subject, Half::Bounds, tolerance)
            }),
            Self::RatiosStrict { tolerance } => each(subjects, |subject| {
                ratios::findings(subject, Half::Strict, tolerance)
            }),
            Self::Metric {} => each(subjects, |subject| [properties::metric(subject)]),
            Self::DistancesGrow {} => {
                each(subjects, |subject| [properties::distances_grow(subject)])
            }
            Self::Responds {} => each(subjects, |subject| [properties::responds(subject)]),
            Self::ConnectivityStalls {} => vec![properties::connectivity_stalls(subjects)],
            Self::Guarantee {} => each(subjects, |subject| [optimality::guarantee(subject)]),
            Self::ProvenShare { at_least } => each(subjects, |subject| {
                [optimality::proven_share(subject, at_least)]
            }),
            Self::MostDamage {
                strategy,
                ref of,
                measure,
            } => each(subjects, |subject| {
                [damage::most_damage(subject, strategy, of, measure)]
            }),
            Self::SketchGuarantee {} => each(subjects, theory::sketch_guarantee),
            Self::Sizes {} => networks::sizes(subjects),
            Self::Connected {} => networks::connected(subjects),
            Self::Share {
                strategy,
                ref of,
                at_least,
                at_most,
                from_k,
            } => {
                let band = Band { at_least, at_most };
                each(subjects, |subject| {
                    effectiveness::shares(subject, strategy, of, band, from_k)
                })
            }
            Self::GapGrows {
                strategy,
                behind,
                from_k,
            } => each(subjects, |subject| {
                [effectiveness::gap_grows(subject, strategy, behind, from_k)]
            }),
            Self::Flattens {
                ref strategies,
                from_k,
                at_most,
            } => each(subjects, |subject| {
                effectiveness::flattens(subject, strategies, from_k, at_most)
            }),
            Self::Errors { factor, points } => each(subjects, |subject| {
                efficiency::errors(subject, factor, points)
            }),
            Self::LargestError {
                source,
                stated,
                tolerance,
            } => {
                vec![efficiency::largest_error(
                    subjects, source, stated, tolerance,
                )]
            }
            Self::Scaling { source, tolerance } => scaling::findings(subjects, source, tolerance),
            Self::Faster { source, eps } => {
                each(subjects, |subject| efficiency::faster(subject, source, eps))
            }
            Self::InverseTooLarge { gigabytes } => each(subjects, |subject| {
                [efficiency::inverse_too_large(subject, gigabytes)]
            }),
            Self::GreedyInfeasible { gigabytes, hours } => each(subjects, |subject| {
                [efficiency::greedy_infeasible(subject, gigabytes, hours)]
            }),
        }
    }
}

/// The cases of each subject in turn.
fn each<Cases>(subjects: &[Subject], cases: impl Fn(&Subject) -> Cases) -> Vec<Finding>
where
    Cases: IntoIterator<Item = Finding>,
{
    subjects.iter().flat_map(cases).collect()
}

#[cfg(test)]
mod tests {
    use strum::VariantNames;

    use super::*;

    /// `tests/cli/claims.rs` in turn has a case that holds and one that fails for each kind there.
    #[test]
    fn the_manual_s_table_has_every_kind() {
        let manual = include_str!("../../../docs/claims.md");
        let (_, table) = manual.split_once("| `kind` |").unwrap();
        let first_column = table.lines().filter_map(|row| row.split('|').nth(1));
        let listed: String = first_column.collect();
        for kind in Test::VARIANTS {
            assert!(listed.contains(&format!("`{kind}`")), "{kind}");
        }
    }
}
