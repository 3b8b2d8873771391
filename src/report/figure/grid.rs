//! A chart as SVG: its legend, and its panels in a grid.

use super::chart::Chart;
use super::legend::Legend;
use super::medium::Medium;
use super::panel::{Heights, Layout};
use crate::experiment::spec::Appearance;
use crate::report::svg::Size;

/// Of a cell in print. Two fit in a column of a two-column paper.
const NARROWEST_CELL: f64 = 195.0;

pub fn svg(mut chart: Chart, appearance: &Appearance) -> String {
    chart.y = chart.y.adjusted(appearance.log_y, appearance.y_range);
    draw(&chart, Medium::of(appearance.width))
}

fn draw(chart: &Chart, medium: Medium) -> String {
    let columns = columns(chart.panels.len(), medium);
    let on_screen = cell_on_screen(columns);
    let width = medium.width().unwrap_or(on_screen.width * columns as f64);
    let cell_width = (width / columns as f64).floor();

    let mut layouts = Vec::new();
    for (index, panel) in chart.panels.iter().enumerate() {
        layouts.push(Layout::new(
            chart,
            panel,
            caption(chart, index),
            cell_width,
            medium,
        ));
    }
    let heights = |row: &[Layout]| match medium {
        Medium::Screen => Heights::on_screen(row, on_screen.height),
        Medium::Print { .. } => Heights::in_print(row),
    };
    let rows = Vec::from_iter(layouts.chunks(columns).map(|row| (row, heights(row))));
    let legend = Legend::fit(&chart.legend, chart.kind, width);
    let height = legend.height() + rows.iter().map(|(_, heights)| heights.total()).sum::<f64>();

    medium.picture(Size { width, height }, |canvas| {
        legend.draw(canvas);
        let mut top = legend.height();
        for &(row, heights) in &rows {
            let size = Size {
                width: cell_width,
                height: heights.total(),
            };
            for (cell, layout) in canvas.cells(top, row.len(), columns, size).iter().zip(row) {
                layout.draw(cell, heights);
            }
            top += size.height;
        }
    })
}

fn columns(panels: usize, medium: Medium) -> usize {
    let wanted = match panels {
        0..=1 => 1,
        // A page has more width to spare than height.
        3..=4 if medium != Medium::Screen => panels,
        2..=4 => 2,
        5..=6 | 9 => 3,
        _ => 4,
    };
    // No more columns than these rows need.
    let rows = panels.div_ceil(medium.columns(wanted, NARROWEST_CELL));
    panels.div_ceil(rows.max(1)).max(1)
}

fn cell_on_screen(columns: usize) -> Size {
    let (width, height) = match columns {
        1 => (520.0, 360.0),
        2 => (380.0, 290.0),
        3 => (320.0, 250.0),
        _ => (280.0, 230.0),
    };
    Size { width, height }
}

/// A panel's title, lettered if it is one of several.
fn caption(chart: &Chart, index: usize) -> String {
    let title = &chart.panels[index].title;
    match ('a'..='z').nth(index) {
        Some(letter) if chart.panels.len() > 1 => format!("({letter}) {title}"),
        _ => title.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::figure::axis::{Quantity, Scale};
    use crate::report::figure::chart::{ChartKind, LegendEntry, Panel, Sample, Series};
    use crate::report::figure::style::Style;
    use crate::report::statistics::Spread;

    /// One series, whose values over the seeds at x = 1, 2, … are given for each panel.
    fn chart(kind: ChartKind, scale: Scale, panels: &[&[&[f64]]]) -> Chart {
        let panel = |values: &&[&[f64]]| {
            let mut samples = Vec::new();
            for (x, seeds) in (1..).map(f64::from).zip(*values) {
                let y = Spread::of(seeds.iter().copied()).unwrap();
                samples.push(Sample::at(x, y));
            }
            Panel {
                title: "Graph".into(),
                series: vec![Series { entry: 0, samples }],
                remark: String::new(),
            }
        };
        Chart {
            kind,
            x: Quantity::new("k", Scale::Count),
            y: Quantity::new("y", scale),
            legend: vec![LegendEntry {
                label: "Greedy".into(),
                style: Style::assign(&[1])[0],
            }],
            panels: panels.iter().map(panel).collect(),
            joined: Vec::new(),
        }
    }

    /// Every text, in the order of drawing.
    fn texts(chart: &Chart) -> String {
        let svg = draw(chart, Medium::Screen);
        let texts: Vec<&str> = svg.lines().filter(|line| !line.starts_with('<')).collect();
        texts.join(" | ")
    }

    #[test]
    fn a_range_within_one_decade_is_labelled_at_both_ends() {
        let chart = chart(ChartKind::Scatter, Scale::Logarithmic, &[&[&[2.0], &[3.0]]]);
        let expected = "Greedy | Graph | y | k | 10⁰ | 10¹ | 0 | 1 | 2";
        assert_eq!(texts(&chart), expected);
    }

    #[test]
    fn only_scattered_panels_share_their_axes() {
        let panels: [&[&[f64]]; 2] = [&[&[2.0]], &[&[200.0]]];
        let count = |kind| {
            let texts = texts(&chart(kind, Scale::Logarithmic, &panels));
            texts.matches("10³").count()
        };
        assert_eq!(count(ChartKind::Scatter), 2);
        assert_eq!(count(ChartKind::Lines), 1);
    }

    #[test]
    fn a_panel_says_how_many_points_it_cannot_show() {
        let odd: &[&[f64]] = &[&[0.0], &[-1.0], &[f64::NAN], &[f64::INFINITY], &[0.0, 5.0]];
        for kind in [ChartKind::Lines, ChartKind::Scatter] {
            let logarithmic = texts(&chart(kind, Scale::Logarithmic, &[odd]));
            assert!(logarithmic.ends_with("| 4 points off the scale"));
            let linear = texts(&chart(kind, Scale::Amount, &[odd]));
            assert!(linear.ends_with("| 2 points off the scale"));
        }
    }

    #[test]
    fn panels_reflow_in_print() {
        let at =
            |points| [1, 2, 3, 4, 6, 7].map(|panels| columns(panels, Medium::Print { points }));
        assert_eq!(at(144.0), [1; 6]);
        assert_eq!(at(252.0), [1, 2, 2, 2, 2, 2]);
        assert_eq!(at(396.0), [1, 2, 3, 2, 3, 3]);
        assert_eq!(at(504.0), [1, 2, 3, 4, 3, 4]);
    }

    #[test]
    fn a_panel_with_nothing_to_show_has_no_axes() {
        let mut chart = chart(ChartKind::Lines, Scale::Close, &[&[], &[&[f64::NAN]]]);
        chart.panels[0].remark = "unavailable".into();
        let expected = "Greedy | (a) Graph | unavailable | (b) Graph | 1 point off the scale";
        assert_eq!(texts(&chart), expected);
    }
}
