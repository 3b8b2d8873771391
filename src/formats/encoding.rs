//! Bytes to text with `\n` line endings, for graphs and specs alike.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::support::error::{Error, Result, refuse};
use crate::support::text::excerpt;

/// The text, and a remark if its encoding had to be assumed.
pub fn decode(bytes: Vec<u8>, label: Option<&str>) -> Result<(String, Option<&'static str>)> {
    let named = |label: &str| {
        let unknown = || {
            Error::input(format!(
                "unknown --encoding `{}`; give a name such as utf-8, utf-16le or windows-1251",
                excerpt(label)
            ))
        };
        Encoding::for_label(label.as_bytes()).ok_or_else(unknown)
    };
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let (text, remark) = match (
        bytes.as_slice(),
        marked
            .or(label.map(named).transpose()?)
            .or_else(|| unmarked_utf16(&bytes)),
    ) {
        ([0xff, 0xfe, 0, 0, ..], _) => (utf32(&bytes, u32::from_le_bytes)?, None),
        ([0, 0, 0xfe, 0xff, ..], _) => (utf32(&bytes, u32::from_be_bytes)?, None),
        (_, Some(encoding)) => (strictly(encoding, &bytes)?, None),
        (_, None) => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(failure) => (
                legacy(failure.as_bytes(), failure.utf8_error().valid_up_to())?,
                Some("not UTF-8, read as windows-1252 (--encoding changes that)"),
            ),
        },
    };
    if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
        refuse!(
            "line {}: a NUL byte, so this is no text file, or it was cut short on disk; export the graph as an edge list",
            line_at(text.as_bytes(), offset)
        );
    }
    Ok((normalise(text), remark))
}

/// The line, from 1, that holds the byte at `offset`.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text[..offset.min(text.len())]).count()
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let line = line_at(text.as_bytes(), text.find('\u{fffd}').unwrap_or(0));
        refuse!(
            "line {line}: not valid {}; save the file as UTF-8, or name its encoding with --encoding",
            encoding.name()
        );
    }
    Ok(text.into_owned())
}

/// A single-byte page keeps distinct labels distinct, even if it is the wrong one. A file that mixes
/// it with UTF-8 would split one label in two.
fn legacy(bytes: &[u8], first_invalid: usize) -> Result<String> {
    let is_utf8 = |line: &[u8]| !line.is_ascii() && std::str::from_utf8(line).is_ok();
    if bytes.split(|&byte| byte == b'\n').any(is_utf8) {
        let line = line_at(bytes, first_invalid);
        refuse!(
            "line {line}: not valid {}, though other lines are; save the whole file as UTF-8, or name its encoding with --encoding",
            UTF_8.name()
        );
    }
    strictly(WINDOWS_1252, bytes)
}

/// Digits and separators leave every other byte 0.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(512)].as_chunks::<2>().0;
    let mostly = |zero: usize| {
        2 * pairs
            .iter()
            .filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0)
            .count()
            > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(zero, _)| mostly(zero))
        .map(|(_, encoding)| encoding)
}

fn utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text = units
        .iter()
        .map(|&unit| char::from_u32(read(unit)))
        .collect::<Option<String>>();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| Error::input("not valid UTF-32; save the file as UTF-8"))
}

/// Joined files carry byte-order marks in the middle, and DOS ends a file with Ctrl-Z.
fn normalise(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if !text.is_ascii() {
        text = text
            .replace(['\u{feff}', '\u{200b}'], "")
            .replace(['\u{2028}', '\u{2029}', '\u{85}'], "\n")
            .replace('\u{a0}', " ");
    }
    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    text
}
