//! Table II and what Section VIII-C says of it.

use super::finding::{Finding, Measured};
use super::source::Source;
use crate::experiment::job::Method;
use crate::forest::tie::TIED;
use crate::report::results::{Absence, Found, Subject, method_title};
use crate::report::statistics::{Spread, higher};
use crate::strategy::Strategy;
use crate::support::text::{bytes, duration, significant};

const GIGABYTE: f64 = 1e9;
const HOUR: f64 = 3600.0;

/// A FastGreedy method for which the paper prints an error.
struct PrintedError {
    case: String,
    method: Method,
    percent: f64,
}

fn printed_errors(subject: &Subject) -> Vec<PrintedError> {
    let mut errors = Vec::new();
    for method in subject.methods_of(Strategy::FastGreedy) {
        if let Some(run) = subject.published_run(&method)
            && let Some(percent) = run.error
        {
            errors.push(PrintedError {
                case: format!("{}, ε = {}", subject.dataset().title(), run.eps),
                method,
                percent,
            });
        }
    }
    errors
}

/// Our error is near the printed one, either by a `factor` or by percentage `points`.
pub fn errors(subject: &Subject, factor: f64, points: f64) -> Vec<Finding> {
    let mut findings = Vec::new();
    for printed in printed_errors(subject) {
        let paper = printed.percent;
        findings.push(Finding::new(printed.case, format!("{paper:.2}%"), || {
            let error = subject.error(&printed.method)?;
            let by_factor = 1.0 - (error.mean / paper).ln().abs() / factor.ln();
            let by_points = 1.0 - (error.mean - paper).abs() / points;
            Ok(Measured {
                margin: by_factor.max(by_points),
                ours: format!("{:.2}%", error.mean),
                spread: error.range("%"),
            })
        }));
    }
    findings
}

pub fn largest_error(subjects: &[Subject], source: Source, stated: f64, tolerance: f64) -> Finding {
    Finding::new("the largest error", format!("{stated}%"), || {
        let mut parts = Vec::new();
        for subject in subjects {
            for printed in printed_errors(subject) {
                parts.push(error_below(subject, &printed, source, stated + tolerance));
            }
        }
        Measured::hardest(parts)
    })
}

fn error_below(
    subject: &Subject,
    printed: &PrintedError,
    source: Source,
    ceiling: f64,
) -> Found<Measured> {
    let error = match source {
        Source::Paper => Spread::of([printed.percent]).ok_or_else(Absence::not_run)?,
        Source::Ours => subject.error(&printed.method)?,
    };
    let place = match source {
        Source::Paper => " in Table II",
        Source::Ours => "",
    };
    Ok(Measured {
        margin: ceiling - error.mean,
        ours: format!("{:.2}%{place} ({})", error.mean, printed.case),
        spread: error.range("%"),
    })
}

/// FastGreedy against each of our engines of Greedy, or against the paper's one.
pub fn faster(subject: &Subject, source: Source, eps: f64) -> Vec<Finding> {
    let fast_methods = subject.methods_of(Strategy::FastGreedy);
    let fast = fast_methods.iter().find(|own| own.eps() == Some(eps));
    let mut exact_methods = subject.methods_of(Strategy::Greedy);
    if source == Source::Paper {
        exact_methods.truncate(1);
    }

    let dataset = subject.dataset().title();
    let mut findings = Vec::new();
    for exact in &exact_methods {
        let case = match source {
            Source::Paper => dataset.clone(),
            Source::Ours => format!("{dataset}, against {}", method_title(exact, &[])),
        };
        findings.push(Finding::new(case, "FastGreedy is faster", || {
            let fast = fast.ok_or_else(Absence::not_run)?;
            let finished = race(subject, source, fast, exact);
            match source {
                Source::Paper => finished,
                Source::Ours => finished.or_else(|gap| walkover(subject, fast, exact).ok_or(gap)),
            }
        }));
    }
    findings
}

fn race(subject: &Subject, source: Source, fast: &Method, exact: &Method) -> Found<Measured> {
    let fast = source.seconds(subject, fast)?;
    let exact = source.seconds(subject, exact)?;
    let which_times = match source {
        Source::Paper => "in Table II",
        Source::Ours => "of CPU time",
    };
    let ours = format!(
        "FastGreedy {} s, Greedy {} s {which_times}",
        significant(fast.mean, 3),
        significant(exact.mean, 3)
    );
    Ok(Measured {
        margin: (exact.mean / fast.mean).ln(),
        ours,
        spread: fast.range(" s"),
    })
}

/// A race that one side finished in less CPU time than the time limit which the other passed.
fn walkover(subject: &Subject, fast: &Method, exact: &Method) -> Option<Measured> {
    let lead = |winner: &Method, loser: &Method| {
        let seconds = Source::Ours.seconds(subject, winner).ok()?.mean;
        let limit = subject.seconds_passed(loser)?;
        let ours = format!(
            "{} {} s of CPU time, {} over the limit of {} of wall time",
            method_title(winner, &[]),
            significant(seconds, 3),
            method_title(loser, &[]),
            duration(limit)
        );
        (seconds < limit).then(|| Measured::new((limit / seconds).ln(), ours))
    };
    if let Some(lost) = lead(exact, fast) {
        return Some(Measured::new(-lost.margin, lost.ours));
    }
    lead(fast, exact)
}

pub fn inverse_too_large(subject: &Subject, gigabytes: f64) -> Finding {
    let dataset = subject.dataset();
    Finding::new(dataset.title(), format!("beyond {gigabytes} GB"), || {
        let n = match subject.facts() {
            Ok(facts) => facts.n,
            Err(absence) => dataset.published().ok_or(absence)?.n,
        };
        let needed = 8.0 * (n as f64).powi(2);
        let ours = format!("8n² = {}", bytes(needed as u64));
        Ok(Measured::new(needed / GIGABYTE - gigabytes, ours))
    })
}

/// Judged by the engine of Greedy that needs least. It holds only if every engine needs too much.
pub fn greedy_infeasible(subject: &Subject, gigabytes: f64, hours: f64) -> Finding {
    Finding::new(subject.dataset().title(), "not applicable", || {
        let mut engines = Vec::new();
        // Of equals, the last engine speaks for all.
        for method in subject.methods_of(Strategy::Greedy).iter().rev() {
            let finished = excess(subject, method, gigabytes, hours);
            let stopped = |gap| excess_of_limit(subject, method, gigabytes, hours).ok_or(gap);
            engines.push(finished.or_else(stopped));
        }
        Measured::hardest(engines)
    })
}

/// For a method that was stopped, if the limit was no less than the claim's. A time limit is on
/// wall time, and counts as that much CPU time: further threads may have been idle.
fn excess_of_limit(
    subject: &Subject,
    method: &Method,
    gigabytes: f64,
    hours: f64,
) -> Option<Measured> {
    let (share, limit) = match subject.seconds_passed(method) {
        Some(seconds) => (seconds / HOUR / hours, duration(seconds) + " of wall time"),
        None => {
            let memory = subject.bytes_passed(method)?;
            (memory / GIGABYTE / gigabytes, bytes(memory as u64))
        }
    };
    // A limit that equals the claim's must count, however the units round.
    (share >= TIED).then(|| Measured::new(share - TIED, format!("over the limit of {limit}")))
}

/// By what share a method passes the limit on memory or on time, whichever is more.
fn excess(subject: &Subject, method: &Method, gigabytes: f64, hours: f64) -> Found<Measured> {
    let cpu = subject.seconds(method, |timing| timing.cpu_seconds)?.mean;
    let peaks = subject.spread(method, subject.experiment.largest_k(), |record| {
        Some(record.timing()?.peak_bytes as f64)
    })?;
    let share_of_time = cpu / HOUR / hours;
    let share_of_memory = peaks.mean / GIGABYTE / gigabytes;
    let memory = bytes(peaks.mean as u64);
    let ours = format!("exact in {} of CPU time and {memory}", duration(cpu));
    Ok(Measured::new(
        higher(share_of_time, share_of_memory) - 1.0,
        ours,
    ))
}
