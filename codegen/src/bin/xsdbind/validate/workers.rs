//! Validates many documents at once, with a progress bar for long work.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use xsdbind::{Diagnostic, ReadOptions, Result, Schema};

use super::verdict::Verdict;

/// Works on every core, and reports in the order given.
pub fn validate_all(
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
