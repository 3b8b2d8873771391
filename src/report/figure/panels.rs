//! A grid of panels under one legend.

use plotters::style::Color;

use super::axis::{Axis, Scale};
use super::style::Style;
use crate::report::statistics::Spread;
use crate::report::svg::{Align, Canvas, FAINT, INK, MUTED, Point, picture, text_width, wrap};

const TEXT: f64 = 13.0;
const LEGEND_ROW: f64 = 22.0;

/// With more points than this, only some get a marker, and each series marks other ones.
const MARKERS: usize = 8;

pub struct Series {
    /// Its place in the legend.
    pub entry: usize,
    pub points: Vec<(f64, Spread)>,
}

pub struct Panel {
    pub title: String,
    pub series: Vec<Series>,
    /// What is missing, and why.
    pub remark: String,
}

pub struct Chart {
    pub legend: Vec<(String, Style)>,
    pub panels: Vec<Panel>,
    pub x: (&'static str, Scale),
    pub y: (&'static str, Scale),
    /// Whether points are joined, or scattered on axes that all panels share.
    pub lines: bool,
}

impl Chart {
    pub fn svg(&self) -> String {
        let columns = match self.panels.len() {
            0..=1 => 1,
            2..=4 => 2,
            5..=6 | 9 => 3,
            _ => 4,
        };
        let cell = [
            (520.0, 360.0),
            (380.0, 290.0),
            (320.0, 250.0),
            (280.0, 230.0),
        ][columns - 1];
        let width = cell.0 * columns as f64;
        let legend = self.legend_rows(width - 20.0);
        let top = 10.0 + LEGEND_ROW * legend.len() as f64;
        picture(
            (
                width,
                top + cell.1 * self.panels.len().div_ceil(columns) as f64,
            ),
            |canvas| {
                for (row, entries) in legend.into_iter().enumerate() {
                    let (mut x, y) = (
                        (width - entries.iter().map(entry_width).sum::<f64>()) / 2.0 + 8.0,
                        16.0 + LEGEND_ROW * row as f64,
                    );
                    for entry @ (label, style) in entries {
                        if self.lines {
                            canvas.line(&[(x, y), (x + 26.0, y)], style.colour(), 1.4);
                        }
                        style.mark(canvas, (x + 13.0, y));
                        canvas.text(label, (x + 31.0, y), TEXT, Align::Left, INK);
                        x += entry_width(entry);
                    }
                }
                for index in 0..self.panels.len() {
                    self.draw_panel(
                        canvas,
                        index,
                        (
                            cell.0 * (index % columns) as f64,
                            top + cell.1 * (index / columns) as f64,
                        ),
                        cell,
                    );
                }
            },
        )
    }

    /// The fewest rows of equal length that fit.
    fn legend_rows(&self, width: f64) -> Vec<&[(String, Style)]> {
        let split = |rows: usize| {
            self.legend
                .chunks(self.legend.len().div_ceil(rows).max(1))
                .collect::<Vec<_>>()
        };
        let fits = |rows: &Vec<&[(String, Style)]>| {
            rows.iter()
                .all(|row| row.iter().map(entry_width).sum::<f64>() <= width)
        };
        (1..self.legend.len())
            .map(split)
            .find(fits)
            .unwrap_or_else(|| split(self.legend.len().max(1)))
    }

    fn draw_panel(&self, canvas: &Canvas, index: usize, corner: Point, size: Point) {
        let panel = &self.panels[index];
        let (left, right, top, bottom) = (
            corner.0 + 62.0,
            corner.0 + size.0 - 16.0,
            corner.1 + 28.0,
            corner.1 + size.1 - 46.0,
        );
        let (middle, frame) = (
            ((left + right) / 2.0, (top + bottom) / 2.0),
            [
                (left, top),
                (right, top),
                (right, bottom),
                (left, bottom),
                (left, top),
            ],
        );
        let letter = ('a'..='z')
            .nth(index)
            .filter(|_| self.panels.len() > 1)
            .map_or(String::new(), |letter| format!("({letter}) "));
        let title = letter + &panel.title;
        canvas.text(
            &title,
            (middle.0, top - 12.0),
            (14.0 * (right - left + 28.0) / text_width(&title, 14.0)).min(14.0),
            Align::Centre,
            INK,
        );
        if panel.series.iter().all(|series| series.points.is_empty()) {
            canvas.line(&frame, FAINT, 1.0);
            return canvas.paragraph(
                &wrap(&panel.remark, 12.0, right - left - 20.0),
                middle,
                12.0,
                MUTED,
            );
        }

        let fitted = if self.lines {
            std::slice::from_ref(panel)
        } else {
            &self.panels
        };
        let points = || {
            fitted
                .iter()
                .flat_map(|panel| &panel.series)
                .flat_map(|series| &series.points)
        };
        let x_axis = Axis::fit(self.x.1, points().map(|(x, _)| *x));
        let y_axis = Axis::fit(self.y.1, points().flat_map(|(_, y)| [y.low, y.high]));
        let (across, up) = (
            |x: f64| left + (right - left) * x_axis.place(x),
            |y: f64| bottom - (bottom - top) * y_axis.place(y),
        );
        for (x, label) in &x_axis.ticks {
            canvas.line(
                &[(across(*x), bottom), (across(*x), bottom + 4.0)],
                INK,
                0.8,
            );
            canvas.text(label, (across(*x), bottom + 14.0), 12.0, Align::Centre, INK);
        }
        for (y, label) in &y_axis.ticks {
            canvas.line(&[(left, up(*y)), (right, up(*y))], FAINT, 0.8);
            canvas.text(label, (left - 6.0, up(*y)), 12.0, Align::Right, INK);
        }
        canvas.line(&frame, INK, 0.8);
        canvas.text(
            self.x.0,
            (middle.0, bottom + 32.0),
            TEXT,
            Align::Centre,
            INK,
        );
        canvas.text(
            &format!("{}{}", self.y.0, y_axis.factor),
            (corner.0 + 13.0, middle.1),
            TEXT,
            Align::Upward,
            INK,
        );

        for Series { entry, points } in &panel.series {
            let colour = self.legend[*entry].1.colour();
            let edge = |pick: fn(&Spread) -> f64| {
                points.iter().map(move |(x, y)| (across(*x), up(pick(y))))
            };
            if self.lines && points.len() > 1 {
                if points.iter().any(|(_, y)| y.high > y.low) {
                    canvas.fill(
                        &edge(|y| y.high)
                            .chain(edge(|y| y.low).rev())
                            .collect::<Vec<_>>(),
                        colour.mix(0.18),
                    );
                }
                canvas.line(&edge(|y| y.mean).collect::<Vec<_>>(), colour, 1.4);
            } else {
                edge(|y| y.low)
                    .zip(edge(|y| y.high))
                    .for_each(|(low, high)| canvas.line(&[low, high], colour, 1.0));
            }
        }
        for Series { entry, points } in &panel.series {
            let stride = if self.lines && points.len() > MARKERS {
                points.len().div_ceil(5)
            } else {
                1
            };
            for (x, y) in points
                .iter()
                .rev()
                .skip(entry * 3 % 10 * stride / 10)
                .step_by(stride)
            {
                self.legend[*entry].1.mark(canvas, (across(*x), up(y.mean)));
            }
        }
        for (row, line) in wrap(&panel.remark, 10.0, right - left - 12.0)
            .iter()
            .take(4)
            .enumerate()
        {
            canvas.text(
                line,
                (left + 6.0, top + 10.0 + 12.0 * row as f64),
                10.0,
                Align::Left,
                MUTED,
            );
        }
    }
}

fn entry_width((label, _): &(String, Style)) -> f64 {
    text_width(label, TEXT) + 46.0
}
