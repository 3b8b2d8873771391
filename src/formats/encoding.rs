//! Bytes to text with `\n` line endings, for graphs and specs alike.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::options::ReadKey;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::{Message, message};
use crate::support::text::excerpt;

pub struct Decoded {
    pub text: String,
    /// A remark, if the encoding had to be assumed.
    pub assumption: Option<Message>,
}

/// `told` is the encoding that the user named. A byte-order mark overrules it.
pub fn decode(bytes: Vec<u8>, told: Option<&str>) -> Result<Decoded> {
    let told = told.map(encoding_named).transpose()?;
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let known = marked.or(told).or_else(|| unmarked_utf16(&bytes));
    let mut assumption = None;
    let text = match (bytes.as_slice(), known) {
        ([0xff, 0xfe, 0, 0, ..], _) => utf32(&bytes, u32::from_le_bytes)?,
        ([0, 0, 0xfe, 0xff, ..], _) => utf32(&bytes, u32::from_be_bytes)?,
        (_, Some(encoding)) => strictly(encoding, &bytes)?,
        (_, None) => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(failure) => match declared_in_xml(failure.as_bytes()) {
                Some(encoding) => strictly(encoding, failure.as_bytes())?,
                None => {
                    let remark = "not UTF-8, read as windows-1252 (";
                    assumption = Some(message![remark, ReadKey::Encoding, " changes that)"]);
                    legacy(failure.as_bytes(), failure.utf8_error().valid_up_to())?
                }
            },
        },
    };
    if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
        refuse!(
            "line {}: a NUL byte, so this is no text file, or it was cut short on disk",
            line_at(text.as_bytes(), offset);
            "export the graph as an edge list"
        );
    }
    let text = tidy(text);
    Ok(Decoded { text, assumption })
}

/// The line, from 1, that holds the byte at `offset`.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text[..offset.min(text.len())]).count()
}

/// For text that is read line by line: Unicode's own line endings end a line too.
pub fn with_plain_line_ends(text: String) -> String {
    const LINE_ENDS: [char; 3] = ['\u{2028}', '\u{2029}', '\u{85}'];
    if !text.is_ascii() && text.contains(LINE_ENDS) {
        return text.replace(LINE_ENDS, "\n");
    }
    text
}

fn encoding_named(name: &str) -> Result<&'static Encoding> {
    match Encoding::for_label(name.as_bytes()) {
        Some(encoding) => Ok(encoding),
        None => refuse!(
            "unknown encoding `{}`", excerpt(name);
            "give ", ReadKey::Encoding, " a name such as utf-8, utf-16le or windows-1251"
        ),
    }
}

/// The encoding in `<?xml version="1.0" encoding="ISO-8859-1"?>`.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (declaration, _) = opening.strip_prefix("<?xml")?.split_once("?>")?;
    let (_, rest) = declaration.split_once("encoding")?;
    let name = rest.split(['"', '\'']).nth(1)?;
    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    Encoding::for_label(name.as_bytes()).map(Encoding::output_encoding)
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let line = line_at(text.as_bytes(), text.find('\u{fffd}').unwrap_or(0));
        refuse!(
            "line {line}: not valid {}", encoding.name();
            "save the file as UTF-8, or name its encoding with ", ReadKey::Encoding
        );
    }
    Ok(text.into_owned())
}

/// A single-byte page keeps distinct labels distinct, even if it is the wrong one. A file that
/// mixes it with UTF-8 would split one label in two.
fn legacy(bytes: &[u8], first_invalid: usize) -> Result<String> {
    let is_utf8 = |line: &[u8]| !line.is_ascii() && std::str::from_utf8(line).is_ok();
    if bytes.split(|&byte| byte == b'\n').any(is_utf8) {
        let line = line_at(bytes, first_invalid);
        refuse!(
            "line {line}: not valid {}, though other lines are", UTF_8.name();
            "save the whole file as UTF-8, or name its encoding with ", ReadKey::Encoding
        );
    }
    strictly(WINDOWS_1252, bytes)
}

/// Digits and separators leave every other byte 0.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(512)].as_chunks::<2>();
    let mostly = |test: fn(&&[u8; 2]) -> bool| 2 * pairs.iter().filter(test).count() > pairs.len();
    if mostly(|[low, high]| *low != 0 && *high == 0) {
        Some(UTF_16LE)
    } else if mostly(|[high, low]| *low != 0 && *high == 0) {
        Some(UTF_16BE)
    } else {
        None
    }
}

fn utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units
        .iter()
        .map(|&unit| char::from_u32(read(unit)))
        .collect();
    let invalid = || Error::input("not valid UTF-32").advise("save the file as UTF-8");
    text.filter(|_| rest.is_empty()).ok_or_else(invalid)
}

/// Joined files carry byte-order marks in the middle, text from the web zero-width spaces, and DOS
/// ends a file with Ctrl-Z.
fn tidy(mut text: String) -> String {
    const INVISIBLE: [char; 2] = ['\u{feff}', '\u{200b}'];
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if !text.is_ascii() && text.contains(INVISIBLE) {
        text = text.replace(INVISIBLE, "");
    }
    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    text
}
