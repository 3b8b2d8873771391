//! The kinds of test that a claims file can ask for, and each one's criterion in words.

use serde::Deserialize;

use super::{Finding, effectiveness, efficiency, theory};
use crate::report::results::Subject;
use crate::strategy::Strategy;

#[derive(Deserialize)]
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
    SketchGuarantee {},
    Sizes {},
    Connected {},
    Share {
        strategy: Strategy,
        of: Vec<Strategy>,
        at_least: f64,
        at_most: Option<f64>,
        from_k: usize,
    },
    GapGrows {
        strategy: Strategy,
        behind: Strategy,
        from_k: usize,
    },
    Flattens {
        strategies: Vec<Strategy>,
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

/// Whose numbers a test reads.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Paper,
    Ours,
}

impl Source {
    fn whose(self) -> &'static str {
        if self == Self::Paper {
            "the paper's"
        } else {
            "our"
        }
    }
}

impl Test {
    pub fn findings(&self, subjects: &[Subject]) -> Vec<Finding> {
        let each =
            |cases: &dyn Fn(&Subject) -> Vec<Finding>| subjects.iter().flat_map(cases).collect();
        match *self {
            Self::Gain {
                ref edge,
                ref after,
                paper,
                tolerance,
            } => each(&|own| vec![theory::gain(own, edge, after.as_ref(), paper, tolerance)]),
            Self::Betweenness {
                ref edge,
                paper,
                tolerance,
            } => each(&|own| vec![theory::betweenness(own, edge, paper, tolerance)]),
            Self::IndexBounds { tolerance } => {
                each(&|own| vec![theory::index_bounds(own, tolerance)])
            }
            Self::Monotone {} => each(&|own| vec![theory::monotone(own)]),
            Self::RatioBounds { tolerance } => each(&|own| theory::ratios(own, false, tolerance)),
            Self::RatiosStrict { tolerance } => each(&|own| theory::ratios(own, true, tolerance)),
            Self::SketchGuarantee {} => each(&theory::sketch_guarantee),
            Self::Sizes {} => effectiveness::once_each(subjects)
                .filter_map(effectiveness::sizes)
                .collect(),
            Self::Connected {} => effectiveness::once_each(subjects)
                .map(effectiveness::connected)
                .collect(),
            Self::Share {
                strategy,
                ref of,
                at_least,
                at_most,
                from_k,
            } => each(&|own| {
                of.iter()
                    .map(|&other| {
                        effectiveness::share(own, [strategy, other], (at_least, at_most), from_k)
                    })
                    .collect()
            }),
            Self::GapGrows {
                strategy,
                behind,
                from_k,
            } => each(&|own| vec![effectiveness::gap_grows(own, strategy, behind, from_k)]),
            Self::Flattens {
                ref strategies,
                from_k,
                at_most,
            } => each(&|own| {
                strategies
                    .iter()
                    .map(|&strategy| effectiveness::flattens(own, strategy, from_k, at_most))
                    .collect()
            }),
            Self::Errors { factor, points } => each(&|own| efficiency::errors(own, factor, points)),
            Self::LargestError {
                source,
                stated,
                tolerance,
            } => {
                vec![efficiency::largest_error(
                    subjects, source, stated, tolerance,
                )]
            }
            Self::Scaling { source, tolerance } => efficiency::scaling(subjects, source, tolerance),
            Self::Faster { source, eps } => each(&|own| efficiency::faster(own, source, eps)),
            Self::InverseTooLarge { gigabytes } => {
                each(&|own| vec![efficiency::inverse_too_large(own, gigabytes)])
            }
            Self::GreedyInfeasible { gigabytes, hours } => {
                each(&|own| vec![efficiency::greedy_infeasible(own, gigabytes, hours)])
            }
        }
    }

    pub fn criterion(&self) -> String {
        let titles = |strategies: &[Strategy]| {
            strategies
                .iter()
                .map(|strategy| strategy.title())
                .collect::<Vec<_>>()
                .join(", ")
        };
        match self {
            Self::Gain { tolerance, .. } => {
                format!("The gain is within {tolerance} of the printed one.")
            }
            Self::Betweenness { tolerance, .. } => {
                format!(
                    "Betweenness over ordered pairs is within {tolerance:e} of the printed one."
                )
            }
            Self::IndexBounds { tolerance } => {
                format!(
                    "After deleting any set of edges ρ lies within the bounds, and meets one (to {tolerance:e}) just when the graph is complete or empty."
                )
            }
            Self::Monotone {} => {
                "Every edge has a positive gain after the deletion of every set of other edges."
                    .into()
            }
            Self::RatioBounds { tolerance } => {
                format!(
                    "γ and α, from all pairs of edge sets, lie within the bounds (to {tolerance:e})."
                )
            }
            Self::RatiosStrict { tolerance } => {
                format!("γ is below 1 and α above 0, each by more than {tolerance:e}.")
            }
            Self::SketchGuarantee {} => {
                "With every seed, every edge's estimate is within ε/3 of its exact centrality."
                    .into()
            }
            Self::Sizes {} => "n and m equal the printed ones.".into(),
            Self::Connected {} => "The graph that has the printed size is connected.".into(),
            Self::Share {
                strategy,
                of,
                at_least,
                at_most,
                from_k,
            } => {
                let most = at_most.map_or(String::new(), |most| format!(" and at most {most}%"));
                format!(
                    "At every k from {from_k}, {}'s mean Δρ is at least {at_least}%{most} of that of {}.",
                    strategy.title(),
                    titles(of)
                )
            }
            Self::GapGrows {
                strategy,
                behind,
                from_k,
            } => {
                format!(
                    "At the largest k, {} is behind {}, and by more than at k = {from_k}.",
                    strategy.title(),
                    behind.title()
                )
            }
            Self::Flattens {
                strategies,
                from_k,
                at_most,
            } => {
                format!(
                    "From k = {from_k} on, each of {} adds at most {at_most}% of what Greedy adds.",
                    titles(strategies)
                )
            }
            Self::Errors { factor, points } => format!(
                "Our mean error is within a factor of {factor}, or {points} percentage points, of the printed one."
            ),
            Self::LargestError {
                source,
                stated,
                tolerance,
            } => {
                format!(
                    "None of {} errors, in the rows where the paper prints one, is more than {tolerance} points above {stated}%.",
                    source.whose()
                )
            }
            Self::Scaling { source, tolerance } => {
                format!(
                    "Each exponent fitted to {} times is within {tolerance} of the stated one.",
                    source.whose()
                )
            }
            Self::Faster { source, eps } => {
                format!(
                    "In {} times, FastGreedy at ε = {eps} takes less than Greedy.",
                    source.whose()
                )
            }
            Self::InverseTooLarge { gigabytes } => {
                format!("The n × n inverse, at 8 bytes an entry, needs more than {gigabytes} GB.")
            }
            Self::GreedyInfeasible { gigabytes, hours } => {
                format!(
                    "Greedy's edges cannot be had within {gigabytes} GB and {hours} hours of CPU time."
                )
            }
        }
    }
}
