//! Tells titles and a header from data, and finds the columns.

use std::borrow::Cow;

use super::delimiter::Sample;
use crate::formats::options::ReadOptions;
use crate::formats::rows::{Fields, is_number};
use crate::support::error::{Error, Result, refuse};
use crate::support::text::{excerpt, unknown};

const MAX_TITLE_ROWS: usize = 10;

/// Usual names for the two ends, in lower case and without spaces or punctuation.
const END_NAMES: [[&str; 2]; 22] = [
    ["source", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["sourceid", "targetid"],
    ["sourcenode", "targetnode"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["from", "to"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["head", "tail"],
    ["ego", "alter"],
    ["sender", "receiver"],
    ["origin", "destination"],
    ["u", "v"],
];
const WEIGHT_NAMES: [&str; 7] = [
    "weight",
    "weights",
    "edgeweight",
    "w",
    "value",
    "strength",
    "count",
];
/// Columns that are seldom an end or a weight, wherever they stand.
const ASIDE_NAMES: [&str; 11] = [
    "id",
    "index",
    "row",
    "edge",
    "edgeid",
    "no",
    "unnamed0",
    "year",
    "date",
    "time",
    "timestamp",
];

fn plain(name: &str) -> String {
    name.chars()
        .filter(|c| c.is_alphanumeric())
        .collect::<String>()
        .to_lowercase()
}

fn named_ends(header: &Fields) -> Option<[usize; 2]> {
    let names: Vec<String> = header.iter().take(1000).map(|name| plain(name)).collect();
    let position = |wanted: &str| names.iter().position(|name| name == wanted);
    // Further right, these two are times.
    let span = (names.starts_with(&["start".into(), "end".into()])).then_some([0, 1]);
    END_NAMES
        .iter()
        .find_map(|[u, v]| Some([position(u)?, position(v)?]))
        .or(span)
}

pub fn names_its_ends(row: &Fields) -> bool {
    named_ends(row).is_some()
}

/// What stands above the data.
#[derive(Default)]
pub struct Preamble {
    /// Titles and the header together.
    pub rows: usize,
    /// Whether the last of those rows names the columns.
    pub has_header: bool,
}

pub fn preamble(sample: &Sample, told: Option<bool>) -> Preamble {
    let rows = &sample.rows;
    let recurs = |index: usize, label: &str| {
        rows[index + 1..].iter().any(|row| {
            *row != rows[index] && sample.ends(row).is_some_and(|ends| ends.contains(&label))
        })
    };
    let is_words = |index: &usize| {
        rows[*index]
            .iter()
            .skip(sample.margin)
            .take(2)
            .all(|field| !is_number(field) && !recurs(*index, field))
    };
    let mut above_numbers = (0..rows.len().min(MAX_TITLE_ROWS))
        .take_while(|&index| !sample.starts_with_numbers(&rows[index]));
    let named = above_numbers.find(|index| names_its_ends(&rows[*index]) && is_words(index));
    let titles = (0..rows.len().min(MAX_TITLE_ROWS))
        .take_while(|index| sample.ends(&rows[*index]).is_none() && is_words(index))
        .count();
    let header_at = |index: usize| Preamble {
        rows: index + 1,
        has_header: true,
    };
    match (told, named) {
        (Some(false), _) => return Preamble::default(),
        (_, Some(index)) => return header_at(index),
        (Some(true), None) => return header_at(titles),
        (None, None) => {}
    }
    let Some((first, others)) = rows[titles..]
        .split_first()
        .filter(|(_, others)| !others.is_empty())
    else {
        return Preamble::default();
    };
    // pandas leaves the name of its index empty.
    let names_an_index = first.len() > sample.margin + 2 && first[sample.margin].is_empty();
    if !names_an_index && sample.mostly(|row| sample.starts_with_numbers(row)) {
        let words = (0..(rows.len() - 1).min(MAX_TITLE_ROWS))
            .take_while(is_words)
            .count();
        // R numbers its rows, and gives that column no name.
        let is_numbered = rows[words..]
            .iter()
            .zip(1..)
            .all(|(row, number)| row[0] == usize::to_string(&number));
        let fits = |names: usize| {
            names == rows[words].len()
                || (is_numbered && names > 1 && names + 1 == rows[words].len())
        };
        return Preamble {
            rows: words,
            has_header: words > 0 && fits(rows[words - 1].len()),
        };
    }
    let names_numbers = |column: usize| {
        let is_word = !first[column].is_empty() && !is_number(&first[column]);
        is_word
            && others
                .iter()
                .all(|row| row.get(column).is_some_and(|field| is_number(field)))
    };
    if names_an_index || (is_words(&titles) && (0..first.len()).any(names_numbers)) {
        return header_at(titles);
    }
    Preamble {
        rows: titles,
        has_header: false,
    }
}

/// Where a row's ends and weight are, from 0.
#[derive(Clone, Copy)]
pub struct Columns {
    pub ends: [usize; 2],
    pub weight: usize,
}

impl Columns {
    /// `header` is empty if there is none; `width` is that of the first row of data.
    pub fn find(
        options: &ReadOptions,
        header: &Fields,
        margin: usize,
        width: usize,
    ) -> Result<Self> {
        let named_weight = WEIGHT_NAMES
            .iter()
            .find_map(|&wanted| header.iter().position(|name| plain(name) == wanted));
        let (ends, weight) = match (&options.columns, named_ends(header)) {
            // Names that are fewer than the fields do not say which field is theirs.
            (Some(list), _) => told_columns(list, if width > header.len() { &[] } else { header })?,
            (None, _) if !header.is_empty() && width > header.len() => {
                refuse!(
                    "the header has {} names and the rows have {width} fields; say where the edge is with --columns, such as --columns 2,3 after a row number",
                    header.len()
                )
            }
            (None, Some(ends)) => (ends, None),
            (None, None)
                if header.len() > margin + 2
                    && ASIDE_NAMES.contains(&plain(&header[margin]).as_str()) =>
            {
                refuse!(
                    "the first column, `{}`, may or may not be a node; say where the edge is with --columns",
                    excerpt(&header[margin])
                )
            }
            (None, None) => {
                let is_label = |&column: &usize| {
                    header.len() < 3
                        || (Some(column) != named_weight
                            && header.get(column).is_none_or(|name| !name.is_empty()))
                };
                let mut labels = (margin..).filter(is_label);
                ([(); 2].map(|()| labels.next().unwrap_or(margin)), None)
            }
        };
        let weight = weight.or(named_weight.filter(|column| !ends.contains(column)));
        let next = ends[0].max(ends[1]).saturating_add(1);
        if let Some(name) = header.get(next).filter(|name| {
            options.weighted && weight.is_none() && ASIDE_NAMES.contains(&plain(name).as_str())
        }) {
            refuse!(
                "no column is named as the weight, and the next one is `{}`; name the weight with --columns U,V,W",
                excerpt(name)
            );
        }
        Ok(Self {
            ends,
            weight: weight.unwrap_or(next),
        })
    }
}

fn told_columns(list: &str, header: &[Cow<str>]) -> Result<([usize; 2], Option<usize>)> {
    let find = |name: &str| {
        let by_number = name
            .parse::<usize>()
            .ok()
            .and_then(|number| number.checked_sub(1));
        let missing = || match header {
            [] => Error::input(format!(
                "--columns: no header names every field, so give numbers from 1, not `{}`",
                excerpt(name)
            )),
            _ => Error::input(format!(
                "--columns: {} (numbers count from 1)",
                unknown("column", name, header.iter().map(AsRef::as_ref))
            )),
        };
        by_number
            .or_else(|| {
                header
                    .iter()
                    .position(|other| other.to_lowercase() == name.to_lowercase())
            })
            .ok_or_else(missing)
    };
    match *list
        .split(',')
        .map(str::trim)
        .map(find)
        .collect::<Result<Vec<_>>>()?
    {
        [u, v] if u != v => Ok(([u, v], None)),
        [u, v, weight] if u != v && weight != u && weight != v => Ok(([u, v], Some(weight))),
        _ => refuse!(
            "--columns takes two or three different columns, such as 1,2 or source,target,weight"
        ),
    }
}
