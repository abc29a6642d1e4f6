//! `xsdbind diff`.

mod report;
mod revision;
mod witnesses;

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use xsdbind::cli::{Comparison, Earlier, Reported, compare_projects, compare_schemas};
use xsdbind::{Project, Result, Verdict};

use self::revision::Revision;
use crate::loading::{self, Loading};
use crate::terminal::{self, Format, Status};
use crate::{github, help, limits};

/// Say what a change to a schema does to documents and to Rust code
#[derive(Args)]
#[command(after_help = help::DIFF.examples, after_long_help = help::DIFF.long())]
#[command(mut_group("Loading", |group| group.conflicts_with("against")))]
pub struct Options {
    /// The schema as it was
    #[arg(required_unless_present = "against")]
    old: Option<PathBuf>,
    /// The schema as it is
    #[arg(required_unless_present = "against")]
    new: Option<PathBuf>,
    /// Compare every set in the nearest xsdbind.toml with this git revision
    #[arg(long, value_name = "REV", conflicts_with_all = ["old", "new", "old_catalog", "names", "limit"])]
    against: Option<String>,
    /// Use this file for xsdbind.toml
    #[arg(long, value_name = "FILE", conflicts_with = "old")]
    config: Option<PathBuf>,
    /// Write here, for each break, a document that was valid and no longer is
    #[arg(long, value_name = "DIR")]
    witness: Option<PathBuf>,
    /// What a change must break for the status to be 1
    #[arg(long, value_enum, default_value_t)]
    fail_on: FailOn,
    #[command(flatten)]
    loading: Loading,
    /// A catalog for the old side, in place of those of --catalog
    #[arg(long, value_name = "FILE")]
    old_catalog: Vec<PathBuf>,
    /// How the bindings name anonymous types
    #[arg(long, value_enum, default_value_t)]
    names: loading::Names,
    /// Change a limit on the schemas, as in `schema_depth=1000`
    #[arg(long, value_name = "NAME=N", value_parser = limits::parse_for_schemas)]
    limit: Vec<limits::Setting>,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum FailOn {
    /// Documents that were valid
    #[default]
    Documents,
    /// Those, or Rust code
    Rust,
}

pub fn run(options: &Options) -> Result<Status> {
    let compared = options.compare().and_then(|(mut comparison, revision)| {
        options.witness.iter().try_for_each(|it| witnesses::write(it, &mut comparison.lines))?;
        Ok((comparison, revision))
    });
    let (comparison, revision) = match (compared, options.format) {
        (Ok(compared), _) => compared,
        (Err(error), Format::Text) => return Err(error),
        (Err(error), Format::Github) => return github::conclude(Err(error)),
        (Err(error), Format::Json) => {
            return report::print_json(None, error.diagnostics()).map(|()| Status::Unusable);
        }
    };
    match options.format {
        Format::Text => report::print_text(&comparison)?,
        Format::Json => {
            terminal::warn(&comparison.warnings);
            // For two files, programs may take any diagnostic to mean a bad schema.
            let warnings = if revision.is_some() { &comparison.warnings[..] } else { &[] };
            report::print_json(Some(&comparison.lines), warnings)?;
        }
        Format::Github => report::print_github(&comparison, options.fail_on, revision.as_ref())?,
    }
    let fails = comparison.lines.iter().any(|line| options.fail_on.refuses(line));
    Ok(if fails { Status::Refused } else { Status::Fine })
}

impl FailOn {
    fn refuses(self, line: &Reported) -> bool {
        !line.is_accepted
            && (line.change.documents != Verdict::Compatible
                || self == Self::Rust && line.change.rust != Verdict::Compatible)
    }
}

impl Options {
    fn compare(&self) -> Result<(Comparison, Option<Revision>)> {
        let Some(name) = &self.against else { return Ok((self.of_files()?, None)) };
        let file = loading::project_file(self.config.as_deref())?;
        let project = Project::load(&file)?;
        let directory = Path::new(".").join(&file).with_file_name("").canonicalize()?;
        let revision = Revision::check_out(name, &directory)?;
        let old_file = revision.path_of(&directory).join(file.file_name().unwrap_or_default());
        let comparison = self.of_projects(&old_file, &project, &revision);
        Ok((comparison.map_err(|error| revision.explain(error))?, Some(revision)))
    }

    fn of_projects(
        &self,
        old_file: &Path,
        new: &Project,
        revision: &Revision,
    ) -> Result<Comparison> {
        let old = old_file.exists().then(|| Project::load(old_file)).transpose()?;
        let old = Earlier { project: old.as_ref(), is_current: &|path| revision.is_current(path) };
        let mut comparison = compare_projects(&old, new, self.witness.is_some())?;
        let places = comparison.lines.iter_mut().filter_map(|it| it.change.old_location.as_mut());
        places.filter_map(|it| it.file.as_mut()).for_each(|file| *file = revision.shown(file));
        Ok(comparison)
    }

    fn of_files(&self) -> Result<Comparison> {
        let has_old_catalog = !self.old_catalog.is_empty();
        let mut old_loading = self.loading.clone();
        if has_old_catalog {
            old_loading.catalog.clone_from(&self.old_catalog);
        }
        let load = |loading: &Loading, schema: &Option<PathBuf>| {
            loading.config(schema.as_slice(), &self.limit).names(self.names.into()).load()
        };
        let (old, new) = (load(&old_loading, &self.old)?, load(&self.loading, &self.new)?);
        let mut comparison = compare_schemas(&old, &new, self.witness.is_some())?;
        // To name one catalog for each side is to say that its files are meant for both.
        comparison.lines.retain(|line| !has_old_catalog || line.change.aspect != "shared file");
        Ok(comparison)
    }
}
