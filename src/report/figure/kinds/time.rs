//! Running time against the number of edges, beside the times of the paper's Table II.

use super::FigureKind;
use crate::experiment::job::Method;
use crate::report::figure::axis::{Quantity, Scale};
use crate::report::figure::chart::{Chart, ChartKind, Panel, Sample, Series, legend_of};
use crate::report::figure::grid;
use crate::report::results::{Selection, Subject};
use crate::report::statistics::Spread;
use crate::strategy::Strategy;

pub struct Time;

impl FigureKind for Time {
    fn svg(&self, selection: &Selection) -> String {
        let methods = selection.methods();
        let mut panels = vec![our_panel(&selection.subjects, &methods)];
        let published = published_panel(&selection.subjects, &methods);
        if !published.is_empty() {
            panels.push(published);
        }
        grid::svg(&Chart {
            kind: ChartKind::Scatter,
            x: Quantity::new("Edges m", Scale::Logarithmic),
            y: Quantity::new("Time (s)", Scale::Logarithmic),
            legend: legend_of(selection),
            panels,
        })
    }

    fn note(&self) -> &'static str {
        "Ours is CPU time, summed over the threads. The paper used one thread, on another machine."
    }
}

fn our_panel(subjects: &[Subject], methods: &[Method]) -> Panel {
    let is_synthetic = |subject: &Subject| subject.dataset().is_synthetic();
    let mut panel = panel("forestcut, CPU time", subjects, methods, our_sample);
    if subjects.iter().any(is_synthetic) {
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
        let is_published = Some(method) == first_greedy || method.eps().is_some();
        let seconds = subject.published_seconds(method).filter(|_| is_published)?;
        Some(Sample {
            x: subject.published_row()?.m as f64,
            y: Spread::single(seconds),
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
        let sample = |subject| sample(subject, method);
        let samples = subjects.iter().filter_map(sample).collect();
        series.push(Series { entry, samples });
    }
    Panel {
        title: title.into(),
        series,
        remark: String::new(),
    }
}
