//! FastGreedy's relative error against ε, ours and the paper's, with a panel for each dataset.

use super::FigureKind;
use crate::experiment::job::Method;
use crate::experiment::spec::Needs;
use crate::report::figure::axis::{Quantity, Scale};
use crate::report::figure::chart::{Chart, ChartKind, LegendEntry, Panel, Sample, Series};
use crate::report::figure::grid;
use crate::report::figure::style::Style;
use crate::report::results::{Family, Selection, Subject};
use crate::report::statistics::Spread;
use crate::strategy::Strategy;

// Places in the legend.
const OURS: usize = 0;
const PUBLISHED: usize = 1;

pub struct Errors;

impl FigureKind for Errors {
    fn needs(&self) -> Needs {
        Needs::BOTH_GREEDIES
    }

    fn svg(&self, selection: &Selection) -> String {
        grid::svg(chart(&selection.families()), &selection.output.appearance)
    }
}

fn chart(families: &[Family]) -> Chart {
    let panels: Vec<Panel> = families.iter().map(panel).collect();
    let mut legend = vec![LegendEntry {
        label: "FastGreedy, ours".into(),
        style: Style::BuiltIn(Strategy::FastGreedy as usize),
    }];
    let mut all_series = panels.iter().flat_map(|panel| &panel.series);
    if all_series.any(|series| series.entry == PUBLISHED) {
        // The paper's line borrows a colour that stands out against FastGreedy's.
        legend.push(LegendEntry {
            label: "FastGreedy, the paper".into(),
            style: Style::BuiltIn(Strategy::Betweenness as usize),
        });
    }
    Chart {
        kind: ChartKind::Lines,
        x: Quantity::new("ε", Scale::Close),
        y: Quantity::new("Relative error (%)", Scale::Amount),
        legend,
        panels,
        joined: Vec::new(),
    }
}

fn panel(family: &Family) -> Panel {
    let subject = family.first();
    let mut ours = Vec::new();
    let mut published = Vec::new();
    let mut absences = Vec::new();
    for (eps, method) in methods_by_eps(subject) {
        match family.spread(|member| member.error(&method)) {
            Ok(y) => ours.push(Sample::at(eps, y)),
            Err(absence) => absences.push(absence),
        }
        if let Some(error) = subject.published_run(&method).and_then(|run| run.error) {
            let y = Spread::single(error);
            published.push(Sample::at(eps, y));
        }
    }
    let both = [(OURS, ours), (PUBLISHED, published)];
    let mut series = Vec::from(both.map(|(entry, samples)| Series { entry, samples }));
    series.retain(|series| !series.samples.is_empty());
    let remark = absences.first().map(|absence| absence.describe());
    Panel {
        title: family.title(),
        series,
        remark: remark.unwrap_or_default(),
    }
}

/// FastGreedy's methods with the experiment's first projection, each with its ε, smallest first.
fn methods_by_eps(subject: &Subject) -> Vec<(f64, Method)> {
    let mut methods = Vec::new();
    for method in subject.methods_of(Strategy::FastGreedy) {
        let projection = method.sketching.map(|sketching| sketching.projection);
        if let Some(eps) = method.eps()
            && projection.as_ref() == subject.experiment.projections.first()
        {
            methods.push((eps, method));
        }
    }
    methods.sort_by(|(one, _), (other, _)| one.total_cmp(other));
    methods
}
