//! Tells a matrix from a table of edges, by the top of the file.
//!
//! The same words along the top and down the side make a matrix, and so does a symmetric square
//! with an empty diagonal. Names for the ends, or a label that starts two rows, make edges. Else
//! the entries decide, and the fewer the columns, the more signs it takes.

use foldhash::HashSet;

use super::frame::Frame;
use super::survey::are_close;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::labels::whole_number;
use crate::formats::options::{ReadKey, ReadOptions};
use crate::formats::rows::{Rows, number};
use crate::formats::table::{Cell, Role, Row, Sample, counts_up, dialect, is_word, names};
use crate::support::message::message;

/// An edge list has two ends, a weight and a time. More columns of numbers are unusual.
const USUAL_COLUMNS: usize = 4;

/// A table of edges is hardly ever square and this large.
const LARGE_SQUARE: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Edges,
    Matrix,
    Either,
}

impl Verdict {
    fn of(is_matrix: bool, may_be_matrix: bool) -> Self {
        match (is_matrix, may_be_matrix) {
            (true, _) => Self::Matrix,
            (_, true) => Self::Either,
            _ => Self::Edges,
        }
    }
}

/// Whether the rows are a matrix. It is in doubt if they are as likely to be edges.
pub fn recognises(rows: &Rows, options: &ReadOptions) -> Result<bool, Doubt> {
    if options.columns.is_some() {
        return Ok(false);
    }
    let Some(frame) = Frame::find(rows, options).filter(has_entries) else {
        let has_matrix_labels = |sample: &Sample| is_labelled_alike(&sample.rows);
        let sample = dialect::best_by(rows, options.delimiter, has_matrix_labels);
        if has_matrix_labels(&sample) {
            let cause = "this is labelled like a matrix, but its entries are words";
            let doubt = Doubt::new(cause, "write 0 for no edge, and 1 or a weight for an edge");
            return Err(doubt.showing(sample.shown(&Vec::new())));
        }
        return Ok(false);
    };
    match Signs::of(&frame).verdict() {
        Verdict::Edges => Ok(false),
        Verdict::Matrix if options.format.is_none() => Ok(true),
        // `csv` names the format of edge lists, but a user may well say it of a matrix.
        Verdict::Matrix => Err(ask("looks like a matrix", &frame, options)),
        Verdict::Either => Err(ask("could be a matrix or a list of edges", &frame, options)),
    }
}

fn has_entries(frame: &Frame) -> bool {
    let columns = frame.width() + usize::from(frame.labels.is_some());
    let rows = frame.body.iter().filter(|row| row.width > frame.first);
    let with_words = rows
        .clone()
        .filter(|row| row.from(frame.first).any(is_word));
    // Two fields in every row are an edge each, whatever words they are.
    let is_wide = frame.header.width > 2 || frame.body.iter().any(|row| row.width > 2);
    is_wide && columns > 2 && 2 * with_words.count() < rows.count()
}

/// An empty corner, and the same three words along the top and down the side.
fn is_labelled_alike(rows: &[Row]) -> bool {
    let [header, body @ ..] = rows else {
        return false;
    };
    let labels = body.iter().take(3).map(|row| row.field(0));
    header.indent() == 1
        && header.len() > 3
        && is_word(header.field(1))
        && labels.eq(header.from(1).take(3))
}

fn ask(finding: &str, frame: &Frame, options: &ReadOptions) -> Doubt {
    if frame.has_labels_in_title {
        let cause = "this looks like a matrix with a second row or column of labels";
        return Doubt::new(cause, "leave only the labels of the nodes");
    }
    let mut as_matrix = Cure::new("if it is a matrix", ReadKey::Format, "matrix");
    if frame.height != frame.width() {
        as_matrix = as_matrix
            .when("if the rows and the columns are two sets of nodes")
            .and(ReadKey::Bipartite, "apart");
    }
    let first = first_end(frame);
    let mut columns = format!("{},{}", first + 1, first + 2);
    if options.needs_weights() {
        columns += &format!(",{}", first + 3);
    }
    let as_edges = Cure::new("if each row is an edge", ReadKey::Columns, columns);
    let remedy = message![
        "if each row is an edge, name its two ends with ",
        ReadKey::Columns
    ];
    Doubt::new(format!("line {}: this {finding}", frame.top_line()), remedy)
        .with([as_matrix])
        .with((2 * flawed_edges(frame) <= frame.body.len()).then_some(as_edges))
}

/// What the first rows have that is typical of a matrix.
struct Signs<'f> {
    frame: &'f Frame<'f>,
    labels: Vec<&'f str>,
    has_word_labels: bool,
    /// The labels that name a column too.
    named_labels: HashSet<&'f str>,
    /// The rows are not ragged in the way of adjacency lists.
    is_regular: bool,
    /// Symmetric, or with an empty diagonal.
    has_form: bool,
    is_binary: bool,
    /// Zeros abound, also where an edge would have its ends.
    is_sparse: bool,
}

impl<'f> Signs<'f> {
    fn of(frame: &'f Frame) -> Self {
        let body = &frame.body;
        let whole_rows = &body[..body.len() - usize::from(frame.ends_abruptly())];
        let is_even = whole_rows.iter().all(|row| row.width == body[0].width);
        let is_regular = is_even || frame.is_staircase() || frame.has_inner_blanks();
        let cells = || frame.entries().map(Cell::of);
        let is_zero = |cell: &Cell| *cell != Cell::Word && cell.value() == 0.0;
        let starts_with_zeros = |&row: &usize| {
            let is_long = is_regular || frame.length(&body[row]) > 1;
            is_long && frame.value(row, 0) == 0.0 && frame.value(row, 1) == 0.0
        };
        let zero_starts = (0..body.len()).filter(starts_with_zeros).count();
        let has_many_zeros = || 3 * cells().filter(is_zero).count() >= cells().count();
        let labels = frame.top_labels();
        let is_name = |label: &&str| frame.names.iter().any(|name| name == label);
        Self {
            frame,
            has_word_labels: labels.iter().copied().any(is_word),
            named_labels: labels.iter().copied().filter(is_name).collect(),
            labels,
            is_regular,
            has_form: frame.starts_symmetric() || frame.starts_with_zero_diagonal(),
            is_binary: cells().all(|cell| is_zero(&cell) || cell.value() == 1.0),
            is_sparse: zero_starts >= 2 && 10 * zero_starts >= body.len() && has_many_zeros(),
        }
    }

    fn verdict(&self) -> Verdict {
        let Self { frame, labels, .. } = self;
        let is_square = frame.height == frame.width() && self.is_regular;
        let is_plain_square =
            is_square && frame.starts_symmetric() && frame.starts_with_zero_diagonal();
        let repeats_label = HashSet::from_iter(labels).len() < labels.len();
        if self.is_labelled_twice() || (is_plain_square && frame.width() > 2) {
            return Verdict::Matrix;
        }
        if !is_plain_square && (repeats_label || names::surely_names_ends(&frame.header.fields)) {
            return Verdict::Edges;
        }
        let verdict = match frame.width() {
            // Two columns of entries beside a label are also an edge and its weight.
            ..3 => Verdict::Edges,
            _ if is_square => self.of_square(),
            _ => self.of_rectangle(),
        };
        Verdict::of(
            verdict == Verdict::Matrix,
            verdict == Verdict::Either || self.is_cross_table(),
        )
    }

    /// Whether words name the columns and label the rows too, or numbers do before a total.
    fn is_labelled_twice(&self) -> bool {
        let Self { frame, labels, .. } = self;
        let Some((last, others)) = frame.names.split_last() else {
            return false;
        };
        let fewer = labels.len().min(HashSet::from_iter(&frame.names).len());
        let are_in_order = labels.iter().zip(others).all(|(label, name)| label == name);
        let has_word = self.named_labels.iter().copied().any(is_word);
        (has_word && 2 * self.named_labels.len() > fewer)
            || (Role::Total.is(last) && labels.len() > 2 && are_in_order)
    }

    fn of_square(&self) -> Verdict {
        let frame = self.frame;
        let flawed_edges = flawed_edges(frame);
        let is_numbered = !self.labels.is_empty() && self.named_labels.len() == self.labels.len();
        let has_sign = self.has_form || self.is_binary || self.is_sparse || is_numbered;
        if frame.width() > USUAL_COLUMNS {
            let is_odd = frame.width() >= LARGE_SQUARE || 2 * flawed_edges > frame.body.len();
            return Verdict::of(has_sign, is_odd);
        }
        let balances = |row: usize| {
            let others = (0..frame.width()).filter(|&column| column != row);
            let outflow: f64 = others.map(|column| -frame.value(row, column)).sum();
            outflow >= 0.0 && are_close(frame.value(row, row), outflow)
        };
        let is_laplacian = (0..frame.body.len()).all(balances);
        let rules_out_edges = frame.starts_with_zero_diagonal() && flawed_edges > 0;
        let is_matrix = is_laplacian || (self.has_form && self.is_binary) || rules_out_edges;
        Verdict::of(
            is_matrix,
            has_sign || (self.has_word_labels && self.names_a_series()),
        )
    }

    /// Two sets of nodes, a matrix that is cut short, or one with totals: the reader finds out which.
    fn of_rectangle(&self) -> Verdict {
        let frame = self.frame;
        let is_wide = frame.width() > USUAL_COLUMNS;
        let is_long = frame.body.len() > 2;
        let is_binary = self.is_binary && (is_long || is_wide);
        let is_cut_square = is_wide
            && is_long
            && self.is_regular
            && self.has_form
            && frame.height <= frame.width() + 1;
        // Then no column holds ids.
        let is_fractional =
            is_wide && self.columns_with(|value| value.fract() != 0.0) == frame.width();
        if is_cut_square || frame.labels.is_none() {
            return Verdict::of(
                is_cut_square || is_binary || self.is_sparse || is_fractional,
                false,
            );
        }

        let has_empty_corner = frame.corner() == Some("");
        let pairs = names::pairs(&frame.header.fields);
        let starts_with_ends = match frame.has_header() {
            true => pairs.iter().any(|pair| pair.columns[1] == frame.first),
            false => frame
                .column(frame.first)
                .all(|field| number(field) == Some(0.0)),
        };
        if !self.has_word_labels && !has_empty_corner {
            return Verdict::of(false, !starts_with_ends && (is_binary || self.is_sparse));
        }
        let is_headed = self.names_a_series() || (has_empty_corner && pairs.is_empty());
        let is_numbered = has_empty_corner && counts_up(frame.names.iter().map(String::as_str));
        let is_from_pandas = is_numbered && (is_fractional || frame.width() >= LARGE_SQUARE);
        Verdict::of(
            is_binary,
            self.is_sparse || (self.has_word_labels && is_headed) || is_from_pandas,
        )
    }

    /// People by events, say: words on both sides, and zeros strewn over most of the columns.
    fn is_cross_table(&self) -> bool {
        let header = &self.frame.header.fields;
        let names_edges =
            || !names::pairs(header).is_empty() || names::usual_weight(header).is_some();
        self.frame.has_header()
            && self.has_word_labels
            && (self.frame.width() > 2 || self.is_binary)
            && 3 * self.columns_with(|value| value == 0.0) >= 2 * self.frame.width()
            && (!names_edges() || self.names_a_series())
    }

    fn columns_with(&self, test: fn(f64) -> bool) -> usize {
        let frame = self.frame;
        let has_one =
            |&column: &usize| (0..frame.body.len()).any(|row| test(frame.value(row, column)));
        (0..frame.width()).filter(has_one).count()
    }

    /// `E1`, `E2`, `E3`, to which the corner does not belong.
    fn names_a_series(&self) -> bool {
        let stem = |name: &'f str| name.trim_end_matches(|c: char| c.is_ascii_digit());
        let stems: HashSet<&str> = self.frame.names.iter().map(|name| stem(name)).collect();
        let is_apart = |corner: &'f str| corner.is_empty() || !stems.contains(stem(corner));
        stems.len() == 1 && self.frame.corner().is_some_and(is_apart)
    }
}

/// Where the ends would start if the rows were edges: after an unnamed index.
fn first_end(frame: &Frame) -> usize {
    let is_header_short = frame.length(&frame.header) < frame.names.len();
    let is_index = frame.corner() == Some("") || is_header_short;
    frame.labels.filter(|_| !is_index).unwrap_or(frame.first)
}

/// How many of the first rows would be loops or repeats, or have an end that is no label.
fn flawed_edges(frame: &Frame) -> usize {
    let first = first_end(frame);
    let is_label =
        |end: &&str| is_word(end) || whole_number(end).is_some_and(|id| !id.starts_with('-'));
    let rows = frame.column(first).zip(frame.column(first + 1));
    let sound = rows.filter(|(u, v)| is_label(u) && is_label(v) && u != v);
    frame.body.len() - HashSet::from_iter(sound).len()
}
