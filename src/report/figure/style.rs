//! Colours from the Okabe–Ito and Tol palettes, which suit colour-blind readers, each with its own marker.

use std::f64::consts::TAU;

use plotters::style::RGBColor;

use crate::report::svg::{Canvas, Point};

/// Hollow and of different sizes, so that markers at one point all show.
#[derive(Clone, Copy)]
enum Marker {
    /// Corners, the turn of the first from the top, and the radius.
    Polygon(usize, f64, f64),
    /// The same, for lines from the centre.
    Spokes(usize, f64, f64),
}

/// The first nine belong to the strategies, in their order.
const STYLES: [(RGBColor, Marker); 12] = [
    (RGBColor(0x00, 0x00, 0x00), Marker::Polygon(4, 0.125, 9.8)),
    (RGBColor(0xd5, 0x5e, 0x00), Marker::Polygon(20, 0.0, 5.4)),
    (RGBColor(0x00, 0x72, 0xb2), Marker::Spokes(4, 0.125, 4.6)),
    (RGBColor(0x00, 0x9e, 0x73), Marker::Polygon(3, 0.0, 5.0)),
    (RGBColor(0xe6, 0x9f, 0x00), Marker::Polygon(4, 0.0, 4.8)),
    (RGBColor(0xcc, 0x79, 0xa7), Marker::Polygon(3, 0.5, 5.0)),
    (RGBColor(0x56, 0xb4, 0xe9), Marker::Spokes(4, 0.0, 5.0)),
    (RGBColor(0x77, 0x77, 0x77), Marker::Polygon(5, 0.0, 4.2)),
    (RGBColor(0x88, 0x22, 0x55), Marker::Spokes(6, 0.0, 5.0)),
    (RGBColor(0x33, 0x22, 0x88), Marker::Polygon(3, 0.25, 5.0)),
    (RGBColor(0x99, 0x99, 0x33), Marker::Polygon(3, 0.75, 5.0)),
    (RGBColor(0x44, 0xaa, 0x99), Marker::Spokes(3, 0.0, 5.0)),
];

#[derive(Clone, Copy, PartialEq)]
pub struct Style(usize);

impl Style {
    /// One for each of `wishes`: the one wished for, unless an earlier wish took it.
    pub fn assign(wishes: &[usize]) -> Vec<Self> {
        let mut spare = (9..STYLES.len())
            .chain(0..9)
            .chain(STYLES.len()..)
            .filter(|style| !wishes.contains(style));
        let granted = |(index, &wish): (usize, &usize)| {
            if wishes[..index].contains(&wish) {
                spare.next().unwrap_or(wish)
            } else {
                wish
            }
        };
        wishes.iter().enumerate().map(granted).map(Self).collect()
    }

    pub fn colour(self) -> RGBColor {
        STYLES[self.0 % STYLES.len()].0
    }

    pub fn mark(self, canvas: &Canvas, (x, y): Point) {
        // Past the end of the list, colours return with other markers.
        let marker = STYLES[(self.0 + self.0 / STYLES.len()) % STYLES.len()].1;
        let (Marker::Polygon(count, turn, radius) | Marker::Spokes(count, turn, radius)) = marker;
        let corner = |index: usize| {
            let (sine, cosine) = (TAU * (turn + index as f64 / count as f64)).sin_cos();
            (x + radius * sine, y - radius * cosine)
        };
        match marker {
            Marker::Polygon(..) => canvas.line(
                &(0..count + 2).map(corner).collect::<Vec<_>>(),
                self.colour(),
                1.3,
            ),
            Marker::Spokes(..) => canvas.line(
                &(0..count)
                    .flat_map(|index| [(x, y), corner(index)])
                    .collect::<Vec<_>>(),
                self.colour(),
                1.4,
            ),
        }
    }
}
