//! A release's files, taken from git, under a manifest that leads to today's crates.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, in_toml, root};

pub struct Checkout {
    pub directory: PathBuf,
}

impl Checkout {
    /// `manifest` names a template in `xtask/released/`.
    pub fn new(release: &str, manifest: &str) -> Result<Self> {
        let directory = workspace::target()?.join(format!("scratch/released/{release}-{manifest}"));
        workspace::make_empty(&directory)?;
        workspace::export(release, ".", &directory)?;

        let checkout = Self { directory };
        let template =
            |name| fs::read_to_string(root().join(format!("xtask/released/{name}.toml")));
        let text = template(manifest)? + &template("common")?;
        checkout.write("Cargo.toml", &text.replace("$ROOT", &in_toml(root())))?;
        checkout.copy_from_today(Path::new("Cargo.lock"))?;
        Ok(checkout)
    }

    pub fn write(&self, name: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.directory.join(name), text)?)
    }

    pub fn replace(&self, name: &str, old: &str, new: &str) -> Result<()> {
        self.write(name, &fs::read_to_string(self.directory.join(name))?.replace(old, new))
    }

    /// Makes `package` a member of the workspace, whose dependencies at these paths are today's.
    pub fn point_at_today(&self, package: &str, paths: &[(&str, &str)]) -> Result<()> {
        let name = format!("{package}/Cargo.toml");
        let mut text = fs::read_to_string(self.directory.join(&name))?.replace("[workspace]\n", "");
        for (old, new) in paths {
            let new = in_toml(&root().join(new));
            text = text.replace(&format!("path = \"{old}\""), &format!("path = \"{new}\""));
        }
        ensure!(!text.contains("path = \".."), "{name} still leads to the release's crates");
        self.write(&name, &text)
    }

    /// A file or a directory.
    pub fn copy_from_today(&self, path: &Path) -> Result<()> {
        let (from, to) = (root().join(path), self.directory.join(path));
        if from.is_dir() {
            return fs::read_dir(from)?
                .try_for_each(|entry| self.copy_from_today(&path.join(entry?.file_name())));
        }
        fs::create_dir_all(to.parent().unwrap_or(&self.directory))?;
        fs::copy(&from, to).map(drop).with_context(|| format!("cannot copy {}", from.display()))
    }

    pub fn test<'a>(
        &self,
        packages: &[String],
        variables: &[(String, PathBuf)],
        skipped: impl Iterator<Item = &'a str>,
    ) -> Result<()> {
        let mut cargo = workspace::cargo(&self.directory)?;
        cargo.args(["test", "--quiet", "--no-fail-fast"]).args(packages);
        cargo.envs(variables.iter().cloned()).stderr(Stdio::inherit());
        let run =
            cargo.args(["--", "--exact"]).args(skipped.flat_map(|it| ["--skip", it])).output()?;
        let said = String::from_utf8_lossy(&run.stdout);
        let place = self.directory.display();
        ensure!(run.status.success(), "{said}\nthe release's code fails in {place}");
        let count =
            |line: &str| line.strip_prefix("test result: ok. ")?.split(' ').next()?.parse().ok();
        let passed: usize = said.lines().filter_map::<usize, _>(count).sum();
        ensure!(passed > 0, "no test ran in {place}");
        println!("{passed} tests of the release pass");
        Ok(())
    }
}
