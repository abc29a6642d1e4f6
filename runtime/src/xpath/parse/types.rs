//! Types, kind tests, and the operators that take one.

use super::{Parsed, Parser, fail, ncname};
use crate::datatype::lexical::{is_ncname, trim};
use crate::datatype::qname::QName;
use crate::datatype::{Builtin, Prefixes, Scope, Variety, Version};
use crate::error::quoted;
use crate::schema::XSI_URI;
use crate::xpath::ast::{Cast, Expr, ItemType, NodeTest, SequenceType, TypeTest};
use crate::xpath::context::{Context, XSD_URI};
use crate::xpath::nodes::Kind;
use crate::xpath::value::Atomic;
use crate::xpath::value::cast::AtomicType;

pub(super) const KIND_TESTS: [&str; 9] = [
    "node",
    "text",
    "comment",
    "processing-instruction",
    "document-node",
    "element",
    "attribute",
    "schema-element",
    "schema-attribute",
];

/// The namespaces of a name in a string literal.
struct InLiteral<'a>(&'a Context<'a>);

impl Parser<'_> {
    /// `operand` starts at `at`.
    pub(super) fn type_operators(&mut self, mut operand: Expr, at: usize) -> Parsed<Expr> {
        if self.text.eat("cast") {
            let cast = self.single_type(operand)?;
            operand = self.cast(cast, at)?;
        }
        if self.text.eat("castable") {
            let cast = self.single_type(operand)?;
            operand = match self.literal_name(&cast) {
                Some(name) => Expr::literal(Atomic::boolean(name.is_ok())),
                None => Expr::Castable(Box::new(cast)),
            };
        }
        if self.text.eat("treat") {
            self.text.expect("as")?;
            operand = Expr::Treat(Box::new((operand, self.sequence_type()?)));
        }
        if self.text.eat("instance") {
            self.text.expect("of")?;
            operand = Expr::InstanceOf(Box::new((operand, self.sequence_type()?)));
        }
        Ok(operand)
    }

    pub(super) fn cast(&self, cast: Cast, at: usize) -> Parsed<Expr> {
        match self.literal_name(&cast) {
            Some(name) => name.map(Expr::literal).or_else(|message| fail(at, message)),
            None => Ok(Expr::Cast(Box::new(cast))),
        }
    }

    /// The type that a value may be cast to, which was named at `at`.
    pub(super) fn target(&self, name: &QName, at: usize) -> Parsed<AtomicType> {
        match self.atomic_type(name, at)? {
            AtomicType::Builtin(Builtin::AnyAtomicType | Builtin::Notation) => {
                fail(at, format!("nothing can be cast to {}", self.spelling(at)))
            }
            target => Ok(target),
        }
    }

    pub(super) fn kind_test(&mut self) -> Parsed<Option<NodeTest>> {
        let Some(name) = self.text.name_before("(").filter(|name| KIND_TESTS.contains(name)) else {
            return Ok(None);
        };
        self.text = self.text.after(name.len()).after("(".len());
        let is_bare = self.text.rest().starts_with(')');
        let kind = if name.ends_with("attribute") { Kind::Attribute } else { Kind::Element };
        let test = match name {
            "node" => NodeTest::Any,
            "text" => NodeTest::of_kind(Kind::Text),
            "element" | "attribute" if is_bare => NodeTest::of_kind(kind),
            "element" | "attribute" => self.named_test(kind)?,
            "schema-element" | "schema-attribute" => self.declared_test(kind)?,
            "document-node"
                if matches!(self.text.name_before("("), Some("element" | "schema-element")) =>
            {
                self.kind_test().map(|_| NodeTest::Nothing)?
            }
            "processing-instruction" if !is_bare => {
                let (at, target) = (self.text.at, ncname(self.text.rest()));
                match self.string()? {
                    Some(text) if !is_ncname(trim(&text)) => {
                        return fail(at, format!("{} is not a name", quoted(&text)));
                    }
                    Some(_) => {}
                    None => self.text = self.text.after(target.len()),
                }
                NodeTest::Nothing
            }
            _ => NodeTest::Nothing,
        };
        self.text.expect(")").map(|()| Some(test))
    }

    fn named_test(&mut self, kind: Kind) -> Parsed<NodeTest> {
        let name = if self.text.eat("*") { None } else { Some(self.node_name(kind)?) };
        let (namespace, local) = name.map(|it| (it.namespace().into(), it.local().into())).unzip();
        let mut typed = None;
        if self.text.eat(",") {
            let (at, name) = (self.text.at, self.qname(self.context.default_namespace)?);
            if !is_type(&name) {
                return fail(at, format!("there is no type {}", self.spelling(at)));
            }
            typed =
                Some(TypeTest { name, may_be_nil: kind == Kind::Element && self.text.eat("?") });
        }
        Ok(NodeTest::Named { kind, namespace, local, typed })
    }

    fn declared_test(&mut self, kind: Kind) -> Parsed<NodeTest> {
        let (at, name) = (self.text.at, self.node_name(kind)?);
        let is_built_in = kind == Kind::Attribute
            && name.namespace() == XSI_URI
            && matches!(
                name.local(),
                "type" | "nil" | "schemaLocation" | "noNamespaceSchemaLocation"
            );
        if !is_built_in {
            return fail(at, format!("there is no global declaration of {}", self.spelling(at)));
        }
        Ok(NodeTest::Declared(name))
    }

    fn single_type(&mut self, operand: Expr) -> Parsed<Cast> {
        self.text.expect("as")?;
        let (at, name) = (self.text.at, self.qname(self.context.default_namespace)?);
        Ok(Cast { operand, target: self.target(&name, at)?, may_be_empty: self.text.eat("?") })
    }

    fn sequence_type(&mut self) -> Parsed<SequenceType> {
        let item = if let Some(name @ ("item" | "empty-sequence")) = self.text.name_before("(") {
            self.text = self.text.after(name.len()).after("(".len());
            self.text.expect(")")?;
            if name != "item" {
                return Ok(SequenceType { item: ItemType::Any, least: 0, most: 0 });
            }
            ItemType::Any
        } else if let Some(test) = self.kind_test()? {
            ItemType::Node(test)
        } else {
            let (at, name) = (self.text.at, self.qname(self.context.default_namespace)?);
            ItemType::Atomic(self.atomic_type(&name, at)?)
        };
        let counts = [("?", (0, 1)), ("*", (0, usize::MAX)), ("+", (1, usize::MAX))];
        let (least, most) = self.text.eat_one(&counts).unwrap_or((1, 1));
        Ok(SequenceType { item, least, most })
    }

    /// Lists, `xs:anySimpleType` and `xs:error` are not atomic.
    fn atomic_type(&self, name: &QName, at: usize) -> Parsed<AtomicType> {
        match (name.local(), Version::V1_1.builtin_named(name.local())) {
            _ if !is_type(name) => fail(at, format!("there is no type {}", self.spelling(at))),
            ("untypedAtomic", _) => Ok(AtomicType::Untyped),
            (_, Some(builtin)) if is_atomic(builtin) => Ok(AtomicType::Builtin(builtin)),
            _ => fail(at, format!("{} is not an atomic type", self.spelling(at))),
        }
    }

    /// Only a literal can be cast from a string to a name, as its prefixes are known only now.
    fn literal_name(&self, cast: &Cast) -> Option<Result<Atomic, String>> {
        let AtomicType::Builtin(builtin @ Builtin::QName) = cast.target else { return None };
        let datatype = Version::V1_1.datatype(builtin);
        let value = datatype
            .parse(cast.operand.as_string_literal()?, Scope::Document(&InLiteral(self.context)));
        let value = value.map_err(|error| error.first().message.clone());
        Some(
            value.and_then(|value| Atomic::of(&value, datatype).map_err(|fault| fault.to_string())),
        )
    }
}

pub(super) fn is_type(name: &QName) -> bool {
    name.namespace() == XSD_URI
        && (matches!(name.local(), "anyType" | "untyped" | "untypedAtomic")
            || Version::V1_1.builtin_named(name.local()).is_some())
}

fn is_atomic(builtin: Builtin) -> bool {
    matches!(Version::V1_1.datatype(builtin).variety(), Variety::Atomic(_))
        && builtin.derives_from(Builtin::AnyAtomicType)
}

impl Prefixes for InLiteral<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        if prefix.is_empty() {
            Some(self.0.default_namespace)
        } else {
            self.0.prefixes.namespace(prefix)
        }
    }
}
