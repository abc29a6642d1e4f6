//! `--limit NAME=N`.

use xsdbind::{Limits, SchemaLimits};
use xsdbind_runtime::command::{Field, LIMITS, parse_limit};

const OF_SCHEMAS: [(&str, Limit); 3] = [
    ("schema_bytes", Limit::Schema(|it| &mut it.bytes)),
    ("schema_depth", Limit::Schema(|it| &mut it.depth)),
    ("schema_particles", Limit::Schema(|it| &mut it.particles)),
];

pub type Setting = (Limit, usize);

#[derive(Clone, Copy)]
pub enum Limit {
    Document(Field<Limits>),
    Schema(Field<SchemaLimits>),
}

pub fn parse(text: &str) -> Result<Setting, String> {
    let of_documents = LIMITS.map(|(name, field)| (name, Limit::Document(field)));
    parse_limit(text, &[&of_documents[..], &OF_SCHEMAS].concat())
}

pub fn parse_for_schemas(text: &str) -> Result<Setting, String> {
    parse_limit(text, &OF_SCHEMAS)
}

pub fn apply(settings: &[Setting]) -> (Limits, SchemaLimits) {
    let (mut document, mut schema) = Default::default();
    for (limit, number) in settings {
        match limit {
            Limit::Document(field) => *field(&mut document) = *number,
            Limit::Schema(field) => *field(&mut schema) = *number,
        }
    }
    (document, schema)
}
