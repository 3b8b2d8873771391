//! The small languages inside a spec: grids, sizes and times.

use crate::dataset::toml_fields::{Fields, Value};
use crate::support::error::Result;

const MAX_GRID: u64 = 1_000_000;

/// Reads a list, dropping repeats.
pub fn distinct<'a, T: PartialEq>(
    fields: &Fields<'a>,
    key: &str,
    read: impl FnMut(&Value<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut kept = Vec::new();
    for item in fields.each(key, read)? {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    Ok(kept)
}

/// A number, in quotes or not.
pub fn number(value: &Value) -> Result<f64> {
    value
        .as_text()
        .and_then(|text| text.trim().parse().ok())
        .map_or_else(|| value.parse(), Ok)
}

/// Whole numbers and ranges such as `"1..50"`, both ends included; ascending and distinct.
pub fn grid(value: &Value) -> Result<Vec<u64>> {
    let mut numbers = Vec::new();
    for item in value.items()? {
        let Some(text) = item.as_text() else {
            numbers.push(item.parse()?);
            continue;
        };
        let (first, last) = text
            .split_once("..=")
            .or_else(|| text.split_once(".."))
            .unwrap_or((text, text));
        match (first.trim().parse::<u64>(), last.trim().parse::<u64>()) {
            (Ok(first), Ok(last)) if first > last => {
                return Err(item.error(format_args!(
                    "the range {text} is empty; put the smaller end first"
                )));
            }
            (Ok(first), Ok(last))
                if (last - first).saturating_add(numbers.len() as u64) < MAX_GRID =>
            {
                numbers.extend(first..=last)
            }
            (Ok(_), Ok(_)) => {
                return Err(item.error(format_args!(
                    "a grid holds at most {MAX_GRID} values; shorten the range"
                )));
            }
            _ => return Err(item.error("expected a whole number, or a range such as \"1..50\"")),
        }
    }
    numbers.sort_unstable();
    numbers.dedup();
    Ok(numbers)
}

/// A positive number followed by one of `units`; the unit "" admits a bare number.
fn quantity(value: &Value, units: &[(&str, f64)], example: &str) -> Result<f64> {
    let text = match value.as_text() {
        Some(text) => text.to_lowercase(),
        None => value.parse::<f64>()?.to_string(),
    };
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale = units
        .iter()
        .find(|(name, _)| *name == unit.trim())
        .map(|(_, scale)| scale);
    let amount = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(scale)
        .map(|(number, scale)| number * scale);
    amount
        .filter(|amount| amount.is_finite() && *amount > 0.0)
        .ok_or_else(|| value.error(format_args!("expected a positive amount such as {example}")))
}

pub fn seconds(value: &Value) -> Result<f64> {
    let units = [
        ("", 1.0),
        ("ms", 1e-3),
        ("s", 1.0),
        ("m", 60.0),
        ("min", 60.0),
        ("h", 3600.0),
        ("d", 86_400.0),
    ];
    quantity(value, &units, "\"90 s\", \"10 min\" or \"2 h\"")
}

pub fn bytes(value: &Value) -> Result<u64> {
    let (mebi, gibi) = (1_048_576.0, 1_073_741_824.0);
    let units = [
        ("kb", 1e3),
        ("mb", 1e6),
        ("gb", 1e9),
        ("tb", 1e12),
        ("mib", mebi),
        ("gib", gibi),
        ("m", mebi),
        ("g", gibi),
    ];
    Ok(quantity(value, &units, "\"500 MB\" or \"8 GB\"")? as u64)
}
