//! Table II and what Section VIII-C says of it.

use super::test::Source;
use super::{Finding, Measured};
use crate::experiment::job::Method;
use crate::report::results::{Absence, Found, Subject, deletions, method_title};
use crate::report::statistics::{Spread, exponent};
use crate::strategy::Strategy;
use crate::support::text::{bytes, duration, significant};

/// Each FastGreedy method for which the paper prints an error, with its case's name and that error.
fn printed_errors(subject: &Subject) -> Vec<(String, Method, f64)> {
    let printed = |method: Method| {
        let eps = method.eps()?;
        Some((
            format!("{}, ε = {eps}", subject.dataset().title()),
            method,
            subject.published_row()?.at(eps)?.error?,
        ))
    };
    subject
        .methods_of(Strategy::FastGreedy)
        .into_iter()
        .filter_map(printed)
        .collect()
}

pub fn errors(subject: &Subject, factor: f64, points: f64) -> Vec<Finding> {
    let finding = |(case, method, paper): (String, Method, f64)| {
        Finding::new(case, format!("{paper:.2}%"), || {
            let error = subject.error(&method)?;
            let margin = (1.0 - (error.mean / paper).ln().abs() / factor.ln())
                .max(1.0 - (error.mean - paper).abs() / points);
            Ok(Measured {
                margin,
                ours: format!("{:.2}%", error.mean),
                spread: error.range("%"),
            })
        })
    };
    printed_errors(subject).into_iter().map(finding).collect()
}

pub fn largest_error(subjects: &[Subject], source: Source, stated: f64, tolerance: f64) -> Finding {
    Finding::new("the largest error", format!("{stated}%"), || {
        let mut errors = Vec::new();
        for (subject, (case, method, paper)) in subjects.iter().flat_map(|subject| {
            printed_errors(subject)
                .into_iter()
                .map(move |own| (subject, own))
        }) {
            errors.extend(
                if source == Source::Paper {
                    Spread::of([paper])
                } else {
                    Some(subject.error(&method)?)
                }
                .map(|error| (case, error)),
            );
        }
        let (case, error) = errors
            .into_iter()
            .max_by(|a, b| a.1.mean.total_cmp(&b.1.mean))
            .ok_or_else(Absence::not_run)?;
        let whose = if source == Source::Paper {
            " in Table II"
        } else {
            ""
        };
        Ok(Measured {
            margin: stated + tolerance - error.mean,
            ours: format!("{:.2}%{whose} ({case})", error.mean),
            spread: error.range("%"),
        })
    })
}

/// The paper's time for a method, or our CPU time: the paper used one thread.
fn seconds(subject: &Subject, method: &Method, source: Source) -> Found<Spread> {
    if source == Source::Ours {
        return subject.seconds(method, |timing| timing.cpu_seconds);
    }
    let printed = subject.published_row().and_then(|row| {
        method
            .eps()
            .map_or(row.greedy_seconds, |eps| Some(row.at(eps)?.seconds))
    });
    Spread::of(printed).ok_or_else(Absence::not_run)
}

/// Section VII: time in proportion to m·k/ε².
pub fn scaling(subjects: &[Subject], source: Source, tolerance: f64) -> Vec<Finding> {
    let (mut by_eps, mut by_network, mut by_run) =
        (Vec::<(f64, Vec<(f64, f64)>)>::new(), Vec::new(), Vec::new());
    let mut gaps = Vec::new();
    for subject in subjects {
        let edges = if source == Source::Paper {
            subject.published_row().map(|row| row.m)
        } else {
            subject.facts().ok().map(|facts| facts.m)
        };
        let mut own = Vec::new();
        for method in subject.methods_of(Strategy::FastGreedy) {
            let (Some(eps), Some(edges), Ok(time)) =
                (method.eps(), edges, seconds(subject, &method, source))
            else {
                continue;
            };
            own.push((1.0 / eps, time.mean));
            match by_eps.iter_mut().find(|(known, _)| *known == eps) {
                Some((_, points)) => points.push((edges as f64, time.mean)),
                None => by_eps.push((eps, vec![(edges as f64, time.mean)])),
            }
            let runs = subject
                .records(&method, subject.experiment.largest_k())
                .unwrap_or_default()
                .into_iter()
                .filter_map(deletions);
            by_run.extend(runs.map(|run| {
                run.seconds
                    .iter()
                    .zip(1..)
                    .map(|(&seconds, k)| (f64::from(k), seconds))
                    .collect()
            }));
        }
        // A network that nobody has is no gap in the fit, but one that was not run is.
        let absence = subject
            .methods_of(Strategy::FastGreedy)
            .iter()
            .find_map(|method| seconds(subject, method, source).err());
        let gap = absence.filter(|absence| absence.status != "unavailable");
        gaps.extend(
            gap.map(|absence| Finding::new(subject.dataset().title(), "", || Err(absence))),
        );
        by_network.push(own);
    }
    let by_eps: Vec<_> = by_eps.into_iter().map(|(_, points)| points).collect();
    let fit = |name: &str, stated: f64, groups: &[Vec<(f64, f64)>]| {
        Finding::new(
            format!("the exponent of {name}"),
            stated.to_string(),
            || {
                let fitted = exponent(groups).ok_or_else(Absence::not_run)?;
                let separately = Spread::of(groups.chunks(1).filter_map(exponent))
                    .map_or(String::new(), |own| own.range(" in separate fits"));
                let points: usize = groups.iter().map(Vec::len).sum();
                Ok(Measured {
                    margin: tolerance - (fitted - stated).abs(),
                    ours: format!("{fitted:.2} from {points} times"),
                    spread: separately,
                })
            },
        )
    };
    // The paper prints times for one k only.
    let of_k = (source == Source::Ours).then(|| fit("k", 1.0, &by_run));
    [fit("m", 1.0, &by_eps), fit("1/ε", 2.0, &by_network)]
        .into_iter()
        .chain(of_k)
        .chain(gaps)
        .collect()
}

pub fn faster(subject: &Subject, source: Source, eps: f64) -> Vec<Finding> {
    let fast = subject
        .methods_of(Strategy::FastGreedy)
        .into_iter()
        .find(|method| method.eps() == Some(eps));
    let finding = |exact: &Method| {
        let against = if source == Source::Ours {
            format!(", against {}", method_title(exact, &[]))
        } else {
            String::new()
        };
        Finding::new(
            subject.dataset().title() + &against,
            "FastGreedy is faster",
            || {
                let (fast, exact) = (
                    seconds(subject, &fast.ok_or_else(Absence::not_run)?, source)?,
                    seconds(subject, exact, source)?,
                );
                let whose = if source == Source::Paper {
                    "in Table II"
                } else {
                    "of CPU time"
                };
                let ours = format!(
                    "FastGreedy {} s, Greedy {} s {whose}",
                    significant(fast.mean, 3),
                    significant(exact.mean, 3)
                );
                Ok(Measured {
                    margin: (exact.mean / fast.mean).ln(),
                    ours,
                    spread: fast.range(" s"),
                })
            },
        )
    };
    subject
        .methods_of(Strategy::Greedy)
        .iter()
        .take(if source == Source::Paper {
            1
        } else {
            usize::MAX
        })
        .map(finding)
        .collect()
}

pub fn inverse_too_large(subject: &Subject, gigabytes: f64) -> Finding {
    Finding::new(
        subject.dataset().title(),
        format!("beyond {gigabytes} GB"),
        || {
            let n = subject.facts().map(|facts| facts.n).or_else(|absence| {
                subject
                    .dataset()
                    .published()
                    .map(|row| row.n)
                    .ok_or(absence)
            })?;
            let needed = 8.0 * (n as f64).powi(2);
            Ok(Measured::new(
                needed / 1e9 - gigabytes,
                format!("8n² = {}", bytes(needed as u64)),
            ))
        },
    )
}

pub fn greedy_infeasible(subject: &Subject, gigabytes: f64, hours: f64) -> Finding {
    Finding::new(subject.dataset().title(), "not applicable", || {
        let measure = |method: Method| {
            let cpu = subject.seconds(&method, |timing| timing.cpu_seconds)?.mean;
            let memory = subject
                .spread(&method, subject.experiment.largest_k(), |record| {
                    Some(record.timing()?.peak_bytes as f64)
                })?
                .mean;
            let margin = (cpu / 3600.0 / hours).max(memory / 1e9 / gigabytes) - 1.0;
            Ok(Measured::new(
                margin,
                format!(
                    "exact in {} of CPU time and {}",
                    duration(cpu),
                    bytes(memory as u64)
                ),
            ))
        };
        let mut engines: Vec<Found<Measured>> = subject
            .methods_of(Strategy::Greedy)
            .into_iter()
            .map(measure)
            .collect();
        let margin =
            |found: &Found<Measured>| found.as_ref().map_or(f64::MAX, |measured| measured.margin);
        engines.sort_by(|a, b| margin(b).total_cmp(&margin(a)));
        engines.pop().unwrap_or_else(|| Err(Absence::not_run()))
    })
}
