//! Gets a registry network: from the cache, else a mirror, else its sources in order.

use std::path::{Path, PathBuf};

use super::cache::Entry;
use super::download::{Patience, download};
use super::hosts::SilentHosts;
pub use super::places::is_url;
use super::places::{Address, Place, places};
use super::registry::{Network, Source};
use super::verify::{Verified, verify};
use crate::formats;
use crate::formats::archive::Named;
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::message::{Key, Message, message};

pub struct Fetcher {
    pub cache: PathBuf,
    /// A folder or an address.
    pub mirror: Option<String>,
    pub offline: bool,
    pub patience: Patience,
    pub silent_hosts: SilentHosts,
}

pub struct Fetched {
    pub verified: Verified,
    /// What reading it did.
    pub remarks: Vec<Message>,
    /// Where it first came from, without any path of this machine.
    pub source: String,
    /// Why it could not be cached, if so.
    pub not_cached: Option<Error>,
}

/// Why a graph cannot be had.
#[derive(Debug)]
pub struct Unavailable {
    /// For a table, so without paths.
    pub reason: Message,
    /// For the terminal: each attempt with its cause, and the remedy.
    pub error: Error,
}

impl From<Error> for Unavailable {
    fn from(error: Error) -> Self {
        let reason = error.message();
        Self { reason, error }
    }
}

/// Where the next fetch would find a network, as far as can be told without reading it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Whereabouts {
    Cached,
    OnDisk,
    Remote,
}

impl Fetcher {
    /// With no `cache`, it is `forestcut` in the user's cache folder. An empty `mirror` is none.
    pub fn new(
        cache: Option<PathBuf>,
        mirror: Option<String>,
        offline: bool,
        patience: Patience,
    ) -> Result<Self> {
        let mirror = mirror.filter(|mirror| !mirror.is_empty());
        if let Some(mirror) = &mirror
            && !is_url(mirror)
            && !Path::new(mirror).is_dir()
        {
            refuse!(
                "the mirror {mirror} is not a folder";
                "check ", Key::Mirror, " and FORESTCUT_MIRROR"
            );
        }
        let caches = || dirs::cache_dir().unwrap_or_else(|| ".cache".into());
        Ok(Self {
            cache: cache.unwrap_or_else(|| caches().join("forestcut")),
            mirror,
            offline,
            patience,
            silent_hosts: SilentHosts::default(),
        })
    }

    pub fn whereabouts(&self, network: &Network) -> Whereabouts {
        let is_file = |place: &Place| matches!(place.address, Address::File(_));
        if Entry::new(&self.cache, network).exists() {
            Whereabouts::Cached
        } else if self.places(network).iter().any(is_file) {
            Whereabouts::OnDisk
        } else {
            Whereabouts::Remote
        }
    }

    pub fn fetch(&self, network: &Network, context: &Context) -> Result<Fetched, Unavailable> {
        let entry = Entry::new(&self.cache, network);
        let _turn = entry.lock(context);
        context.check()?;
        if entry.exists() {
            match read_cached(&entry, network) {
                Ok(fetched) => return Ok(fetched),
                Err(error) => context.notice(message![
                    format!("{}: the cached copy is damaged (", network.name),
                    error.message(),
                    "); fetching it again"
                ]),
            }
        }
        let mut fetched = self.try_each_place(network, context)?;
        let whole = fetched.verified.cut.whole();
        fetched.not_cached = entry.write(whole, &fetched.source).err();
        Ok(fetched)
    }

    fn by_hand(&self) -> PathBuf {
        self.cache.join("by-hand")
    }

    fn places<'a>(&self, network: &'a Network) -> Vec<Place<'a>> {
        places(network, self.mirror.as_deref(), &self.by_hand())
    }

    fn try_each_place(&self, network: &Network, context: &Context) -> Result<Fetched, Unavailable> {
        let mut reason = "offline, and in neither the cache nor a mirror";
        let mut attempts = Vec::new();
        let mut places = self.places(network);
        while let Some(place) = self.take_next(&mut places) {
            let address = &place.address;
            if self.offline && !matches!(address, Address::File(_)) {
                attempts.push(message![
                    format!("{address}: not tried ("),
                    Key::Offline,
                    ")"
                ]);
                continue;
            }
            let error = match self.read_place(&place, network, context) {
                Ok(fetched) => return Ok(fetched),
                Err(error) => error.at(address),
            };
            context.check()?;
            let start = format!("{}: passing over ", network.name);
            context.notice(message![start, error.message()]);
            attempts.push(error.message());
            reason = "no source gave this graph";
        }
        Err(self.unavailable(network, reason, attempts))
    }

    /// The first place that is not on a silent host, if there is one.
    fn take_next<'a>(&self, places: &mut Vec<Place<'a>>) -> Option<Place<'a>> {
        let may_answer = |place: &Place| match &place.address {
            Address::File(_) => true,
            Address::Mirror(url) | Address::Publisher(url) => !self.silent_hosts.has_host_of(url),
        };
        let next = places.iter().position(may_answer).unwrap_or(0);
        (!places.is_empty()).then(|| places.remove(next))
    }

    fn read_place(&self, place: &Place, network: &Network, context: &Context) -> Result<Fetched> {
        let file = match &place.address {
            Address::File(path) => formats::open(path, context)?,
            Address::Mirror(url) | Address::Publisher(url) => {
                context.notice(format!("{}: downloading {}", network.name, place.address));
                Named {
                    name: place.address.to_string(),
                    bytes: download(url, self.patience, &self.silent_hosts, context)?,
                }
            }
        };
        let mut options = network.read.clone();
        options.member = place.source.member.clone().or(options.member);
        let loaded = formats::read(file, &options, context)?;
        Ok(Fetched {
            verified: verify(network, loaded.graph)?,
            remarks: loaded.remarks,
            source: place.address.provenance(),
            not_cached: None,
        })
    }

    fn unavailable(&self, network: &Network, reason: &str, attempts: Vec<Message>) -> Unavailable {
        let sources = network.sources.iter();
        let names: Vec<&str> = sources.flat_map(Source::file_names).collect();
        let remedy = message![
            format!(
                "fetch one of these by hand and put it, as {}, in {} or in a folder given with ",
                names.join(" or "),
                self.by_hand().display()
            ),
            Key::Mirror,
            ":\n  ",
            Message::join(attempts, "\n  ")
        ];
        let cause = format!("{} is unavailable: {reason}", network.name);
        Unavailable {
            reason: reason.into(),
            error: Error::failure(cause).advise(remedy),
        }
    }
}

fn read_cached(entry: &Entry, network: &Network) -> Result<Fetched> {
    let cached = entry.read()?;
    Ok(Fetched {
        verified: verify(network, cached.graph)?,
        remarks: vec!["from the cache".into()],
        source: cached.source,
        not_cached: None,
    })
}
