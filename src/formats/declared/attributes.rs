//! The attributes of the edges. Values are stored only for those that the options may need.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::formats::limits::MAX_NAME;
use crate::formats::number::{is_number, number};
use crate::formats::options::{ReadKey, ReadOptions};
use crate::formats::table::names::{is_id, usual_weight};
use crate::graph::merging::are_one_weight;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::{Message, message};
use crate::support::text::{excerpt, grouped, unknown};

const MAX_LISTED: usize = 12;

/// What one edge states for one attribute.
pub struct Value<'t> {
    name: Cow<'t, str>,
    /// It tells apart attributes of one name: the id that declares it, or the object that holds it.
    place: Cow<'t, str>,
    text: Cow<'t, str>,
}

pub type Values<'t> = Vec<Value<'t>>;

impl<'t> Value<'t> {
    /// The place of an attribute that stands on the edge itself.
    pub const OWN: &'static str = "edge";

    pub fn new(name: impl Into<Cow<'t, str>>, text: impl Into<Cow<'t, str>>) -> Self {
        Self {
            name: name.into(),
            place: Self::OWN.into(),
            text: text.into(),
        }
    }

    pub fn under(mut self, place: impl Into<Cow<'t, str>>) -> Self {
        self.place = place.into();
        self
    }
}

#[derive(Default)]
struct Attribute {
    name: String,
    /// `place.name`.
    full_name: String,
    default: Option<String>,
    is_stored: bool,
    /// Each with its edge's index, in order.
    values: Vec<(usize, String)>,
    has_value: bool,
    has_text: bool,
}

impl Attribute {
    /// What an edge states: mostly one value or none.
    fn of(&self, edge: usize) -> impl Iterator<Item = &str> {
        let start = self.values.partition_point(|(owner, _)| *owner < edge);
        let stated = self.values[start..].iter();
        stated.map_while(move |(owner, value)| (*owner == edge).then_some(value.as_str()))
    }

    fn answers_to(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name) || self.full_name.eq_ignore_ascii_case(name)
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

/// The attributes that a name stands for. NetworkX declares one for each type of value.
pub struct Namesakes<'s>(Vec<&'s Attribute>);

impl<'s> Namesakes<'s> {
    fn of(attributes: impl Iterator<Item = &'s Attribute>) -> Option<Self> {
        Some(Self(attributes.collect())).filter(|found| !found.0.is_empty())
    }

    pub fn name(&self) -> &'s str {
        &self.0[0].name
    }

    pub fn default(&self) -> Option<&'s str> {
        self.0
            .iter()
            .find_map(|attribute| attribute.default.as_deref())
    }

    /// What an edge states, less what only echoes the first attribute that it has.
    fn stated(&self, edge: usize) -> Vec<(&'s Attribute, &'s str)> {
        let mut stated: Vec<(&Attribute, &str)> = Vec::new();
        for &attribute in &self.0 {
            let earlier = stated.len();
            for value in attribute.of(edge) {
                let mut known = stated[..earlier].iter();
                if !known.any(|(_, other)| are_alike(value.trim(), other.trim())) {
                    stated.push((attribute, value));
                }
            }
        }
        stated
    }

    /// An edge's values, or else the default.
    pub fn values(&self, edge: usize) -> Vec<&'s str> {
        match &self.stated(edge)[..] {
            [] => self.default().into_iter().collect(),
            stated => stated.iter().map(|&(_, value)| value).collect(),
        }
    }

    /// Two attributes that differ on an edge are no repeat of that edge: only one is its weight.
    pub fn weights_of(&self, edge: usize, line: usize) -> Result<Vec<&'s str>> {
        if let [first, .., last] = self.stated(edge)[..]
            && first.0.full_name != last.0.full_name
        {
            let [one, other] = [first, last].map(|(attribute, value)| {
                let condition = format!("for {}, give ", excerpt(value.trim()));
                message![condition, ReadKey::Weight.is(&attribute.full_name)]
            });
            refuse!(
                "line {line}: this edge has two attributes that could each be its weight";
                one, "; ", other
            );
        }
        Ok(self.values(edge))
    }
}

fn are_alike(a: &str, b: &str) -> bool {
    a == b || matches!([a, b].map(number), [Some(a), Some(b)] if are_one_weight(a, b))
}

pub struct Attributes<'a> {
    options: &'a ReadOptions,
    /// The format's own choice of weights, if it has one.
    pub usual_weight: Option<&'static str>,
    /// By full name.
    indices: HashMap<String, usize>,
    all: Vec<Attribute>,
}

impl<'a> Attributes<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            usual_weight: None,
            indices: HashMap::default(),
            all: Vec::new(),
        }
    }

    fn is_usual_weight(&self, name: &str) -> bool {
        self.usual_weight == Some(name) || usual_weight(&[name]).is_some()
    }

    fn entry(&mut self, name: &str, place: &str) -> &mut Attribute {
        let full_name = [place, name].join(".");
        if let Some(&index) = self.indices.get(&full_name) {
            return &mut self.all[index];
        }
        let index = self.all.len();
        self.indices.insert(full_name.clone(), index);
        let mut attribute = Attribute {
            name: name.to_owned(),
            full_name,
            ..Attribute::default()
        };
        let mut asked_for = self.options.kept_names();
        asked_for.extend(self.options.weight.as_deref());
        attribute.is_stored = asked_for.iter().any(|name| attribute.answers_to(name))
            || (self.options.needs_weights() && self.is_usual_weight(name));
        self.all.push(attribute);
        &mut self.all[index]
    }

    pub fn declare(&mut self, name: &str, place: &str, default: Option<String>) {
        let attribute = self.entry(name, place);
        if let Some(default) = default.filter(|default| !default.trim().is_empty()) {
            attribute.note(&default);
            attribute.default = Some(default);
        }
    }

    pub fn add(&mut self, edge: usize, values: Values) {
        for Value { name, place, text } in values {
            let attribute = self.entry(&name, &place);
            if text.trim().is_empty() {
                continue;
            }
            attribute.note(&text);
            if attribute.is_stored {
                attribute.values.push((edge, text.into_owned()));
            }
        }
    }

    fn named(&self, name: &str) -> Result<Namesakes<'_>> {
        let all = || self.all.iter();
        let exact = all().filter(|attribute| attribute.name == name || attribute.full_name == name);
        let alike = all().filter(|attribute| attribute.answers_to(name));
        let found = Namesakes::of(exact).or_else(|| Namesakes::of(alike));
        found.ok_or_else(|| {
            let names = all().map(|attribute| attribute.name.as_str());
            let names = names.filter(|name| name.len() <= MAX_NAME);
            Error::input(unknown("edge attribute", name, names))
        })
    }

    pub fn kept(&self) -> Result<Vec<Namesakes<'_>>> {
        let names = self.options.kept_names();
        names.into_iter().map(|name| self.named(name)).collect()
    }

    pub fn usual_weights(&self) -> Option<Namesakes<'_>> {
        let all = || self.all.iter().filter(|attribute| attribute.has_value);
        let names = all().map(|attribute| attribute.name.as_str());
        let usual: Vec<&str> = names.filter(|name| self.is_usual_weight(name)).collect();
        let best = self
            .usual_weight
            .or(usual_weight(&usual).map(|at| usual[at]))?;
        Namesakes::of(all().filter(|attribute| attribute.name.eq_ignore_ascii_case(best)))
    }

    /// The attributes that hold the weights, if the options need any.
    pub fn weights(&self) -> Result<Option<Namesakes<'_>>> {
        if !self.options.needs_weights() {
            return Ok(None);
        }
        let weights = match &self.options.weight {
            Some(name) => Some(self.named(name)?),
            None => self.usual_weights(),
        };
        let has_value = |found: &Namesakes| found.0.iter().any(|attribute| attribute.has_value);
        let Some(weights) = weights.filter(has_value) else {
            refuse!("no edge has a weight"; self.other_weights());
        };
        if weights.name().eq_ignore_ascii_case("id") {
            refuse!("an edge's id is not its weight"; self.other_weights());
        }
        if weights.default().is_some_and(|text| text.len() > MAX_NAME) {
            let limit = grouped(MAX_NAME);
            refuse!("the default weight is longer than {limit} bytes"; "mend it");
        }
        Ok(Some(weights))
    }

    fn other_weights(&self) -> Message {
        let numeric = self
            .all
            .iter()
            .filter(|attribute| attribute.may_be_weights());
        let shown = |attribute: &Attribute| format!("`{}`", excerpt(&attribute.name));
        let mut names: Vec<String> = numeric.take(MAX_LISTED).map(shown).collect();
        names.dedup();
        if names.is_empty() {
            return "no other attribute holds numbers, so read the graph unweighted".into();
        }
        let choices = format!(": {}", names.join(", "));
        message!["name a numeric attribute with ", ReadKey::Weight, choices]
    }
}
