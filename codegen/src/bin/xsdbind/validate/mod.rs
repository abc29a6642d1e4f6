//! `xsdbind validate`.

mod verdict;
mod workers;

use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use xsdbind::{Diagnostic, ErrorKind, ReadOptions, Result};

use self::verdict::{Verdict, print_text};
use self::workers::validate_all;
use crate::loading::Loading;
use crate::terminal::{self, Format, Status};
use crate::{github, help, limits};

/// Check schemas, and validate documents against them
#[derive(Args)]
#[command(after_help = help::VALIDATE.examples, after_long_help = help::VALIDATE.long())]
pub struct Options {
    /// A schema file; repeat it for each
    #[arg(long, value_name = "FILE", required = true)]
    schema: Vec<PathBuf>,
    #[command(flatten)]
    loading: Loading,
    /// Accept what can be repaired, with a warning for each repair
    #[arg(long)]
    lenient: bool,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Change a limit, as in `depth=1000` or `value_bytes=1048576`
    #[arg(long, value_name = "NAME=N", value_parser = limits::parse)]
    limit: Vec<limits::Setting>,
    /// The documents; `-` is standard input
    #[arg(value_name = "DOCUMENT")]
    documents: Vec<PathBuf>,
}

pub fn run(options: &Options) -> Result<Status> {
    let mut reading = ReadOptions::default();
    reading.lenient = options.lenient;
    (reading.limits, _) = limits::apply(&options.limit);
    let schema = match options.loading.config(&options.schema, &options.limit).load() {
        Err(error) if options.format == Format::Json => {
            return print_json(Status::Unusable, error.diagnostics(), &[]);
        }
        Err(error) if options.format == Format::Github => return github::conclude(Err(error)),
        schema => schema?,
    };
    match options.format {
        Format::Text => terminal::warn(schema.warnings()),
        Format::Github => github::diagnostics(schema.warnings(), None)?,
        Format::Json => {}
    }
    if options.documents.is_empty() && options.format != Format::Json {
        let is_whole = schema.warnings().iter().all(|warning| warning.kind != ErrorKind::Io);
        let verdict = if is_whole {
            "the schemas are valid\n"
        } else {
            "the schemas have no fault, but parts are missing\n"
        };
        return terminal::print(verdict).map(|()| Status::Fine);
    }

    let (mut status, mut reports) = (Status::Fine, Vec::new());
    validate_all(&schema, &reading, &options.documents, |verdicts| {
        status = verdicts.iter().map(|verdict| verdict.status).fold(status, Status::max);
        match options.format {
            Format::Text => return print_text(verdicts),
            Format::Github => return verdicts.iter().try_for_each(Verdict::annotate),
            Format::Json => reports.extend(verdicts.iter().map(Verdict::to_json)),
        }
        Ok(())
    })?;
    if options.format == Format::Json {
        print_json(status, schema.warnings(), &reports)
    } else {
        Ok(status)
    }
}

fn print_json(
    status: Status,
    of_schemas: &[Diagnostic],
    documents: &[serde_json::Value],
) -> Result<Status> {
    let report = json!({ "valid": status == Status::Fine, "diagnostics": of_schemas, "documents": documents });
    terminal::print(format!("{report:#}\n")).map(|()| status)
}
