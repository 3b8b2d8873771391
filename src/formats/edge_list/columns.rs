//! Where a row's ends, weight and kept values are: as the user says, or as the table shows.

use super::ends::{Chooser, Decision};
use super::pair::{Fit, Pair};
use super::{first_row, shapes, weight};
use crate::formats::advice::{Cure, Doubt};
use crate::formats::collector::Collector;
use crate::formats::options::{ReadKey, list};
use crate::formats::rows::{BLANKS, Fields};
use crate::formats::table::column::Column;
use crate::formats::table::names::{self, MAX_COLUMNS};
use crate::formats::table::{Sample, Table};
use crate::support::error::{Error, Result, refuse};
use crate::support::message::message;
use crate::support::text::excerpt;

/// Where the first rows leave a doubt, up to this many are looked at.
const MAX_SAMPLED_ROWS: usize = 100_000;

/// Where one value of a row is.
#[derive(Clone, PartialEq)]
pub enum Place {
    /// From 0.
    Column(usize),
    /// In the `{'weight': 2}` that NetworkX writes after the ends.
    Attribute(String),
}

impl Place {
    fn called(name: &str, table: &Table) -> Result<Self> {
        let mut rows = table.data.rows.iter();
        if has_attributes(table) && rows.any(|row| attribute(&row.fields, name).is_some()) {
            return Ok(Self::Attribute(name.to_owned()));
        }
        let column = table.columns_called(&[name])?[0];
        let widest = table.data.widest();
        if column >= widest.max(table.header.len()) {
            refuse!("there is no column {name}"; format!("give a number from 1 to {widest}"));
        }
        Ok(Self::Column(column))
    }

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

/// Whether the rows end in a dictionary of attributes, as NetworkX writes them.
fn has_attributes(table: &Table) -> bool {
    let mut third = table.data.column(table.data.margin + 2);
    third.any(|field| field.starts_with('{'))
}

/// The first word of a value in a dictionary, which the delimiter has cut into fields.
fn attribute<'f>(fields: &'f Fields, name: &str) -> Option<&'f str> {
    let dictionary = fields.iter().skip_while(|field| !field.starts_with('{'));
    let words = dictionary.flat_map(|field| field.split([' ', ',', '{', '}']));
    let mut words = words.filter(|word| !word.is_empty());
    words.find(|word| {
        word.strip_prefix('\'')
            .and_then(|key| key.strip_suffix("':"))
            == Some(name)
    })?;
    // NumPy prints `np.float64(2.0)`.
    words
        .next()?
        .trim_end_matches(')')
        .rsplit('(')
        .next()
        .map(|value| value.trim_matches('\''))
}

pub struct Layout {
    /// From 0.
    pub ends: [usize; 2],
    /// `None` unless the options need weights.
    pub weight: Option<Place>,
    pub kept: Vec<Place>,
}

impl Layout {
    pub fn find(table: &Table, collector: &mut Collector) -> Result<Self, Doubt> {
        let options = collector.options;
        let at_top = |error: Error| error.at(format_args!("line {}", table.top_line()));
        let place = |name: &str| Place::called(name, table).map_err(at_top);
        let told = options
            .columns
            .as_deref()
            .map(|names| told_columns(names, table));
        let told = told.transpose().map_err(at_top)?.unwrap_or_default();
        let told_weight = options.weight.as_deref().map(place).transpose()?;
        let kept = options
            .kept_names()
            .into_iter()
            .map(place)
            .collect::<Result<_>>()?;

        let columns = profile(table, &table.data);
        let ends = match *told {
            [u, v, ..] => [u, v],
            _ => find_ends(table, &columns, collector)?,
        };
        let is_judged =
            collector.has_proposed_columns && ends.iter().all(|&own| own < columns.len());
        if is_judged && !columns.is_empty() && !Chooser::new(table, &columns).is_sound(ends) {
            return Err(ask(table, &[]));
        }
        let weight = match told_weight.or(told.get(2).copied().map(Place::Column)) {
            _ if !options.needs_weights() => None,
            Some(Place::Column(column)) if ends.contains(&column) => {
                let cause = format!("column {} is an end, not the weight", table.title(column));
                return Err(table.doubt(Doubt::new(cause, "name another")));
            }
            Some(place) => Some(place),
            None if has_attributes(table) => Some(Place::Attribute("weight".into())),
            None => Some(Place::Column(weight::find(table, &columns, ends, options)?)),
        };
        Ok(Self { ends, weight, kept })
    }
}

fn told_columns(names: &str, table: &Table) -> Result<Vec<usize>> {
    let columns = table.columns_called(&list(names))?;
    match *columns {
        [u, v] if u != v => Ok(columns),
        [u, v, weight] if u != v && weight != u && weight != v => Ok(columns),
        _ => refuse!(
            "an edge is in two different columns, or three with its weight";
            "give such as ", ReadKey::Columns.is("1,2"),
            " or ", ReadKey::Columns.is("source,target,weight")
        ),
    }
}

/// The columns of these rows, or none if there are just the two ends to choose from. NetworkX's
/// `{…}` and a comment at the end of a row are no columns.
fn profile(table: &Table, sample: &Sample) -> Vec<Column> {
    let margin = table.data.margin;
    let Some(first) = sample.rows.first() else {
        return Vec::new();
    };
    let ends_columns =
        |own: &str| own.starts_with('{') || (sample.delimiter() == BLANKS && own == "#");
    let width = match first.from(margin + 2).position(ends_columns) {
        Some(further) if table.header.is_empty() => margin + 2 + further,
        _ => first.len().max(table.header.len()).min(MAX_COLUMNS),
    };
    // Whether pandas's header is an edge is asked later. It must not sway the choice of columns.
    let data = sample
        .rows
        .iter()
        .skip(usize::from(first_row::may_number_columns(table)));
    let rows = Vec::from_iter(data.filter(|row| row.fields != table.header));
    Column::all_of(
        &rows,
        if width < margin + 3 {
            0
        } else {
            width.min(MAX_COLUMNS)
        },
    )
}

fn find_ends(
    table: &Table,
    columns: &[Column],
    collector: &mut Collector,
) -> Result<[usize; 2], Doubt> {
    let margin = table.data.margin;
    if columns.len() < margin + 3 {
        return Ok(names::usual_ends(&table.header).unwrap_or([margin, margin + 1]));
    }
    if !table.header.is_empty() && table.width() > table.header.len() {
        return Err(too_few_names(table, columns));
    }
    shapes::check_columns(table, columns)?;

    let chooser = Chooser::new(table, columns);
    let mut decision = chooser.decide();
    if !table.data.is_whole && !matches!(decision, Decision::Read(ends) if chooser.is_plain(ends)) {
        let more = profile(table, &Sample::up_to(MAX_SAMPLED_ROWS, &table.data.start));
        decision = Chooser::new(table, &more).decide();
    }
    match decision {
        Decision::Read(ends) => Ok(ends),
        Decision::ReadFirstTwo(ends) => {
            let remark = "other columns would give a graph too (";
            collector.remark(message![remark, ReadKey::Columns, " chooses)"]);
            Ok(ends)
        }
        Decision::Ask(choices) => Err(ask(table, &choices)),
    }
}

/// Proposes these columns for the ends.
pub fn proposal(table: &Table, ends: [usize; 2], condition: impl Into<String>) -> Cure {
    Cure::new(condition, ReadKey::Columns, table.option_value(&ends))
}

fn ask(table: &Table, choices: &[[usize; 2]]) -> Doubt {
    let cause = "it is not clear which two columns hold the ends of the edges";
    let remedy = message!["if two do, name them with ", ReadKey::Columns];
    let cures = choices.iter().take(3).map(|&ends| {
        let [u, v] = ends.map(|column| table.title(column));
        proposal(table, ends, format!("if they are {u} and {v}"))
    });
    table.doubt(Doubt::new(cause, remedy).with(cures))
}

/// R numbers its rows and leaves that column out of the header. Others leave out the weight.
fn too_few_names(table: &Table, columns: &[Column]) -> Doubt {
    let first = table.data.margin;
    let [first_two, next_two] = [first, first + 1].map(|left| Pair::of(columns, [left, left + 1]));
    let is_numbered = columns[first].is_key() && next_two.fit > Fit::RowId;
    let choices = [
        is_numbered.then_some(next_two.columns),
        (first_two.is_convincing() || !is_numbered).then_some(first_two.columns),
    ];
    let cures = choices.into_iter().flatten().map(|ends @ [u, v]| {
        proposal(
            table,
            ends,
            format!("if the ends are in columns {} and {}", u + 1, v + 1),
        )
    });
    let [names, fields] = [table.header.len(), table.width()];
    let cause = format!("the header has {names} names and the rows have {fields} fields");
    table.doubt(Doubt::new(cause, "give every column a name").with(cures))
}
