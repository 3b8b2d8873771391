//! Whether an attack breaks the network down, by measures other than the forest index.

use super::finding::{Finding, Measured};
use crate::experiment::strategy_name::StrategyName;
use crate::forest::tie::TIED;
use crate::measure::Measure;
use crate::report::results::{Absence, Found, Subject};
use crate::report::statistics::Spread;
use crate::report::table::measures::show;

/// The strategy against whichever of the `others` does most damage, at the largest k.
pub fn most_damage(
    subject: &Subject,
    strategy: StrategyName,
    others: &[StrategyName],
    measure: Measure,
) -> Finding {
    let case = format!("{}, {}", subject.dataset().title(), measure.in_words());
    Finding::new(
        case,
        "no number (we ask that no other strategy does more damage)",
        || {
            let own = after_attack(subject, strategy, measure)?;
            let untouched = subject.untouched(measure)?.mean;
            let shown = |value| show(value, measure.is_count());
            let described = |values: Spread| {
                let varies = values.low != values.high;
                shown(values.mean) + if varies { " on average" } else { "" }
            };
            Measured::hardest(others.iter().map(|&other| {
                let rival = after_attack(subject, other, measure)?;
                let [more, less] = if measure.rises_with_damage() {
                    [own.mean, rival.mean]
                } else {
                    [rival.mean, own.mean]
                };
                let margin = if more == less {
                    0.0
                } else {
                    1.0 - TIED * less / more
                };
                let ours = format!(
                    "{} before the attack, {} after {}'s and {} after {}'s",
                    shown(untouched),
                    described(own),
                    strategy.title(),
                    described(rival),
                    other.title()
                );
                Ok(Measured::new(margin, ours))
            }))
        },
    )
}

fn after_attack(subject: &Subject, strategy: StrategyName, measure: Measure) -> Found<Spread> {
    let methods = subject.methods_of(strategy);
    let method = methods.first().ok_or_else(Absence::not_run)?;
    let values = subject.measure(method, measure, subject.experiment.largest_k())?;
    if values.is_partly_infinite() {
        let cause = format!(
            "{} disconnects the graph with some seeds only",
            strategy.title()
        );
        return Err(Absence::inapplicable(cause));
    }
    Ok(values)
}
