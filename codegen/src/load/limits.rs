//! Bounds on what a set of schemas may cost.

/// Bounds on what a set of schemas may cost. Past one, loading stops with [`ErrorKind::Limit`].
///
/// [`ErrorKind::Limit`]: crate::ErrorKind::Limit
///
/// On the command line, the first three are `schema_bytes`, `schema_depth` and `schema_particles`.
/// These limits are fixed:
///
/// | Fixed limit | Value |
/// |---|---|
/// | Nesting of groups and classes in a pattern | 50 |
/// | Parts of a pattern, with its counted repeats written out | 200,000 |
/// | Character ranges in all the classes of a pattern | 1,000,000 |
/// | The automaton of one restriction's patterns | 64 MiB |
/// | Ways at once of dividing children among nested counted repeats | 256 |
///
/// Occurrence bounds are counters, so `maxOccurs="4000000000"` costs what `2` costs. A value of a
/// union is tried against each member in turn, except that enumerations of strings are looked up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct SchemaLimits {
    /// The size of all schema and catalog files together. Default: 64 MiB.
    pub bytes: usize,
    /// How deep a schema's elements may nest, how deep model groups may nest once references to
    /// groups are expanded, and how long a chain of definitions may be. Default: 256.
    pub depth: usize,
    /// Particles, attribute uses and union members in all types together, once groups are expanded
    /// and inherited content is copied. It also bounds the work of comparing content models.
    /// Default: 1,000,000.
    pub particles: usize,
    /// How many faults are reported. Default: 500.
    pub errors: usize,
}

impl Default for SchemaLimits {
    fn default() -> Self {
        Self { bytes: 64 << 20, depth: 256, particles: 1_000_000, errors: 500 }
    }
}

/// How to get past the limit in this field.
pub(crate) fn limit_help(field: &str) -> String {
    format!(
        "if the schemas are trusted, raise `SchemaLimits::{field}`, or pass `--limit schema_{field}=N`"
    )
}
