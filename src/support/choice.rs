//! Enums whose values users choose by name.

use strum::VariantArray;

use super::error::{Error, Result};
use super::text::{same_name, unknown};

/// Any enum that derives strum's `VariantArray` and `IntoStaticStr`.
pub trait Choice: VariantArray + Copy + Into<&'static str> {
    /// The value as users write it.
    fn name(self) -> &'static str {
        self.into()
    }

    /// The value that `name` stands for, in any letter case. `what` names the enum in an error.
    fn named(what: &str, name: &str) -> Result<Self> {
        let mut values = Self::VARIANTS.iter().copied();
        if let Some(value) = values.find(|value| same_name(value.name(), name)) {
            return Ok(value);
        }
        let names: Vec<&str> = Self::VARIANTS.iter().map(|value| value.name()).collect();
        let complaint = unknown(what, name, names.iter().copied());
        Err(Error::input(format!(
            "{complaint} (choose from {})",
            names.join(", ")
        )))
    }
}

impl<T: VariantArray + Copy + Into<&'static str>> Choice for T {}

/// Implements `FromStr` for a public [`Choice`], which an error calls `what`.
macro_rules! parse_by_name {
    ($choice:ty, $what:literal) => {
        impl std::str::FromStr for $choice {
            type Err = $crate::support::error::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                $crate::support::choice::Choice::named($what, name)
            }
        }
    };
}
pub(crate) use parse_by_name;
