//! MatrixMarket, strict or as Network Repository bends it: a banner with one `%`, a size line commented out.

use super::collector::{Collector, check_count};
use super::edge_list::{delimiter, ends_of};
use super::limits::check_declared;
use super::rows::{Rows, counts};
use crate::support::error::{Result, refuse};
use crate::support::text::excerpt;

/// The banner's words in lower case.
pub fn banner(rows: &Rows) -> Option<Vec<String>> {
    let comment = rows.leading_comments().first()?.1.to_lowercase();
    comment
        .starts_with("matrixmarket")
        .then(|| comment.split_whitespace().map(str::to_owned).collect())
}

pub fn read(mut rows: Rows, collector: &mut Collector) -> Result<()> {
    let words = banner(&rows).unwrap_or_default();
    let says = |word: &str| words.iter().any(|other| other == word);
    if says("complex") && collector.options.weighted {
        refuse!("line 1: complex entries cannot be weights; leave out --weighted");
    }
    if says("array") {
        return read_array(rows, !says("general"), says("skew-symmetric"), collector);
    }
    let (line, [height, width, entries]) = size_line(&mut rows)?;
    declare(line, [height, width], entries, collector)?;
    rows.delimiter = delimiter::choose(collector.options.delimiter, &rows, false)?;
    let (mut fields, mut columns) = (Vec::new(), 0);
    let mut lowest = 1;
    while rows.next(&mut fields)? {
        let ends = ends_of(&rows, &fields, [0, 1])?;
        let mut indices = [0; 2];
        for ((label, size), index) in ends.into_iter().zip([height, width]).zip(&mut indices) {
            *index = label
                .parse()
                .ok()
                .filter(|&index| index <= size)
                .ok_or_else(|| {
                    rows.error(format_args!(
                    "`{}` is no index from 1 to {size}; mend the row or the size on line {line}",
                    excerpt(label)
                ))
                })?;
        }
        (lowest, columns) = (
            lowest.min(indices[0]).min(indices[1]),
            columns.max(fields.len()),
        );
        let padded = ends
            .iter()
            .any(|label| label.starts_with(['0', '+']))
            .then(|| indices.map(|index| index.to_string()));
        let ends = padded
            .as_ref()
            .map_or(ends, |plain| plain.each_ref().map(String::as_str));
        collector.add(rows.line, ends, fields.get(2).map(AsRef::as_ref))?;
    }
    check_count(line, "entries", entries, collector.rows)?;
    collector.ignored_columns(
        columns.saturating_sub(2 + usize::from(collector.options.weighted)),
        true,
    );
    if lowest == 0 {
        collector.remarks.push("indices from 0".into());
    }
    collector.declare_nodes([height, width]);
    Ok(())
}

fn declare(
    line: usize,
    [height, width]: [usize; 2],
    entries: usize,
    collector: &mut Collector,
) -> Result<()> {
    if height != width {
        collector.declare_bipartite();
    }
    let nodes = if collector.sides_apart {
        height.saturating_add(width)
    } else {
        height.max(width)
    };
    check_declared(line, nodes, entries, collector.context)
}

/// Takes the size from the first row, or from the last comment if the first row is an entry.
fn size_line(rows: &mut Rows) -> Result<(usize, [usize; 3])> {
    let commented = rows
        .leading_comments()
        .last()
        .and_then(|&(line, comment)| Some((line, counts::<3>(comment)?)));
    let (mut after, mut fields) = (rows.clone(), Vec::new());
    let first = after
        .next(&mut fields)?
        .then(|| counts::<3>(&after.text.replace(',', " ")))
        .flatten();
    let size_line = after.line;
    let counts_the_rest = |size: [usize; 3]| {
        let mut rest = after.clone();
        std::iter::from_fn(|| rest.next(&mut fields).ok()?.then_some(())).count() == size[2]
    };
    // Where both could be the size, an entry like `3 3 5` could too: the one that the rows bear out wins.
    let commented_fits = |size: [usize; 3]| {
        commented.is_some_and(|(_, other)| other[2] == size[2].saturating_add(1))
    };
    match (first, commented) {
        (Some(size), _)
            if commented.is_none()
                || (!commented_fits(size) && first.is_some_and(counts_the_rest)) =>
        {
            *rows = after;
            Ok((size_line, size))
        }
        (_, Some(size)) => Ok(size),
        _ => refuse!(
            "line {}: expected the size line, `rows columns entries`; add it, or give --format edge-list",
            size_line.max(1)
        ),
    }
}

/// Every entry, column by column; of a symmetric matrix only the lower triangle.
fn read_array(
    mut rows: Rows,
    lower_only: bool,
    no_diagonal: bool,
    collector: &mut Collector,
) -> Result<()> {
    let mut fields = Vec::new();
    let Some([height, width]) = rows.next(&mut fields)?.then(|| counts(rows.text)).flatten() else {
        return Err(rows.error("expected the size line, `rows columns`; add it"));
    };
    let line = rows.line;
    declare(
        line,
        [height, width],
        height.saturating_mul(width),
        collector,
    )?;
    let top = |column: usize| {
        if lower_only {
            column + usize::from(no_diagonal)
        } else {
            1
        }
    };
    let mut cells =
        (1..=width).flat_map(|column| (top(column)..=height).map(move |row| [row, column]));
    let (declared, mut found) = (cells.clone().count(), 0);
    while rows.next(&mut fields)? {
        found += 1;
        let value: f64 = fields[0].parse().map_err(|_| {
            rows.error(format_args!(
                "`{}` is not a number; mend the row",
                excerpt(&fields[0])
            ))
        })?;
        if let Some(cell) = cells.next().filter(|_| value != 0.0) {
            collector.add(
                rows.line,
                cell.map(|index| index.to_string())
                    .each_ref()
                    .map(String::as_str),
                Some(&fields[0]),
            )?;
        }
    }
    check_count(line, "entries", declared, found)?;
    collector.declare_nodes([height, width]);
    Ok(())
}
