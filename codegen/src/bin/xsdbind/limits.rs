//! `--limit NAME=N`.

use xsdbind::{Limits, SchemaLimits};

type Field = for<'a> fn(&'a mut Limits, &'a mut SchemaLimits) -> &'a mut usize;

const FIELDS: [(&str, Field); 13] = [
    ("depth", |document, _| &mut document.depth),
    ("entity_bytes", |document, _| &mut document.entity_bytes),
    ("value_bytes", |document, _| &mut document.value_bytes),
    ("attributes", |document, _| &mut document.attributes),
    ("namespace_bytes", |document, _| &mut document.namespace_bytes),
    ("errors", |document, _| &mut document.errors),
    ("lenient_bytes", |document, _| &mut document.lenient_bytes),
    ("repairs", |document, _| &mut document.repairs),
    ("assertion_bytes", |document, _| &mut document.assertion_bytes),
    ("assertion_steps", |document, _| &mut document.assertion_steps),
    ("schema_bytes", |_, schema| &mut schema.bytes),
    ("schema_depth", |_, schema| &mut schema.depth),
    ("schema_particles", |_, schema| &mut schema.particles),
];

#[derive(Clone)]
pub struct Setting(Field, usize);

pub fn parse(text: &str) -> Result<Setting, String> {
    parse_among(text, "")
}

pub fn parse_for_schemas(text: &str) -> Result<Setting, String> {
    parse_among(text, "schema_")
}

fn parse_among(text: &str, prefix: &str) -> Result<Setting, String> {
    let fields = || FIELDS.into_iter().filter(|(name, _)| name.starts_with(prefix));
    let names = || fields().map(|(name, _)| name).collect::<Vec<_>>().join(", ");
    let (name, number) = text
        .split_once('=')
        .ok_or_else(|| format!("expected NAME=N, where NAME is one of {}", names()))?;
    let (_, field) = fields()
        .find(|(known, _)| *known == name.replace('-', "_"))
        .ok_or_else(|| format!("the limits are {}", names()))?;
    Ok(Setting(field, number.parse().map_err(|error| format!("{error}"))?))
}

pub fn apply(settings: &[Setting]) -> (Limits, SchemaLimits) {
    let (mut document, mut schema) = Default::default();
    for Setting(field, number) in settings {
        *field(&mut document, &mut schema) = *number;
    }
    (document, schema)
}
