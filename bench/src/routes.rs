//! Each way into and out of a typed value, beside plain reading and writing of the same feed.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use edxl::prelude::Check;
use xsdbind_runtime::ReadOptions;

use crate::Places;
use crate::feed::feed::Feed;
use crate::measure::{Trial, medians, processor_time};

const ROUNDS: usize = 7;
const READ: usize = 0;
const WRITE: usize = 1;

/// Each row, with the one that it is compared with.
const ROWS: [(&str, usize); 9] = [
    ("Read XML", READ),
    ("Write XML", WRITE),
    ("`validate()`", WRITE),
    ("Read JSON", READ),
    ("Write JSON", WRITE),
    ("`check()`", WRITE),
    ("Lenient read, one repair in the first report", READ),
    ("Lenient read, one repair in the middle", READ),
    ("Lenient read, one repair in the last report", READ),
];

pub fn report(places: &Places) -> Result<()> {
    let feed = Forms::new(&places.feed(10_000)?)?;
    let trial = |row| -> Trial<'_> {
        let feed = &feed;
        Box::new(move || feed.run(row))
    };
    let seconds = medians::<{ ROWS.len() }>(ROUNDS, std::array::from_fn(trial))?;
    let megabytes = feed.xml.len() as f64 / 1e6;
    println!("\n| Feed, {megabytes:.1} MB | ms | times as long as | |\n|---|---|---|---|");
    for ((name, base), own) in ROWS.into_iter().zip(seconds) {
        println!("| {name} | {:.0} | {} | {:.2} |", own * 1e3, ROWS[base].0, own / seconds[base]);
    }
    match Feed::from_xml_with(&feed.damaged[1], &ReadOptions::lenient()) {
        Ok(_) => println!("\nThe default limits accept the lenient read."),
        Err(error) => println!("\nThe default limits refuse the lenient read: {error}"),
    }
    Ok(())
}

/// Runs one row once, for a profiler.
pub fn once(row: &str, path: &Path) -> Result<()> {
    Forms::new(path)?.run(row.parse()?).map(|seconds| println!("{seconds}"))
}

struct Forms {
    xml: String,
    value: Feed,
    json: String,
    /// With an unknown element in the first, the middle and the last report.
    damaged: [String; 3],
}

impl Forms {
    fn new(path: &Path) -> Result<Self> {
        let xml = fs::read_to_string(path)?;
        let value = Feed::from_xml(&xml)?;
        let places: Vec<_> = xml.match_indices("<Contained>").map(|(at, _)| at).collect();
        let last = places.len().checked_sub(1).context("the feed has no report")?;
        let damaged = [0, last / 2, last].map(|report| {
            let (before, after) = xml.split_at(places[report]);
            format!("{before}<Unknown/>{after}")
        });
        Ok(Self { json: serde_json::to_string(&value)?, xml, value, damaged })
    }

    #[inline(never)]
    fn run(&self, row: usize) -> Result<f64> {
        match row {
            READ => processor_time(|| Ok(Feed::from_xml(&self.xml)?)),
            WRITE => processor_time(|| Ok(self.value.to_xml()?)),
            2 => processor_time(|| Ok(self.value.validate()?)),
            3 => processor_time(|| Ok(serde_json::from_str::<Feed>(&self.json)?)),
            4 => processor_time(|| Ok(serde_json::to_string(&self.value)?)),
            5 => processor_time(|| Ok(self.value.check().into_result()?)),
            6..=8 => processor_time(|| {
                // Raised so that a version which needs more can be timed too.
                let mut options = ReadOptions::lenient();
                options.limits.lenient_bytes = 1 << 30;
                let (value, warnings) = Feed::from_xml_with(&self.damaged[row - 6], &options)?;
                ensure!(warnings.len() == 1, "there were {} repairs", warnings.len());
                Ok(value)
            }),
            _ => bail!("there is no row {row}"),
        }
    }
}
