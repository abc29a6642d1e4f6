//! What generated code costs to compile, in the processor time of Cargo and all that it runs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use crate::generator::{CT, UBL_INVOICE, code_lines};
use crate::{Places, shared};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Reads and writes a document whose root is `$ROOT`.
const PROGRAM: &str = "fn main() -> Result<(), Box<dyn std::error::Error>> {
    let document = bindings::$ROOT::from_reader(std::io::stdin())?;
    Ok(print!(\"{}\", document.to_xml()?))
}";

/// The rows of one part.
pub fn report(places: &Places, part: &str) -> Result<()> {
    println!("\n| | lines, comments aside | processor, s | peak GB |\n|---|---|---|---|");
    let industry = |schema| places.scratch.join("industry").join(schema);
    match part {
        "ubl" => invoice_programs(places),
        "netex" => check(places, "NeTEx", &industry("netex/xsd/NeTEx_publication.xsd")),
        "niem" => check(places, "NIEM", &industry("niem_em/xsd/domains/emergencyManagement.xsd")),
        _ => {
            let package = Package::library(places, Path::new(CT))?;
            package.measure("CT, as a library, in release", &["build", "--release"])?;
            let cap = shared("corpus/edxl/cap-1.2/CAP-v1.2.xsd");
            cap.map_or(Ok(()), |schema| cold_build_script(places, &schema))
        }
    }
}

fn invoice_programs(places: &Places) -> Result<()> {
    let schema = shared(UBL_INVOICE).context("UBL needs the outside files")?;
    let program = PROGRAM.replace("$ROOT", "invoice_2::Invoice");
    let package = Package::library(places, &schema)?;
    package.write("src/main.rs", &program)?;
    package.measure("UBL Invoice, a library and a program, in release", &["build", "--release"])?;

    let package = Package::new(places)?;
    package.generate(places, &schema, &["--out", "src/bindings"])?;
    package.write("src/main.rs", &format!("mod bindings;\n{program}"))?;
    package.measure("UBL Invoice, a module of the program, in release", &["build", "--release"])
}

fn check(places: &Places, name: &str, schema: &Path) -> Result<()> {
    Package::library(places, schema)?.measure(&format!("{name}, `cargo check`"), &["check"])
}

fn cold_build_script(places: &Places, schema: &Path) -> Result<()> {
    let mut package = Package::new(places)?;
    package.target = package.directory.join("target");
    let generator = format!("xsdbind = {{ path = '{ROOT}/codegen', default-features = false }}");
    package.write("Cargo.toml", &format!("{}[build-dependencies]\n{generator}\n", manifest()))?;
    let script = format!("fn main() -> xsdbind::Result<()> {{ xsdbind::compile(&[{schema:?}]) }}");
    package.write("build.rs", &script)?;
    let module = "mod bindings { xsdbind_runtime::include_bindings!(); }";
    package.write("src/main.rs", &format!("{module}\n{}", PROGRAM.replace("$ROOT", "Document")))?;
    package.cargo(&["fetch"])?;
    let cost = package.cargo(&["build"])?;
    println!("| CAP from `build.rs`, in debug, with every dependency | | {cost} |");
    Ok(())
}

fn manifest() -> String {
    let package = "[workspace]\n[package]\nname = 'bindings'\nedition = '2021'";
    format!("{package}\n[dependencies]\nxsdbind-runtime = {{ path = '{ROOT}/runtime' }}\n")
}

/// A package named `bindings`, made anew.
struct Package {
    directory: PathBuf,
    target: PathBuf,
}

impl Package {
    fn new(places: &Places) -> Result<Self> {
        let directory = places.scratch.join("package");
        let _ = fs::remove_dir_all(&directory);
        fs::create_dir_all(directory.join("src"))?;
        fs::copy(format!("{ROOT}/Cargo.lock"), directory.join("Cargo.lock"))?;
        let package = Self { directory, target: places.scratch.join("crates") };
        package.write("Cargo.toml", &manifest())?;
        Ok(package)
    }

    fn library(places: &Places, schema: &Path) -> Result<Self> {
        let package = Self::new(places)?;
        package.generate(places, schema, &["--crate", "bindings", "--out", "generated"])?;
        fs::rename(package.directory.join("generated/src"), package.directory.join("src"))?;
        Ok(package)
    }

    fn generate(&self, places: &Places, schema: &Path, options: &[&str]) -> Result<()> {
        let mut command = Command::new(&places.xsdbind);
        let run = command.arg("generate").arg(schema).args(options).current_dir(&self.directory);
        let run = run.output()?;
        ensure!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
        Ok(())
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.directory.join(name), text)?)
    }

    /// Prints a row for this package alone, once its dependencies are built.
    fn measure(&self, name: &str, task: &[&str]) -> Result<()> {
        self.cargo(&[task, &["--package", "xsdbind-runtime"]].concat())?;
        let lines = code_lines(&self.directory.join("src"))?;
        println!("| {name} | {lines} | {} |", self.cargo(task)?);
        Ok(())
    }

    /// Gives the cells for the seconds and the memory.
    fn cargo(&self, arguments: &[&str]) -> Result<String> {
        let figures = self.directory.join("time");
        let mut time = Command::new("time");
        time.args(["--format=%U %S %M", "--output"]).arg(&figures).args([env!("CARGO"), "--quiet"]);
        time.args(arguments).current_dir(&self.directory).stdin(Stdio::null());
        // As for a crate from a registry, and so that no run helps the next.
        time.env("CARGO_INCREMENTAL", "0").env("CARGO_TARGET_DIR", &self.target);
        ensure!(time.status().context("cannot run GNU time")?.success(), "cargo failed");
        let figures = fs::read_to_string(figures)?;
        let figures =
            figures.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        let [user, system, kibibytes] = figures[..] else { bail!("`time` is not GNU's") };
        Ok(format!("{:.1} | {:.2}", user + system, kibibytes / f64::from(1 << 20)))
    }
}
