//! The PDF operators that draw each SVG element.

use std::collections::BTreeMap;

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Name, Str};

use super::element::{Element, number};
use super::font::{self, Font};
use crate::report::svg::text_width;

/// A quarter of the unit circle is close to a cubic curve with handles of this length.
const HANDLE: f32 = 0.552_284_8;

/// As a share of the font's size.
const X_HEIGHT: f32 = 0.547;

pub struct Drawing {
    pub content: Content,
    pub font: Font,
    /// By the names of their graphics states.
    pub opacities: BTreeMap<String, f32>,
}

impl Drawing {
    /// For a page of `height` points, with `scale` points to a unit of the SVG.
    pub fn new(scale: f32, height: f32) -> Self {
        let mut content = Content::new();
        // y grows downwards in SVG, and upwards in PDF.
        content.transform([scale, 0.0, 0.0, -scale, 0.0, height]);
        content.set_line_join(LineJoinStyle::RoundJoin);
        Self {
            content,
            font: Font::new(),
            opacities: BTreeMap::new(),
        }
    }

    pub fn add(&mut self, element: &Element) {
        self.content.save_state();
        self.set_paint(element);
        match element.name.as_str() {
            "text" => self.text(element),
            _ => self.shape(element),
        }
        self.content.restore_state();
    }

    fn set_paint(&mut self, element: &Element) {
        let opacity = element.number("opacity");
        if opacity < 1.0 {
            let name = format!("Opacity{opacity}");
            self.content.set_parameters(Name(name.as_bytes()));
            self.opacities.insert(name, opacity);
        }
        if let Some([red, green, blue]) = element.colour("fill") {
            self.content.set_fill_rgb(red, green, blue);
        }
        if let Some([red, green, blue]) = element.colour("stroke") {
            self.content.set_stroke_rgb(red, green, blue);
            self.content.set_line_width(element.number("stroke-width"));
        }
    }

    /// The backend fills a shape or strokes it, never both.
    fn shape(&mut self, element: &Element) {
        match element.name.as_str() {
            "polyline" | "polygon" => self.path(&element.numbers("points")),
            "line" => self.path(&["x1", "y1", "x2", "y2"].map(|name| element.number(name))),
            "circle" => self.circle(["cx", "cy", "r"].map(|name| element.number(name))),
            other => unreachable!("no figure draws a <{other}>"),
        }
        match element.colour("fill") {
            Some(_) => self.content.fill_nonzero(),
            None => self.content.stroke(),
        };
    }

    fn path(&mut self, coordinates: &[f32]) {
        let (points, _) = coordinates.as_chunks();
        for (index, &[x, y]) in points.iter().enumerate() {
            match index {
                0 => self.content.move_to(x, y),
                _ => self.content.line_to(x, y),
            };
        }
    }

    fn circle(&mut self, [x, y, radius]: [f32; 3]) {
        self.content.move_to(x + radius, y);
        let (mut from_x, mut from_y) = (radius, 0.0);
        for _ in 0..4 {
            let (to_x, to_y) = (-from_y, from_x);
            self.content.cubic_to(
                x + from_x + HANDLE * to_x,
                y + from_y + HANDLE * to_y,
                x + to_x + HANDLE * from_x,
                y + to_y + HANDLE * from_y,
                x + to_x,
                y + to_y,
            );
            (from_x, from_y) = (to_x, to_y);
        }
    }

    fn text(&mut self, element: &Element) {
        let size = element.number("font-size");
        let line = self.font.set(&element.text);
        // The layout left room for the estimated width, so a text that comes out wider is narrowed.
        let room = text_width(&element.text, 1.0) as f32;
        let narrowing = if line.width > room {
            room / line.width
        } else {
            1.0
        };
        let width = size * line.width * narrowing;
        let start = match element.attribute("text-anchor") {
            "middle" => -width / 2.0,
            "end" => -width,
            _ => 0.0,
        };
        let drop = element.attribute("dy");
        let baseline = match drop.strip_suffix("ex") {
            Some(x_heights) => size * X_HEIGHT * number(x_heights),
            None => size * number(drop.trim_end_matches("em")),
        };

        // The only text that is turned is the title of a y axis, which runs upwards.
        let (cosine, sine) = match element.attribute("transform") {
            "" => (1.0, 0.0),
            _ => (0.0, -1.0),
        };
        let [x, y] = ["x", "y"].map(|name| element.number(name));
        self.content.transform([cosine, sine, -sine, cosine, x, y]);
        self.content
            .begin_text()
            .set_font(font::NAME, size)
            .set_text_matrix([narrowing, 0.0, 0.0, -1.0, start, baseline])
            .show(Str(&line.codes))
            .end_text();
    }
}
