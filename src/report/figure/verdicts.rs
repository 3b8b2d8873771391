//! Every verdict at a glance: a row for each section of the paper, and a mark for each claim.

use plotters::style::{RGBColor, WHITE};
use strum::VariantArray;

use crate::report::claims::{Group, Origin, Verdict};
use crate::report::svg::{Align, Canvas, FAINT, INK, MUTED, Point, Size, picture, text_width};

const TEXT: f64 = 13.0;
const ROW: f64 = 26.0;
const RADIUS: f64 = 9.5;
const SPACING: f64 = 23.0;
const MARGIN: f64 = 8.0;
const KEY_WIDTH: f64 = 430.0;

const TICK: &[(f64, f64)] = &[(-4.5, 0.0), (-1.5, 3.5), (4.5, -3.5)];
const DASH: &[(f64, f64)] = &[(-4.5, 0.0), (4.5, 0.0)];
const CROSS: &[(f64, f64)] = &[
    (-3.8, -3.8),
    (3.8, 3.8),
    (0.0, 0.0),
    (3.8, -3.8),
    (-3.8, 3.8),
];

pub fn svg(groups: &[Group]) -> String {
    let widths = groups.iter().map(|group| text_width(group.title, TEXT));
    let labels = widths.fold(0.0, f64::max);
    let counts = groups.iter().map(|group| group.claims.len());
    let most = counts.max().unwrap_or(0);
    let size = Size {
        width: KEY_WIDTH.max(labels + SPACING * most as f64) + 3.0 * MARGIN,
        height: ROW * (groups.len() as f64 + 1.7),
    };
    picture(size, |canvas| {
        let mut y = ROW / 2.0 + 2.0;
        let mut was_paper = false;
        for group in groups {
            if was_paper && group.origin != Origin::Paper {
                let rule =
                    [MARGIN, size.width - MARGIN].map(|x| Point::new(x, y - ROW / 2.0 + 4.0));
                canvas.line(&rule, FAINT, 1.5);
                y += 8.0;
            }
            was_paper = group.origin == Origin::Paper;
            canvas.text(group.title, Point::new(MARGIN, y), TEXT, Align::Left, INK);
            let mut verdicts = Vec::from_iter(group.claims.iter().map(|judged| judged.verdict()));
            verdicts.sort();
            for (place, verdict) in verdicts.into_iter().enumerate() {
                let x = labels + 2.0 * MARGIN + SPACING * (place as f64 + 0.5);
                draw_mark(canvas, Point::new(x, y), verdict);
            }
            y += ROW;
        }
        draw_key(canvas, size.height - ROW / 2.0);
    })
}

fn draw_key(canvas: &Canvas, y: f64) {
    let mut x = MARGIN + RADIUS;
    for &verdict in Verdict::VARIANTS {
        let words = verdict.to_string();
        draw_mark(canvas, Point::new(x, y), verdict);
        let beside = Point::new(x + RADIUS + 5.0, y);
        canvas.text(&words, beside, TEXT, Align::Left, MUTED);
        x += text_width(&words, TEXT) + 2.0 * RADIUS + 18.0;
    }
}

/// The stroke tells them apart where the colours do not.
fn draw_mark(canvas: &Canvas, centre: Point, verdict: Verdict) {
    let (colour, stroke) = match verdict {
        Verdict::Reproduced => (RGBColor(0x00, 0x9e, 0x73), TICK),
        Verdict::Partly => (RGBColor(0xe6, 0x9f, 0x00), DASH),
        Verdict::NotReproduced => (RGBColor(0xc4, 0x3c, 0x00), CROSS),
        Verdict::NotTested => (RGBColor(0xd0, 0xd0, 0xd0), &[][..]),
    };
    canvas.disc(centre, RADIUS, colour);
    if !stroke.is_empty() {
        let path = Vec::from_iter(stroke.iter().map(|&(x, y)| centre + Point::new(x, y)));
        canvas.line(&path, WHITE, 2.0);
    }
}
