//! One panel of a chart, drawn by plotters' `ChartBuilder`.

use plotters::prelude::*;

use super::axis::{Axis, Coordinates};
use super::chart::{Chart, ChartKind, Panel, Sample, Series};
use super::style::{LINE_WIDTH, Style};
use crate::report::svg::{
    Align, CANNOT_FAIL, Canvas, FAINT, INK, MUTED, Point, font, stroke, text_width, units, wrap,
};
use crate::support::text::counted;

const CAPTION_TEXT: f64 = 14.0;
const TITLE_TEXT: f64 = 13.0;
const LABEL_TEXT: f64 = 12.0;
const REMARK_TEXT: f64 = 10.0;
const FRAME_WIDTH: f64 = 0.8;
/// plotters sets a label twice as far from its axis.
const TICK: f64 = 3.5;

// From the frame to the sides of the cell.
const ABOVE: f64 = 28.0;
const BELOW: f64 = 46.0;
const LEFT: f64 = 62.0;
const RIGHT: f64 = 16.0;
/// From the titles of the axes to the sides of the cell.
const MARGIN: f64 = 7.0;

/// With more points than this, a line gets only [`FEW_MARKERS`].
const MOST_MARKERS: usize = 8;
const FEW_MARKERS: usize = 5;

type Plot<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Coordinates, Coordinates>>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

pub fn draw(cell: &Canvas, chart: &Chart, panel: &Panel, caption: &str) {
    let remark = remark(chart, panel);
    if !panel.samples().any(|sample| chart.can_show(sample)) {
        draw_caption(cell, caption, LEFT);
        draw_placeholder(&frame(cell, LEFT), &remark);
        return;
    }
    let axes = Axes::fit(chart, panel);
    let left = axes.room_on_the_left();
    draw_caption(cell, caption, left);
    draw_plot(cell, chart, panel, &axes).expect(CANNOT_FAIL);
    let frame = frame(cell, left);
    close_frame(&frame);
    draw_remark(&frame, &remark);
}

/// The panel's own remark, and a count of the points that its axes have no place for.
fn remark(chart: &Chart, panel: &Panel) -> String {
    let hidden = panel.samples().filter(|sample| !chart.can_show(sample));
    let mut parts = vec![panel.remark.clone()];
    match hidden.count() {
        0 => {}
        count => parts.push(format!("{} off the scale", counted(count, "point"))),
    }
    parts.retain(|part| !part.is_empty());
    parts.join("; ")
}

/// The part of a cell that lies between the axes.
fn frame<'a>(cell: &Canvas<'a>, left: f64) -> Canvas<'a> {
    let [above, below, left, right] = [ABOVE, BELOW, left, RIGHT].map(units);
    let area = cell.area.margin(above, below, left, right);
    Canvas { area }
}

/// Centred over the frame, and shrunk to fit. plotters' caption is centred over the labels too,
/// and moves the frame with the size of its font.
fn draw_caption(cell: &Canvas, caption: &str, left: f64) {
    let frame_width = cell.size().width - left - RIGHT;
    let room = frame_width + 2.0 * CAPTION_TEXT;
    let shrinkage = (room / text_width(caption, CAPTION_TEXT)).min(1.0);
    let centre = Point::new(left + frame_width / 2.0, ABOVE - 12.0);
    let size = CAPTION_TEXT * shrinkage;
    cell.text(caption, centre, size, Align::Centre, INK);
}

/// plotters draws only the two sides that have labels.
fn close_frame(frame: &Canvas) {
    let size = frame.size();
    let top_and_right = [
        Point::new(0.0, 0.0),
        Point::new(size.width, 0.0),
        Point::new(size.width, size.height),
    ];
    frame.line(&top_and_right, INK, FRAME_WIDTH);
}

fn draw_placeholder(frame: &Canvas, remark: &str) {
    frame.outline(FAINT, 1.0);
    let lines = wrap(remark, LABEL_TEXT, frame.size().width - 20.0);
    frame.paragraph(&lines, frame.centre(), LABEL_TEXT, MUTED);
}

fn draw_remark(frame: &Canvas, remark: &str) {
    let indent = 6.0;
    let lines = wrap(remark, REMARK_TEXT, frame.size().width - 2.0 * indent);
    for (row, line) in lines.iter().take(4).enumerate() {
        let start = Point::new(indent, REMARK_TEXT * (1.0 + 1.2 * row as f64));
        frame.text(line, start, REMARK_TEXT, Align::Left, MUTED);
    }
}

struct Axes {
    x: Axis,
    y: Axis,
}

/// A sample, in the coordinates of the axes.
struct Placed {
    x: i64,
    mean: i64,
    low: i64,
    high: i64,
}

impl Axes {
    fn fit(chart: &Chart, panel: &Panel) -> Self {
        let mut samples: Vec<&Sample> = match chart.kind {
            ChartKind::Lines => panel.samples().collect(),
            ChartKind::Scatter => chart.panels.iter().flat_map(Panel::samples).collect(),
        };
        samples.retain(|sample| chart.can_show(sample));
        let xs = samples.iter().map(|sample| sample.x);
        let ys = samples
            .iter()
            .flat_map(|sample| [sample.y.low, sample.y.mean, sample.y.high]);
        Self {
            x: Axis::fit(chart.x, xs),
            y: Axis::fit(chart.y, ys),
        }
    }

    /// More than usual where the labels would run into the title.
    fn room_on_the_left(&self) -> f64 {
        let labels = self.y.ticks().into_iter().map(|tick| self.y.label(tick));
        let widths = labels.map(|label| text_width(&label, LABEL_TEXT));
        let widest = widths.fold(0.0, f64::max);
        LEFT.max(MARGIN + TITLE_TEXT + widest + 2.0 * TICK)
    }

    /// A range that leaves the scale, as to 0 on a logarithmic one, runs to the frame.
    fn place(&self, sample: &Sample) -> Option<Placed> {
        Some(Placed {
            x: self.x.place(sample.x)?,
            mean: self.y.place(sample.y.mean)?,
            low: self.y.place(sample.y.low).unwrap_or(self.y.range.start),
            high: self.y.place(sample.y.high).unwrap_or(self.y.range.end),
        })
    }

    fn place_series(&self, series: &Series) -> Vec<Placed> {
        let samples = series.samples.iter();
        samples.filter_map(|sample| self.place(sample)).collect()
    }
}

fn draw_plot(cell: &Canvas, chart: &Chart, panel: &Panel, axes: &Axes) -> Drawn {
    let mut plot = ChartBuilder::on(&cell.area)
        .margin(units(MARGIN))
        .margin_top(units(ABOVE))
        .margin_right(units(RIGHT))
        .x_label_area_size(units(BELOW - MARGIN))
        .y_label_area_size(units(axes.room_on_the_left() - MARGIN))
        .build_cartesian_2d(axes.x.coordinates(), axes.y.coordinates())?;
    plot.configure_mesh()
        .disable_x_mesh()
        .bold_line_style(stroke(FAINT, FRAME_WIDTH))
        .axis_style(stroke(INK, FRAME_WIDTH))
        .set_all_tick_mark_size(units(TICK))
        .label_style(font(LABEL_TEXT, INK))
        .x_label_formatter(&|&tick| axes.x.label(tick))
        .y_label_formatter(&|&tick| axes.y.label(tick))
        .axis_desc_style(font(TITLE_TEXT, INK))
        .x_desc(axes.x.title())
        .y_desc(axes.y.title())
        .draw()?;

    for series in &panel.series {
        let points = axes.place_series(series);
        let colour = chart.legend[series.entry].style.colour();
        if chart.kind == ChartKind::Lines && points.len() > 1 {
            draw_band(&mut plot, &points, colour)?;
            let means = points.iter().map(|point| (point.x, point.mean));
            plot.draw_series(LineSeries::new(means, stroke(colour, LINE_WIDTH)))?;
        } else {
            draw_ranges(&mut plot, &points, colour)?;
        }
    }
    // Markers go on top of every line.
    for series in &panel.series {
        let points = axes.place_series(series);
        let marked = match chart.kind {
            ChartKind::Lines => thinned(&points, series.entry),
            ChartKind::Scatter => points.iter().collect(),
        };
        draw_markers(&mut plot, &marked, chart.legend[series.entry].style)?;
    }
    Ok(())
}

fn draw_band(plot: &mut Plot, points: &[Placed], colour: RGBColor) -> Drawn {
    if points.iter().any(|point| point.high > point.low) {
        let upper = points.iter().map(|point| (point.x, point.high));
        let lower = points.iter().map(|point| (point.x, point.low));
        let outline: Vec<_> = upper.chain(lower.rev()).collect();
        plot.draw_series([Polygon::new(outline, colour.mix(0.18))])?;
    }
    Ok(())
}

fn draw_ranges(plot: &mut Plot, points: &[Placed], colour: RGBColor) -> Drawn {
    for point in points.iter().filter(|point| point.high > point.low) {
        let ends = [(point.x, point.low), (point.x, point.high)];
        plot.draw_series(LineSeries::new(ends, stroke(colour, 1.0)))?;
    }
    Ok(())
}

fn draw_markers(plot: &mut Plot, points: &[&Placed], style: Style) -> Drawn {
    for point in points {
        let marker = EmptyElement::at((point.x, point.mean)) + style.marker_at(Point::default());
        plot.draw_series([marker])?;
    }
    Ok(())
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
