//! The small languages inside a spec: grids, sizes, times and lengths.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::experiment::spec::raw::{Grid, Loose};
use crate::support::error::{Error, Result, refuse};
use crate::support::text::grouped;
use crate::toml_file::Document;

pub const MAX_GRID: u64 = 1_000_000;

/// A unit's name, and its size in seconds, bytes or points. The name "" admits a bare number.
type Unit = (&'static str, f64);

const TIME_UNITS: [Unit; 7] = [
    ("", 1.0),
    ("ms", 1e-3),
    ("s", 1.0),
    ("m", 60.0),
    ("min", 60.0),
    ("h", 3600.0),
    ("d", 86_400.0),
];

const MEBIBYTE: f64 = 1024.0 * 1024.0;
const GIBIBYTE: f64 = 1024.0 * MEBIBYTE;
const SIZE_UNITS: [Unit; 8] = [
    ("kb", 1e3),
    ("mb", 1e6),
    ("gb", 1e9),
    ("tb", 1e12),
    ("mib", MEBIBYTE),
    ("gib", GIBIBYTE),
    ("m", MEBIBYTE),
    ("g", GIBIBYTE),
];

const LENGTH_UNITS: [Unit; 4] = [
    ("pt", 1.0),
    ("in", 72.0),
    ("cm", 72.0 / 2.54),
    ("mm", 72.0 / 25.4),
];

/// Without repeats, in the order of first mention.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

/// A number, in quotes or not.
pub fn number(value: &Loose) -> Result<f64> {
    let number = match value {
        Loose::Whole(whole) => Some(*whole as f64),
        Loose::Real(real) => Some(*real),
        Loose::Text(text) => text.trim().parse().ok(),
        Loose::Other(_) => None,
    };
    number.ok_or_else(|| Error::input("expected a number such as 0.3"))
}

/// Whole numbers and ranges such as `"1..50"`, both ends included; ascending and distinct.
pub fn grid(document: &Document, key: &str, items: &Grid) -> Result<Vec<u64>> {
    if items.get_ref().is_empty() {
        let error = Error::input(format!("`{key}` is empty")).advise("give at least one value");
        return Err(error.at(document.place(items)));
    }
    let mut numbers = Vec::new();
    for item in items.get_ref() {
        let room = MAX_GRID.saturating_sub(numbers.len() as u64);
        numbers.extend(document.check(item, |item| range(item, room))?);
    }
    numbers.sort_unstable();
    numbers.dedup();
    Ok(numbers)
}

/// One item of a grid that has `room` for that many more values.
fn range(item: &Loose, room: u64) -> Result<RangeInclusive<u64>> {
    let malformed = || Error::input("expected a whole number, or a range such as \"1..50\"");
    let text = match item {
        Loose::Whole(whole) => return Ok(*whole..=*whole),
        Loose::Text(text) => text,
        Loose::Real(_) | Loose::Other(_) => return Err(malformed()),
    };
    match text.trim().parse() {
        Ok(whole) => Ok(whole..=whole),
        Err(_) => range_in(text, room).ok_or_else(malformed)?,
    }
}

/// `None` unless the text is a range such as `1..50`, which must fit in `room` values.
pub fn range_in(text: &str, room: u64) -> Option<Result<RangeInclusive<u64>>> {
    let (first, last) = text.split_once("..=").or_else(|| text.split_once(".."))?;
    let first: u64 = first.trim().parse().ok()?;
    let last: u64 = last.trim().parse().ok()?;
    let checked = || {
        if first > last {
            refuse!("the range {text} is empty"; "put the smaller end first");
        }
        if last - first >= room {
            refuse!("a grid holds at most {MAX_GRID} values"; "shorten the range");
        }
        Ok(first..=last)
    };
    Some(checked())
}

/// Such as `3 graphs × 1,000 seeds = 3,000`, from counts and what they count. Ones are left out.
pub fn product_in_words(factors: impl IntoIterator<Item = (usize, impl Display)>) -> String {
    let mut words = Vec::new();
    let mut product = Some(1usize);
    for (count, what) in factors.into_iter().filter(|(count, _)| *count > 1) {
        words.push(format!("{} {what}", grouped(count)));
        product = product.and_then(|product| product.checked_mul(count));
    }
    let product = product.map_or_else(|| format!("over {}", grouped(usize::MAX)), grouped);
    if words.is_empty() {
        return product;
    }
    format!("{} = {product}", words.join(" × "))
}

pub fn seconds(value: &Loose) -> Result<f64> {
    match amount(value, &TIME_UNITS) {
        Some(seconds) => Ok(seconds),
        None => refuse!("expected a positive amount such as \"90 s\", \"10 min\" or \"2 h\""),
    }
}

pub fn bytes(value: &Loose) -> Result<u64> {
    match amount(value, &SIZE_UNITS) {
        Some(bytes) => Ok(bytes as u64),
        None => refuse!("expected a positive amount such as \"500 MB\" or \"8 GB\""),
    }
}

/// A length on paper.
pub fn points(value: &Loose) -> Option<f64> {
    amount(value, &LENGTH_UNITS)
}

/// A positive number followed by one of `units`.
fn amount(value: &Loose, units: &[Unit]) -> Option<f64> {
    let text = match value {
        Loose::Text(text) => text.to_lowercase(),
        bare => number(bare).ok()?.to_string(),
    };
    let unit_start = text.find(char::is_alphabetic).unwrap_or(text.len());
    let (count, unit) = text.split_at(unit_start);
    let count: f64 = count.trim().parse().ok()?;
    let (_, size) = units.iter().find(|(name, _)| *name == unit.trim())?;
    let amount = count * size;
    (amount.is_finite() && amount > 0.0).then_some(amount)
}
