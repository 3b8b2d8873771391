//! The cache: one file per network, holding the whole cleaned graph under a checksum.
//!
//! Format 1: the line `forestcut graph 1`, a line with the SHA-256 of all that follows, a line that
//! names the source, and the graph as `graph/binary.rs` lays it out.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::registry::Network;
use crate::dataset::files::{lock, write_atomically};
use crate::graph::Graph;
use crate::support::error::{Result, refuse};
use crate::support::text::{file_name, printable, sha256};

const FIRST_LINE: &str = "forestcut graph 1";

pub struct Entry {
    path: PathBuf,
}

impl Entry {
    pub fn new(cache: &Path, network: &Network) -> Self {
        // Two registries may read one name in two ways.
        let reading = sha256(
            serde_json::Value::from(network.read.clone())
                .to_string()
                .as_bytes(),
        );
        Self {
            path: cache.join("graphs").join(format!(
                "{}-{}.bin",
                file_name(&network.name),
                &reading[..8]
            )),
        }
    }

    pub fn exists(&self) -> bool {
        self.path.exists()
    }

    /// Keeps other processes from fetching the same network meanwhile.
    pub fn lock(&self) -> Option<File> {
        lock(&self.path.with_extension("lock"))
    }

    /// The graph and its source.
    pub fn read(&self) -> Result<(Graph, String)> {
        let bytes = match std::fs::read(&self.path) {
            Ok(bytes) => bytes,
            Err(cause) => refuse!("{cause}"),
        };
        let parse = || {
            let (first, rest) = split_line(&bytes)?;
            let (checksum, content) = split_line(rest)?;
            let (source, graph) = split_line(content)
                .filter(|_| first == FIRST_LINE && checksum == sha256(content))?;
            Some((Graph::from_bytes(graph)?, source.to_owned()))
        };
        match parse() {
            Some(entry) => Ok(entry),
            None => refuse!("its checksum does not match"),
        }
    }

    pub fn write(&self, graph: &Graph, source: &str) -> Result<()> {
        let content = [printable(source).as_bytes(), b"\n", &graph.to_bytes()].concat();
        write_atomically(
            &self.path,
            &[
                format!("{FIRST_LINE}\n{}\n", sha256(&content)).as_bytes(),
                &content,
            ]
            .concat(),
        )
    }
}

fn split_line(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let end = memchr::memchr(b'\n', bytes)?;
    Some((std::str::from_utf8(&bytes[..end]).ok()?, &bytes[end + 1..]))
}
