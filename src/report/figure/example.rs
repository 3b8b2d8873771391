//! A tiny graph, drawn with its computed values: Figures 1 and 2.

use std::f64::consts::TAU;

use plotters::style::WHITE;

use super::style::Style;
use crate::experiment::checks::Subsets;
use crate::report::results::Subject;
use crate::report::svg::{Align, Canvas, INK, MUTED, Point, picture, wrap};
use crate::support::text::significant;

const SIDE: f64 = 380.0;
const MARGIN: f64 = 48.0;
const LINE: f64 = 20.0;

pub fn svg(subjects: &[Subject], marked: &[[String; 2]]) -> String {
    let caption_lines = marked.len() + usize::from(marked.len() > 1);
    picture(
        (
            SIDE * subjects.len() as f64,
            SIDE + LINE * (caption_lines as f64 + 0.5),
        ),
        |canvas| {
            for (index, subject) in subjects.iter().enumerate() {
                let left = SIDE * index as f64;
                canvas.text(
                    &subject.dataset().title(),
                    (left + SIDE / 2.0, 14.0),
                    14.0,
                    Align::Centre,
                    INK,
                );
                match subject.subsets() {
                    Ok(subsets) => draw(canvas, left, subsets, marked),
                    Err(absence) => canvas.paragraph(
                        &wrap(&absence.describe(), 12.0, SIDE - MARGIN),
                        (left + SIDE / 2.0, SIDE / 2.0),
                        12.0,
                        MUTED,
                    ),
                }
            }
        },
    )
}

fn draw(canvas: &Canvas, left: f64, subsets: &Subsets, marked: &[[String; 2]]) {
    let mut labels: Vec<&String> = subsets.edges.iter().flatten().collect();
    labels.sort_by_key(|label| (label.len(), *label));
    labels.dedup();
    let node = |label: &String| labels.iter().position(|other| *other == label).unwrap_or(0);
    let edges: Vec<[usize; 2]> = subsets
        .edges
        .iter()
        .map(|ends| ends.each_ref().map(node))
        .collect();
    let places: Vec<Point> = layout(labels.len(), &edges)
        .into_iter()
        .map(|(x, y)| (left + x, y))
        .collect();
    let found: Vec<Option<usize>> = marked.iter().map(|ends| subsets.find(ends)).collect();
    let styles = Style::assign(&(1..=marked.len()).collect::<Vec<_>>());
    let name = |rank: usize| format!("e{}", "₁₂₃₄₅₆₇₈₉".chars().nth(rank).unwrap_or('ₙ'));

    let count = places.len() as f64;
    let centre = places.iter().fold((0.0, 0.0), |sum, place| {
        (sum.0 + place.0 / count, sum.1 + place.1 / count)
    });
    for (edge, ends) in edges.iter().enumerate() {
        let ([a, b], rank) = (
            ends.map(|node| places[node]),
            found.iter().position(|&own| own == Some(edge)),
        );
        let colour = rank.map_or(MUTED, |rank| styles[rank].colour());
        canvas.line(&[a, b], colour, if rank.is_some() { 3.0 } else { 1.3 });
        // The value goes on the outer side of an edge and the name on the inner one, unless the edge is a chord.
        let (middle, length) = (
            ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0),
            (a.0 - b.0).hypot(a.1 - b.1).max(1.0),
        );
        let normal = ((a.1 - b.1) / length, (b.0 - a.0) / length);
        let side_of =
            |point: Point| (point.0 - middle.0) * normal.0 + (point.1 - middle.1) * normal.1;
        let beyond = |place: &Point| {
            side_of(*place) * side_of(centre) < 0.0
                && side_of(*place).abs() > 1.0
                && (place.0 - middle.0).hypot(place.1 - middle.1) < length
        };
        let outward = if places.iter().any(beyond) {
            side_of(centre).signum()
        } else {
            -side_of(centre).signum()
        };
        let text = rank.map_or(String::new(), |rank| name(rank) + ": ")
            + &significant(subsets.gain(1 << edge, 0), 3);
        let reach = 11.0 + 3.0 * text.chars().count() as f64 * normal.0.abs();
        canvas.text(
            &text,
            (
                middle.0 + outward * reach * normal.0,
                middle.1 + outward * reach * normal.1,
            ),
            13.0,
            Align::Centre,
            colour,
        );
    }
    for (label, &place) in labels.iter().zip(&places) {
        canvas.disc(place, 12.0, INK);
        canvas.disc(place, 10.8, WHITE);
        canvas.text(label, place, 12.0, Align::Centre, INK);
    }

    let line = |(rank, edge): (usize, &Option<usize>)| match *edge {
        Some(edge) => format!(
            "C({}) = {}, betweenness {}",
            name(rank),
            significant(subsets.gain(1 << edge, 0), 5),
            (subsets.betweenness[edge] * 100.0).round() / 100.0
        ),
        None => format!(
            "{}: the graph has no edge {}",
            name(rank),
            marked[rank].join("–")
        ),
    };
    let mut lines: Vec<String> = found.iter().enumerate().map(line).collect();
    if let [Some(first), Some(second), ..] = found[..] {
        lines.push(format!(
            "once e₂ is deleted, e₁ gains {}",
            significant(subsets.gain(1 << first, 1 << second), 5)
        ));
    }
    for (row, line) in lines.iter().enumerate() {
        canvas.text(
            line,
            (left + SIDE / 2.0, SIDE + LINE * row as f64),
            13.0,
            Align::Centre,
            INK,
        );
    }
}

/// Stress majorisation from a circle: distances on the page approach distances in hops.
fn layout(nodes: usize, edges: &[[usize; 2]]) -> Vec<Point> {
    let mut hops = vec![vec![(nodes as f64 / 2.0).max(3.0); nodes]; nodes];
    edges
        .iter()
        .for_each(|&[u, v]| (hops[u][v], hops[v][u]) = (1.0, 1.0));
    for (via, i, j) in
        (0..nodes.pow(3)).map(|index| (index / nodes / nodes, index / nodes % nodes, index % nodes))
    {
        hops[i][j] = hops[i][j].min(hops[i][via] + hops[via][j]);
    }
    let mut places: Vec<Point> = (0..nodes)
        .map(|node| (TAU * (node as f64 - 1.0) / nodes as f64).sin_cos())
        .map(|(x, y)| (x, -y))
        .collect();
    for node in (0..nodes).cycle().take(300 * nodes) {
        let (mut sum, mut total) = ((0.0, 0.0), 0.0);
        for other in (0..nodes).filter(|&other| other != node) {
            let (away, weight) = (
                (
                    places[node].0 - places[other].0,
                    places[node].1 - places[other].1,
                ),
                hops[node][other].powi(-2),
            );
            let stretch = hops[node][other] / away.0.hypot(away.1).max(1e-9);
            sum = (
                sum.0 + weight * (places[other].0 + stretch * away.0),
                sum.1 + weight * (places[other].1 + stretch * away.1),
            );
            total += weight;
        }
        places[node] = (sum.0 / total, sum.1 / total);
    }
    let extent = |pick: fn(&Point) -> f64| {
        places
            .iter()
            .map(pick)
            .fold((f64::MAX, f64::MIN), |(low, high), own| {
                (low.min(own), high.max(own))
            })
    };
    let (x, y) = (extent(|place| place.0), extent(|place| place.1));
    let scale = (SIDE - 2.0 * MARGIN) / (x.1 - x.0).max(y.1 - y.0);
    places
        .iter()
        .map(|place| {
            (
                SIDE / 2.0 + scale * (place.0 - (x.0 + x.1) / 2.0),
                SIDE / 2.0 + scale * (place.1 - (y.0 + y.1) / 2.0),
            )
        })
        .collect()
}
