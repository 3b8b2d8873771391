//! Edge lists: CSV, TSV, SNAP and anything else with an edge on each row.

pub mod delimiter;
mod doubts;
mod header;

use super::collector::{Collector, check_count};
use super::limits::check_declared;
use super::rows::{BLANKS, Fields, Rows, is_number};
use crate::support::error::{Error, Result};
use crate::support::text::{counted, excerpt};
use delimiter::Sample;
use doubts::FirstRow;
use header::Columns;

pub fn read(mut rows: Rows, named_csv: bool, collector: &mut Collector) -> Result<()> {
    let options = collector.options;
    let (declared, last_comment) = (
        snap_counts(&rows),
        rows.leading_comments().last().map(|&(_, comment)| comment),
    );
    let marked = excel_delimiter(&mut rows)?.map(char::from);
    rows.delimiter = delimiter::choose(options.delimiter.or(marked), &rows, named_csv)?;
    let sample = Sample::new(&rows, rows.delimiter);
    let preamble = header::preamble(&sample, options.header);
    if options.columns.is_none() {
        doubts::refuse_matrix(&sample, preamble.rows)?;
    }
    let (mut skipped, mut fields) = (Vec::new(), Vec::new());
    while skipped.len() < preamble.rows && rows.next(&mut fields)? {
        skipped.push((rows.line, fields.clone()));
    }
    let width = sample.rows.get(preamble.rows).map_or(0, Vec::len);
    let header = match skipped.last() {
        Some((_, names)) if preamble.has_header => names.clone(),
        _ => last_comment
            .and_then(|comment| commented_header(comment, rows.delimiter, width))
            .filter(|_| options.header != Some(false))
            .unwrap_or_default(),
    };
    if let Some((line, _)) = skipped.last() {
        collector.remarks.push(format!(
            "{} skipped, to line {line}",
            if preamble.has_header {
                "header"
            } else {
                "title"
            }
        ));
    }
    let columns = Columns::find(options, &header, sample.margin, width)
        .map_err(|error| error.at(format_args!("line {}", rows.line.max(1))))?;
    if header.len() > 2 && header.len() == width {
        let used = columns
            .ends
            .into_iter()
            .chain(options.weighted.then_some(columns.weight));
        let names: Vec<String> = used
            .filter_map(|column| header.get(column))
            .map(|name| excerpt(name))
            .collect();
        collector
            .remarks
            .push(format!("columns {}", names.join(", ")));
    }
    if options.columns.is_none() && header.is_empty() {
        doubts::refuse_triples(&sample)?;
    }
    if options.delimiter.is_none() {
        doubts::refuse_split_brackets(&sample, preamble.rows)?;
    }

    let data = rows.clone();
    let Some(first) = read_rows(&mut rows, &header, columns, collector)? else {
        return Ok(());
    };
    if options.header.is_none() {
        doubts::check_skipped(&skipped, collector)?;
        if !preamble.has_header && declared.is_none() && options.skip_rows.is_none() {
            doubts::check_first_row(&first, collector)?;
        }
    }
    if options.labels.is_none() && !collector.sides_apart {
        doubts::check_labels(collector, data, &header, columns.ends)?;
    }
    if options.comments.is_none() {
        doubts::check_comments(&rows, collector)?;
    }
    let used = sample.margin + 2 + usize::from(options.weighted);
    collector.ignored_columns(
        width.max(header.len()).saturating_sub(used),
        weight_of(&first.fields, columns.weight).is_some_and(is_number),
    );
    if let Some((line, nodes, edges)) = declared {
        check_declared(line, nodes, edges, collector.context)?;
        // SNAP counts an undirected edge once in some files and twice in others.
        if collector.rows < edges && 2 * collector.rows != edges {
            check_count(line, "edges", edges, collector.rows)?;
        }
        if !collector.sides_apart {
            collector.declare_nodes([nodes; 2]);
        }
    }
    Ok(())
}

fn read_rows<'a>(
    rows: &mut Rows<'a>,
    header: &Fields,
    columns: Columns,
    collector: &mut Collector,
) -> Result<Option<FirstRow<'a>>> {
    let (mut fields, mut first) = (Vec::new(), None::<FirstRow>);
    while rows.next(&mut fields)? {
        // Files that were joined repeat their header.
        if fields == *header {
            continue;
        }
        if fields.len() == 1
            && rows.delimiter == b'\t'
            && rows.text.split_whitespace().all(is_number)
        {
            fields = rows.text.split_whitespace().map(Into::into).collect();
        }
        let ends = ends_of(rows, &fields, columns.ends)?;
        if let Some(first) = first.as_ref().filter(|first| {
            first.fields.len() != fields.len() && collector.options.columns.is_none()
        }) {
            let named = !header.is_empty() && rows.delimiter != BLANKS;
            if if named {
                fields.len() > header.len()
            } else {
                doubts::is_ragged(&first.fields, &fields, columns.ends)
            } {
                return Err(rows.error(format_args!(
                    "{} where line {} has {}; quote labels that hold the delimiter, give --columns 1,2 to ignore the rest, or --format metis for adjacency lists",
                    counted(fields.len(), "field"),
                    first.line,
                    first.fields.len()
                )));
            }
        }
        let weight = if collector.options.weighted {
            weight_of(&fields, columns.weight)
        } else {
            None
        };
        let tokens = collector.add(rows.line, ends, weight)?;
        first.get_or_insert_with(|| FirstRow {
            line: rows.line,
            fields: fields.clone(),
            tokens,
        });
    }
    Ok(first)
}

/// The two labels of the row last read.
#[inline]
pub fn ends_of<'f>(rows: &Rows, fields: &'f Fields, [u, v]: [usize; 2]) -> Result<[&'f str; 2]> {
    let label = |column: usize| {
        fields
            .get(column)
            .map(AsRef::as_ref)
            .filter(|label: &&str| !label.is_empty())
    };
    let missing = || -> Error {
        rows.error(format_args!(
            "an edge needs two labels, and `{}` lacks one; mend the row, or set --delimiter or --columns",
            excerpt(rows.text)
        ))
    };
    label(u).zip(label(v)).map(Into::into).ok_or_else(missing)
}

/// The weight's field, or its entry in NetworkX's `{'weight': 2}`.
fn weight_of<'f>(fields: &'f Fields, column: usize) -> Option<&'f str> {
    let field = fields.get(column)?;
    if !field.starts_with('{') {
        return Some(field);
    }
    let mut words = fields[column..]
        .iter()
        .flat_map(|field| field.split([' ', ',', '{', '}']))
        .filter(|word| !word.is_empty());
    let weight = words
        .find(|word| *word == "'weight':")
        .and_then(|_| words.next())?;
    // NumPy prints `np.float64(2.0)`.
    Some(
        weight
            .split_once('(')
            .map_or(weight, |(_, inner)| inner.trim_end_matches(')')),
    )
}

/// The names in a comment just above the data, as NumPy writes its header.
fn commented_header(comment: &str, delimiter: u8, width: usize) -> Option<Fields<'_>> {
    let split = |delimiter: u8| Sample::new(&Rows::new(comment, ""), delimiter).rows.pop();
    [delimiter, b',', BLANKS]
        .into_iter()
        .filter_map(split)
        .find(|names| names.len() == width && header::names_its_ends(names))
}

/// SNAP's `# Nodes: 5 Edges: 11`, with its line.
fn snap_counts(rows: &Rows) -> Option<(usize, usize, usize)> {
    rows.leading_comments()
        .into_iter()
        .find_map(
            |(line, comment)| match *comment.split_whitespace().take(5).collect::<Vec<_>>() {
                ["Nodes:", nodes, "Edges:", edges] => {
                    Some((line, nodes.parse().ok()?, edges.parse().ok()?))
                }
                _ => None,
            },
        )
}

/// Takes Excel's `sep=;` off the top.
fn excel_delimiter(rows: &mut Rows) -> Result<Option<u8>> {
    let mut after = rows.clone();
    let Some(&[b's', b'e', b'p', b'=', mark]) = after
        .next_line()?
        .map(|line| line.trim_matches('"').as_bytes())
    else {
        return Ok(None);
    };
    *rows = after;
    Ok(Some(mark))
}
