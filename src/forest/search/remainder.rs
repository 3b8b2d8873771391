//! The size of the residual that a push leaves.
//!
//! pᵀΩp is at most ‖p‖², but a push leaves most of p on hubs, where Ω is small. So the triangle
//! inequality in that norm takes each hub j alone, at |p_j|·√Ω_jj.

use super::first_bounds::FirstBounds;
use crate::forest::interval::Norms;

/// Room for rounding, relative.
const SLACK: f64 = 1e-8;

/// Scratch space for the large entries.
#[derive(Default)]
pub struct Remainder {
    large: Vec<(u32, f64)>,
}

impl Remainder {
    /// For a residual with these `entries`. Only those above `hub_residual` may be taken alone.
    #[inline(always)]
    pub fn norms(
        &mut self,
        first: &FirstBounds,
        entries: impl Iterator<Item = (u32, f64)>,
        hub_residual: f64,
    ) -> Norms {
        let mut squared = 0.0;
        let mut largest = 0.0;
        let mut together = 0.0;
        for (node, entry) in entries {
            let size = entry.abs();
            if size > hub_residual {
                self.large.push((node, size));
                squared += size * size;
            } else {
                together += size * size;
            }
            largest = if size > largest { size } else { largest };
        }
        squared += together;

        let length = squared.sqrt();
        let mut alone = 0.0;
        for (node, size) in self.large.drain(..) {
            let root = first.resistance_to_ground(node as usize).sqrt();
            if root * length < size {
                alone += root * size;
            } else {
                together += size * size;
            }
        }
        let energy = (1.0 + SLACK) * (together.sqrt() + alone).powi(2);
        Norms {
            squared,
            energy: energy.min(squared),
            largest,
        }
    }
}
