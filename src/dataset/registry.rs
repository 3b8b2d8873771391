//! The registry of named networks: where each is published, how to read it, and what it must be.

use std::path::Path;

use serde::Deserialize;

use crate::dataset::toml_fields::{Document, Value};
use crate::formats::archive::base_name;
use crate::formats::open;
use crate::formats::options::{ReadKey, ReadOptions};
use crate::graph::Graph;
use crate::graph::components::Component;
use crate::support::context::Context;
use crate::support::error::{Result, refuse};
use crate::support::text::{grouped, same_name};

pub struct Registry {
    pub networks: Vec<Network>,
}

#[derive(Debug, Clone)]
pub struct Network {
    pub name: String,
    /// The size and fingerprint of the graph as published, that is, after `component` is applied.
    pub n: usize,
    pub m: usize,
    pub fingerprint: Option<String>,
    pub component: Component,
    pub read: ReadOptions,
    pub sources: Vec<Source>,
    pub citation: String,
    pub note: String,
    pub published: Option<Published>,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub url: String,
    pub member: Option<String>,
}

/// What the paper prints for a network.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Published {
    pub n: usize,
    pub m: usize,
    /// The rest is a row of Table II, for this k. Times are in seconds and errors in percent.
    pub k: Option<usize>,
    pub greedy_seconds: Option<f64>,
    #[serde(default)]
    pub fast_greedy: Vec<PublishedRun>,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PublishedRun {
    pub eps: f64,
    pub seconds: f64,
    pub error: Option<f64>,
}

impl Published {
    pub fn at(&self, eps: f64) -> Option<PublishedRun> {
        self.fast_greedy.iter().copied().find(|run| run.eps == eps)
    }
}

impl Source {
    /// The names under which a user who fetched this source would have it: as it came, or unpacked.
    pub fn file_names(&self) -> Vec<&str> {
        let archive = base_name(self.url.split(['?', '#']).next().unwrap_or(&self.url));
        let unpacked = [".gz", ".bz2", ".zip"]
            .iter()
            .find_map(|suffix| archive.strip_suffix(suffix));
        let mut names = vec![archive];
        names.extend(self.member.as_deref().map(base_name).or(unpacked));
        names
    }
}

impl Registry {
    /// The registry in `path`, or the built-in one.
    pub fn load(path: Option<&Path>) -> Result<Self> {
        let document = match path {
            Some(path) => Document::new(
                path.display(),
                open(path, &Context::default())
                    .map_err(|error| error.at(path.display()))?
                    .bytes,
            )?,
            None => Document::new(
                "datasets.toml",
                include_bytes!("../../datasets.toml").to_vec(),
            )?,
        };
        Ok(Self {
            networks: document
                .root()?
                .fields(&["network"])?
                .each("network", Network::read)?,
        })
    }

    pub fn find(&self, name: &str) -> Option<&Network> {
        self.networks
            .iter()
            .find(|network| same_name(&network.name, name))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.networks.iter().map(|network| network.name.as_str())
    }
}

impl Network {
    fn read(value: &Value) -> Result<Self> {
        let own = [
            "name",
            "n",
            "m",
            "fingerprint",
            "component",
            "sources",
            "citation",
            "note",
            "published",
        ];
        let fields = value.fields(&[own.as_slice(), &Vec::from_iter(ReadKey::names())].concat())?;
        let component = fields.require("component")?.choice("component")?;
        if component == Component::AsPublished {
            return Err(
                value.error("`component` says how the network was published: give largest or all")
            );
        }
        fields.require("sources")?;
        Ok(Self {
            name: fields.require("name")?.parse()?,
            n: fields.require("n")?.parse()?,
            m: fields.require("m")?.parse()?,
            fingerprint: fields.parse("fingerprint")?,
            component,
            read: fields.read_options()?,
            sources: fields.each("sources", Value::parse)?,
            citation: fields.parse("citation")?.unwrap_or_default(),
            note: fields.parse("note")?.unwrap_or_default(),
            published: fields.parse("published")?,
        })
    }

    /// Checks that `whole` is this network, and returns its fingerprint. Sources repack and renumber,
    /// so only the graph itself can tell.
    pub fn verify(&self, whole: &Graph) -> Result<String> {
        let largest =
            (self.component == Component::Largest).then(|| whole.clone().into_largest_component());
        let graph = largest.as_ref().unwrap_or(whole);
        if (graph.node_count(), graph.edge_count()) != (self.n, self.m) {
            let [n, m, own_n, own_m] =
                [graph.node_count(), graph.edge_count(), self.n, self.m].map(grouped);
            refuse!("another graph: {n} nodes and {m} edges, not {own_n} and {own_m}");
        }
        let fingerprint = graph.fingerprint();
        match &self.fingerprint {
            Some(expected) if *expected != fingerprint => {
                refuse!("another graph of the same size: fingerprint {fingerprint}, not {expected}")
            }
            _ => Ok(fingerprint),
        }
    }
}
