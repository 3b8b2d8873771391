//! A file's content from disk.

use std::fs::File;
use std::path::Path;

use super::archive::Named;
use super::limits::{check_content, read_all};
use crate::support::context::Context;
use crate::support::error::{Error, Result};

/// A file's content, within the limits. Errors do not name the file.
pub fn open(path: &Path, context: &Context) -> Result<Named> {
    let unreadable = |cause: std::io::Error| {
        Error::input(format!("cannot be read: {cause}")).advise("check the path")
    };
    let file = File::open(path).map_err(unreadable)?;
    check_content(file.metadata().map_err(unreadable)?.len(), context)?;
    let name = path.file_name().unwrap_or_default();
    Ok(Named {
        name: name.to_string_lossy().into_owned(),
        bytes: read_all(file, unreadable, context)?,
    })
}
