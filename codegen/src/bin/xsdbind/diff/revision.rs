//! A copy of a git revision in a temporary directory.
//!
//! It is checked out through an index of its own. `git archive` would drop the files marked
//! `export-ignore`, and rewrite those marked `export-subst`.

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;
use xsdbind::{Diagnostic, Error, ErrorKind, Result};

pub struct Revision {
    name: String,
    /// The root of the work tree, canonical.
    top: PathBuf,
    /// What stands for `top`.
    copy: PathBuf,
    scratch: TempDir,
}

impl Revision {
    /// Of the repository that holds `directory`.
    pub fn check_out(name: &str, directory: &Path) -> Result<Self> {
        let top =
            output(git(directory).args(["rev-parse", "--show-toplevel"]))?.map_err(|why| {
                let help =
                    "run this in a git checkout, or compare two files: `xsdbind diff OLD NEW`";
                fault(format!("git finds no work tree here: {why}"), help)
            })?;
        let top = Path::new(&top).canonicalize()?;
        let commit = commit_of(name, &top)?;
        let scratch = tempfile::Builder::new().prefix("xsdbind-").tempdir()?;
        let copy = stand_in_for(&top, scratch.path().canonicalize()?.join("root"))?;
        let revision = Self { name: name.to_owned(), top, copy, scratch };
        revision.copy_tree(&commit, Path::new(""))?;
        Ok(revision)
    }

    /// Where the copy has this canonical path of the work tree.
    pub fn path_of(&self, current: &Path) -> PathBuf {
        self.copy.join(current.strip_prefix(&self.top).unwrap_or(current))
    }

    pub fn is_current(&self, path: &Path) -> bool {
        path.starts_with(&self.top) && !path.starts_with(&self.copy)
    }

    /// Spells the copy's files as git does: `main:schemas/order.xsd`.
    pub fn shown(&self, file: &str) -> String {
        let real = Path::new(file).canonicalize();
        self.within_text(real.as_ref().ok().and_then(|it| it.to_str()).unwrap_or(file))
    }

    fn within_text(&self, text: &str) -> String {
        text.replace(&self.copy.join("").display().to_string(), &format!("{}:", self.name))
    }

    /// The file of the work tree that [`Self::shown`] text names an earlier version of.
    pub fn current_file(&self, shown: &str) -> Option<String> {
        let file = shown.strip_prefix(&self.name)?.strip_prefix(':')?;
        Some(self.top.join(file).display().to_string())
    }

    pub fn explain(&self, error: Error) -> Error {
        let mut diagnostics = error.diagnostics().to_vec();
        for it in &mut diagnostics {
            let file = it.location.as_mut().and_then(|it| it.file.as_mut());
            file.into_iter().for_each(|file| *file = self.shown(file));
            let texts = [it.help.as_mut(), it.found.as_mut(), Some(&mut it.message)];
            texts.into_iter().flatten().for_each(|text| *text = self.within_text(text));
        }
        Error::from_diagnostics(diagnostics).unwrap_or(error)
    }

    /// `within` is the path of a submodule, or empty.
    fn copy_tree(&self, commit: &str, within: &Path) -> Result<()> {
        let index = tempfile::tempdir_in(&self.scratch)?;
        let target = self.copy.join(within);
        fs::create_dir_all(&target)?;
        let run = |arguments: &[&str]| {
            let mut command = git(&self.top.join(within));
            for setting in ["splitIndex", "sparseCheckout", "fsmonitor"] {
                command.args(["-c", &format!("core.{setting}=false")]);
            }
            command.env("GIT_INDEX_FILE", index.path().join("index"));
            output(command.arg("--work-tree").arg(&target).args(arguments))?.map_err(|why| {
                let place = self.top.join(within);
                let message = format!("git cannot read {commit} in {}: {why}", place.display());
                fault(message, "fetch that commit there")
            })
        };
        run(&["read-tree", "--no-recurse-submodules", commit])?;
        run(&["checkout-index", "--all", "--force"])?;
        for entry in run(&["ls-files", "--stage", "-z"])?.split('\0') {
            let link = entry.strip_prefix("160000 ").and_then(|it| it.split_once(" 0\t"));
            // One that is not checked out stays empty, and a schema that needs it is reported missing.
            if let Some((commit, path)) = link
                && self.top.join(within).join(path).join(".git").exists()
            {
                self.copy_tree(commit, &within.join(path))?;
            }
        }
        Ok(())
    }
}

fn commit_of(name: &str, top: &Path) -> Result<String> {
    let wanted = format!("{name}^{{commit}}");
    let arguments = ["rev-parse", "--verify", "--quiet", &wanted];
    // git would take it for an option.
    if !name.starts_with('-')
        && let Ok(commit) = output(git(top).args(arguments))?
        && commit.bytes().all(|byte| byte.is_ascii_hexdigit())
    {
        return Ok(commit);
    }
    let shallow = output(git(top).args(["rev-parse", "--is-shallow-repository"]))?;
    let help = if shallow.is_ok_and(|answer| answer == "true") {
        "this clone is shallow: run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`"
    } else {
        "name a branch, tag or commit, such as `origin/main`; `git fetch` may be needed first"
    };
    Err(fault(format!("git knows no revision `{}`", name.escape_debug()), help))
}

/// Makes the directories down to `top` again under `root`, each with links to all else that it
/// holds, so that a relative path out of the repository leads where it does from the work tree.
fn stand_in_for(top: &Path, root: PathBuf) -> Result<PathBuf> {
    let (mut real, mut copy) = (PathBuf::new(), root);
    for step in top.components() {
        if let Component::Normal(name) = step {
            fs::create_dir_all(&copy)?;
            #[cfg(unix)]
            for entry in fs::read_dir(&real).into_iter().flatten().flatten() {
                if entry.file_name() != name {
                    std::os::unix::fs::symlink(entry.path(), copy.join(entry.file_name()))?;
                }
            }
            copy.push(name);
        }
        real.push(step);
    }
    Ok(copy)
}

fn git(directory: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(directory);
    command
}

/// What git printed, or else its complaint.
fn output(command: &mut Command) -> Result<Result<String, String>> {
    let output = command.output().map_err(|error| {
        let help = "install git, or compare two files: `xsdbind diff OLD NEW`";
        fault(format!("cannot run git: {error}"), help)
    })?;
    let text = |bytes| String::from_utf8_lossy(bytes).trim_end_matches(['\r', '\n']).to_owned();
    Ok(if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) })
}

fn fault(message: String, help: &str) -> Error {
    let mut fault = Diagnostic::new(ErrorKind::Config, message);
    fault.help = Some(help.to_owned());
    fault.into()
}
