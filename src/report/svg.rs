//! A drawing surface over plotters' SVG backend, which escapes text and needs no fonts.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::support::text::printable;

/// The backend has whole-number coordinates, so it draws this much larger than the picture is shown.
const SCALE: f64 = 10.0;

/// The backend divides font sizes by this.
const FONT_FACTOR: f64 = 1.24;

pub type Point = (f64, f64);
pub const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
pub const MUTED: RGBColor = RGBColor(0x60, 0x60, 0x60);
pub const FAINT: RGBColor = RGBColor(0xe4, 0xe4, 0xe4);

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred, reading upwards.
    Upward,
}

pub struct Canvas<'a>(DrawingArea<SVGBackend<'a>, plotters::coord::Shift>);

fn scaled((x, y): Point) -> (i32, i32) {
    ((x * SCALE).round() as i32, (y * SCALE).round() as i32)
}

/// Draws a picture of the given size in CSS pixels.
pub fn picture(size: Point, draw: impl FnOnce(&Canvas)) -> String {
    let size = (size.0.ceil(), size.1.ceil());
    let ((width, height), mut svg) = (scaled(size), String::new());
    {
        let canvas = Canvas(
            SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area(),
        );
        canvas.fill(
            &[(0.0, 0.0), (size.0, 0.0), size, (0.0, size.1)],
            WHITE.into(),
        );
        draw(&canvas);
    }
    svg.replacen(
        &format!("width=\"{width}\" height=\"{height}\""),
        &format!(
            "width=\"{:.0}\" height=\"{:.0}\" stroke-linejoin=\"round\"",
            size.0, size.1
        ),
        1,
    )
}

/// About how wide Helvetica sets a text.
pub fn text_width(text: &str, size: f64) -> f64 {
    let width = |c: char| match c {
        ' ' | '.' | ',' | ':' | ';' | '(' | ')' | 'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | '-' => {
            0.33
        }
        'm' | 'w' | 'M' | 'W' | '%' | '—' => 0.9,
        'A'..='Z' => 0.72,
        '\u{2e80}'.. => 1.0,
        _ => 0.58,
    };
    size * text.chars().map(width).sum::<f64>()
}

/// Breaks a text at spaces into lines no wider than `width`.
pub fn wrap(text: &str, size: f64, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(line, size) + text_width(word, size) + size / 3.0 <= width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

impl Canvas<'_> {
    fn draw<E>(&self, element: &E)
    where
        for<'e> &'e E: plotters::element::PointCollection<'e, (i32, i32)>,
        E: for<'b> plotters::element::Drawable<SVGBackend<'b>>,
    {
        self.0
            .draw(element)
            .expect("drawing into a string cannot fail");
    }

    pub fn line(&self, points: &[Point], colour: RGBColor, width: f64) {
        self.draw(&PathElement::new(
            points.iter().copied().map(scaled).collect::<Vec<_>>(),
            colour.stroke_width((width * SCALE) as u32),
        ));
    }

    pub fn fill(&self, points: &[Point], colour: RGBAColor) {
        self.draw(&Polygon::new(
            points.iter().copied().map(scaled).collect::<Vec<_>>(),
            colour.filled(),
        ));
    }

    pub fn disc(&self, centre: Point, radius: f64, colour: RGBColor) {
        self.draw(&Circle::new(
            scaled(centre),
            (radius * SCALE) as i32,
            colour.filled(),
        ));
    }

    /// `at` is halfway up the text.
    pub fn text(&self, text: &str, at: Point, size: f64, align: Align, colour: RGBColor) {
        let font = FontDesc::new(
            FontFamily::Name("Helvetica, Arial, sans-serif"),
            size * SCALE * FONT_FACTOR,
            FontStyle::Normal,
        );
        let (font, side) = match align {
            Align::Left => (font, HPos::Left),
            Align::Centre => (font, HPos::Center),
            Align::Right => (font, HPos::Right),
            Align::Upward => (font.transform(FontTransform::Rotate270), HPos::Center),
        };
        self.draw(&Text::new(
            printable(text),
            scaled(at),
            font.color(&colour).pos(Pos::new(side, VPos::Center)),
        ));
    }

    /// Lines of text, centred on `at`.
    pub fn paragraph(&self, lines: &[String], (x, y): Point, size: f64, colour: RGBColor) {
        for (index, line) in lines.iter().enumerate() {
            self.text(
                line,
                (
                    x,
                    y + 1.35 * size * (index as f64 - (lines.len() - 1) as f64 / 2.0),
                ),
                size,
                Align::Centre,
                colour,
            );
        }
    }
}
