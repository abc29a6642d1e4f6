//! Whether nodes pass tests, and sequences have types.

use super::{Evaluator, Focus, Item, Sequence, one};
use crate::datatype::qname::QName;
use crate::schema::{Element, Schema, TypeId};
use crate::xpath::ast::{Expr, ItemType, NodeTest, SequenceType, TypeTest};
use crate::xpath::context::XSD_URI;
use crate::xpath::fault::{Result, dynamic};
use crate::xpath::nodes::{Kind, Node};

impl Evaluator<'_> {
    pub(super) fn instance_of(
        &mut self,
        operand: &Expr,
        expected: &SequenceType,
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let items = self.eval(operand, focus)?;
        one(self.fits(&items, expected))
    }

    pub(super) fn treat(
        &mut self,
        operand: &Expr,
        expected: &SequenceType,
        focus: Focus<'_>,
    ) -> Result<Sequence> {
        let items = Some(self.eval(operand, focus)?).filter(|items| self.fits(items, expected));
        items.ok_or_else(|| dynamic("XPDY0050", "a value lacks the type that it is treated as"))
    }

    pub(super) fn passes(&self, node: Node, test: &NodeTest) -> bool {
        match test {
            NodeTest::Any => true,
            NodeTest::Nothing => false,
            NodeTest::Named { kind, .. } | NodeTest::Declared(kind, _) if *kind != node.kind() => {
                false
            }
            NodeTest::Named { namespace, local, typed, .. } => {
                let name = self.nodes.name(node);
                local.as_deref().is_none_or(|local| local == name.local)
                    && namespace.as_deref().is_none_or(|namespace| namespace == name.namespace)
                    && typed.as_ref().is_none_or(|typed| self.has_type(node, typed))
            }
            NodeTest::Declared(_, name) => {
                self.nodes.schema.is_some_and(|schema| self.is_declared_as(schema, node, name))
            }
        }
    }

    fn fits(&self, items: &[Item], expected: &SequenceType) -> bool {
        (expected.least..=expected.most).contains(&items.len())
            && items.iter().all(|item| match (item, &expected.item) {
                (_, ItemType::Any) => true,
                (Item::Atomic(atom), ItemType::Atomic(atomic)) => atom.is_instance_of(atomic),
                (Item::Node(node), ItemType::Node(test)) => self.passes(*node, test),
                _ => false,
            })
    }

    fn has_type(&self, node: Node, TypeTest { name, may_be_nil }: &TypeTest) -> bool {
        let Some((schema, own)) = self.nodes.schema.zip(self.nodes.type_id(node)) else {
            let ancestry: &[&str] = match node.kind() {
                Kind::Element => &["untyped", "anyType"],
                _ => &["untypedAtomic", "anyAtomicType", "anySimpleType", "anyType"],
            };
            return name.namespace() == XSD_URI && ancestry.contains(&name.local());
        };
        let is_named = |id| {
            let step = &schema.type_of(id).name;
            step.local() == name.local() && schema.uri(step) == name.namespace()
        };
        (*may_be_nil || !self.nodes.is_nil(node)) && schema.ancestry(own).any(is_named)
    }

    fn is_declared_as(&self, schema: &Schema, node: Node, declared: &QName) -> bool {
        let (own, namespace) = (self.nodes.name(node), schema.namespace_id(declared.namespace()));
        let derives_from = |expected: TypeId| {
            self.nodes
                .type_id(node)
                .is_some_and(|own| schema.ancestry(own).any(|id| id == expected))
        };
        if node.kind() == Kind::Attribute {
            let global = schema.global_attribute(namespace, declared.local());
            return own.is(declared.namespace(), declared.local())
                && global.is_none_or(|it| derives_from(it.type_id));
        }
        let Some(head) = schema.global_element(namespace, declared.local()) else { return false };
        let fits = |element: &Element| {
            own.is(schema.uri(&element.name), element.name.local())
                && derives_from(element.type_id)
                && (element.nillable || !self.nodes.is_nil(node))
        };
        schema.element(head).substitutes.iter().chain([&head]).any(|id| fits(schema.element(*id)))
    }
}
