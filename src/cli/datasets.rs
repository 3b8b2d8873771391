//! `forestcut datasets`

use std::path::Path;

use super::Ending;
use super::globals::Globals;
use super::output::print;
use crate::dataset::fetch::{Fetcher, Whereabouts};
use crate::dataset::registry::{Network, Registry};
use crate::experiment::spec::Spec;
use crate::experiment::spec::location::Location;
use crate::report::csv::Csv;
use crate::support::choice::Choice;
use crate::support::error::{Error, Result};
use crate::support::text::unknown;

#[derive(clap::Args)]
pub struct Arguments {
    action: Action,
    /// The networks [default: all]
    names: Vec<String>,
    /// The networks that this spec uses
    #[arg(long, conflicts_with = "names")]
    spec: Option<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Action {
    /// Each network's size and where it is
    List,
    /// Put the networks in the cache
    Fetch,
    /// Check what is cached or in a mirror folder against the registry; downloads nothing
    Verify,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<Ending> {
    let (registry, mut fetcher) = (globals.registry()?, globals.fetcher()?);
    let networks = chosen(arguments, &registry)?;
    if arguments.action == Action::List {
        return list(&networks, &fetcher).map(|()| Ending::Done);
    }
    fetcher.offline |= arguments.action == Action::Verify;
    // Verifying everything means everything that is here; a network asked for by name must be.
    let absence_is_fine = arguments.action == Action::Verify
        && arguments.names.is_empty()
        && arguments.spec.is_none();
    let mut csv = Csv::new(["dataset", "status", "n", "m", "fingerprint", "source"]);
    let (mut good, mut bad, mut absent) = (0, 0, 0);
    for network in &networks {
        let without_graph =
            |status: &str| [network.name.as_str(), status, "", "", "", ""].map(str::to_owned);
        if absence_is_fine && fetcher.whereabouts(network) == Whereabouts::Remote {
            absent += 1;
            csv.row(without_graph("unavailable"));
            continue;
        }
        let fetched = fetcher
            .fetch(network)
            .map_err(|unavailable| unavailable.error);
        match fetched.and_then(|mut fetched| {
            fetched
                .not_cached
                .take()
                .filter(|_| arguments.action == Action::Fetch)
                .map_or(Ok(fetched), Err)
        }) {
            Ok(fetched) => {
                good += 1;
                csv.row([
                    network.name.clone(),
                    "ok".into(),
                    network.n.to_string(),
                    network.m.to_string(),
                    fetched.fingerprint,
                    fetched.source,
                ]);
            }
            Err(error) => {
                bad += 1;
                globals.context.notice(format!("error: {error}"));
                csv.row(without_graph("failed"));
            }
        }
    }
    print(csv.finish())?;
    globals.context.notice(format!(
        "{good} verified, {bad} failed, {absent} in neither the cache nor a mirror"
    ));
    Ok(Ending::flawed_if(bad > 0 || (good == 0 && absent > 0)))
}

fn chosen(arguments: &Arguments, registry: &Registry) -> Result<Vec<Network>> {
    if let Some(spec) = &arguments.spec {
        let spec = Spec::load(&Location::find(spec, Some(Path::new("")))?, registry, None)?;
        let is_used = |network: &&Network| {
            spec.datasets
                .iter()
                .filter_map(|dataset| dataset.network())
                .any(|own| own.name == network.name)
        };
        return Ok(registry.networks.iter().filter(is_used).cloned().collect());
    }
    if arguments.names.is_empty() {
        return Ok(registry.networks.clone());
    }
    let find = |name: &String| {
        registry
            .find(name)
            .cloned()
            .ok_or_else(|| Error::input(unknown("dataset", name, registry.names())))
    };
    arguments.names.iter().map(find).collect()
}

fn list(networks: &[Network], fetcher: &Fetcher) -> Result<()> {
    let mut csv = Csv::new([
        "dataset",
        "n",
        "m",
        "component",
        "status",
        "citation",
        "note",
    ]);
    for network in networks {
        let status = match fetcher.whereabouts(network) {
            Whereabouts::Cached => "cached",
            Whereabouts::OnDisk => "in-mirror",
            Whereabouts::Remote => "not-fetched",
        };
        let (n, m, component) = (
            network.n.to_string(),
            network.m.to_string(),
            network.component.name().to_owned(),
        );
        csv.row([
            network.name.as_str(),
            &n,
            &m,
            &component,
            status,
            &network.citation,
            &network.note,
        ]);
    }
    print(csv.finish())
}
