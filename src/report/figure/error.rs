//! FastGreedy's relative error against ε, ours and the paper's, with a panel for each dataset.

use super::axis::{Quantity, Scale};
use super::chart::{Chart, Kind, LegendEntry, Panel, Sample, Series};
use super::style::Style;
use crate::experiment::job::Method;
use crate::report::results::Subject;
use crate::report::statistics::Spread;
use crate::strategy::Strategy;

// Places in the legend.
const OURS: usize = 0;
const PUBLISHED: usize = 1;

pub fn chart(subjects: &[Subject]) -> Chart {
    let panels: Vec<Panel> = subjects.iter().map(panel).collect();
    // The paper's line borrows a colour that stands out against FastGreedy's.
    let wishes = [Strategy::FastGreedy, Strategy::Betweenness].map(|own| own as usize);
    let styles = Style::assign(&wishes);
    let mut legend = vec![LegendEntry {
        label: "FastGreedy, ours".into(),
        style: styles[OURS],
    }];
    let mut all_series = panels.iter().flat_map(|panel| &panel.series);
    if all_series.any(|series| series.entry == PUBLISHED) {
        legend.push(LegendEntry {
            label: "FastGreedy, the paper".into(),
            style: styles[PUBLISHED],
        });
    }
    Chart {
        kind: Kind::Lines,
        x: Quantity {
            name: "ε",
            scale: Scale::Close,
        },
        y: Quantity {
            name: "Relative error (%)",
            scale: Scale::Amount,
        },
        legend,
        panels,
    }
}

fn panel(subject: &Subject) -> Panel {
    let mut ours = Vec::new();
    let mut published = Vec::new();
    let mut absences = Vec::new();
    for (eps, method) in methods_by_eps(subject) {
        match subject.error(&method) {
            Ok(y) => ours.push(Sample { x: eps, y }),
            Err(absence) => absences.push(absence),
        }
        if let Some(y) = published_error(subject, eps) {
            published.push(Sample { x: eps, y });
        }
    }
    let mut series = Vec::new();
    for (entry, samples) in [(OURS, ours), (PUBLISHED, published)] {
        if !samples.is_empty() {
            series.push(Series { entry, samples });
        }
    }
    let remark = absences.first().map(|absence| absence.describe());
    Panel {
        title: subject.dataset().title(),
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

fn published_error(subject: &Subject, eps: f64) -> Option<Spread> {
    let error = subject.published_row()?.at(eps)?.error?;
    Spread::of([error])
}
