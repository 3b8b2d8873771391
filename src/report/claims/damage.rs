//! Whether an attack breaks the network down, by measures other than the forest index.

use super::finding::{Finding, Measured};
use crate::experiment::strategy_name::StrategyName;
use crate::forest::tie::TIED;
use crate::measure::Measure;
use crate::report::results::{Absence, Found, Subject};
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
            let own = mean(subject, strategy, measure)?;
            let untouched = subject.untouched(measure)?.mean;
            let shown = |value| show(value, measure.is_count());
            Measured::hardest(others.iter().map(|&other| {
                let rival = mean(subject, other, measure)?;
                let [more, less] = if measure.rises_with_damage() {
                    [own, rival]
                } else {
                    [rival, own]
                };
                let margin = if more == less {
                    0.0
                } else {
                    1.0 - TIED * less / more
                };
                let ours = format!(
                    "{} before the attack, {} after {}'s and {} after {}'s",
                    shown(untouched),
                    shown(own),
                    strategy.title(),
                    shown(rival),
                    other.title()
                );
                Ok(Measured::new(margin, ours))
            }))
        },
    )
}

fn mean(subject: &Subject, strategy: StrategyName, measure: Measure) -> Found<f64> {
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
    Ok(values.mean)
}
