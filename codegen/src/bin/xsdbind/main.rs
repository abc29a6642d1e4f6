//! The `xsdbind` command.

mod diff;
mod explain;
mod fetch;
mod generate;
mod github;
mod help;
mod limits;
mod loading;
mod sample;
mod terminal;
mod validate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use terminal::Status;

const EXAMPLES: &str = "\
Examples:
  xsdbind generate order.xsd --out src/order
  xsdbind generate --check
  xsdbind fetch order.xsd --into remote
  xsdbind validate --schema order.xsd inbox/*.xml
  xsdbind diff --against origin/main
  xsdbind diff old/order.xsd order.xsd
  xsdbind sample --schema order.xsd --element order

Exit status:
  0  all is well
  1  an invalid or malformed document, drift, or a breaking change
  2  a bad schema, an unreadable file, or bad usage";

/// Generate Rust bindings from XML Schema, and validate documents
#[derive(Parser)]
#[command(name = "xsdbind", version, after_help = EXAMPLES)]
enum Command {
    Generate(generate::Options),
    Fetch(fetch::Options),
    Validate(validate::Options),
    Diff(diff::Options),
    Sample(sample::Options),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  xsdbind completions bash > ~/.local/share/bash-completion/completions/xsdbind"
    )]
    Completions {
        /// The shell to complete in
        shell: Shell,
    },
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Generate(options) => generate::run(&options),
        Command::Fetch(options) => fetch::run(&options),
        Command::Validate(options) => validate::run(&options),
        Command::Diff(options) => diff::run(&options),
        Command::Sample(options) => sample::run(&options),
        Command::Completions { shell } => completions(shell),
    };
    let status = outcome.unwrap_or_else(|error| {
        terminal::report(&error);
        Status::Unusable
    });
    ExitCode::from(status as u8)
}

fn completions(shell: Shell) -> xsdbind::Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "xsdbind", &mut script);
    terminal::print(String::from_utf8_lossy(&script)).map(|()| Status::Fine)
}
