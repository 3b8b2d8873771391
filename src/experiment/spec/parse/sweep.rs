//! A table whose keys take lists and ranges, multiplied out into its variants.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use toml::Spanned;

use super::values::{MAX_GRID, product_in_words, range_in};
use crate::experiment::spec::raw::Sweep;
use crate::support::error::{Result, refuse};
use crate::support::text::{excerpt, grouped, printable};
use crate::support::variant::{self, PUNCTUATION};
use crate::toml_file::{Document, Scalar};

/// Of one `[[graph]]` or `[[strategy]]`.
const MAX_VARIANTS: usize = 2000;

/// One value for each key, in the alphabetical order of the keys.
#[derive(Clone, Default)]
pub struct Variant(pub Vec<Setting>);

#[derive(Clone)]
pub struct Setting {
    pub key: String,
    pub value: Scalar,
    /// Whether other variants have other values.
    pub varies: bool,
}

impl Variant {
    /// See [`variant`].
    pub fn name(&self, bare: &str) -> String {
        let shown = Vec::from_iter(self.varying().map(|setting| setting.value.to_string()));
        let keys = self.varying().map(|setting| setting.key.as_str());
        variant::name(bare, keys.zip(shown.iter().map(String::as_str)))
    }

    pub fn varying(&self) -> impl Iterator<Item = &Setting> {
        self.0.iter().filter(|setting| setting.varies)
    }

    pub fn varies(&self, key: &str) -> bool {
        self.varying().any(|setting| setting.key == key)
    }

    /// What it shares with the variants that differ from it only in `key`.
    pub fn without(&self, key: &str) -> Self {
        let mut shared = self.clone();
        shared
            .0
            .retain(|setting| setting.key != key || !setting.varies);
        shared
    }
}

/// Every combination of the values. The last key changes fastest.
pub fn variants(sweep: &Sweep, place: &str, document: &Document) -> Result<Vec<Variant>> {
    let mut axes = Vec::new();
    for (key, items) in sweep {
        axes.push((key, values(items, document)?));
    }
    axes.sort_by_key(|(key, _)| key.to_lowercase());
    check_count(&axes).map_err(|error| error.at(place))?;

    let mut variants = vec![Variant::default()];
    for (key, values) in axes {
        let mut longer = Vec::new();
        for variant in &variants {
            for value in &values {
                let mut variant = variant.clone();
                variant.0.push(Setting {
                    key: key.clone(),
                    value: value.clone(),
                    varies: values.len() > 1,
                });
                longer.push(variant);
            }
        }
        variants = longer;
    }
    Ok(variants)
}

/// With the ranges spelt out, and without repeats.
fn values(items: &[Spanned<Scalar>], document: &Document) -> Result<Vec<Scalar>> {
    let mut values = Vec::new();
    for item in items {
        let room = MAX_GRID.saturating_sub(values.len() as u64);
        let range = match item.get_ref() {
            Scalar::Text(text) => document.check(item, |_| whole_range(text, room))?,
            _ => None,
        };
        match range {
            Some(range) => values.extend(range.map(Scalar::Whole)),
            None => values.push(item.get_ref().clone()),
        }
    }
    let mut seen = HashSet::new();
    values.retain(|value| seen.insert(value.to_string()));
    if values.len() > 1 {
        for item in items {
            document.check(item, check_fit_for_a_name)?;
        }
    }
    Ok(values)
}

/// `None` for a text that is no range.
fn whole_range(text: &str, room: u64) -> Result<Option<RangeInclusive<u64>>> {
    let range = range_in(text, room).transpose()?;
    let is_number = |end: &str| end.trim().parse::<f64>().is_ok();
    let ends = text.split_once("..");
    if range.is_none() && ends.is_some_and(|(first, last)| is_number(first) && is_number(last)) {
        refuse!(
            "the range {text} has no step, as only one of whole numbers from 0 up has";
            "list its values in brackets"
        );
    }
    Ok(range)
}

fn check_fit_for_a_name(value: &Scalar) -> Result<()> {
    let shown = value.to_string();
    if shown.contains(PUNCTUATION) || shown != printable(&shown).trim() {
        refuse!(
            "`{}` cannot stand in a variant's name", excerpt(&shown);
            "give values without brackets, commas, `=`, or spaces at their ends"
        );
    }
    Ok(())
}

fn check_count(axes: &[(&String, Vec<Scalar>)]) -> Result<()> {
    let counts = axes.iter().map(|(_, values)| values.len());
    if counts.fold(1, usize::saturating_mul) <= MAX_VARIANTS {
        return Ok(());
    }
    let factor =
        |(key, values): &(&String, Vec<Scalar>)| (values.len(), format!("values of `{key}`"));
    let product = product_in_words(axes.iter().map(factor));
    refuse!(
        "these lists make {product} variants, and the limit is {}", grouped(MAX_VARIANTS);
        "shorten a list or a range"
    )
}
