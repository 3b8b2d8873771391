//! The keys of a `[[figure]]` that say how it looks, to an [`Appearance`].

use toml::Spanned;

use super::values::{distinct, number, points};
use crate::experiment::spec::outputs::{Appearance, FileFormat, Form, Kind};
use crate::experiment::spec::raw::{self, Loose};
use crate::support::choice::Choice;
use crate::support::error::{Result, refuse};
use crate::toml_file::Document;

const POINTS_PER_INCH: f64 = 72.0;

/// A narrower figure has no room for a panel with its text.
const LEAST_INCHES: f64 = 2.0;
const MOST_INCHES: f64 = 40.0;

/// The ends of an axis must differ by this share of their size, or its labels could not differ.
const LEAST_RANGE: f64 = 1e-6;

/// An end of an axis is 0, or lies between this and its inverse in size.
const LARGEST_END: f64 = 1e100;

pub fn read(document: &Document, given: &raw::Output, kind: Kind) -> Result<Appearance> {
    let width = document.check_optional(&given.width, |written| {
        require_figure("width", kind)?;
        width(written)
    })?;

    let mut formats = Vec::new();
    for written in given.formats.iter() {
        formats.push(document.check(written, |name| {
            require_figure("formats", kind)?;
            FileFormat::named("format", name.trim())
        })?);
    }

    let log_y = document.check_optional(&given.log_y, |&wanted| {
        require_y_axis("log_y", kind)?;
        Ok(wanted)
    })?;
    let is_logarithmic = log_y.unwrap_or(kind.form == Form::LogarithmicChart);
    let y_range = document.check_optional(&given.y_range, |ends| {
        require_y_axis("y_range", kind)?;
        range(ends, is_logarithmic)
    })?;

    Ok(Appearance {
        width,
        formats: distinct(formats),
        y_range,
        log_y,
    })
}

fn require_figure(key: &str, kind: Kind) -> Result<()> {
    if kind.form == Form::Table {
        refuse!("a table has no `{key}`"; "remove it, or move it to a `[[figure]]`");
    }
    Ok(())
}

fn require_y_axis(key: &str, kind: Kind) -> Result<()> {
    require_figure(key, kind)?;
    if kind.form == Form::Picture {
        refuse!("a figure of the kind `{}` has no y axis", kind.name; format!("remove `{key}`"));
    }
    Ok(())
}

/// In points.
fn width(written: &Loose) -> Result<f64> {
    let Some(points) = points(written) else {
        refuse!(
            "`width` takes a length with its unit";
            "write it as \"3.5 in\", \"8.9 cm\", \"89 mm\" or \"252 pt\""
        );
    };
    if !(LEAST_INCHES..=MOST_INCHES).contains(&(points / POINTS_PER_INCH)) {
        refuse!(
            "a figure is from {LEAST_INCHES} to {MOST_INCHES} in wide";
            "give its width on the page, such as \"3.5 in\" for one of two columns"
        );
    }
    Ok(points)
}

fn range(ends: &[Spanned<Loose>], is_logarithmic: bool) -> Result<[f64; 2]> {
    let numbers = Vec::from_iter(ends.iter().map(|end| number(end.get_ref())));
    let [Ok(low), Ok(high)] = numbers[..] else {
        refuse!("`y_range` takes two numbers"; "write it as `y_range = [90, 100]`");
    };
    let is_usable = |end: f64| end == 0.0 || (1.0 / LARGEST_END..=LARGEST_END).contains(&end.abs());
    if !is_usable(low) || !is_usable(high) {
        refuse!(
            "an axis cannot run from {low:?} to {high:?}";
            format!("give ends that are 0, or from {:e} to {LARGEST_END:e} in size", 1.0 / LARGEST_END)
        );
    }
    if low >= high {
        refuse!("the range from {low} to {high} is empty"; "put the smaller end first");
    }
    if high - low < LEAST_RANGE * low.abs().max(high.abs()) {
        refuse!("the range from {low} to {high} is too narrow to label"; "widen it");
    }
    if is_logarithmic && low <= 0.0 {
        refuse!(
            "a logarithmic axis has no place for {low}";
            "start `y_range` above 0, or set `log_y = false`"
        );
    }
    Ok([low, high])
}
