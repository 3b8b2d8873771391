//! Which node each row and each column stands for.

use foldhash::HashSet;

use super::frame::Frame;
use super::survey::{Strip, Survey};
use crate::formats::advice::{Cure, Doubt};
use crate::formats::collector::Collector;
use crate::formats::labels::{composed, whole_number};
use crate::formats::options::{Bipartite, ReadKey};
use crate::formats::table::names::plain;
use crate::formats::table::{Role, counts_up};
use crate::support::error::{Result, refuse};
use crate::support::text::{counted, excerpt};

pub struct Nodes {
    pub rows: Vec<String>,
    pub columns: Vec<String>,
}

impl Nodes {
    pub fn find(frame: &Frame, survey: &Survey, collector: &mut Collector) -> Result<Self, Doubt> {
        refuse_stray_totals(survey)?;
        let nodes = Self {
            rows: labels(&survey.rows, frame.labels.is_some(), "row")?,
            columns: labels(&survey.columns, frame.has_header(), "column")?,
        };
        let told = collector.options.bipartite;
        if told == Some(Bipartite::Apart) {
            collector.declare_bipartite();
            return Ok(nodes);
        }
        let is_labelled = frame.corner().is_some();
        let is_square = nodes.rows.len() == nodes.columns.len();
        if is_square && !is_labelled {
            if frame.is_bare() {
                refuse_numbered_edges(frame, collector)?;
                collector.remark("nodes numbered from 1");
            }
            return Ok(nodes.by_position(frame));
        }
        let shared = nodes.shared();
        if is_square && shared == nodes.rows.len() {
            return Ok(nodes);
        }
        if is_square && (nodes.are_respelt() || (nodes.are_numbered() && frame.starts_symmetric()))
        {
            collector.remark("rows and columns matched by position");
            return Ok(nodes.by_position(frame));
        }
        let is_merged = told == Some(Bipartite::Merged) && is_labelled;
        if is_merged && is_square && shared == 0 {
            return Ok(nodes.by_position(frame));
        }
        if is_merged && shared > 0 {
            return Ok(nodes);
        }
        if is_labelled && shared == 0 && !is_square && !nodes.are_numbered() && !nodes.are_respelt()
        {
            collector.remark(format!("bipartite, {}", nodes.size()));
            return Ok(nodes);
        }
        Err(nodes
            .mismatch(frame, shared)
            .at(format_args!("line {}", frame.top_line())))
    }

    /// Row i and column i are one node, which is called as the more telling side calls it.
    fn by_position(mut self, frame: &Frame) -> Self {
        let are_names_better = is_numbering(&self.rows) && !is_numbering(&self.columns);
        if frame.labels.is_none() || are_names_better {
            self.rows.clone_from(&self.columns);
        } else {
            self.columns.clone_from(&self.rows);
        }
        self
    }

    fn shared(&self) -> usize {
        let columns: HashSet<&String> = self.columns.iter().collect();
        self.rows.iter().filter(|row| columns.contains(row)).count()
    }

    fn are_numbered(&self) -> bool {
        is_numbering(&self.rows) || is_numbering(&self.columns)
    }

    /// R turns `Mary Ann` into `Mary.Ann` and `7` into `X7`, and only in the header.
    fn are_respelt(&self) -> bool {
        self.rows.iter().zip(&self.columns).all(|(row, column)| {
            let unprefixed = column.strip_prefix('X').unwrap_or(column);
            plain(row) == plain(column) || plain(row) == plain(unprefixed)
        })
    }

    fn size(&self) -> String {
        let rows = counted(self.rows.len(), "row");
        format!("{rows} and {}", counted(self.columns.len(), "column"))
    }

    /// Why the rows and the columns are not plainly one set of nodes, nor plainly two.
    fn mismatch(&self, frame: &Frame, shared: usize) -> Doubt {
        let size = self.size();
        let apart = "if the rows and the columns are two sets of nodes";
        let apart = Cure::new(apart, ReadKey::Bipartite, "apart");
        let merged = |condition| Cure::new(condition, ReadKey::Bipartite, "merged");
        let is_labelled = frame.corner().is_some();
        let is_square = self.rows.len() == self.columns.len();
        let has_ids = self.rows.iter().all(|row| whole_number(row).is_some());
        let is_part = shared == self.rows.len().min(self.columns.len()) || self.are_respelt();

        if is_square && shared == 0 {
            let cause = "the rows of this square matrix have other labels than its columns";
            let merged = merged("if they are the same nodes in the same order");
            return Doubt::new(cause, "label them alike").with([apart, merged]);
        }
        if is_labelled && shared > 0 && !is_part {
            let cause = format!("{} in this matrix", self.unmatched());
            let merged = merged("if no label is misspelt and they are one set of nodes");
            return Doubt::new(cause, "label the rows and the columns alike").with([merged, apart]);
        }
        let cause = if is_labelled && shared > 0 {
            format!("this matrix has {size}, and {}", self.unmatched())
        } else {
            format!("this matrix has {size}")
        };
        let remedy =
            "give each node a row and a column, or fetch the file again if it is cut short";
        let has_form = frame.starts_with_zero_diagonal() && frame.starts_symmetric();
        let is_one_set = has_form || (is_labelled && is_part && !has_ids);
        let apart = apart.when("if it is not cut short, and they are two sets of nodes");
        Doubt::new(cause, remedy).with((!is_one_set).then_some(apart))
    }

    fn unmatched(&self) -> String {
        let lone = |labels: &[String], other: &[String]| {
            let other = HashSet::from_iter(other);
            let label = labels.iter().find(|label| !other.contains(label))?;
            Some(excerpt(label))
        };
        let row = lone(&self.rows, &self.columns).unwrap_or_default();
        match lone(&self.columns, &self.rows) {
            Some(column) => format!("the column `{column}` has no row"),
            None => format!("the row `{row}` has no column"),
        }
    }
}

fn is_numbering(labels: &[String]) -> bool {
    counts_up(labels.iter().map(String::as_str))
}

/// The labels as written, or numbers from 1. `what` is "row" or "column".
fn labels(strips: &[Strip], are_written: bool, what: &str) -> Result<Vec<String>> {
    if !are_written {
        return Ok((1..=strips.len())
            .map(|number| number.to_string())
            .collect());
    }
    let mut labels = Vec::new();
    let mut seen = HashSet::default();
    for (strip, number) in strips.iter().zip(1..) {
        let line = strip.line.max(strips[0].line);
        let label = composed(&strip.label);
        if label.is_empty() {
            refuse!("line {line}: {what} {number} of the matrix has no label"; "add it");
        }
        if !seen.insert(label.clone()) {
            refuse!(
                "line {line}: two {what}s of the matrix are labelled `{}`", excerpt(&label);
                "give each node a label of its own"
            );
        }
        labels.push(label.into_owned());
    }
    Ok(labels)
}

/// Totals that were not taken off, as they do not add up or do not come last, are still no node.
fn refuse_stray_totals(survey: &Survey) -> Result<()> {
    let mut strips = survey.rows.iter().chain(&survey.columns);
    if let Some(strip) = strips.find(|strip| Role::Total.is(&strip.label)) {
        refuse!(
            "line {}: `{}` is not the last row or column and the sum of the others",
            strip.line, excerpt(&strip.label);
            "remove it, or rename it if it is a node"
        );
    }
    Ok(())
}

/// Numbers along the top and down the side, with 0 in the corner, may be labels or weights.
fn refuse_numbered_edges(frame: &Frame, collector: &Collector) -> Result<(), Doubt> {
    let top = frame.body[0].from(frame.first);
    let side = frame.column(frame.first);
    let is_numbered = top.clone().count() > 3 && counts_up(top) && counts_up(side);
    if !is_numbered || collector.options.header.is_some() {
        return Ok(());
    }
    let line = frame.top_line();
    let cause = format!("line {line}: the first row and column could be labels or weights");
    Err(Doubt::new(cause, "empty the corner if they are labels")
        .cure("if they are labels", ReadKey::Header, "yes")
        .cure("if they are weights", ReadKey::Header, "no"))
}
