//! The lines, bands and markers between a panel's axes.

use std::ops::RangeInclusive;

use super::axis::Axis;
use super::chart::{Chart, ChartKind, Panel, Sample, Series};
use super::clip::{self, Place};
use super::style::{LINE_WIDTH, Style};
use crate::report::svg::{Canvas, Point};

/// With more points than this, a line gets only [`FEW_MARKERS`].
const MOST_MARKERS: usize = 8;
const FEW_MARKERS: usize = 5;

const BAND_OPACITY: f64 = 0.18;
const RANGE_WIDTH: f64 = 1.0;

pub struct Plot<'a, 'b> {
    pub cell: &'a Canvas<'b>,
    pub x: &'a Axis,
    pub y: &'a Axis,
    /// From the coordinates of the axes to the cell.
    pub locate: &'a dyn Fn(Place) -> Point,
}

/// A sample, in the coordinates of the axes.
struct Placed {
    mean: Place,
    low: Place,
    high: Place,
    left: Place,
    right: Place,
}

impl Plot<'_, '_> {
    pub fn draw(&self, chart: &Chart, panel: &Panel) {
        for entries in &chart.joined {
            self.join(chart, panel, entries);
        }
        for series in &panel.series {
            let style = chart.legend[series.entry].style;
            for run in self.runs(series) {
                if chart.kind == ChartKind::Lines && run.len() > 1 {
                    self.draw_band(&run, style);
                    let means = Vec::from_iter(run.iter().map(|point| point.mean));
                    for stretch in self.visible(&means) {
                        style.draw_line(self.cell, &stretch);
                    }
                } else {
                    self.draw_ranges(&run, style);
                }
            }
        }
        // Markers go on top of every line.
        for series in &panel.series {
            let mut means = self.means(series);
            means.retain(|(_, y)| self.limits().contains(y));
            let marked = match chart.kind {
                ChartKind::Lines => thinned(&means, series.entry),
                ChartKind::Scatter | ChartKind::SeparateScatter => means.iter().collect(),
            };
            let style = chart.legend[series.entry].style;
            for &mean in marked {
                style.draw_marker(self.cell, (self.locate)(mean));
            }
        }
    }

    fn limits(&self) -> RangeInclusive<i64> {
        self.y.range.start..=self.y.range.end
    }

    /// A range that leaves the scale, as to 0 on a logarithmic one, runs to the frame.
    fn place(&self, sample: &Sample) -> Option<Placed> {
        let x = self.x.place(sample.x.mean)?;
        let y = self.y.place(sample.y.mean)?;
        let bottom = self.y.range.start.min(y);
        let top = self.y.range.end.max(y);
        Some(Placed {
            mean: (x, y),
            low: (x, self.y.place(sample.y.low).unwrap_or(bottom)),
            high: (x, self.y.place(sample.y.high).unwrap_or(top)),
            left: (self.x.place(sample.x.low).unwrap_or(self.x.range.start), y),
            right: (self.x.place(sample.x.high).unwrap_or(self.x.range.end), y),
        })
    }

    /// A series, broken wherever a sample has no place.
    fn runs(&self, series: &Series) -> Vec<Vec<Placed>> {
        let runs = series.samples.split(|sample| self.place(sample).is_none());
        let place = |run: &[Sample]| run.iter().filter_map(|sample| self.place(sample)).collect();
        runs.map(place).collect()
    }

    fn means(&self, series: &Series) -> Vec<Place> {
        let points = self.runs(series).into_iter().flatten();
        points.map(|point| point.mean).collect()
    }

    fn located(&self, places: Vec<Place>) -> Vec<Point> {
        places.into_iter().map(self.locate).collect()
    }

    /// The stretches of a line that lie within the frame.
    fn visible(&self, line: &[Place]) -> Vec<Vec<Point>> {
        let stretches = clip::stretches(line, &self.limits()).into_iter();
        stretches.map(|stretch| self.located(stretch)).collect()
    }

    /// One line through the series of these entries of the legend, in the middle one's colour.
    fn join(&self, chart: &Chart, panel: &Panel, entries: &[usize]) {
        let all = panel.series.iter();
        let joined = all.filter(|series| entries.contains(&series.entry));
        let means = Vec::from_iter(joined.flat_map(|series| self.means(series)));
        let colour = chart.legend[entries[entries.len() / 2]].style.colour();
        for stretch in self.visible(&means) {
            self.cell.line(&stretch, colour, LINE_WIDTH);
        }
    }

    fn draw_band(&self, points: &[Placed], style: Style) {
        if points.iter().any(|point| point.high != point.low) {
            let upper = points.iter().map(|point| point.high);
            let lower = points.iter().map(|point| point.low);
            let outline = Vec::from_iter(upper.chain(lower.rev()));
            let outline = self.located(clip::area(&outline, &self.limits()));
            self.cell.fill(&outline, style.colour(), BAND_OPACITY);
        }
    }

    fn draw_ranges(&self, points: &[Placed], style: Style) {
        let bars = points
            .iter()
            .flat_map(|point| [[point.low, point.high], [point.left, point.right]]);
        for ends in bars.filter(|[from, to]| from != to) {
            for stretch in self.visible(&ends) {
                self.cell.line(&stretch, style.colour(), RANGE_WIDTH);
            }
        }
    }
}

/// The points of a line that get a marker. Each entry of the legend marks other ones, so that
/// lines that coincide can be told apart.
fn thinned<T>(points: &[T], entry: usize) -> Vec<&T> {
    let stride = if points.len() > MOST_MARKERS {
        points.len().div_ceil(FEW_MARKERS)
    } else {
        1
    };
    let tenths_of_a_stride = entry * 3 % 10;
    let skipped = tenths_of_a_stride * stride / 10;
    points.iter().rev().skip(skipped).step_by(stride).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_line_has_a_marker_on_every_point() {
        assert_eq!(thinned(&[0; MOST_MARKERS], 3).len(), MOST_MARKERS);
    }

    #[test]
    fn ten_long_lines_mark_different_points() {
        let ks: Vec<usize> = (1..=50).collect();
        let marked = (0..10).flat_map(|entry| thinned(&ks, entry));
        let mut marked: Vec<usize> = marked.copied().collect();
        marked.sort_unstable();
        assert_eq!(marked, ks);
    }
}
