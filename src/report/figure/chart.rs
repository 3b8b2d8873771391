//! What a chart shows: panels of series, under one legend.

use super::axis::Quantity;
use super::style::Style;
use crate::experiment::job::Work;
use crate::report::results::{Selection, method_title};
use crate::report::statistics::Spread;

pub struct Chart {
    pub kind: ChartKind,
    pub x: Quantity,
    pub y: Quantity,
    pub legend: Vec<LegendEntry>,
    pub panels: Vec<Panel>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ChartKind {
    /// Points are joined, and each panel has its own axes.
    Lines,
    /// Points stand alone, on axes that all panels share.
    Scatter,
}

pub struct LegendEntry {
    pub label: String,
    pub style: Style,
}

pub struct Panel {
    pub title: String,
    pub series: Vec<Series>,
    /// What is missing, and why.
    pub remark: String,
}

pub struct Series {
    /// Its place in the legend.
    pub entry: usize,
    pub samples: Vec<Sample>,
}

/// A quantity over the seeds, at one x.
pub struct Sample {
    pub x: f64,
    pub y: Spread,
}

impl Chart {
    pub fn can_show(&self, sample: &Sample) -> bool {
        self.x.scale.can_show(sample.x) && self.y.scale.can_show(sample.y.mean)
    }
}

impl Panel {
    pub fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.series.iter().flat_map(|series| &series.samples)
    }

    pub fn is_empty(&self) -> bool {
        self.samples().next().is_none()
    }
}

/// An entry for each method, in its strategy's style if that is still free.
pub fn legend_of(selection: &Selection) -> Vec<LegendEntry> {
    let methods = selection.methods();
    let mut preferred = Vec::new();
    for method in &methods {
        if let Work::Attack(strategy) = method.work {
            preferred.push(strategy as usize);
        }
    }
    let mut built_in_styles = Style::assign(&preferred).into_iter();
    let mut legend = Vec::new();
    for method in &methods {
        let mut strategies = selection.results.spec.strategies.iter();
        let style = match strategies.position(|custom| Work::Custom(custom.work) == method.work) {
            Some(place) => Style::Custom(place),
            None => built_in_styles.next().unwrap_or(Style::BuiltIn(0)),
        };
        let label = method_title(selection.results.spec, method, &methods);
        legend.push(LegendEntry { label, style });
    }
    legend
}
