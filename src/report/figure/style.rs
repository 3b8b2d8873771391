//! Colours from the Okabe–Ito and Tol palettes, which suit colour-blind readers, each with its own
//! marker.

use plotters::element::PathElement;
use plotters::style::RGBColor;

use crate::report::svg::{Point, stroke};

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
            Self::Custom(place) => (&CUSTOM_STYLES, place),
        }
    }

    pub fn colour(self) -> RGBColor {
        let (list, place) = self.list_and_place();
        let (colour, _) = list[place % list.len()];
        colour
    }

    fn marker(self) -> Marker {
        // Past the end of the list, colours return with other markers.
        let (list, place) = self.list_and_place();
        let round = place / list.len();
        let (_, marker) = list[(place + round) % list.len()];
        marker
    }

    pub fn marker_at(self, centre: Point) -> PathElement<(i32, i32)> {
        let marker = self.marker();
        let width = match marker.shape {
            Shape::Polygon | Shape::Star => 1.3,
            Shape::Spokes => 1.4,
        };
        let path = marker.path().into_iter();
        let path: Vec<_> = path.map(|offset| (centre + offset).units()).collect();
        PathElement::new(path, stroke(self.colour(), width))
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
