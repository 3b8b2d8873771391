//! Where a row's ends, weight and kept values are: as the user says, or as the table shows.

use super::ends::{self, Decision};
use super::evidence::{Evidence, Standing};
use super::header::position_of;
use super::shapes;
use super::table::Table;
use super::weight;
use crate::formats::advice::{Cure, Doubt};
use crate::formats::collector::Collector;
use crate::formats::options::{ReadKey, ReadOptions, list};
use crate::formats::rows::{Fields, is_number};
use crate::formats::sample::Sample;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::message;
use crate::support::text::{excerpt, unknown};

/// Where the first rows leave a doubt, up to this many are looked at.
const MAX_SAMPLED_ROWS: usize = 100_000;

/// Further columns play no part in the decision.
const MAX_COLUMNS: usize = 200;

/// Where one value of a row is.
#[derive(Clone, PartialEq)]
pub enum Place {
    /// From 0.
    Column(usize),
    /// In the `{'weight': 2}` that NetworkX writes after the ends.
    Attribute(String),
}

impl Place {
    #[inline]
    pub fn value<'f>(&self, fields: &'f Fields) -> Option<&'f str> {
        match self {
            Self::Column(column) => fields.get(*column).map(AsRef::as_ref),
            Self::Attribute(name) => attribute(fields, name),
        }
    }

    /// The name of its column in our output.
    pub fn kept_name(&self, table: &Table) -> String {
        match self {
            Self::Column(column) if table.name(*column).is_empty() => {
                format!("column_{}", column + 1)
            }
            Self::Column(column) => table.name(*column).to_owned(),
            Self::Attribute(name) => name.clone(),
        }
    }

    pub fn title(&self, table: &Table) -> String {
        match self {
            Self::Column(column) => table.title(*column),
            Self::Attribute(name) => excerpt(name),
        }
    }
}

/// The first word of a value in a dictionary, which the delimiter has cut into fields.
fn attribute<'f>(fields: &'f Fields, name: &str) -> Option<&'f str> {
    let start = fields.iter().position(|field| field.starts_with('{'))?;
    let words = fields[start..]
        .iter()
        .flat_map(|field| field.split([' ', ',', '{', '}']));
    let mut words = words.filter(|word| !word.is_empty());
    words.find(|word| {
        word.strip_prefix('\'')
            .and_then(|key| key.strip_suffix("':"))
            == Some(name)
    })?;
    let value = words.next()?;
    // NumPy prints `np.float64(2.0)`.
    let value = value
        .split_once('(')
        .map_or(value, |(_, inner)| inner.trim_end_matches(')'));
    Some(value.trim_matches('\''))
}

pub struct Columns {
    /// From 0.
    pub ends: [usize; 2],
    /// `None` unless the options need weights.
    pub weight: Option<Place>,
    pub kept: Vec<Place>,
}

impl Columns {
    pub fn find(table: &Table, collector: &mut Collector) -> Result<Self, Doubt> {
        let options = collector.options;
        let at_top = |error: Error| error.at(format_args!("line {}", table.top_line()));
        let told = Told::resolve(table, options).map_err(at_top)?;
        let ends = match told.ends {
            Some(ends) => ends,
            None => find_ends(table, collector)?,
        };
        let weight = match told.weight {
            _ if !options.needs_weights() => None,
            Some(Place::Column(column)) if ends.contains(&column) => {
                let cause = format!("column {} is an end, not the weight", table.title(column));
                return Err(table.doubt(Doubt::new(cause, "name another")));
            }
            Some(place) => Some(place),
            None if table.has_attributes() => Some(Place::Attribute("weight".into())),
            None => Some(Place::Column(weight::find(table, ends)?)),
        };
        Ok(Self {
            ends,
            weight,
            kept: told.kept,
        })
    }
}

/// What the options say.
#[derive(Default)]
struct Told {
    ends: Option<[usize; 2]>,
    weight: Option<Place>,
    kept: Vec<Place>,
}

impl Told {
    fn resolve(table: &Table, options: &ReadOptions) -> Result<Self> {
        let mut told = Self::default();
        if let Some(names) = &options.columns {
            match *columns_called(&list(names), table)? {
                [u, v] if u != v => told.ends = Some([u, v]),
                [u, v, weight] if u != v && weight != u && weight != v => {
                    told.ends = Some([u, v]);
                    told.weight = Some(Place::Column(weight));
                }
                _ => refuse!(
                    "an edge is in two different columns, or three with its weight";
                    "give such as ", ReadKey::Columns.is("1,2"),
                    " or ", ReadKey::Columns.is("source,target,weight")
                ),
            }
        }
        if let Some(name) = &options.weight {
            told.weight = Some(place_called(name, table)?);
        }
        for name in options.kept_names() {
            told.kept.push(place_called(name, table)?);
        }
        Ok(told)
    }
}

fn place_called(name: &str, table: &Table) -> Result<Place> {
    let is_attribute = |row: &Fields| attribute(row, name).is_some();
    if table.has_attributes() && table.sample.rows.iter().any(is_attribute) {
        return Ok(Place::Attribute(name.to_owned()));
    }
    let column = columns_called(&[name], table)?[0];
    let widest = table.sample.rows.iter().map(Vec::len).max().unwrap_or(0);
    if column >= widest.max(table.header.len()) {
        refuse!("there is no column {name}"; format!("give a number from 1 to {widest}"));
    }
    Ok(Place::Column(column))
}

/// Each by its number from 1, or by its name.
fn columns_called(names: &[&str], table: &Table) -> Result<Vec<usize>> {
    // Names that are fewer than the fields do not say which field is theirs.
    let has_names = table.header.len() >= table.width().max(1);
    // pandas's names 0, 1, … are no numbers from 1.
    let are_all_names = has_names && names.contains(&"0");
    let column = |name: &str| {
        let by_number = name
            .parse::<usize>()
            .ok()
            .and_then(|number| number.checked_sub(1));
        match by_number.filter(|_| !are_all_names) {
            Some(column) => Ok(column),
            None if has_names => position_of(name, &table.header).ok_or_else(|| {
                let names = table.header.iter().map(AsRef::as_ref);
                Error::input(unknown("column", name, names) + " (numbers count from 1)")
            }),
            None => refuse!(
                "no header names every field, so there is no column `{}`", excerpt(name);
                "give numbers from 1"
            ),
        }
    };
    names.iter().map(|name| column(name)).collect()
}

fn find_ends(table: &Table, collector: &mut Collector) -> Result<[usize; 2], Doubt> {
    let width = table.column_count().min(MAX_COLUMNS);
    if width < table.margin + 3 || table.sample.rows.is_empty() {
        let named = crate::formats::names::usual_ends(&table.header);
        return Ok(named.unwrap_or([table.margin, table.margin + 1]));
    }
    let evidence = evidence_from(&table.sample, table, width);
    if !table.header.is_empty() && table.width() > table.header.len() {
        return Err(too_few_names(table, &evidence));
    }
    shapes::check(table, &evidence)?;

    let mut decision = ends::decide(table, &evidence);
    let is_plain = |ends: [usize; 2]| {
        evidence.pair(ends).standing == Standing::Clean
            || !table.header.is_empty()
            || has_no_rival(&evidence, ends)
    };
    if !table.sample.is_whole && !matches!(decision, Decision::Read(ends) if is_plain(ends)) {
        let sample = Sample::up_to(MAX_SAMPLED_ROWS, &table.rows, table.rows.delimiter);
        decision = ends::decide(table, &evidence_from(&sample, table, width));
    }
    match decision {
        Decision::Read(ends) => Ok(ends),
        Decision::ReadByHabit(ends) => {
            let remark = "other columns would give a graph too (";
            collector.remark(message![remark, ReadKey::Columns, " chooses)"]);
            Ok(ends)
        }
        Decision::Ask(choices) => Err(ask(table, &choices)),
    }
}

/// Whether no other column could hold labels, as beside weights or times.
fn has_no_rival(evidence: &Evidence, ends: [usize; 2]) -> bool {
    let kinds = ends.map(|column| evidence.columns[column].kind);
    let mut others = evidence
        .columns
        .iter()
        .enumerate()
        .filter(|(column, _)| !ends.contains(column));
    others.all(|(_, other)| !kinds.contains(&other.kind) || other.is_constant())
}

fn evidence_from(sample: &Sample, table: &Table, width: usize) -> Evidence {
    // Whether pandas's header is an edge is asked later. It must not sway the choice of columns.
    let data = sample
        .rows
        .iter()
        .skip(usize::from(table.may_start_with_numbers_for_names()));
    let rows = data.filter(|row| **row != table.header);
    Evidence::new(&Vec::from_iter(rows), width)
}

fn ask(table: &Table, choices: &[[usize; 2]]) -> Doubt {
    let cause = "it is not clear which two columns hold the ends of the edges";
    let remedy = message!["if two do, name them with ", ReadKey::Columns];
    let cures = choices.iter().take(3).enumerate().map(|(rank, &columns)| {
        let [u, v] = columns.map(|column| table.title(column));
        let likeliest = if rank == 0 { ", as is likeliest" } else { "" };
        let condition = format!("if they are {u} and {v}{likeliest}");
        Cure::new(condition, ReadKey::Columns, option_value(table, columns))
    });
    table.doubt(Doubt::new(cause, remedy).with(cures))
}

/// R numbers its rows and leaves that column out of the header. Others leave out the weight.
fn too_few_names(table: &Table, evidence: &Evidence) -> Doubt {
    let first = table.margin;
    let [first_two, next_two] = [first, first + 1].map(|left| evidence.pair([left, left + 1]));
    let is_numbered = evidence.columns[first].is_key() && next_two.standing > Standing::RowId;
    let choices = [
        is_numbered.then_some(next_two.columns),
        Some(first_two.columns).filter(|_| first_two.standing >= Standing::Tree || !is_numbered),
    ];
    let cause = format!(
        "the header has {} names and the rows have {} fields",
        table.header.len(),
        table.width()
    );
    let cures = choices.into_iter().flatten().map(|columns| {
        let [u, v] = columns.map(|column| column + 1);
        Cure::new(
            format!("if the ends are in columns {u} and {v}"),
            ReadKey::Columns,
            format!("{u},{v}"),
        )
    });
    table.doubt(Doubt::new(cause, "give every column a name").with(cures))
}

/// Two columns as the option takes them: by name where that is safe, else by number.
fn option_value(table: &Table, columns: [usize; 2]) -> String {
    let is_safe = |column: usize| {
        let name = table.name(column);
        let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        is_word
            && !is_number(name)
            && !name.is_empty()
            && position_of(name, &table.header) == Some(column)
    };
    let [u, v] = match columns.into_iter().all(is_safe) {
        true => columns.map(|column| table.name(column).to_owned()),
        false => columns.map(|column| (column + 1).to_string()),
    };
    format!("{u},{v}")
}
