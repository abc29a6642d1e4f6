//! Generates one set of bindings for each schema.

use std::path::{Path, PathBuf};

use xsdbind::{Checks, Config, Floats, Names};

const SETS: [&str; 11] = [
    "builtins", "composed", "content", "derived", "keys", "names", "open", "padded", "prose",
    "retyped", "values",
];

fn main() -> xsdbind::Result<()> {
    let config = |name: &str| Config::new().schemas(&[format!("schemas/{name}.xsd")]);
    for name in SETS {
        config(name).compile_as(name)?;
    }
    config("shown").module("urn:shown", "shown").compile_as("shown")?;
    config("feed").compile_as("feed")?;
    config("roads").names(Names::Short).floats(Floats::Spelled).accessors().compile_as("roads")?;
    config("tolerated").checks(Checks::Tolerant).compile_as("tolerated")?;
    let untyped = ["Part", "Grade", "Lorry", "tool", "guest", "shop/version"];
    untyped.into_iter().fold(config("untyped"), Config::untyped).compile_as("untyped")?;
    let standard = ["Copy", "Default", "std::hash::Hash", "Ord", "Debug"];
    standard
        .into_iter()
        .fold(config("traits"), |config, it| config.derive("*", it))
        .compile_as("traits")?;
    Config::new().schemas(&[wide_schema()?]).compile_as("wide")?;
    Config::new().schemas(&[web_schema()?]).module("urn:web", "web").compile_as("web")?;
    config("keys")
        .module("urn:t", "shop")
        .root("stock")
        .rename("shop::Part", "Article")
        .rename("shop::Part::code", "number")
        .rename("shop::Grade::A", "Best")
        .derive("*", "Eq")
        .derive("*", "Hash")
        .compile_as("configured")
}

/// A long enumeration, and structs with many fields.
fn wide_schema() -> std::io::Result<PathBuf> {
    let values: String = (0..501).map(|code| format!("<enumeration value='c-{code}'/>")).collect();
    let fields: String =
        (1..=100).map(|n| format!("<element name='f{n}' type='int' minOccurs='0'/>")).collect();
    let [row, set] = [("row", "sequence"), ("set", "all")].map(|(name, group)| {
        let content = format!("<{group}><element name='key' type='int'/>{fields}</{group}>");
        format!(
            "<element name='{name}'><complexType mixed='true'>{content}</complexType></element>"
        )
    });
    let code = format!("<restriction base='token'>{values}</restriction>");
    write_schema("wide.xsd", "", &format!("{row}{set}<simpleType name='Code'>{code}</simpleType>"))
}

/// More types than rustc's recursion limit of 128, each of which holds the next few.
fn web_schema() -> std::io::Result<PathBuf> {
    const COUNT: usize = 140;
    let definition = |n: usize| {
        let next: String = (1..=4)
            .map(|step| format!("<element name='e{0}' type='w:T{0}'/>", (n + step) % COUNT))
            .collect();
        let content = format!("<choice minOccurs='0' maxOccurs='unbounded'>{next}</choice>");
        format!("<complexType name='T{n}'>{content}</complexType>")
    };
    let types = String::from_iter((0..COUNT).map(definition));
    let names = "targetNamespace='urn:web' xmlns:w='urn:web' elementFormDefault='qualified'";
    write_schema("web.xsd", names, &format!("<element name='e0' type='w:T0'/>{types}"))
}

fn write_schema(name: &str, attributes: &str, body: &str) -> std::io::Result<PathBuf> {
    let schema =
        format!("<schema xmlns='http://www.w3.org/2001/XMLSchema' {attributes}>{body}</schema>");
    let path = Path::new(&std::env::var_os("OUT_DIR").unwrap_or_default()).join(name);
    // Cargo watches it, so it is left alone unless it differs.
    if std::fs::read_to_string(&path).ok().as_ref() != Some(&schema) {
        std::fs::write(&path, schema)?;
    }
    Ok(path)
}
