//! A chart as SVG: its legend, and its panels in a grid.

use super::chart::Chart;
use super::legend::Legend;
use super::panel;
use crate::report::svg::{Size, picture};

pub fn svg(chart: &Chart) -> String {
    let columns = match chart.panels.len() {
        0..=1 => 1,
        2..=4 => 2,
        5..=6 | 9 => 3,
        _ => 4,
    };
    let rows = chart.panels.len().div_ceil(columns);
    let cell = cell_size(columns);
    let width = cell.width * columns as f64;
    let legend = Legend::fit(&chart.legend, width);
    let height = legend.height() + cell.height * rows as f64;

    picture(Size { width, height }, |canvas| {
        legend.draw(canvas, chart.kind);
        let cells = canvas.cells(legend.height(), rows, columns);
        for (index, panel) in chart.panels.iter().enumerate() {
            panel::draw(&cells[index], chart, panel, &caption(chart, index));
        }
    })
}

fn cell_size(columns: usize) -> Size {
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
                samples.push(Sample { x, y });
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
        }
    }

    /// Every text, in the order of drawing.
    fn texts(chart: &Chart) -> String {
        let svg = svg(chart);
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
    fn a_panel_with_nothing_to_show_has_no_axes() {
        let mut chart = chart(ChartKind::Lines, Scale::Close, &[&[], &[&[f64::NAN]]]);
        chart.panels[0].remark = "unavailable".into();
        let expected = "Greedy | (a) Graph | unavailable | (b) Graph | 1 point off the scale";
        assert_eq!(texts(&chart), expected);
    }
}
