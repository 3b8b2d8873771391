//! Where a spec is: on disk, or built into the binary.

use std::path::{Path, PathBuf};

use crate::dataset::toml_fields::Document;
use crate::formats::open;
use crate::support::context::Context;
use crate::support::error::{Result, refuse};
use crate::support::text::{nearest, same_name};

/// The files of `configs/`: stem and content.
const SHIPPED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/configs.rs"));

#[derive(Debug, Clone, PartialEq)]
pub enum Location {
    Disk(PathBuf),
    Shipped(&'static str, &'static str),
}

/// A path as a spec gives it, which may be Windows's.
pub fn beside(folder: &Path, written: &str) -> PathBuf {
    let path = folder.join(written);
    if path.exists() {
        path
    } else {
        folder.join(written.replace('\\', "/"))
    }
}

impl Location {
    /// The file `name` or `name.toml` in `folder`; else the shipped spec of that name.
    pub fn find(name: &str, folder: Option<&Path>) -> Result<Self> {
        // A fuzzer must not wander the disk.
        let folder = folder.filter(|_| !cfg!(fuzzing));
        let on_disk = folder.into_iter().flat_map(|folder| {
            [
                beside(folder, name),
                beside(folder, &format!("{name}.toml")),
            ]
        });
        if let Some(path) = on_disk
            .into_iter()
            .find(|path| path.exists() && !path.is_dir())
        {
            return Ok(Self::Disk(path));
        }
        let stem = name.strip_suffix(".toml").unwrap_or(name);
        let stem = stem.strip_prefix("configs/").unwrap_or(stem);
        match SHIPPED.iter().find(|(own, _)| same_name(own, stem)) {
            Some(&(stem, text)) => Ok(Self::Shipped(stem, text)),
            None => {
                let names = || {
                    SHIPPED
                        .iter()
                        .map(|(stem, _)| *stem)
                        .filter(|stem| *stem != "claims")
                };
                let (closest, all) = (
                    nearest(stem, names()).unwrap_or_default(),
                    names().collect::<Vec<_>>().join(", "),
                );
                refuse!(
                    "`{name}` is neither a file nor a shipped spec; check the path, or did you mean `{closest}`? (shipped: {all})"
                )
            }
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
        if let Self::Disk(path) = self {
            path.parent()
        } else {
            None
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
            Self::Disk(path) => Document::new(
                path.display(),
                open(path, &Context::default())
                    .map_err(|error| error.at(path.display()))?
                    .bytes,
            ),
            Self::Shipped(stem, text) => {
                Document::new(format_args!("{stem}.toml"), text.as_bytes().to_vec())
            }
        }
    }
}
