//! Running time against the number of edges, beside the times of the paper's Table II.

use super::axis::{Quantity, Scale};
use super::chart::{Chart, Kind, Panel, Sample, Series, legend_of};
use crate::experiment::job::Method;
use crate::report::results::Subject;
use crate::report::statistics::Spread;
use crate::strategy::Strategy;

pub fn chart(subjects: &[Subject], methods: &[Method]) -> Chart {
    let mut panels = vec![our_panel(subjects, methods)];
    let published = published_panel(subjects, methods);
    if !published.is_empty() {
        panels.push(published);
    }
    Chart {
        kind: Kind::Scatter,
        x: Quantity {
            name: "Edges m",
            scale: Scale::Logarithmic,
        },
        y: Quantity {
            name: "Time (s)",
            scale: Scale::Logarithmic,
        },
        legend: legend_of(subjects, methods),
        panels,
    }
}

fn our_panel(subjects: &[Subject], methods: &[Method]) -> Panel {
    let mut panel = panel("forestcut, CPU time", subjects, methods, our_sample);
    if subjects.iter().any(|own| own.dataset().is_synthetic()) {
        panel.title += " (includes synthetic graphs)";
    }
    if panel.is_empty() {
        panel.remark = "not run".into();
    }
    panel
}

fn our_sample(subject: &Subject, method: &Method) -> Option<Sample> {
    let edges = subject.facts().ok()?.m;
    let seconds = subject.seconds(method, |timing| timing.cpu_seconds).ok()?;
    Some(Sample {
        x: edges as f64,
        y: seconds,
    })
}

fn published_panel(subjects: &[Subject], methods: &[Method]) -> Panel {
    // The paper's Greedy inverts the matrix, so it shares a marker with the first of ours.
    let first_greedy = methods.iter().find(|method| method.is(Strategy::Greedy));
    let sample = |subject: &Subject, method: &Method| {
        let row = subject.published_row()?;
        let seconds = if Some(method) == first_greedy {
            row.greedy_seconds?
        } else {
            row.at(method.eps()?)?.seconds
        };
        Some(Sample {
            x: row.m as f64,
            y: Spread::of([seconds])?,
        })
    };
    panel("The paper, one thread", subjects, methods, sample)
}

/// A series for each method, with a sample for each subject that has one.
fn panel(
    title: &str,
    subjects: &[Subject],
    methods: &[Method],
    sample: impl Fn(&Subject, &Method) -> Option<Sample>,
) -> Panel {
    let mut series = Vec::new();
    for (entry, method) in methods.iter().enumerate() {
        let samples = subjects
            .iter()
            .filter_map(|subject| sample(subject, method))
            .collect();
        series.push(Series { entry, samples });
    }
    Panel {
        title: title.into(),
        series,
        remark: String::new(),
    }
}
