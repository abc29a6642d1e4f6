//! `released-generator XSDBIND_TOML`: all that `cargo xtask released` needs of a release's command.

fn main() -> xsdbind::Result<()> {
    let project = std::env::args_os().nth(1).expect("the path of an xsdbind.toml is needed");
    xsdbind::Project::load(project)?.generate()?.write().map(drop)
}
