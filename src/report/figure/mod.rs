//! The figures. `curves`, `time` and `error` choose the numbers of a `chart`, which `grid` draws;
//! `example` draws a graph.

mod axis;
mod chart;
mod curves;
mod error;
mod example;
mod graph_layout;
mod grid;
mod legend;
mod panel;
mod style;
mod time;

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
        FigureKind::Curves => grid::svg(&curves::deltas(&subjects, &methods)),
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
        is_wide: subjects.len() > 1,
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
        FigureKind::Graph => {
            "Each edge shows its centrality C(e). Betweenness counts ordered pairs."
        }
    }
}
