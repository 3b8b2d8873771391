//! Every choice of the search that affects only its speed.
//!
//! The search asks a [`CostModel`] what to do next, and tells it what was done. Whatever the
//! answers are, every bound holds and every round ends, so a proven pick stays the same. Only a gain
//! that lies on the very edge of the tie tolerance is left to rounding, which the choices do move.
//! A model must not ask for the impossible: a step that suits no candidate, or an inverse that does
//! not fit in memory.
//!
//! The program uses [`Measured`]. The tests also use a model that answers at random.

mod answers;
mod events;
pub mod grain;
mod measured;
#[cfg(test)]
pub mod random;

use super::tracked::Tracked;
use crate::forest::source::Source;
pub use answers::*;
pub use events::{DeletionWork, Event, Stall};
pub use measured::{Measured, cache_bytes, wall_seconds};

pub trait CostModel: Sync {
    /// Which sizes and limits hold for the whole search?
    fn limits(&self) -> Limits;

    /// Takes note of work.
    fn record(&mut self, event: Event);

    // Finding a winner.

    /// How many of the highest bounds should the round look at next?
    fn window(&mut self) -> usize;

    /// How should some of these `open` candidates be tightened? They come highest bound first, and
    /// the step's method must suit at least one of them.
    fn next_step(&mut self, open: &[&Tracked]) -> Step;

    /// How far should this edge be pushed, in a batch that allows `max_steps` for each?
    fn plan_push(&self, edge: &Tracked, max_steps: usize) -> PushPlan;

    /// With how many candidates left would the round count as stalled? `None` if it is too early
    /// to tell.
    fn stall_size(&mut self) -> Option<usize>;

    /// Should a stalled round go on, or bound all edges at once?
    fn remedy(&mut self, stall: &Stall) -> Remedy;

    // Filling the cache.

    /// Which other edges should be solved for along with so many `needed` ones?
    fn plan_prefetch(&mut self, needed: usize) -> Prefetch;

    /// Is it worth another batch of pushes to predict those edges better?
    fn refines_prediction(&mut self) -> bool;

    /// How should so many `sources` be solved for?
    fn cache_solves(&mut self, sources: usize) -> BlockSolve;

    // Following a deletion.

    /// How should x and y be found for the `deleted` edge, which this `source` serves?
    fn plan_deletion(&mut self, deleted: &Tracked, source: Source) -> DeletionPlan;

    /// How much of the deletion's effect may go into the drift? `factor` is its c = w/(1 − w·r).
    fn drift_allowance(&mut self, deleted: &Tracked, factor: f64) -> DriftAllowance;

    /// Is it quicker to visit the `arcs` that a deletion reaches than all the `tracked` edges?
    fn shifts_locally(&mut self, arcs: usize, tracked: usize) -> bool;
}
