//! Resolved schema components: plain data, every reference followed, every constraint checked.
//!
//! Groups and attribute groups are expanded, and a complex type holds its effective content and
//! attributes, inherited ones first.

use std::collections::BTreeSet;
use std::ops::{Index, Range};
use std::path::PathBuf;
use std::sync::Arc;

use xsdbind_runtime::engine::{Builtin, Datatype, ExplicitTimezone, Facet, Version, WhiteSpace};

#[derive(Debug)]
pub(crate) struct Model {
    pub version: Version,
    /// Every schema document, in the order first reached.
    pub files: Vec<SourceFile>,
    /// `xs:anyType` first, then the built-in simple types, then the schemas' own.
    pub types: Vec<Type>,
    /// Global and local declarations. One inside a named group is shared by all its uses.
    pub elements: Vec<Element>,
    /// Global declarations only.
    pub attributes: Vec<Attribute>,
    pub choices: Choices,
}

/// What the set's owner has chosen. Each alias is what a sender writes, and what the schemas have.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Choices {
    /// The most that element wildcards demand. Their `process` already says no more.
    pub wildcards: Option<Process>,
    pub namespace_aliases: Vec<(String, String)>,
    pub name_aliases: Vec<(String, String)>,
}

#[derive(Debug)]
pub(crate) struct SourceFile {
    pub path: PathBuf,
    /// Decoded, as spans count it.
    pub text: std::sync::Arc<str>,
    /// The target namespace, adopted or its own; empty for none.
    pub namespace: String,
    /// The `(prefix, namespace)` pairs declared on `xs:schema`.
    pub prefixes: Vec<(String, String)>,
    /// Documentation of the schema as a whole.
    pub doc: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Span {
    /// An index into [`Model::files`].
    pub file: usize,
    pub bytes: Range<usize>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Name {
    /// Empty for no namespace.
    pub namespace: String,
    pub local: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ElementId(pub usize);

impl TypeId {
    pub const ANY_TYPE: Self = Self(0);
}

#[derive(Debug)]
pub(crate) struct Type {
    /// Unique in the model. An anonymous type is named by its path, which has a `/`, so that no
    /// document can name it:
    ///
    /// | Type of | `local` |
    /// |---|---|
    /// | global element `order`, global attribute `unit` | `/order`, `/@unit` |
    /// | local element or attribute of type `T` (named or a path) | `T/item`, `T/@unit` |
    /// | local element of group `G`, attribute of attribute group `G` | `G()/item`, `G()/@unit` |
    /// | inline base, list item, second union member, simple content of `T` | `T/#base`, `T/#item`, `T/#2`, `T/#content` |
    /// | what a redefinition of `T` replaced | `T/#original` |
    /// | second alternative of the element whose type would be `P` | `P/#alternative2` |
    ///
    /// A path that would repeat gets `[2]`, `[3]` and so on.
    pub name: Name,
    /// `xs:anyType` is its own base; lists and unions have `xs:anySimpleType`.
    pub base: TypeId,
    pub kind: TypeKind,
    pub doc: Option<String>,
    /// `None` for what is built in.
    pub span: Option<Span>,
}

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each type, and it is never moved")]
pub(crate) enum TypeKind {
    Simple(SimpleType),
    Complex(ComplexType),
}

#[derive(Debug)]
pub(crate) struct SimpleType {
    pub definition: SimpleDefinition,
    /// Checks values against this type and all it derives from.
    pub datatype: Arc<Datatype>,
    /// The tag and place of each facet of this step, enumeration values in their order.
    pub facet_spans: Vec<(String, Span)>,
}

#[derive(Debug)]
pub(crate) enum SimpleDefinition {
    Builtin(Builtin),
    /// The facets of this step alone.
    Restriction(Box<Facets>),
    List(TypeId),
    Union(Vec<TypeId>),
}

/// Values are literals: the schema's text, with its whitespace as its type sees it, and any QName
/// expanded to `{namespace}prefix:local`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Facets {
    pub length: Option<u64>,
    pub min_length: Option<u64>,
    pub max_length: Option<u64>,
    pub patterns: Vec<String>,
    pub enumeration: Vec<Enumerant>,
    pub white_space: Option<WhiteSpace>,
    pub min_inclusive: Option<String>,
    pub min_exclusive: Option<String>,
    pub max_inclusive: Option<String>,
    pub max_exclusive: Option<String>,
    pub total_digits: Option<u64>,
    pub fraction_digits: Option<u64>,
    pub timezone: Option<ExplicitTimezone>,
    pub assertions: Vec<Arc<Test>>,
}

/// An XPath expression that is known to compile.
#[derive(Debug)]
pub(crate) struct Test {
    pub source: String,
    /// The `(prefix, namespace)` pairs that it may use.
    pub prefixes: Vec<(String, String)>,
    /// That of element and type names without a prefix.
    pub default_namespace: String,
    /// What the schema says of a failure.
    pub message: Option<String>,
    /// The name of its file, and its line.
    pub place: (String, u64),
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Enumerant {
    pub value: String,
    /// As the schema has it, padding and all. Rust names follow this.
    pub spelling: String,
    pub doc: Option<String>,
}

#[derive(Debug)]
pub(crate) struct ComplexType {
    pub derivation: Derivation,
    pub is_abstract: bool,
    pub block: Block,
    /// Prohibited ones are left out.
    pub attributes: Vec<Attribute>,
    pub any_attribute: Option<Wildcard>,
    pub content: Content,
    /// A child may fit two particles. An element then wins over a wildcard, and of two elements
    /// the first.
    pub is_ambiguous: bool,
    /// Only beside [`Content::Elements`].
    pub open_content: Option<OpenContent>,
    /// Inherited ones first.
    pub assertions: Vec<Arc<Test>>,
}

/// Takes the children that the particle has no place for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct OpenContent {
    /// They may stand anywhere, and not only last.
    pub is_interleaved: bool,
    pub wildcard: Wildcard,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Derivation {
    Extension,
    Restriction,
}

/// What may not stand in for an element or type, `blockDefault` applied.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    pub extension: bool,
    pub restriction: bool,
    pub substitution: bool,
}

#[derive(Debug, Clone)]
pub(crate) enum Content {
    Empty,
    Simple(TypeId),
    Elements { particle: Particle, mixed: bool },
}

#[derive(Debug, Clone)]
pub(crate) struct Particle {
    /// Bounds past `u64::MAX` are held as that.
    pub min: u64,
    /// `None` is unbounded.
    pub max: Option<u64>,
    pub term: Term,
    pub doc: Option<String>,
    pub span: Option<Span>,
}

#[derive(Debug, Clone)]
pub(crate) enum Term {
    Element(ElementId),
    Wildcard(Wildcard),
    Group(Group),
}

#[derive(Debug, Clone)]
pub(crate) struct Group {
    pub compositor: Compositor,
    pub particles: Vec<Particle>,
    /// The `xs:group` that this came from.
    pub name: Option<Name>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Compositor {
    Sequence,
    Choice,
    All,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Wildcard {
    pub namespaces: Namespaces,
    pub process: Process,
    pub exclusions: Exclusions,
}

/// `notQName`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Exclusions {
    pub names: BTreeSet<Name>,
    /// Every name that has a global declaration.
    pub declared: bool,
    /// The elements of the same content model. In a finished model they are among `names`.
    pub siblings: bool,
}

/// Sorted lists, in which the empty string is no namespace.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Namespaces {
    Only(Vec<String>),
    /// `##any` excepts nothing; `##other` excepts the target namespace and no namespace.
    Except(Vec<String>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Process {
    Skip,
    Lax,
    Strict,
}

#[derive(Debug)]
pub(crate) struct Element {
    pub name: Name,
    pub is_global: bool,
    pub type_id: TypeId,
    pub value: Option<ValueConstraint>,
    pub nillable: bool,
    pub is_abstract: bool,
    pub block: Block,
    /// Those named by `substitutionGroup`.
    pub heads: Vec<ElementId>,
    /// The other elements that may stand for this one: transitive, not abstract, not blocked, by name.
    pub substitutes: Vec<ElementId>,
    /// The same for abstract ones, which only XSD 1.1 counts as rivals in a content model.
    pub abstract_substitutes: Vec<ElementId>,
    pub identities: Vec<Identity>,
    /// The first whose test holds gives the type. If there are any, the last has no test.
    pub alternatives: Vec<Alternative>,
    pub doc: Option<String>,
    pub span: Option<Span>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Alternative {
    pub test: Option<Arc<Test>>,
    pub type_id: TypeId,
}

/// A global declaration, or a use in a complex type.
#[derive(Debug, Clone)]
pub(crate) struct Attribute {
    pub name: Name,
    pub type_id: TypeId,
    pub required: bool,
    /// The alternatives of descendants see it.
    pub is_inheritable: bool,
    /// The use's own, or else the declaration's.
    pub value: Option<ValueConstraint>,
    pub doc: Option<String>,
    pub span: Option<Span>,
}

/// Holds a literal, as [`Facets`] does.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum ValueConstraint {
    Default(String),
    Fixed(String),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Identity {
    pub name: Name,
    pub kind: IdentityKind,
    /// Alternatives, joined by `|` in the schema.
    pub selector: Vec<XPath>,
    pub fields: Vec<Vec<XPath>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum IdentityKind {
    Unique,
    Key,
    KeyRef(Name),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct XPath {
    /// Starts with `.//`.
    pub descendants: bool,
    /// `.` steps are left out.
    pub steps: Vec<NameTest>,
    pub attribute: Option<NameTest>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum NameTest {
    Any,
    Namespace(String),
    Name(Name),
}

impl Facets {
    /// Every facet but the enumeration and the assertions.
    pub fn single_valued(&self) -> impl Iterator<Item = Facet<'_>> {
        let facets = [
            self.white_space.map(Facet::WhiteSpace),
            self.length.map(Facet::Length),
            self.min_length.map(Facet::MinLength),
            self.max_length.map(Facet::MaxLength),
            self.min_inclusive.as_deref().map(Facet::MinInclusive),
            self.min_exclusive.as_deref().map(Facet::MinExclusive),
            self.max_inclusive.as_deref().map(Facet::MaxInclusive),
            self.max_exclusive.as_deref().map(Facet::MaxExclusive),
            self.total_digits.map(Facet::TotalDigits),
            self.fraction_digits.map(Facet::FractionDigits),
            self.timezone.map(Facet::ExplicitTimezone),
        ];
        facets
            .into_iter()
            .flatten()
            .chain(self.patterns.iter().map(|pattern| Facet::Pattern(pattern)))
    }
}

impl Test {
    /// For people to read.
    pub fn one_line(&self) -> String {
        Vec::from_iter(self.source.split_ascii_whitespace()).join(" ")
    }
}

/// Two tests are equal if they mean the same.
impl PartialEq for Test {
    fn eq(&self, other: &Self) -> bool {
        (&self.source, &self.prefixes, &self.default_namespace)
            == (&other.source, &other.prefixes, &other.default_namespace)
    }
}

impl Element {
    /// The declared type, and that of each alternative.
    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        std::iter::once(self.type_id).chain(self.alternatives.iter().map(|it| it.type_id))
    }
}

impl Particle {
    /// Its elements and wildcards, in order.
    pub fn leaves(&self) -> Vec<&Self> {
        match &self.term {
            Term::Group(group) => group.particles.iter().flat_map(Self::leaves).collect(),
            _ => vec![self],
        }
    }

    fn wildcards_mut(&mut self) -> Vec<&mut Wildcard> {
        match &mut self.term {
            Term::Wildcard(wildcard) => vec![wildcard],
            Term::Group(group) => {
                group.particles.iter_mut().flat_map(Self::wildcards_mut).collect()
            }
            Term::Element(_) => Vec::new(),
        }
    }
}

impl ComplexType {
    /// Those of its particle, and that of its open content.
    pub fn element_wildcards_mut(&mut self) -> Vec<&mut Wildcard> {
        let Content::Elements { particle, .. } = &mut self.content else { return Vec::new() };
        let mut wildcards = particle.wildcards_mut();
        wildcards.extend(self.open_content.as_mut().map(|open| &mut open.wildcard));
        wildcards
    }
}

impl NameTest {
    pub fn matches(&self, name: &Name) -> bool {
        match self {
            Self::Any => true,
            Self::Namespace(namespace) => *namespace == name.namespace,
            Self::Name(own) => own == name,
        }
    }
}

impl ValueConstraint {
    pub fn literal(&self) -> &str {
        let (Self::Default(literal) | Self::Fixed(literal)) = self;
        literal
    }

    pub fn fixed(&self) -> Option<&str> {
        matches!(self, Self::Fixed(_)).then(|| self.literal())
    }
}

impl Index<TypeId> for Model {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.types[id.0]
    }
}

impl Index<ElementId> for Model {
    type Output = Element;

    fn index(&self, id: ElementId) -> &Element {
        &self.elements[id.0]
    }
}
