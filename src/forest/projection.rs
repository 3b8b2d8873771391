//! The random matrices P and Q of Algorithm 2: their height, and their entries.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::linalg::lanes::{Lanes, Real};
use crate::support::choice::parse_by_name;
use crate::support::error::{Result, refuse};

/// How many rows p the sketch has.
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
pub enum Sketch {
    /// round(log₂ n / ε²), which gives errors of the published size
    #[default]
    Practical,
    /// ⌈24 ln n / (ε/12)²⌉, line 2 of Algorithm 2
    Theoretical,
}

/// What the sketch's entries are.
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
pub enum Projection {
    /// Standard normal, as line 3 of Algorithm 2 has it
    #[default]
    Gaussian,
    /// ±1, as the paper's text has it
    Signs,
}

parse_by_name!(Sketch, "sketch");
parse_by_name!(Projection, "projection");

const MAX_ROWS: f64 = 1e9;

pub fn check_eps(eps: f64) -> Result<f64> {
    if !(eps > 0.0 && eps <= 0.5) {
        refuse!("ε = {eps} is outside (0, 0.5]"; "the paper uses 0.3, 0.2 and 0.1");
    }
    Ok(eps)
}

impl Sketch {
    pub(crate) fn rows(self, nodes: usize, eps: f64) -> Result<usize> {
        check_eps(eps)?;
        let n = nodes.max(2) as f64;
        let rows = match self {
            Self::Practical => (libm::log2(n) / (eps * eps)).round(),
            Self::Theoretical => (24.0 * libm::log(n) / (eps / 12.0).powi(2)).ceil(),
        };
        if rows > MAX_ROWS {
            refuse!(
                "ε = {eps:e} asks for a sketch of {rows:.1e} rows, and the limit is {MAX_ROWS:e}";
                "raise ε, or use the exact method"
            );
        }
        Ok(rows as usize)
    }
}

/// Drawing an entry is looking up 12 random bits in a table that fits the first-level cache.
const LEVELS: usize = 4096;

/// Equally likely values with mean 0 and variance 1.
pub struct Entries<T>(Box<[T; LEVELS]>);

impl<T: Real> Entries<T> {
    pub fn new(projection: Projection) -> Self {
        const HALF: usize = LEVELS / 2;
        let magnitude = |level: usize| match projection {
            Projection::Gaussian => half_normal_quantile((level as f64 + 0.5) / HALF as f64),
            Projection::Signs => 1.0,
        };
        let magnitudes: Vec<f64> = (0..HALF).map(magnitude).collect();
        let squares: f64 = magnitudes.iter().map(|value| value * value).sum();
        let deviation = (squares / HALF as f64).sqrt();

        let mut table = Box::new([T::default(); LEVELS]);
        for (level, magnitude) in magnitudes.into_iter().enumerate() {
            table[2 * level] = T::rounded(magnitude / deviation);
            table[2 * level + 1] = T::rounded(-magnitude / deviation);
        }
        Self(table)
    }

    #[inline(always)]
    fn look_up(&self, bits: u16) -> T {
        self.0[usize::from(u16::from_le(bits)) % LEVELS]
    }

    /// Calls `take(i, entries)` for each i below `count`, with a fresh entry in each of 16 lanes.
    #[inline(always)]
    pub fn draw<L: Lanes<Real = T>>(
        &self,
        random: &mut ChaCha8Rng,
        count: usize,
        mut take: impl FnMut(usize, L),
    ) {
        const BATCH: usize = 64;
        let mut bits = [[0u16; 16]; BATCH];
        let mut drawn = [L::ZERO; BATCH];
        for first in (0..count).step_by(BATCH) {
            let size = BATCH.min(count - first);
            random.fill_bytes(bytemuck::cast_slice_mut(&mut bits[..size]));
            for (entries, bits) in drawn.iter_mut().zip(&bits[..size]) {
                *entries = L::from_fn(|lane| self.look_up(bits[lane]));
            }
            for (offset, &entries) in drawn[..size].iter().enumerate() {
                take(first + offset, entries);
            }
        }
    }
}

/// The x with P(|Z| ≤ x) = `share`. Newton's steps from 0 rise to it, as erf is concave there.
fn half_normal_quantile(share: f64) -> f64 {
    let mut x = 0.0;
    loop {
        let step = (share - libm::erf(x)) * libm::exp(x * x) / std::f64::consts::FRAC_2_SQRT_PI;
        x += step;
        if step < 1e-9 {
            return x * std::f64::consts::SQRT_2;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaussian_entries_have_a_normal_law_s_moments() {
        let Entries(table) = Entries::<f64>::new(Projection::Gaussian);
        let moment = |power| {
            let sum: f64 = table.iter().map(|value| value.powi(power)).sum();
            sum / LEVELS as f64
        };
        assert!(moment(1).abs() < 1e-12);
        assert!((moment(2) - 1.0).abs() < 1e-12);
        assert!((moment(4) - 3.0).abs() < 0.02, "{}", moment(4));
    }

    #[test]
    fn sketch_sizes_follow_their_formulas() {
        assert_eq!(Sketch::Practical.rows(1133, 0.3).unwrap(), 113);
        assert_eq!(Sketch::Theoretical.rows(1133, 0.3).unwrap(), 270_053);
    }
}
