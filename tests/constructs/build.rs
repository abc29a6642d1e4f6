//! Generates one set of bindings for each schema.

use xsdbind::Config;

const SETS: [&str; 10] = [
    "builtins", "composed", "content", "derived", "keys", "names", "open", "prose", "retyped",
    "values",
];

fn main() -> xsdbind::Result<()> {
    let config = |name: &str| Config::new().schemas(&[format!("schemas/{name}.xsd")]);
    for name in SETS {
        config(name).compile_as(name)?;
    }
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
