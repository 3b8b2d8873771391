//! What the Python package needs beyond the public API. It is no part of that API.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use crate::cli;
use crate::dataset::Dataset;
use crate::dataset::download::Patience;
use crate::dataset::fetch::Fetcher;
use crate::dataset::registry::Registry;
use crate::formats::limits::size_limit_from_environment;
use crate::graph::components::Component;
use crate::{Context, Graph, ReadOptions, Result};

/// Runs the command as the `script` of this `interpreter`, and returns its exit code.
pub fn run_command(interpreter: PathBuf, script: PathBuf, arguments: Vec<OsString>) -> u8 {
    cli::program::set_script(interpreter, script);
    cli::run(["forestcut".into()].into_iter().chain(arguments))
}

/// The command's flags of the same names. Its environment variables stand in for those left out.
pub struct Places {
    pub offline: bool,
    pub mirror: Option<String>,
    pub cache: Option<PathBuf>,
    pub registry: Option<PathBuf>,
}

/// The whole of a registry network or a bundled graph, and whether the command would cut it to its
/// largest component.
pub fn named_graph(
    name: &str,
    places: Places,
    read: ReadOptions,
    context: &Context,
) -> Result<(Graph, bool)> {
    let path_in = |variable| {
        env::var_os(variable)
            .filter(|path| !path.is_empty())
            .map(PathBuf::from)
    };
    let registry = places.registry.or_else(|| path_in("FORESTCUT_REGISTRY"));
    let cache = places.cache.or_else(|| path_in("FORESTCUT_CACHE"));
    let mirror = places.mirror.or_else(|| env::var("FORESTCUT_MIRROR").ok());

    let mut dataset = Dataset::named(name, &Registry::load(registry.as_deref())?)?;
    dataset.read = read;
    dataset.check()?;
    let is_cut = dataset.resolved_component() == Component::Largest;
    dataset.component = Some(Component::All);

    let fetcher = Fetcher::new(cache, mirror, places.offline, Patience::default())?;
    let context = context
        .clone()
        .with_size_limit(size_limit_from_environment());
    let opened = dataset.open(&fetcher, &context);
    let opened = opened.map_err(|unavailable| unavailable.error)?;
    context.notice(opened.report);
    Ok((opened.graph, is_cut))
}
