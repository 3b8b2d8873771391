//! Weights: which are allowed, and what becomes of an edge that several rows give one.

use rayon::prelude::*;
use serde::Serialize;
use strum::{EnumMessage, IntoStaticStr, VariantArray};

use super::labels::Labels;
use crate::support::choice::parse_by_name;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::Message;
use crate::support::text::excerpt;

/// The rounding error of C(e) grows in proportion to the largest weight.
const WEIGHTS: std::ops::RangeInclusive<f64> = 1e-12..=1e6;

/// Refuses a weight for which the forest index is undefined or cannot be had to 1e-6.
pub fn check_weight(weight: f64) -> Result<f64> {
    if !(weight.is_finite() && weight > 0.0) {
        refuse!(
            "the weight {weight} is not a positive, finite number";
            "remove the row, or read the graph unweighted"
        );
    }
    if !WEIGHTS.contains(&weight) {
        refuse!(
            "the weight {weight:e} is outside {:e} to {:e}, where results are right to 1e-6",
            WEIGHTS.start(),
            WEIGHTS.end();
            "rescale the weights"
        );
    }
    Ok(weight)
}

/// What becomes of an edge that is listed more than once with a weight.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, VariantArray, IntoStaticStr, EnumMessage,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Repeats {
    /// The rows must agree, and make one edge of that weight
    #[default]
    Same,
    /// Add the weights
    Sum,
    /// Average the weights
    Mean,
    /// Keep the smallest
    Min,
    /// Keep the largest
    Max,
}

parse_by_name!(Repeats, "rule for repeats");

/// How weighted rows become edges.
pub struct Merging {
    pub repeats: Repeats,
    /// The remedy for rows that must agree and do not.
    pub on_conflict: Message,
    /// An edge that is lighter once merged is dropped. Its ends stay.
    pub min_weight: Option<f64>,
    /// Whether the graph gets the weights, or they only serve `min_weight`.
    pub keeps_weights: bool,
}

impl Default for Merging {
    fn default() -> Self {
        Self {
            repeats: Repeats::Same,
            on_conflict: "give each edge one weight".into(),
            min_weight: None,
            keeps_weights: true,
        }
    }
}

#[derive(Default)]
pub struct Merged {
    /// Sorted.
    pub edges: Vec<[u32; 2]>,
    /// Empty, or one for each edge.
    pub weights: Vec<f64>,
    pub too_light: usize,
}

struct Row {
    edge: [u32; 2],
    weight: f64,
}

impl Merging {
    pub fn merge(&self, labels: &Labels, rows: Vec<[u32; 2]>, weights: Vec<f64>) -> Result<Merged> {
        let rows = rows.into_iter().zip(weights);
        let mut rows: Vec<Row> = rows.map(|(edge, weight)| Row { edge, weight }).collect();
        // Sorting by weight too keeps a sum's bits free of the rows' order.
        rows.par_sort_unstable_by(|a, b| a.edge.cmp(&b.edge).then(a.weight.total_cmp(&b.weight)));

        let mut merged = Merged::default();
        for group in rows.chunk_by(|a, b| a.edge == b.edge) {
            let edge = group[0].edge;
            let weight = self.weight_of(group, labels)?;
            if self.min_weight.is_some_and(|least| weight < least) {
                merged.too_light += 1;
                continue;
            }
            merged.edges.push(edge);
            if self.keeps_weights {
                check_weight(weight).map_err(|error| error.at(describe(edge, labels)))?;
                merged.weights.push(weight);
            }
        }
        Ok(merged)
    }

    /// Of one edge's rows, which are sorted by weight.
    fn weight_of(&self, group: &[Row], labels: &Labels) -> Result<f64> {
        let least = group[0].weight;
        let most = group[group.len() - 1].weight;
        let sum: f64 = group.iter().map(|row| row.weight).sum();
        match self.repeats {
            Repeats::Same if least != most => {
                let edge = describe(group[0].edge, labels);
                let cause = format!("{edge} is listed with the weights {least} and {most}");
                Err(Error::input(cause).advise(self.on_conflict.clone()))
            }
            Repeats::Same | Repeats::Min => Ok(least),
            Repeats::Max => Ok(most),
            Repeats::Sum => Ok(sum),
            Repeats::Mean => Ok(sum / group.len() as f64),
        }
    }
}

fn describe(edge: [u32; 2], labels: &Labels) -> String {
    let [u, v] = edge.map(|node| excerpt(&labels.get(node as usize)));
    format!("the edge {u} – {v}")
}
