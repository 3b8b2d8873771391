//! Where graphs come from: the registry with its downloads and cache, files, bundled graphs and
//! generators.

mod cache;
mod cut;
mod definition;
pub mod download;
pub mod fetch;
pub mod files;
mod hosts;
pub mod listing;
mod open;
mod origin;
mod places;
pub mod registry;
mod restriction;
#[cfg(test)]
pub mod samples;
mod verify;

pub use definition::{Dataset, Size};
pub use open::Opened;
pub use origin::Origin;
pub use restriction::Restriction;
