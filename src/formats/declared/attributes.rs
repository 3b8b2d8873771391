//! The attributes of the edges. Values are stored only for those that the options may need.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::formats::limits::MAX_NAME;
use crate::formats::options::{ReadKey, ReadOptions};
use crate::formats::rows::is_number;
use crate::formats::table::names::{is_id, usual_weight};
use crate::support::error::{Error, Result, refuse};
use crate::support::message::{Message, message};
use crate::support::text::{excerpt, grouped, unknown};

const MAX_LISTED: usize = 12;

/// One edge's attributes, each a name and a value.
pub type Values<'t> = Vec<(Cow<'t, str>, Cow<'t, str>)>;

#[derive(Default)]
pub struct Attribute {
    pub name: String,
    default: Option<String>,
    is_stored: bool,
    /// Each with its edge's index, in order.
    values: Vec<(usize, String)>,
    has_value: bool,
    has_text: bool,
}

impl Attribute {
    /// An edge's values: mostly one or none.
    pub fn of(&self, edge: usize) -> Vec<&str> {
        let start = self.values.partition_point(|(own, _)| *own < edge);
        let stated = self.values[start..]
            .iter()
            .take_while(|(own, _)| *own == edge);
        let mut values: Vec<&str> = stated.map(|(_, value)| value.as_str()).collect();
        if values.is_empty() {
            values.extend(self.default.as_deref());
        }
        values
    }

    pub fn shown_name(&self) -> String {
        excerpt(&self.name)
    }

    pub fn default_size(&self) -> usize {
        self.default.as_ref().map_or(0, String::len)
    }

    fn note(&mut self, value: &str) {
        self.has_value = true;
        self.has_text = self.has_text || !is_number(value.trim());
    }

    /// NetworkX numbers parallel edges by a key.
    fn may_be_weights(&self) -> bool {
        self.has_value && !self.has_text && !is_id(&self.name) && self.name != "networkx_key"
    }
}

pub struct Attributes<'a> {
    options: &'a ReadOptions,
    indices: HashMap<String, usize>,
    all: Vec<Attribute>,
}

impl<'a> Attributes<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            indices: HashMap::default(),
            all: Vec::new(),
        }
    }

    fn entry(&mut self, name: &str) -> &mut Attribute {
        if let Some(&index) = self.indices.get(name) {
            return &mut self.all[index];
        }
        let mut asked_for = self.options.kept_names();
        asked_for.extend(self.options.weight.as_deref());
        let is_asked_for = asked_for.iter().any(|own| own.eq_ignore_ascii_case(name));
        let may_be_needed = self.options.needs_weights() && usual_weight(&[name]).is_some();
        let index = self.all.len();
        self.indices.insert(name.to_owned(), index);
        self.all.push(Attribute {
            name: name.to_owned(),
            is_stored: is_asked_for || may_be_needed,
            ..Attribute::default()
        });
        &mut self.all[index]
    }

    pub fn declare(&mut self, name: &str, default: Option<String>) {
        let attribute = self.entry(name);
        if let Some(default) = default.filter(|default| !default.trim().is_empty()) {
            attribute.note(&default);
            attribute.default = Some(default);
        }
    }

    pub fn add(&mut self, edge: usize, values: Values) {
        for (name, value) in values {
            let attribute = self.entry(&name);
            if value.trim().is_empty() {
                continue;
            }
            attribute.note(&value);
            if attribute.is_stored {
                attribute.values.push((edge, value.into_owned()));
            }
        }
    }

    fn named(&self, name: &str) -> Result<&Attribute> {
        let exact = self.indices.get(name).map(|&index| &self.all[index]);
        let mut all = self.all.iter();
        let found = exact.or_else(|| all.find(|own| own.name.eq_ignore_ascii_case(name)));
        found.ok_or_else(|| {
            let names = self.all.iter().map(|own| own.name.as_str());
            let names = names.filter(|name| name.len() <= MAX_NAME);
            Error::input(unknown("edge attribute", name, names))
        })
    }

    pub fn kept(&self) -> Result<Vec<&Attribute>> {
        let names = self.options.kept_names();
        names.into_iter().map(|name| self.named(name)).collect()
    }

    pub fn usual_weights(&self) -> Option<&Attribute> {
        let is_usual = |own: &&Attribute| own.has_value && usual_weight(&[&own.name]).is_some();
        let usual: Vec<&Attribute> = self.all.iter().filter(is_usual).collect();
        let names: Vec<&str> = usual.iter().map(|own| own.name.as_str()).collect();
        usual_weight(&names).map(|best| usual[best])
    }

    /// The attribute that holds the weights, if the options need any.
    pub fn weights(&self) -> Result<Option<&Attribute>> {
        if !self.options.needs_weights() {
            return Ok(None);
        }
        let weights = match &self.options.weight {
            Some(name) => Some(self.named(name)?),
            None => self.usual_weights(),
        };
        let Some(weights) = weights.filter(|weights| weights.has_value) else {
            refuse!("no edge has a weight"; self.other_weights());
        };
        if weights.name.eq_ignore_ascii_case("id") {
            refuse!("an edge's id is not its weight"; self.other_weights());
        }
        if weights.default_size() > MAX_NAME {
            let limit = grouped(MAX_NAME);
            refuse!("the default weight is longer than {limit} bytes"; "mend it");
        }
        Ok(Some(weights))
    }

    fn other_weights(&self) -> Message {
        let numeric = self.all.iter().filter(|own| own.may_be_weights());
        let names: Vec<String> = numeric
            .take(MAX_LISTED)
            .map(|own| format!("`{}`", own.shown_name()))
            .collect();
        if names.is_empty() {
            return "no other attribute holds numbers, so read the graph unweighted".into();
        }
        let choices = format!(": {}", names.join(", "));
        message!["name a numeric attribute with ", ReadKey::Weight, choices]
    }
}
