//! `forestcut datasets`

use super::Ending;
use super::arguments::locate_spec;
use super::globals::Globals;
use super::output::print;
use crate::dataset::Dataset;
use crate::dataset::fetch::{Fetched, Fetcher, Whereabouts};
use crate::dataset::registry::{Network, Registry};
use crate::experiment::spec::Spec;
use crate::report::csv::Csv;
use crate::report::output_kinds;
use crate::support::choice::Choice;
use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::message::message;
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

/// The `status` column of `list`.
#[derive(Clone, Copy, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
enum Presence {
    Cached,
    InMirror,
    NotFetched,
}

impl From<Whereabouts> for Presence {
    fn from(whereabouts: Whereabouts) -> Self {
        match whereabouts {
            Whereabouts::Cached => Self::Cached,
            Whereabouts::OnDisk => Self::InMirror,
            Whereabouts::Remote => Self::NotFetched,
        }
    }
}

/// The `status` column of `fetch` and `verify`.
#[derive(strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
enum Status {
    Ok {
        fingerprint: String,
        source: String,
    },
    Failed,
    /// Not here, and not asked for by name.
    Unavailable,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<Ending> {
    let registry = globals.registry()?;
    let mut fetcher = globals.fetcher()?;
    let networks = chosen(arguments, &registry)?;
    match arguments.action {
        Action::List => return list(&networks, &fetcher).map(|()| Ending::Done),
        Action::Fetch => {}
        Action::Verify => fetcher.offline = true,
    }

    let mut csv = Csv::new(["dataset", "status", "n", "m", "fingerprint", "source"]);
    let mut statuses = Vec::new();
    for network in networks {
        let status = examine(network, arguments, &fetcher, &globals.context);
        csv.row(status_row(network, &status));
        statuses.push(status);
    }
    print(csv.finish())?;
    Ok(sum_up(&statuses, &globals.context))
}

fn chosen<'a>(arguments: &Arguments, registry: &'a Registry) -> Result<Vec<&'a Network>> {
    let mut networks: Vec<&Network> = registry.networks.iter().collect();
    if let Some(spec) = &arguments.spec {
        let spec = Spec::load(&locate_spec(spec)?, registry, Some(&output_kinds()), None)?;
        let used: Vec<&Network> = spec.datasets.iter().filter_map(Dataset::network).collect();
        networks.retain(|network| used.iter().any(|wanted| wanted.name == network.name));
    }
    if arguments.names.is_empty() {
        return Ok(networks);
    }
    let find = |name: &String| {
        let complaint = || Error::input(unknown("dataset", name, registry.names()));
        registry.find(name).ok_or_else(complaint)
    };
    arguments.names.iter().map(find).collect()
}

fn list(networks: &[&Network], fetcher: &Fetcher) -> Result<()> {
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
        let presence = Presence::from(fetcher.whereabouts(network));
        csv.row([
            network.name.as_str(),
            &network.n.to_string(),
            &network.m.to_string(),
            network.component.name(),
            presence.into(),
            &network.citation,
            &network.note,
        ]);
    }
    print(csv.finish())
}

fn examine(
    network: &Network,
    arguments: &Arguments,
    fetcher: &Fetcher,
    context: &Context,
) -> Status {
    // Verifying everything means everything that is here; a network that was asked for must be.
    let is_asked_for = !arguments.names.is_empty() || arguments.spec.is_some();
    let may_be_absent = arguments.action == Action::Verify && !is_asked_for;
    if may_be_absent && fetcher.whereabouts(network) == Whereabouts::Remote {
        return Status::Unavailable;
    }
    let error = match fetcher.fetch(network, context) {
        Ok(Fetched {
            not_cached: Some(error),
            ..
        }) if arguments.action == Action::Fetch => error,
        Ok(fetched) => {
            return Status::Ok {
                fingerprint: fetched.verified.fingerprint,
                source: fetched.source,
            };
        }
        Err(unavailable) => unavailable.error,
    };
    context.notice(message!["error: ", error.message()]);
    Status::Failed
}

fn status_row(network: &Network, status: &Status) -> [String; 6] {
    let name = network.name.as_str();
    let Status::Ok {
        fingerprint,
        source,
    } = status
    else {
        return [name, status.into(), "", "", "", ""].map(str::to_owned);
    };
    let n = network.n.to_string();
    let m = network.m.to_string();
    [name, status.into(), &n, &m, fingerprint, source].map(str::to_owned)
}

fn sum_up(statuses: &[Status], context: &Context) -> Ending {
    let mut verified = 0;
    let mut failed = 0;
    let mut absent = 0;
    for status in statuses {
        match status {
            Status::Ok { .. } => verified += 1,
            Status::Failed => failed += 1,
            Status::Unavailable => absent += 1,
        }
    }
    context.notice(format!(
        "{verified} verified, {failed} failed, {absent} in neither the cache nor a mirror"
    ));
    let found_nothing = verified == 0 && absent > 0;
    Ending::flawed_if(failed > 0 || found_nothing)
}
