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
        ' ' | '\u{a0}' | '.' | ',' | ':' | ';' | '(' | ')' | '-' => 0.33,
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
    for word in text.split_ascii_whitespace() {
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

/// Lines no wider than `width`, whatever the text: a word that is too long is broken too, after
/// a comma if it has one. A text that fits stays as it is.
pub fn fit_lines(text: &str, size: f64, width: f64) -> Vec<String> {
    if text_width(text, size) <= width {
        return Vec::from_iter((!text.is_empty()).then(|| text.to_owned()));
    }
    let mut lines = Vec::new();
    // No-break spaces keep `k = 20` on one line.
    let text = text.replace(" = ", "\u{a0}=\u{a0}");
    for line in wrap(&text, size, width) {
        let mut piece = String::new();
        for character in line.replace('\u{a0}', " ").chars() {
            let needed = text_width(&piece, size) + size * character_width(character);
            if needed > width && !piece.is_empty() {
                let cut = piece.rfind(',').map_or(piece.len(), |comma| comma + 1);
                lines.push(piece.drain(..cut).collect());
            }
            piece.push(character);
        }
        lines.push(piece);
    }
    lines
}

/// From one line of a paragraph to the next.
pub fn line_height(size: f64) -> f64 {
    1.35 * size
}

/// Draws a picture on a white ground, and returns its SVG.
pub fn picture(size: Size, draw: impl FnOnce(&Canvas)) -> String {
    let shown = [size.width, size.height].map(|side| side.ceil().to_string());
    picture_shown_at(size, shown, draw)
}

/// As [`picture`], scaled to be so many `points` wide on paper.
pub fn printed_picture(size: Size, points: f64, draw: impl FnOnce(&Canvas)) -> String {
    let height = points * size.height.ceil() / size.width.ceil();
    let shown = [points, height].map(|side| format!("{side:.3}pt"));
    picture_shown_at(size, shown, draw)
}

/// In points, for a [`printed_picture`].
pub fn printed_height(svg: &str) -> Option<f64> {
    let (_, rest) = svg.split_once("height=\"")?;
    rest.split_once('"')?.0.strip_suffix("pt")?.parse().ok()
}

/// `shown` is its width and its height, as SVG writes lengths.
fn picture_shown_at(size: Size, shown: [String; 2], draw: impl FnOnce(&Canvas)) -> String {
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
    let [width, height] = shown;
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

    pub fn part(&self, corner: Point, size: Size) -> Self {
        let sides = (units(size.width), units(size.height));
        let area = self.area.clone().shrink(corner.units(), sides);
        Self { area }
    }

    /// Where a place in the backend's units, which count from the picture's corner, lies here.
    pub fn point_at(&self, (x, y): (i32, i32)) -> Point {
        let (left, top) = self.area.get_base_pixel();
        Point::new(f64::from(x - left), f64::from(y - top)) / UNITS_PER_PIXEL
    }

    /// `count` cells of one size, row by row, centred and below `top`.
    pub fn cells(&self, top: f64, count: usize, columns: usize, size: Size) -> Vec<Self> {
        let left = self.centre().x - size.width * columns as f64 / 2.0;
        let cell = |index: usize| {
            let x = left + size.width * (index % columns) as f64;
            let y = top + size.height * (index / columns) as f64;
            self.part(Point::new(x, y), size)
        };
        (0..count).map(cell).collect()
    }

    fn draw<E>(&self, element: &E)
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

    /// `pattern` has the lengths of a dash, a gap, a dash and so on.
    pub fn dashed_line(&self, points: &[Point], pattern: &[f64], colour: RGBColor, width: f64) {
        for dash in dashes(points, pattern) {
            self.line(&dash, colour, width);
        }
    }

    pub fn fill(&self, outline: &[Point], colour: RGBColor, opacity: f64) {
        let outline: Vec<_> = outline.iter().map(|point| point.units()).collect();
        self.draw(&Polygon::new(outline, colour.mix(opacity)));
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
        self.styled_text(text, at, align, font(size, colour));
    }

    pub fn bold_text(&self, text: &str, at: Point, size: f64, align: Align, colour: RGBColor) {
        let mut style = font(size, colour);
        style.font = style.font.style(FontStyle::Bold);
        self.styled_text(text, at, align, style);
    }

    fn styled_text(&self, text: &str, at: Point, align: Align, style: TextStyle) {
        let side = match align {
            Align::Left => HPos::Left,
            Align::Centre => HPos::Center,
            Align::Right => HPos::Right,
        };
        let style = style.pos(Pos::new(side, VPos::Center));
        self.draw(&Text::new(printable(text), at.units(), style));
    }

    /// Lines of text, of which the first is at `first`.
    pub fn lines(&self, lines: &[String], first: Point, size: f64, align: Align, colour: RGBColor) {
        for (row, line) in lines.iter().enumerate() {
            let at = first + Point::new(0.0, line_height(size) * row as f64);
            self.text(line, at, size, align, colour);
        }
    }

    /// Lines of text, centred on `centre`.
    pub fn paragraph(&self, lines: &[String], centre: Point, size: f64, colour: RGBColor) {
        let first = centre - Point::new(0.0, extra_height(lines, size) / 2.0);
        self.lines(lines, first, size, Align::Centre, colour);
    }
}

/// How much more room these lines take than a single one.
pub fn extra_height(lines: &[String], size: f64) -> f64 {
    line_height(size) * lines.len().saturating_sub(1) as f64
}

/// A line cut into dashes, as the backend draws none. With no pattern, it stays whole.
fn dashes(points: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let mut lengths = pattern.iter().copied().cycle();
    let mut left = lengths.next().unwrap_or(f64::INFINITY);
    // Dashes and gaps in turn.
    let mut pieces = Vec::new();
    let mut piece = Vec::from_iter(points.first().copied());
    for (&start, &end) in points.iter().zip(points.iter().skip(1)) {
        let mut from = start;
        while (end - from).length() > left {
            from = from + (end - from) * (left / (end - from).length());
            piece.push(from);
            pieces.push(std::mem::replace(&mut piece, vec![from]));
            left = lengths.next().unwrap_or(f64::INFINITY);
        }
        left -= (end - from).length();
        piece.push(end);
    }
    pieces.push(piece);
    pieces.into_iter().step_by(2).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_that_is_too_long_is_broken_after_a_comma_if_it_has_one() {
        let width = text_width("nnnnnn", 10.0) + 1.0;
        let lines = fit_lines("a nnn,nnnn nnnnnnnn", 10.0, width);
        assert_eq!(lines, ["a", "nnn,", "nnnn", "nnnnnn", "nn"]);
    }

    #[test]
    fn a_dash_goes_round_a_corner() {
        let line = [(0.0, 0.0), (8.0, 0.0), (8.0, 3.0)].map(|(x, y)| Point::new(x, y));
        let in_units = |dash: &Vec<Point>| Vec::from_iter(dash.iter().map(|point| point.units()));
        let found = Vec::from_iter(dashes(&line, &[4.0, 2.0]).iter().map(in_units));
        let expected = [vec![(0, 0), (40, 0)], vec![(60, 0), (80, 0), (80, 20)]];
        assert_eq!(found, expected);
        assert_eq!(dashes(&line, &[]), [line]);
    }

    #[test]
    fn wrapping_fills_each_line_and_never_splits_a_word() {
        let width = text_width("one two", 10.0) + 1.0;
        let lines = wrap(" one two  one\nincomprehensible two", 10.0, width);
        assert_eq!(lines, ["one two", "one", "incomprehensible", "two"]);
    }
}
