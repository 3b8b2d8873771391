//! What the options say of the weights, for a file and for a caller's own rows alike.

use super::options::{ReadKey, ReadOptions};
use crate::graph::Graph;
use crate::graph::merging::{Merging, Repeats};
use crate::support::error::{Error, Result};
use crate::support::message::message;

impl ReadOptions {
    /// Whether each row's weight must be read, for the graph or only for a threshold.
    pub(crate) fn needs_weights(&self) -> bool {
        (self.weighted || self.min_weight.is_some()) && !self.counts_rows()
    }

    pub(super) fn counts_rows(&self) -> bool {
        self.repeats == Some(Repeats::Count)
    }

    /// An option about weights must not be passed over for want of them.
    pub(super) fn check_weights_are_used(&self) -> Result<()> {
        let (key, effect) = if self.weight.is_some() && !self.needs_weights() {
            (ReadKey::Weight, "names")
        } else if self.invert_weights && !self.needs_weights() {
            (ReadKey::InvertWeights, "inverts")
        } else if self.weight_scale.is_some() && !self.weighted && !self.counts_rows() {
            (ReadKey::WeightScale, "divides")
        } else {
            return Ok(());
        };
        let remedy = match key {
            _ if self.counts_rows() => message!["leave out that or ", ReadKey::Repeats.is("count")],
            ReadKey::WeightScale => message!["add ", ReadKey::Weighted],
            _ => message!["add ", ReadKey::Weighted, " or ", ReadKey::MinWeight],
        };
        let cause = message![key, format!(" {effect} the weights, but nothing uses them")];
        Err(Error::input(cause).advise(remedy))
    }

    /// `usual` is what the format says of repeats.
    pub(super) fn merging(&self, usual: Repeats) -> Merging {
        let repeats = match self.repeats.unwrap_or(usual) {
            // Where weights only choose the edges, one row that is heavy enough will do.
            Repeats::Same if !self.weighted => Repeats::Max,
            rule => rule,
        };
        let sum = ReadKey::Repeats.is("sum");
        Merging {
            inverts: self.invert_weights,
            repeats,
            on_conflict: message!["say how to merge them with ", sum, ", mean, min or max"],
            min_weight: self.min_weight,
            keeps_weights: self.weighted || self.counts_rows(),
            scale: self.weight_scale,
        }
    }

    /// [`Graph::from_weighted_numbered_edges`] with the weights treated as a file's would be, under
    /// `weighted`, `invert_weights`, `repeats`, `min_weight` and `weight_scale`. The other options
    /// play no part. A refusal calls an edge what `name` makes of its ends.
    ///
    /// ```
    /// let options = forestcut::ReadOptions::default().with("weighted", "true")?;
    /// let rows = [(0, 1, 4e9), (1, 2, 1e9)];
    /// let name = |u, v| format!("the route from {u} to {v}");
    /// assert!(options.weigh(3, rows, name).is_err());
    /// assert_eq!(options.with("weight_scale", "max")?.weigh(3, rows, name)?.weight(1), 0.25);
    /// # Ok::<(), forestcut::Error>(())
    /// ```
    pub fn weigh(
        &self,
        nodes: usize,
        rows: impl IntoIterator<Item = (usize, usize, f64)>,
        name: impl Fn(usize, usize) -> String,
    ) -> Result<Graph> {
        self.check_weights_are_used()?;
        let weight = |stated| if self.needs_weights() { stated } else { 1.0 };
        let rows = rows
            .into_iter()
            .map(|(u, v, stated)| (u, v, weight(stated)));
        Graph::from_numbered_rows(nodes, rows, &self.merging(Repeats::Same), &name)
    }
}
