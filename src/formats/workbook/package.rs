//! Holds a workbook's parts to the limits before calamine sees them. It trusts the sizes that a zip
//! declares, stops reading short of the checksums, and copies styles and paths for each use.

use std::io::{self, BufReader, Read};

use quick_xml::events::{BytesStart, Event};

use crate::formats::archive::{damaged, open_member, open_zip, wrong_size};
use crate::formats::limits::check_content;
use crate::support::context::Context;
use crate::support::error::{Result, refuse};
use crate::support::text::{bytes, excerpt};

/// Real parts nest a dozen deep.
const MAX_DEPTH: usize = 256;

/// The most that calamine's tables of strings, styles and sheets may come to.
const MAX_TABLE_BYTES: u64 = 1 << 30;

/// What calamine takes for a shared string, and for any other record, besides the text.
const BYTES_PER_STRING: u64 = 72;
const BYTES_PER_RECORD: u64 = 1024;

/// What the parts hold, as far as it matters before they are read.
#[derive(Default)]
pub struct Package {
    /// Whether the writer left it to the spreadsheet to compute the formulas.
    pub awaits_calculation: bool,
    pub has_merged_cells: bool,
    strings: u64,
    /// Styles, fonts, sheets and the like.
    records: u64,
    /// The longest text that a record may get a copy of.
    longest_copied: u64,
}

impl Package {
    pub fn check(zip: &[u8], context: &Context) -> Result<Self> {
        let mut archive = open_zip(zip)?;
        let mut total: u64 = 0;
        for index in 0..archive.len() {
            total = total.saturating_add(open_member(&mut archive, index)?.size());
        }
        check_content(total, context)?;

        let mut package = Self::default();
        for index in 0..archive.len() {
            let member = open_member(&mut archive, index)?;
            let name = String::from_utf8_lossy(member.name_raw()).to_lowercase();
            let size = member.size();
            let mut content = BufReader::new(member.take(size + 1));
            package.scan(&name, &mut content, context)?;
            io::copy(&mut content, &mut io::sink()).map_err(damaged)?;
            if content.get_ref().limit() != 1 {
                return Err(wrong_size());
            }
        }
        package.check_tables(context)?;
        Ok(package)
    }

    /// Counts up to the end, or to where the part stops being XML, as a picture does at once.
    fn scan(&mut self, name: &str, content: impl io::BufRead, context: &Context) -> Result<()> {
        let mut reader = quick_xml::Reader::from_reader(content);
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        let is_copied = name.ends_with("styles.xml") || name.ends_with(".rels");
        let is_xml = name.ends_with(".xml") || is_copied;
        let mut buffer = Vec::new();
        let mut depth: usize = 0;
        loop {
            context.check()?;
            buffer.clear();
            match reader.read_event_into(&mut buffer) {
                Ok(Event::Start(tag)) => {
                    depth += 1;
                    self.count(&tag);
                }
                Ok(Event::Empty(tag)) => self.count(&tag),
                Ok(Event::End(_)) => depth = depth.saturating_sub(1),
                Err(quick_xml::Error::Io(cause)) => return Err(damaged(cause)),
                Ok(Event::Eof) | Err(_) => return Ok(()),
                Ok(_) => {}
            }
            if is_copied {
                self.longest_copied = self.longest_copied.max(buffer.len() as u64);
            }
            if depth > MAX_DEPTH && is_xml {
                refuse!(
                    "{} is nested more than {MAX_DEPTH} deep, the limit", excerpt(name);
                    "save the sheet as CSV"
                );
            }
        }
    }

    fn count(&mut self, tag: &BytesStart) {
        match tag.local_name().as_ref() {
            "si" => self.strings += 1,
            "xf" | "font" | "fill" | "border" | "numFmt" | "sheet" => self.records += 1,
            "mergeCell" => self.has_merged_cells = true,
            "calcPr" => {
                let flag = tag.try_get_attribute("fullCalcOnLoad").ok().flatten();
                self.awaits_calculation |=
                    flag.is_some_and(|flag| matches!(flag.value.as_ref(), "1" | "true"));
            }
            _ => {}
        }
    }

    fn check_tables(&self, context: &Context) -> Result<()> {
        let per_record = BYTES_PER_RECORD + 2 * self.longest_copied;
        let records = self.records.saturating_mul(per_record);
        let needed = records.saturating_add(self.strings * BYTES_PER_STRING);
        let what = "this workbook's strings and styles";
        if needed > MAX_TABLE_BYTES {
            let limit = bytes(MAX_TABLE_BYTES);
            refuse!("{what} would take more than {limit}, the limit"; "save the sheet as CSV");
        }
        context.ensure_fits(needed, &format!("reading {what}"), "save the sheet as CSV")
    }
}
