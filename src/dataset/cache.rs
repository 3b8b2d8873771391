//! The cache: one file per network, holding the whole cleaned graph under a checksum.
//!
//! Format 1: the line `forestcut graph 1`, a line with the SHA-256 of all that follows, a line that
//! names the source, and the graph as `graph/binary.rs` lays it out.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::files::{lock, write_atomically};
use super::registry::Network;
use crate::graph::Graph;
use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::text::{file_name, printable, sha256};

const FIRST_LINE: &str = "forestcut graph 1";

/// The place of one network in the cache.
pub struct Entry {
    path: PathBuf,
}

pub struct Cached {
    pub graph: Graph,
    pub source: String,
}

impl Entry {
    pub fn new(cache: &Path, network: &Network) -> Self {
        // Two registries may read one name in two ways.
        let options = serde_json::Value::from(network.read.clone());
        let reading = sha256(options.to_string().as_bytes());
        let name = format!("{}-{}.bin", file_name(&network.name), &reading[..8]);
        Self {
            path: cache.join("graphs").join(name),
        }
    }

    pub fn exists(&self) -> bool {
        self.path.exists()
    }

    /// Keeps other processes from fetching the same network meanwhile.
    pub fn lock(&self, context: &Context) -> Option<File> {
        lock(&self.path.with_extension("lock"), context)
    }

    pub fn read(&self) -> Result<Cached> {
        let bytes = std::fs::read(&self.path).map_err(|cause| Error::input(cause.to_string()))?;
        parse(&bytes).ok_or_else(|| Error::input("its checksum does not match"))
    }

    pub fn write(&self, graph: &Graph, source: &str) -> Result<()> {
        let content = [printable(source).as_bytes(), b"\n", &graph.to_bytes()].concat();
        let header = format!("{FIRST_LINE}\n{}\n", sha256(&content));
        write_atomically(&self.path, &[header.as_bytes(), &content].concat())
    }
}

fn parse(bytes: &[u8]) -> Option<Cached> {
    let (first_line, rest) = split_line(bytes)?;
    let (checksum, content) = split_line(rest)?;
    if first_line != FIRST_LINE || checksum != sha256(content) {
        return None;
    }
    let (source, graph) = split_line(content)?;
    Some(Cached {
        graph: Graph::from_bytes(graph)?,
        source: source.to_owned(),
    })
}

fn split_line(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let end = memchr::memchr(b'\n', bytes)?;
    let line = std::str::from_utf8(&bytes[..end]).ok()?;
    Some((line, &bytes[end + 1..]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dataset::samples::kite;

    #[test]
    fn an_entry_comes_back_as_written_and_no_damage_goes_unseen() {
        let cache = tempfile::tempdir().unwrap();
        let entry = Entry::new(cache.path(), &kite());
        let graph = Graph::from_weighted_edges([("a", "b", 0.5), ("b", "c", 2.0)]).unwrap();
        assert!(!entry.exists());
        entry.write(&graph, "two\nlines").unwrap();

        let cached = entry.read().unwrap();
        assert_eq!(cached.graph, graph);
        assert_eq!(cached.source, "two lines");

        let bytes = std::fs::read(&entry.path).unwrap();
        for position in 0..bytes.len() {
            let mut flipped = bytes.clone();
            flipped[position] ^= 1;
            assert!(parse(&flipped).is_none(), "byte {position} flipped");
            assert!(parse(&bytes[..position]).is_none(), "cut at {position}");
        }
    }

    #[test]
    fn an_entry_is_named_by_the_network_and_by_how_it_is_read() {
        let path = |network: &Network| Entry::new(Path::new("cache"), network).path;
        let mut network = kite();
        let plain = path(&network);
        // The SHA-256 of `{}` starts so.
        assert_eq!(plain, Path::new("cache/graphs/Kite-44136fa3.bin"));
        network.read.weighted = true;
        assert_ne!(path(&network), plain);
    }
}
