//! The generator's whole line, from schema files to Rust source, and the ways to start it.

use std::env;
use std::path::{Path, PathBuf};

use xsdbind_runtime::engine::quoted;

use crate::config::Extern;
use crate::diff::Settings;
use crate::emit::{File, Mount, emit};
use crate::externs::Externs;
use crate::layout::Layout;
use crate::load::locate::Absent;
use crate::load::{Sources, load};
use crate::lower::{Bindings, Existing, lower};
use crate::model::Model;
use crate::output::package::{Package, Runtime};
use crate::resolve::{apply_choices, resolve};
use crate::{
    Checks, Config, Diagnostic, Error, ErrorKind, Output, Project, Result, Schema, Severity,
    config_error,
};

/// Generates bindings from a build script, for `xsdbind_runtime::include_bindings!()`.
///
/// ```no_run
/// xsdbind::compile(&["schemas/feed.xsd"])?;
/// # Ok::<(), xsdbind::Error>(())
/// ```
///
/// Cargo is told of every file that was read or looked for. For more choices, see [`Config`].
pub fn compile(schemas: &[impl AsRef<Path>]) -> Result<()> {
    Config::new().schemas(schemas).compile()
}

impl Config {
    /// Generates bindings from a build script, for `xsdbind_runtime::include_bindings!()`.
    ///
    /// Cargo is told of every schema and catalog that was read or looked for, so the script runs on
    /// every build while an imported file is missing.
    pub fn compile(&self) -> Result<()> {
        self.compile_as("bindings")
    }

    /// The same for `include_bindings!("name")`, so that one build script can generate several sets.
    pub fn compile_as(&self, name: &str) -> Result<()> {
        let out = env::var_os("OUT_DIR").ok_or_else(|| {
            config_error(
                "OUT_DIR is not set: outside a build script, use `Config::generate`".to_owned(),
                None,
            )
        })?;
        let output = self.generate(Path::new(&out).join("xsdbind").join(name))?;
        let absent = output.absent.iter().map(|absent| path_to_watch(absent, Path::new(&out)));
        for input in output.inputs.iter().map(PathBuf::as_path).chain(absent) {
            println!(
                "cargo::rerun-if-changed={}",
                input.to_string_lossy().replace(['\n', '\r'], " ")
            );
        }
        for warning in output.warnings() {
            println!("cargo::warning={}", warning.to_string().replace(['\n', '\r'], " "));
        }
        output.write().map(drop)
    }

    /// Generates a directory that holds `mod.rs`, and writes nothing yet.
    ///
    /// It can be mounted at any module path, and needs only `xsdbind-runtime`.
    ///
    /// `cargo fmt` leaves the files alone.
    pub fn generate(&self, directory: impl AsRef<Path>) -> Result<Output> {
        let mut output = Output::default();
        let files = self.files(Mount::Anywhere, &mut output)?;
        output.add_set(directory.as_ref(), files)?;
        Ok(output)
    }

    /// Generates a whole crate, and writes nothing yet.
    ///
    /// `runtime` is the directory or git URL of `xsdbind-runtime`. Without it, the crate depends on
    /// the copy that this generator was built with.
    pub fn generate_crate(
        &self,
        directory: impl AsRef<Path>,
        name: &str,
        runtime: Option<&str>,
    ) -> Result<Output> {
        let runtime = runtime.map(|source| Runtime::new(Path::new(""), source));
        Package {
            name: name.to_owned(),
            directory: directory.as_ref().to_owned(),
            runtime,
            ..Package::default()
        }
        .with_set(self)
    }

    pub(crate) fn files(&self, mount: Mount, output: &mut Output) -> Result<Vec<File>> {
        self.lowered(output, |layout, bindings, existing| {
            emit(layout, bindings, self, existing, mount)
        })
    }

    /// The whole line, up to its `last` stage.
    pub(crate) fn lowered<T>(
        &self,
        output: &mut Output,
        last: impl FnOnce(&Layout<'_>, &Bindings, &Existing) -> Result<T>,
    ) -> Result<T> {
        let mut externs = Externs::default();
        self.gather_externs(&mut externs, output, 0)?;
        let model = externs.align(self.model(output)?);
        let layout = self.layout(&model, &externs)?;
        output.needs_xsd11 |= layout.has_tests();
        let bindings = lower(&layout, self, &externs.existing)?;
        output.warnings.extend_from_slice(&bindings.warnings);
        last(&layout, &bindings, &externs.existing)
    }

    /// The schema that the bindings hold documents to, and what else decides their types.
    pub(crate) fn as_generated(&self) -> Result<(Schema, Settings)> {
        let mut externs = Externs::default();
        self.gather_externs(&mut externs, &mut Output::default(), 0)?;
        let mut config = self.clone().checks(self.checks.unwrap_or(Checks::Tolerant));
        let schema = Schema::adjusted(&config, |model| externs.align(model))?;
        config.modules = externs.module_names(&schema.model, &self.modules)?;
        Ok((schema, Settings { config, existing: externs.existing }))
    }

    pub(crate) fn sources(&self) -> Result<Sources> {
        if self.schemas.is_empty() {
            return Err(config_error("no schema was given".to_owned(), None));
        }
        load(&self.schemas, &self.catalogs, &self.limits, self.xsd)
    }

    /// The specification lets an include lead nowhere, but types would then be missing from the bindings.
    fn model(&self, output: &mut Output) -> Result<Model> {
        let sources = self.sources()?;
        output.inputs.extend_from_slice(sources.files_read());
        output.absent.extend_from_slice(&sources.absent);
        let (mut model, lapses) = resolve(&sources, self.checks.unwrap_or(Checks::Tolerant))?;
        apply_choices(&mut model, self)?;
        if self.checks.is_none() {
            output.warnings.extend(lapses.warnings(&model));
        }
        let (errors, warnings): (Vec<_>, Vec<_>) =
            sources.gaps(true).partition(|gap| gap.severity == Severity::Error);
        output.warnings.extend(warnings);
        if sources.defines_nothing() {
            let mut warning =
                Diagnostic::new(ErrorKind::Schema, "the schemas define no element or type");
            warning.severity = Severity::Warning;
            output.warnings.push(warning);
        }
        Error::from_diagnostics(errors).map_or(Ok(model), Err)
    }

    fn layout<'m>(&self, model: &'m Model, externs: &Externs) -> Result<Layout<'m>> {
        let layout = Layout::new(model, &externs.module_names(model, &self.modules)?, &self.roots)?;
        externs.check(&layout).map(|()| layout)
    }

    /// Works out again what each extern set was generated as, those that it builds on first.
    fn gather_externs(
        &self,
        externs: &mut Externs,
        output: &mut Output,
        depth: usize,
    ) -> Result<()> {
        const DEEPEST: usize = 16;
        for other in &self.externs {
            if depth == DEEPEST {
                return Err(config_error(
                    format!("the extern path {} leads back to itself", quoted(&other.path)),
                    None,
                ));
            }
            let file = other.project_file()?;
            let project = Project::load(&file)?;
            let config = project.set(other.path.rsplit("::").next().unwrap_or_default())?;
            output.inputs.push(file);
            config.gather_externs(externs, output, depth + 1)?;
            let model = externs.align(config.model(output)?);
            let layout = config.layout(&model, externs)?;
            let bindings = lower(&layout, config, &externs.existing)?;
            externs.add(&other.absolute_path(), &layout, &bindings);
            externs.keep(model);
        }
        Ok(())
    }
}

/// Cargo runs a script on every build while a path that it watches is absent. A set that lacks
/// nothing is spared that by watching the directory, unless the build itself writes there.
fn path_to_watch<'a>(absent: &'a Absent, out: &Path) -> &'a Path {
    let holds_build = |directory: &Path| {
        let real = directory.canonicalize();
        real.is_ok_and(|real| out.canonicalize().is_ok_and(|out| out.starts_with(real)))
    };
    match absent {
        Absent::Wanted(path) => path,
        Absent::Replaced(path) => {
            let directory =
                path.ancestors().take(3).find(|it| it.is_dir() && it.parent().is_some());
            directory.filter(|it| !holds_build(it)).unwrap_or(path)
        }
    }
}

impl Extern {
    /// `None` for a path within the same crate.
    pub(crate) fn crate_name(&self) -> Option<&str> {
        self.path
            .trim_start_matches("::")
            .split("::")
            .next()
            .filter(|first| !matches!(*first, "crate" | "self" | "super"))
    }

    /// A form that no generated module can hide.
    fn absolute_path(&self) -> String {
        self.crate_name().map_or_else(
            || self.path.clone(),
            |_| format!("::{}", self.path.trim_start_matches("::")),
        )
    }

    fn project_file(&self) -> Result<PathBuf> {
        let variable =
            format!("DEP_{}_XSDBIND_TOML", self.crate_name().unwrap_or_default().to_uppercase());
        self.project.clone().or_else(|| env::var_os(&variable).map(PathBuf::from)).ok_or_else(
            || {
                let advice =
                    "make its crate a direct dependency, or use `Config::extern_path_from`";
                config_error(
                    format!(
                        "Cargo did not set {variable}, so nothing is known of {}: {advice}",
                        quoted(&self.path)
                    ),
                    None,
                )
            },
        )
    }
}
