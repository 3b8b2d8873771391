//! The kinds of place that a graph can come from.

use std::path::PathBuf;

use super::registry::{Network, Registry};
use crate::graph::generators::Generator;
use crate::support::shipped::Shipped;
use crate::support::text::same_name;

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
        if let Some(network) = registry.find(name) {
            let origin = Self::Registry(Box::new(network.clone()));
            return Some((network.name.clone(), origin));
        }
        let bundled = Shipped::current().graphs;
        let &(name, text) = bundled.iter().find(|(known, _)| same_name(known, name))?;
        Some((name.to_owned(), Self::Bundled { name, text }))
    }

    /// Every name that [`Self::named`] knows.
    pub fn names(registry: &Registry) -> impl Iterator<Item = &str> {
        let bundled = Shipped::current().graphs.iter().map(|(name, _)| *name);
        registry.names().chain(bundled)
    }
}
