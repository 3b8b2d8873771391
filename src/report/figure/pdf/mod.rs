//! A figure's SVG as a vector PDF of one page.
//!
//! This reads only what `report::svg` writes: lines, polygons, discs and lines of text. A general
//! converter would need a text shaper and a rasteriser, which are slow to build.

mod content;
mod element;
mod font;

use std::collections::BTreeSet;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Filter, Name, Pdf, Rect, Ref};

use crate::support::text::excerpt;
use content::Drawing;
use element::Element;

const POINTS_PER_CSS_PIXEL: f32 = 0.75;

pub struct Converted {
    pub bytes: Vec<u8>,
    /// The characters that the font cannot set. Each shows as an empty box.
    lacking: BTreeSet<char>,
}

impl Converted {
    pub fn warning(&self, figure: &str) -> Option<String> {
        let first = *self.lacking.first()?;
        Some(format!(
            "the PDF of the figure `{}` shows an empty box for each of the characters `{}` (the \
             first is U+{:04X}), which its font cannot set; write them otherwise, or use the SVG",
            excerpt(figure),
            excerpt(&String::from_iter(&self.lacking)),
            u32::from(first)
        ))
    }
}

pub fn convert(svg: &str) -> Converted {
    let elements = Element::all_in(svg);
    let (root, shapes) = elements.split_first().expect("a picture has a root");
    let [width, height] = ["width", "height"].map(|side| points(root.attribute(side)));
    let units_across = root.numbers("viewBox")[2];
    let mut drawing = Drawing::new(width / units_across, height);
    for shape in shapes {
        drawing.add(shape);
    }

    let mut last_object = Ref::new(1);
    let mut new_object = || last_object.bump();
    let [catalog, pages, page_object, content] = [(); 4].map(|()| new_object());
    let mut pdf = Pdf::new();
    // The first version with transparency. pdfTeX warns of any later than 1.5.
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page_object]).count(1);
    let font = drawing.font.embed(&mut pdf, &mut new_object);
    {
        let mut page = pdf.page(page_object);
        page.parent(pages).contents(content);
        page.media_box(Rect::new(0.0, 0.0, width, height));
        let mut resources = page.resources();
        resources.fonts().pair(font::NAME, font);
        let mut states = resources.ext_g_states();
        for (name, &opacity) in &drawing.opacities {
            let mut state = states.insert(Name(name.as_bytes())).dict();
            state.pair(Name(b"CA"), opacity).pair(Name(b"ca"), opacity);
        }
    }
    let operators = deflated(&drawing.content.finish());
    pdf.stream(content, &operators).filter(Filter::FlateDecode);
    Converted {
        bytes: pdf.finish(),
        lacking: drawing.font.lacking,
    }
}

/// From an SVG length, which is in points or has no unit.
fn points(length: &str) -> f32 {
    match length.strip_suffix("pt") {
        Some(points) => element::number(points),
        None => element::number(length) * POINTS_PER_CSS_PIXEL,
    }
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    let written = encoder.write_all(bytes).and_then(|()| encoder.finish());
    written.expect("writing to memory cannot fail")
}
