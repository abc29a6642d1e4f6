//! Damages feeds at random, and compares our verdict on each with xmllint's.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use xsdbind::{Diagnostic, ErrorKind, ReadOptions, Schema};

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "", " ", "0", "-0", "+1", "-1", "1.", ".5", ".", "1,5", "1e3", "1E+3", "1e", "INF", "+INF", "NaN",
    "100.01", "361", "0x10", "1 2 3", "٣", "true", "Rain", "rain", "KEYF", "a:b", "1a", "g0-0", "%zz",
    "a b", "#a#b", "1.00 usd", "2026-02-29T00:00:00+00:00", "2024-02-29T24:00:00+14:00",
    "2026-01-01T00:00:00+14:01", "2026-01-01T00:00:60-00:00", "2026-01-01T00:00:00Z",
    "0000-01-01T00:00:00+00:00",
];
#[rustfmt::skip]
const INSERTS: &[&str] = &[
    " ", "\t", "\r\n", "0", "9", "-", "+", ".", ":", "e", "x", "é", "\u{A0}", "\u{1}", "\u{FFFE}", "<",
    ">", "&", "\"", "/", "]]>", "&#32;", "&#49;", "&#0;", "&amp;", "&nbsp;", "<!-- c -->", "<!-- -- -->",
    "<?p i?>", "<![CDATA[1]]>", "<![CDATA[]]>", "<x/>",
];
const ATTRIBUTES: &[&str] = &[
    " x='1'",
    " gml:id='g0-0'",
    " gml:id='new'",
    " srsDimension='2'",
    " srsDimension='0'",
    " xml:lang='en'",
    " xmlns=''",
    " xmlns:ct='urn:other'",
    " xmlns:o='urn:other' o:x='1'",
    " xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:nil='false'",
    " xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:type='ct:EDXLStringType'",
];

#[derive(clap::Args)]
pub struct Options {
    /// The directory that holds `bench/feed.xsd` and `bench/make-feed`
    shared_dir: PathBuf,
    /// The same seed gives the same documents
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many documents to damage
    #[arg(long, default_value_t = 2000)]
    count: usize,
}

/// An undamaged feed, with the places of its parts.
struct Feed {
    text: String,
    elements: Vec<Range<usize>>,
    attributes: Vec<Range<usize>>,
    values: Vec<Range<usize>>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    const FEEDS: u64 = 6;
    let bench = options.shared_dir.join("bench").canonicalize().context("cannot find bench/")?;
    let schema = Schema::load(&[bench.join("feed.xsd")])?;
    let mut rng = Rng::with_seed(options.seed);
    let feeds = (0..FEEDS).map(|_| Feed::make(&bench, rng.u32(..))).collect::<Result<Vec<_>>>()?;
    let cases: Vec<_> =
        feeds.iter().cycle().take(options.count).map(|f| f.damaged(&mut rng)).collect();
    let (accepted, complaints) = xmllint(&bench, cases.iter().map(|(text, _)| text))?;

    let (mut tally, mut failures) = (BTreeMap::<&str, usize>::new(), 0);
    for (index, (text, damage)) in cases.iter().enumerate() {
        let ours = schema.validate(text);
        let theirs = complaints.get(&index).map_or("", String::as_str);
        let lenient = schema.validate_with(text.as_bytes(), &ReadOptions::lenient());
        let outcome = match (&ours, accepted.contains(&index)) {
            _ if ours.is_ok() != lenient.is_ok_and(|warnings| warnings.is_empty()) => None,
            (Ok(()), true) => Some("both accept"),
            (Err(_), false) => Some("both refuse"),
            (Ok(()), false) => wrongly_refused(text, theirs),
            (Err(error), true) => wrongly_accepted(error.first()),
        };
        *tally.entry(outcome.unwrap_or("UNSETTLED")).or_default() += 1;
        if outcome.is_none() {
            println!("document {index}: {damage}\n  xsdbind: {ours:?}\n  xmllint: {theirs}");
            failures += 1;
        }
    }
    tally.iter().for_each(|(outcome, count)| println!("{count:6}  {outcome}"));
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The rule that xmllint breaks in refusing a valid document, if it is a known one.
fn wrongly_refused(text: &str, complaint: &str) -> Option<&'static str> {
    if complaint.contains("Character content other than whitespace") {
        return text.contains("<![CDATA[]]>").then_some(
            "xmllint refuses an empty CDATA section between elements, though it holds no \
             character (XSD Part 1, 3.4.4, clause 2.3)",
        );
    }
    // A line break in the value cuts the complaint short.
    let (_, rest) = complaint.split_once("': '")?;
    let (value, is_whole) =
        rest.split_once("' is not a valid").map_or((rest, false), |(v, _)| (v, true));
    if value.trim().bytes().all(|byte| byte.is_ascii_digit())
        && (value.trim() != value || !is_whole)
    {
        return Some(
            "xmllint refuses whitespace around an integer, which is collapsed (XSD Part 2, 4.3.6)",
        );
    }
    (complaint.contains("'xs:anyURI'") && value.starts_with("urn:") && value.contains(']')).then_some(
        "xmllint refuses a bracket in an opaque URI, which RFC 2732 allows (XSD Part 2, 3.2.17)",
    )
}

/// The rule that xmllint breaks in accepting an invalid document, if it is a known one.
fn wrongly_accepted(fault: &Diagnostic) -> Option<&'static str> {
    let found = fault.found.as_deref().unwrap_or_default();
    let mantissa = found.trim_end_matches(['+', '-']).strip_suffix(['e', 'E']);
    match fault.kind {
        ErrorKind::Value if mantissa.is_some_and(|number| number.parse::<f64>().is_ok()) => Some(
            "xmllint accepts an exponent with no digits, though it must be an integer \
             (XSD Part 2, 3.2.4.1)",
        ),
        ErrorKind::Malformed if fault.message.contains("`1.` is not valid as `version`") => {
            Some("xmllint accepts the version `1.`, which lacks a digit (XML 1.0, production 26)")
        }
        _ => None,
    }
}

/// The indexes of the documents that it accepts, and its first complaint about each of the others.
fn xmllint<'a>(
    bench: &Path,
    documents: impl Iterator<Item = &'a String>,
) -> Result<(HashSet<usize>, BTreeMap<usize, String>)> {
    let directory = tempfile::tempdir()?;
    let mut command = Command::new("xmllint");
    command.args(["--noout", "--nonet", "--schema"]).arg(bench.join("feed.xsd"));
    for (index, text) in documents.enumerate() {
        fs::write(directory.path().join(format!("{index}.xml")), text)?;
        command.arg(format!("{index}.xml"));
    }
    let output = command.current_dir(&directory).output().context("cannot run xmllint")?;
    let report = String::from_utf8_lossy(&output.stderr);
    let (mut accepted, mut complaints) = (HashSet::new(), BTreeMap::new());
    for (index, rest) in report.lines().filter_map(|line| line.split_once(".xml")) {
        let Ok(index) = index.parse() else { continue };
        if rest == " validates" {
            accepted.insert(index);
        } else if rest.contains(" error : ") {
            complaints.entry(index).or_insert_with(|| rest.to_owned());
        }
    }
    ensure!(!accepted.is_empty(), "xmllint accepted nothing:\n{report:.600}");
    // It reports faults of namespaces, but goes on to say that the document validates.
    accepted.retain(|index| complaints.get(index).is_none_or(|c| c.contains("is not a valid URI")));
    Ok((accepted, complaints))
}

impl Feed {
    fn make(bench: &Path, seed: u32) -> Result<Self> {
        let mut command = Command::new("python3");
        let output =
            command.arg(bench.join("make-feed")).args(["1", &seed.to_string()]).output()?;
        ensure!(output.status.success(), "make-feed failed");
        let text = String::from_utf8(output.stdout)?;
        let document = roxmltree::Document::parse(&text)?;
        let nodes = || document.root_element().descendants().skip(1);
        let elements = nodes().filter(|node| node.is_element()).map(|node| node.range()).collect();
        let attributes = || nodes().flat_map(|node| node.attributes());
        let texts = nodes().filter(|node| node.is_text() && node.text() != Some("\n"));
        let values = texts.map(|node| node.range()).chain(attributes().map(|a| a.range_value()));
        let (values, attributes) = (values.collect(), attributes().map(|a| a.range()).collect());
        Ok(Self { text, elements, attributes, values })
    }

    /// The feed with one part changed, and a description of the change.
    fn damaged(&self, rng: &mut Rng) -> (String, String) {
        let text = &self.text;
        let mut pick = |places: &[Range<usize>]| rng.choice(places).cloned().unwrap_or(0..0);
        let (element, other) = (pick(&self.elements), pick(&self.elements));
        let (attribute, value) = (pick(&self.attributes), pick(&self.values));
        let mut character = |within: Range<usize>| {
            let all: Vec<_> = text[within.clone()].char_indices().collect();
            let (at, c) = rng.choice(all).unwrap_or((0, ' '));
            within.start + at..within.start + at + c.len_utf8()
        };
        let (in_value, anywhere) = (character(value.clone()), character(0..text.len()));
        let tag_end = element.start + text[element.clone()].find('>').unwrap_or(0);
        let mut one_of = |texts: &[&'static str]| rng.choice(texts).copied().unwrap_or_default();
        let (new_value, insert, added) = (one_of(VALUES), one_of(INSERTS), one_of(ATTRIBUTES));
        let (place, with) = match rng.u8(..15) {
            0 => (element, ""),
            1 => (element.end..element.end, &text[element]),
            2 => (element.end..element.end, &text[other]),
            3 => (element, &text[other]),
            4 => (attribute, ""),
            5 => (tag_end..tag_end, added),
            6 | 7 => (value, new_value),
            8 => (value.start..value.start, insert),
            9 => (value.end..value.end, insert),
            10 => (in_value, insert),
            11 => (in_value, ""),
            12 => (element.start..element.start, insert),
            13 => (anywhere, insert),
            _ => (anywhere, ""),
        };
        let (before, after) = (&text[..place.start], &text[place.end..]);
        let line = before.lines().next_back().unwrap_or_default();
        let damage = format!("after {line:.80?}, {:.80?} became {with:.80?}", &text[place]);
        (format!("{before}{with}{after}"), damage)
    }
}
