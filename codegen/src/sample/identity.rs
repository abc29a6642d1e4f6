//! Mends a tree until its IDs and keys are distinct and its references point at them.
//!
//! A value at fault is replaced; where that cannot be done, the optional part around it goes.

use std::collections::HashSet;

use xsdbind_runtime::engine::sort::sort;
use xsdbind_runtime::engine::{Builtin, Scope, Value};

use super::plausible::phrase;
use super::tree::{Literal, Tree};
use super::values::Values;
use crate::model::{Identity, IdentityKind, Model, Name, TypeId};
use crate::resolve::builtins::id_of;
use crate::resolve::derivation::datatype;
use crate::resolve::value_space::{Form, Space};

/// One mend can undo another, so they are repeated until none is needed.
const PASSES: usize = 8;

type Key = Vec<Value<'static>>;

struct Mender<'a, 'm> {
    model: &'m Model,
    tree: &'a mut Tree,
    values: &'a mut Values<'m>,
    has_changed: bool,
}

/// What cannot be mended is left for the validator to find.
pub(super) fn mend<'m>(model: &'m Model, tree: &mut Tree, values: &mut Values<'m>) {
    let mut mender = Mender { model, tree, values, has_changed: true };
    for _ in 0..PASSES {
        if !std::mem::take(&mut mender.has_changed) {
            break;
        }
        let ids = mender.distinguish_ids();
        mender.point_references(&ids);
        for node in (0..mender.tree.nodes.len()).rev() {
            let Some(id) = mender.tree.nodes[node].declaration else { continue };
            for identity in &model[id].identities {
                match &identity.kind {
                    _ if mender.tree.nodes[node].is_removed => {}
                    IdentityKind::KeyRef(key) => mender.point_keyrefs(node, identity, key),
                    _ => mender.distinguish_keys(node, identity),
                }
            }
        }
    }
    let nodes = 0..mender.tree.nodes.len();
    let entities = nodes.flat_map(|node| mender.identifiers_at(node, Builtin::Entity));
    mender.tree.entities = entities.collect();
    sort(&mut mender.tree.entities);
    mender.tree.entities.dedup();
}

impl Mender<'_, '_> {
    /// Gives the IDs, in document order.
    fn distinguish_ids(&mut self) -> Vec<String> {
        let (model, mut ids, mut seen) = (self.model, Vec::new(), HashSet::new());
        for node in 0..self.tree.nodes.len() {
            let are_fresh = |names: Vec<String>| {
                names
                    .iter()
                    .enumerate()
                    .all(|(at, it)| !seen.contains(it) && !names[..at].contains(it))
            };
            if !are_fresh(self.identifiers_at(node, Builtin::Id))
                && !self
                    .replace(node, &|id, text| are_fresh(identifiers(model, id, text, Builtin::Id)))
            {
                self.remove(node);
            }
            let names = self.identifiers_at(node, Builtin::Id);
            ids.extend(names.into_iter().filter(|name| seen.insert(name.clone())));
        }
        ids
    }

    fn point_references(&mut self, ids: &[String]) {
        let known: HashSet<_> = ids.iter().collect();
        let model = self.model;
        let resolve = |names: Vec<String>| names.iter().all(|name| known.contains(name));
        for node in 0..self.tree.nodes.len() {
            if resolve(self.identifiers_at(node, Builtin::IdRef)) {
                continue;
            }
            let Some(type_id) = self.type_at(node) else { continue };
            let space = Space::of(model, type_id);
            let count = if let Form::List(_) = space.form { space.lengths().0.max(1) } else { 1 };
            let start = self.values.random.between(0, ids.len() as u64) as usize;
            let mut targets = ids.iter().cycle().skip(start).take(ids.len().min(200));
            let is_mended = targets
                .any(|id| self.set(node, &vec![id.as_str(); count as usize].join(" ")))
                || self.adopt_id(node, &known)
                || self.set(node, "")
                || matches!(space.form, Form::Union(_))
                    && self.replace(node, &|id, text| {
                        resolve(identifiers(model, id, text, Builtin::IdRef))
                    });
            if !is_mended {
                self.remove(node);
            }
        }
    }

    /// Where a reference cannot change, an ID that nothing points at takes its value.
    fn adopt_id(&mut self, reference: usize, known: &HashSet<&String>) -> bool {
        let nodes = 0..self.tree.nodes.len();
        let used: HashSet<_> =
            nodes.clone().flat_map(|node| self.identifiers_at(node, Builtin::IdRef)).collect();
        let wanted = self.identifiers_at(reference, Builtin::IdRef);
        wanted.iter().filter(|name| !known.contains(name)).all(|name| {
            nodes.clone().any(|node| match self.identifiers_at(node, Builtin::Id).as_slice() {
                [id] => id == name || !used.contains(id) && self.set(node, name),
                _ => false,
            })
        })
    }

    fn distinguish_keys(&mut self, scope: usize, identity: &Identity) {
        let (model, mut seen) = (self.model, HashSet::new());
        for target in self.tree.select(scope, &identity.selector) {
            let Some((fields, key)) = self.key_of(target, identity) else { continue };
            let is_fresh = !seen.contains(&key)
                || fields.iter().enumerate().any(|(index, field)| {
                    self.replace(*field, &|id, text| {
                        let mut changed = key.clone();
                        parse(model, id, text).is_some_and(|value| {
                            changed[index] = value;
                            !seen.contains(&changed)
                        })
                    })
                });
            if !is_fresh {
                self.remove(fields.last().copied().unwrap_or(target));
            }
            seen.extend(self.key_of(target, identity).map(|(_, key)| key));
        }
    }

    fn point_keyrefs(&mut self, scope: usize, identity: &Identity, key_name: &Name) {
        let (model, mut keys) = (self.model, Vec::new());
        for holder in self.tree.subtree(scope) {
            let declared = self.tree.nodes[holder].declaration.iter();
            let identities = declared.flat_map(|id| &model[*id].identities);
            for key in identities.filter(|it| it.name == *key_name).collect::<Vec<_>>() {
                let targets = self.tree.select(holder, &key.selector);
                keys.extend(targets.into_iter().filter_map(|target| self.key_of(target, key)));
            }
        }
        let mut known: HashSet<_> = keys.iter().map(|(_, key)| key.clone()).collect();
        // Taking the keys in turn keeps references distinct, where they must be.
        self.values.random.shuffle(&mut keys);
        for (turn, target) in self.tree.select(scope, &identity.selector).into_iter().enumerate() {
            let Some((fields, key)) = self.key_of(target, identity) else { continue };
            if known.contains(&key) {
                continue;
            }
            let mut sources = keys.iter().cycle().skip(turn).take(keys.len().min(50));
            if sources.any(|(source, _)| self.copy(source, &fields)) {
                continue;
            }
            // The reference may have the narrower type.
            if keys.iter().cycle().skip(turn).take(1).any(|(source, _)| self.copy(&fields, source))
            {
                known.insert(key);
            } else {
                self.remove(fields.last().copied().unwrap_or(target));
            }
        }
    }

    /// The nodes of a target's fields, and their values, if it has them all.
    fn key_of(&mut self, target: usize, identity: &Identity) -> Option<(Vec<usize>, Key)> {
        let (mut fields, mut key) = (Vec::new(), Vec::new());
        let is_key = identity.kind == IdentityKind::Key;
        for paths in &identity.fields {
            for node in self.tree.select(target, paths).into_iter().skip(1) {
                self.remove(node);
            }
            if self.tree.nodes[target].is_removed {
                return None;
            }
            let Some(&field) = self.tree.select(target, paths).first() else {
                if is_key {
                    self.remove(target);
                    return None;
                }
                continue;
            };
            self.give_simple_type(field);
            let node = &self.tree.nodes[field];
            let is_nillable = node.declaration.is_some_and(|id| self.model[id].nillable);
            match self.value_at(field) {
                Some(value) if !(is_key && is_nillable) => {
                    fields.push(field);
                    key.push(value);
                }
                _ if node.is_nil && !is_key => {}
                _ => self.remove(field),
            }
        }
        (key.len() == identity.fields.len()).then_some((fields, key))
    }

    /// An element of `xs:anyType` can be a field only if `xsi:type` gives it a simple type.
    fn give_simple_type(&mut self, field: usize) {
        let node = &mut self.tree.nodes[field];
        let declared = node.declaration.map(|id| &self.model[id]);
        if declared.is_some_and(|it| it.type_id == TypeId::ANY_TYPE && it.value.is_none())
            && node.xsi_type.is_none()
            && !node.is_nil
        {
            node.xsi_type = Some(id_of(Builtin::String));
            let text = phrase(&mut self.values.random);
            node.value = Some(Literal { text, type_id: node.xsi_type, is_fixed: false });
        }
    }

    /// Gives `to` the values of `from`, if that makes them equal.
    fn copy(&mut self, from: &[usize], to: &[usize]) -> bool {
        let texts = from.iter().zip(to).map(|(from, to)| {
            let text = &self.tree.nodes[*from].value.as_ref()?.text;
            let (wanted, literal) = (self.value_at(*from)?, self.tree.nodes[*to].value.as_ref()?);
            let text = if literal.is_fixed { &literal.text } else { text };
            (parse(self.model, literal.type_id?, text)? == wanted).then(|| text.clone())
        });
        let Some(texts) = texts.collect::<Option<Vec<_>>>() else { return false };
        for (node, text) in to.iter().zip(texts) {
            self.set(*node, &text);
        }
        true
    }

    fn replace(&mut self, node: usize, is_wanted: &dyn Fn(TypeId, &str) -> bool) -> bool {
        let Some(id) = self.type_at(node) else { return false };
        let place = &self.tree.nodes[node].name.local;
        let found = self.values.such_that(id, place, &|text| is_wanted(id, text));
        found.is_some_and(|text| self.set(node, &text))
    }

    /// False if the node cannot have this value.
    fn set(&mut self, node: usize, text: &str) -> bool {
        let (model, node) = (self.model, &mut self.tree.nodes[node]);
        let Some(literal) = node.value.as_mut().filter(|literal| {
            !literal.is_fixed && literal.type_id.is_some_and(|id| parse(model, id, text).is_some())
        }) else {
            return false;
        };
        (literal.text, node.is_implied, self.has_changed) = (text.to_owned(), false, true);
        true
    }

    fn remove(&mut self, node: usize) {
        self.has_changed |= self.tree.remove(node);
    }

    fn type_at(&self, node: usize) -> Option<TypeId> {
        Some(&self.tree.nodes[node]).filter(|node| !node.is_removed)?.value.as_ref()?.type_id
    }

    fn value_at(&self, node: usize) -> Option<Value<'static>> {
        parse(self.model, self.type_at(node)?, &self.tree.nodes[node].value.as_ref()?.text)
    }

    fn identifiers_at(&self, node: usize, kind: Builtin) -> Vec<String> {
        let typed = self.type_at(node).zip(self.tree.nodes[node].value.as_ref());
        typed.map_or_else(Vec::new, |(id, it)| identifiers(self.model, id, &it.text, kind))
    }
}

fn parse(model: &Model, id: TypeId, text: &str) -> Option<Value<'static>> {
    datatype(model, id)?.parse(text, Scope::Expanded).ok().map(Value::into_owned)
}

fn identifiers(model: &Model, id: TypeId, text: &str, wanted: Builtin) -> Vec<String> {
    let mut names = Vec::new();
    if let Some(datatype) = datatype(model, id).filter(|it| it.has_identifiers())
        && let Ok(value) = datatype.parse(text, Scope::Expanded)
    {
        datatype.identifiers(&value, &mut |kind, name| {
            names.extend((kind == wanted).then(|| name.to_owned()));
        });
    }
    names
}
