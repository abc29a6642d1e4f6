//! `xsdbind generate`.

use std::path::{Path, PathBuf};

use anstyle::{AnsiColor, Style};
use clap::{Args, ValueEnum};
use xsdbind::cli::{self, Explanation, command};
use xsdbind::{Config, Drift, DriftState, Output, Result};

use crate::explain;
use crate::github::{self, Level, Place};
use crate::loading::{self, Loading};
use crate::terminal::{self, Status};
use crate::{help, limits};

/// Generate Rust types with validating readers and writers
#[derive(Args)]
#[command(after_help = help::GENERATE.examples, after_long_help = help::GENERATE.long())]
#[command(mut_group("Loading", |group| group.requires("schemas")))]
pub struct Options {
    /// The schema or WSDL files of one set. Without any, the sets in the nearest xsdbind.toml
    #[arg(value_name = "SCHEMA")]
    schemas: Vec<PathBuf>,
    /// Where to write [default: `bindings`, or the name of the crate]
    #[arg(long, value_name = "DIR", requires = "schemas")]
    out: Option<PathBuf>,
    #[command(flatten)]
    loading: Loading,
    /// Write a whole crate of this name
    #[arg(long = "crate", value_name = "NAME", requires = "schemas")]
    crate_name: Option<String>,
    /// Where that crate finds xsdbind-runtime [default: the copy this command was built with]
    #[arg(long, value_name = "DIR|GIT_URL", requires = "crate_name")]
    runtime: Option<String>,
    /// Implement Serialize and Deserialize, which need the runtime's `serde` feature
    #[arg(long, requires = "schemas")]
    serde: bool,
    /// How to name anonymous types [default: full]
    #[arg(long, value_enum, requires = "schemas")]
    names: Option<loading::Names>,
    /// Change a limit on the schemas, as in `schema_depth=1000`
    #[arg(long, value_name = "NAME=N", value_parser = limits::parse_for_schemas, requires = "schemas")]
    limit: Vec<limits::Setting>,
    /// Use this file for xsdbind.toml
    #[arg(long, value_name = "FILE", conflicts_with = "schemas")]
    config: Option<PathBuf>,
    /// Write nothing; show how the files on disk differ, and exit 1 if they do
    #[arg(long)]
    check: bool,
    /// Write nothing; list the elements and types that keep the most lines alive
    ///
    /// Beside each name is what adding it to the set's `untyped` in xsdbind.toml would save. What is
    /// named there is still validated in full, but held as `AnyElement`. A name is `local`,
    /// `module:local`, `{namespace}local` or `module:*`. `/name` is only the global element, `~name`
    /// only the type, and `name/child` the declaration of a child.
    #[arg(long, conflicts_with = "check")]
    explain: bool,
    /// How --check reports
    #[arg(long, value_enum, requires = "check")]
    format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    Text,
    /// Annotations for GitHub Actions
    Github,
}

pub fn run(options: &Options) -> Result<Status> {
    if options.explain {
        return explain::print(&options.explanations()?);
    }
    if options.format == Some(Format::Github) {
        return github::conclude(options.generate().and_then(|output| annotate(&output)));
    }
    let output = options.generate()?;
    terminal::warn(output.warnings());
    if !options.check {
        let changes = output.write()?;
        for change in &changes {
            let verb = if change.state() == DriftState::Orphaned { "removed" } else { "wrote" };
            terminal::note(&format!("{verb} {}", change.path().display()));
        }
        if changes.is_empty() {
            terminal::note("the bindings are up to date");
        }
        return Ok(Status::Fine);
    }
    let drift = output.check()?;
    if drift.is_empty() {
        terminal::note("the bindings are up to date");
        return Ok(Status::Fine);
    }
    terminal::print_styled(&drift.iter().map(coloured).collect::<String>())?;
    for file in &drift {
        terminal::note(&format!("{}: {}", file.state(), file.path().display()));
    }
    terminal::note(&format!("the bindings are out of date; run: {}", mending_command()));
    Ok(Status::Refused)
}

impl Options {
    fn generate(&self) -> Result<Output> {
        if self.schemas.is_empty() {
            return loading::project(self.config.as_deref())?.generate();
        }
        let config = self.set();
        let out = self
            .out
            .as_deref()
            .unwrap_or(Path::new(self.crate_name.as_deref().unwrap_or("bindings")));
        match &self.crate_name {
            Some(name) => config.generate_crate(out, name, self.runtime.as_deref()),
            None => config.generate(out),
        }
    }

    fn explanations(&self) -> Result<Vec<Explanation>> {
        if self.schemas.is_empty() {
            return cli::explain_project(&loading::project(self.config.as_deref())?);
        }
        Ok(vec![cli::explain(&self.set())?])
    }

    fn set(&self) -> Config {
        let config = self.loading.config(&self.schemas, &self.limit);
        let config = config.names(self.names.unwrap_or_default().into());
        if self.serde { config.serde() } else { config }
    }
}

fn annotate(output: &Output) -> Result<Status> {
    const SHOWN_LINES: usize = 40;
    github::diagnostics(output.warnings(), None)?;
    let drift = output.check()?;
    for file in &drift {
        let (path, diff) = (file.path().display().to_string(), file.to_string());
        let shown = Vec::from_iter(diff.lines().take(SHOWN_LINES)).join("\n");
        let message = format!("{}: {path}; run: {}\n{shown}", file.state(), mending_command());
        let place = Place { file: Some(&path), line: first_changed_line(&diff), column: None };
        github::annotate(Level::Error, place, &message)?;
    }
    Ok(if drift.is_empty() { Status::Fine } else { Status::Refused })
}

/// In the old file of a unified diff.
fn first_changed_line(diff: &str) -> Option<u64> {
    let mut lines = diff.lines().skip_while(|line| !line.starts_with("@@ -"));
    let start: u64 = lines.next()?["@@ -".len()..].split([',', ' ']).next()?.parse().ok()?;
    Some(start.max(1) + lines.take_while(|line| line.starts_with(' ')).count() as u64)
}

fn coloured(drift: &Drift) -> String {
    let paint = |line: &str| {
        let style = match line.as_bytes() {
            [b'+', b'+', b'+', ..] | [b'-', b'-', b'-', ..] => Style::new().bold(),
            [b'+', ..] => AnsiColor::Green.on_default(),
            [b'-', ..] => AnsiColor::Red.on_default(),
            [b'@', ..] => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        format!("{style}{line}{style:#}\n")
    };
    drift.to_string().lines().map(paint).collect()
}

/// This very command, without `--check` and its `--format`.
fn mending_command() -> String {
    let mut follows_format = false;
    let arguments = std::env::args_os().skip(1).filter(|argument| {
        let is_value = std::mem::replace(&mut follows_format, argument == "--format");
        !is_value && argument != "--check" && !argument.to_string_lossy().starts_with("--format")
    });
    command(std::iter::once("xsdbind".into()).chain(arguments))
}
