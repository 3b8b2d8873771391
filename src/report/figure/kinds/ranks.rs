//! A critical-difference diagram (Demšar 2006, Figure 1). Its bars come from Wilcoxon's tests with
//! Holm's correction and not from one critical difference, as Benavoli et al. (2016) advise.

use std::ops::Range;

use super::FigureKind;
use crate::experiment::spec::Form;
use crate::report::figure::medium::Medium;
use crate::report::ranking::Ranking;
use crate::report::results::{Selection, method_title};
use crate::report::svg::{
    Align, Canvas, INK, MUTED, Point, Size, extra_height, fit_lines, line_height, text_width,
};
use crate::support::text::counted;

const SCREEN_WIDTH: f64 = 640.0;
const TEXT: f64 = 13.0;
const SMALL_TEXT: f64 = 12.0;
const MARGIN: f64 = 7.0;

/// The labels of one side take at most this share of the width.
const LABEL_SHARE: f64 = 0.3;
/// From a label to the axis' end.
const LABEL_GAP: f64 = 14.0;
const LABEL_ROW: f64 = 21.0;

/// From the top.
const AXIS_LEVEL: f64 = 48.0;
const TICK: f64 = 5.0;
const LEAST_TICK_GAP: f64 = 22.0;

const BAR_ROW: f64 = 10.0;
/// Past a bar's outer methods, so that it shows even if they have one rank.
const OVERHANG: f64 = 5.0;

const BARS_NOTE: &str = "A bar joins methods that the tests do not tell apart.";

pub struct Ranks;

impl FigureKind for Ranks {
    fn form(&self) -> Form {
        Form::Picture
    }

    fn svg(&self, selection: &Selection) -> String {
        let medium = Medium::of(selection.output.appearance.width);
        let width = medium.width().unwrap_or(SCREEN_WIDTH);
        let ranking = Ranking::of(selection);
        let diagram = Diagram::new(selection, &ranking, width);
        let footer = fit_lines(&footer(&ranking), SMALL_TEXT, width - 2.0 * MARGIN);
        let footer_start = Point::new(MARGIN, diagram.height() + SMALL_TEXT);
        let height = footer_start.y + line_height(SMALL_TEXT) * footer.len() as f64;
        medium.picture(Size { width, height }, |canvas| {
            diagram.draw(canvas);
            canvas.lines(&footer, footer_start, SMALL_TEXT, Align::Left, MUTED);
        })
    }

    fn note(&self, selection: &Selection) -> String {
        let ranking = Ranking::of(selection);
        let mut sentences = vec![
            "Each method hangs from its mean rank, which also follows its name.".to_owned(),
            ranking.unit_note(),
            Ranking::tests_note(),
        ];
        sentences.extend(ranking.omissions());
        sentences.join(" ")
    }

    fn is_wide(&self, _: &Selection) -> bool {
        true
    }
}

fn footer(ranking: &Ranking) -> String {
    let mut text = ranking.conclusion();
    if !bars(ranking).is_empty() {
        text = format!("{text} {BARS_NOTE}");
    }
    if !ranking.omissions().is_empty() {
        text += " Some of the graphs are left out.";
    }
    text
}

/// Without a verdict there are none.
fn bars(ranking: &Ranking) -> &[Range<usize>] {
    ranking
        .verdict
        .as_ref()
        .map_or(&[], |verdict| &verdict.groups)
}

struct Diagram<'a> {
    ranking: &'a Ranking,
    /// Where rank 1 and the last rank are.
    axis: Range<f64>,
    /// The better half on the left and the worse on the right, each from the top.
    sides: [Vec<Label>; 2],
}

struct Label {
    mean_rank: f64,
    lines: Vec<String>,
}

impl Label {
    fn height(&self) -> f64 {
        LABEL_ROW + extra_height(&self.lines, TEXT)
    }
}

impl<'a> Diagram<'a> {
    fn new(selection: &Selection, ranking: &'a Ranking, width: f64) -> Self {
        let methods = selection.methods();
        let mut left = Vec::new();
        for standing in &ranking.standings {
            let title = method_title(selection.results.spec, &standing.method, &methods);
            let text = format!("{title} ({:.2})", standing.mean_rank);
            left.push(Label {
                mean_rank: standing.mean_rank,
                lines: fit_lines(&text, TEXT, LABEL_SHARE * width),
            });
        }
        // The outermost method of a side comes first, so that no two lines cross.
        let mut right = left.split_off(left.len().div_ceil(2));
        right.reverse();

        let room = |side: &[Label]| {
            let lines = side.iter().flat_map(|label| &label.lines);
            let widths = lines.map(|line| text_width(line, TEXT));
            MARGIN + widths.fold(0.0, f64::max) + LABEL_GAP
        };
        Self {
            ranking,
            axis: room(&left)..width - room(&right),
            sides: [left, right],
        }
    }

    fn x(&self, rank: f64) -> f64 {
        let steps = self.ranking.standings.len().max(2) - 1;
        self.axis.start + (self.axis.end - self.axis.start) * (rank - 1.0) / steps as f64
    }

    fn first_label_level(&self) -> f64 {
        AXIS_LEVEL + BAR_ROW * bars(self.ranking).len() as f64 + LABEL_ROW
    }

    fn height(&self) -> f64 {
        if self.ranking.standings.is_empty() {
            return 0.0;
        }
        let sides = self.sides.iter();
        let heights = sides.map(|side| side.iter().map(Label::height).sum::<f64>());
        self.first_label_level() + heights.fold(0.0, f64::max) - LABEL_ROW / 2.0
    }

    fn draw(&self, canvas: &Canvas) {
        if self.ranking.standings.is_empty() {
            return;
        }
        self.draw_axis(canvas);
        let [left, right] = &self.sides;
        self.draw_labels(canvas, left, self.axis.start - LABEL_GAP, Align::Right);
        self.draw_labels(canvas, right, self.axis.end + LABEL_GAP, Align::Left);
        self.draw_bars(canvas);
    }

    fn draw_axis(&self, canvas: &Canvas) {
        let title = format!(
            "Mean rank over {} (1 is best)",
            counted(self.ranking.graphs, "graph")
        );
        let top = Point::new(canvas.centre().x, TEXT);
        canvas.text(&title, top, SMALL_TEXT, Align::Centre, INK);
        let ends = [self.axis.start, self.axis.end].map(|x| Point::new(x, AXIS_LEVEL));
        canvas.line(&ends, INK, 1.0);

        let stride = (LEAST_TICK_GAP / (self.x(2.0) - self.x(1.0))).ceil() as usize;
        for rank in (1..=self.ranking.standings.len()).step_by(stride.max(1)) {
            let foot = Point::new(self.x(rank as f64), AXIS_LEVEL);
            canvas.line(&[foot, foot - Point::new(0.0, TICK)], INK, 1.0);
            let above = foot - Point::new(0.0, TICK + 0.7 * SMALL_TEXT);
            canvas.text(&rank.to_string(), above, SMALL_TEXT, Align::Centre, INK);
        }
    }

    /// The texts start or end at `edge`.
    fn draw_labels(&self, canvas: &Canvas, labels: &[Label], edge: f64, align: Align) {
        let mut y = self.first_label_level();
        for label in labels {
            let x = self.x(label.mean_rank);
            let end = edge + TICK * (x - edge).signum();
            let corners = [(x, AXIS_LEVEL), (x, y), (end, y)];
            canvas.line(&corners.map(|(x, y)| Point::new(x, y)), MUTED, 0.9);
            canvas.lines(&label.lines, Point::new(edge, y), TEXT, align, INK);
            y += label.height();
        }
    }

    /// A dot marks each method of a bar, as its overhang may cross the line of another.
    fn draw_bars(&self, canvas: &Canvas) {
        for (row, places) in bars(self.ranking).iter().enumerate() {
            let y = AXIS_LEVEL + BAR_ROW * (row + 1) as f64;
            let members = self.ranking.standings[places.clone()].iter();
            let dots =
                Vec::from_iter(members.map(|standing| Point::new(self.x(standing.mean_rank), y)));
            let overhang = Point::new(OVERHANG, 0.0);
            canvas.line(
                &[dots[0] - overhang, dots[dots.len() - 1] + overhang],
                INK,
                3.0,
            );
            for dot in dots {
                canvas.disc(dot, 3.0, INK);
            }
        }
    }
}
