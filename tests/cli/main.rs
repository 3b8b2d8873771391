//! Tests that drive the real binary. None leaves this machine: each is offline, or has a registry
//! that points at its own server on loopback.

mod claims;
mod compare;
mod downloads;
mod files;
mod graph_commands;
mod inert_text;
mod line_formats;
mod runs;
mod sandbox;
mod server;
mod sheets;
mod specs;
mod stored;
mod structured;
mod tables;
