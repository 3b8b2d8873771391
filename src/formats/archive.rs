//! Unpacks gz, bz2, zip and tar, told apart by content. Everything stays in memory: a member's name
//! is only ever compared and shown, never used as a path.

use std::fmt::Display;
use std::io::Cursor;

use super::limits::{check_size, read_all};
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::excerpt;

const MAX_LAYERS: usize = 4;

/// A file's content and its name, which may hint at its format.
pub struct Named {
    pub name: String,
    pub bytes: Vec<u8>,
}

fn damaged(cause: impl Display) -> Error {
    Error::input(format!(
        "the archive is damaged or cut short ({cause}); fetch it again"
    ))
}

/// The innermost file, and whether it was a member of an archive.
pub fn unpack(
    mut file: Named,
    mut member: Option<&str>,
    context: &Context,
) -> Result<(Named, bool)> {
    let mut is_member = false;
    for _ in 0..=MAX_LAYERS {
        let bytes = file.bytes.as_slice();
        let inner_name = |suffix: &str| {
            file.name
                .strip_suffix(suffix)
                .unwrap_or(&file.name)
                .to_owned()
        };
        file = match bytes {
            [0x1f, 0x8b, ..] => Named {
                name: inner_name(".gz"),
                bytes: read_all(flate2::read::MultiGzDecoder::new(bytes), damaged, context)?,
            },
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => Named {
                name: inner_name(".bz2"),
                bytes: read_all(bzip2::read::MultiBzDecoder::new(bytes), damaged, context)?,
            },
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
                is_member = true;
                from_zip(bytes, member.take(), context)?
            }
            _ if matches!(bytes.get(257..263), Some(b"ustar\0" | b"ustar "))
                && bytes[..257].contains(&0) =>
            {
                is_member = true;
                from_tar(bytes, member.take())?
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..]
            | [0x28, 0xb5, 0x2f, 0xfd, ..]
            | [b'7', b'z', 0xbc, 0xaf, ..] => {
                refuse!("xz, zstd and 7z are not read; unpack the file first, or pipe it in as `-`")
            }
            _ => return Ok((file, is_member)),
        };
    }
    refuse!("archives are nested more than {MAX_LAYERS} deep; unpack the file first")
}

fn from_zip(bytes: &[u8], member: Option<&str>, context: &Context) -> Result<Named> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut names: Vec<String> = archive
        .file_names_raw()
        .map(|name| String::from_utf8_lossy(name).into_owned())
        .collect();
    if names
        .iter()
        .any(|name| name == "[Content_Types].xml" || name == "content.xml")
    {
        refuse!("this is a spreadsheet or a document; save the sheet as CSV");
    }
    let index = choose(&names, member)?;
    let entry = archive.by_index(index).map_err(damaged)?;
    check_size(entry.size())?;
    Ok(Named {
        name: names.swap_remove(index),
        bytes: read_all(entry, damaged, context)?,
    })
}

fn from_tar(bytes: &[u8], member: Option<&str>) -> Result<Named> {
    let (mut names, mut spans) = (Vec::new(), Vec::new());
    for entry in tar::Archive::new(bytes).entries().map_err(damaged)? {
        let entry = entry.map_err(damaged)?;
        if entry.header().entry_type().is_file() {
            names.push(String::from_utf8_lossy(&entry.path_bytes()).into_owned());
            spans.push((entry.raw_file_position() as usize, entry.size() as usize));
        }
    }
    let index = choose(&names, member)?;
    let (start, size) = spans[index];
    let content = bytes
        .get(start..)
        .and_then(|rest| rest.get(..size))
        .ok_or_else(|| damaged("a member ends early"))?;
    Ok(Named {
        name: names.swap_remove(index),
        bytes: content.to_vec(),
    })
}

/// What follows the last slash.
pub fn base_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

/// Folders, and what archives carry beside the graph.
fn is_companion(name: &str) -> bool {
    let base = base_name(name).to_lowercase();
    base.is_empty()
        || [".", "readme", "license", "licence", "meta.", "ent.", "rel."]
            .iter()
            .any(|start| base.starts_with(start))
        || [
            ".html",
            ".htm",
            ".md",
            ".pdf",
            ".nodes",
            ".node_labels",
            ".json",
        ]
        .iter()
        .any(|end| base.ends_with(end))
}

fn choose(names: &[String], member: Option<&str>) -> Result<usize> {
    let those = |test: &dyn Fn(&str) -> bool| {
        (0..names.len())
            .filter(|&index| test(&names[index]))
            .collect::<Vec<_>>()
    };
    let list = |indices: Vec<usize>| {
        indices
            .iter()
            .take(12)
            .map(|&index| excerpt(&names[index]))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let fitting = match member {
        Some(member) if names.iter().any(|name| name == member) => those(&|name| name == member),
        Some(member) => those(&|name| base_name(name).eq_ignore_ascii_case(base_name(member))),
        None => those(&|name| !is_companion(name)),
    };
    match (fitting.as_slice(), member) {
        (&[only], _) => Ok(only),
        ([], Some(member)) => {
            refuse!(
                "the archive has no member {}; give --member one of: {}",
                excerpt(member),
                list(those(&|_| true))
            )
        }
        ([], None) => {
            refuse!(
                "no member of the archive looks like a graph; name one with --member: {}",
                list(those(&|_| true))
            )
        }
        _ => refuse!(
            "several members of the archive could be the graph; name one with --member: {}",
            list(fitting)
        ),
    }
}
