//! Where a spec is: on disk, or built into the binary.

use std::path::{Path, PathBuf};

use super::raw;
use crate::dataset::files::beside;
use crate::support::error::{Error, Result};
use crate::support::shipped::Shipped;
use crate::support::text::{nearest, same_name};
use crate::toml_file::Document;

#[derive(Debug, Clone, PartialEq)]
pub enum Location {
    Disk(PathBuf),
    /// The file's stem and content.
    Shipped(&'static str, &'static str),
}

impl Location {
    /// The file `name` or `name.toml` in `folder`; else the shipped spec of that name.
    pub fn find(name: &str, folder: Option<&Path>) -> Result<Self> {
        // A fuzzer must not wander the disk.
        if let Some(folder) = folder.filter(|_| !cfg!(fuzzing)) {
            for file in [name, &format!("{name}.toml")] {
                let path = beside(folder, file);
                if path.exists() && !path.is_dir() {
                    return Ok(Self::Disk(path));
                }
            }
        }
        let stem = name.strip_suffix(".toml").unwrap_or(name);
        let stem = stem.strip_prefix("configs/").unwrap_or(stem);
        let shipped = Shipped::current().specs;
        match shipped.iter().find(|(known, _)| same_name(known, stem)) {
            Some(&(stem, text)) => Ok(Self::Shipped(stem, text)),
            None => Err(not_found(name, stem)),
        }
    }

    pub fn stem(&self) -> String {
        match self {
            Self::Disk(path) => path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            Self::Shipped(stem, _) => (*stem).to_owned(),
        }
    }

    /// What the spec's own paths are relative to.
    pub fn folder(&self) -> Option<&Path> {
        match self {
            Self::Disk(path) => path.parent(),
            Self::Shipped(..) => None,
        }
    }

    /// The same for every way of naming one file.
    pub fn canonical(&self) -> Self {
        match self {
            Self::Disk(path) => Self::Disk(path.canonicalize().unwrap_or_else(|_| path.clone())),
            shipped => shipped.clone(),
        }
    }

    pub fn document(&self) -> Result<Document> {
        match self {
            Self::Disk(path) => Document::open(path),
            Self::Shipped(stem, text) => {
                Document::new(format_args!("{stem}.toml"), text.as_bytes().to_vec())
            }
        }
    }
}

fn not_found(name: &str, stem: &str) -> Error {
    let specs = shipped_specs();
    let closest = nearest(stem, specs.iter().copied()).unwrap_or_default();
    let all = specs.join(", ");
    let remedy = format!("check the path, or did you mean `{closest}`? (shipped: {all})");
    Error::input(format!("`{name}` is neither a file nor a shipped spec")).advise(remedy)
}

/// The stems of the shipped files that have the form of a spec, which the claims do not.
fn shipped_specs() -> Vec<&'static str> {
    let mut stems = Vec::new();
    for &(stem, text) in Shipped::current().specs {
        let document = Location::Shipped(stem, text).document();
        if document.is_ok_and(|document| document.parse::<raw::File>().is_ok()) {
            stems.push(stem);
        }
    }
    stems
}
