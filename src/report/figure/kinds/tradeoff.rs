//! Time against quality at the largest k, with a panel for each dataset.

use super::{FigureKind, note_with_families};
use crate::experiment::job::Method;
use crate::report::figure::axis::{Quantity, Scale};
use crate::report::figure::chart::{
    Chart, ChartKind, Panel, Sample, Series, are_of_one_strategy, legend_of,
};
use crate::report::figure::grid;
use crate::report::results::{Family, Found, Selection, Subject, method_title};
use crate::report::statistics::Spread;

const NOTE: &str = "Each point is a method at the largest k: its CPU time, and its Δρ as a share of \
    the highest that any of these methods reaches on the same graph. Up and to the left is better. \
    Bars give the range over the seeds, and a line joins the variants of one strategy. The time of \
    a user's command includes its start-up and its reading of the graph, which a built-in \
    strategy's does not. A command that is not nested runs once for each k, and is timed at the \
    largest k only.";

const FAMILY_NOTE: &str = "In the panel of a family, a point is the mean over its graphs, and its \
    bars run from the lowest graph to the highest. Shares are taken on each graph, before the mean.";

pub struct Tradeoff;

impl FigureKind for Tradeoff {
    fn svg(&self, selection: &Selection) -> String {
        let methods = selection.methods();
        let families = selection.families();
        let chart = Chart {
            kind: ChartKind::SeparateScatter,
            x: Quantity::new("CPU time (s)", Scale::CloseLogarithmic),
            y: Quantity::new("Share of best Δρ (%)", Scale::Close),
            legend: legend_of(selection),
            panels: Vec::from_iter(families.iter().map(|family| panel(family, &methods))),
            joined: by_strategy(&methods),
        };
        grid::svg(chart, &selection.output.appearance)
    }

    fn note(&self, selection: &Selection) -> String {
        note_with_families(selection, NOTE, FAMILY_NOTE)
    }
}

/// For each strategy, the places of its methods.
fn by_strategy(methods: &[Method]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (place, method) in methods.iter().enumerate() {
        let is_own =
            |group: &&mut Vec<usize>| are_of_one_strategy(methods[group[0]].work, method.work);
        match groups.iter_mut().find(is_own) {
            Some(group) => group.push(place),
            None => groups.push(vec![place]),
        }
    }
    groups
}

fn panel(family: &Family, methods: &[Method]) -> Panel {
    let subject = family.first();
    let mut series = Vec::new();
    let mut remarks = Vec::new();
    for (entry, method) in methods.iter().enumerate() {
        if !subject.runs(method) {
            continue;
        }
        let title = method_title(subject.spec(), method, methods);
        let share = family.spread(|member| share_of_best(member, method, methods));
        let seconds = family.spread(|member| member.seconds(method, |timing| timing.cpu_seconds));
        match (seconds, share) {
            (_, Err(absence)) => remarks.push(format!("{title}: {}", absence.word())),
            (Ok(x), Ok(y)) if method.work.is_timed() && x.mean > 0.0 => {
                let samples = vec![Sample { x, y }];
                series.push(Series { entry, samples });
            }
            (_, Ok(share)) => remarks.push(format!("{title}: {:.1}%, with no time", share.mean)),
        }
    }
    let remark = match subject.facts() {
        Ok(_) => remarks.join("; "),
        Err(absence) => absence.describe(),
    };
    Panel {
        title: format!("{}, k = {}", family.title(), subject.largest_k()),
        series,
        remark,
    }
}

/// In percent of the highest mean Δρ among those of the `methods` that finished on this graph.
fn share_of_best(subject: &Subject, method: &Method, methods: &[Method]) -> Found<Spread> {
    let k = subject.largest_k();
    let reached = subject.delta(method, k)?;
    let rivals = methods.iter().filter(|rival| subject.runs(rival));
    let deltas = rivals.filter_map(|rival| subject.delta(rival, k).ok());
    let best = deltas.map(|delta| delta.mean).fold(reached.mean, f64::max);
    Ok(reached.times(100.0 / best))
}
