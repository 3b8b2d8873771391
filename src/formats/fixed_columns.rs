//! What the options that choose columns mean in a format that fixes its own.

use super::options::{ReadKey, ReadOptions, list};
use crate::support::error::{Error, Result, refuse};
use crate::support::message::message;
use crate::support::text::excerpt;

/// The index of a column that is given by its number, from 1.
pub fn by_number(written: &str) -> Result<usize> {
    match written.parse::<usize>() {
        Ok(number) if number > 0 => Ok(number - 1),
        _ => refuse!("no column is called `{}`", excerpt(written); "give its number, from 1"),
    }
}

/// The column that the options name for the weight. Any that they name for the ends must be the
/// format's own `ends`.
pub fn told_weight(
    options: &ReadOptions,
    ends: [usize; 2],
    find: impl Fn(&str) -> Result<usize>,
) -> Result<Option<usize>> {
    let mut weight = options.weight.as_deref();
    if let Some(columns) = &options.columns {
        let names = list(columns);
        let has_own_ends = match names[..] {
            [u, v] | [u, v, _] => {
                let [u, v] = [find(u)?, find(v)?];
                [u, v] == ends || [v, u] == ends
            }
            _ => false,
        };
        if !has_own_ends {
            let [u, v] = ends.map(|column| column + 1);
            refuse!(
                "this format has its ends in columns {u} and {v}, not `{}`", excerpt(columns);
                "leave out ", ReadKey::Columns
            );
        }
        weight = weight.or(names.get(2).copied());
    }
    let weight = weight.map(find).transpose()?;
    if weight.is_some_and(|column| ends.contains(&column)) {
        refuse!("the column named for the weight holds an end"; "name another");
    }
    Ok(weight)
}

/// For a file that holds no weights, when the options need them.
pub fn no_weights(what: &str) -> Error {
    let remedy = message!["leave out ", ReadKey::Weighted, " and ", ReadKey::MinWeight];
    Error::input(format!("{what} has no weights")).advise(remedy)
}
