//! `xsdbind sample`.

use std::path::PathBuf;

use clap::Args;
use xsdbind::{Result, SampleSize};

use crate::loading::Loading;
use crate::terminal::{self, Status};
use crate::{help, limits};

/// Print a valid document
#[derive(Args)]
#[command(after_help = help::SAMPLE.examples, after_long_help = help::SAMPLE.long())]
pub struct Options {
    /// A schema file; repeat it for each
    #[arg(long, value_name = "FILE", required = true)]
    schema: Vec<PathBuf>,
    /// The root: a global element, as `local`, `prefix:local` or `{namespace}local`
    #[arg(long, value_name = "NAME")]
    element: String,
    #[command(flatten)]
    loading: Loading,
    /// Change a limit on the schemas, as in `schema_depth=1000`
    #[arg(long, value_name = "NAME=N", value_parser = limits::parse_for_schemas)]
    limit: Vec<limits::Setting>,
    /// The same seed gives the same document
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Only what is required
    #[arg(long, conflicts_with = "full")]
    minimal: bool,
    /// Every optional element and attribute
    #[arg(long)]
    full: bool,
}

pub fn run(options: &Options) -> Result<Status> {
    let size = match (options.minimal, options.full) {
        (true, _) => SampleSize::Minimal,
        (_, true) => SampleSize::Full,
        _ => SampleSize::Varied,
    };
    let schema = options.loading.config(&options.schema, &options.limit).load()?;
    let (sample, shortfall) = xsdbind::cli::sample(&schema, &options.element, options.seed, size)?;
    terminal::warn(schema.warnings());
    terminal::warn(shortfall.as_slice());
    terminal::print(&sample).map(|()| Status::Fine)
}
