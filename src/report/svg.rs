//! A drawing surface over plotters' SVG backend, which escapes text and needs no fonts.

use std::ops::{Add, Div, Mul, Sub};

use plotters::coord::Shift;
use plotters::element::{Drawable, PointCollection};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::support::text::printable;

/// The backend has whole-number coordinates, so it has this many units to a pixel.
const UNITS_PER_PIXEL: f64 = 10.0;

/// The backend divides font sizes by this.
const FONT_FACTOR: f64 = 1.24;

pub const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
pub const MUTED: RGBColor = RGBColor(0x60, 0x60, 0x60);
pub const FAINT: RGBColor = RGBColor(0xe4, 0xe4, 0xe4);

/// Why the result of a call to plotters may be unwrapped.
pub const CANNOT_FAIL: &str = "drawing into a string cannot fail";

/// A place, or a step between two, in CSS pixels. y grows downwards.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// One pixel away from the origin, `turns` clockwise from the top.
    pub fn on_circle(turns: f64) -> Self {
        let (sine, cosine) = libm::sincos(std::f64::consts::TAU * turns);
        Self::new(sine, -cosine)
    }

    pub fn length(self) -> f64 {
        libm::hypot(self.x, self.y)
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// In the backend's units.
    pub fn units(self) -> (i32, i32) {
        (units(self.x), units(self.y))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Self;

    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor)
    }
}

/// In CSS pixels.
#[derive(Clone, Copy)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// A length in pixels, in the backend's units.
pub fn units(pixels: f64) -> i32 {
    (pixels * UNITS_PER_PIXEL).round() as i32
}

pub fn stroke(colour: RGBColor, width: f64) -> ShapeStyle {
    colour.stroke_width(units(width) as u32)
}

pub fn font(size: f64, colour: RGBColor) -> TextStyle<'static> {
    let family = FontFamily::Name("Helvetica, Arial, sans-serif");
    let size = size * UNITS_PER_PIXEL * FONT_FACTOR;
    FontDesc::new(family, size, FontStyle::Normal).color(&colour)
}

/// About how wide Helvetica sets a text. Without font files, plotters can only count its bytes.
pub fn text_width(text: &str, size: f64) -> f64 {
    size * text.chars().map(character_width).sum::<f64>()
}

fn character_width(character: char) -> f64 {
    match character {
        ' ' | '.' | ',' | ':' | ';' | '(' | ')' | '-' => 0.33,
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' => 0.33,
        'm' | 'w' | 'M' | 'W' | '%' | '—' => 0.9,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. => 1.0,
        _ => 0.58,
    }
}

/// Breaks a text at spaces into lines no wider than `width`.
pub fn wrap(text: &str, size: f64, width: f64) -> Vec<String> {
    let space = size / 3.0;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(line, size) + text_width(word, size) + space <= width => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Draws a picture on a white ground, and returns its SVG.
pub fn picture(size: Size, draw: impl FnOnce(&Canvas)) -> String {
    let width = size.width.ceil();
    let height = size.height.ceil();
    let backend_size = (units(width) as u32, units(height) as u32);
    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, backend_size).into_drawing_area();
        let canvas = Canvas { area };
        canvas.draw(&Polygon::new(canvas.corners(), WHITE.filled()));
        draw(&canvas);
    }
    // The view box stays in the backend's units, which shrinks the drawing to its size.
    let as_drawn = format!(r#"width="{}" height="{}""#, units(width), units(height));
    let as_shown = format!(r#"width="{width}" height="{height}" stroke-linejoin="round""#);
    svg.replacen(&as_drawn, &as_shown, 1)
}

/// A picture or a part of one. Points count from its upper left corner.
pub struct Canvas<'a> {
    pub area: DrawingArea<SVGBackend<'a>, Shift>,
}

impl Canvas<'_> {
    pub fn size(&self) -> Size {
        let (width, height) = self.area.dim_in_pixel();
        Size {
            width: f64::from(width) / UNITS_PER_PIXEL,
            height: f64::from(height) / UNITS_PER_PIXEL,
        }
    }

    pub fn centre(&self) -> Point {
        let size = self.size();
        Point::new(size.width / 2.0, size.height / 2.0)
    }

    /// Clockwise from the upper left, in the backend's units.
    fn corners(&self) -> [(i32, i32); 4] {
        let size = self.size();
        let right = units(size.width);
        let bottom = units(size.height);
        [(0, 0), (right, 0), (right, bottom), (0, bottom)]
    }

    /// What lies below `top`, as equal cells, row by row.
    pub fn cells(&self, top: f64, rows: usize, columns: usize) -> Vec<Self> {
        let (_, below) = self.area.split_vertically(units(top));
        let cells = below.split_evenly((rows, columns));
        cells.into_iter().map(|area| Self { area }).collect()
    }

    pub fn draw<E>(&self, element: &E)
    where
        for<'e> &'e E: PointCollection<'e, (i32, i32)>,
        E: for<'b> Drawable<SVGBackend<'b>>,
    {
        self.area.draw(element).expect(CANNOT_FAIL);
    }

    pub fn line(&self, points: &[Point], colour: RGBColor, width: f64) {
        let path: Vec<_> = points.iter().map(|point| point.units()).collect();
        self.draw(&PathElement::new(path, stroke(colour, width)));
    }

    /// A line round the canvas. The backend's own rectangle ignores the width of its stroke.
    pub fn outline(&self, colour: RGBColor, width: f64) {
        let mut path = self.corners().to_vec();
        path.push(path[0]);
        self.draw(&PathElement::new(path, stroke(colour, width)));
    }

    pub fn disc(&self, centre: Point, radius: f64, colour: RGBColor) {
        self.draw(&Circle::new(centre.units(), units(radius), colour.filled()));
    }

    /// `at` is halfway up the text.
    pub fn text(&self, text: &str, at: Point, size: f64, align: Align, colour: RGBColor) {
        let side = match align {
            Align::Left => HPos::Left,
            Align::Centre => HPos::Center,
            Align::Right => HPos::Right,
        };
        let style = font(size, colour).pos(Pos::new(side, VPos::Center));
        self.draw(&Text::new(printable(text), at.units(), style));
    }

    /// Lines of text, centred on `centre`.
    pub fn paragraph(&self, lines: &[String], centre: Point, size: f64, colour: RGBColor) {
        let middle_row = (lines.len() as f64 - 1.0) / 2.0;
        for (row, line) in lines.iter().enumerate() {
            let drop = 1.35 * size * (row as f64 - middle_row);
            let at = centre + Point::new(0.0, drop);
            self.text(line, at, size, Align::Centre, colour);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_fills_each_line_and_never_splits_a_word() {
        let width = text_width("one two", 10.0) + 1.0;
        let lines = wrap(" one two  one\nincomprehensible two", 10.0, width);
        assert_eq!(lines, ["one two", "one", "incomprehensible", "two"]);
    }
}
