//! The schema for schemas, as a table: what each element may have and hold, by where it stands.
//!
//! It is that of XSD 1.1. Under 1.0, the checker refuses the names that 1.1 adds.

use xsdbind_runtime::engine::Version;

use crate::load::FACETS;

pub(super) struct Rule {
    /// Besides `id`, which every element but the two inside annotations may have.
    pub attributes: &'static [(&'static str, Value)],
    pub required: &'static [&'static str],
    /// What follows the optional annotation, in order.
    pub content: &'static [Slot],
}

/// The type of an attribute.
#[derive(Clone, Copy)]
pub(super) enum Value {
    /// Free text, or what is checked when it is used: references, paths and literals.
    Text,
    Uri,
    Name,
    Boolean,
    Count,
    Positive,
    MaxOccurs,
    Namespaces,
    /// The same without `##any` and `##other`, and not empty.
    NamespaceList,
    Language,
    OneOf(&'static [&'static str]),
    /// `#all`, or a list of these.
    Methods(&'static [&'static str]),
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub tags: &'static [&'static str],
    pub is_required: bool,
    pub repeats: bool,
}

const fn optional(tags: &'static [&'static str]) -> Slot {
    Slot { tags, is_required: false, repeats: false }
}

const fn one(tags: &'static [&'static str]) -> Slot {
    Slot { tags, is_required: true, repeats: false }
}

const fn any(tags: &'static [&'static str]) -> Slot {
    Slot { tags, is_required: false, repeats: true }
}

type Attribute = (&'static str, Value);

const FORM: Value = Value::OneOf(&["qualified", "unqualified"]);
const DERIVATIONS: Value = Value::Methods(&["extension", "restriction"]);
const BLOCKS: Value = Value::Methods(&["extension", "restriction", "substitution"]);

const NAME: Attribute = ("name", Value::Name);
const REF: Attribute = ("ref", Value::Text);
const TYPE: Attribute = ("type", Value::Text);
const BASE: Attribute = ("base", Value::Text);
const DEFAULT: Attribute = ("default", Value::Text);
const FIXED: Attribute = ("fixed", Value::Text);
const FIXED_FACET: Attribute = ("fixed", Value::Boolean);
const MIN: Attribute = ("minOccurs", Value::Count);
const MAX: Attribute = ("maxOccurs", Value::MaxOccurs);
const MIXED: Attribute = ("mixed", Value::Boolean);
const NILLABLE: Attribute = ("nillable", Value::Boolean);
const ABSTRACT: Attribute = ("abstract", Value::Boolean);
const USE: Attribute = ("use", Value::OneOf(&["optional", "required", "prohibited"]));
const NAMESPACES: Attribute = ("namespace", Value::Namespaces);
const PROCESS: Attribute = ("processContents", Value::OneOf(&["strict", "lax", "skip"]));
const NOT_NAMESPACES: Attribute = ("notNamespace", Value::NamespaceList);
const NOT_NAMES: Attribute = ("notQName", Value::Text);
const TARGET: Attribute = ("targetNamespace", Value::Uri);
const INHERITABLE: Attribute = ("inheritable", Value::Boolean);
const DEFAULTS_APPLY: Attribute = ("defaultAttributesApply", Value::Boolean);
const TEST: Attribute = ("test", Value::Text);
const XPATH_NAMESPACE: Attribute = ("xpathDefaultNamespace", Value::Text);
/// Not checked as a URI, because people write paths here.
const LOCATION: Attribute = ("schemaLocation", Value::Text);

pub(super) const ANNOTATION: Slot = optional(&["annotation"]);
const SIMPLE_TYPE: Slot = optional(&["simpleType"]);
const PARTICLE: Slot = optional(&["group", "all", "choice", "sequence"]);
const ATTRIBUTES: Slot = any(&["attribute", "attributeGroup"]);
const ANY_ATTRIBUTE: Slot = optional(&["anyAttribute"]);
const DERIVATION: &[Slot] = &[one(&["restriction", "extension"])];
const ASSERTS: Slot = any(&["assert"]);
const TYPE_BODY: Slot = optional(&["simpleType", "complexType"]);
const COMPLEX_BODY: &[Slot] =
    &[optional(&["openContent"]), PARTICLE, ATTRIBUTES, ANY_ATTRIBUTE, ASSERTS];
const COMPONENTS: Slot = any(&[
    "element",
    "attribute",
    "simpleType",
    "complexType",
    "group",
    "attributeGroup",
    "notation",
]);
const DERIVED_BODY: &[Slot] = &[one(&["simpleContent", "complexContent"])];
const SIMPLE_BODY: &[Slot] = &[one(&["restriction", "list", "union"])];
const ELEMENT_BODY: &[Slot] =
    &[TYPE_BODY, any(&["alternative"]), any(&["unique", "key", "keyref"])];
const NESTED_PARTICLES: &[Slot] = &[any(&["element", "group", "choice", "sequence", "any"])];
const ALL_BODY: &[Slot] = &[any(&["element", "any", "group"])];
const IDENTITY_BODY: &[Slot] =
    &[one(&["selector"]), Slot { tags: &["field"], is_required: true, repeats: true }];
const FACET_LIST: Slot = any(FACETS);

const SCHEMA: Rule = Rule {
    attributes: &[
        ("targetNamespace", Value::Uri),
        ("version", Value::Text),
        ("elementFormDefault", FORM),
        ("attributeFormDefault", FORM),
        ("blockDefault", BLOCKS),
        ("finalDefault", Value::Methods(&["extension", "restriction", "list", "union"])),
        ("defaultAttributes", Value::Text),
        XPATH_NAMESPACE,
    ],
    required: &[],
    content: &[
        any(&["include", "import", "redefine", "override"]),
        optional(&["defaultOpenContent"]),
        COMPONENTS,
    ],
};

/// What decides an element's rule, besides its name.
pub(super) struct Context<'a> {
    pub version: Version,
    pub parent: &'a str,
    pub is_reference: bool,
    /// It has `xs:simpleContent` or `xs:complexContent` as its first child.
    pub is_derived: bool,
}

/// Whether the children of this element are top-level components.
pub(super) fn is_top(tag: &str) -> bool {
    matches!(tag, "schema" | "redefine" | "override")
}

pub(super) fn rule(tag: &str, context: &Context) -> Rule {
    let (attributes, required) = attributes(tag, context);
    Rule { attributes, required, content: content(tag, context) }
}

fn attributes(tag: &str, context: &Context) -> (&'static [Attribute], &'static [&'static str]) {
    let is_global = is_top(context.parent);
    match tag {
        "schema" => (SCHEMA.attributes, SCHEMA.required),
        "include" | "redefine" | "override" => (&[LOCATION], &["schemaLocation"]),
        "import" => (&[("namespace", Value::Uri), LOCATION], &[]),
        "documentation" | "appinfo" => (&[("source", Value::Uri)], &[]),
        "notation" => (&[NAME, ("public", Value::Text), ("system", Value::Uri)], &["name"]),
        "element" if is_global => (
            &[
                NAME,
                TYPE,
                DEFAULT,
                FIXED,
                NILLABLE,
                ABSTRACT,
                ("substitutionGroup", Value::Text),
                ("block", BLOCKS),
                ("final", DERIVATIONS),
            ],
            &["name"],
        ),
        "element" if context.is_reference => (&[REF, MIN, MAX], &[]),
        "element" => (
            &[
                NAME,
                TYPE,
                DEFAULT,
                FIXED,
                NILLABLE,
                MIN,
                MAX,
                ("block", BLOCKS),
                ("form", FORM),
                TARGET,
            ],
            &["name"],
        ),
        "attribute" if is_global => (&[NAME, TYPE, DEFAULT, FIXED, INHERITABLE], &["name"]),
        "attribute" if context.is_reference => (&[REF, USE, DEFAULT, FIXED, INHERITABLE], &[]),
        "attribute" => {
            (&[NAME, TYPE, USE, DEFAULT, FIXED, ("form", FORM), TARGET, INHERITABLE], &["name"])
        }
        "complexType" if is_global => (
            &[
                NAME,
                MIXED,
                ABSTRACT,
                ("block", DERIVATIONS),
                ("final", DERIVATIONS),
                DEFAULTS_APPLY,
            ],
            &["name"],
        ),
        "complexType" => (&[MIXED, DEFAULTS_APPLY], &[]),
        "complexContent" => (&[MIXED], &[]),
        "simpleType" if is_global && context.version == Version::V1_1 => (
            &[NAME, ("final", Value::Methods(&["extension", "restriction", "list", "union"]))],
            &["name"],
        ),
        "simpleType" if is_global => {
            (&[NAME, ("final", Value::Methods(&["restriction", "list", "union"]))], &["name"])
        }
        "restriction" if context.parent == "simpleType" => (&[BASE], &[]),
        "restriction" | "extension" => (&[BASE], &["base"]),
        "list" => (&[("itemType", Value::Text)], &[]),
        "union" => (&[("memberTypes", Value::Text)], &[]),
        "group" | "attributeGroup" if is_global => (&[NAME], &["name"]),
        "group" => (&[REF, MIN, MAX], &["ref"]),
        "attributeGroup" => (&[REF], &["ref"]),
        "all" | "choice" | "sequence" if context.parent != "group" => (&[MIN, MAX], &[]),
        "any" if matches!(context.parent, "all" | "choice" | "sequence") => {
            (&[NAMESPACES, NOT_NAMESPACES, NOT_NAMES, PROCESS, MIN, MAX], &[])
        }
        "any" | "anyAttribute" => (&[NAMESPACES, NOT_NAMESPACES, NOT_NAMES, PROCESS], &[]),
        "openContent" => (&[("mode", Value::OneOf(&["none", "interleave", "suffix"]))], &[]),
        "defaultOpenContent" => (
            &[
                ("mode", Value::OneOf(&["interleave", "suffix"])),
                ("appliesToEmpty", Value::Boolean),
            ],
            &[],
        ),
        "assert" | "assertion" => (&[TEST, XPATH_NAMESPACE], &["test"]),
        "alternative" => (&[TEST, TYPE, XPATH_NAMESPACE], &[]),
        "unique" | "key" | "keyref" if context.is_reference => (&[REF], &[]),
        "unique" | "key" => (&[NAME], &["name"]),
        "keyref" => (&[NAME, ("refer", Value::Text)], &["name", "refer"]),
        "selector" | "field" => (&[("xpath", Value::Text), XPATH_NAMESPACE], &["xpath"]),
        "explicitTimezone" => (
            &[("value", Value::OneOf(&["optional", "required", "prohibited"])), FIXED_FACET],
            &["value"],
        ),
        "pattern" | "enumeration" => (&[("value", Value::Text)], &["value"]),
        "length" | "minLength" | "maxLength" | "fractionDigits" => {
            (&[("value", Value::Count), FIXED_FACET], &["value"])
        }
        "totalDigits" => (&[("value", Value::Positive), FIXED_FACET], &["value"]),
        "whiteSpace" => (
            &[("value", Value::OneOf(&["preserve", "replace", "collapse"])), FIXED_FACET],
            &["value"],
        ),
        "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive" => {
            (&[("value", Value::Text), FIXED_FACET], &["value"])
        }
        _ => (&[], &[]),
    }
}

fn content(tag: &str, context: &Context) -> &'static [Slot] {
    match (tag, context.parent) {
        ("schema", _) => SCHEMA.content,
        ("redefine", _) => {
            const { &[any(&["simpleType", "complexType", "group", "attributeGroup"])] }
        }
        ("override", _) => &[COMPONENTS],
        ("openContent", _) => const { &[optional(&["any"])] },
        ("defaultOpenContent", _) => const { &[one(&["any"])] },
        ("alternative", _) => &[TYPE_BODY],
        ("annotation", _) => const { &[any(&["documentation", "appinfo"])] },
        ("element" | "attribute" | "unique" | "key" | "keyref", parent)
            if context.is_reference && !is_top(parent) =>
        {
            &[]
        }
        ("element", _) => ELEMENT_BODY,
        ("attribute" | "list", _) => &[SIMPLE_TYPE],
        ("complexType", _) if context.is_derived => DERIVED_BODY,
        ("complexType", _) | ("restriction" | "extension", "complexContent") => COMPLEX_BODY,
        ("simpleContent" | "complexContent", _) => DERIVATION,
        ("simpleType", _) => SIMPLE_BODY,
        ("restriction", "simpleType") => &[SIMPLE_TYPE, FACET_LIST],
        ("restriction", _) => &[SIMPLE_TYPE, FACET_LIST, ATTRIBUTES, ANY_ATTRIBUTE, ASSERTS],
        ("extension", _) => &[ATTRIBUTES, ANY_ATTRIBUTE, ASSERTS],
        ("attributeGroup", parent) if is_top(parent) => &[ATTRIBUTES, ANY_ATTRIBUTE],
        ("union", _) => const { &[any(&["simpleType"])] },
        ("group", parent) if is_top(parent) => const { &[one(&["all", "choice", "sequence"])] },
        ("all", _) => ALL_BODY,
        ("choice" | "sequence", _) => NESTED_PARTICLES,
        ("unique" | "key" | "keyref", _) => IDENTITY_BODY,
        _ => &[],
    }
}
