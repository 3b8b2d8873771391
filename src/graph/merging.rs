//! From the weights of rows to those of edges, in four steps:
//!
//! 1. Each row's weight is inverted, so that impedances in parallel add up as they should.
//! 2. The rows of an edge are merged.
//! 3. Edges that are too light are dropped.
//! 4. The rest are scaled. Only then must they be in range.

use rayon::prelude::*;
use serde::Serialize;
use strum::{EnumMessage, IntoStaticStr, VariantArray};

use super::labels::Labels;
use super::scale::{Scale, WEIGHTS, rescaling};
use crate::support::choice::parse_by_name;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::{Key, Message, message};
use crate::support::text::excerpt;

/// Weights that differ by no more than this share are one weight that was rounded in two ways.
const ROUNDING: f64 = 1e-12;

/// Whether two weights differ at most in their last bits.
pub fn are_one_weight(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= ROUNDING * a.abs().min(b.abs())
}

/// Refuses a weight for which the forest index is undefined or cannot be had to 1e-6.
pub fn check_weight(weight: f64) -> Result<f64> {
    if !(weight.is_finite() && weight > 0.0) {
        return Err(not_positive(weight));
    }
    if !WEIGHTS.contains(&weight) {
        return Err(Error::input(out_of_range(weight)).advise("rescale the weights"));
    }
    Ok(weight)
}

fn not_positive(weight: f64) -> Error {
    let cause = format!("the weight {weight} is not a positive, finite number");
    Error::input(cause).advise("remove the row, or read the graph unweighted")
}

/// For a caller that has the options for reading.
fn too_light(weight: f64) -> Error {
    let threshold = Key::Read("min_weight").is(format_args!("{:e}", WEIGHTS.start()));
    let remedy = message![
        "drop such edges with ",
        threshold,
        ", or read the graph unweighted"
    ];
    not_positive(weight).advise(remedy)
}

fn out_of_range(weight: f64) -> String {
    let (least, most) = WEIGHTS.into_inner();
    format!(
        "the weight {weight:e} is outside {least:e} to {most:e}, where results are right to 1e-6"
    )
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
    /// The weight is the number of rows, whatever weights they have
    Count,
}

parse_by_name!(Repeats, "rule for repeats");

/// How weighted rows become edges.
pub struct Merging {
    pub inverts: bool,
    pub repeats: Repeats,
    /// The remedy for rows that must agree and do not.
    pub on_conflict: Message,
    /// An edge that is lighter once merged is dropped. Its ends stay.
    pub min_weight: Option<f64>,
    /// Whether the graph gets the weights, or they only serve `min_weight`.
    pub keeps_weights: bool,
    pub scale: Option<Scale>,
}

impl Default for Merging {
    fn default() -> Self {
        Self {
            inverts: false,
            repeats: Repeats::Same,
            on_conflict: "give each edge one weight".into(),
            min_weight: None,
            keeps_weights: true,
            scale: None,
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
    /// What the weights were divided by.
    pub divisor: Option<f64>,
}

/// An edge that a refusal is about.
pub struct Refused<'l> {
    pub edge: [u32; 2],
    /// Before scaling. An edge whose rows disagree has none.
    pub weight: Option<f64>,
    pub labels: &'l Labels,
}

impl Refused<'_> {
    pub fn by_labels(self) -> String {
        let label = |node: u32| excerpt(&self.labels.get(node as usize));
        let [u, v] = self.edge.map(label);
        format!("the edge {u} – {v}")
    }
}

/// Says where the user finds an edge.
pub type Place<'p> = &'p dyn Fn(Refused) -> String;

struct Row {
    edge: [u32; 2],
    weight: f64,
}

impl Merging {
    /// Step 1, which the caller takes for each row, while it can still say where that row is.
    pub fn row_weight(&self, stated: f64) -> Result<f64> {
        if !stated.is_finite() {
            return Err(not_positive(stated));
        }
        // In a sum, a negative row would hide behind the others.
        if stated < 0.0 && self.min_weight.is_none() {
            return Err(too_light(stated));
        }
        let weight = if self.inverts { 1.0 / stated } else { stated };
        if !weight.is_finite() {
            refuse!(
                "the weight {stated:?} has no inverse";
                "give the edge a small positive one, or make its two ends one node"
            );
        }
        Ok(weight)
    }

    /// Steps 2 to 4.
    pub fn merge(
        &self,
        labels: &Labels,
        rows: Vec<[u32; 2]>,
        weights: Vec<f64>,
        place: Place,
    ) -> Result<Merged> {
        let place = |edge, weight| {
            place(Refused {
                edge,
                weight,
                labels,
            })
        };
        let rows = rows.into_iter().zip(weights);
        let mut rows: Vec<Row> = rows.map(|(edge, weight)| Row { edge, weight }).collect();
        // Sorting by weight too keeps a sum's bits free of the rows' order.
        rows.par_sort_unstable_by(|a, b| a.edge.cmp(&b.edge).then(a.weight.total_cmp(&b.weight)));

        let mut merged = Merged::default();
        for group in rows.chunk_by(|a, b| a.edge == b.edge) {
            let edge = group[0].edge;
            let weight = self.weight_of(group, || place(edge, None))?;
            if self.min_weight.is_some_and(|least| weight < least) {
                merged.too_light += 1;
                continue;
            }
            merged.edges.push(edge);
            if self.keeps_weights {
                merged.weights.push(weight);
            }
        }
        drop(rows);

        merged.divisor = self.scale_into_range(&mut merged.weights, |edge, weight| {
            place(merged.edges[edge], Some(weight))
        })?;
        Ok(merged)
    }

    /// Of one edge's rows, which are sorted by weight.
    fn weight_of(&self, group: &[Row], place: impl Fn() -> String) -> Result<f64> {
        let least = group[0].weight;
        let most = group[group.len() - 1].weight;
        let sum: f64 = group.iter().map(|row| row.weight).sum();
        match self.repeats {
            Repeats::Same if !are_one_weight(least, most) => {
                let inverted = if self.inverts { "inverted " } else { "" };
                refuse!(
                    "{} is listed with the {inverted}weights {least} and {most}", place();
                    self.on_conflict.clone()
                )
            }
            Repeats::Same | Repeats::Min => Ok(least),
            Repeats::Max => Ok(most),
            Repeats::Sum => Ok(sum),
            Repeats::Mean => Ok(sum / group.len() as f64),
            Repeats::Count => Ok(group.len() as f64),
        }
    }

    /// Returns the divisor, if there is a scale. `place` takes an edge's index and weight.
    fn scale_into_range(
        &self,
        weights: &mut [f64],
        place: impl Fn(usize, f64) -> String,
    ) -> Result<Option<f64>> {
        let edges = || weights.iter().copied().enumerate();
        let lightest = edges().min_by(|a, b| a.1.total_cmp(&b.1));
        let heaviest = edges().max_by(|a, b| a.1.total_cmp(&b.1));
        let (Some(lightest), Some(heaviest)) = (lightest, heaviest) else {
            return Ok(None);
        };
        if lightest.1 <= 0.0 {
            return Err(too_light(lightest.1).at(place(lightest.0, lightest.1)));
        }

        let divisor = self.scale.map_or(1.0, |scale| scale.divisor(weights));
        for (edge, weight) in [heaviest, lightest] {
            if !WEIGHTS.contains(&(weight / divisor)) {
                let steps = match (self.inverts, self.scale) {
                    (false, None) => "",
                    (false, Some(_)) => "once scaled, ",
                    (true, None) => "once inverted, ",
                    (true, Some(_)) => "once inverted and scaled, ",
                };
                refuse!(
                    "{}: {steps}{}", place(edge, weight), out_of_range(weight / divisor);
                    rescaling(weights)
                );
            }
        }
        weights.iter_mut().for_each(|weight| *weight /= divisor);
        Ok(self.scale.map(|_| divisor))
    }
}
