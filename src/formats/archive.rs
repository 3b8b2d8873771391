//! Unpacks gz, bz2, zip and tar, told apart by content. Everything stays in memory: a member's name
//! is only ever compared and shown, never used as a path.

use std::fmt::Display;
use std::io::{Cursor, Read};

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;
use zip::ZipArchive;
use zip::read::ZipFile;
use zip::result::ZipError;

use super::limits::{check_content, read_all, unpack_all};
use super::options::ReadKey;
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::message;
use crate::support::text::excerpt;

const MAX_LAYERS: usize = 4;
const MAX_LISTED_MEMBERS: usize = 12;

/// A file's content and its name, which may hint at its format.
pub struct Named {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// The innermost file.
pub struct Unpacked {
    pub file: Named,
    /// Whether it was chosen among an archive's members, so that errors should name it.
    pub is_member: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Packing {
    Gzip,
    Bzip2,
    Zip,
    Tar,
    /// xz, zstd or 7z.
    Other,
    /// Microsoft's compound file.
    Compound,
}

impl Packing {
    fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => Some(Self::Bzip2),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            [0xfd, b'7', b'z', b'X', b'Z', ..]
            | [0x28, 0xb5, 0x2f, 0xfd, ..]
            | [b'7', b'z', 0xbc, 0xaf, ..] => Some(Self::Other),
            [0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, ..] => Some(Self::Compound),
            _ => is_tar(bytes).then_some(Self::Tar),
        }
    }
}

fn is_tar(bytes: &[u8]) -> bool {
    matches!(bytes.get(257..263), Some(b"ustar\0" | b"ustar ")) && bytes[..257].contains(&0)
}

pub fn damaged(cause: impl Display) -> Error {
    Error::input(format!("the archive is damaged or cut short ({cause})")).advise("fetch it again")
}

pub fn wrong_size() -> Error {
    damaged("a member has another size than it declares")
}

/// `member` chooses in the outermost archive that has members. A workbook stays packed.
pub fn unpack(mut file: Named, mut member: Option<&str>, context: &Context) -> Result<Unpacked> {
    let mut is_member = false;
    for _ in 0..=MAX_LAYERS {
        let bytes = file.bytes.as_slice();
        let Some(packing) = Packing::of(bytes).filter(|_| !is_workbook(bytes)) else {
            return Ok(Unpacked { file, is_member });
        };
        is_member |= matches!(packing, Packing::Zip | Packing::Tar);
        file = match packing {
            Packing::Gzip => Named {
                name: without_suffix(&file.name, ".gz"),
                bytes: unpack_all(|| MultiGzDecoder::new(bytes), damaged, context)?,
            },
            Packing::Bzip2 => Named {
                name: without_suffix(&file.name, ".bz2"),
                bytes: unpack_all(|| MultiBzDecoder::new(bytes), damaged, context)?,
            },
            Packing::Zip => from_zip(bytes, member.take(), context)?,
            Packing::Tar => from_tar(bytes, member.take())?,
            Packing::Compound => refuse!(
                "this is an old Office file such as xls, or a workbook with a password";
                "save it as xlsx without a password, or as CSV"
            ),
            Packing::Other => refuse!(
                "xz, zstd and 7z are not read";
                "unpack the file first, or pipe it in as `-`"
            ),
        };
    }
    refuse!("archives are nested more than {MAX_LAYERS} deep"; "unpack the file first")
}

fn without_suffix(name: &str, suffix: &str) -> String {
    name.strip_suffix(suffix).unwrap_or(name).to_owned()
}

pub type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub fn open_zip(bytes: &[u8]) -> Result<Zip<'_>> {
    ZipArchive::new(Cursor::new(bytes)).map_err(unopened)
}

/// An LZMA member's dictionary grows with what is read of it, whatever size its header asks for.
pub fn open_member<'z, 'a>(
    archive: &'z mut Zip<'a>,
    index: usize,
) -> Result<ZipFile<'z, Cursor<&'a [u8]>>> {
    if archive
        .by_index_raw(index)
        .is_ok_and(|member| member.encrypted())
    {
        refuse!("this zip archive is encrypted"; "unpack it first, with its password");
    }
    archive.by_index(index).map_err(unopened)
}

fn member_names(archive: &Zip) -> Vec<String> {
    let names = archive.file_names_raw();
    names
        .map(|name| String::from_utf8_lossy(name).into_owned())
        .collect()
}

/// Whether this is a zip that makes up an xlsx file.
pub fn is_workbook(bytes: &[u8]) -> bool {
    if Packing::of(bytes) != Some(Packing::Zip) {
        return false;
    }
    let names = open_zip(bytes).map_or(Vec::new(), |archive| member_names(&archive));
    let is_main_part = |name: &String| {
        let name = name.to_lowercase().replace('\\', "/");
        name.starts_with("xl/workbook") && name.ends_with(".xml")
    };
    names.iter().any(is_main_part)
}

/// Other programs' files that are zips inside.
fn refuse_documents(names: &[String], member: Option<&str>) -> Result<()> {
    const SAVE_AS: &str = "save the table as xlsx or CSV";
    let has = |wanted: &str| names.iter().any(|name| name == wanted);
    if has("xl/workbook.bin") {
        refuse!("this is a binary workbook (xlsb)"; SAVE_AS);
    }
    if has("word/document.xml") {
        refuse!("this is a Word document (docx)"; SAVE_AS);
    }
    if has("[Content_Types].xml") {
        refuse!("this is an Office document, but no workbook"; SAVE_AS);
    }
    if has("content.xml") && (has("mimetype") || has("META-INF/manifest.xml")) {
        refuse!("this is an OpenDocument file such as ods"; SAVE_AS);
    }
    if member.is_none() && names.iter().any(|name| base_name(name) == "stop_times.txt") {
        refuse!("this is a GTFS timetable, which is not read"; super::foreign::FROM_GTFS);
    }
    if !names.is_empty() && names.iter().all(|name| name.ends_with(".npy")) {
        refuse!(
            "this is a NumPy or SciPy archive (npz)";
            "write a sparse matrix with \
             `scipy.io.mmwrite('graph.mtx', scipy.sparse.load_npz('graph.npz'))`, \
             or a dense one with `numpy.savetxt`"
        );
    }
    Ok(())
}

fn from_zip(bytes: &[u8], member: Option<&str>, context: &Context) -> Result<Named> {
    let mut archive = open_zip(bytes)?;
    let mut names = member_names(&archive);
    refuse_documents(&names, member)?;
    let index = choose(&names, member)?;
    let mut entry = open_member(&mut archive, index)?;
    let size = entry.size();
    check_content(size, context)?;
    // One byte more than it declares shows a lie, and reaches the checksum of an honest member.
    let content = read_all(entry.by_ref().take(size + 1), damaged, context)?;
    if content.len() as u64 != size {
        return Err(wrong_size());
    }
    Ok(Named {
        name: names.swap_remove(index),
        bytes: content,
    })
}

/// A sound archive that we cannot open must not be called damaged.
fn unopened(cause: ZipError) -> Error {
    match cause {
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            Error::input(format!("this zip archive cannot be read ({cause})"))
                .advise("unpack it first")
        }
        _ => damaged(cause),
    }
}

fn from_tar(bytes: &[u8], member: Option<&str>) -> Result<Named> {
    let mut names = Vec::new();
    let mut spans = Vec::new();
    for entry in tar::Archive::new(bytes).entries().map_err(damaged)? {
        let entry = entry.map_err(damaged)?;
        if entry.header().entry_type().is_file() {
            names.push(String::from_utf8_lossy(&entry.path_bytes()).into_owned());
            let start = entry.raw_file_position() as usize;
            spans.push(start..start.saturating_add(entry.size() as usize));
        }
    }
    let index = choose(&names, member)?;
    let Some(content) = bytes.get(spans.swap_remove(index)) else {
        return Err(damaged("a member ends early"));
    };
    Ok(Named {
        name: names.swap_remove(index),
        bytes: content.to_vec(),
    })
}

/// What follows the last slash.
pub fn base_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

/// How likely a member is to be the graph, by its name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    /// A folder, or what archives carry beside the graph.
    Companion,
    /// JSON is the graph only where nothing else can be: beside an edge list it describes nodes.
    LastResort,
    Graph,
}

impl Likelihood {
    fn of(name: &str) -> Self {
        const STARTS: [&str; 8] = [
            ".", "~$", "readme", "license", "licence", "meta.", "ent.", "rel.",
        ];
        const ENDS: [&str; 6] = [".html", ".htm", ".md", ".pdf", ".nodes", ".node_labels"];
        let base = base_name(name).to_lowercase();
        let is_companion = base.is_empty()
            || STARTS.iter().any(|start| base.starts_with(start))
            || ENDS.iter().any(|end| base.ends_with(end));
        if is_companion {
            Self::Companion
        } else if base.ends_with(".json") {
            Self::LastResort
        } else {
            Self::Graph
        }
    }
}

/// The index of the member to read.
fn choose(names: &[String], member: Option<&str>) -> Result<usize> {
    let fitting = match member {
        Some(member) => members_called(names, member),
        None => likeliest_members(names),
    };
    let all: Vec<usize> = (0..names.len()).collect();
    let (cause, choices) = match (fitting.as_slice(), member) {
        (&[only], _) => return Ok(only),
        ([], Some(member)) => (
            format!("the archive has no member {}", excerpt(member)),
            all,
        ),
        ([], None) => ("no member of the archive looks like a graph".into(), all),
        _ => (
            "several members of the archive could be the graph".into(),
            fitting,
        ),
    };
    let choices = choices.into_iter().take(MAX_LISTED_MEMBERS);
    let choices: Vec<String> = choices.map(|index| excerpt(&names[index])).collect();
    let remedy = message!["name one with ", ReadKey::Member, ": ", choices.join(", ")];
    Err(Error::input(cause).advise(remedy))
}

fn members_called(names: &[String], member: &str) -> Vec<usize> {
    let exactly = indices_where(names, |name| name == member);
    if !exactly.is_empty() {
        return exactly;
    }
    indices_where(names, |name| {
        base_name(name).eq_ignore_ascii_case(base_name(member))
    })
}

fn likeliest_members(names: &[String]) -> Vec<usize> {
    let best = names.iter().map(|name| Likelihood::of(name)).max();
    let best = best.filter(|&best| best != Likelihood::Companion);
    indices_where(names, |name| Some(Likelihood::of(name)) == best)
}

fn indices_where(names: &[String], test: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..names.len())
        .filter(|&index| test(&names[index]))
        .collect()
}
