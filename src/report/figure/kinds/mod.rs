//! The kinds of figure that a spec can ask for. `docs/specs.md` is the reference.

pub(super) mod curves;
pub(super) mod drawing;
mod error;
mod graph;
mod time;

use crate::experiment::spec::{Catalogue, DefaultOutput, Needs, Output};
use crate::report::results::{Results, Selection};

trait FigureKind {
    fn needs(&self) -> Needs {
        Needs::AnyStrategy
    }

    fn svg(&self, selection: &Selection) -> String;

    /// How to read it.
    fn note(&self) -> &'static str {
        "A line is the mean over the seeds, and its band their range."
    }

    /// Whether it has too many panels to shrink to a phone's width.
    fn is_wide(&self, selection: &Selection) -> bool {
        selection.subjects.len() > 1
    }
}

const KINDS: &[(&str, &dyn FigureKind)] = &[
    ("curves", &curves::Curves),
    ("share", &curves::Shares),
    ("time", &time::Time),
    ("error", &error::Errors),
    ("graph", &graph::TinyGraph),
    ("drawing", &drawing::Drawing),
];

const DEFAULTS: &[DefaultOutput] = &[DefaultOutput::new(
    "curves",
    "delta",
    "Increase of the forest index",
)];

pub fn catalogue() -> Catalogue {
    Catalogue::new(KINDS, FigureKind::needs, DEFAULTS)
}

/// As the page takes it.
#[derive(serde::Serialize)]
pub struct Figure {
    pub title: String,
    pub note: &'static str,
    pub svg: String,
    pub wide: bool,
}

pub fn draw(results: &Results, output: &Output) -> Figure {
    let kind = output.kind.among(KINDS);
    let selection = Selection::new(results, output);
    Figure {
        title: output.title.clone(),
        note: kind.note(),
        svg: kind.svg(&selection),
        wide: kind.is_wide(&selection),
    }
}
