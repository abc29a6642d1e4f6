//! The `edxl` command.

mod input;
mod output;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use input::Inputs;
use output::Format;
use terminal::Status;

const EXAMPLES: &str = "\
Examples:
  edxl check inbox/*.xml
  edxl json report.xml
  edxl geojson - < envelope.xml > areas.geojson

Exit status:
  0  all is well, or there are only warnings
  1  an invalid or malformed message, one with no EDXL in it, or a geometry that GeoJSON leaves out
  2  an unreadable file, output that cannot be written, or bad usage";

/// Find, check and convert the EDXL Common Types, geometries and CIQ in any XML message
#[derive(Parser)]
#[command(name = "edxl", version, after_help = EXAMPLES)]
enum Command {
    /// Validate the EDXL in each message, and apply the rules that only the prose states
    #[command(
        after_help = "Examples:\n  edxl check inbox/*.xml\n  edxl check --format json - < report.xml"
    )]
    Check {
        /// How to report
        #[arg(long, value_enum, default_value_t)]
        format: Format,
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Print the EDXL in the messages as one JSON array
    #[command(after_help = "Example:\n  edxl json report.xml")]
    Json(Inputs),
    /// Print the geometries in the messages as one GeoJSON FeatureCollection
    #[command(after_help = "Example:\n  edxl geojson inbox/*.xml > areas.geojson")]
    Geojson(Inputs),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  edxl completions bash > ~/.local/share/bash-completion/completions/edxl"
    )]
    Completions {
        /// The shell to complete in
        shell: Shell,
    },
}

fn main() -> ExitCode {
    let outcome = match Command::try_parse() {
        Ok(command) => run(command),
        // `clap` itself would exit with 0 when the help cannot be written.
        Err(usage) => terminal::unless_reader_left(usage.print())
            .map(|()| if usage.use_stderr() { Status::Unusable } else { Status::Fine })
            .map_err(Into::into),
    };
    let status = outcome.unwrap_or_else(|error| {
        terminal::report(error.first());
        Status::Unusable
    });
    ExitCode::from(status as u8)
}

fn run(command: Command) -> edxl::Result<Status> {
    match command {
        Command::Check { format, inputs } => output::check(&inputs, format),
        Command::Json(inputs) => output::json(&inputs),
        Command::Geojson(inputs) => output::geojson(&inputs),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "edxl", &mut script);
            terminal::print(String::from_utf8_lossy(&script).trim_end()).map(|()| Status::Fine)
        }
    }
}
