//! What a claim asks, in words.

use super::Claim;
use super::test::Test;
use crate::experiment::strategy_name::StrategyName;

impl Claim {
    pub fn criterion(&self) -> String {
        let mut sentences: Vec<String> = self.tests.iter().map(sentence).collect();
        sentences.dedup();
        if self.quorum < 1.0 && !self.strict {
            let percent = 100.0 * self.quorum;
            sentences.push(format!("This must hold in {percent}% of the cases."));
        }
        if self.strict {
            sentences.push("One failing case refutes the claim.".into());
        }
        sentences.join(" ")
    }
}

fn sentence(test: &Test) -> String {
    match test {
        Test::Gain { tolerance, .. } => {
            format!("The gain is within {tolerance} of the printed one.")
        }
        Test::Betweenness { tolerance, .. } => {
            format!("Betweenness over ordered pairs is within {tolerance:e} of the printed one.")
        }
        Test::IndexBounds { tolerance } => format!(
            "After deleting any set of edges ρ lies within the bounds, and meets one (to \
             {tolerance:e}) just when the graph is complete or empty."
        ),
        Test::Monotone {} => {
            "Every edge has a positive gain after the deletion of every set of other edges.".into()
        }
        Test::RatioBounds { tolerance } => format!(
            "γ and α, from all pairs of edge sets, lie within the bounds (to {tolerance:e})."
        ),
        Test::RatiosStrict { tolerance } => {
            format!("γ is below 1 and α above 0, each by more than {tolerance:e}.")
        }
        Test::Metric {} => {
            "In every subgraph, distinct nodes are more than 0 and at most 2 apart, exactly 2 just \
            if both are isolated, and no detour is shorter (to 1e-9)."
                .into()
        }
        Test::DistancesGrow {} => {
            "In every subgraph, no deletion lowers any distance by over 1e-9.".into()
        }
        Test::Responds {} => {
            "In every disconnected subgraph, every deletion raises the forest index, and moves \
            neither the algebraic connectivity nor the criticality (to 1e-9)."
                .into()
        }
        Test::ConnectivityStalls {} => {
            "Some deletion from a connected subgraph leaves its algebraic connectivity as it \
            was (to 1e-9)."
                .into()
        }
        Test::Guarantee {} => {
            "At every k, Greedy's share of the optimum, or of an upper bound on it, is at least \
            (1 − exp(−αγ))/α with γ = 1/(1 + λ)² and α = 1 − γ."
                .into()
        }
        Test::ProvenShare { at_least } => {
            format!("At the largest k, Greedy's Δρ is at least {at_least}% of the upper bound.")
        }
        Test::MostDamage {
            strategy,
            of,
            measure,
        } => format!(
            "At the largest k, {} does no less to the measure “{}” than any of {}.",
            strategy.title(),
            measure.in_words(),
            titles(of)
        ),
        Test::SketchGuarantee {} => {
            "With every seed, every edge's estimate is within ε/3 of its exact centrality.".into()
        }
        Test::Sizes {} => "n and m equal the printed ones.".into(),
        Test::Connected {} => "The graph that has the printed size is connected.".into(),
        Test::Share {
            strategy,
            of,
            at_least,
            at_most,
            from_k,
        } => {
            let ceiling = at_most.map_or(String::new(), |most| format!(" and at most {most}%"));
            format!(
                "At every k from {from_k}, {}'s mean Δρ is at least {at_least}%{ceiling} of that \
                 of {}.",
                strategy.title(),
                titles(of)
            )
        }
        Test::GapGrows {
            strategy,
            behind,
            from_k,
        } => format!(
            "At the largest k, {} is behind {}, and by more than at k = {from_k}.",
            strategy.title(),
            behind.title()
        ),
        Test::Flattens {
            strategies,
            from_k,
            at_most,
        } => format!(
            "From k = {from_k} on, each of {} adds at most {at_most}% of what Greedy adds.",
            titles(strategies)
        ),
        Test::Errors { factor, points } => format!(
            "Our mean error is within a factor of {factor}, or {points} percentage points, of the \
             printed one."
        ),
        Test::LargestError {
            source,
            stated,
            tolerance,
        } => format!(
            "None of {} errors, in the rows where the paper prints one, is more than {tolerance} \
             points above {stated}%.",
            source.whose()
        ),
        Test::Scaling { source, tolerance } => format!(
            "Each exponent fitted to {} times is within {tolerance} of the stated one.",
            source.whose()
        ),
        Test::Faster { source, eps } => format!(
            "In {} times, FastGreedy at ε = {eps} takes less than Greedy.",
            source.whose()
        ),
        Test::InverseTooLarge { gigabytes } => {
            format!("The n × n inverse, at 8 bytes an entry, needs more than {gigabytes} GB.")
        }
        Test::GreedyInfeasible { gigabytes, hours } => format!(
            "Greedy's edges cannot be had within {gigabytes} GB and {hours} hours of CPU time."
        ),
    }
}

fn titles(strategies: &[StrategyName]) -> String {
    let titles: Vec<String> = strategies.iter().map(|own| own.title()).collect();
    titles.join(", ")
}
