//! A tiny graph, drawn with its computed values: Figures 1 and 2.

use plotters::style::WHITE;

use super::FigureKind;
use crate::experiment::checks::Subsets;
use crate::experiment::job::{Check, Work};
use crate::experiment::spec::Needs;
use crate::report::figure::graph_layout::layout;
use crate::report::figure::style::Style;
use crate::report::results::{Selection, Subject};
use crate::report::svg::{Align, Canvas, INK, MUTED, Point, Size, picture, wrap};
use crate::support::text::significant;

/// Of the square that holds a graph and its title.
const SIDE: f64 = 380.0;
const CENTRE: Point = Point::new(SIDE / 2.0, SIDE / 2.0);
const MARGIN: f64 = 48.0;
const CAPTION_ROW: f64 = 20.0;
const TITLE_TEXT: f64 = 14.0;
const TEXT: f64 = 13.0;
const SMALL_TEXT: f64 = 12.0;

pub struct TinyGraph;

impl FigureKind for TinyGraph {
    fn needs(&self) -> Needs {
        Needs::Work(&[Work::Check(Check::Subsets)])
    }

    /// The subjects side by side. The output's `edges` are called e₁, e₂, … and explained below.
    fn svg(&self, selection: &Selection) -> String {
        let (subjects, marked) = (&selection.subjects, &selection.output.edges);
        let caption_rows = marked.len() + usize::from(marked.len() > 1);
        let size = Size {
            width: SIDE * subjects.len() as f64,
            height: SIDE + CAPTION_ROW * (caption_rows as f64 + 0.5),
        };
        picture(size, |canvas| {
            let cells = canvas.cells(0.0, 1, subjects.len());
            for (cell, subject) in cells.iter().zip(subjects) {
                draw_subject(cell, subject, marked);
            }
        })
    }

    fn note(&self) -> &'static str {
        "Each edge shows its centrality C(e). Betweenness counts ordered pairs."
    }
}

fn draw_subject(cell: &Canvas, subject: &Subject, marked: &[[String; 2]]) {
    let title = subject.dataset().title();
    let top = Point::new(CENTRE.x, TITLE_TEXT);
    cell.text(&title, top, TITLE_TEXT, Align::Centre, INK);
    match subject.subsets() {
        Ok(subsets) => {
            let drawing = Drawing::new(subsets, marked);
            drawing.draw_edges(cell);
            drawing.draw_nodes(cell);
            drawing.draw_caption(cell);
        }
        Err(absence) => {
            let lines = wrap(&absence.describe(), SMALL_TEXT, SIDE - MARGIN);
            cell.paragraph(&lines, CENTRE, SMALL_TEXT, MUTED);
        }
    }
}

struct Drawing<'a> {
    subsets: &'a Subsets,
    /// Of each node.
    labels: Vec<&'a String>,
    places: Vec<Point>,
    /// The nodes at the ends of each edge.
    edges: Vec<[usize; 2]>,
    marks: Vec<Mark<'a>>,
}

/// An edge that the spec singles out.
struct Mark<'a> {
    name: String,
    ends: &'a [String; 2],
    /// Its number, if the graph has it.
    edge: Option<usize>,
    style: Style,
}

impl<'a> Drawing<'a> {
    fn new(subsets: &'a Subsets, marked: &'a [[String; 2]]) -> Self {
        let mut labels: Vec<&String> = subsets.edges.iter().flatten().collect();
        // Shorter first, which puts numbers in their order.
        labels.sort_by_key(|label| (label.len(), *label));
        labels.dedup();
        let node = |label: &String| labels.iter().position(|known| *known == label).unwrap_or(0);
        let edges = Vec::from_iter(subsets.edges.iter().map(|[u, v]| [node(u), node(v)]));
        let offsets = layout(labels.len(), &edges, SIDE - 2.0 * MARGIN);
        Self {
            subsets,
            labels,
            places: offsets.into_iter().map(|shift| CENTRE + shift).collect(),
            edges,
            marks: marks(subsets, marked),
        }
    }

    fn centrality(&self, edge: usize) -> f64 {
        self.subsets.gain(1 << edge, 0)
    }

    fn draw_edges(&self, cell: &Canvas) {
        for (edge, nodes) in self.edges.iter().enumerate() {
            let ends = nodes.map(|node| self.places[node]);
            let mut text = significant(self.centrality(edge), 3);
            let mut colour = MUTED;
            let mut width = 1.3;
            if let Some(mark) = self.marks.iter().find(|mark| mark.edge == Some(edge)) {
                text = format!("{}: {text}", mark.name);
                colour = mark.style.colour();
                width = 3.0;
            }
            cell.line(&ends, colour, width);
            let beside = self.place_beside(ends, &text);
            cell.text(&text, beside, TEXT, Align::Centre, colour);
        }
    }

    /// Where an edge's text goes: on its outer side, unless a node is in the way there.
    fn place_beside(&self, [from, to]: [Point; 2], text: &str) -> Point {
        let middle = (from + to) / 2.0;
        let along = to - from;
        let length = along.length().max(1.0);
        let normal = Point::new(-along.y, along.x) / length;
        let inward = normal * (self.centroid() - middle).dot(normal).signum();

        let is_in_the_way = |&place: &Point| {
            let offset = place - middle;
            offset.dot(inward) < -1.0 && offset.length() < length
        };
        // Beside a steep edge, a long text needs more room.
        let reach = 11.0 + 3.0 * text.chars().count() as f64 * normal.x.abs();
        if self.places.iter().any(is_in_the_way) {
            middle + inward * reach
        } else {
            middle - inward * reach
        }
    }

    fn centroid(&self) -> Point {
        let add = |sum, &place: &Point| sum + place / self.places.len() as f64;
        self.places.iter().fold(Point::default(), add)
    }

    fn draw_nodes(&self, cell: &Canvas) {
        for (label, &place) in self.labels.iter().zip(&self.places) {
            cell.disc(place, 12.0, INK);
            cell.disc(place, 10.8, WHITE);
            cell.text(label, place, SMALL_TEXT, Align::Centre, INK);
        }
    }

    fn draw_caption(&self, cell: &Canvas) {
        let mut lines = Vec::from_iter(self.marks.iter().map(|mark| self.describe(mark)));
        lines.extend(self.describe_first_after_second());
        for (row, line) in lines.iter().enumerate() {
            let centre = Point::new(CENTRE.x, SIDE + CAPTION_ROW * row as f64);
            cell.text(line, centre, TEXT, Align::Centre, INK);
        }
    }

    fn describe(&self, mark: &Mark) -> String {
        let name = &mark.name;
        let Some(edge) = mark.edge else {
            return format!("{name}: the graph has no edge {}", mark.ends.join("–"));
        };
        let centrality = significant(self.centrality(edge), 5);
        let betweenness = (self.subsets.betweenness[edge] * 100.0).round() / 100.0;
        format!("C({name}) = {centrality}, betweenness {betweenness}")
    }

    fn describe_first_after_second(&self) -> Option<String> {
        let first = self.marks.first()?.edge?;
        let second = self.marks.get(1)?.edge?;
        let gain = significant(self.subsets.gain(1 << first, 1 << second), 5);
        Some(format!("once e₂ is deleted, e₁ gains {gain}"))
    }
}

fn marks<'a>(subsets: &Subsets, marked: &'a [[String; 2]]) -> Vec<Mark<'a>> {
    // Style 0 is black, which would not stand out.
    let styles = (1..).map(Style::BuiltIn);
    let mut subscripts = "₁₂₃₄₅₆₇₈₉".chars();
    let mut marks = Vec::new();
    for (ends, style) in marked.iter().zip(styles) {
        marks.push(Mark {
            name: format!("e{}", subscripts.next().unwrap_or('ₙ')),
            ends,
            edge: subsets.find(ends),
            style,
        });
    }
    marks
}
