//! Bounds on what a document may cost.

/// Bounds on what a document may cost. Past one, reading stops with [`ErrorKind::Limit`].
///
/// ```
/// let mut limits = xsdbind_runtime::Limits::default();
/// limits.value_bytes = 1 << 20;
/// ```
///
/// [`ErrorKind::Limit`]: crate::ErrorKind::Limit
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep elements may nest. Default: 256.
    pub depth: usize,
    /// How much text entities and attribute defaults of a DOCTYPE may add to a document. Default: 1 MiB.
    pub entity_bytes: usize,
    /// The size of one text, tag, comment or DOCTYPE. Default: 32 MiB.
    pub value_bytes: usize,
    /// Attributes and namespace declarations on one element. Default: 4,096.
    pub attributes: usize,
    /// The size of a namespace name, of which each qualified name that is read holds a copy.
    /// Default: 512.
    pub namespace_bytes: usize,
    /// How many faults are reported before reading stops. Default: 100.
    pub errors: usize,
    /// How much stack reading or writing nested values may use. Default: 1.5 MiB, for a 2 MB thread.
    pub stack_bytes: usize,
    /// The size of an invalid document and its tree, of about 40 bytes an element, which a lenient
    /// read holds in memory. Default: 64 MiB. More than 1 GiB counts as 1 GiB.
    pub lenient_bytes: usize,
    /// How many repairs a lenient read may make before it refuses the document. Default: 50,000.
    pub repairs: usize,
    /// The size of an element that has an assertion, which is held in memory until it ends, and
    /// again of the values that a test holds. Default: 256 MiB. More than 1 GiB counts as 1 GiB.
    pub assertion_bytes: usize,
    /// The work of one test on an element, in operators, nodes and comparisons. Default: 200 million.
    pub assertion_steps: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            depth: 256,
            entity_bytes: 1 << 20,
            value_bytes: 32 << 20,
            attributes: 4096,
            namespace_bytes: 512,
            errors: 100,
            stack_bytes: 3 << 19,
            lenient_bytes: 64 << 20,
            repairs: 50_000,
            assertion_bytes: 256 << 20,
            assertion_steps: 200_000_000,
        }
    }
}
