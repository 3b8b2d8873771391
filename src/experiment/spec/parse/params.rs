//! Placeholders that the spec itself fills: a strategy's `params`, and a generator's keys.

use super::sweep::{self, Variant};
use crate::experiment::custom::template::{self, Placeholder};
use crate::experiment::spec::raw;
use crate::support::choice::Choice;
use crate::support::error::{Result, refuse};
use crate::support::text::{excerpt, printable, unknown};
use crate::toml_file::Document;

/// One variant if the strategy has no `params`.
pub fn variants(given: &raw::CustomStrategy, document: &Document) -> Result<Vec<Variant>> {
    let Some(params) = &given.params else {
        return Ok(vec![Variant::default()]);
    };
    for key in params.get_ref().keys() {
        document.check(params, |_| check_key(key, given))?;
    }
    sweep::variants(params.get_ref(), &document.place(params), document)
}

fn check_key(key: &str, given: &raw::CustomStrategy) -> Result<()> {
    if !key.starts_with(char::is_alphabetic) || !key.chars().all(is_in_keys) {
        refuse!(
            "`{}` cannot name a parameter", excerpt(key);
            "start with a letter, and go on with letters, digits, `_` and `-`"
        );
    }
    let written = placeholder(key);
    if Placeholder::named("placeholder", key).is_ok() {
        refuse!("{written} is a placeholder of forestcut's own"; "give the parameter another name");
    }
    // Else its variants would be one method under several names.
    let mut words = given.command.iter().chain(&given.edges);
    if !words.any(|word| word.get_ref().contains(&written)) {
        refuse!(
            "the parameter `{key}` has no effect";
            format!("put {written} in the `command` or in `edges`, or remove the parameter")
        );
    }
    Ok(())
}

fn is_in_keys(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '-'
}

fn placeholder(key: &str) -> String {
    format!("{{{key}}}")
}

pub fn fill(text: &str, variant: &Variant) -> String {
    template::fill(text, |name| {
        let setting = variant.0.iter().find(|setting| setting.key == name)?;
        Some(setting.value.to_string())
    })
}

/// A parameter that varies and is not in the label is added to it, so that no two variants share one.
pub fn label(written: &str, variant: &Variant) -> Result<String> {
    let mut label = printable(&fill(written, variant)).trim().to_owned();
    if label.is_empty() {
        refuse!("`label` is empty"; "give it a text, or remove it");
    }
    let mut left_out = Vec::new();
    for setting in variant.varying() {
        if !written.contains(&placeholder(&setting.key)) {
            left_out.push(format!("{} = {}", setting.key, setting.value));
        }
    }
    if !left_out.is_empty() {
        refuse_misspelt_keys(&label, variant)?;
        label += &format!(" ({})", left_out.join(", "));
    }
    Ok(label)
}

/// In a label that lacks one of the keys, a word in braces was most likely meant for it.
fn refuse_misspelt_keys(label: &str, variant: &Variant) -> Result<()> {
    let after_braces = label.split('{').skip(1);
    for (word, _) in after_braces.filter_map(|rest| rest.split_once('}')) {
        if word.starts_with(char::is_alphabetic) && word.chars().all(is_in_keys) {
            let keys = variant.0.iter().map(|setting| setting.key.as_str());
            refuse!("{}", unknown("placeholder", word, keys));
        }
    }
    Ok(())
}
