//! `Config::compile` reads the environment and prints to Cargo, so each test runs it in a child
//! process: this binary again, with only that test.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::env;
use std::process::Command;

use xsdbind::Config;

use crate::sandbox::{Sandbox, assert_has};

const IS_CHILD: &str = "XSDBIND_TEST_IS_BUILD_SCRIPT";

/// Gives what `script` printed. In the child, runs it and exits.
fn run(script: impl Fn() -> xsdbind::Result<()>, set_up: impl Fn(&mut Command)) -> String {
    if env::var_os(IS_CHILD).is_some() {
        println!("\n{}", script().map_or_else(|error| error.to_string(), |()| "done".to_owned()));
        std::process::exit(0);
    }
    let mut command = Command::new(env::current_exe().unwrap());
    command.args([std::thread::current().name().unwrap(), "--exact", "--nocapture"]);
    set_up(command.env(IS_CHILD, "1").env_remove("OUT_DIR"));
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}

/// The files are made only in the parent, since the child never drops anything.
fn run_in(sandbox: &LazyCell<Sandbox>, script: impl Fn() -> xsdbind::Result<()>) -> String {
    run(script, |command| {
        command.current_dir(sandbox.path("")).env("OUT_DIR", sandbox.path("build"));
        command.env("DEP_BANK_XSDBIND_TOML", "bank/xsdbind.toml");
    })
}

fn watched(printed: &str) -> Vec<String> {
    assert_has(printed, "\ndone\n");
    let paths = printed.lines().filter_map(|line| line.split_once("cargo::rerun-if-changed="));
    let name = |(_, path): (&str, &str)| path.replace('\\', "/");
    paths.map(name).collect::<BTreeSet<_>>().into_iter().collect()
}

#[test]
fn compile_writes_where_the_macro_looks_and_names_every_schema() {
    let sandbox: LazyCell<Sandbox> = LazyCell::new(Sandbox::new);
    let printed = run_in(&sandbox, || xsdbind::compile(&["shop.xsd"]));
    assert_eq!(watched(&printed), ["codes.xsd", "money.xsd", "shop.xsd"]);
    assert_has(&sandbox.read("build/xsdbind/bindings/mod.rs"), "pub mod shop;");
}

#[test]
fn catalogs_and_the_inputs_of_extern_bindings_are_named_too() {
    let sandbox: LazyCell<Sandbox> = LazyCell::new(|| {
        let sandbox = Sandbox::new();
        sandbox.edit("shop.xsd", "\"money.xsd", "\"urn:where:money");
        let catalog = |entry| {
            format!(
                "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entry}</catalog>"
            )
        };
        sandbox.write("catalog.xml", &catalog("<nextCatalog catalog='next.xml'/>"));
        sandbox.write("next.xml", &catalog("<uri name='urn:where:money' uri='money.xsd'/>"));
        sandbox.write("bank/money.xsd", &sandbox.read("money.xsd"));
        sandbox.write("bank/xsdbind.toml", "sets.v1 = { schemas = 'money.xsd', out = 'v1' }");
        sandbox
    });
    let config = Config::new().schemas(&["shop.xsd"]).catalog("catalog.xml");
    let printed = run_in(&sandbox, || config.clone().extern_path("bank::v1").compile_as("shop"));
    assert_eq!(
        watched(&printed).join(" "),
        "bank/money.xsd bank/xsdbind.toml catalog.xml codes.xsd money.xsd next.xml shop.xsd"
    );
    assert_has(&sandbox.read("build/xsdbind/shop/money.rs"), "pub use ::bank::v1::money::*;");
}

#[test]
fn outside_a_build_script_it_says_what_to_call() {
    assert_has(&run(|| xsdbind::compile(&["shop.xsd"]), |_| {}), "use `Config::generate`");
}

#[test]
fn so_are_files_that_were_looked_for() {
    let sandbox: LazyCell<Sandbox> = LazyCell::new(|| {
        let sandbox = Sandbox::new();
        let imports = r#"<import namespace="urn:later" schemaLocation="later.xsd"/>
            <import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="w3c/xml.xsd"/>"#;
        sandbox.edit("shop.xsd", "<include", &format!("{imports}<include"));
        sandbox.write("w3c/other.txt", "");
        sandbox
    });
    let printed = run_in(&sandbox, || xsdbind::compile(&["shop.xsd"]));
    assert_eq!(watched(&printed), ["codes.xsd", "later.xsd", "money.xsd", "shop.xsd", "w3c"]);
}
