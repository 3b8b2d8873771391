//! The figures. `curves`, `time` and `error` choose the numbers of a `chart`, which `grid` draws;
//! `example` and `drawing` draw graphs.

mod axis;
mod chart;
mod curves;
mod drawing;
mod error;
mod example;
mod graph_layout;
mod grid;
mod legend;
mod network_layout;
mod panel;
pub mod plot;
mod style;
mod time;
pub mod verdicts;

use super::results::{Results, methods_among};
use crate::experiment::spec::{FigureKind, Output};

pub struct Figure {
    pub name: String,
    pub title: String,
    /// How to read it.
    pub note: &'static str,
    pub svg: String,
    /// Whether it has too many panels to shrink to a phone's width.
    pub is_wide: bool,
}

pub fn draw(results: &Results, output: &Output<FigureKind>) -> Figure {
    let subjects = results.subjects(&output.experiments);
    let methods = methods_among(&subjects, |method| output.shows(method));
    let svg = match output.kind {
        FigureKind::Curves => grid::svg(&match output.measure {
            Some(measure) => curves::of_measure(&subjects, &methods, measure),
            None => curves::deltas(&subjects, &methods),
        }),
        FigureKind::Drawing => drawing::svg(&subjects, &methods),
        FigureKind::Share => grid::svg(&curves::shares(&subjects, &methods)),
        FigureKind::Time => grid::svg(&time::chart(&subjects, &methods)),
        FigureKind::Error => grid::svg(&error::chart(&subjects)),
        FigureKind::Graph => example::svg(&subjects, &output.edges),
    };
    Figure {
        name: output.name.clone(),
        title: output.title.clone(),
        note: note(output.kind),
        svg,
        is_wide: subjects.len() > 1 || (output.kind == FigureKind::Drawing && methods.len() > 1),
    }
}

fn note(kind: FigureKind) -> &'static str {
    match kind {
        FigureKind::Curves | FigureKind::Share | FigureKind::Error => {
            "A line is the mean over the seeds, and its band their range."
        }
        FigureKind::Time => {
            "Ours is CPU time, summed over the threads. \
             The paper used one thread, on another machine."
        }
        FigureKind::Drawing => {
            "A graph has the same layout in every panel. A random strategy shows its first seed."
        }
        FigureKind::Graph => {
            "Each edge shows its centrality C(e). Betweenness counts ordered pairs."
        }
    }
}
