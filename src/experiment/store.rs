//! Records on disk, under `DIR/records/`: a file each, named by the hash of all that decides its value.
//!
//! Format 1 is two lines of JSON: `{"format":1,"sha256":…}` and the record that this hash covers.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::job::Job;
use super::record::{CellRecord, GraphRecord};
use crate::dataset::files::write_atomically;
use crate::dataset::{Dataset, Origin};
use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::text::sha256;

const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Header {
    format: u32,
    sha256: String,
}

pub struct Store {
    folder: PathBuf,
    spec_name: String,
    context: Context,
}

impl Store {
    pub fn new(out: &Path, spec_name: &str, context: &Context) -> Self {
        Self {
            folder: out.join("records"),
            spec_name: spec_name.to_owned(),
            context: context.clone(),
        }
    }

    /// Held while results are read and written, so that the last shard to end sees all the others.
    pub fn report_lock(&self) -> PathBuf {
        self.folder.join("report.lock")
    }

    fn path(&self, kind: &str, key: &impl Serialize) -> PathBuf {
        self.folder
            .join(kind)
            .join(format!("{}.json", &sha256(to_json(key).as_bytes())[..32]))
    }

    fn graph_path(&self, dataset: &Dataset) -> PathBuf {
        // A file's name means something only beside its spec.
        let scope = matches!(dataset.origin, Origin::File { .. })
            .then_some((&self.spec_name, &dataset.name));
        self.path("graphs", &(dataset.describe(), scope))
    }

    fn cell_path(&self, graph_hash: &str, job: &Job) -> PathBuf {
        self.path("cells", &(graph_hash, job, job.versions()))
    }

    pub fn graph(&self, dataset: &Dataset) -> Result<Option<GraphRecord>> {
        read(&self.graph_path(dataset), &self.context)
    }

    pub fn save_graph(&self, dataset: &Dataset, record: &GraphRecord) -> Result<()> {
        write(&self.graph_path(dataset), record)
    }

    pub fn cell(&self, graph_hash: &str, job: &Job) -> Result<Option<CellRecord>> {
        let record: Option<CellRecord> = read(&self.cell_path(graph_hash, job), &self.context)?;
        Ok(record.filter(|record| record.graph_hash == graph_hash && record.job == *job))
    }

    pub fn save_cell(&self, record: &CellRecord) -> Result<()> {
        write(&self.cell_path(&record.graph_hash, &record.job), record)
    }
}

pub fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("records hold only numbers, text and lists")
}

fn write(path: &Path, record: &impl Serialize) -> Result<()> {
    let body = to_json(record);
    let header = to_json(&Header {
        format: FORMAT,
        sha256: sha256(body.as_bytes()),
    });
    write_atomically(path, format!("{header}\n{body}\n").as_bytes())
}

/// A damaged record counts as missing. One from a later release is an error, lest it be overwritten.
fn read<T: DeserializeOwned>(path: &Path, context: &Context) -> Result<Option<T>> {
    let bytes = match std::fs::read(path) {
        Ok(bytes) => bytes,
        Err(cause)
            if matches!(
                cause.kind(),
                std::io::ErrorKind::NotFound | std::io::ErrorKind::NotADirectory
            ) =>
        {
            return Ok(None);
        }
        Err(cause) => {
            return Err(Error::failure(format!(
                "cannot read {}: {cause}; check its permissions",
                path.display()
            )));
        }
    };
    let text = String::from_utf8_lossy(&bytes);
    let mut lines = text.lines();
    let header = lines
        .next()
        .and_then(|line| serde_json::from_str::<Header>(line).ok());
    if let Some(Header { format, .. }) = header.as_ref().filter(|header| header.format > FORMAT) {
        let message = format!(
            "{} has record format {format}, from a later forestcut; upgrade, or choose another --out",
            path.display()
        );
        return Err(Error::input(message));
    }
    let intact = header
        .zip(lines.next())
        .filter(|(header, body)| header.sha256 == sha256(body.as_bytes()));
    let record = intact.and_then(|(_, body)| serde_json::from_str(body).ok());
    if record.is_none() {
        context.notice(format!(
            "{} is damaged, and counts as missing",
            path.display()
        ));
    }
    Ok(record)
}
