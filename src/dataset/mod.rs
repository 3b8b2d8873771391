//! Where graphs come from: the registry with its downloads and cache, files, bundled graphs, generators.

mod cache;
pub mod document;
pub mod download;
pub mod fetch;
pub mod files;
pub mod registry;
mod verify;

use std::path::PathBuf;

use serde_json::json;

use crate::formats::archive::Named;
use crate::formats::options::ReadOptions;
use crate::formats::{self, Loaded};
use crate::graph::Graph;
use crate::graph::components::Component;
use crate::graph::generators::Generator;
use crate::support::choice::Choice;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::{Message, message};
use crate::support::text::{counted, same_name};
use fetch::{Fetcher, Unavailable};
use registry::{Network, Published, Registry};

/// The files of `configs/graphs/`: name and content.
const BUNDLED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/graphs.rs"));

#[derive(Debug, Clone)]
pub enum Origin {
    Registry(Box<Network>),
    Bundled {
        name: &'static str,
        text: &'static str,
    },
    /// `shown` is the file as results may name it: no absolute path.
    File {
        path: PathBuf,
        shown: String,
    },
    StandardInput,
    Generated(Generator),
}

impl Origin {
    /// A registry network or a bundled graph, with its name as it is properly spelt.
    pub fn named(name: &str, registry: &Registry) -> Option<(String, Self)> {
        let bundled = || {
            BUNDLED
                .iter()
                .find(|(own, _)| same_name(own, name))
                .map(|&(name, text)| (name.to_owned(), Self::Bundled { name, text }))
        };
        registry
            .find(name)
            .map(|network| {
                (
                    network.name.clone(),
                    Self::Registry(Box::new(network.clone())),
                )
            })
            .or_else(bundled)
    }

    pub fn names(registry: &Registry) -> impl Iterator<Item = &str> {
        registry
            .names()
            .chain(BUNDLED.iter().map(|(name, _)| *name))
    }
}

/// A graph by name: its origin, and how to read it.
#[derive(Debug, Clone)]
pub struct Dataset {
    pub name: String,
    pub origin: Origin,
    pub read: ReadOptions,
    /// What was asked for, if anything.
    pub component: Option<Component>,
}

/// A dataset's graph, cut to its component.
pub struct Opened {
    pub graph: Graph,
    pub source: String,
    /// One line on what loading did.
    pub report: Message,
}

impl Dataset {
    pub fn new(name: String, origin: Origin) -> Self {
        Self {
            name,
            origin,
            read: ReadOptions::default(),
            component: None,
        }
    }

    /// Refuses reading options for a graph that is not read from the user's own file.
    pub fn check(&self) -> Result<()> {
        if matches!(self.origin, Origin::Registry(_) | Origin::Generated(_))
            && self.read != ReadOptions::default()
        {
            refuse!(
                "{} is a registry network or a generated graph, so options for reading a file do not apply; remove them",
                self.name
            );
        }
        Ok(())
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        match (&self.origin, &other.origin) {
            (Origin::File { path, .. }, Origin::File { path: other, .. })
                if path.canonicalize().ok() != other.canonicalize().ok() =>
            {
                false
            }
            _ => self.describe() == other.describe(),
        }
    }

    /// The name in tables and figures: it says when the graph is synthetic, or not cut as published.
    pub fn title(&self) -> String {
        match &self.origin {
            Origin::Generated(_) => format!("{} (synthetic)", self.name),
            Origin::Registry(network) if network.component != self.resolved_component() => {
                format!("{} ({})", self.name, self.component_name())
            }
            _ => self.name.clone(),
        }
    }

    pub fn is_synthetic(&self) -> bool {
        matches!(self.origin, Origin::Generated(_))
    }

    pub fn network(&self) -> Option<&Network> {
        if let Origin::Registry(network) = &self.origin {
            Some(network)
        } else {
            None
        }
    }

    /// `Largest` or `All`. Unless told, a registry network is read as published and any other graph is cut.
    pub fn resolved_component(&self) -> Component {
        match (self.component, self.network()) {
            (None | Some(Component::AsPublished), Some(network)) => network.component,
            (None | Some(Component::AsPublished), None) => Component::Largest,
            (Some(told), _) => told,
        }
    }

    /// The `component` column of the results.
    pub fn component_name(&self) -> String {
        self.resolved_component().name().to_owned()
    }

    /// What the paper prints for this network, if it is read as the paper read it.
    pub fn published(&self) -> Option<&Published> {
        self.network()
            .filter(|network| network.component == self.resolved_component())?
            .published
            .as_ref()
    }

    /// (n, m) if they are known without loading; of the whole graph, where it is cut otherwise than published.
    pub fn expected_size(&self) -> Option<(usize, usize)> {
        match &self.origin {
            Origin::Registry(network) => Some((network.n, network.m)),
            Origin::Generated(generator) => generator.size().ok(),
            _ => None,
        }
    }

    /// Everything that decides which graph this is, short of a file's content.
    pub fn describe(&self) -> serde_json::Value {
        let (key, origin) = match &self.origin {
            Origin::Registry(network) => (
                "registry",
                json!({ "name": network.name, "n": network.n, "m": network.m }),
            ),
            Origin::Bundled { name, .. } => ("bundled", json!(name)),
            Origin::File { shown, .. } => ("file", json!(shown)),
            Origin::StandardInput => ("file", json!("-")),
            Origin::Generated(generator) => ("generator", json!(generator)),
        };
        let read = self.network().map_or(&self.read, |network| &network.read);
        json!({ key: origin, "read": read, "component": self.resolved_component() })
    }

    pub fn open(&self, fetcher: &Fetcher) -> Result<Opened, Unavailable> {
        let context = &fetcher.context;
        let parse = |file: Result<Named>, place: &dyn std::fmt::Display| {
            let unavailable = |error: Error| Unavailable {
                reason: error.to_string(),
                error: error.at(place),
            };
            file.and_then(|file| formats::read(file, &self.read, context))
                .map_err(unavailable)
        };
        let (
            Loaded {
                mut graph,
                mut remarks,
                ..
            },
            source,
        ) = match &self.origin {
            Origin::Registry(network) => {
                let fetched = fetcher.fetch(network)?;
                fetched.not_cached.iter().for_each(|error| {
                    context.notice(format!("{}: not cached: {error}", self.name))
                });
                (fetched.loaded, fetched.source)
            }
            Origin::Bundled { name, text } => (
                parse(
                    Ok(Named {
                        name: (*name).into(),
                        bytes: text.as_bytes().to_vec(),
                    }),
                    name,
                )?,
                "bundled".into(),
            ),
            Origin::File { path, shown } => (
                parse(formats::open(path, context), &path.display())?,
                format!("file: {shown}"),
            ),
            Origin::StandardInput => {
                let bytes = formats::limits::read_all(
                    std::io::stdin().lock(),
                    |cause| Error::input(cause.to_string()),
                    context,
                );
                (
                    parse(
                        bytes.map(|bytes| Named {
                            name: String::new(),
                            bytes,
                        }),
                        &"standard input",
                    )?,
                    "standard input".into(),
                )
            }
            Origin::Generated(generator) => {
                let graph = generator.generate(context).map_err(|error| Unavailable {
                    reason: error.to_string(),
                    error: error.at(&self.name),
                })?;
                (
                    Loaded {
                        graph,
                        remarks: vec!["synthetic".into()],
                        kept: Default::default(),
                    },
                    "synthetic".into(),
                )
            }
        };
        let (n, m, components) = (
            graph.node_count(),
            graph.edge_count(),
            graph.component_count(),
        );
        remarks.push(Message::from(match self.resolved_component() {
            _ if components == 1 => "connected".to_owned(),
            Component::Largest => {
                graph = graph.into_largest_component();
                let (nodes, edges) = (counted(n - graph.node_count(), "node"), counted(m - graph.edge_count(), "edge"));
                format!(
                    "largest of {components} components kept, {nodes} and {edges} dropped (--component all keeps them)"
                )
            }
            _ => format!("all {components} components kept"), }));
        let size = format!(
            "{}, {}",
            counted(graph.node_count(), "node"),
            counted(graph.edge_count(), "edge")
        );
        Ok(Opened {
            report: message![
                format!("{}: {size}; ", self.name),
                Message::join(remarks, "; ")
            ],
            graph,
            source,
        })
    }
}
