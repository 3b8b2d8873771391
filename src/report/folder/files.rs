//! Reading a result folder's files.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;

use serde::de::DeserializeOwned;

use super::curve::Curve;
use crate::support::error::{Error, Result};

pub fn json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let bytes = std::fs::read(path).map_err(|cause| unreadable(path, cause))?;
    serde_json::from_slice(&bytes).map_err(|cause| unreadable(path, cause))
}

/// None if the file is not there.
pub fn rows_if_any<T: DeserializeOwned>(path: &Path) -> Result<Vec<T>> {
    if !path.exists() {
        return Ok(Vec::new());
    }
    let mut reader = csv::Reader::from_path(path).map_err(|cause| unreadable(path, cause))?;
    let rows: csv::Result<Vec<T>> = reader.deserialize().collect();
    rows.map_err(|cause| unreadable(path, cause))
}

pub fn rows_by_curve<T: DeserializeOwned>(path: &Path) -> Result<BTreeMap<Curve, Vec<T>>> {
    group_rows(path).map_err(|cause| unreadable(path, cause))
}

fn group_rows<T: DeserializeOwned>(path: &Path) -> csv::Result<BTreeMap<Curve, Vec<T>>> {
    let mut reader = csv::Reader::from_path(path)?;
    let header = reader.headers()?.clone();
    if header.is_empty() {
        return Err(std::io::Error::other("the file is empty").into());
    }
    let mut rows: BTreeMap<Curve, Vec<T>> = BTreeMap::new();
    for record in reader.records() {
        let record = record?;
        let curve = record.deserialize(Some(&header))?;
        let row = record.deserialize(Some(&header))?;
        rows.entry(curve).or_default().push(row);
    }
    Ok(rows)
}

fn unreadable(path: &Path, cause: impl Display) -> Error {
    Error::input(cause.to_string())
        .at(path.display())
        .advise("write it again with `forestcut report`")
}
