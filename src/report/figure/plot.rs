//! The picture of one attack, for `--plot`.

use super::chart::{Chart, ChartKind, LegendEntry, Panel, Sample, Series};
use super::grid;
use super::kinds::curves::{DELETED_EDGES, INCREASE, drawn_ks};
use super::kinds::drawing::{self, Attack};
use super::style::Style;
use crate::experiment::derived::Shape;
use crate::experiment::spec::Appearance;
use crate::graph::{EdgeIndex, Graph};
use crate::report::statistics::Spread;

/// The graph after deleting the `edges`, or their `deltas` against k if it is too large to draw.
pub fn svg(graph: &Graph, edges: &[EdgeIndex], deltas: &[f64], title: &str) -> String {
    let Some(shape) = Shape::of(graph) else {
        return grid::svg(curve(deltas, title), &Appearance::default());
    };
    let attack = Attack {
        deleted: edges.to_vec(),
        delta: deltas.last().copied().unwrap_or(0.0),
    };
    drawing::single(&shape, attack, title)
}

fn curve(deltas: &[f64], title: &str) -> Chart {
    let ks = drawn_ks(&Vec::from_iter(1..=deltas.len()));
    let sample = |k: usize| Sample::at(k as f64, Spread::single(deltas[k - 1]));
    Chart {
        kind: ChartKind::Lines,
        x: DELETED_EDGES,
        y: INCREASE,
        legend: vec![LegendEntry {
            label: title.into(),
            style: Style::BuiltIn(1),
        }],
        panels: vec![Panel {
            title: "Increase of the forest index".into(),
            series: vec![Series {
                entry: 0,
                samples: ks.into_iter().map(sample).collect(),
            }],
            remark: String::new(),
        }],
        joined: Vec::new(),
    }
}
