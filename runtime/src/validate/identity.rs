//! `xs:unique`, `xs:key` and `xs:keyref`, checked as the document streams by.

use std::collections::hash_map::{Entry, HashMap};

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::{Holds, Remembered, Site, Validator, fault};
use crate::datatype::Value;
use crate::description::IdentityKind;
use crate::error::quoted;
use crate::schema::{Element, Identity, IdentityId};
use crate::{Diagnostic, ErrorKind, xml};

type Key = Vec<Value<'static>>;

/// Whether each key is usable: one that two descendants both hold is not.
type Table = HashMap<Key, bool>;
type Tables = FxHashMap<IdentityId, Table>;

#[derive(Default)]
pub(super) struct Identities<'s> {
    /// The open elements, from the outermost one that has a constraint. Depths count these.
    names: Vec<(u32, CompactString)>,
    scopes: Vec<Scope<'s>>,
    /// The open elements that have constraints, each with the place of its first scope.
    owners: Vec<(&'s Element, usize)>,
    targets: Vec<Target>,
    /// How many keyrefs in scope refer to each key.
    wanted: FxHashMap<IdentityId, usize>,
    /// For each depth that has any, the keys of closed descendants, for a keyref further up.
    inherited: Vec<(usize, Tables)>,
    /// Scratch space.
    places: Vec<usize>,
    /// The keys since a checkpoint, each with the place of its scope.
    journal: Option<Vec<(usize, Key)>>,
}

/// What concerns the elements that were open at a checkpoint.
pub(super) struct Outer {
    names: usize,
    owners: usize,
    /// How many each scope had.
    references: Vec<usize>,
    targets: Vec<Target>,
    wanted: FxHashMap<IdentityId, usize>,
    /// Set aside, so that what later children leave can be told from it.
    inherited: Vec<(usize, Tables)>,
}

/// One constraint on one open element.
struct Scope<'s> {
    id: IdentityId,
    identity: &'s Identity,
    depth: usize,
    keys: Table,
    references: Vec<Reference>,
}

/// An open element that a selector picked.
#[derive(Clone)]
struct Target {
    scope: usize,
    depth: usize,
    fields: Vec<Field>,
    place: Remembered,
    /// How many faults there were before it.
    earlier_faults: usize,
}

#[derive(Clone)]
enum Field {
    Absent,
    Nil,
    Value(Value<'static>),
    /// Already reported.
    Faulty,
}

struct Reference {
    key: Key,
    path: String,
    place: Remembered,
}

impl Identities<'_> {
    #[inline]
    pub fn is_active(&self) -> bool {
        !self.names.is_empty()
    }

    pub fn checkpoint(&mut self) -> Outer {
        self.journal = Some(Vec::new());
        Outer {
            names: self.names.len(),
            owners: self.owners.len(),
            references: self.scopes.iter().map(|scope| scope.references.len()).collect(),
            targets: self.targets.clone(),
            wanted: self.wanted.clone(),
            inherited: std::mem::take(&mut self.inherited),
        }
    }

    pub fn commit(&mut self, outer: Outer) {
        self.journal = None;
        for (depth, tables) in std::mem::replace(&mut self.inherited, outer.inherited) {
            tables.into_iter().for_each(|(id, keys)| self.bequeath(id, depth, keys));
        }
    }

    pub fn roll_back(&mut self, outer: Outer) {
        self.names.truncate(outer.names);
        self.owners.truncate(outer.owners);
        self.scopes.truncate(outer.references.len());
        for (scope, count) in self.scopes.iter_mut().zip(outer.references) {
            scope.references.truncate(count);
        }
        for (place, key) in self.journal.take().into_iter().flatten() {
            if let Some(scope) = self.scopes.get_mut(place) {
                scope.keys.remove(&key);
            }
        }
        (self.targets, self.wanted, self.inherited) =
            (outer.targets, outer.wanted, outer.inherited);
    }

    fn bequeath(&mut self, id: IdentityId, depth: usize, keys: Table) {
        let mut tables = self.take_inherited(depth);
        let table = tables.entry(id).or_default();
        for (key, usable) in keys {
            table.entry(key).and_modify(|usable| *usable = false).or_insert(usable);
        }
        self.inherited.push((depth, tables));
    }

    /// Takes what the descendants of the element at `depth` left for it.
    fn take_inherited(&mut self, depth: usize) -> Tables {
        self.inherited
            .pop_if(|(own, _)| *own == depth)
            .map(|(_, tables)| tables)
            .unwrap_or_default()
    }
}

impl Validator<'_> {
    pub(super) fn open_identities(&mut self, name: xml::Name<'_>, site: Site<'_>) {
        let Some(frame) = self.frames.last() else { return };
        let state = &mut self.identities;
        state.names.push((name.known, name.local.into()));
        if frame.holds == Holds::Unchecked {
            return;
        }
        let depth = state.names.len();
        let owner = frame.element.filter(|element| !element.identities.is_empty());
        state.owners.extend(owner.map(|owner| (owner, state.scopes.len())));
        for &id in owner.iter().flat_map(|owner| &owner.identities) {
            let identity = self.schema.identity(id);
            if let IdentityKind::KeyRef(key) = identity.kind {
                *state.wanted.entry(key).or_default() += 1;
            }
            state.scopes.push(Scope {
                id,
                identity,
                depth,
                keys: Table::new(),
                references: Vec::new(),
            });
        }
        for &(owner, first) in &state.owners {
            self.schema.may_select(owner, (name.known, name.local), &mut state.places);
            for index in state.places.iter().map(|place| first + place) {
                let Scope { identity, depth: start, .. } = state.scopes[index];
                if identity.selector.iter().any(|path| path.matches(&state.names[start..], None)) {
                    state.targets.push(Target {
                        scope: index,
                        depth,
                        fields: vec![Field::Absent; identity.fields.len()],
                        place: site.remember(),
                        earlier_faults: self.faults.len(),
                    });
                }
            }
        }
    }

    /// Offers the value of the current element, or of its attribute. `None` is a value at fault.
    pub(super) fn fill_fields(
        &mut self,
        attribute: Option<(u32, &str)>,
        value: Option<&Value<'_>>,
        site: Site<'_>,
    ) {
        let is_nillable = attribute.is_none()
            && self.frames.last().and_then(|frame| frame.element).is_some_and(|e| e.nillable);
        // In 1.1, a list of one item is that item.
        let item = value.filter(|_| self.is_1_1).and_then(Value::sole_item);
        self.fill_with(attribute, site, |identity| match item.as_ref().or(value) {
            Some(_) if is_nillable && identity.kind == IdentityKind::Key => {
                Err("is a nillable element")
            }
            Some(value) => Ok(Field::Value(value.clone().into_owned())),
            None => Ok(Field::Faulty),
        });
    }

    fn fill_with(
        &mut self,
        attribute: Option<(u32, &str)>,
        site: Site<'_>,
        filling: impl Fn(&Identity) -> Result<Field, &'static str>,
    ) {
        let state = &mut self.identities;
        let mut faults = Vec::new();
        for target in &mut state.targets {
            let identity = state.scopes[target.scope].identity;
            for (field, slot) in identity.fields.iter().zip(&mut target.fields) {
                if !field
                    .paths
                    .iter()
                    .any(|path| path.matches(&state.names[target.depth..], attribute))
                {
                    continue;
                }
                let filled = match slot {
                    Field::Absent => filling(identity),
                    Field::Faulty => Ok(Field::Faulty),
                    Field::Nil | Field::Value(_) => Err("occurs more than once"),
                };
                *slot = filled.unwrap_or_else(|problem| {
                    faults.push(field_fault(identity, &field.text, problem));
                    Field::Faulty
                });
            }
        }
        for fault in faults {
            self.report(fault, None, site);
        }
    }

    pub(super) fn close_identities(&mut self, site: Site<'_>) {
        let Some(frame) = self.frames.last() else { return };
        match frame.holds {
            Holds::Value | Holds::Unchecked => {}
            _ if frame.is_nil && frame.body.datatype().is_some() => {
                self.fill_with(None, site, |_| Ok(Field::Nil))
            }
            _ => self.fill_with(None, site, |_| Err("is an element without a simple value")),
        }
        let depth = self.identities.names.len();
        let first_closed = self.identities.targets.partition_point(|target| target.depth < depth);
        for target in self.identities.targets.split_off(first_closed) {
            self.close_target(target, site);
        }
        self.close_scopes(depth, site);
        self.identities.names.pop();
    }

    fn close_target(&mut self, target: Target, site: Site<'_>) {
        let identity = self.identities.scopes[target.scope].identity;
        let mut key = Key::with_capacity(target.fields.len());
        for (field, slot) in identity.fields.iter().zip(target.fields) {
            match slot {
                Field::Value(value) => key.push(value),
                // A fault within the element is the likely cause, and is reported already.
                Field::Absent | Field::Faulty if self.faults.len() > target.earlier_faults => {
                    self.recovery.may_hide_keys |= identity.is_referred_to;
                    return;
                }
                Field::Absent | Field::Nil if identity.kind == IdentityKind::Key => {
                    return self.report_at(
                        field_fault(identity, &field.text, "has no value"),
                        self.path(None),
                        target.place,
                        site,
                    );
                }
                _ => return,
            }
        }
        if let IdentityKind::KeyRef(_) = identity.kind {
            let reference = Reference { key, path: self.path(None), place: target.place };
            return self.identities.scopes[target.scope].references.push(reference);
        }
        match self.identities.scopes[target.scope].keys.entry(key) {
            Entry::Vacant(entry) => {
                if let Some(journal) = &mut self.identities.journal {
                    journal.push((target.scope, entry.key().clone()));
                }
                entry.insert(true);
            }
            Entry::Occupied(entry) => {
                let key = spell(entry.key());
                let message = format!(
                    "{} is used twice under the constraint {}",
                    quoted(&key),
                    quoted(identity.name.local())
                );
                let fault =
                    fault(ErrorKind::Identity, message).found(&key).expected("a unique value");
                self.report_at(fault, self.path(None), target.place, site);
            }
        }
    }

    fn close_scopes(&mut self, depth: usize, site: Site<'_>) {
        let state = &mut self.identities;
        let mut tables = state.take_inherited(depth);
        let first_closed = state.scopes.partition_point(|scope| scope.depth < depth);
        let mut closed = state.scopes.split_off(first_closed);
        state.owners.pop_if(|(_, first)| *first >= first_closed);
        for scope in closed.iter_mut().filter(|scope| scope.identity.is_referred_to) {
            let keys = std::mem::take(&mut scope.keys);
            match tables.entry(scope.id) {
                Entry::Occupied(table) => table.into_mut().extend(keys),
                Entry::Vacant(table) => _ = table.insert(keys),
            }
        }
        for scope in closed {
            let IdentityKind::KeyRef(key_id) = scope.identity.kind else { continue };
            self.identities.wanted.entry(key_id).and_modify(|count| *count -= 1);
            let table = tables.get(&key_id);
            for reference in scope.references {
                if table.and_then(|table| table.get(&reference.key)) != Some(&true)
                    && !self.recovery.may_hide_keys
                {
                    let key = spell(&reference.key);
                    let message = format!(
                        "{} matches no key, as {} requires",
                        quoted(&key),
                        quoted(scope.identity.name.local())
                    );
                    let fault = fault(ErrorKind::Identity, message)
                        .found(&key)
                        .expected("the value of a key in scope");
                    self.report_at(fault, reference.path, reference.place, site);
                }
            }
        }
        for (id, keys) in tables {
            if self.identities.wanted.get(&id).is_some_and(|count| *count > 0) {
                self.identities.bequeath(id, depth - 1, keys);
            }
        }
    }

    pub(super) fn report_at(
        &mut self,
        mut fault: Diagnostic,
        path: String,
        place: Remembered,
        site: Site<'_>,
    ) {
        if !self.is_over_cap() {
            (fault.path, fault.location) = (Some(path), site.recall(place));
            self.faults.push(fault);
        }
    }
}

fn field_fault(identity: &Identity, field: &str, problem: &str) -> Diagnostic {
    let message = format!(
        "the field {} of the constraint {} {problem}",
        quoted(field),
        quoted(identity.name.local())
    );
    fault(ErrorKind::Identity, message).expected("one simple value")
}

fn spell(key: &Key) -> String {
    key.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")
}
