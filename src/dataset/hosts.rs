//! The hosts that have gone silent in this run. Each costs several timeouts, which is worth paying
//! once, but not for every network.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Default)]
pub struct SilentHosts(Mutex<BTreeSet<String>>);

impl SilentHosts {
    pub fn has_host_of(&self, url: &str) -> bool {
        self.hosts().contains(&host_of(url))
    }

    pub fn add_host_of(&self, url: &str) {
        self.hosts().insert(host_of(url));
    }

    pub fn remove_host_of(&self, url: &str) {
        self.hosts().remove(&host_of(url));
    }

    fn hosts(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// With its scheme and port, as each is a server of its own.
fn host_of(url: &str) -> String {
    match reqwest::Url::parse(url) {
        Ok(parsed) => parsed.origin().ascii_serialization(),
        Err(_) => url.to_owned(),
    }
}
