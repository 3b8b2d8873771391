//! Types that the raw forms of specs, registries and claims share.

use std::collections::BTreeMap;
use std::ops::Deref;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use toml::Spanned;

/// The reading options among a table's keys. A struct that takes them has one field of this type,
/// with `#[serde(rename = "$read")]`. `flatten` would do the same, but it loses the lines.
pub type GivenOptions = BTreeMap<String, Spanned<toml::Value>>;
pub(super) const GIVEN_OPTIONS: &str = "$read";

/// A table of plain names and numbers, in any letter case. It is for internally tagged enums,
/// which do not tell a deserializer their keys.
#[derive(Deserialize)]
#[serde(rename = "$any_case")]
pub struct AnyCase<T>(pub T);
pub(super) const ANY_CASE: &str = "$any_case";

/// A list whose items know their lines. It is empty only if its key was left out.
pub struct List<T>(Vec<Spanned<T>>);

impl<T> List<T> {
    pub fn values(&self) -> Vec<T>
    where
        T: Clone,
    {
        self.iter().map(|item| item.get_ref().clone()).collect()
    }

    pub fn into_values(self) -> Vec<T> {
        self.0.into_iter().map(Spanned::into_inner).collect()
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for List<T> {
    type Target = [Spanned<T>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let items = Vec::deserialize(deserializer)?;
        if items.is_empty() {
            return Err(D::Error::invalid_length(0, &"at least one value"));
        }
        Ok(Self(items))
    }
}
