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
    let schema = format!(
        "<schema xmlns='http://www.w3.org/2001/XMLSchema'>{row}{set}\
         <simpleType name='Code'><restriction base='token'>{values}</restriction></simpleType></schema>"
    );
    let path = Path::new(&std::env::var_os("OUT_DIR").unwrap_or_default()).join("wide.xsd");
    // Cargo watches it, so it is left alone unless it differs.
    if std::fs::read_to_string(&path).ok().as_ref() != Some(&schema) {
        std::fs::write(&path, schema)?;
    }
    Ok(path)
}
