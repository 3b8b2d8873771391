//! Δρ against k, with a panel for each dataset: Figures 3 to 5.

use super::axis::{Quantity, Scale};
use super::chart::{Chart, Kind, Panel, Sample, Series, legend_of};
use crate::experiment::job::Method;
use crate::report::results::{Found, Subject, method_title};
use crate::report::statistics::Spread;

/// More points than a panel has pixels would only make the file large.
const MOST_POINTS: usize = 400;

/// What a method reaches on a subject with k deletions.
type Measure<'a> = fn(&Subject<'a>, &Method, usize) -> Found<Spread>;

pub fn deltas(subjects: &[Subject], methods: &[Method]) -> Chart {
    let y = Quantity {
        name: "Increase Δρ",
        scale: Scale::Amount,
    };
    against_k(subjects, methods, y, Subject::delta)
}

pub fn shares(subjects: &[Subject], methods: &[Method]) -> Chart {
    let y = Quantity {
        name: "Share of Greedy's Δρ (%)",
        scale: Scale::Close,
    };
    against_k(subjects, methods, y, Subject::share)
}

fn against_k<'a>(
    subjects: &[Subject<'a>],
    methods: &[Method],
    y: Quantity,
    measure: Measure<'a>,
) -> Chart {
    let panels = subjects
        .iter()
        .map(|subject| panel(subject, methods, measure));
    Chart {
        kind: Kind::Lines,
        x: Quantity {
            name: "Deleted edges k",
            scale: Scale::Count,
        },
        y,
        legend: legend_of(subjects, methods),
        panels: panels.collect(),
    }
}

fn panel<'a>(subject: &Subject<'a>, methods: &[Method], measure: Measure<'a>) -> Panel {
    let own_methods = subject.experiment.methods();
    let ks = drawn_ks(&subject.experiment.ks);
    let mut series = Vec::new();
    let mut gaps = Vec::new();
    for (entry, method) in methods.iter().enumerate() {
        if !own_methods.contains(method) {
            continue;
        }
        let mut samples = Vec::new();
        let mut absences = Vec::new();
        for &k in &ks {
            match measure(subject, method, k) {
                Ok(y) => samples.push(Sample { x: k as f64, y }),
                Err(absence) => absences.push(absence),
            }
        }
        if let Some(absence) = absences.first() {
            let title = method_title(method, methods);
            gaps.push(format!("{title}: {}", absence.word()));
        }
        series.push(Series { entry, samples });
    }
    let remark = match subject.facts() {
        Ok(_) => gaps.join("; "),
        Err(absence) => absence.describe(),
    };
    Panel {
        title: subject.dataset().title(),
        series,
        remark,
    }
}

/// Evenly spaced, and always with the largest.
fn drawn_ks(ks: &[usize]) -> Vec<usize> {
    let stride = ks.len().div_ceil(MOST_POINTS).max(1);
    ks.iter().rev().step_by(stride).rev().copied().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_curve_is_thinned_and_it_keeps_its_end() {
        let ks: Vec<usize> = (1..=1001).collect();
        assert_eq!(drawn_ks(&ks[..MOST_POINTS]), ks[..MOST_POINTS]);
        assert_eq!(drawn_ks(&ks), Vec::from_iter((2..=1001).step_by(3)));
    }
}
