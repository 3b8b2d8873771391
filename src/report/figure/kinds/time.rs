//! Running time against the number of edges, beside the times of the paper's Table II.

use super::{FigureKind, note_with_families};
use crate::experiment::job::Method;
use crate::experiment::spec::Form;
use crate::report::figure::axis::{Quantity, Scale};
use crate::report::figure::chart::{Chart, ChartKind, Panel, Sample, Series, legend_of};
use crate::report::figure::grid;
use crate::report::results::{Family, Selection};
use crate::report::statistics::Spread;
use crate::strategy::Strategy;

pub struct Time;

impl FigureKind for Time {
    fn form(&self) -> Form {
        Form::LogarithmicChart
    }

    fn svg(&self, selection: &Selection) -> String {
        let methods = selection.methods();
        let families = selection.families();
        let mut panels = vec![our_panel(&families, &methods)];
        let published = published_panel(&families, &methods);
        if !published.is_empty() {
            panels.push(published);
        }
        let chart = Chart {
            kind: ChartKind::Scatter,
            x: Quantity::new("Edges m", Scale::Logarithmic),
            y: Quantity::new("Time (s)", Scale::Logarithmic),
            legend: legend_of(selection),
            panels,
            joined: Vec::new(),
        };
        grid::svg(chart, &selection.output.appearance)
    }

    fn note(&self, selection: &Selection) -> String {
        let note = "Ours is CPU time, summed over the threads. The paper used one thread, on another machine.";
        let for_families = "A family is one point: the mean over its graphs, with bars from the lowest to the highest.";
        note_with_families(selection, note, for_families)
    }
}

fn our_panel(families: &[Family], methods: &[Method]) -> Panel {
    let is_synthetic = |family: &Family| family.first().dataset().is_synthetic();
    let mut panel = panel("forestcut, CPU time", families, methods, our_sample);
    if families.iter().any(is_synthetic) {
        panel.title += " (includes synthetic graphs)";
    }
    panel.remark = family_remark(families);
    if panel.is_empty() {
        panel.remark = "not run".into();
    }
    panel
}

/// Says how many graphs stand behind the point of a family.
fn family_remark(families: &[Family]) -> String {
    let several = families.iter().filter(|family| family.has_several());
    let sizes = several.map(|family| family.members.len());
    match (sizes.clone().min(), sizes.max()) {
        (Some(least), Some(most)) if least < most => {
            format!("a family's point is the mean of {least} to {most} graphs")
        }
        (Some(size), _) => format!("a family's point is the mean of {size} graphs"),
        (None, _) => String::new(),
    }
}

fn our_sample(family: &Family, method: &Method) -> Option<Sample> {
    let edges = family.spread(|member| Ok(Spread::single(member.facts()?.m as f64)));
    let seconds = family.spread(|member| member.seconds(method, |timing| timing.cpu_seconds));
    Some(Sample {
        x: edges.ok()?,
        y: seconds.ok()?,
    })
}

fn published_panel(families: &[Family], methods: &[Method]) -> Panel {
    // The paper's Greedy inverts the matrix, so it shares a marker with the first of ours.
    let first_greedy = methods.iter().find(|method| method.is(Strategy::Greedy));
    let sample = |family: &Family, method: &Method| {
        let subject = family.first();
        let is_published = Some(method) == first_greedy || method.eps().is_some();
        let seconds = subject.published_seconds(method).filter(|_| is_published)?;
        let edges = subject.published_row()?.m as f64;
        Some(Sample::at(edges, Spread::single(seconds)))
    };
    panel("The paper, one thread", families, methods, sample)
}

/// A series for each method, with a sample for each family that has one.
fn panel(
    title: &str,
    families: &[Family],
    methods: &[Method],
    sample: impl Fn(&Family, &Method) -> Option<Sample>,
) -> Panel {
    let mut series = Vec::new();
    for (entry, method) in methods.iter().enumerate() {
        let sample = |family| sample(family, method);
        let samples = families.iter().filter_map(sample).collect();
        series.push(Series { entry, samples });
    }
    Panel {
        title: title.into(),
        series,
        remark: String::new(),
    }
}
