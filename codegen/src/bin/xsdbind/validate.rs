//! `xsdbind validate`.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde_json::json;
use xsdbind::{Diagnostic, Error, ErrorKind, ReadOptions, Result, Schema};

use crate::limits;
use crate::terminal::{self, Format, Status};

const EXAMPLES: &str = "\
Examples:
  xsdbind validate --schema order.xsd                     check the schema alone
  xsdbind validate --schema order.xsd inbox/*.xml
  xsdbind validate --schema order.xsd --lenient order.xml
  xsdbind validate --schema order.xsd --format json - < order.xml";

/// Check schemas, and validate documents against them
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// A schema file; repeat it for each
    #[arg(long, value_name = "FILE", required = true)]
    schema: Vec<PathBuf>,
    /// An OASIS XML catalog, which maps remote locations to local files
    #[arg(long, value_name = "FILE")]
    catalog: Vec<PathBuf>,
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

/// What became of one document.
struct Verdict {
    name: String,
    status: Status,
    /// Errors or warnings.
    findings: Option<Error>,
}

pub fn run(options: &Options) -> Result<Status> {
    let mut reading = ReadOptions::default();
    reading.lenient = options.lenient;
    (reading.limits, _) = limits::apply(&options.limit);
    let schema = match crate::config(&options.schema, &options.catalog, &options.limit).load() {
        Err(error) if options.format == Format::Json => {
            return print_json(Status::Unusable, error.diagnostics(), &[]);
        }
        schema => schema?,
    };
    if options.format == Format::Text {
        terminal::warn(schema.warnings());
    }
    if options.documents.is_empty() && options.format == Format::Text {
        return terminal::print("the schemas are valid\n").map(|()| Status::Fine);
    }

    let (mut status, mut reports) = (Status::Fine, Vec::new());
    validate_all(&schema, &reading, &options.documents, |verdicts| {
        status = verdicts.iter().map(|verdict| verdict.status).fold(status, Status::max);
        match options.format {
            Format::Text => return print_text(verdicts),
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

/// Works on every core, and reports in the order given.
fn validate_all(
    schema: &Schema,
    reading: &ReadOptions,
    documents: &[PathBuf],
    mut report: impl FnMut(&[Verdict]) -> Result<()>,
) -> Result<()> {
    const QUIET_START: Duration = Duration::from_millis(500);
    let progress = ProgressBar::hidden();
    let (next, started) = (AtomicUsize::new(0), Instant::now());
    let (sender, receiver) = mpsc::channel();
    let workers = thread::available_parallelism().map_or(1, usize::from).min(documents.len());
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, workers) {
            let (next, progress) = (&next, &progress);
            scope.spawn(move || {
                let mut worker = Worker { schema, reading, progress, head: Vec::new() };
                let mut claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                    .map_while(|index| Some((index, documents.get(index)?)));
                claimed.try_for_each(|(index, path)| sender.send((index, worker.judge(path))).ok())
            });
        }
        // Owned here, so that the workers stop if reporting fails.
        let receiver = receiver;
        let (mut waiting, mut reported, mut is_shown) = (BTreeMap::new(), 0, false);
        while reported < documents.len() {
            match receiver.recv_timeout(QUIET_START) {
                Ok(first) => waiting.extend(std::iter::once(first).chain(receiver.try_iter())),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            if !is_shown && started.elapsed() >= QUIET_START && progress.position() > 0 {
                show(&progress, documents);
                is_shown = true;
            }
            let ready: Vec<_> = (reported..).map_while(|index| waiting.remove(&index)).collect();
            if !ready.is_empty() {
                progress.suspend(|| report(&ready))?;
                reported += ready.len();
            }
            // Waking for each small file would cost more than validating it.
            if reported < documents.len() {
                thread::sleep(Duration::from_millis(2));
            }
        }
        progress.finish_and_clear();
        Ok(())
    })
}

/// Indicatif draws only on a terminal.
fn show(progress: &ProgressBar, documents: &[PathBuf]) {
    let size = |path: &PathBuf| {
        path.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len())
    };
    let total = documents.iter().map(size).sum::<Option<u64>>();
    total.inspect(|total| progress.set_length(*total));
    let template = if total.is_some() {
        "{wide_bar} {bytes}/{total_bytes}, {eta} left"
    } else {
        "{spinner} {bytes}"
    };
    if let Ok(style) = ProgressStyle::with_template(template) {
        progress.set_style(style);
    }
    progress.set_draw_target(ProgressDrawTarget::stderr());
}

/// One thread's means of validating documents.
struct Worker<'a> {
    schema: &'a Schema,
    reading: &'a ReadOptions,
    progress: &'a ProgressBar,
    /// The start of the file at hand.
    head: Vec<u8>,
}

impl Worker<'_> {
    /// A small file is validated in place, which spares it the buffers of a stream.
    fn validate_file(&mut self, path: &Path) -> Result<Vec<Diagnostic>> {
        const SMALL_BYTES: usize = 64 << 10;
        let mut file = File::open(path)?;
        self.head.clear();
        self.head.reserve(SMALL_BYTES);
        let length = file.by_ref().take(SMALL_BYTES as u64).read_to_end(&mut self.head)?;
        if length == SMALL_BYTES {
            return self.validate_stream(self.head.chain(file));
        }
        self.progress.inc(length as u64);
        self.schema.validate_with(&self.head, self.reading)
    }

    fn validate_stream(&self, input: impl Read) -> Result<Vec<Diagnostic>> {
        self.schema.validate_reader_with(self.progress.wrap_read(input), self.reading)
    }

    fn judge(&mut self, path: &Path) -> Verdict {
        if path.as_os_str() == "-" {
            return Verdict::new("<stdin>".to_owned(), self.validate_stream(io::stdin().lock()));
        }
        let name = match path.to_str() {
            Some(name) if name.bytes().all(|byte| matches!(byte, b' '..=b'~')) => name.to_owned(),
            _ => path.to_string_lossy().replace(char::is_control, "?"),
        };
        Verdict::new(name, self.validate_file(path))
    }
}

/// Verdicts share one write, but never lag behind the diagnostics of a later document.
fn print_text(verdicts: &[Verdict]) -> Result<()> {
    verdicts.chunk_by(|_, next| next.findings.is_none()).try_for_each(|run| {
        run[0].findings.iter().for_each(terminal::report);
        terminal::print(&run.iter().map(Verdict::line).collect::<String>())
    })
}

impl Verdict {
    fn new(name: String, outcome: Result<Vec<Diagnostic>>) -> Self {
        let (status, findings) = match outcome {
            Ok(warnings) => (Status::Fine, Error::from_diagnostics(warnings)),
            Err(error) => {
                match error.diagnostics().iter().find(|fault| fault.kind == ErrorKind::Io) {
                    Some(fault) => (
                        Status::Unusable,
                        Some(
                            Diagnostic::new(
                                ErrorKind::Io,
                                format!("cannot read {name}: {}", fault.message),
                            )
                            .into(),
                        ),
                    ),
                    None => (Status::Refused, Some(error)),
                }
            }
        };
        Self { findings: findings.map(|findings| findings.in_file(&name)), name, status }
    }

    fn line(&self) -> String {
        let counted = |noun: &str| {
            let count = self.findings.as_ref().map_or(0, |findings| findings.diagnostics().len());
            let more = if self.findings.as_ref().is_some_and(Error::is_truncated) {
                "more than "
            } else {
                ""
            };
            format!("{more}{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        let summary = match (self.status, &self.findings) {
            (Status::Fine, None) => "valid".to_owned(),
            (Status::Fine, Some(_)) => format!("accepted with {}", counted("warning")),
            (Status::Refused, _) => format!("invalid, {}", counted("error")),
            (Status::Unusable, _) => "unreadable".to_owned(),
        };
        format!("{}: {summary}\n", self.name)
    }

    fn to_json(&self) -> serde_json::Value {
        json!({
            "file": self.name,
            "valid": self.status == Status::Fine,
            "truncated": self.findings.as_ref().is_some_and(Error::is_truncated),
            "diagnostics": self.findings.as_ref().map_or(&[][..], Error::diagnostics),
        })
    }
}

fn print_json(
    status: Status,
    of_schemas: &[Diagnostic],
    documents: &[serde_json::Value],
) -> Result<Status> {
    let report = json!({ "valid": status == Status::Fine, "diagnostics": of_schemas, "documents": documents });
    terminal::print(&format!("{report:#}\n")).map(|()| status)
}
