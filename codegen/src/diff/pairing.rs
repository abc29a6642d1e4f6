//! Decides which global component of the new schema each one of the old has become.
//!
//! A wrong guess here costs clarity and never soundness, since every rename is itself reported.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt::Write;
use std::hash::Hash;

use xsdbind_runtime::engine::sort::{inserted, sort, sort_by};

use super::side::Side;
use crate::load::{XML, XSI};
use crate::model::{Content, ElementId, Name, Namespaces, Particle, Term, TypeId, Wildcard};
use crate::resolve::stand_ins::is_named;
use crate::resolve::value_space::{Form, Space};

#[derive(Default)]
pub(super) struct Pairing<'m> {
    /// Only those that changed.
    pub namespaces: BTreeMap<&'m str, &'m str>,
    /// Named types, with those that are built in.
    pub types: HashMap<TypeId, TypeId>,
    pub elements: HashMap<ElementId, ElementId>,
    /// The same, from new to old.
    pub former_elements: HashMap<ElementId, ElementId>,
    pub attributes: HashMap<&'m Name, &'m Name>,
    paired_types: HashSet<TypeId>,
}

/// Spells out a definition without its own name, so that equal ones are spelt alike on both sides.
struct Outline<'a, 'm> {
    side: &'a Side<'m>,
    /// The new side's number for a named type, if it has a counterpart.
    shared: &'a dyn Fn(TypeId) -> Option<TypeId>,
    text: String,
}

impl<'m> Pairing<'m> {
    pub fn new(old: &Side<'m>, new: &Side<'m>) -> Self {
        let mut pairing = Self { namespaces: moved_namespaces(old, new), ..Self::default() };
        let builtins =
            (0..old.model.types.len()).map(TypeId).filter(|id| old.layout.is_builtin(*id));
        pairing.types = pairing.by_name(&old.types, &new.types);
        pairing.types.extend(builtins.map(|id| (id, id)));
        pairing.pair_types_by_use(old, new);
        let mut types = pairing.types.clone();
        pairing.paired_types = types.values().copied().collect();
        pair_unique(&mut types, &old.types, &new.types, |is_old, _, id| {
            pairing.outline(if is_old { old } else { new }, is_old, |it| it.definition(id))
        });
        pairing.paired_types = types.values().copied().collect();
        pairing.types = types;

        let mut elements = pairing.by_name(&old.elements, &new.elements);
        pair_unique(&mut elements, &old.elements, &new.elements, |is_old, _, id| {
            let side = if is_old { old } else { new };
            pairing.outline(side, is_old, |it| it.reference(side.model[id].type_id))
        });
        let names = |side: &Side<'m>| inserted(side.attributes.keys().map(|name| (*name, *name)));
        let (old_names, new_names) = (names(old), names(new));
        let mut attributes = pairing.by_name(&old_names, &new_names);
        pair_unique(&mut attributes, &old_names, &new_names, |is_old, name, _| {
            let side = if is_old { old } else { new };
            pairing.outline(side, is_old, |it| it.reference(side.attributes[name].type_id))
        });
        let former_elements = elements.iter().map(|(old, new)| (*new, *old)).collect();
        Self { elements, former_elements, attributes, ..pairing }
    }

    pub fn are_counterparts(&self, old: TypeId, new: TypeId) -> bool {
        self.types.get(&old) == Some(&new)
    }

    /// Whether two declarations' types are counterparts, or are defined alike.
    pub fn look_alike(&self, old: (&Side<'m>, TypeId), new: (&Side<'m>, TypeId)) -> bool {
        self.outline(old.0, true, |it| it.reference(old.1))
            == self.outline(new.0, false, |it| it.reference(new.1))
    }

    /// An old name, in what its namespace has become.
    pub fn moved(&self, name: &Name) -> Name {
        Name { namespace: self.moved_uri(&name.namespace), local: name.local.clone() }
    }

    pub fn moved_wildcard(&self, wildcard: &Wildcard) -> Wildcard {
        let mut moved = wildcard.clone();
        let (Namespaces::Only(uris) | Namespaces::Except(uris)) = &mut moved.namespaces;
        for uri in uris.iter_mut().filter(|uri| !uri.is_empty()) {
            *uri = self.moved_uri(uri);
        }
        sort(uris);
        uris.dedup();
        moved
    }

    pub fn moved_uri(&self, uri: &str) -> String {
        (*self.namespaces.get(uri).unwrap_or(&uri)).to_owned()
    }

    /// Pairs the same names, then those that differ in letter case, then in namespace.
    fn by_name<T: Hash + Eq + Copy>(
        &self,
        old: &BTreeMap<&Name, T>,
        new: &BTreeMap<&Name, T>,
    ) -> HashMap<T, T> {
        let same = old.iter().filter_map(|(name, id)| Some((*id, *new.get(&self.moved(name))?)));
        let mut pairs = same.collect();
        pair_unique(&mut pairs, old, new, |is_old, name, _| {
            let namespace =
                if is_old { self.moved_uri(&name.namespace) } else { name.namespace.clone() };
            (namespace, name.local.to_lowercase())
        });
        pair_unique(&mut pairs, old, new, |_, name, _| name.local.clone());
        pairs
    }

    /// A type that has gone, and one that has come, are one if the same declarations have them.
    fn pair_types_by_use(&mut self, old: &Side<'m>, new: &Side<'m>) {
        let users = |side: &Side<'m>| {
            let elements = side.model.elements.iter().map(|it| (it.type_id, &it.name));
            let attributes = side.attribute_uses().map(|it| (it.type_id, &it.name));
            let mut users = HashMap::<_, BTreeSet<_>>::new();
            for (id, name) in elements.chain(attributes) {
                users.entry(id).or_default().insert(name.local.to_lowercase());
            }
            users
        };
        let (old_users, new_users) = (users(old), users(new));
        pair_unique(&mut self.types, &old.types, &new.types, |is_old, _, id| {
            let (side, users) = if is_old { (old, &old_users) } else { (new, &new_users) };
            // A type that nothing uses gets a key of its own.
            (side.layout.simple(id).is_some(), users.get(&id).ok_or((is_old, id)))
        });
    }

    fn outline(
        &self,
        side: &Side<'m>,
        is_old: bool,
        write: impl FnOnce(&mut Outline<'_, 'm>),
    ) -> String {
        let shared =
            |id| if is_old { self.types.get(&id) } else { self.paired_types.get(&id) }.copied();
        let mut outline = Outline { side, shared: &shared, text: String::new() };
        write(&mut outline);
        outline.text
    }
}

/// Among what is still unpaired, pairs the two that alone have some key.
fn pair_unique<T: Hash + Eq + Copy, K: Ord>(
    pairs: &mut HashMap<T, T>,
    old: &BTreeMap<&Name, T>,
    new: &BTreeMap<&Name, T>,
    key: impl Fn(bool, &Name, T) -> K,
) {
    let taken: HashSet<_> = pairs.values().copied().collect();
    let mut unpaired = Vec::new();
    for (name, id) in old.iter().filter(|(_, id)| !pairs.contains_key(id)) {
        unpaired.push((key(true, name, *id), true, *id));
    }
    for (name, id) in new.iter().filter(|(_, id)| !taken.contains(id)) {
        unpaired.push((key(false, name, *id), false, *id));
    }
    sort_by(&mut unpaired, |a, b| a.0.cmp(&b.0));
    for alike in unpaired.chunk_by(|a, b| a.0 == b.0) {
        if let [(_, true, old), (_, false, new)] = alike {
            pairs.insert(*old, *new);
        }
    }
}

/// Pairs each namespace that has gone with the new one that has the most of its names.
fn moved_namespaces<'m>(old: &Side<'m>, new: &Side<'m>) -> BTreeMap<&'m str, &'m str> {
    let contents = |side: &Side<'m>| {
        let names = side.elements.keys().chain(side.types.keys()).chain(side.attributes.keys());
        let mut contents = HashMap::<&'m str, BTreeSet<_>>::new();
        for name in names.filter(|name| ![XML, XSI].contains(&name.namespace.as_str())) {
            contents.entry(&name.namespace).or_default().insert(name.local.to_lowercase());
        }
        contents
    };
    let (old, new) = (contents(old), contents(new));
    let mut holders = HashMap::<_, Vec<_>>::new();
    for (come, names) in new.iter().filter(|(uri, _)| !old.contains_key(*uri)) {
        names.iter().for_each(|name| holders.entry(name).or_default().push(*come));
    }
    let mut candidates = Vec::new();
    for (gone, names) in old.iter().filter(|(uri, _)| !new.contains_key(*uri)) {
        let mut shared = HashMap::<_, usize>::new();
        for come in names.iter().filter_map(|name| holders.get(name)).flatten() {
            *shared.entry(*come).or_default() += 1;
        }
        candidates.extend(shared.into_iter().map(|(come, shared)| {
            let shared_start = gone.bytes().zip(come.bytes()).take_while(|(a, b)| a == b).count();
            (shared, shared_start, *gone, come)
        }));
    }
    sort(&mut candidates);
    let (mut moved, mut taken) = (BTreeMap::new(), HashSet::new());
    for (.., gone, come) in candidates.into_iter().rev() {
        if !moved.contains_key(gone) && taken.insert(come) {
            moved.insert(gone, come);
        }
    }
    moved
}

impl Outline<'_, '_> {
    /// Anonymous types can recur through groups, so the text is cut off here.
    const LONGEST: usize = 2000;

    fn reference(&mut self, id: TypeId) {
        if is_named(self.side.model, id) {
            let _ = write!(self.text, "{:?}", (self.shared)(id));
        } else {
            self.definition(id);
        }
    }

    fn definition(&mut self, id: TypeId) {
        if self.text.len() > Self::LONGEST {
            return;
        }
        self.text.push_str("type (");
        if let Some(complex) = self.side.layout.complex(id) {
            for attribute in &complex.attributes {
                let _ = write!(self.text, "@{} ", attribute.name.local.to_lowercase());
                self.reference(attribute.type_id);
            }
            match &complex.content {
                Content::Empty => {}
                Content::Simple(text) => self.reference(*text),
                Content::Elements { particle, .. } => self.particle(particle),
            }
        } else {
            let space = Space::of(self.side.model, id);
            if let Form::Atomic(builtin) = space.form {
                self.text.push_str(builtin.name());
            }
            self.text.push_str(&super::facets::spelt_out(&space));
            space.parts().into_iter().for_each(|part| self.reference(part));
        }
        self.text.push(')');
    }

    fn particle(&mut self, particle: &Particle) {
        let _ = write!(self.text, "{}..{:?} ", particle.min, particle.max);
        match &particle.term {
            _ if self.text.len() > Self::LONGEST => {}
            Term::Element(id) => {
                let element = &self.side.model[*id];
                self.text.push_str(&element.name.local.to_lowercase());
                self.reference(element.type_id);
            }
            Term::Wildcard(_) => self.text.push('*'),
            Term::Group(group) => {
                let _ = write!(self.text, "{:?}", group.compositor);
                group.particles.iter().for_each(|member| self.particle(member));
            }
        }
    }
}
