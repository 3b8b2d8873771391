//! The networks (Section VIII-A), and how the strategies compare (Section VIII-B).

use super::{Finding, Measured};
use crate::forest::tie::TIED;
use crate::report::results::{Absence, Found, Subject};
use crate::strategy::Strategy;
use crate::support::text::{counted, grouped, significant};

/// The first subject of each dataset.
pub fn once_each<'s, 'a>(subjects: &'s [Subject<'a>]) -> impl Iterator<Item = &'s Subject<'a>> {
    let is_first = |(index, subject): &(usize, &Subject)| {
        !subjects[..*index]
            .iter()
            .any(|earlier| std::ptr::eq(earlier.dataset(), subject.dataset()))
    };
    subjects
        .iter()
        .enumerate()
        .filter(is_first)
        .map(|(_, subject)| subject)
}

pub fn sizes(subject: &Subject) -> Option<Finding> {
    let published = subject.dataset().published()?;
    let size = |n: usize, m: usize| format!("n = {}, m = {}", grouped(n), grouped(m));
    Some(Finding::new(
        subject.dataset().title(),
        size(published.n, published.m),
        || {
            let facts = subject.facts()?;
            Ok(Measured::new(
                0.0 - (facts.n.abs_diff(published.n) + facts.m.abs_diff(published.m)) as f64,
                size(facts.n, facts.m),
            ))
        },
    ))
}

pub fn connected(subject: &Subject) -> Finding {
    Finding::new(subject.dataset().title(), "1 component", || {
        // A graph that we cut ourselves says nothing about the paper's.
        subject.dataset().published().ok_or_else(|| Absence {
            status: "not-run",
            cause: "not read as published".into(),
        })?;
        let components = subject.facts()?.components;
        Ok(Measured::new(
            1.0 - components as f64,
            counted(components, "component"),
        ))
    })
}

/// Δρ of the first strategy in percent of the second's, at the k where it is furthest from holding.
pub fn share(
    subject: &Subject,
    [own, other]: [Strategy; 2],
    (at_least, at_most): (f64, Option<f64>),
    from_k: usize,
) -> Finding {
    let case = format!(
        "{}, {} against {}",
        subject.dataset().title(),
        own.title(),
        other.title()
    );
    let stated = at_most.map_or(format!("{at_least}% or more"), |at_most| {
        format!("{at_least}% to {at_most}%")
    });
    Finding::new(case, format!("no number (we ask {stated})"), || {
        let at = |&k: &usize| {
            let (own, other) = (subject.delta_of(own, k)?, subject.delta_of(other, k)?);
            let share = 100.0 * own.mean / other.mean;
            let spread = if own.count + other.count > 2 {
                format!(
                    "{:.2} to {:.2}%",
                    100.0 * own.low / other.high,
                    100.0 * own.high / other.low
                )
            } else {
                String::new()
            };
            let margin =
                (share - TIED * at_least).min(at_most.map_or(f64::MAX, |at_most| at_most - share));
            Ok(Measured {
                margin,
                ours: format!("{share:.3}% at k = {k}"),
                spread,
            })
        };
        let measured: Vec<Measured> = subject
            .experiment
            .ks
            .iter()
            .filter(|&&k| k >= from_k)
            .map(at)
            .collect::<Found<_>>()?;
        measured
            .into_iter()
            .min_by(|a, b| a.margin.total_cmp(&b.margin))
            .ok_or_else(Absence::not_run)
    })
}

pub fn gap_grows(
    subject: &Subject,
    strategy: Strategy,
    leader: Strategy,
    from_k: usize,
) -> Finding {
    Finding::new(subject.dataset().title(), "a lead that grows", || {
        let k = subject.experiment.largest_k();
        let lead =
            |k: usize| Ok(subject.delta_of(leader, k)?.mean - subject.delta_of(strategy, k)?.mean);
        let (early, late, leading, behind) = (
            lead(from_k)?,
            lead(k)?,
            subject.delta_of(leader, k)?,
            subject.delta_of(strategy, k)?.mean,
        );
        let ours = format!(
            "{} leads by {} at k = {from_k} and by {} at k = {k}",
            leader.title(),
            significant(early, 3),
            significant(late, 3)
        );
        let spread = if leading.count > 1 {
            format!(
                "{} to {}",
                significant(leading.low - behind, 3),
                significant(leading.high - behind, 3)
            )
        } else {
            String::new()
        };
        Ok(Measured {
            margin: (late - early.max(0.0)) / behind - (1.0 - TIED),
            ours,
            spread,
        })
    })
}

pub fn flattens(subject: &Subject, strategy: Strategy, from_k: usize, at_most: f64) -> Finding {
    Finding::new(
        format!("{}, {}", subject.dataset().title(), strategy.title()),
        "flat",
        || {
            let rise = |strategy| {
                Ok(subject
                    .delta_of(strategy, subject.experiment.largest_k())?
                    .mean
                    - subject.delta_of(strategy, from_k)?.mean)
            };
            let share = 100.0 * rise(strategy)? / rise(Strategy::Greedy)?;
            Ok(Measured::new(
                at_most - share,
                format!("adds {}% of what Greedy adds", significant(share, 3)),
            ))
        },
    )
}
