//! The library's settings as flags: how they are parsed, and how a message spells them.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueEnum};
use strum::{EnumMessage, VariantArray};

use crate::formats::options::{ReadKey, ReadOptions, Shape};
use crate::graph::components::Component;
use crate::support::choice::Choice;
use crate::support::message::Setting;
use crate::support::text::shell_word;
use crate::{Engine, Projection, Sketch, Strategy};

/// A setting as the user would type it, such as `--skip-rows 2`.
pub fn spell(setting: &Setting) -> Option<String> {
    let flag = format!("--{}", long_name(setting.name()));
    Some(match setting.value() {
        Some(value) => format!("{flag} {}", argument(value)),
        None => flag,
    })
}

fn long_name(name: &str) -> String {
    name.replace('_', "-")
}

/// A list such as `1,2` is safe in any shell, and reads better without quotes.
fn argument(value: &str) -> String {
    let is_plain = |item: &str| shell_word(item) == item;
    if value.split(',').all(is_plain) {
        value.to_owned()
    } else {
        shell_word(value)
    }
}

fn possible_value(name: &'static str, meaning: Option<&'static str>) -> PossibleValue {
    let value = PossibleValue::new(name);
    match meaning {
        Some(meaning) => value.help(meaning),
        None => value,
    }
}

macro_rules! flag_values {
    ($($choice:ty),*) => {$(
        impl ValueEnum for $choice {
            fn value_variants<'a>() -> &'a [Self] {
                Self::VARIANTS
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(possible_value(self.name(), self.get_documentation()))
            }
        }
    )*};
}

flag_values!(Component, Engine, Projection, Sketch, Strategy);

/// Accepts just what the library accepts for one reading option.
#[derive(Clone)]
struct ReadValue(ReadKey);

impl TypedValueParser for ReadValue {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        flag: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        let key = self.0;
        let checked = move |value: &str| {
            let outcome = ReadOptions::default().set(key, value);
            outcome.map(|()| value.to_owned())
        };
        checked.parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let Shape::OneOf(values) = self.0.shape() else {
            return None;
        };
        let values = values.into_iter();
        Some(Box::new(
            values.map(|(name, meaning)| possible_value(name, meaning)),
        ))
    }
}

/// The short help shows these. A refusal proposes any other when a file needs it.
const USUAL_READ_KEYS: [ReadKey; 3] = [ReadKey::Weighted, ReadKey::Weight, ReadKey::Columns];

fn read_flag(key: ReadKey) -> Arg {
    let flag = Arg::new(key.name())
        .long(long_name(key.name()))
        .help(key.help())
        .hide_short_help(!USUAL_READ_KEYS.contains(&key));
    let placeholder = match key.shape() {
        Shape::Switch => return flag.action(ArgAction::SetTrue),
        Shape::Text(placeholder) => placeholder.to_owned(),
        Shape::OneOf(_) => key.name().to_uppercase(),
    };
    flag.value_name(placeholder)
        .allow_negative_numbers(true)
        .value_parser(ReadValue(key))
}

impl Args for ReadOptions {
    fn augment_args(command: Command) -> Command {
        let flags = ReadKey::VARIANTS.iter().copied().map(read_flag);
        command
            .next_help_heading("Reading a file (--help has all the options)")
            .args(flags)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ReadOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = Self::default();
        options.update_from_arg_matches(matches)?;
        Ok(options)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for &key in ReadKey::VARIANTS {
            let value = match key.shape() {
                Shape::Switch => matches.get_flag(key.name()).then_some("true"),
                _ => matches.get_one::<String>(key.name()).map(String::as_str),
            };
            if let Some(value) = value {
                self.set(key, value).map_err(|error| {
                    clap::Error::raw(clap::error::ErrorKind::ValueValidation, error)
                })?;
            }
        }
        Ok(())
    }
}
