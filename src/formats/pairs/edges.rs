//! Takes printed values for edges, and refuses those that are something else.

use std::borrow::Cow;

use super::literal::{Bracket, PRINT_PAIRS, TOO_WIDE, Value};
use crate::formats::collector::{Collector, Ignored};
use crate::formats::fixed_columns::no_weights;
use crate::formats::options::ReadKey;
use crate::formats::table::{is_missing, is_number, names};
use crate::graph::labels::is_integer;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::{excerpt, unknown};

/// An array of up to this many rows of three may be a matrix or a 2×E array as well as triples.
const DOUBTFUL_ROWS: usize = 3;

pub struct Edges<'c, 'a> {
    collector: &'c mut Collector<'a>,
    /// The attribute that holds the weights, once that is known.
    weight_key: Option<String>,
    /// The attributes to keep that no edge has had so far.
    unseen_keys: Vec<&'a str>,
    has_values: bool,
    /// The number of items in the first row that is in square brackets.
    array_width: Option<usize>,
    /// The first such rows, if they have three items.
    array_rows: Vec<Vec<String>>,
    has_bare_number: bool,
    has_quoted_number: bool,
}

impl<'c, 'a> Edges<'c, 'a> {
    /// `has_keys` says that a third item numbers the parallel edges of a multigraph.
    pub fn new(collector: &'c mut Collector<'a>, has_keys: bool) -> Result<Self> {
        let options = collector.options;
        if has_keys && options.needs_weights() {
            return Err(no_weights("a MultiEdgeView"));
        }
        let kept = options.kept_names();
        collector.declare_kept(kept.iter().map(|&name| name.to_owned()).collect());
        Ok(Self {
            collector,
            weight_key: options.weight.clone(),
            unseen_keys: kept,
            has_values: false,
            array_width: None,
            array_rows: Vec::new(),
            has_bare_number: false,
            has_quoted_number: false,
        })
    }

    /// `value` is what a dictionary of edges has for this one.
    pub fn add(&mut self, line: usize, edge: Value, value: Option<Value>) -> Result<()> {
        let at_line = |error: Error| error.at(format_args!("line {line}"));
        if value.as_ref().is_some_and(holds_neighbours) {
            return Err(at_line(dictionary_of_nodes()));
        }
        let items = self.items(&edge).map_err(at_line)?;
        let u = self.label(&items[0], &items[1]).map_err(at_line)?;
        let v = self.label(&items[1], &items[0]).map_err(at_line)?;
        let data = value.as_ref().or(items[2..].last());
        let attributes = match data {
            Some(Value::Dict(entries)) => entries.as_chunks().0,
            _ => &[],
        };
        self.has_values |= !attributes.is_empty() || matches!(data, Some(Value::Bare(_)));
        let weight = self.weight(data, attributes).map_err(at_line)?;
        self.collector.add(line, [&u, &v], weight.as_deref())?;

        let kept = self.collector.options.kept_names();
        if !kept.is_empty() {
            self.unseen_keys
                .retain(|key| attribute(attributes, key).is_none());
            let field = |key| attribute(attributes, key).unwrap_or_default().into_owned();
            self.collector
                .keep([&u, &v], kept.into_iter().map(field).collect())?;
        }
        Ok(())
    }

    /// Two ends, and perhaps a value, or a multigraph's key and a value.
    fn items<'v, 't>(&mut self, edge: &'v Value<'t>) -> Result<&'v [Value<'t>]> {
        let (bracket, items) = match edge {
            Value::Group(bracket, items) if items.len() > 1 => (*bracket, &items[..]),
            Value::Dict(_) => return Err(dictionary_of_nodes()),
            _ => refuse!("`{}` is not a pair", excerpt(&edge.text()); "mend it, or remove it"),
        };
        let has_attributes = matches!(items.last(), Some(Value::Dict(_)));
        let widest = if bracket == Bracket::Curly { 2 } else { 3 };
        if items.len() > widest + usize::from(has_attributes) {
            refuse!("{TOO_WIDE}"; PRINT_PAIRS);
        }
        if let [u, v, third] = items {
            // NumPy quotes the weights too in an array of text.
            let is_data = has_attributes || is_number(&third.text()) || third.text() == "None";
            let has_number_ends = [u, v].iter().all(|end| is_number(&end.text()));
            if !is_data && !has_number_ends {
                refuse!(
                    "`{}` is neither a weight nor attributes", excerpt(&third.text());
                    "write only the two ends of each edge, in quotes if they hold spaces"
                );
            }
        }
        if bracket == Bracket::Square && !has_attributes {
            self.add_array_row(items)?;
        }
        Ok(items)
    }

    fn add_array_row(&mut self, items: &[Value]) -> Result<()> {
        if *self.array_width.get_or_insert(items.len()) != items.len() {
            refuse!(
                "these lists differ in length, so they may be lists of neighbours";
                "write one pair for each edge"
            );
        }
        if items.len() == 3 && self.array_rows.len() <= DOUBTFUL_ROWS {
            let row = items.iter().map(|item| item.text().into_owned());
            self.array_rows.push(row.collect());
        }
        Ok(())
    }

    fn label<'v>(&mut self, end: &'v Value, other: &Value) -> Result<Cow<'v, str>> {
        let is_list = |value: &Value| matches!(value, Value::Group(Bracket::Square, _));
        let text = end.text();
        let is_label = match end {
            Value::Bare(word) => !is_missing(word) || self.collector.options.labels.is_some(),
            Value::Quoted(text) => !text.is_empty(),
            Value::Group(Bracket::Round, _) => true,
            Value::Group(..) => is_list(end) && is_list(other),
            Value::Dict(_) => false,
        };
        if !is_label {
            refuse!("`{}` is no label", excerpt(&text); "write two nodes for each edge");
        }
        if is_integer(&text) {
            self.has_bare_number |= matches!(end, Value::Bare(_));
            self.has_quoted_number |= matches!(end, Value::Quoted(_));
        }
        if self.has_bare_number && self.has_quoted_number && self.collector.options.labels.is_none()
        {
            refuse!(
                "only some numbers are in quotes, and to Python `1` and `'1'` are two nodes";
                "write them all in one way"
            );
        }
        Ok(text)
    }

    fn weight<'v>(
        &mut self,
        data: Option<&'v Value>,
        attributes: &'v [[Value; 2]],
    ) -> Result<Option<Cow<'v, str>>> {
        if !self.collector.options.needs_weights() {
            return Ok(None);
        }
        if attributes.is_empty() && self.collector.options.weight.is_none() {
            let weight = data.filter(|data| !matches!(data, Value::Dict(_)));
            return Ok(weight.map(Value::text));
        }
        let keys = || Vec::from_iter(attributes.iter().map(|[key, _]| key.text()));
        if self.weight_key.is_none() {
            let keys = keys();
            let Some(usual) = names::usual_weight(&keys) else {
                refuse!(
                    "no attribute is named as the weight among `{}`", excerpt(&keys.join(", "));
                    "name it with ", ReadKey::Weight, ", or read the graph unweighted"
                );
            };
            self.weight_key = Some(keys[usual].to_string());
        }
        let key = self.weight_key.as_deref().unwrap_or_default();
        match attribute(attributes, key) {
            None if self.collector.rows == 0 && !attributes.is_empty() => {
                let keys = keys();
                let known = keys.iter().map(AsRef::as_ref);
                Err(Error::input(unknown("attribute", key, known)))
            }
            weight => Ok(weight),
        }
    }

    pub fn finish(self) -> Result<()> {
        let rows = &self.array_rows;
        let is_symmetric = || (0..3).all(|i| (0..i).all(|j| rows[i][j] == rows[j][i]));
        let has_empty_diagonal = || (0..3).all(|i| rows[i][i] == "0");
        let is_two_by_three = rows.len() == 2 && rows.iter().flatten().all(|item| is_integer(item));
        if is_two_by_three || (rows.len() == 3 && (is_symmetric() || has_empty_diagonal())) {
            refuse!(
                "these rows of three could be a 2×E array or a matrix as well as weighted edges";
                PRINT_PAIRS, "; write weighted edges in round brackets"
            );
        }
        if let Some(key) = self.unseen_keys.first() {
            refuse!("no edge has the attribute `{}`", excerpt(key); "check ", ReadKey::Keep);
        }
        if let Some(key) = &self.weight_key {
            let remark = format!("weights from attribute {}", excerpt(key));
            self.collector.remark(remark);
        } else if self.has_values && !self.collector.options.needs_weights() {
            self.collector.ignored_columns(1, Ignored::MayHoldWeights);
        }
        Ok(())
    }
}

/// A key such as `(0, 1)` is a node, not an edge, if its value is a list or is keyed by others.
fn holds_neighbours(value: &Value) -> bool {
    match value {
        Value::Dict(entries) => matches!(entries.first(), Some(Value::Group(..))),
        _ => matches!(value, Value::Group(..)),
    }
}

fn dictionary_of_nodes() -> Error {
    Error::input("this is a dictionary of nodes, not a list of pairs")
        .advise("write its edges, with `print(networkx.Graph(dictionary).edges)`")
}

fn attribute<'v>(attributes: &'v [[Value; 2]], wanted: &str) -> Option<Cow<'v, str>> {
    let [_, value] = attributes.iter().find(|[key, _]| key.text() == wanted)?;
    Some(value.text())
}
