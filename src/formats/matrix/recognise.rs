//! Tells a matrix from a table of edges, by the top of the file.

use foldhash::HashSet;

use super::cell::{Cell, are_close, is_word};
use super::frame::{Frame, counts_up};
use super::grid::Line;
use super::survey::is_total;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::delimiter::MARKS;
use crate::formats::labels::whole_number;
use crate::formats::names::{self, NamedPair};
use crate::formats::options::{ReadKey, ReadOptions};
use crate::formats::rows::Rows;
use crate::formats::sample::Sample;

/// An edge list has two ends, a weight and a time. More columns of numbers are unusual.
const USUAL_COLUMNS: usize = 4;

/// A table of edges is hardly ever square and this large.
const LARGE_SQUARE: usize = 8;

enum Verdict {
    Edges,
    Matrix,
    Either,
}

/// Whether the rows are a matrix. It is in doubt if they are as likely to be edges.
pub fn recognises(rows: &Rows, options: &ReadOptions) -> Result<bool, Doubt> {
    if options.columns.is_some() {
        return Ok(false);
    }
    let Some(frame) = candidate(rows, options) else {
        refuse_matrix_of_words(rows)?;
        return Ok(false);
    };
    match verdict(&frame) {
        Verdict::Edges => Ok(false),
        Verdict::Matrix if options.format.is_none() => Ok(true),
        // `csv` names the format of edge lists, but a user may well say it of a matrix.
        Verdict::Matrix => Err(ask("this looks like a matrix", &frame, options)),
        Verdict::Either => Err(ask(
            "this could be a matrix or a list of edges",
            &frame,
            options,
        )),
    }
}

fn candidate<'a>(rows: &Rows<'a>, options: &ReadOptions) -> Option<Frame<'a>> {
    let frame = Frame::find(rows, options)?;
    let columns = frame.width() + usize::from(frame.labels.is_some());
    let is_entries = |line: &&Line| !line.from(frame.first).any(is_word);
    let rows_of_entries = frame.body.iter().filter(is_entries).count();
    (columns > 2 && 2 * rows_of_entries > frame.body.len()).then_some(frame)
}

/// An empty corner, and the same words along the top and down the side.
fn refuse_matrix_of_words(rows: &Rows) -> Result<(), Doubt> {
    const TELLING_LABELS: usize = 3;
    for mark in MARKS {
        let sample = Sample::up_to(TELLING_LABELS + 1, rows, mark);
        let Some((header, body)) = sample.rows.split_first() else {
            continue;
        };
        let labels = body.iter().map(|row| &row[0]);
        let names = header.iter().skip(1).take(TELLING_LABELS);
        let has_empty_corner = header[0].is_empty() && header.len() > TELLING_LABELS;
        if has_empty_corner && is_word(&header[1]) && labels.eq(names) {
            let cause = "this is labelled like a matrix, but its entries are words";
            let doubt = Doubt::new(cause, "write 0 for no edge, and 1 or a weight for an edge");
            return Err(doubt.showing(sample.shown(&Vec::new())));
        }
    }
    Ok(())
}

fn ask(cause: &str, frame: &Frame, options: &ReadOptions) -> Doubt {
    if frame.has_labels_in_title() {
        return Doubt::new(
            "this looks like a matrix with a second row or column of labels",
            "leave only the labels of the nodes",
        );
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
    let cause = format!("line {}: {cause}", frame.top_line());
    Doubt::new(
        cause,
        "name the columns `source` and `target` if each row is an edge",
    )
    .with([as_matrix])
    .with((2 * flawed_edges(frame) <= frame.body.len()).then_some(as_edges))
}

fn verdict(frame: &Frame) -> Verdict {
    if repeats_words_as_labels(frame)
        || frame
            .names
            .last()
            .is_some_and(|last| heads_totals(frame, last))
    {
        return Verdict::Matrix;
    }
    let signs = Signs::of(frame);
    let is_square = frame.height == frame.width() && signs.is_regular;
    let is_plain_square = is_square && signs.is_symmetric && signs.has_zero_diagonal;
    let header = frame.header.as_ref();
    if header.is_some_and(|header| names::surely_names_ends(&header.fields)) && !is_plain_square {
        return Verdict::Edges;
    }
    let labels = frame.top_labels();
    if labels.iter().collect::<HashSet<_>>().len() < labels.len() && !is_plain_square {
        return Verdict::Edges;
    }
    let verdict = if frame.width() < 3 {
        // Two columns of entries beside a label are also an edge and its weight.
        Verdict::Edges
    } else if is_plain_square {
        Verdict::Matrix
    } else if is_square {
        of_square(frame, &signs)
    } else {
        of_rectangle(frame, &signs)
    };
    match verdict {
        Verdict::Edges if is_cross_table(frame, &signs) => Verdict::Either,
        _ => verdict,
    }
}

/// People by events, say: words on both sides, and zeros strewn over most of the columns.
fn is_cross_table(frame: &Frame, signs: &Signs) -> bool {
    let Some(header) = &frame.header else {
        return false;
    };
    let names_edges =
        !names::pairs(&header.fields).is_empty() || names::usual_weight(&header.fields).is_some();
    let has_zero = |column| (0..frame.body.len()).any(|row| frame.cell(row, column).value() == 0.0);
    let with_zeros = (0..frame.width())
        .filter(|&column| has_zero(column))
        .count();
    frame.top_labels().into_iter().any(is_word)
        && (frame.width() > 2 || signs.is_binary)
        && 3 * with_zeros >= 2 * frame.width()
        && (!names_edges || names_a_series(frame))
}

fn of_square(frame: &Frame, signs: &Signs) -> Verdict {
    let has_form = signs.is_symmetric || signs.has_zero_diagonal;
    let flawed_edges = flawed_edges(frame);
    let names: HashSet<&str> = frame.names.iter().map(String::as_str).collect();
    let labels = frame.top_labels();
    let is_numbered = !labels.is_empty() && labels.iter().all(|label| names.contains(label));
    if frame.width() > USUAL_COLUMNS {
        return if has_form || signs.is_binary || signs.is_sparse || is_numbered {
            Verdict::Matrix
        } else if frame.width() >= LARGE_SQUARE || 2 * flawed_edges > frame.body.len() {
            Verdict::Either
        } else {
            Verdict::Edges
        };
    }
    let is_series = is_numbered || (labels.into_iter().any(is_word) && names_a_series(frame));
    let rules_out_edges = signs.has_zero_diagonal && flawed_edges > 0;
    if signs.is_laplacian || (has_form && signs.is_binary) || rules_out_edges {
        Verdict::Matrix
    } else if has_form || signs.is_binary || signs.is_sparse || is_series {
        Verdict::Either
    } else {
        Verdict::Edges
    }
}

/// Two sets of nodes, a matrix that is cut short, or one with totals: the reader finds out which.
fn of_rectangle(frame: &Frame, signs: &Signs) -> Verdict {
    let is_wide = frame.width() > USUAL_COLUMNS;
    let is_long = frame.body.len() > 2;
    let has_word_labels = frame.top_labels().into_iter().any(is_word);
    let has_form = signs.is_regular && (signs.is_symmetric || signs.has_zero_diagonal);
    let is_nearly_square = frame.height <= frame.width() + 1;
    let is_binary = signs.is_binary && (is_long || is_wide);
    if is_wide && is_long && has_form && is_nearly_square {
        return Verdict::Matrix;
    }
    if frame.labels.is_none() {
        let is_matrix = is_binary || signs.is_sparse || (is_wide && signs.is_fractional);
        return if is_matrix {
            Verdict::Matrix
        } else {
            Verdict::Edges
        };
    }
    let has_empty_corner = corner(frame) == Some("");
    if is_binary && (has_word_labels || has_empty_corner) {
        return Verdict::Matrix;
    }
    let has_hub = (0..frame.body.len()).all(|row| frame.cell(row, 0) == Cell::Number(0.0));
    let pairs = frame.header.as_ref().map(|own| names::pairs(&own.fields));
    let starts_with_pair = |pairs: &Vec<NamedPair>| {
        pairs
            .iter()
            .any(|pair| pair.columns[0] < frame.first && pair.columns[1] == frame.first)
    };
    if !has_word_labels && !has_empty_corner && pairs.as_ref().map_or(has_hub, starts_with_pair) {
        return Verdict::Edges;
    }
    let is_unpaired = pairs.is_some_and(|pairs| pairs.is_empty());
    let is_headed = names_a_series(frame) || (has_empty_corner && is_unpaired);
    let is_numbered =
        is_wide && has_empty_corner && counts_up(frame.names.iter().map(String::as_str));
    let is_from_pandas = is_numbered && (signs.is_fractional || frame.width() >= LARGE_SQUARE);
    if is_binary || signs.is_sparse || (has_word_labels && is_headed) || is_from_pandas {
        Verdict::Either
    } else {
        Verdict::Edges
    }
}

/// Whether the words that name the columns also label the rows.
fn repeats_words_as_labels(frame: &Frame) -> bool {
    let names: HashSet<&str> = frame.names.iter().map(String::as_str).collect();
    let mut labels = frame.top_labels();
    let fewer = labels.len().min(names.len());
    labels.sort_unstable();
    labels.dedup();
    labels.retain(|label| names.contains(label));
    labels.iter().any(|label| is_word(label)) && 2 * labels.len() > fewer
}

/// `Total`, after names that are the rows' labels.
fn heads_totals(frame: &Frame, name: &str) -> bool {
    let labels = frame.top_labels();
    let mut pairs = labels.iter().zip(&frame.names[..frame.names.len() - 1]);
    is_total(name) && labels.len() > 2 && pairs.all(|(label, name)| label == name)
}

fn corner<'f>(frame: &'f Frame) -> Option<&'f str> {
    Some(frame.header.as_ref()?.field(frame.labels?))
}

/// `E1`, `E2`, `E3`, to which the corner does not belong.
fn names_a_series(frame: &Frame) -> bool {
    let stem = |name: &str| {
        name.trim_end_matches(|c: char| c.is_ascii_digit())
            .to_owned()
    };
    let Some(first) = frame.names.first().map(|name| stem(name)) else {
        return false;
    };
    let is_corner_apart = corner(frame).is_some_and(|own| own.is_empty() || stem(own) != first);
    is_corner_apart && frame.names.iter().all(|name| stem(name) == first)
}

/// Where the ends would start if the rows were edges: after an unnamed index.
fn first_end(frame: &Frame) -> usize {
    let header = frame.header.as_ref();
    let is_header_short = header.is_some_and(|own| frame.length(own) < frame.names.len());
    match frame.labels {
        Some(column) if corner(frame) != Some("") && !is_header_short => column,
        _ => frame.first,
    }
}

/// How many of the first rows would be loops or repeats, or have an end that is no label.
fn flawed_edges(frame: &Frame) -> usize {
    let first = first_end(frame);
    let is_label = |end: &&str| {
        is_word(end) || whole_number(end).is_some_and(|number| !number.starts_with('-'))
    };
    let mut seen = HashSet::default();
    let mut flawed = 0;
    for line in &frame.body {
        let ends = [line.field(first), line.field(first + 1)];
        let is_sound = ends.iter().all(is_label) && ends[0] != ends[1] && seen.insert(ends);
        flawed += usize::from(!is_sound);
    }
    flawed
}

/// What the entries of the first rows have that is typical of a matrix.
struct Signs {
    /// The rows are not ragged in the way of adjacency lists.
    is_regular: bool,
    is_symmetric: bool,
    has_zero_diagonal: bool,
    is_laplacian: bool,
    is_binary: bool,
    /// Zeros abound, also where an edge would have its ends.
    is_sparse: bool,
    /// Every column has fractions, so that none holds ids.
    is_fractional: bool,
}

impl Signs {
    fn of(frame: &Frame) -> Self {
        let rows = 0..frame.body.len();
        let columns = 0..frame.width();
        let value = |row: usize, column: usize| frame.cell(row, column).value();
        let whole_lines = &frame.body[..rows.len() - usize::from(frame.ends_abruptly())];
        let is_even = whole_lines
            .iter()
            .all(|line| line.width == frame.body[0].width);
        let is_regular = is_even || frame.is_staircase() || frame.has_inner_blanks();

        let mut cells = 0;
        let mut zeros = 0;
        let mut ones = 0;
        for line in &frame.body {
            for field in line.from(frame.first) {
                let cell = Cell::of(field);
                cells += 1;
                zeros += usize::from(cell != Cell::Word && cell.value() == 0.0);
                ones += usize::from(cell.value() == 1.0);
            }
        }
        let starts_with_zeros = |&row: &usize| {
            (is_regular || frame.length(&frame.body[row]) > 1)
                && value(row, 0) == 0.0
                && value(row, 1) == 0.0
        };
        let zero_starts = rows.clone().filter(starts_with_zeros).count();
        let has_fraction = |column| rows.clone().any(|row| value(row, column).fract() != 0.0);
        let balances = |row: usize| {
            let others = columns.clone().filter(|&column| column != row);
            let outflow: f64 = others.map(|column| -value(row, column)).sum();
            outflow >= 0.0 && are_close(value(row, row), outflow)
        };
        Self {
            is_regular,
            is_symmetric: frame.starts_symmetric(),
            has_zero_diagonal: frame.starts_with_zero_diagonal(),
            is_laplacian: rows.clone().all(balances),
            is_binary: zeros + ones == cells,
            is_sparse: 3 * zeros >= cells && zero_starts >= 2 && 10 * zero_starts >= rows.len(),
            is_fractional: columns.clone().all(has_fraction),
        }
    }
}
