//! Choices about reading and writing.

use crate::Limits;

/// How to read a document.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Repair what can be repaired, with a warning for each repair. See [`Self::lenient`].
    pub lenient: bool,
    /// What the document may cost.
    pub limits: Limits,
}

/// How to write a document.
///
/// ```
/// use xsdbind_runtime::{AnyElement, WriteOptions};
///
/// let note = AnyElement::from_xml("<note xmlns='urn:n'>5 €</note>")?;
/// let options =
///     WriteOptions::default().prefix("N", "urn:n").encoding("US-ASCII").without_declaration();
/// let mut bytes = Vec::new();
/// options.write_to(&note, &mut bytes)?;
/// assert!(bytes.starts_with(b"<N:note ") && bytes.ends_with(b">5 &#x20AC;</N:note>\n"));
/// # Ok::<(), xsdbind_runtime::Error>(())
/// ```
///
/// A choice that would give bad XML is an error when a document is written.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Put elements on lines of their own, wherever whitespace means nothing.
    pub indent: bool,
    /// Of these, `errors`, `stack_bytes` and the two for assertions apply.
    pub limits: Limits,
    /// Each with its namespace. The default's is empty.
    pub(crate) prefixes: Vec<(String, String)>,
    pub(crate) omits_declaration: bool,
    /// Each namespace with its schema's location.
    pub(crate) schema_locations: Vec<(String, String)>,
    /// Each address with its media type.
    pub(crate) stylesheets: Vec<(String, String)>,
    pub(crate) encoding: Option<String>,
}

impl ReadOptions {
    /// Accepts a document that is nearly valid, and gives a valid value.
    ///
    /// Unknown elements, attributes and text are dropped, and so are optional items that are
    /// invalid. Children are put in order, and names are corrected in letter case. Each repair is a
    /// located warning, and `xsdbind::Schema::validate_with` lists them all. Something required that
    /// is missing is still an error. The whole document is held in memory, even from a stream.
    pub fn lenient() -> Self {
        Self { lenient: true, ..Self::default() }
    }
}

impl WriteOptions {
    /// Indented, for people to read.
    pub fn pretty() -> Self {
        Self { indent: true, ..Self::default() }
    }

    /// Gives a namespace this prefix, in place of the one that it was read with or the schema's.
    ///
    /// The empty prefix makes it the default namespace, and `prefix("", "")` asks for none.
    #[must_use]
    pub fn prefix(mut self, prefix: impl Into<String>, namespace: impl Into<String>) -> Self {
        let (prefix, namespace) = (prefix.into(), namespace.into());
        // A default namespace may have a prefix too, for its attributes.
        self.prefixes.retain(|(old, uri)| *uri != namespace || old.is_empty() != prefix.is_empty());
        self.prefixes.push((prefix, namespace));
        self
    }

    /// Leaves out `<?xml ...?>`.
    #[must_use]
    pub fn without_declaration(self) -> Self {
        Self { omits_declaration: true, ..self }
    }

    /// Adds a pair to the root's `xsi:schemaLocation`, which then replaces any that was read.
    ///
    /// The namespace `""` sets `xsi:noNamespaceSchemaLocation`.
    #[must_use]
    pub fn schema_location(
        mut self,
        namespace: impl Into<String>,
        location: impl Into<String>,
    ) -> Self {
        let namespace = namespace.into();
        self.schema_locations.retain(|(old, _)| *old != namespace);
        self.schema_locations.push((namespace, location.into()));
        self
    }

    /// Adds an `<?xml-stylesheet ...?>`, with a media type such as `text/xsl`.
    #[must_use]
    pub fn stylesheet(mut self, href: impl Into<String>, media_type: impl Into<String>) -> Self {
        self.stylesheets.push((href.into(), media_type.into()));
        self
    }

    /// Writes bytes in any encoding that can be read, with references for the characters it lacks.
    ///
    /// It is for [`write_to`](Self::write_to) and [`stream_to`](crate::Root::stream_to).
    #[must_use]
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }
}
