//! Limits far above real use, checked before the memory is taken.

use std::io::{self, Read};

use crate::graph::builder::{MAX_EDGES, MAX_NODES};
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::{bytes, grouped};

pub const MAX_LINE: usize = 16 << 20;
/// Of a declared id or name, in bytes. It stands once in the file, and is used for every edge.
pub const MAX_NAME: usize = 4096;
const MAX_DEPTH: usize = 100;
const MAX_BYTES: u64 = 4 << 30;

/// Parsing holds the text, and for rows as short as `1 2` several times as much again.
const PARSING_FACTOR: u64 = 8;

/// What a node that a header declares comes to cost while the graph is built. The most is for
/// the two sides of a bipartite graph, whose labels are texts.
const BYTES_PER_NODE: u64 = 200;

/// So many rows take a few megabytes at most.
pub const ROWS_BETWEEN_CHECKS: usize = 1 << 16;

/// Content is read in steps of this size, each checked before the next.
const STEP: u64 = 16 << 20;

/// Packed content beyond this size is measured before it is kept.
pub const KEPT_UNMEASURED: u64 = 128 << 20;

/// The user's way to change the limit on a file's size, in the command and the library alike.
const SIZE_VARIABLE: &str = "FORESTCUT_MAX_BYTES";

/// For the entry points alone, which put it in the context.
pub fn size_limit_from_environment() -> Option<u64> {
    std::env::var(SIZE_VARIABLE).ok()?.parse().ok()
}

/// The most that a file or a download may hold, packed or unpacked.
fn max_bytes(context: &Context) -> u64 {
    let usual = if cfg!(fuzzing) { 1 << 20 } else { MAX_BYTES };
    context.size_limit().unwrap_or(usual)
}

pub fn check_size(size: u64, context: &Context) -> Result<()> {
    let limit = max_bytes(context);
    if size > limit {
        refuse!(
            "it holds more than {}, the limit", bytes(limit);
            format!("if it really is a graph, raise {SIZE_VARIABLE}")
        );
    }
    Ok(())
}

/// Refuses content of this size if it is beyond the limit, or too much to parse.
pub fn check_content(size: u64, context: &Context) -> Result<()> {
    context.check()?;
    check_size(size, context)?;
    let needed = size.saturating_mul(PARSING_FACTOR);
    context.ensure_fits(needed, "reading this much text", "use a machine with more")
}

/// Refuses to go on with a graph whose rows need this much more. The text's size cannot tell, as a
/// row's cost depends on the format and on how many labels are new.
pub fn check_room(needed: u64, context: &Context) -> Result<()> {
    context.ensure_fits(needed, "reading this graph", "use a machine with more")
}

/// Reads to the end, within the limits. `failed` words an I/O error.
pub fn read_all(
    mut reader: impl Read,
    failed: impl Fn(io::Error) -> Error,
    context: &Context,
) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    while read_step(&mut reader, &mut content, &failed, context)? {}
    Ok(content)
}

/// Reads what a decoder unpacks. A small file can unpack to any size, so a large content is
/// counted and thrown away first, and read from a second decoder only if it may be kept.
pub fn unpack_all<R: Read>(
    decoder: impl Fn() -> R,
    failed: impl Fn(io::Error) -> Error,
    context: &Context,
) -> Result<Vec<u8>> {
    let mut reader = decoder();
    let mut content = Vec::new();
    while (content.len() as u64) < KEPT_UNMEASURED {
        if !read_step(&mut reader, &mut content, &failed, context)? {
            return Ok(content);
        }
    }
    let mut size = content.len() as u64;
    drop(content);
    loop {
        let step = io::copy(&mut reader.by_ref().take(STEP), &mut io::sink()).map_err(&failed)?;
        size += step;
        check_content(size, context)?;
        if step < STEP {
            return read_all(decoder(), failed, context);
        }
    }
}

/// Whether there may be more to read.
fn read_step(
    reader: &mut impl Read,
    content: &mut Vec<u8>,
    failed: &impl Fn(io::Error) -> Error,
    context: &Context,
) -> Result<bool> {
    let until_refusal = max_bytes(context).saturating_add(1) - content.len() as u64;
    let step = STEP.min(until_refusal);
    let read = reader.take(step).read_to_end(content).map_err(failed)?;
    check_content(content.len() as u64, context)?;
    Ok(read as u64 == step)
}

/// Checks the sizes that a header, on `line`, declares.
pub fn check_declared(line: usize, nodes: usize, rows: usize, context: &Context) -> Result<()> {
    let max_nodes = if cfg!(fuzzing) { 10_000 } else { MAX_NODES };
    if nodes > max_nodes || rows > MAX_EDGES {
        refuse!(
            "line {line}: it declares {} nodes and {} entries, and the limits are {} and {}",
            grouped(nodes),
            grouped(rows),
            grouped(max_nodes),
            grouped(MAX_EDGES);
            "check this line"
        );
    }
    let what = format!("line {line}: the declared number of nodes");
    context.ensure_fits(BYTES_PER_NODE * nodes as u64, &what, "check this line")
}

/// Refuses a file with more or fewer `what` than its header, on `line`, declares.
pub fn check_count(line: usize, what: &str, declared: usize, found: usize) -> Result<()> {
    let cause = format!("line {line}: {declared} {what} declared, {found} found");
    if found < declared {
        refuse!("{cause}: the file is cut short"; "fetch it again, or correct the count");
    }
    if found > declared {
        refuse!("{cause}: the file has been added to"; "correct the count");
    }
    Ok(())
}

/// Refuses an element, list or object, on `line`, that lies inside too many others.
pub fn check_depth(line: usize, depth: usize) -> Result<()> {
    if depth > MAX_DEPTH {
        refuse!(
            "line {line}: nested more than {MAX_DEPTH} deep, the limit";
            "check that everything above this line is closed"
        );
    }
    Ok(())
}
