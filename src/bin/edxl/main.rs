//! The `edxl` command.

mod input;
mod output;
mod terminal;
mod verdict;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use input::Inputs;
use output::Format;
use terminal::Status;

const EXAMPLES: &str = "\
Examples:
  edxl check inbox/*.xml
  edxl show alert.xml
  edxl covers 33.45 -112.07 alert.xml
  edxl json report.xml
  edxl geojson - < envelope.xml > areas.geojson

Exit status:
  0  all is well, or there are only warnings
  1  an invalid or malformed message, one with no EDXL in it, or a geometry that GeoJSON leaves out
  2  an unreadable file, output that cannot be written, or bad usage
Of several files, the highest status counts. `covers` has statuses of its own. A reader that closes
its pipe early, as `head` does, changes no status. Faults go to standard error.";

const CHECK: &str = "\
Examples:
  edxl check inbox/*.xml
  edxl check --format json - < report.xml

--format json prints `valid` and `documents`. Each document has `file`, `valid`, and:
  found        its parts: the outermost global elements of CT, GSF, GML and CIQ, and periods
  items        its alerts, envelopes, and CT's types under another standard's element
  unchecked    the `line`, `path` and `what` of each thing that no schema here describes
  diagnostics  as in `xsdbind validate --help`, each with its `rule`

Exit status:
  0  all is well, or there are only warnings
  1  an invalid or malformed message, or one with no EDXL in it
  2  an unreadable file, output that cannot be written, or bad usage";

const JSON: &str = "\
Example:
  edxl json report.xml

The parts come first, each with `file`, `line`, `path`, `edition`, and its `element` or `period`.
Then come the items, with `kind` and `value` in place of the last. The exit status is that of `check`.";

const GEOJSON: &str = "\
Example:
  edxl geojson inbox/*.xml > areas.geojson

Each geometry, polygon and circle is a feature, with `file` and `path`. An area also has the elements
around it that describe it, such as `event`, `severity`, `areaDesc`, `sent` and `expires`, and
simplestyle's `title` and colours, by severity. A circle is a point with a `radius` and `uom`.

The exit status is that of `check`, or 1 if a geometry is left out, as one in another CRS or an older
GML is.";

const COVERS: &str = "\
Example:
  edxl covers -33.87 151.21 inbox/*.xml

Exit status:
  0  an area holds the position
  1  none does
  2  it cannot be told, as for an area given only by a code; or an unreadable file, or bad usage";

/// Find, check and convert CAP alerts, DE envelopes and the EDXL Common Types in any XML message
#[derive(Parser)]
#[command(name = "edxl", version, after_help = EXAMPLES)]
enum Command {
    /// Validate the alerts, envelopes and EDXL in each message, and apply the rules that only the prose states
    #[command(after_help = CHECK)]
    Check {
        /// How to report
        #[arg(long, value_enum, default_value_t)]
        format: Format,
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Print each message for a person: who, what, when, where, and what it carries
    #[command(
        after_help = "Example:\n  edxl show alert.xml\n\nThe exit status is that of `check`."
    )]
    Show(Inputs),
    /// Say whether an area of any of the messages holds a position
    #[command(after_help = COVERS, allow_negative_numbers = true)]
    Covers {
        /// Degrees north, in WGS 84
        #[arg(value_name = "LAT", value_parser = |text: &str| degrees(text, 90.0))]
        latitude: f64,
        /// Degrees east
        #[arg(value_name = "LON", value_parser = |text: &str| degrees(text, 180.0))]
        longitude: f64,
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Print the alerts, envelopes and EDXL in the messages as one JSON array
    #[command(after_help = JSON)]
    Json(Inputs),
    /// Print the areas and geometries in the messages as one GeoJSON FeatureCollection
    #[command(after_help = GEOJSON)]
    Geojson {
        /// Give each circle as a polygon of 72 corners, unless it holds a pole
        #[arg(long)]
        outlines: bool,
        #[command(flatten)]
        inputs: Inputs,
    },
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
            .map(|()| if usage.use_stderr() { Status::Unusable } else { Status::Fine }),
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
        Command::Show(inputs) => output::show(&inputs),
        Command::Covers { latitude, longitude, inputs } => {
            output::covers((latitude, longitude).into(), &inputs)
        }
        Command::Geojson { outlines, inputs } => output::geojson(&inputs, outlines),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "edxl", &mut script);
            terminal::print(String::from_utf8_lossy(&script).trim_end()).map(|()| Status::Fine)
        }
    }
}

fn degrees(text: &str, most: f64) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number: &f64| number.abs() <= most);
    number.ok_or_else(|| format!("expected degrees from -{most} to {most}"))
}
