//! What every layer needs: errors and their wording, the caller's context, memory, random streams,
//! safe text.

pub mod choice;
pub mod context;
pub mod error;
pub mod memory;
pub mod message;
pub mod random;
#[cfg(feature = "experiments")]
pub mod shipped;
pub mod text;
pub mod variant;
