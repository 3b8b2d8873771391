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
    let case = format!(
        "{}, {}",
        subject.dataset().title(),
        measure.title().to_lowercase()
    );
    Finding::new(
        case,
        "no number (we ask that no baseline does more)",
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
                    "from {}, {} leaves {} and {} {}",
                    shown(untouched),
                    strategy.title(),
                    shown(own),
                    other.title(),
                    shown(rival)
                );
                Ok(Measured::new(margin, ours))
            }))
        },
    )
}

fn mean(subject: &Subject, strategy: StrategyName, measure: Measure) -> Found<f64> {
    let methods = subject.methods_of(strategy);
    let method = methods.first().ok_or_else(Absence::not_run)?;
    Ok(subject
        .measure(method, measure, subject.experiment.largest_k())?
        .mean)
}
