//! Runs the W3C XML Schema test suite, and compares the failures with the list of known ones.

mod generated;
mod suite;
mod validator;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;
use xsdbind::XsdVersion;

#[derive(clap::Args)]
pub struct Options {
    /// A copy of github.com/w3c/xsdtests
    suite_dir: PathBuf,
    /// The version whose cases are run
    #[arg(long, value_name = "VERSION", default_value = "1.0", value_parser = ["1.0", "1.1"])]
    xsd: String,
    /// Run only the groups that have a case which is not one of XSD 1.0 with the same verdict
    #[arg(long)]
    new: bool,
    /// Run only the groups whose `set/group` name holds TEXT, and show each failure. Repeatable
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Take the groups that have a valid schema through generated code
    #[arg(long)]
    generated: bool,
    /// Take only N of those groups, from each test set in turn
    #[arg(long, value_name = "N", requires = "generated")]
    sample: Option<usize>,
    /// Picks the sample
    #[arg(long, value_name = "S", default_value_t = 1, requires = "sample")]
    seed: u64,
    /// Also run Clippy and rustdoc on the generated code
    #[arg(long, requires = "generated")]
    lint: bool,
}

/// What became of one case.
struct Outcome {
    /// `set/group/case`.
    id: String,
    is_new: bool,
    /// What we said, if that is not what the suite expects.
    failure: Option<String>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let (version, list) = match &*options.xsd {
        "1.0" => (XsdVersion::V1_0, "conformance-failures"),
        _ => (XsdVersion::V1_1, "conformance-failures-1.1"),
    };
    let mut known = known_failures(&format!("{list}.tsv"))?;
    let is_chosen = |name: String| {
        options.filter.is_empty() || options.filter.iter().any(|text| name.contains(text))
    };
    let mut sets = suite::read(&options.suite_dir, version)?;
    for set in &mut sets {
        set.groups.retain(|group| is_chosen(format!("{}/{}", set.name, group.name)));
        set.groups.retain_mut(|group| !options.new || group.keep_new());
    }
    let mut bindings = None;
    if options.generated {
        known.extend(known_failures(&format!("{list}-generated.tsv"))?);
        generated::sample(&mut sets, options.sample, options.seed);
        bindings = Some(generated::Bindings::build(&sets, version, options.lint)?);
    }
    let mut outcomes = Vec::new();
    for set in &sets {
        let run = |group| match &bindings {
            Some(bindings) => bindings.run(&set.name, group),
            None => validator::run(&set.name, group),
        };
        let of_set: Vec<Outcome> = set.groups.par_iter().flat_map_iter(run).collect();
        if !of_set.is_empty() {
            print_rate(&set.name, of_set.iter());
        }
        outcomes.extend(of_set);
    }
    ensure!(!outcomes.is_empty(), "there is no case to run");
    print_rate("all", outcomes.iter());
    if outcomes.iter().any(|outcome| outcome.is_new) {
        print_rate("new in 1.1", outcomes.iter().filter(|outcome| outcome.is_new));
    }

    let changes = report(&outcomes, &known, !options.filter.is_empty());
    if changes > 0 {
        println!("{changes} cases differ from the lists in xtask/");
        return Ok(ExitCode::FAILURE);
    }
    Ok(ExitCode::SUCCESS)
}

fn print_rate<'o>(name: &str, outcomes: impl Iterator<Item = &'o Outcome> + Clone) {
    let count = outcomes.clone().count();
    let passed = outcomes.filter(|outcome| outcome.failure.is_none()).count();
    let rate = 100.0 * passed as f64 / count as f64;
    println!("{name:<44} {passed:>6} of {count:>6} {rate:>7.2}%");
}

/// Prints the cases that differ from the list, and returns how many do.
fn report(outcomes: &[Outcome], known: &BTreeMap<String, String>, shows_known: bool) -> usize {
    let mut changes = 0;
    for Outcome { id, failure, .. } in outcomes {
        match (failure, known.get(id)) {
            (Some(said), Some(reason)) if shows_known => {
                println!("known failure  {id}: {said} ({reason})")
            }
            (Some(said), None) => {
                changes += 1;
                println!("new failure    {id}: {said}");
            }
            (None, Some(_)) => {
                changes += 1;
                println!("now passes     {id}");
            }
            _ => {}
        }
    }
    changes
}

/// The reason for each case that is known to fail.
fn known_failures(file: &str) -> Result<BTreeMap<String, String>> {
    let path = crate::workspace::root().join("xtask").join(file);
    let text = std::fs::read_to_string(&path)
        .with_context(|| format!("cannot read {}", path.display()))?;
    let rows = text.lines().skip(1).map(|row| {
        let (id, reason) =
            row.split_once('\t').with_context(|| format!("`{row}` in {file} has no reason"))?;
        Ok((id.to_owned(), reason.to_owned()))
    });
    rows.collect()
}
