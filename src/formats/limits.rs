//! Limits far above real use, checked before the memory is taken.

use std::io::Read;

use crate::graph::builder::{MAX_EDGES, MAX_NODES};
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::{bytes, grouped};

pub const MAX_LINE: usize = 16 << 20;
const MAX_BYTES: u64 = 4 << 30;

/// Parsing holds the text, and for rows as short as `1 2` several times as much again.
const PARSING_FACTOR: u64 = 8;

/// The most that a file or a download may hold, packed or unpacked.
pub fn max_bytes() -> u64 {
    let chosen = std::env::var("FORESTCUT_MAX_BYTES")
        .ok()
        .and_then(|limit| limit.parse().ok());
    chosen.unwrap_or(if cfg!(fuzzing) { 1 << 20 } else { MAX_BYTES })
}

pub fn check_size(size: u64) -> Result<()> {
    if size > max_bytes() {
        refuse!(
            "it holds more than {}, the limit; if it really is a graph, raise FORESTCUT_MAX_BYTES",
            bytes(max_bytes())
        );
    }
    Ok(())
}

/// Reads to the end, in doubling steps that are each checked first. `failed` words an I/O error.
pub fn read_all(
    mut reader: impl Read,
    failed: impl Fn(std::io::Error) -> Error,
    context: &Context,
) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    loop {
        let step = (content.len() as u64)
            .clamp(1 << 20, 256 << 20)
            .min(max_bytes().saturating_add(1) - content.len() as u64);
        let read = reader
            .by_ref()
            .take(step)
            .read_to_end(&mut content)
            .map_err(&failed)?;
        check_size(content.len() as u64)?;
        context.ensure_fits(
            PARSING_FACTOR * content.len() as u64,
            "reading this much text",
            "use a machine with more",
        )?;
        if (read as u64) < step {
            return Ok(content);
        }
    }
}

/// Checks the sizes that a header, on `line`, declares.
pub fn check_declared(line: usize, nodes: usize, rows: usize, context: &Context) -> Result<()> {
    let max_nodes = if cfg!(fuzzing) { 10_000 } else { MAX_NODES };
    if nodes > max_nodes || rows > MAX_EDGES {
        refuse!(
            "line {line}: it declares {} nodes and {} entries, and the limits are {} and {}; check this line",
            grouped(nodes),
            grouped(rows),
            grouped(max_nodes),
            grouped(MAX_EDGES)
        );
    }
    context.ensure_fits(
        100 * nodes as u64,
        &format!("line {line}: the declared number of nodes"),
        "check this line",
    )
}
