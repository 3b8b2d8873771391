//! Where a figure will be seen, which decides who chooses its width.

use crate::report::svg::{self, Canvas, Size};

/// No text of a figure in print is smaller, in pixels.
pub const SMALLEST_PRINTED_TEXT: f64 = 12.0;

/// This makes the smallest text 7.2 pt.
const POINTS_PER_PIXEL: f64 = 0.6;

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    /// The figure is as wide as its content asks.
    Screen,
    /// The figure is so wide, and its content is laid out to fit.
    Print { points: f64 },
}

impl Medium {
    /// From a spec's `width`.
    pub fn of(points: Option<f64>) -> Self {
        points.map_or(Self::Screen, |points| Self::Print { points })
    }

    /// In pixels, if it is given.
    pub fn width(self) -> Option<f64> {
        match self {
            Self::Screen => None,
            Self::Print { points } => Some((points / POINTS_PER_PIXEL).floor()),
        }
    }

    /// The `wanted` number of columns, or as many as fit if each is at least `narrowest`.
    pub fn columns(self, wanted: usize, narrowest: f64) -> usize {
        match self.width() {
            None => wanted,
            Some(width) => wanted.min((width / narrowest) as usize).max(1),
        }
    }

    pub fn picture(self, size: Size, draw: impl FnOnce(&Canvas)) -> String {
        match self {
            Self::Screen => svg::picture(size, draw),
            Self::Print { points } => svg::printed_picture(size, points, draw),
        }
    }
}
