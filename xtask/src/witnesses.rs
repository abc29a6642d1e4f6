//! Edits published schemas at random, and has xmllint judge each witness of `diff`.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, bail};
use fastrand::Rng;
use rayon::prelude::*;
use roxmltree::{Document, Node, ParsingOptions};
use xsdbind::cli::{Witness, compare_schemas};
use xsdbind::{Config, Schema, Verdict};

/// The name of each set, its folder in the corpus, and its first schema.
const SETS: [(&str, &str, &str); 4] = [
    ("CT", "edxl/ct-1.0-wd05", "edxl-ext-v1.0.xsd"),
    ("CAP", "edxl/cap-1.2", "CAP-v1.2.xsd"),
    ("BPMN", "real/bpmn/schema", "BPMN20.xsd"),
    ("UBL", "real/ubl/schemas", "maindoc/UBL-Invoice-2.1.xsd"),
];
const KINDS_OF_EDIT: usize = 16;

#[derive(clap::Args)]
pub struct Options {
    /// The directory that holds corpus/
    shared_dir: PathBuf,
    /// How many edits to make of each set
    #[arg(long, default_value_t = 125)]
    edits: u64,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Confirmed,
    /// xmllint refuses it on the old side, or accepts it on the new.
    Disputed,
    /// xmllint cannot load one of the schemas.
    Unjudged,
    MissedBreaking,
    MissedPossiblyBreaking,
    Unreached,
}

struct Set {
    folder: PathBuf,
    entry: &'static str,
    catalog: PathBuf,
    schema: Schema,
    /// By path within the folder.
    files: BTreeMap<PathBuf, String>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let corpus =
        options.shared_dir.join("corpus").canonicalize().context("cannot find the corpus")?;
    let mut all = Vec::new();
    for (name, folder, entry) in SETS {
        let set = Set::load(corpus.join(folder), entry, corpus.join("edxl/catalog.xml"))?;
        let seeds = (options.seed..options.seed + options.edits).into_par_iter();
        let outcomes = seeds.map(|seed| set.try_edit(seed)).collect::<Result<Vec<_>>>()?.concat();
        println!("{name}, {} edits: {:?}", options.edits, tally(&outcomes));
        all.extend(outcomes);
    }
    let reached = all.iter().filter(|it| **it != Outcome::Unreached).count();
    let confirmed = all.iter().filter(|it| **it == Outcome::Confirmed).count();
    println!(
        "{confirmed} of {reached} breaks that a root reaches have a confirmed witness: {:?}",
        tally(&all)
    );
    Ok(ExitCode::from(u8::from(all.contains(&Outcome::Disputed) || confirmed * 100 < reached * 95)))
}

impl Set {
    fn load(folder: PathBuf, entry: &'static str, catalog: PathBuf) -> Result<Self> {
        let config = Config::new().schemas(&[folder.join(entry)]).catalog(&catalog);
        let (mut files, mut pending) = (BTreeMap::new(), vec![folder.join(entry)]);
        while let Some(path) = pending.pop() {
            let Ok(path) = path.canonicalize() else { continue };
            let name = path.strip_prefix(&folder)?.to_owned();
            if let Entry::Vacant(slot) = files.entry(name) {
                let text = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
                let document = parse(&text)?;
                let links = document.descendants().filter_map(|it| it.attribute("schemaLocation"));
                pending.extend(links.map(|link| path.with_file_name(link)));
                slot.insert(text);
            }
        }
        Ok(Self { schema: config.load()?, folder, entry, catalog, files })
    }

    /// Makes the first edit of this seed that leaves a valid schema. Gives an outcome for each break.
    fn try_edit(&self, seed: u64) -> Result<Vec<Outcome>> {
        let (mut random, scratch) = (Rng::with_seed(seed), tempfile::tempdir()?);
        for (name, text) in &self.files {
            fs::create_dir_all(scratch.path().join(name).with_file_name(""))?;
            fs::write(scratch.path().join(name), text)?;
        }
        for _ in 0..1000 {
            let (name, text) = random.choice(&self.files).context("the set has no files")?;
            let (document, kind) = (parse(text)?, random.usize(..KINDS_OF_EDIT));
            let nodes = document.descendants().filter(Node::is_element);
            let edits = Vec::from_iter(nodes.filter_map(|node| edit(node, kind, &mut random)));
            let Some((range, replacement)) = random.choice(edits) else { continue };
            let mut edited = text.clone();
            edited.replace_range(range.clone(), &replacement);
            fs::write(scratch.path().join(name), edited)?;
            let entry = scratch.path().join(self.entry);
            if let Ok(new) = Config::new().schemas(&[&entry]).catalog(&self.catalog).load() {
                return self.judge(&new, &entry, seed);
            }
            fs::write(scratch.path().join(name), text)?;
        }
        bail!("no edit of seed {seed} leaves a valid schema")
    }

    fn judge(&self, new: &Schema, entry: &Path, seed: u64) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::new();
        for line in compare_schemas(&self.schema, new, true)?.lines {
            let outcome = match &line.witness {
                None => continue,
                Some(Witness::Unreached) => Outcome::Unreached,
                Some(Witness::NotFound) if line.change.documents == Verdict::Breaking => {
                    Outcome::MissedBreaking
                }
                Some(Witness::NotFound) => Outcome::MissedPossiblyBreaking,
                Some(Witness::Found { document, .. }) => {
                    let file = entry.with_file_name("witness.xml");
                    fs::write(&file, document)?;
                    match (
                        self.accepts(&self.folder.join(self.entry), &file)?,
                        self.accepts(entry, &file)?,
                    ) {
                        (Some(true), Some(false)) => Outcome::Confirmed,
                        (Some(false), _) | (_, Some(true)) => Outcome::Disputed,
                        _ => Outcome::Unjudged,
                    }
                }
            };
            if outcome != Outcome::Confirmed {
                eprintln!("seed {seed}: {outcome:?}: {}", line.change);
            }
            if let (Outcome::Disputed, Some(Witness::Found { document, refusal })) =
                (outcome, &line.witness)
            {
                eprintln!("{document}{refusal}");
            }
            outcomes.push(outcome);
        }
        Ok(outcomes)
    }

    /// `None` if xmllint cannot load the schema.
    fn accepts(&self, schema: &Path, document: &Path) -> Result<Option<bool>> {
        let mut xmllint = Command::new("xmllint");
        xmllint.env("XML_CATALOG_FILES", &self.catalog).args(["--noout", "--nonet", "--schema"]);
        let status =
            xmllint.arg(schema).arg(document).output().context("cannot run xmllint")?.status;
        Ok(status.code().filter(|code| matches!(code, 0 | 3)).map(|code| code == 0))
    }
}

/// The edit of this kind at this node, if it has one: what to replace, and with what.
fn edit(node: Node<'_, '_>, kind: usize, random: &mut Rng) -> Option<(Range<usize>, String)> {
    let (text, range, tag) = (node.document().input_text(), node.range(), node.tag_name().name());
    let parent = node.parent_element()?;
    let is_local = parent.tag_name().name() != "schema";
    let prefix = text[range.start + 1..].split_once(tag)?.0;
    let set = |name: &str, value: &str| {
        let after_tag = range.start + 1 + prefix.len() + tag.len();
        let place = node.attribute_node(name).map_or(after_tag..after_tag, |it| it.range());
        (node.attribute(name) != Some(value)).then(|| (place, format!(" {name}=\"{value}\"")))
    };
    let before = |new: String| Some((range.start..range.start, new));
    let simple =
        random.choice(["int", "decimal", "boolean", "date", "NCName", "token", "anyURI"])?;
    match (kind, tag) {
        (0, "element" | "any") | (1, "attribute" | "anyAttribute") | (2, "enumeration") => {
            Some((range.clone(), String::new()))
        }
        (3, "element" | "any" | "sequence" | "choice") if is_local => {
            set("minOccurs", random.choice(["1", "2"])?)
        }
        (4, "element" | "any" | "sequence" | "choice") if node.has_attribute("maxOccurs") => {
            set("maxOccurs", random.choice(["1", "3"])?)
        }
        (5, "attribute") if is_local => set("use", "required"),
        (6, "element") if is_local => {
            before(format!("<{prefix}element name=\"added\" type=\"{prefix}string\"/>"))
        }
        (7, "attribute") if is_local => {
            before(format!("<{prefix}attribute name=\"added\" use=\"required\"/>"))
        }
        (8, "element" | "attribute") => set("name", &format!("{}Renamed", node.attribute("name")?)),
        (9, "element" | "attribute") if node.has_attribute("type") => {
            set("type", &format!("{prefix}{simple}"))
        }
        (10, "element") if is_local => {
            let next = node.next_sibling_element()?.range();
            Some((
                range.start..next.end,
                format!("{}{}", &text[next.clone()], &text[range.clone()]),
            ))
        }
        (11 | 12, "restriction") if parent.has_tag_name("simpleType") => {
            let facets = [
                ("maxLength", "5"),
                ("minLength", "4"),
                ("pattern", "[A-Za-z]{1,6}"),
                ("pattern", ".*[^0]"),
                ("maxInclusive", "7"),
                ("minExclusive", "1"),
                ("totalDigits", "2"),
            ];
            let (facet, value) = random.choice(facets)?;
            let base = node.attribute("base")?;
            let facet = format!("<{prefix}{facet} value=\"{value}\"/>");
            Some(match node.last_element_child() {
                Some(last) => (last.range().end..last.range().end, facet),
                None => (
                    range.clone(),
                    format!("<{prefix}restriction base=\"{base}\">{facet}</{prefix}restriction>"),
                ),
            })
        }
        (13, "element" | "complexType") if !is_local => set("abstract", "true"),
        (14, "element" | "attribute") if node.has_attribute("type") => set("fixed", "1"),
        (15, "element") => Some((node.attribute_node("substitutionGroup")?.range(), String::new())),
        (15, "complexType") => Some((node.attribute_node("mixed")?.range(), String::new())),
        (15, "any" | "anyAttribute") => set("namespace", "urn:example:only"),
        _ => None,
    }
}

fn parse(text: &str) -> Result<Document<'_>> {
    Ok(Document::parse_with_options(
        text,
        ParsingOptions { allow_dtd: true, ..Default::default() },
    )?)
}

fn tally(outcomes: &[Outcome]) -> BTreeMap<Outcome, usize> {
    let mut counts = BTreeMap::new();
    outcomes.iter().for_each(|it| *counts.entry(*it).or_default() += 1);
    counts
}
