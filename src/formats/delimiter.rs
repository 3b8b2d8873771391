//! Finds a table's delimiter from its first rows.

use super::advice::Doubt;
use super::names;
use super::options::ReadKey;
use super::rows::{BLANKS, Fields, Rows, is_number};
use super::sample::Sample;
use crate::support::text::excerpt;

/// In order of preference: labels hold commas and bars far more often than tabs and semicolons.
pub const MARKS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// A header lies within this many rows of the top.
pub const MAX_TITLE_ROWS: usize = 10;

/// What a file's name says of its delimiter.
#[derive(Clone, Copy, PartialEq)]
pub enum Hint {
    /// Some mark, most likely the comma, and no blanks.
    Csv,
}

/// The delimiter that was named, else the one that the rows show.
pub fn choose(told: Option<char>, rows: &Rows, hint: Option<Hint>) -> Result<u8, Doubt> {
    if let Some(told) = told {
        return Ok(told as u8);
    }
    let marked = MARKS.map(|mark| Sample::new(rows, mark));
    let blanks = Sample::new(rows, BLANKS);

    // Two numbers side by side leave no doubt, and nor does a header that names the ends.
    let has_numbers = |sample: &&Sample| sample.mostly(|row| sample.starts_with_numbers(row));
    if let Some(sample) = marked.iter().chain([&blanks]).find(has_numbers) {
        return Ok(sample.delimiter);
    }
    let splitting: Vec<&Sample> = marked.iter().filter(|sample| splits(sample)).collect();
    if let Some(sample) = splitting.iter().find(|sample| has_header(sample)) {
        return Ok(sample.delimiter);
    }
    match best_mark(&splitting, hint)? {
        Some(best) => mark_or_blanks(best, &blanks, hint),
        None => Ok(BLANKS),
    }
}

fn splits(sample: &Sample) -> bool {
    sample.mostly(|row| row.len() > sample.margin + 1)
}

fn has_header(sample: &Sample) -> bool {
    let top = sample.rows.iter().take(MAX_TITLE_ROWS);
    top.into_iter().any(|row| names::surely_names_ends(row))
}

fn has_mark(field: &str) -> bool {
    field.bytes().any(|byte| MARKS.contains(&byte))
}

/// The preferred mark, unless only a later one leaves the labels free of marks.
fn best_mark<'s, 'a>(
    splitting: &[&'s Sample<'a>],
    hint: Option<Hint>,
) -> Result<Option<&'s Sample<'a>>, Doubt> {
    let Some(&first) = splitting.first() else {
        return Ok(None);
    };
    let has_clean_labels = |sample: &&Sample| {
        sample.mostly(|row| {
            sample
                .first_two(row)
                .is_some_and(|two| !two.into_iter().any(has_mark))
        })
    };
    let clean = splitting
        .iter()
        .copied()
        .find(has_clean_labels)
        .unwrap_or(first);
    if clean.delimiter == first.delimiter || first.delimiter == b'\t' {
        return Ok(Some(first));
    }
    let ends_in_decimal = |row: &Fields| {
        row.last()
            .is_some_and(|last| is_number(last) && has_mark(last))
    };
    if clean.mostly(ends_in_decimal) {
        return Ok(Some(clean));
    }
    if hint == Some(Hint::Csv) && first.delimiter == b',' {
        return Ok(Some(first));
    }
    Err(both_split(first, clean))
}

/// A mark may sit inside a field: in a weight like 0,5, or in NetworkX's `{'a': 1, 'b': 2}`.
fn mark_or_blanks(marked: &Sample, blanks: &Sample, hint: Option<Hint>) -> Result<u8, Doubt> {
    let mark = marked.delimiter;
    let has_attributes = blanks.mostly(|row| row.get(2).is_some_and(|own| own.starts_with("{'")));
    let blanks_split = blanks.mostly(|row| row.len() > 1 && !row[0].ends_with(char::from(mark)));
    if (hint == Some(Hint::Csv) && !has_attributes) || !blanks_split {
        return Ok(mark);
    }
    let starts_data = |field: &str| is_number(field) || field.starts_with('{');
    let is_in_doubt = if mark == b'\t' {
        // `a b<tab>2` is a weighted edge, or an edge from `a b`.
        let is_words_then_data =
            |row: &Fields| row.len() == 2 && row[0].contains(' ') && starts_data(&row[1]);
        marked.all(is_words_then_data) && blanks.all(|row| row.len() == 3)
    } else {
        let is_inside_data = |row: &Fields| {
            row.len() > 2 && starts_data(&row[2]) && !has_mark(&row[0]) && !has_mark(&row[1])
        };
        if blanks.mostly(is_inside_data) {
            return Ok(BLANKS);
        }
        blanks.all(|row| row.len() == 2)
    };
    if is_in_doubt {
        return Err(both_split(marked, blanks));
    }
    Ok(mark)
}

fn both_split(one: &Sample, other: &Sample) -> Doubt {
    let cause = format!(
        "both {} and {} split these rows",
        described(one),
        described(other)
    );
    let mut doubt = Doubt::new(cause, "quote the labels that hold either");
    for sample in [one, other] {
        let last_row = sample.rows.last().into_iter().flatten().take(3);
        let fields: Vec<String> = last_row
            .map(|field| format!("[{}]", excerpt(field)))
            .collect();
        let condition = format!("for {}", fields.join(" "));
        doubt = doubt.cure(condition, ReadKey::Delimiter, name(sample.delimiter));
    }
    doubt
}

fn described(sample: &Sample) -> String {
    match sample.delimiter {
        b'\t' | BLANKS => name(sample.delimiter) + "s",
        mark => format!("`{}`", char::from(mark)),
    }
}

/// As the option takes it.
fn name(delimiter: u8) -> String {
    match delimiter {
        b'\t' => "tab".into(),
        BLANKS => "space".into(),
        mark => char::from(mark).into(),
    }
}
