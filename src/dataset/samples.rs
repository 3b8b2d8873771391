//! What the tests of this folder share.

use std::path::Path;
use std::time::Duration;

use super::download::Patience;
use super::fetch::Fetcher;
use super::registry::{Network, Source};
use super::{Dataset, Origin};
use crate::graph::components::Component;

/// A triangle with a tail of two edges, and apart from it one more edge.
pub const KITE_AND_EDGE: &str = "1 2\n1 3\n2 3\n3 4\n4 5\n8 9\n";

/// The largest component of [`KITE_AND_EDGE`], published in the file `kite`.
pub fn kite() -> Network {
    Network {
        name: "Kite".into(),
        n: 5,
        m: 5,
        fingerprint: Some("80ba1c7d9fbc5225eed2a2e2".into()),
        component: Component::Largest,
        read: Default::default(),
        sources: vec![Source {
            url: "kite".into(),
            member: None,
        }],
        citation: String::new(),
        note: String::new(),
        published: None,
    }
}

pub fn dataset_of(network: Network, component: Option<Component>) -> Dataset {
    Dataset {
        component,
        ..Dataset::new(network.name.clone(), Origin::Registry(Box::new(network)))
    }
}

pub fn offline_fetcher(cache: &Path) -> Fetcher {
    Fetcher {
        cache: cache.to_owned(),
        mirror: None,
        offline: true,
        silent_hosts: Default::default(),
        patience: Patience {
            stall: Duration::from_secs(1),
            retries: 0,
        },
    }
}
