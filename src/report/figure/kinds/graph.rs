//! A tiny graph, drawn with its computed values: Figures 1 and 2.

use plotters::style::WHITE;

use super::{FIRST_MEMBER_NOTE, FigureKind, first_members, note_with_families};
use crate::experiment::checks::Subsets;
use crate::experiment::job::{Check, Work};
use crate::experiment::spec::{Form, Needs};
use crate::report::figure::graph_layout::layout;
use crate::report::figure::medium::Medium;
use crate::report::figure::style::Style;
use crate::report::results::{Found, Selection, Subject};
use crate::report::svg::{Align, Canvas, INK, MUTED, Point, Size, extra_height, fit_lines};
use crate::support::text::significant;

/// Of the square that holds a graph and its title. In print it may be smaller.
const SIDE: f64 = 380.0;
const SMALLEST_SIDE: f64 = 300.0;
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

    fn form(&self) -> Form {
        Form::Picture
    }

    /// The subjects side by side. The output's `edges` are called e₁, e₂, … and explained below.
    fn svg(&self, selection: &Selection) -> String {
        let subjects = first_members(selection);
        let medium = Medium::of(selection.output.appearance.width);
        let columns = medium.columns(subjects.len(), SMALLEST_SIDE);
        let width = medium.width().unwrap_or(SIDE * columns as f64);
        let side = SIDE.min((width / columns as f64).floor());

        let marked = &selection.output.edges;
        let panels = Vec::from_iter(
            subjects
                .iter()
                .map(|subject| Panel::new(subject, marked, side)),
        );
        let cell_size = Size {
            width: side,
            height: panels.iter().map(Panel::height).fold(side, f64::max),
        };
        let height = cell_size.height * panels.len().div_ceil(columns) as f64;
        medium.picture(Size { width, height }, |canvas| {
            let cells = canvas.cells(0.0, panels.len(), columns, cell_size);
            for (cell, panel) in cells.iter().zip(&panels) {
                panel.draw(cell);
            }
        })
    }

    fn note(&self, selection: &Selection) -> String {
        let note = "Each edge shows its centrality C(e). Betweenness counts ordered pairs.";
        note_with_families(selection, note, FIRST_MEMBER_NOTE)
    }
}

struct Panel<'a> {
    title: Vec<String>,
    side: f64,
    /// Of the square, which a title of several lines pushes down.
    centre: Point,
    drawing: Found<Drawing<'a>>,
    caption: Vec<String>,
}

impl<'a> Panel<'a> {
    fn new(subject: &Subject<'a>, marked: &'a [[String; 2]], side: f64) -> Self {
        let room = side - TEXT;
        let title = fit_lines(&subject.dataset().title(), TITLE_TEXT, room);
        let centre = Point::new(side / 2.0, side / 2.0 + extra_height(&title, TITLE_TEXT));
        let drawing = subject
            .subsets()
            .map(|subsets| Drawing::new(subsets, marked, centre, side));
        let sentences = drawing.iter().flat_map(Drawing::caption);
        let caption = sentences
            .flat_map(|line| fit_lines(&line, TEXT, room))
            .collect();
        Self {
            title,
            side,
            centre,
            drawing,
            caption,
        }
    }

    /// Of a line of the caption.
    fn level(&self, row: usize) -> f64 {
        self.centre.y + self.side / 2.0 + CAPTION_ROW * row as f64
    }

    fn height(&self) -> f64 {
        self.level(self.caption.len()) + CAPTION_ROW / 2.0
    }

    fn draw(&self, cell: &Canvas) {
        let top = Point::new(self.centre.x, TITLE_TEXT);
        cell.lines(&self.title, top, TITLE_TEXT, Align::Centre, INK);
        match &self.drawing {
            Ok(drawing) => {
                drawing.draw_edges(cell);
                drawing.draw_nodes(cell);
            }
            Err(absence) => {
                let lines = fit_lines(&absence.describe(), SMALL_TEXT, self.side - MARGIN);
                cell.paragraph(&lines, self.centre, SMALL_TEXT, MUTED);
            }
        }
        for (row, line) in self.caption.iter().enumerate() {
            let at = Point::new(self.centre.x, self.level(row));
            cell.text(line, at, TEXT, Align::Centre, INK);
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
    fn new(subsets: &'a Subsets, marked: &'a [[String; 2]], centre: Point, side: f64) -> Self {
        let mut labels: Vec<&String> = subsets.edges.iter().flatten().collect();
        // Shorter first, which puts numbers in their order.
        labels.sort_by_key(|label| (label.len(), *label));
        labels.dedup();
        let node = |label: &String| labels.iter().position(|known| *known == label).unwrap_or(0);
        let edges = Vec::from_iter(subsets.edges.iter().map(|[u, v]| [node(u), node(v)]));
        let offsets = layout(labels.len(), &edges, side - 2.0 * MARGIN);
        Self {
            subsets,
            labels,
            places: offsets.into_iter().map(|shift| centre + shift).collect(),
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

    fn caption(&self) -> Vec<String> {
        let mut lines = Vec::from_iter(self.marks.iter().map(|mark| self.describe(mark)));
        lines.extend(self.describe_first_after_second());
        lines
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
