//! How the strategies compare (Section VIII-B).

use super::finding::{Finding, Measured};
use crate::experiment::strategy_name::StrategyName;
use crate::forest::tie::TIED;
use crate::report::results::{Absence, Found, Subject};
use crate::report::statistics::{Spread, higher, lower};
use crate::strategy::Strategy;
use crate::support::text::{grouped, significant};

/// From this percentage on, a share reads better as a multiple.
const MANY_TIMES: f64 = 200.0;

/// Where a share must lie, in percent.
#[derive(Clone, Copy)]
pub struct Band {
    pub at_least: f64,
    pub at_most: Option<f64>,
}

impl Band {
    fn describe(self) -> String {
        match self.at_most {
            Some(at_most) => format!("{}% to {at_most}%", self.at_least),
            None => format!("{}% or more", self.at_least),
        }
    }

    /// The distance to the nearer end. A tie with the lower end counts as reaching it.
    fn margin(self, share: f64) -> f64 {
        let room_above = self.at_most.map_or(f64::MAX, |at_most| at_most - share);
        lower(share - TIED * self.at_least, room_above)
    }
}

/// A strategy's Δρ in percent of each other's, at the k where it is furthest from holding.
pub fn shares(
    subject: &Subject,
    strategy: StrategyName,
    others: &[StrategyName],
    band: Band,
    from_k: usize,
) -> Vec<Finding> {
    let dataset = subject.dataset().title();
    let paper = format!("no number (we ask {})", band.describe());
    let mut findings = Vec::new();
    for &other in others {
        let case = format!("{dataset}, {} against {}", strategy.title(), other.title());
        findings.push(Finding::new(case, &paper, || {
            let ks = subject.experiment.ks.iter().filter(|&&k| k >= from_k);
            Measured::hardest(ks.map(|&k| {
                let own = subject.delta_of(strategy, k)?;
                let whole = subject.delta_of(other, k)?;
                Ok(share_at(k, own, whole, band))
            }))
        }));
    }
    findings
}

fn share_at(k: usize, own: Spread, whole: Spread, band: Band) -> Measured {
    let share = 100.0 * own.mean / whole.mean;
    let ours = if share >= MANY_TIMES {
        format!("{} times as much", amount(share / 100.0))
    } else if own.mean.min(whole.mean) >= TIED * own.mean.max(whole.mean) {
        "a tie".to_owned()
    } else {
        format!("{share:.3}%")
    };
    let mut measured = Measured::new(band.margin(share), format!("{ours} at k = {k}"));
    if own.count > 1 || whole.count > 1 {
        let low = 100.0 * own.low / whole.high;
        let high = 100.0 * own.high / whole.low;
        measured.spread = if share >= MANY_TIMES {
            format!("{} to {} times", amount(low / 100.0), amount(high / 100.0))
        } else {
            format!("{low:.2} to {high:.2}%")
        };
    }
    measured
}

pub fn gap_grows(
    subject: &Subject,
    strategy: StrategyName,
    leader: StrategyName,
    from_k: usize,
) -> Finding {
    Finding::new(subject.dataset().title(), "a lead that grows", || {
        let k = later_k(subject, from_k)?;
        let leading_early = subject.delta_of(leader, from_k)?.mean;
        let early = leading_early - subject.delta_of(strategy, from_k)?.mean;

        let leading = subject.delta_of(leader, k)?;
        let behind = subject.delta_of(strategy, k)?.mean;
        let late = leading.mean - behind;

        // Growth that is no more than a tie does not count.
        let margin = (late - higher(early, 0.0)) / behind - (1.0 - TIED);
        let ours = format!(
            "{} gains {} than {} at k = {from_k}, and {} at k = {k}",
            leader.title(),
            lead(early),
            strategy.title(),
            lead(late)
        );
        let mut measured = Measured::new(margin, ours);
        if leading.count > 1 {
            measured.spread = format!(
                "{} with the worst seed, {} with the best",
                lead(leading.low - behind),
                lead(leading.high - behind)
            );
        }
        Ok(measured)
    })
}

fn amount(size: f64) -> String {
    match size {
        1000.0..1e18 => grouped(size.round() as usize),
        _ => significant(size, 3),
    }
}

/// Such as `610 less`.
fn lead(by: f64) -> String {
    let amount = amount(by.abs());
    match by {
        0.0 => "no more".to_owned(),
        ..0.0 => format!("{amount} less"),
        _ => format!("{amount} more"),
    }
}

pub fn flattens(
    subject: &Subject,
    strategies: &[StrategyName],
    from_k: usize,
    at_most: f64,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    for &strategy in strategies {
        let case = format!("{}, {}", subject.dataset().title(), strategy.title());
        findings.push(Finding::new(case, "flat", || {
            let own = rise(subject, strategy, from_k)?;
            let share = 100.0 * own / rise(subject, Strategy::Greedy.into(), from_k)?;
            let ours = format!("adds {}% of what Greedy adds", significant(share, 3));
            Ok(Measured::new(at_most - share, ours))
        }));
    }
    findings
}

/// The largest k. Nothing can grow or flatten unless it lies beyond `from_k`.
fn later_k(subject: &Subject, from_k: usize) -> Found<usize> {
    let k = subject.experiment.largest_k();
    if k <= from_k {
        let cause = format!("the experiment has no k above {from_k}");
        return Err(Absence::inapplicable(cause));
    }
    Ok(k)
}

/// What a strategy adds to Δρ between `from_k` and the largest k.
fn rise(subject: &Subject, strategy: StrategyName, from_k: usize) -> Found<f64> {
    let late = subject.delta_of(strategy, later_k(subject, from_k)?)?;
    let early = subject.delta_of(strategy, from_k)?;
    Ok(late.mean - early.mean)
}
