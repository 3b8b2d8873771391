//! One plain value of a TOML file, which can be shown, and put into a type later.

use std::fmt::{self, Display};

use serde::de::value::MapDeserializer;
use serde::de::{DeserializeOwned, IntoDeserializer, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};

use super::failure::Failure;
use crate::support::error::Result;

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(
    untagged,
    expecting = "expected a number, a text in quotes, true or false"
)]
pub enum Scalar {
    Whole(u64),
    Negative(i64),
    Real(f64),
    Flag(bool),
    Text(String),
}

impl Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(whole) => whole.fmt(f),
            Self::Negative(negative) => negative.fmt(f),
            // With its point, or with an exponent if it is very small or large.
            Self::Real(real) => write!(f, "{real:?}"),
            Self::Flag(flag) => flag.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// The `T` that a table of these `entries` would give under `key`.
pub fn from_entries<'a, T: DeserializeOwned>(
    key: &str,
    entries: impl Iterator<Item = (&'a str, &'a Scalar)>,
) -> Result<T> {
    T::deserialize(MapDeserializer::new(entries)).map_err(|failure| failure.into_error(key))
}

impl<'de> Deserializer<'de> for &Scalar {
    type Error = Failure;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        match self {
            Scalar::Whole(whole) => visitor.visit_u64(*whole),
            Scalar::Negative(negative) => visitor.visit_i64(*negative),
            Scalar::Real(real) => visitor.visit_f64(*real),
            Scalar::Flag(flag) => visitor.visit_bool(*flag),
            Scalar::Text(text) => visitor.visit_str(text),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_, Failure> for &Scalar {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
