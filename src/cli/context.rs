//! Arguments that several commands share, and standard output.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use crate::dataset::download::Patience;
use crate::dataset::fetch::{Fetcher, is_url};
use crate::dataset::registry::Registry;
use crate::dataset::{Dataset, Origin};
use crate::experiment::spec::Spec;
use crate::experiment::spec::location::Location;
use crate::experiment::store::Store;
use crate::forest::projection::{Projection, Sketch, check_eps};
use crate::formats::options::ReadOptions;
use crate::graph::Graph;
use crate::graph::components::Component;
use crate::strategy::Options;
use crate::support::context::Context;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::nearest;

#[derive(Args)]
#[command(next_help_heading = "Everywhere")]
pub struct Globals {
    /// Threads to use [default: all]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// Never use the network; the cache and a mirror folder are still read
    #[arg(long, global = true)]
    pub offline: bool,
    /// A folder or address with the sources' files, tried before the sources
    #[arg(long, global = true, env = "FORESTCUT_MIRROR", value_name = "DIR|URL")]
    pub mirror: Option<String>,
    /// Where networks are kept [default: forestcut in the user's cache folder]
    #[arg(long, global = true, env = "FORESTCUT_CACHE", value_name = "DIR")]
    cache: Option<PathBuf>,
    /// A registry to use in place of the built-in datasets.toml
    #[arg(long, global = true, env = "FORESTCUT_REGISTRY", value_name = "FILE")]
    pub registry: Option<PathBuf>,
    /// How long a download may stall
    #[arg(long, global = true, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// How often a download is tried again after a passing failure
    #[arg(long, global = true, value_name = "N", default_value_t = 3)]
    retries: u32,
    #[arg(skip)]
    pub context: Context,
}

impl Globals {
    pub fn start_threads(&self) -> Result<()> {
        // Optimum recurses once for each edge of a set.
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0).into())
            .stack_size(16 << 20);
        pool.build_global().map_err(|cause| {
            Error::failure(format!(
                "cannot start the threads: {cause}; lower --threads"
            ))
        })
    }

    pub fn registry(&self) -> Result<Registry> {
        Registry::load(self.registry.as_deref())
    }

    pub fn fetcher(&self) -> Result<Fetcher> {
        let mirror = self.mirror.clone().filter(|mirror| !mirror.is_empty());
        if let Some(folder) = mirror
            .as_deref()
            .filter(|mirror| !is_url(mirror) && !Path::new(mirror).is_dir())
        {
            refuse!("the mirror {folder} is not a folder; check --mirror and FORESTCUT_MIRROR");
        }
        let usual = || {
            dirs::cache_dir()
                .unwrap_or_else(|| ".cache".into())
                .join("forestcut")
        };
        let patience = Patience {
            stall: Duration::from_secs(self.timeout.into()),
            retries: self.retries,
        };
        Ok(Fetcher {
            cache: self.cache.clone().unwrap_or_else(usual),
            mirror,
            offline: self.offline,
            context: self.context.clone(),
            patience,
        })
    }
}

#[derive(Args)]
pub struct GraphArguments {
    /// A file, `-` for standard input, or a name from `forestcut datasets list`
    graph: PathBuf,
    /// The part of the graph to use [default: as-published for a registry network, else largest]
    #[arg(long, ignore_case = true)]
    component: Option<Component>,
    #[command(flatten)]
    read: ReadOptions,
}

impl GraphArguments {
    pub fn load(&self, globals: &Globals) -> Result<Graph> {
        let written = self.graph.display().to_string();
        let (name, origin) = if written == "-" {
            ("standard input".into(), Origin::StandardInput)
        } else if self.graph.exists() && !self.graph.is_dir() {
            (
                written.clone(),
                Origin::File {
                    path: self.graph.clone(),
                    shown: written,
                },
            )
        } else {
            let registry = globals.registry()?;
            let Some(named) = Origin::named(&written, &registry) else {
                if self.graph.is_dir() {
                    refuse!("{written} is a folder; give a file in it");
                }
                let closest = nearest(&written, Origin::names(&registry)).unwrap_or_default();
                refuse!(
                    "`{written}` is neither a file nor a known graph; check the path, or did you mean `{closest}`?"
                );
            };
            named
        };
        let dataset = Dataset {
            name,
            origin,
            read: self.read.clone(),
            component: self.component,
        };
        dataset.check()?;
        let opened = dataset
            .open(&globals.fetcher()?)
            .map_err(|unavailable| unavailable.error)?;
        globals.context.notice(opened.report);
        Ok(opened.graph)
    }
}

#[derive(Args)]
pub struct SketchArguments {
    /// The sketch's error parameter, in (0, 0.5] [default for fast-greedy: 0.3]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    pub eps: Option<f64>,
    /// The seed of anything random
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The number of rows in the sketch
    #[arg(long, ignore_case = true, default_value = "practical")]
    sketch: Sketch,
    /// The sketch's entries
    #[arg(long, ignore_case = true, default_value = "gaussian")]
    projection: Projection,
}

impl SketchArguments {
    pub fn options(&self) -> Result<Options> {
        let defaults = Options::default();
        let eps = check_eps(self.eps.unwrap_or(defaults.eps))?;
        Ok(Options {
            eps,
            seed: self.seed,
            sketch: self.sketch,
            projection: self.projection,
            ..defaults
        })
    }
}

#[derive(Args)]
pub struct SpecArguments {
    /// A TOML file, or a shipped spec: quick, fig3, fig4, fig5, table2, paper, largest, nightly, …
    pub spec: String,
    /// The folder that holds records/, results/ and figures/
    #[arg(long, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// The part of every graph to use, whatever the spec says
    #[arg(long, ignore_case = true)]
    pub component: Option<Component>,
}

impl SpecArguments {
    pub fn location(&self) -> Result<Location> {
        Location::find(&self.spec, Some(Path::new("")))
    }

    pub fn load(&self, globals: &Globals) -> Result<(Spec, Store)> {
        let spec = Spec::load(&self.location()?, &globals.registry()?, self.component)?;
        let store = Store::new(&self.out, &spec.name, &globals.context);
        Ok((spec, store))
    }
}

/// Writes to standard output. A reader that has left, such as `head`, is no error.
pub fn print(content: impl AsRef<[u8]>) -> Result<()> {
    let mut output = std::io::stdout().lock();
    match output
        .write_all(content.as_ref())
        .and_then(|()| output.flush())
    {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::failure(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}
