//! What our own commands print: strict CSV, in which a label keeps its spaces and may start with a
//! comment's mark.

use super::{Known, PairList, unescaped};
use crate::formats::collector::ListedPair;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::excerpt;

/// How each header starts, and the column of `u`.
const HEADERS: [(&str, usize); 3] = [
    ("k,u,v,gain,delta", 1),
    ("u,v,centrality", 0),
    ("u,v,distance,proximity", 0),
];

fn first_end(text: &str) -> Option<usize> {
    let header = HEADERS.iter().find(|(start, _)| text.starts_with(start));
    header.map(|&(_, column)| column)
}

pub fn recognises(text: &str) -> bool {
    first_end(text).is_some()
}

pub fn read(text: &str, known: &Known) -> Result<PairList> {
    let first = first_end(text).unwrap_or(0);
    let mut reader = csv::ReaderBuilder::new()
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut list = PairList::default();
    for record in reader.records() {
        let record = record.map_err(|cause| Error::input(cause.to_string()))?;
        let line = record.position().map_or(0, |place| {
            // A record's position is that of any empty lines above it.
            let rest = &text.as_bytes()[place.byte() as usize..];
            place.line() as usize + rest.iter().take_while(|&&byte| byte == b'\n').count()
        });
        let [Some(u), Some(v)] = [first, first + 1].map(|column| record.get(column)) else {
            if record[0].starts_with('#') || record[0].trim().is_empty() {
                continue;
            }
            refuse!("line {line}: this row lacks `u` or `v`"; "mend the row");
        };
        // A row that the user has switched off.
        if record[0].starts_with('#') && !(first == 0 && (known.is_node)(u)) {
            continue;
        }
        list.pairs.push(only_reading(line, [u, v], known)?);
    }
    Ok(list)
}

/// The labels `=x` and `'=x` are both written `'=x`.
fn only_reading(line: usize, [u, v]: [&str; 2], known: &Known) -> Result<ListedPair> {
    let mut readings: Vec<[&str; 2]> = Vec::new();
    for own_u in unescaped(u).into_iter().chain([u]) {
        for own_v in unescaped(v).into_iter().chain([v]) {
            let is_new = !readings.contains(&[own_v, own_u]);
            if is_new && (known.is_pair)([own_u, own_v]) {
                readings.push([own_u, own_v]);
            }
        }
    }
    match readings[..] {
        [] => Ok(known.pair(line, [u.trim(), v.trim()])),
        [only] => Ok(known.pair(line, only)),
        _ => refuse!(
            "line {line}: `{}` and `{}` name two pairs, as the graph has a label with and without \
             that apostrophe", excerpt(u), excerpt(v);
            "remove the apostrophe that is no part of the label, or list the pairs under the \
             header `u,v`"
        ),
    }
}
