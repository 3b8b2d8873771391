//! Reads TOML table by table, so that every complaint has a file, a line and the nearest valid name.

use std::fmt::Display;

use serde::de::{DeserializeOwned, IntoDeserializer};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::formats::encoding::{decode, line_at};
use crate::formats::options::{ReadKey, ReadOptions};
use crate::support::choice::Choice;
use crate::support::error::{Error, Result};
use crate::support::text::{excerpt, nearest, same_name, unknown};

/// A TOML file's text, and its name for messages.
pub struct Document {
    name: String,
    text: String,
}

impl Document {
    pub fn new(name: impl Display, bytes: Vec<u8>) -> Result<Self> {
        let (text, _) = decode(bytes, None).map_err(|error| error.at(&name))?;
        Ok(Self {
            name: name.to_string(),
            text,
        })
    }

    pub fn root(&self) -> Result<Value<'_>> {
        let table = DeTable::parse(&self.text).map_err(|failure| {
            let offset = failure.span().map_or(0, |span| span.start);
            let line = self
                .text
                .lines()
                .nth(line_at(self.text.as_bytes(), offset) - 1)
                .unwrap_or("");
            let hint = match () {
                () if line.contains(['“', '”', '‘', '’']) => "; use straight quotes",
                () if line.contains('\\') => {
                    "; write a Windows path in single quotes, or with forward slashes"
                }
                () => "; see docs/specs.md for the syntax",
            };
            self.error(
                offset,
                format_args!(
                    "{} in `{}`{hint}",
                    failure.message().trim(),
                    excerpt(line.trim())
                ),
            )
        })?;
        Ok(Value {
            document: self,
            key: String::new(),
            value: Spanned::new(0..0, DeValue::Table(table.into_inner())),
        })
    }

    fn place(&self, offset: usize) -> String {
        format!(
            "{}: line {}",
            self.name,
            line_at(self.text.as_bytes(), offset)
        )
    }

    fn error(&self, offset: usize, message: impl Display) -> Error {
        Error::input(message.to_string()).at(self.place(offset))
    }
}

/// A value that knows where it stands.
#[derive(Clone)]
pub struct Value<'a> {
    document: &'a Document,
    key: String,
    value: Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    /// `file: line N`.
    pub fn place(&self) -> String {
        self.document.place(self.value.span().start)
    }

    pub fn error(&self, message: impl Display) -> Error {
        Error::input(message.to_string()).at(self.place())
    }

    /// Gives this value's place to the error of a check on it.
    pub fn check<T>(&self, outcome: Result<T>) -> Result<T> {
        outcome.map_err(|error| error.at(self.place()))
    }

    pub fn as_text(&self) -> Option<&str> {
        self.value.get_ref().as_str()
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(self.value.clone().into_deserializer()).map_err(|failure| {
            // serde words it "unknown field `a`, expected one of `b`, `c`".
            let message = failure.message().trim();
            let names: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
            let misspelt = names
                .split_first()
                .filter(|_| message.starts_with("unknown"));
            let hint = misspelt.and_then(|(wrong, valid)| nearest(wrong, valid.iter().copied()));
            let hint = hint.map_or(String::new(), |name| format!("; did you mean `{name}`?"));
            let offset = failure.span().unwrap_or(self.value.span()).start;
            self.document
                .error(offset, format_args!("`{}`: {message}{hint}", self.key))
        })
    }

    /// A table of plain names and numbers, whatever the case of its keys and names.
    pub fn parse_in_any_case<T: DeserializeOwned>(&self) -> Result<T> {
        let mut own = self.clone();
        if let DeValue::Table(table) = own.value.get_mut() {
            for (mut key, mut value) in std::mem::take(table) {
                *key.get_mut() = key.get_ref().to_lowercase().into();
                if let DeValue::String(name) = value.get_mut() {
                    *name = name.to_lowercase().replace('_', "-").into();
                }
                table.insert(key, value);
            }
        }
        own.parse()
    }

    /// One of an option's values, in any letter case.
    pub fn choice<T: Choice>(&self, what: &str) -> Result<T> {
        self.check(T::named(what, self.parse::<String>()?.trim()))
    }

    /// A list's items, or the value itself as a list of one. Refuses an empty list.
    pub fn items(&self) -> Result<Vec<Self>> {
        match self.value.get_ref().as_array() {
            None => Ok(vec![self.clone()]),
            Some(items) if items.is_empty() => Err(self.error(format_args!(
                "`{}` is empty; give at least one value",
                self.key
            ))),
            Some(items) => Ok(items
                .iter()
                .map(|item| Self {
                    document: self.document,
                    key: self.key.clone(),
                    value: item.clone(),
                })
                .collect()),
        }
    }

    /// The value as a table with no keys but `valid` ones, in any letter case.
    pub fn fields(&self, valid: &[&str]) -> Result<Fields<'a>> {
        let table = self.value.get_ref().as_table().ok_or_else(|| {
            self.error(format_args!(
                "`{0}` must be a table; write [[{0}]] above its keys",
                self.key
            ))
        })?;
        let mut values: Vec<Self> = Vec::new();
        for (key, value) in table {
            let at_key = |message: String| self.document.error(key.span().start, message);
            let known = valid
                .iter()
                .find(|valid| same_name(valid, key.get_ref().trim()));
            if known.is_none() && ReadKey::names().any(|name| name == key.get_ref()) {
                return Err(at_key(format!(
                    "`{}` says how to read one graph; move it to that graph's [[graph]] table",
                    key.get_ref()
                )));
            }
            let known = known.ok_or_else(|| {
                at_key(format!(
                    "{} (valid here: {})",
                    unknown("key", key.get_ref(), valid.iter().copied()),
                    valid.join(", ")
                ))
            })?;
            if values.iter().any(|value| value.key == *known) {
                return Err(at_key(format!("`{known}` is given twice; remove one")));
            }
            values.push(Self {
                document: self.document,
                key: (*known).to_owned(),
                value: value.clone(),
            });
        }
        Ok(Fields {
            place: self.place(),
            values,
        })
    }

    /// The value as the command line would spell it.
    fn as_argument(&self) -> Result<String> {
        fn spell(value: &toml::Value) -> String {
            match value {
                toml::Value::String(text) => text.clone(),
                toml::Value::Array(items) => items.iter().map(spell).collect::<Vec<_>>().join(","),
                other => other.to_string(),
            }
        }
        Ok(spell(&self.parse()?))
    }
}

/// A table whose keys have been checked.
pub struct Fields<'a> {
    pub place: String,
    values: Vec<Value<'a>>,
}

impl<'a> Fields<'a> {
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        self.values.iter().find(|value| value.key == key)
    }

    pub fn require(&self, key: &str) -> Result<&Value<'a>> {
        self.get(key).ok_or_else(|| {
            Error::input(format!("`{key}` is missing; add it to this table")).at(&self.place)
        })
    }

    pub fn parse<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        self.get(key).map(Value::parse).transpose()
    }

    pub fn choice<T: Choice>(&self, key: &str) -> Result<Option<T>> {
        self.get(key).map(|value| value.choice(key)).transpose()
    }

    /// Reads each item of a list. An absent key is an empty list.
    pub fn each<T>(&self, key: &str, read: impl FnMut(&Value<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.get(key)
            .map_or(Ok(Vec::new()), Value::items)?
            .iter()
            .map(read)
            .collect()
    }

    pub fn read_options(&self) -> Result<ReadOptions> {
        let mut given = self
            .values
            .iter()
            .filter(|value| ReadKey::names().any(|name| name == value.key));
        given.try_fold(ReadOptions::default(), |options, value| {
            value.check(options.with(&value.key, &value.as_argument()?))
        })
    }
}
