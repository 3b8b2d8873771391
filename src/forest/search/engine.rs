//! The choice between the search's two sources of intervals.

use serde::{Deserialize, Serialize};

use crate::support::choice::parse_by_name;

/// How Greedy and TopFEGC get exact centralities. All three pick the same edges, unless a gain
/// lies within rounding of the very edge of the tie tolerance.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::VariantArray,
    strum::IntoStaticStr,
    strum::EnumMessage,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Engine {
    /// Sparse, changing to dense if the bounds do not bite and an inverse fits
    #[default]
    Auto,
    /// One selected inverse: quick on lattices, else cubic time and quadratic memory
    Dense,
    /// Interval bounds and no inverse: linear memory
    Sparse,
}

parse_by_name!(Engine, "engine");
