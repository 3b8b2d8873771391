//! Where every format's rows go: labels and weights are read, declared nodes added, and all of it counted.

use std::borrow::Cow;

use super::options::{Bipartite, LabelKind, ReadOptions};
use super::rows::is_number;
use super::weights::WeightReader;
use crate::graph::Graph;
use crate::graph::builder::{Builder, Token};
use crate::graph::labels::is_integer;
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::{counted, excerpt};

const SIDES: [&str; 2] = ["L", "R"];

pub struct Collector<'a> {
    pub options: &'a ReadOptions,
    pub context: &'a Context,
    pub builder: Builder,
    weights: WeightReader,
    pub sides_apart: bool,
    pub rows: usize,
    /// In an adjacency list an edge that only one end lists means that lines have shifted.
    pub expect_each_edge_twice: bool,
    /// What the load's one-line report says besides the counts.
    pub remarks: Vec<String>,
}

/// `07`, `+7`, `7.0` and `7e0` as `7`.
pub fn whole_number(label: &str) -> Option<String> {
    let digits = label
        .split_once('.')
        .filter(|(_, fraction)| fraction.bytes().all(|byte| byte == b'0'))
        .map_or(label, |(whole, _)| whole);
    if is_integer(digits) {
        let magnitude = digits.trim_start_matches(['+', '-', '0']);
        return Some(if magnitude.is_empty() {
            "0".into()
        } else {
            format!(
                "{}{magnitude}",
                if digits.starts_with('-') { "-" } else { "" }
            )
        });
    }
    let value: f64 = label.parse().ok().filter(|_| is_number(label))?;
    (value.fract() == 0.0 && value.abs() < 9e15).then(|| (value as i64).to_string())
}

impl<'a> Collector<'a> {
    pub fn new(options: &'a ReadOptions, context: &'a Context) -> Self {
        let sides_apart = options.bipartite == Some(Bipartite::Apart);
        Self {
            options,
            context,
            builder: Builder::default(),
            weights: WeightReader::new(options.decimal),
            sides_apart,
            rows: 0,
            expect_each_edge_twice: false,
            remarks: Vec::new(),
        }
    }

    /// The file says that its two columns number their nodes separately.
    pub fn declare_bipartite(&mut self) {
        self.sides_apart = self.options.bipartite != Some(Bipartite::Merged);
        self.remarks.push(
            if self.sides_apart {
                "bipartite, sides kept apart"
            } else {
                "bipartite, id ranges merged"
            }
            .into(),
        );
    }

    #[inline]
    pub fn token(&mut self, label: &str, side: usize) -> Result<Token> {
        let mut label = Cow::from(label);
        if self.options.labels == Some(LabelKind::Numbers) {
            let not_whole = || {
                Error::input(format!(
                    "the label `{}` is not a whole number, as --labels numbers requires",
                    excerpt(&label)
                ))
            };
            label = whole_number(&label).ok_or_else(not_whole)?.into();
        }
        if self.sides_apart {
            label = format!("{}{label}", SIDES[side]).into();
        }
        Ok(self.builder.token(&label))
    }

    /// Adds one row. Its weight is read only if weights were asked for.
    #[inline]
    pub fn add(
        &mut self,
        line: usize,
        [u, v]: [&str; 2],
        weight: Option<&str>,
    ) -> Result<[Token; 2]> {
        let mut add = || {
            let ends = [self.token(u, 0)?, self.token(v, 1)?];
            // A loop is dropped, so its weight (a Laplacian's diagonal, say) need not be a valid one.
            let weight = match weight.filter(|weight| !weight.is_empty()) {
                _ if !self.options.weighted || ends[0] == ends[1] => None,
                Some(weight) => Some(self.weights.read(weight, line)?),
                None => {
                    refuse!(
                        "this row has no weight; leave out --weighted, or add the weight, or name its column with --columns"
                    )
                }
            };
            self.builder.add_edge(ends[0], ends[1], weight);
            self.rows += 1;
            Ok(ends)
        };
        add().map_err(|error: Error| error.at(format_args!("line {line}")))
    }

    /// Adds the nodes that a header declares, for each column, and no row uses.
    pub fn declare_nodes(&mut self, counts: [usize; 2]) {
        if self.options.drop_unused_nodes {
            return;
        }
        let added = match self.sides_apart {
            true => {
                self.builder.pad_to(counts[0], SIDES[0]) + self.builder.pad_to(counts[1], SIDES[1])
            }
            false => self.builder.pad_to(counts[0].max(counts[1]), ""),
        };
        if added > 0 {
            self.remarks
                .push(format!("{} without a row", counted(added, "declared node")));
        }
    }

    /// Notes columns that were left unread; `weights` if the first of them could be read as such.
    pub fn ignored_columns(&mut self, count: usize, weights: bool) {
        let hint = if weights && !self.options.weighted {
            " (--weighted reads weights)"
        } else {
            ""
        };
        if count > 0 {
            self.remarks
                .push(format!("{} ignored{hint}", counted(count, "column")));
        }
    }

    /// The graph, and what was done to get it.
    pub fn finish(self) -> Result<(Graph, Vec<String>)> {
        self.weights.finish()?;
        let merging = crate::graph::merging::Merging {
            repeats: self.options.repeats.unwrap_or_default(),
            on_conflict: "say how to merge them with --repeats sum, mean, min or max".into(),
            ..Default::default()
        };
        let crate::graph::builder::Built {
            graph,
            loops,
            repeats,
            ..
        } = self.builder.finish_with(&merging)?;
        if graph.edge_count() == 0 {
            refuse!(
                "no edges{}; a row needs the labels of two different nodes",
                if loops > 0 { ", only loops" } else { "" }
            );
        }
        if self.expect_each_edge_twice && repeats < graph.edge_count() {
            refuse!(
                "some edge is listed at only one of its ends; check for a stray or missing empty line, which stands for an isolated node"
            );
        }
        let counts = [
            counted(self.rows, "row"),
            format!(
                "{} and {} dropped",
                counted(loops, "loop"),
                counted(repeats, "repeat")
            ),
        ];
        Ok((graph, counts.into_iter().chain(self.remarks).collect()))
    }
}

/// Refuses a file with more or fewer `what` than its header, on `line`, declares.
pub fn check_count(line: usize, what: &str, declared: usize, found: usize) -> Result<()> {
    if declared != found {
        let cause = if found < declared {
            "the file is cut short; fetch it again"
        } else {
            "the file has been added to"
        };
        refuse!(
            "line {line}: {declared} {what} declared, {found} found: {cause}, or correct the count"
        );
    }
    Ok(())
}
