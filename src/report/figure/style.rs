//! Colours from the Okabe–Ito and Tol palettes, which suit colour-blind readers, each with its own
//! marker. The variants of a swept strategy share its hue, and differ in lightness, marker and dashes.

use plotters::style::RGBColor;

use crate::report::svg::{Canvas, Point};

/// The width of a line that joins a series' points.
pub const LINE_WIDTH: f64 = 1.4;

/// Hollow and of different sizes, so that markers at one point all show. plotters has only a
/// circle, a cross and a filled triangle.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Marker {
    shape: Shape,
    corners: usize,
    /// Of the first corner, clockwise from the top.
    turn: f64,
    radius: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Shape {
    Polygon,
    /// A line from the centre to each corner.
    Spokes,
    /// A polygon whose sides bend in towards the centre.
    Star,
}

const fn polygon(corners: usize, turn: f64, radius: f64) -> Marker {
    Marker {
        shape: Shape::Polygon,
        corners,
        turn,
        radius,
    }
}

const fn spokes(corners: usize, turn: f64, radius: f64) -> Marker {
    Marker {
        shape: Shape::Spokes,
        ..polygon(corners, turn, radius)
    }
}

const fn star(corners: usize, turn: f64, radius: f64) -> Marker {
    Marker {
        shape: Shape::Star,
        ..polygon(corners, turn, radius)
    }
}

/// A star's inner corners, as a share of its radius.
const STAR_WAIST: f64 = 0.42;

/// So many styles, from the first, belong to the strategies, in their order.
const STRATEGY_STYLES: usize = 10;

const STYLES: [(RGBColor, Marker); 13] = [
    (RGBColor(0x00, 0x00, 0x00), polygon(4, 0.125, 9.8)),
    (RGBColor(0xd5, 0x5e, 0x00), polygon(20, 0.0, 5.4)),
    (RGBColor(0x00, 0x72, 0xb2), spokes(4, 0.125, 4.6)),
    (RGBColor(0x00, 0x9e, 0x73), polygon(3, 0.0, 5.0)),
    (RGBColor(0xe6, 0x9f, 0x00), polygon(4, 0.0, 4.8)),
    (RGBColor(0xcc, 0x79, 0xa7), polygon(3, 0.5, 5.0)),
    (RGBColor(0x56, 0xb4, 0xe9), spokes(4, 0.0, 5.0)),
    (RGBColor(0x77, 0x77, 0x77), polygon(5, 0.0, 4.2)),
    (RGBColor(0x88, 0x22, 0x55), spokes(6, 0.0, 5.0)),
    (RGBColor(0x33, 0x22, 0x88), polygon(3, 0.25, 5.0)),
    (RGBColor(0x99, 0x99, 0x33), polygon(3, 0.75, 5.0)),
    (RGBColor(0x44, 0xaa, 0x99), spokes(3, 0.0, 5.0)),
    (RGBColor(0xaa, 0x44, 0x99), spokes(3, 0.5, 5.0)),
];

/// For the user's strategies. No colour and no marker is among those above.
const CUSTOM_STYLES: [(RGBColor, Marker); 8] = [
    (RGBColor(0x7b, 0x2f, 0xe0), star(5, 0.0, 6.4)),
    (RGBColor(0x8c, 0x51, 0x0a), star(4, 0.0, 6.4)),
    (RGBColor(0xee, 0x22, 0x77), polygon(6, 0.0, 6.6)),
    (RGBColor(0x22, 0x55, 0x22), star(3, 0.0, 6.8)),
    (RGBColor(0x88, 0xbb, 0x00), spokes(5, 0.0, 5.6)),
    (RGBColor(0xaa, 0x11, 0x11), star(4, 0.125, 6.4)),
    (RGBColor(0x00, 0xbb, 0xcc), star(6, 0.0, 6.4)),
    (RGBColor(0x22, 0x33, 0x55), spokes(8, 0.0, 5.6)),
];

/// For the variants of a swept strategy. They alone are filled.
const VARIANT_MARKERS: [Marker; 8] = [
    polygon(20, 0.0, 3.4),
    polygon(3, 0.0, 4.6),
    polygon(4, 0.125, 4.2),
    star(5, 0.0, 5.4),
    polygon(3, 0.5, 4.6),
    polygon(4, 0.0, 4.4),
    star(4, 0.125, 5.6),
    polygon(3, 0.25, 4.6),
];

/// The lengths of dashes and gaps in turn. There is one fewer than markers, so that the first 56
/// variants each have a pair of their own.
const VARIANT_DASHES: [&[f64]; 7] = [
    &[],
    &[6.0, 3.0],
    &[1.5, 2.0],
    &[7.0, 2.0, 1.5, 2.0],
    &[12.0, 3.0],
    &[3.0, 4.0],
    &[6.0, 2.0, 1.5, 2.0, 1.5, 2.0],
];

/// How grey the first and the last variant come out, from 0 for black to 255 for white.
const DARKEST: f64 = 50.0;
const LIGHTEST: f64 = 175.0;

/// What a colour comes to in grey, by ITU-R BT.601.
fn grey(RGBColor(red, green, blue): RGBColor) -> f64 {
    0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue)
}

/// The colour mixed with black or white until it is as grey as `wanted`.
fn shade(colour: RGBColor, wanted: f64) -> RGBColor {
    let start = grey(colour);
    let other = if wanted < start { 0.0 } else { 255.0 };
    let share = (wanted - start) / (other - start);
    let mix = |part: u8| (f64::from(part) * (1.0 - share) + other * share).round() as u8;
    RGBColor(mix(colour.0), mix(colour.1), mix(colour.2))
}

impl Marker {
    fn corner(self, index: usize) -> Point {
        Point::on_circle(self.turn + index as f64 / self.corners as f64) * self.radius
    }

    /// One stroke that draws it round the origin.
    fn path(self) -> Vec<Point> {
        match self.shape {
            // Going over the first side again joins the last corner like the others.
            Shape::Polygon => (0..self.corners + 2)
                .map(|index| self.corner(index))
                .collect(),
            Shape::Star => {
                let outline = polygon(2 * self.corners, self.turn, self.radius);
                let mut path = outline.path();
                for inner in path.iter_mut().skip(1).step_by(2) {
                    *inner = *inner * STAR_WAIST;
                }
                path
            }
            Shape::Spokes => (0..self.corners)
                .flat_map(|index| [Point::default(), self.corner(index)])
                .collect(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Style {
    BuiltIn(usize),
    /// By the strategy's place in the spec, so that it looks the same in every figure.
    Custom(usize),
    /// One of the `count` variants, at least two, of the strategy at that `place`.
    Variant {
        place: usize,
        index: usize,
        count: usize,
    },
}

impl Style {
    /// One for each of the `preferred` places: that style, unless it was given out already.
    pub fn assign(preferred: &[usize]) -> Vec<Self> {
        // Another strategy's style could mislead, so those of no strategy go first.
        let mut spares = (STRATEGY_STYLES..STYLES.len())
            .chain(0..STRATEGY_STYLES)
            .chain(STYLES.len()..)
            .filter(|style| !preferred.contains(style));
        let mut styles = Vec::new();
        for &place in preferred {
            if styles.contains(&Self::BuiltIn(place)) {
                styles.extend(spares.next().map(Self::BuiltIn));
            } else {
                styles.push(Self::BuiltIn(place));
            }
        }
        styles
    }

    fn list_and_place(self) -> (&'static [(RGBColor, Marker)], usize) {
        match self {
            Self::BuiltIn(place) => (&STYLES, place),
            Self::Custom(place) | Self::Variant { place, .. } => (&CUSTOM_STYLES, place),
        }
    }

    pub fn colour(self) -> RGBColor {
        let (list, place) = self.list_and_place();
        let (colour, _) = list[place % list.len()];
        let Self::Variant { index, count, .. } = self else {
            return colour;
        };
        let share = index as f64 / (count - 1) as f64;
        shade(colour, DARKEST + share * (LIGHTEST - DARKEST))
    }

    fn marker(self) -> Marker {
        if let Self::Variant { place, index, .. } = self {
            // Each strategy starts elsewhere, so that two sweeps differ in grey too.
            return VARIANT_MARKERS[(3 * place + index) % VARIANT_MARKERS.len()];
        }
        // Past the end of the list, colours return with other markers.
        let (list, place) = self.list_and_place();
        let round = place / list.len();
        let (_, marker) = list[(place + round) % list.len()];
        marker
    }

    /// Empty for a solid line.
    pub fn dashes(self) -> &'static [f64] {
        match self {
            Self::Variant { index, .. } => VARIANT_DASHES[index % VARIANT_DASHES.len()],
            Self::BuiltIn(_) | Self::Custom(_) => &[],
        }
    }

    pub fn draw_line(self, canvas: &Canvas, points: &[Point]) {
        canvas.dashed_line(points, self.dashes(), self.colour(), LINE_WIDTH);
    }

    pub fn draw_marker(self, canvas: &Canvas, centre: Point) {
        let marker = self.marker();
        let path = Vec::from_iter(marker.path().into_iter().map(|offset| centre + offset));
        match (self, marker.shape) {
            (Self::Variant { .. }, _) => canvas.fill(&path, self.colour(), 1.0),
            (_, Shape::Polygon | Shape::Star) => canvas.line(&path, self.colour(), 1.3),
            (_, Shape::Spokes) => canvas.line(&path, self.colour(), 1.4),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_strategy_keeps_its_style_whatever_else_is_shown() {
        assert_eq!(Style::assign(&[7, 1, 2]), [7, 1, 2].map(Style::BuiltIn));
    }

    #[test]
    fn a_repeat_gets_a_style_of_no_strategy_and_then_one_that_is_not_preferred() {
        let styles = Style::assign(&[1, 1, 1, 1, 1, 0]);
        assert_eq!(styles, [1, 10, 11, 12, 2, 0].map(Style::BuiltIn));
    }

    #[test]
    fn variants_keep_the_hue_and_differ_in_grey() {
        // The angle on the colour wheel.
        let hue = |RGBColor(red, green, blue): RGBColor| {
            let [red, green, blue] = [red, green, blue].map(f64::from);
            libm::atan2(3f64.sqrt() * (green - blue), 2.0 * red - green - blue)
        };
        for place in 0..CUSTOM_STYLES.len() {
            let count = 8;
            let styles = Vec::from_iter((0..count).map(|index| Style::Variant {
                place,
                index,
                count,
            }));
            for (index, style) in styles.iter().enumerate() {
                let turn = hue(style.colour()) - hue(Style::Custom(place).colour());
                assert!(turn.abs() < 0.05, "{style:?}");
                for earlier in &styles[..index] {
                    assert!(grey(style.colour()) > grey(earlier.colour()) + 15.0);
                    assert_ne!(style.marker(), earlier.marker());
                }
            }
        }
    }

    #[test]
    fn many_series_all_look_different() {
        let mut looks = Vec::new();
        let custom = (0..50).map(Style::Custom);
        for style in Style::assign(&[2; 100]).into_iter().chain(custom) {
            let look = (style.colour(), style.marker());
            assert!(!looks.contains(&look), "{style:?}");
            looks.push(look);
        }
        assert_eq!(looks.len(), 150);
    }
}
