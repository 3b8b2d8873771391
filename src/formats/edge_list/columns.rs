//! Where a row's ends, weight and kept values are: as the user says, or as the table shows.

use super::ends::{Chooser, Decision};
use super::pair::{Fit, Pair};
use super::{shapes, weight};
use crate::formats::advice::Doubt;
use crate::formats::collector::Collector;
use crate::formats::options::{ReadKey, list};
use crate::formats::rows::Fields;
use crate::formats::table::{Table, names};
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
    let key = format!("'{name}':");
    words.find(|word| *word == key)?;
    Some(words.next()?.trim_matches('\''))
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
        let told = told_columns(options.columns.as_deref(), table).map_err(at_top)?;
        let told_weight = options.weight.as_deref().map(place).transpose()?;
        let kept = Result::from_iter(options.kept_names().into_iter().map(place))?;
        let ends = match *told {
            [u, v, ..] => [u, v],
            _ => find_ends(table, collector)?,
        };
        let is_judged = collector.has_proposed_columns && has_choice(table);
        if is_judged && !Chooser::new(table).is_sound(ends) {
            return Err(ask(table, &[]));
        }
        let weight = match told_weight.or(told.get(2).copied().map(Place::Column)) {
            _ if !options.needs_weights() => None,
            Some(Place::Column(column)) if ends.contains(&column) => {
                let cause = format!("column {} is an end, not the weight", table.title(column));
                return Err(table.refusal(cause, "name another"));
            }
            Some(place) => Some(place),
            None if has_attributes(table) => Some(Place::Attribute("weight".into())),
            None => Some(Place::Column(weight::find(table, ends, options)?)),
        };
        Ok(Self { ends, weight, kept })
    }
}

fn told_columns(names: Option<&str>, table: &Table) -> Result<Vec<usize>> {
    let columns = table.columns_called(&names.map_or(Vec::new(), list))?;
    match *columns {
        [] => Ok(columns),
        [u, v] if u != v => Ok(columns),
        [u, v, weight] if u != v && weight != u && weight != v => Ok(columns),
        _ => refuse!(
            "an edge is in two different columns, or three with its weight";
            "give such as ", ReadKey::Columns.is("1,2"),
            " or ", ReadKey::Columns.is("source,target,weight")
        ),
    }
}

fn has_choice(table: &Table) -> bool {
    table.columns.len() > table.data.margin + 2 && !table.data.rows.is_empty()
}

fn find_ends(table: &Table, collector: &mut Collector) -> Result<[usize; 2], Doubt> {
    let Table { header, data, .. } = table;
    if !has_choice(table) {
        return Ok(names::usual_ends(header).unwrap_or([data.margin, data.margin + 1]));
    }
    if !header.is_empty() && table.width() > header.len() {
        return Err(too_few_names(table));
    }
    shapes::check_columns(table)?;

    let chooser = Chooser::new(table);
    let mut decision = chooser.decide();
    if !data.is_whole && !matches!(decision, Decision::Read(ends) if chooser.is_plain(ends)) {
        decision = Chooser::new(&table.with_rows(MAX_SAMPLED_ROWS)).decide();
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

fn ask(table: &Table, choices: &[[usize; 2]]) -> Doubt {
    let cause = "it is not clear which two columns hold the ends of the edges";
    let remedy = message!["if two do, name them with ", ReadKey::Columns];
    let cures = choices.iter().take(3).map(|&ends| table.proposal(ends));
    table.refusal(cause, remedy).with(cures)
}

/// R numbers its rows and leaves that column out of the header. Others leave out the weight.
fn too_few_names(table: &Table) -> Doubt {
    let first = table.data.margin;
    let [first_two, next_two] = [first, first + 1].map(|left| Pair::of(table, [left, left + 1]));
    let is_numbered = table.columns[first].is_key() && next_two.fit > Fit::RowId;
    let may_lack_weight = first_two.is_convincing() || !is_numbered;
    let [names, fields] = [table.header.len(), table.width()];
    let cause = format!("the header has {names} names and the rows have {fields} fields");
    table
        .refusal(cause, "give every column a name")
        .with(is_numbered.then(|| table.proposal(next_two.columns)))
        .with(may_lack_weight.then(|| table.proposal(first_two.columns)))
}
