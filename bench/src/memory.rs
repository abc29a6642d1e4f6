//! Peak resident memory, as Linux reports it.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::{Duration, Instant};
use std::{io, thread};

use anyhow::{Context, Result, ensure};

use crate::Places;
use crate::feed::feed::{Feed, FeedReport};
use crate::measure::{in_new_process, medians};

pub fn report(places: &Places) -> Result<()> {
    println!("\n| | seconds | peak MB |\n|---|---|---|");
    let (small, large) = (places.feed(10_000)?, places.feed(100_000)?);
    let megabytes = |path: &Path| Ok::<_, io::Error>(path.metadata()?.len() as f64 / 1e6);
    let plain = without_ids(&small, &large)?;
    for (path, source) in
        [(&small, "file"), (&large, "file"), (&large, "pipe"), (&plain, "file, with no IDs")]
    {
        let mut peak = 0f64;
        let trial = || {
            let (seconds, seen) = validate(places, path, source == "pipe")?;
            peak = peak.max(seen);
            Ok(seconds)
        };
        let [seconds] = medians(3, [Box::new(trial)])?;
        println!(
            "| `xsdbind validate`, {:.0} MB from a {source} | {seconds:.2} | {:.1} |",
            megabytes(path)?,
            peak / 1e6
        );
    }
    let start = Instant::now();
    let peak = in_new_process(&["stream-memory".as_ref(), large.as_ref()])?;
    println!(
        "| Typed stream, {:.0} MB | {:.2} | {:.1} |",
        megabytes(&large)?,
        start.elapsed().as_secs_f64(),
        peak / 1e6
    );
    let added = in_new_process(&["typed-memory".as_ref(), small.as_ref()])? / 1e6;
    println!(
        "| Typed read, {:.0} MB, beside the input | | {added:.1} ({:.2}× the document) |",
        megabytes(&small)?,
        added / megabytes(&small)?
    );
    let added = in_new_process(&["validate-memory".as_ref(), small.as_ref()])? / 1e6;
    println!("| `validate()`, {:.0} MB, beside the value | | {added:.1} |", megabytes(&small)?);
    Ok(())
}

/// A feed as long as `large`, from those reports of `small` that have no `gml:id`.
fn without_ids(small: &Path, large: &Path) -> Result<PathBuf> {
    let text = fs::read_to_string(small)?;
    let (head, rest) = text.split_at(text.find("<Report>").context("the feed has no report")?);
    let reports: String = rest
        .split_inclusive("</Report>")
        .filter(|part| part.ends_with("</Report>") && !part.contains("gml:id"))
        .collect();
    ensure!(!reports.is_empty(), "every report has an ID");
    let path = large.with_extension("plain.xml");
    let mut file = File::create(&path)?;
    file.write_all(head.as_bytes())?;
    for _ in 0..large.metadata()?.len().div_ceil(reports.len() as u64) {
        file.write_all(reports.as_bytes())?;
    }
    file.write_all(b"</Feed>")?;
    Ok(path)
}

/// Prints how many bytes a typed read adds to this process's peak.
pub fn typed_read(path: &Path) -> Result<()> {
    let xml = fs::read(path)?;
    let before = peak_bytes("self")?;
    let _feed = std::hint::black_box(Feed::from_xml(&xml)?);
    println!("{}", peak_bytes("self")? - before);
    Ok(())
}

/// The same for `validate()`.
pub fn typed_validate(path: &Path) -> Result<()> {
    let xml = fs::read(path)?;
    let feed = Feed::from_xml(&xml)?;
    let before = peak_bytes("self")?;
    feed.validate()?;
    println!("{}", peak_bytes("self")? - before);
    Ok(())
}

/// Prints this process's peak after streaming every report.
pub fn typed_stream(path: &Path) -> Result<()> {
    Feed::stream::<FeedReport>(File::open(path)?, "Report")
        .try_for_each(|report| report.map(drop))?;
    println!("{}", peak_bytes("self")?);
    Ok(())
}

/// Seconds, and the last peak seen before the process ended.
fn validate(places: &Places, path: &Path, through_pipe: bool) -> Result<(f64, f64)> {
    let mut command = places.validate(crate::FEED_SCHEMA);
    command
        .arg(if through_pipe { Path::new("-") } else { path })
        .stdin(Stdio::piped())
        .stdout(Stdio::null());
    let (start, mut file) = (Instant::now(), File::open(path)?);
    let mut child = command.spawn()?;
    if let Some(mut pipe) = child.stdin.take().filter(|_| through_pipe) {
        thread::spawn(move || io::copy(&mut file, &mut pipe));
    }
    let mut peak = 0.0;
    let status = loop {
        peak = peak_bytes(&child.id().to_string()).unwrap_or(peak);
        match child.try_wait()? {
            Some(status) => break status,
            None => thread::sleep(Duration::from_millis(2)),
        }
    };
    ensure!(status.success(), "{} is not valid", path.display());
    Ok((start.elapsed().as_secs_f64(), peak))
}

fn peak_bytes(process: &str) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .context("the process has ended")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0)
}
