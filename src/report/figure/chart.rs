//! What a chart shows: panels of series, under one legend.

use super::axis::Quantity;
use super::style::Style;
use crate::experiment::job::{Method, Work};
use crate::report::results::{Subject, method_title};
use crate::report::statistics::Spread;

pub struct Chart {
    pub kind: Kind,
    pub x: Quantity,
    pub y: Quantity,
    pub legend: Vec<LegendEntry>,
    pub panels: Vec<Panel>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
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
pub fn legend_of(subjects: &[Subject], methods: &[Method]) -> Vec<LegendEntry> {
    let mut wishes = Vec::new();
    for method in methods {
        if let Work::Attack(strategy) = method.work {
            wishes.push(strategy as usize);
        }
    }
    let mut built_in_styles = Style::assign(&wishes).into_iter();
    let own_strategies = subjects
        .first()
        .map_or(&[][..], |own| &own.spec().strategies);
    let mut legend = Vec::new();
    for method in methods {
        let mut own = own_strategies.iter();
        let style = match own.position(|own| Work::Custom(own.work) == method.work) {
            Some(place) => Style::Own(place),
            None => built_in_styles.next().unwrap_or(Style::BuiltIn(0)),
        };
        let label = method_title(method, methods);
        legend.push(LegendEntry { label, style });
    }
    legend
}
