//! Holds today's crates to what each release promised.

mod checkout;
mod names;
mod surface;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};

use self::checkout::Checkout;
use crate::workspace::{self, timed};

const RELEASES: [&str; 1] = ["6dd40c1"];

/// Tests of a release that held a wrong result or a message's wording, each with what is right.
const CORRECTED: &[(&str, &str)] = &[
    ("content::mixed_text_keeps_its_place", "writing refuses text placed past the children"),
    (
        "csd04::each::disagreements::attributes_are_qualified_in_ciq_and_not_in_gml_except_for_id",
        "csd04 writes `ElementType`",
    ),
    (
        "editions::the_other_edition_is_named_in_the_error",
        "a mixed document is not sent to and fro",
    ),
    ("helpers::coordinates_are_never_guessed", "CRS84 is WGS 84"),
    ("helpers::numbers_take_a_width_a_precision_and_a_sign", "a precision rounds a decimal"),
    ("message::finds_the_outermost_global_elements_and_their_editions", "`EPSG:4326` is a warning"),
    ("retyped::a_name_with_no_prefix_keeps_its_namespace", "a document keeps its prefixes"),
    (
        "rules::a_position_has_the_ordinates_that_its_crs_and_dimension_say",
        "`EPSG:4326` is a warning",
    ),
    ("rules::positions_inherit_from_the_nearest_geometry", "`EPSG:4326` is a warning"),
    ("rules::wgs84_is_in_range_under_each_of_its_names", "`EPSG:4326` is a warning"),
    ("structure::only_names_that_clash_have_prefixes", "a document keeps its prefixes"),
    ("values::qnames_carry_their_namespace", "a QName with no prefix stays so"),
    ("xsd_1_1_is_named_unless_it_is_marked_as_such", "a set that uses XSD 1.1 is read as that"),
    (
        "samples::samples_survive_a_round_trip",
        "csd04 writes `ElementType`, which the release's schema lacks",
    ),
];

/// The examples in these pages are programs too.
const MANUAL: [&str; 3] = ["README.md", "docs/edxl.md", "docs/edxl-reference.md"];

#[derive(clap::Args)]
pub struct Options {
    /// Also compare the generated names on the schemas in corpus/real/ of this directory
    shared_dir: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    for release in RELEASES {
        let bindings = timed("ran the release's bindings", || run_bindings(release))?;
        let losses = timed("compared generated names", || {
            names::compare(&bindings, options.shared_dir.as_deref())
        })?;
        // The programs would only fail to compile, which says less.
        if !losses.is_empty() {
            return Ok(workspace::verdict(&losses));
        }
        timed("ran the release's programs", || run_programs(release))?;
    }
    Ok(workspace::verdict(&[]))
}

/// The release's generated code, on today's runtime.
fn run_bindings(release: &str) -> Result<Checkout> {
    let checkout = Checkout::new(release, "bindings")?;
    checkout.point_at_today("generated", &[("../runtime", "runtime")])?;
    for file in ["Cargo.toml", "opens_whole.rs", release] {
        checkout.copy_from_today(&Path::new("tests/stored").join(file))?;
    }
    let packages = ["constructs", "xsdbind-json-tests", "stored-files"];
    checkout.test(&packages.map(|name| format!("--package={name}")), &[], corrected())?;
    Ok(checkout)
}

/// The release's tests and examples, on today's crates and commands.
fn run_programs(release: &str) -> Result<()> {
    let checkout = Checkout::new(release, "programs")?;
    let paths = [("../../runtime", "runtime"), ("../../codegen", "codegen"), ("../..", "")];
    for example in ["examples/build-script", "examples/sitrep"] {
        checkout.point_at_today(example, &paths)?;
    }
    // An example has no name that `CORRECTED` could give. csd04 writes `ElementType`.
    checkout.replace("docs/edxl-reference.md", "ElementKind=", "ElementType=")?;
    let pages = MANUAL.iter().enumerate();
    let pages =
        pages.map(|(n, page)| format!("#[doc = include_str!({page:?})]\npub mod p{n} {{}}\n"));
    checkout.write("manual.rs", &pages.collect::<String>())?;
    checkout.test(&["--workspace".to_owned()], &build_commands()?, corrected())
}

/// The variables by which tests find the two commands.
fn build_commands() -> Result<Vec<(String, PathBuf)>> {
    // Built as for our own tests, which has often been done.
    let mut cargo = workspace::cargo(workspace::root())?;
    cargo.args(["test", "--quiet", "--no-run", "--workspace", "--all-features"]);
    ensure!(cargo.args(["--test=edxl", "--test=output"]).status()?.success(), "cargo failed");
    let variable = |name| Ok((format!("CARGO_BIN_EXE_{name}"), workspace::program(name)?));
    ["edxl", "xsdbind"].into_iter().map(variable).collect()
}

fn corrected() -> impl Iterator<Item = &'static str> {
    CORRECTED.iter().map(|(test, _)| *test)
}
