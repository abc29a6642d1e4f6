//! Throughput on one thread, and the cost of a first read.

use std::fmt::Write;
use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail, ensure};
use quick_xml::events::Event;
use xsdbind_runtime::bind::{self, Bound};

use crate::measure::{in_new_process, medians, process, time};
use crate::{FEED_SCHEMA, Places, feed, shared};

const ROUNDS: usize = 7;
/// A small message is read this many times in one process.
#[cfg(feature = "outside")]
const COPIES: usize = 5000;
const ALERT: &str = "corpus/edxl/cap-1.2/samples/willglynn--v1dot2_appendix_adot2.xml";
const ENVELOPE: &str = "corpus/edxl/de-2.0-cs01/samples/DE_2.0_Example_Appendix_B1_9.xml";
const INVOICE: &str = "corpus/real/ubl/samples/UBL-Invoice-2.1-Example-Trivial.xml";

/// Every contender inherits the one core, since a virtual machine's cores differ from moment to moment.
pub fn report(places: &Places) -> Result<()> {
    if !is_installed("taskset") {
        return report_here(places);
    }
    let mut pinned = Command::new("taskset");
    pinned.args(["-c", "0"]).arg(std::env::current_exe()?).arg("pinned-speed");
    ensure!(
        pinned.args([&places.xsdbind, &places.scratch]).status()?.success(),
        "the run on one core failed"
    );
    Ok(())
}

pub fn report_here(places: &Places) -> Result<()> {
    println!(
        "\n| MB/s (times xmllint) | quick-xml, tokens | xmllint | `xsdbind validate` | typed read | validating write |"
    );
    println!("|---|---|---|---|---|---|");
    row::<feed::Document>(places, "Feed", FEED_SCHEMA, &places.feed(10_000)?, 1)?;
    #[cfg(feature = "outside")]
    if let (Some(alert), Some(envelope)) = (shared(ALERT), shared(ENVELOPE)) {
        row::<crate::cap::Document>(places, "CAP alert", env!("SCHEMA_CAP"), &alert, COPIES)?;
        row::<crate::de::Document>(places, "DE envelope", env!("SCHEMA_DE"), &envelope, COPIES)?;
    }
    row::<feed::Document>(places, "One `posList`", FEED_SCHEMA, &long_line(places)?, 1)?;

    println!("\n| First read in a new process | ms |\n|---|---|");
    for (name, set, path) in [
        ("One report of the feed", "feed", Some(places.feed(1)?)),
        ("CAP alert", "cap", shared(ALERT)),
        ("DE envelope", "de", shared(ENVELOPE)),
        ("UBL invoice", "ubl", shared(INVOICE).filter(|_| cfg!(feature = "ubl"))),
    ] {
        let Some(path) = path else { continue };
        let [seconds] = medians(
            21,
            [Box::new(|| in_new_process(&["first-read".as_ref(), set.as_ref(), path.as_ref()]))],
        )?;
        println!("| {name} | {:.2} |", seconds * 1e3);
    }
    Ok(())
}

/// Prints the seconds that this process's first read takes.
pub fn first_read(set: &str, path: &Path) -> Result<()> {
    let xml = fs::read(path)?;
    let seconds = match set {
        "feed" => time(|| Ok(feed::Document::from_xml(&xml)?))?,
        #[cfg(feature = "outside")]
        "cap" => time(|| Ok(crate::cap::Document::from_xml(&xml)?))?,
        #[cfg(feature = "outside")]
        "de" => time(|| Ok(crate::de::Document::from_xml(&xml)?))?,
        #[cfg(feature = "ubl")]
        "ubl" => time(|| Ok(crate::ubl::Document::from_xml(&xml)?))?,
        _ => bail!("there is no set named {set}"),
    };
    println!("{seconds}");
    Ok(())
}

fn row<T: Bound>(
    places: &Places,
    name: &str,
    schema: &str,
    path: &Path,
    copies: usize,
) -> Result<()> {
    let xml = fs::read(path)?;
    let read = || Ok(bind::from_xml::<T>(&xml, &Default::default())?.0);
    let value = read()?;
    let write = || Ok(bind::to_xml(&value, &Default::default())?);
    let written = write()?.len();

    let mut xmllint = Command::new("xmllint");
    xmllint
        .args(["--nonet", "--noout", "--sax", "--schema", schema])
        .envs(shared("corpus/edxl/catalog.xml").map(|catalog| ("XML_CATALOG_FILES", catalog)));
    let has_xmllint = is_installed("xmllint");
    let on_copies = |mut command: Command| {
        command.args(std::iter::repeat_n(path, copies));
        process(command)
    };
    let seconds = medians(
        ROUNDS,
        [
            Box::new(|| repeated(copies, || count_tokens(&xml))),
            if has_xmllint { on_copies(xmllint) } else { Box::new(|| Ok(f64::NAN)) },
            on_copies(places.validate(schema)),
            Box::new(|| repeated(copies, read)),
            Box::new(|| repeated(copies, write)),
        ],
    )?;

    let sizes = [xml.len(), xml.len(), xml.len(), xml.len(), written];
    let rates: Vec<_> = sizes
        .iter()
        .zip(seconds)
        .map(|(bytes, seconds)| (bytes * copies) as f64 / seconds / 1e6)
        .collect();
    let size = if copies == 1 {
        format!("{:.1} MB", xml.len() as f64 / 1e6)
    } else {
        format!("{:.1} kB", xml.len() as f64 / 1e3)
    };
    let cell = |(column, rate): (usize, &f64)| match column {
        1 if !has_xmllint => "not installed".to_owned(),
        2.. if has_xmllint => format!("{rate:.0} ({:.1}×)", rate / rates[1]),
        _ => format!("{rate:.0}"),
    };
    let cells: Vec<_> = rates.iter().enumerate().map(cell).collect();
    println!("| {name}, {size} | {} |", cells.join(" | "));
    Ok(())
}

fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").output().is_ok()
}

fn repeated<T>(copies: usize, work: impl Fn() -> Result<T>) -> Result<f64> {
    time(|| {
        (1..copies).try_for_each(|_| work().map(|result| drop(black_box(result))))?;
        work()
    })
}

fn count_tokens(xml: &[u8]) -> Result<usize> {
    let mut reader = quick_xml::Reader::from_reader(xml);
    let mut count = 0;
    while black_box(reader.read_event()?) != Event::Eof {
        count += 1;
    }
    Ok(count)
}

/// Just under the 10 MB that xmllint allows one text.
fn long_line(places: &Places) -> Result<PathBuf> {
    let mut xml = String::from(
        r#"<LineString xmlns="http://www.opengis.net/gml/3.2" xmlns:g="http://www.opengis.net/gml/3.2" g:id="a"><posList>"#,
    );
    for step in 0..450_000 {
        let turn = f64::from(step) / 997.0;
        write!(xml, "{:.5} {:.5} ", 60.0 * turn.sin(), 170.0 * turn.cos())?;
    }
    xml.push_str("</posList></LineString>");
    let path = places.scratch.join("line.xml");
    fs::write(&path, xml)?;
    Ok(path)
}
