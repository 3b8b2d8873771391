//! Gets a registry network: from the cache, else a mirror, else its sources in order.

use std::path::{Path, PathBuf};

use super::cache::Entry;
use super::download::{Patience, download, without_secrets};
use super::registry::{Network, Source};
use crate::formats::archive::Named;
use crate::formats::{self, Loaded};
use crate::support::context::Context;
use crate::support::error::{Error, Result};

pub struct Fetcher {
    pub cache: PathBuf,
    pub mirror: Option<String>,
    pub offline: bool,
    pub patience: Patience,
    pub context: Context,
}

/// A whole, verified network.
pub struct Fetched {
    pub loaded: Loaded,
    /// Where it first came from, without any path of this machine.
    pub source: String,
    pub fingerprint: String,
    /// Why it could not be cached, if so.
    pub not_cached: Option<Error>,
}

/// Why a graph cannot be had.
pub struct Unavailable {
    /// For a table, so without paths.
    pub reason: String,
    /// For the terminal: each attempt with its cause, and the remedy.
    pub error: Error,
}

/// One place where a network may be.
enum Place<'a> {
    File(PathBuf, &'a Source),
    Mirror(String, &'a Source),
    Origin(&'a Source),
}

/// Where the next fetch would find a network, as far as can be told without reading it.
#[derive(Clone, Copy, PartialEq)]
pub enum Whereabouts {
    Cached,
    OnDisk,
    Remote,
}

pub fn is_url(text: &str) -> bool {
    ["http://", "https://"]
        .iter()
        .any(|scheme| text.to_lowercase().starts_with(scheme))
}

impl Fetcher {
    fn by_hand(&self) -> PathBuf {
        self.cache.join("by-hand")
    }

    fn places<'a>(&self, network: &'a Network) -> Vec<Place<'a>> {
        let names = || {
            network.sources.iter().flat_map(|source| {
                source
                    .file_names()
                    .into_iter()
                    .map(move |name| (name, source))
            })
        };
        let (url, folder) = match self.mirror.as_deref() {
            Some(mirror) if is_url(mirror) => (Some(mirror.trim_end_matches('/')), None),
            folder => (None, folder.map(PathBuf::from)),
        };
        let mut places = Vec::new();
        for folder in folder.into_iter().chain([self.by_hand()]) {
            // KONECT's archives unpack into a folder of their own.
            let unpacked = network.sources.iter().filter_map(|source| {
                Some((
                    source
                        .member
                        .as_deref()
                        .filter(|member| is_nested(member))?,
                    source,
                ))
            });
            let paths = names()
                .chain(unpacked)
                .map(|(name, source)| (folder.join(name), source));
            places.extend(
                paths
                    .filter(|(path, _)| path.is_file())
                    .map(|(path, source)| Place::File(path, source)),
            );
        }
        places.extend(url.into_iter().flat_map(|url| {
            names().map(move |(name, source)| Place::Mirror(format!("{url}/{name}"), source))
        }));
        places.extend(network.sources.iter().map(Place::Origin));
        places
    }

    pub fn whereabouts(&self, network: &Network) -> Whereabouts {
        match self.places(network).first() {
            _ if Entry::new(&self.cache, network).exists() => Whereabouts::Cached,
            Some(Place::File(..)) => Whereabouts::OnDisk,
            _ => Whereabouts::Remote,
        }
    }

    pub fn fetch(&self, network: &Network) -> Result<Fetched, Unavailable> {
        let entry = Entry::new(&self.cache, network);
        let _turn = entry.lock();
        let mut causes = Vec::new();
        if entry.exists() {
            match entry.read().and_then(|(graph, source)| {
                network
                    .verify(&graph)
                    .map(|fingerprint| (graph, source, fingerprint))
            }) {
                Ok((graph, source, fingerprint)) => {
                    return Ok(Fetched {
                        loaded: Loaded {
                            graph,
                            remarks: vec!["from the cache".into()],
                            kept: Default::default(),
                        },
                        source,
                        fingerprint,
                        not_cached: None,
                    });
                }
                Err(error) => self.context.notice(format!(
                    "{}: the cached copy is damaged ({error}); fetching it again",
                    network.name
                )),
            }
        }
        let mut tried = false;
        for place in self.places(network) {
            let (shown, outcome) = match &place {
                Place::File(path, source) => (
                    path.display().to_string(),
                    verified(
                        network,
                        source,
                        formats::open(path, &self.context),
                        &self.context,
                    ),
                ),
                Place::Mirror(url, source) | Place::Origin(source @ Source { url, .. }) => {
                    if self.offline {
                        causes.push(format!("{}: not tried (--offline)", without_secrets(url)));
                        continue;
                    }
                    self.context.notice(format!(
                        "{}: downloading {}",
                        network.name,
                        without_secrets(url)
                    ));
                    let file = download(url, self.patience, &self.context).map(|bytes| Named {
                        name: without_secrets(url),
                        bytes,
                    });
                    (
                        without_secrets(url),
                        verified(network, source, file, &self.context),
                    )
                }
            };
            tried = true;
            match outcome {
                Ok((loaded, fingerprint)) => {
                    let source = match place {
                        Place::Origin(_) => shown,
                        _ => format!("mirror: {}", formats::archive::base_name(&shown)),
                    };
                    return Ok(Fetched {
                        not_cached: entry.write(&loaded.graph, &source).err(),
                        loaded,
                        source,
                        fingerprint,
                    });
                }
                Err(error) => {
                    self.context
                        .notice(format!("{}: passing over {shown}: {error}", network.name));
                    causes.push(format!("{shown}: {error}"));
                }
            }
        }
        Err(self.unavailable(network, tried, &causes))
    }

    fn unavailable(&self, network: &Network, tried: bool, causes: &[String]) -> Unavailable {
        let reason = if tried {
            "no source gave this graph"
        } else {
            "offline, and in neither the cache nor a mirror"
        };
        let names: Vec<&str> = network
            .sources
            .iter()
            .flat_map(Source::file_names)
            .collect();
        let error = Error::failure(format!(
            "{} is unavailable: {reason}\n  {}\n  Fetch one of these by hand and put it, as {}, in {} or in a folder given with --mirror",
            network.name,
            causes.join("\n  "),
            names.join(" or "),
            self.by_hand().display()
        ));
        Unavailable {
            reason: reason.into(),
            error,
        }
    }
}

/// A member's name that is a plain relative path with a folder in it.
fn is_nested(member: &str) -> bool {
    member.contains('/')
        && Path::new(member)
            .components()
            .all(|part| matches!(part, std::path::Component::Normal(_)))
}

/// The graph in `file` and its fingerprint, if it is the network's.
fn verified(
    network: &Network,
    source: &Source,
    file: Result<Named>,
    context: &Context,
) -> Result<(Loaded, String)> {
    let mut options = network.read.clone();
    options.member = source.member.clone().or(options.member);
    let loaded = formats::read(file?, &options, context)?;
    let fingerprint = network.verify(&loaded.graph)?;
    Ok((loaded, fingerprint))
}
