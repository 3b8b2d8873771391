//! The font of every PDF: DejaVu Sans Condensed, which is about as wide as Helvetica and has Greek,
//! Cyrillic and mathematical signs. It is part of the program, so no machine's fonts matter.

use std::collections::{BTreeMap, BTreeSet};

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str};
use sha2::{Digest, Sha256};
use subsetter::GlyphRemapper;
use ttf_parser::{Face, GlyphId};

use super::deflated;

/// Among a page's resources.
pub const NAME: Name = Name(b"Text");

/// The empty box.
const NO_GLYPH: GlyphId = GlyphId(0);

/// PDF gives a font's measures in thousandths of its size.
const PER_SIZE: f32 = 1000.0;

/// The codes of a text are the numbers of its glyphs.
const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

const SOUND: &str = "the font that is built in is sound";

pub struct Font {
    face: Face<'static>,
    /// Those in use, numbered anew.
    glyphs: GlyphRemapper,
    /// What each new number stands for, so that the text can be searched and copied.
    characters: BTreeMap<u16, char>,
    pub lacking: BTreeSet<char>,
}

pub struct Line {
    /// Two bytes for each glyph.
    pub codes: Vec<u8>,
    /// As a multiple of the font's size.
    pub width: f32,
}

impl Font {
    pub fn new() -> Self {
        Self {
            face: Face::parse(dejavu::sans_condensed::regular(), 0).expect(SOUND),
            glyphs: GlyphRemapper::new(),
            characters: BTreeMap::new(),
            lacking: BTreeSet::new(),
        }
    }

    /// One glyph for each character, from left to right.
    pub fn set(&mut self, text: &str) -> Line {
        let mut codes = Vec::new();
        let mut width = 0.0;
        for character in text.chars() {
            let found = self.face.glyph_index(character);
            let glyph = found.filter(|_| !runs_leftwards(character));
            let glyph = glyph.unwrap_or(NO_GLYPH);
            let code = self.glyphs.remap(glyph.0);
            if glyph == NO_GLYPH {
                self.lacking.insert(character);
            } else {
                self.characters.insert(code, character);
            }
            codes.extend(code.to_be_bytes());
            width += self.advance(glyph) / PER_SIZE;
        }
        Line { codes, width }
    }

    /// Writes the glyphs in use as a composite font (ISO 32000-1, Section 9.7), and returns it.
    pub fn embed(&self, pdf: &mut Pdf, new_object: &mut impl FnMut() -> Ref) -> Ref {
        let [font, descendant, descriptor, file, meanings] = [(); 5].map(|()| new_object());
        let whole = dejavu::sans_condensed::regular();
        let subset = subsetter::subset(whole, 0, &self.glyphs).expect(SOUND);
        let name = subset_name(&subset);
        let name = Name(name.as_bytes());

        pdf.type0_font(font)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(meanings);
        let glyphs = self.glyphs.remapped_gids().map(GlyphId);
        pdf.cid_font(descendant)
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(0, glyphs.map(|glyph| self.advance(glyph)));

        let bounds = self.face.global_bounding_box();
        let sides = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max];
        let [left, bottom, right, top] = sides.map(|side| self.scaled(side));
        let ascent = self.scaled(self.face.ascender());
        pdf.font_descriptor(descriptor)
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top))
            .italic_angle(0.0)
            .ascent(ascent)
            .descent(self.scaled(self.face.descender()))
            .cap_height(ascent)
            // Required, but of use only to a reader that has to replace the font.
            .stem_v(0.0)
            .font_file2(file);
        pdf.stream(file, &deflated(&subset))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Length1"), subset.len() as i32);

        let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (&code, &character) in &self.characters {
            map.pair(code, character);
        }
        pdf.cmap(meanings, &map.finish());
        font
    }

    fn advance(&self, glyph: GlyphId) -> f32 {
        self.scaled(self.face.glyph_hor_advance(glyph).unwrap_or(0))
    }

    fn scaled(&self, font_units: impl Into<f32>) -> f32 {
        PER_SIZE * font_units.into() / f32::from(self.face.units_per_em())
    }
}

/// Hebrew, Arabic and their kin, which would come out backwards.
fn runs_leftwards(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}

/// Six capitals tell this subset from those of the other figures in a paper.
fn subset_name(subset: &[u8]) -> String {
    let digest = Sha256::digest(subset);
    let capitals = digest[..6].iter().map(|byte| char::from(b'A' + byte % 26));
    format!("{}+DejaVuSansCondensed", String::from_iter(capitals))
}
