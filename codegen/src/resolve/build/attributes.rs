//! Attribute declarations, uses and groups, and what derivation may do with them.

use std::collections::{HashMap, HashSet};

use xsdbind_runtime::engine::sort::sort_by_key;
use xsdbind_runtime::engine::{Builtin, quoted};

use super::complex::Step;
use super::{Builder, all};
use crate::load::XSI;
use crate::model::{
    Attribute, Block, Derivation, Model, Name, Span, TypeId, ValueConstraint, Wildcard,
};
use crate::resolve::builtins::id_of;
use crate::resolve::derivation::{complex, derives, describe, is_derived_from, keeps_fixed_value};
use crate::resolve::faults::{Faults, PARTICLE_BYTES};
use crate::resolve::item::{Item, ItemKey};
use crate::resolve::symbols::Space;
use crate::resolve::wildcards;

#[derive(Clone, Default)]
pub(super) struct AttributeSet {
    pub uses: Vec<Attribute>,
    pub wildcard: Option<Wildcard>,
}

impl<'s> Builder<'_, 's> {
    pub(super) fn define_attribute(&mut self, item: Item<'s>) -> Option<()> {
        let attribute = self.attribute_declaration(item, item.name())?;
        self.attributes.insert(item.key(), attribute);
        Some(())
    }

    pub(super) fn define_attribute_group(&mut self, item: Item<'s>) -> Option<()> {
        let (mut set, _) = self.declared_attributes(item, &mut vec![item.key()])?;
        set.uses = self.distinct(set.uses, &item.span())?;
        self.attribute_groups.insert(item.key(), set);
        Some(())
    }

    /// The attributes of the complex type `item`, inherited ones first.
    pub(super) fn effective_attributes(
        &mut self,
        item: Item<'s>,
        step: &Step<'s>,
    ) -> Option<AttributeSet> {
        let &Step { body, derivation, base, .. } = step;
        let span = body.span();
        let (mut own, prohibited) = self.declared_attributes(body, &mut Vec::new())?;
        if item.root().has("defaultAttributes")
            && item.flag("defaultAttributesApply") != Some(false)
        {
            self.add_attribute_group(item.root(), "defaultAttributes", &mut own, &mut Vec::new())?;
        }
        let inherited = complex(&self.model, base).map_or_else(AttributeSet::default, |base| {
            AttributeSet { uses: base.attributes.clone(), wildcard: base.any_attribute.clone() }
        });
        self.faults.spend(&span, inherited.weight())?;
        let mut set = match derivation {
            Derivation::Extension => self.extend_attributes(inherited, own, &span)?,
            Derivation::Restriction if base == TypeId::ANY_TYPE => own,
            Derivation::Restriction => {
                let set = inherited.overridden_by(own, &prohibited);
                check_restriction(
                    &self.model,
                    &set,
                    &inherited,
                    &span,
                    |name| self.symbols.has(Space::Attribute, name),
                    self.faults,
                );
                set
            }
        };
        set.uses = self.distinct(set.uses, &span)?;
        if self.is_1_1() {
            // These get no field, so they must not stand between those that do.
            sort_by_key(&mut set.uses, |attribute| attribute.name.namespace == XSI);
        }
        Some(set)
    }

    fn extend_attributes(
        &mut self,
        mut set: AttributeSet,
        own: AttributeSet,
        at: &Span,
    ) -> Option<AttributeSet> {
        set.uses.extend(own.uses);
        set.wildcard = match (set.wildcard, own.wildcard) {
            (Some(inherited), Some(own)) => match own.union(&inherited, self.model.version) {
                Some(union) => Some(union),
                None => {
                    let message = "XSD 1.0 cannot express the union of this attribute wildcard and the base type's";
                    return self.faults.refuse(at, message);
                }
            },
            (inherited, own) => own.or(inherited),
        };
        Some(set)
    }

    /// What the children of `body` allow, and the names that they prohibit.
    ///
    /// `spelt_out` has the groups of a cycle that have been gone through.
    fn declared_attributes(
        &mut self,
        body: Item<'s>,
        spelt_out: &mut Vec<ItemKey>,
    ) -> Option<(AttributeSet, HashSet<Name>)> {
        let wildcard = match body.child(&["anyAttribute"]) {
            Some(any) => Some(wildcards::read(any, self.faults)?),
            None => None,
        };
        let mut set = AttributeSet { uses: Vec::new(), wildcard };
        let mut prohibited = HashSet::new();
        all(body.children().map(|child| {
            match child.tag() {
                "attribute" if child.token("use") == Some("prohibited") => {
                    prohibited.insert(self.attribute_use(child)?.name);
                }
                "attribute" => set.uses.push(self.attribute_use(child)?),
                "attributeGroup" => self.add_attribute_group(child, "ref", &mut set, spelt_out)?,
                _ => {}
            }
            Some(())
        }))?;
        Some((set, prohibited))
    }

    /// Adds the group that an attribute of `item` names.
    fn add_attribute_group(
        &mut self,
        item: Item<'s>,
        attribute: &str,
        set: &mut AttributeSet,
        spelt_out: &mut Vec<ItemKey>,
    ) -> Option<()> {
        let target = self.symbols.referent(Space::AttributeGroup, item, attribute)?;
        // Only a group on a cycle is built before those that it refers to.
        let group = match self.attribute_groups.get(&target.key()) {
            Some(group) => group,
            None if spelt_out.contains(&target.key()) => return Some(()),
            None if spelt_out.len() >= self.depth_limit => {
                let message = format!(
                    "this cycle has more than {} groups, which is the limit",
                    self.depth_limit
                );
                return self.faults.past_limit(&item.span(), "depth", message);
            }
            None => {
                spelt_out.push(target.key());
                &self.declared_attributes(target, spelt_out)?.0
            }
        };
        self.faults.spend(&item.span(), group.weight())?;
        set.uses.extend_from_slice(&group.uses);
        match (&mut set.wildcard, &group.wildcard) {
            (Some(own), Some(other)) => match own.intersection(other, self.model.version) {
                Some(common) => *own = common,
                None => {
                    let message = "XSD 1.0 cannot express what this group's attribute wildcard has in common with the others here";
                    return self.faults.refuse(&item.span_of("ref"), message);
                }
            },
            (own @ None, other) => own.clone_from(other),
            (Some(_), None) => {}
        }
        Some(())
    }

    fn attribute_use(&mut self, item: Item<'s>) -> Option<Attribute> {
        let Some(target) = self.symbols.referent(Space::Attribute, item, "ref") else {
            return self.attribute_declaration(item, item.name_by_form("attributeFormDefault"));
        };
        let declared = self.attributes.get(&target.key())?.clone();
        self.faults.spend(&item.span(), weight(&declared))?;
        let value =
            self.value_constraint(item, declared.type_id)?.or_else(|| declared.value.clone());
        if !keeps_fixed_value(
            &self.model,
            declared.type_id,
            value.as_ref(),
            declared.value.as_ref(),
        ) {
            let message =
                format!("the declaration of {} fixes another value", quoted(&declared.name.local));
            return self.faults.refuse(
                &item.span_of(if item.has("fixed") { "fixed" } else { "default" }),
                message,
            );
        }
        let (required, doc) = (is_required(item), item.doc().or(declared.doc));
        let is_inheritable = item.flag("inheritable").unwrap_or(declared.is_inheritable);
        Some(Attribute {
            required,
            is_inheritable,
            value,
            doc,
            span: Some(item.span()),
            ..declared
        })
    }

    fn attribute_declaration(&mut self, item: Item<'s>, name: Name) -> Option<Attribute> {
        if name.local == "xmlns" {
            return self
                .faults
                .refuse(&item.span_of("name"), "an attribute cannot be named `xmlns`");
        }
        if name.namespace == XSI && !item.document.file.is_built_in {
            let message = format!("a schema cannot declare an attribute in the namespace `{XSI}`");
            return self.faults.refuse(&item.span_of("name"), message);
        }
        let type_id = self.type_of(item, "type").unwrap_or(id_of(Builtin::AnySimpleType));
        self.check_notation_is_listed(item, type_id)?;
        let value = self.value_constraint(item, type_id)?;
        Some(Attribute {
            name,
            type_id,
            required: is_required(item),
            is_inheritable: item.flag("inheritable") == Some(true),
            value,
            doc: item.doc(),
            span: Some(item.span()),
        })
    }

    /// Drops a use that two routes led to, and refuses two uses of one name, or in 1.0 two IDs.
    fn distinct(&mut self, uses: Vec<Attribute>, owner: &Span) -> Option<Vec<Attribute>> {
        let mut first_of_name = HashMap::new();
        let mut id: Option<&Attribute> = None;
        let keep = all(uses.iter().map(|attribute| {
            let (name, span) = (&attribute.name, attribute.span.as_ref().unwrap_or(owner));
            match first_of_name.insert(name, span) {
                Some(first) if first == span => return Some(false),
                Some(first) => {
                    let help = format!("it is also declared at {}", self.faults.place(first));
                    let message =
                        format!("the attribute {} is declared twice", quoted(&name.local));
                    self.faults.add(span, message).help = Some(help);
                    return None;
                }
                None => {}
            }
            if !self.is_1_1()
                && is_derived_from(&self.model, attribute.type_id, Builtin::Id)
                && let Some(other) = id.replace(attribute)
            {
                let (first, second) = (quoted(&other.name.local), quoted(&name.local));
                let message =
                    format!("{first} and {second} are both IDs, and an element can have only one");
                return self.faults.refuse(span, message);
            }
            Some(true)
        }))?;
        Some(
            uses.into_iter()
                .zip(keep)
                .filter_map(|(attribute, keep)| keep.then_some(attribute))
                .collect(),
        )
    }
}

impl AttributeSet {
    /// The result of restriction: a redeclared attribute keeps its place.
    fn overridden_by(&self, own: Self, prohibited: &HashSet<Name>) -> Self {
        let places: HashMap<&Name, usize> = self
            .uses
            .iter()
            .enumerate()
            .map(|(place, inherited)| (&inherited.name, place))
            .collect();
        let redeclared: HashSet<&Name> = own.uses.iter().map(|attribute| &attribute.name).collect();
        let kept = self
            .uses
            .iter()
            .filter(|a| !redeclared.contains(&a.name) && !prohibited.contains(&a.name));
        let mut uses: Vec<Attribute> = kept.cloned().collect();
        uses.extend(own.uses);
        sort_by_key(&mut uses, |attribute| {
            places.get(&attribute.name).copied().unwrap_or(usize::MAX)
        });
        Self { uses, wildcard: own.wildcard }
    }

    /// What a copy costs, in particles.
    fn weight(&self) -> usize {
        let wildcard = self.wildcard.as_ref().map_or(0, wildcards::bytes) / PARTICLE_BYTES;
        wildcard + self.uses.iter().map(weight).sum::<usize>()
    }
}

/// Reports each way in which `set` allows what `base` does not.
pub(super) fn check_restriction(
    model: &Model,
    set: &AttributeSet,
    base: &AttributeSet,
    at: &Span,
    is_declared: impl Fn(&Name) -> bool,
    faults: &mut Faults,
) {
    let mut unmatched: HashMap<&Name, &Attribute> =
        base.uses.iter().map(|a| (&a.name, a)).collect();
    for attribute in &set.uses {
        let reason = match unmatched.remove(&attribute.name) {
            Some(inherited) => widening(model, attribute, inherited),
            None => {
                let mut wildcard = base.wildcard.iter();
                let is_allowed = wildcard
                    .any(|any| any.admits(&attribute.name, || is_declared(&attribute.name)));
                (!is_allowed).then(|| {
                    "is not allowed by the base, so a restriction cannot add it".to_owned()
                })
            }
        };
        if let Some(reason) = reason {
            let message = format!("the attribute {} {reason}", quoted(&attribute.name.local));
            faults.add(attribute.span.as_ref().unwrap_or(at), message);
        }
    }
    for dropped in unmatched.into_values().filter(|inherited| inherited.required) {
        let name = quoted(&dropped.name.local);
        faults.add(
            at,
            format!(
                "the attribute {name} is required by the base, so a restriction cannot drop it"
            ),
        );
    }
    let reason = match (&set.wildcard, &base.wildcard) {
        (Some(_), None) => "the base has no attribute wildcard, so a restriction cannot have one",
        (Some(own), Some(base)) if !wildcards::is_subset(&own.namespaces, &base.namespaces) => {
            "the attribute wildcard allows a namespace that the base's does not"
        }
        (Some(own), Some(base)) if !own.is_within(base) => {
            "the attribute wildcard allows a name that the base's does not"
        }
        (Some(own), Some(base)) if own.process < base.process => {
            "the attribute wildcard has a weaker `processContents` than the base's"
        }
        _ => return,
    };
    faults.add(at, reason);
}

fn widening(model: &Model, attribute: &Attribute, inherited: &Attribute) -> Option<String> {
    if inherited.required && !attribute.required {
        Some("is required by the base, so a restriction cannot make it optional".to_owned())
    } else if !derives(model, attribute.type_id, inherited.type_id, Block::default()) {
        Some(format!(
            "must have a type derived from {}, as in the base",
            describe(model, inherited.type_id)
        ))
    } else if !keeps_fixed_value(
        model,
        attribute.type_id,
        attribute.value.as_ref(),
        inherited.value.as_ref(),
    ) {
        Some("must keep the fixed value that it has in the base".to_owned())
    } else if attribute.is_inheritable != inherited.is_inheritable {
        Some("must keep the `inheritable` that it has in the base".to_owned())
    } else {
        None
    }
}

fn is_required(item: Item) -> bool {
    item.token("use") == Some("required")
}

fn weight(attribute: &Attribute) -> usize {
    let value = attribute
        .value
        .as_ref()
        .map(|(ValueConstraint::Default(text) | ValueConstraint::Fixed(text))| text);
    let texts = [
        Some(&attribute.name.namespace),
        Some(&attribute.name.local),
        attribute.doc.as_ref(),
        value,
    ];
    1 + texts.into_iter().flatten().map(String::len).sum::<usize>() / PARTICLE_BYTES
}
