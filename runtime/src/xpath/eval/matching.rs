//! Whether nodes pass tests, and sequences have types.

use super::{Evaluator, Focus, Item, Sequence, one};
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
            NodeTest::Named { kind, .. } if *kind != node.kind() => false,
            NodeTest::Named { namespace, local, typed, .. } => {
                let name = self.nodes.name(node);
                local.as_deref().is_none_or(|local| local == name.local)
                    && namespace.as_deref().is_none_or(|namespace| namespace == name.namespace)
                    && typed.as_ref().is_none_or(|typed| self.has_type(node, typed))
            }
            NodeTest::Declared(attribute) => {
                node.kind() == Kind::Attribute
                    && self.nodes.schema.is_some()
                    && self.nodes.has_name(node, attribute.namespace(), attribute.local())
            }
        }
    }

    fn fits(&self, items: &[Item], expected: &SequenceType) -> bool {
        (expected.least..=expected.most).contains(&items.len())
            && items.iter().all(|item| match (item, &expected.item) {
                (_, ItemType::Any) => true,
                (Item::Atomic(atom), ItemType::Atomic(atomic)) => atom.is_instance_of(*atomic),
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
}
