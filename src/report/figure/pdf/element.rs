//! The elements of a picture's SVG. The program wrote it, so a flaw in it is a bug.

use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

const WELL_FORMED: &str = "the SVG backend writes well-formed XML";

pub struct Element {
    pub name: String,
    attributes: HashMap<String, String>,
    /// Empty but for a `<text>`.
    pub text: String,
}

impl Element {
    /// In the order of drawing, after the root.
    pub fn all_in(svg: &str) -> Vec<Self> {
        let mut reader = Reader::from_str(svg);
        let mut elements = Vec::new();
        loop {
            match reader.read_event().expect(WELL_FORMED) {
                Event::Start(tag) if tag.name().0 == "text" => {
                    let escaped = reader.read_text(tag.name()).expect(WELL_FORMED);
                    let escaped = escaped.into_inner();
                    let text = unescape(&escaped).expect(WELL_FORMED);
                    // SVG shows a run of spaces as one.
                    let words = Vec::from_iter(text.split_ascii_whitespace());
                    elements.push(Self::new(&tag, words.join(" ")));
                }
                Event::Start(tag) | Event::Empty(tag) => {
                    elements.push(Self::new(&tag, String::new()));
                }
                Event::Eof => return elements,
                _ => {}
            }
        }
    }

    fn new(tag: &BytesStart, text: String) -> Self {
        let mut attributes = HashMap::new();
        for attribute in tag.attributes() {
            let attribute = attribute.expect(WELL_FORMED);
            attributes.insert(attribute.key.0.to_owned(), attribute.value.into_owned());
        }
        Self {
            name: tag.name().0.to_owned(),
            attributes,
            text,
        }
    }

    /// Empty if it has none of that name.
    pub fn attribute(&self, name: &str) -> &str {
        self.attributes.get(name).map_or("", String::as_str)
    }

    pub fn number(&self, name: &str) -> f32 {
        number(self.attribute(name))
    }

    pub fn numbers(&self, name: &str) -> Vec<f32> {
        let words = self.attribute(name).split([' ', ',']);
        words.filter(|word| !word.is_empty()).map(number).collect()
    }

    /// Red, green and blue from 0 to 1, unless the attribute is missing or `none`.
    pub fn colour(&self, name: &str) -> Option<[f32; 3]> {
        let digits = self.attribute(name).strip_prefix('#')?;
        let [_, parts @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        Some(parts.map(|part| f32::from(part) / 255.0))
    }
}

pub fn number(text: &str) -> f32 {
    text.parse().expect("the SVG backend writes plain numbers")
}
