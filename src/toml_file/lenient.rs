//! A deserializer that takes TOML as people write it:
//!
//! - a struct's keys and an enum's names match in any letter case, padded, and with `-` or `_`;
//! - a list of one needs no brackets, and one table stands for a list of tables;
//! - reading options stand among a table's own keys.

use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, Error as _, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};
use serde_spanned::de::{SpannedDeserializer, is_spanned};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::failure::{Failure, unknown_name};
use super::shapes::{ANY_CASE, GIVEN_OPTIONS};
use crate::formats::options::ReadKey;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::same_name;

/// A value, with the key that it stands under.
pub struct Node<'de> {
    key: String,
    value: Spanned<DeValue<'de>>,
}

impl<'de> Node<'de> {
    pub fn new(key: &str, value: Spanned<DeValue<'de>>) -> Self {
        Self {
            key: key.to_owned(),
            value,
        }
    }

    /// Every value passes through here, so every failure gets the innermost key and line.
    fn feed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Failure> {
        let key = self.key.clone();
        let offset = self.value.span().start;
        seed.deserialize(self)
            .map_err(|failure| failure.place(&key, offset))
    }
}

impl<'de> Deserializer<'de> for Node<'de> {
    type Error = Failure;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        match self.value.into_inner() {
            DeValue::String(text) => visitor.visit_str(&text),
            DeValue::Array(items) => {
                let nodes = items.into_iter().map(|item| Node::new(&self.key, item));
                visitor.visit_seq(Children::new(nodes))
            }
            DeValue::Table(table) => {
                let nodes = table
                    .into_iter()
                    .map(|(key, value)| Node::new(key.get_ref(), value));
                visitor.visit_map(Children::new(nodes))
            }
            DeValue::Boolean(switch) => visitor.visit_bool(switch),
            DeValue::Datetime(date) => visitor.visit_str(&date.to_string()),
            real @ DeValue::Float(_) => visitor.visit_f64(number(real)?),
            whole @ DeValue::Integer(_) => {
                let whole: i128 = number(whole)?;
                match (i64::try_from(whole), u64::try_from(whole)) {
                    (Ok(signed), _) => visitor.visit_i64(signed),
                    (_, Ok(unsigned)) => visitor.visit_u64(unsigned),
                    _ => visitor.visit_i128(whole),
                }
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        visitor.visit_some(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        if self.value.get_ref().is_array() {
            self.deserialize_any(visitor)
        } else {
            visitor.visit_seq(Children::new([self]))
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        mut self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Failure> {
        if name == ANY_CASE
            && let DeValue::Table(table) = self.value.get_mut()
        {
            fold_case(table);
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Failure> {
        let span = self.value.span();
        if is_spanned(name) {
            return visitor.visit_map(SpannedDeserializer::new(self, span));
        }
        match self.value.get_ref() {
            DeValue::Table(table) => visitor.visit_map(Children::new(match_keys(table, fields)?)),
            // Serde takes a list as the fields in their order.
            DeValue::Array(_) => self.deserialize_any(visitor),
            _ => {
                let cause = format!("`{}` must be a table", self.key);
                let remedy = "write its keys in { braces }, or below a [[heading]] of its own";
                Err(Failure::Unplaced(Error::input(cause).advise(remedy)))
            }
        }
    }

    /// An enum is a choice among names. The type's name says in an error what is chosen.
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Failure> {
        let Some(written) = self.value.get_ref().as_str() else {
            let cause = format!("`{}` takes a name in quotes", self.key);
            let remedy = format!("choose from {}", variants.join(", "));
            return Err(Failure::Unplaced(Error::input(cause).advise(remedy)));
        };
        let Some(variant) = find_name(written, variants) else {
            let error = unknown_name(&name.to_lowercase(), written.trim(), variants);
            return Err(Failure::Unplaced(error));
        };
        visitor.visit_enum(StrDeserializer::new(variant))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf
        unit unit_struct tuple tuple_struct map identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Failure> for Node<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// Handing a visitor to toml's own deserializer would compile that again for each of our types.
fn number<'de, T: Deserialize<'de>>(value: DeValue<'de>) -> Result<T, Failure> {
    let deserializer = Spanned::new(0..0, value).into_deserializer();
    T::deserialize(deserializer).map_err(|failure| Failure::custom(failure.message()))
}

fn find_name(written: &str, valid: &[&'static str]) -> Option<&'static str> {
    let mut names = valid.iter().copied();
    names.find(|name| same_name(name, written.trim()))
}

fn fold_case(table: &mut DeTable) {
    for (mut key, mut value) in std::mem::take(table) {
        *key.get_mut() = key.get_ref().to_lowercase().into();
        fold_names(value.get_mut());
        table.insert(key, value);
    }
}

fn fold_names(value: &mut DeValue) {
    match value {
        DeValue::String(name) => *name = name.to_lowercase().replace('_', "-").into(),
        DeValue::Array(items) => items.iter_mut().for_each(|item| fold_names(item.get_mut())),
        _ => {}
    }
}

/// A table's values under the names of the struct's `fields`.
fn match_keys<'de>(
    table: &DeTable<'de>,
    fields: &[&'static str],
) -> Result<Vec<Node<'de>>, Failure> {
    let takes_options = fields.contains(&GIVEN_OPTIONS);
    let mut valid = fields.to_vec();
    if takes_options {
        valid.retain(|field| *field != GIVEN_OPTIONS);
        valid.extend(ReadKey::names());
    }

    let mut seen = Vec::new();
    let mut nodes = Vec::new();
    let mut options = DeTable::new();
    for (written, value) in table {
        let key = match_key(written.get_ref(), &valid, &seen).map_err(|error| Failure::Placed {
            error,
            offset: written.span().start,
        })?;
        seen.push(key);
        if fields.contains(&key) {
            nodes.push(Node::new(key, value.clone()));
        } else {
            options.insert(Spanned::new(written.span(), key.into()), value.clone());
        }
    }
    if takes_options {
        let options = Spanned::new(0..0, DeValue::Table(options));
        nodes.push(Node::new(GIVEN_OPTIONS, options));
    }
    Ok(nodes)
}

fn match_key(written: &str, valid: &[&'static str], seen: &[&str]) -> Result<&'static str> {
    match find_name(written, valid) {
        Some(key) if seen.contains(&key) => refuse!("`{key}` is given twice"; "remove one"),
        Some(key) => Ok(key),
        None if ReadKey::names().any(|option| same_name(option, written)) => refuse!(
            "`{written}` says how to read one graph";
            "move it to that graph's [[graph]] or [[network]] table"
        ),
        None => Err(unknown_name("key", written, valid)),
    }
}

/// The items of a list, or the entries of a table.
struct Children<'de> {
    /// Last first.
    nodes: Vec<Node<'de>>,
}

impl<'de> Children<'de> {
    fn new(nodes: impl IntoIterator<Item = Node<'de>>) -> Self {
        let mut nodes = Vec::from_iter(nodes);
        nodes.reverse();
        Self { nodes }
    }
}

impl<'de> SeqAccess<'de> for Children<'de> {
    type Error = Failure;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Failure> {
        self.nodes.pop().map(|node| node.feed(seed)).transpose()
    }
}

impl<'de> MapAccess<'de> for Children<'de> {
    type Error = Failure;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Failure> {
        let Some(node) = self.nodes.last() else {
            return Ok(None);
        };
        seed.deserialize(StrDeserializer::new(&node.key)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Failure> {
        let node = self.nodes.pop().expect("serde asks for the key first");
        node.feed(seed)
    }
}
