//! The names of a sweep's variants, such as `ba[nodes=500,seed=3]`: a bare name, and the settings
//! that vary, in the alphabetical order of their keys. The convention is benchopt's.

use std::collections::BTreeSet;

use super::error::{Error, Result};
use super::message::{Key, message};
use super::text::{same_name, unknown};

/// These would make a name ambiguous, so no key or value in a name holds one.
pub const PUNCTUATION: [char; 4] = ['[', ']', ',', '='];

/// A key and its value.
type Setting<'a> = (&'a str, &'a str);

/// With no `settings`, just the bare name.
pub fn name<'a>(bare: &str, settings: impl IntoIterator<Item = Setting<'a>>) -> String {
    let written = |(key, value)| format!("{key}={value}");
    let settings = Vec::from_iter(settings.into_iter().map(written));
    if settings.is_empty() {
        return bare.to_owned();
    }
    format!("{bare}[{}]", settings.join(","))
}

/// The bare name and the settings. Any other name is all bare.
pub fn parts(name: &str) -> (&str, Vec<Setting<'_>>) {
    let split = || {
        let (bare, inside) = name.strip_suffix(']')?.rsplit_once('[')?;
        let settings = inside.split(',').map(|setting| {
            let (key, value) = setting.split_once('=')?;
            Some((key.trim(), value.trim()))
        });
        Some((bare, settings.collect::<Option<_>>()?))
    };
    split().unwrap_or((name, Vec::new()))
}

pub fn bare(name: &str) -> &str {
    parts(name).0
}

/// Whether two names would give the same CSV column.
pub fn same_column(a: &str, b: &str) -> bool {
    let column = |name: &str| name.to_lowercase().replace('-', "_");
    column(a) == column(b)
}

/// The places of the `names` that `written` stands for: those with its bare name and with all the
/// settings that it gives. Of the spellings that fit, only the closest counts.
pub fn select(written: &str, names: &[&str]) -> Vec<usize> {
    let (wanted, settings) = parts(written);
    let fitting = |is_alike: fn(&str, &str) -> bool| {
        let fits = |name: &str| {
            let (bare, has) = parts(name);
            let is_there = |&wanted| has.iter().any(|&setting| same_setting(setting, wanted));
            is_alike(bare, wanted) && settings.iter().all(is_there)
        };
        Vec::from_iter((0..names.len()).filter(|&place| fits(names[place])))
    };
    let is_exact = |&place: &usize| names[place] == written;
    let by_closeness = [
        Vec::from_iter((0..names.len()).filter(is_exact)),
        fitting(|a, b| a == b),
        fitting(same_column),
        fitting(same_name),
    ];
    let closest = by_closeness.into_iter().find(|places| !places.is_empty());
    closest.unwrap_or_default()
}

fn same_setting((key, value): Setting, (other_key, other_value): Setting) -> bool {
    // Two seeds may differ by less than a double can tell.
    let same_number = match (value.parse::<i128>(), other_value.parse::<i128>()) {
        (Ok(a), Ok(b)) => a == b,
        _ => matches!((value.parse::<f64>(), other_value.parse::<f64>()), (Ok(a), Ok(b)) if a == b),
    };
    same_name(key, other_key) && (value == other_value || same_number)
}

/// The places of the datasets that the pieces of an `--only` select, or of all if there are none.
pub fn only(pieces: &[String], datasets: &[&str]) -> Result<BTreeSet<usize>> {
    if pieces.is_empty() {
        return Ok((0..datasets.len()).collect());
    }
    let mut wanted = BTreeSet::new();
    for written in rejoin(pieces) {
        let places = select(&written, datasets);
        if places.is_empty() {
            let complaint = unknown("dataset", &written, datasets.iter().copied());
            return Err(Error::input(message![Key::Only, ": ", complaint]));
        }
        wanted.extend(places);
    }
    Ok(wanted)
}

/// Mends a list of names that was split at every comma, even those between brackets.
fn rejoin(pieces: &[String]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for piece in pieces {
        match names.last_mut() {
            Some(open) if open.rfind('[') > open.rfind(']') && piece.contains('=') => {
                *open = format!("{open},{piece}");
            }
            _ => names.push(piece.clone()),
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_selects_the_variants_that_have_its_settings() {
        let names = [
            "ba[nodes=500,seed=1]",
            "ba[nodes=500,seed=2]",
            "ba[nodes=900,seed=1]",
            "mine[alpha=-1]",
            "mine[alpha=1]",
            "Peel a-1",
            "Peel a1",
            "odd[name]",
        ];
        for (written, places) in [
            ("ba", &[0, 1, 2][..]),
            ("BA[nodes=500]", &[0, 1]),
            ("ba[seed=1, nodes=900]", &[2]),
            ("ba[seed=3]", &[]),
            ("ba[links=1]", &[]),
            ("mine[alpha=1.0]", &[4]),
            ("mine[alpha=-1]", &[3]),
            ("Peel a1", &[6]),
            ("peel A_1", &[5]),
            ("ODD[name]", &[7]),
            ("odd", &[]),
        ] {
            assert_eq!(select(written, &names), places, "{written}");
        }
    }

    #[test]
    fn commas_between_brackets_do_not_end_a_name() {
        let pieces = ["a", "ba[links=3", "nodes=5", "seed=1]", "b[", "c"].map(String::from);
        assert_eq!(
            rejoin(&pieces),
            ["a", "ba[links=3,nodes=5,seed=1]", "b[", "c"]
        );
    }
}
