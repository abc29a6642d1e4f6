//! Compares the Rust types of the two sides, and charges each difference to the change behind it.

use std::collections::{BTreeSet, HashMap, HashSet};

use xsdbind_runtime::engine::{Builtin, quoted};

use super::finding::{Effect, Finding, Place};
use super::pairing::Pairing;
use super::partners::Partners;
use super::settings::UNTYPED;
use super::side::Side;
use crate::lower::{Bindings, ItemId, Member, Occurs, Origin, Role, Selector, Shape, Ty, lower};
use crate::model::TypeId;
use crate::{Names, Result};

struct Api<'a, 'm> {
    side: &'a Side<'m>,
    bindings: Bindings,
    /// By item: the path of its component. A group has that of a type that holds it.
    paths: Vec<String>,
}

struct Difference {
    note: String,
    /// Where to look for its cause, likeliest first. One that ends in `/` stands for its children.
    suspects: Vec<String>,
    place: Place,
}

struct Judge<'a, 'm> {
    old: Api<'a, 'm>,
    new: Api<'a, 'm>,
    partners: HashMap<ItemId, ItemId>,
    differences: Vec<Difference>,
}

pub(super) fn judge<'m>(
    old: &Side<'m>,
    new: &Side<'m>,
    pairing: &Pairing<'m>,
    types: &HashMap<TypeId, TypeId>,
    findings: &mut Vec<Finding>,
) -> Result<()> {
    let (old, new) = (Api::new(old)?, Api::new(new)?);
    let partners = pair_items(&old, &new, pairing, types);
    let mut judge = Judge { old, new, partners, differences: Vec::new() };
    judge.compare();
    charge(judge.differences, findings);
    Ok(())
}

fn pair_items(
    old: &Api<'_, '_>,
    new: &Api<'_, '_>,
    pairing: &Pairing<'_>,
    types: &HashMap<TypeId, TypeId>,
) -> HashMap<ItemId, ItemId> {
    let by_origin: HashMap<_, _> = new.ids().map(|id| (&new.bindings[id].origin, id)).collect();
    let by_name: HashMap<_, _> = new.ids().map(|id| (new.name(id), id)).collect();
    let partner = |id: ItemId| {
        let origin = match old.bindings[id].origin {
            Origin::Root(id) => pairing.elements.get(&id).copied().map(Origin::Root),
            Origin::Substitutes(id) => pairing.elements.get(&id).copied().map(Origin::Substitutes),
            Origin::Type(id) => types.get(&id).copied().map(Origin::Type),
            Origin::Derived(id) => types.get(&id).copied().map(Origin::Derived),
            Origin::Alternatives(id) => {
                pairing.elements.get(&id).copied().map(Origin::Alternatives)
            }
            Origin::Group(_) => None,
        };
        let (namesake, same) =
            (by_name.get(&old.name(id)), origin.and_then(|it| by_origin.get(&it)));
        // Code knows a type by its name alone. But a short name is easily lost to a new type.
        if new.side.settings.config.names == Names::Short {
            same.or(namesake)
        } else {
            namesake.or(same)
        }
        .copied()
    };
    let mut pending: Vec<_> = old.ids().filter_map(|id| Some((id, partner(id)?))).collect();
    let mut partners: HashMap<_, _> = pending.iter().copied().collect();
    while let Some((a, b)) = pending.pop() {
        let groups: HashMap<_, _> =
            new.groups_in(b).map(|(it, group)| (&it.ident, group)).collect();
        for (member, group) in old.groups_in(a) {
            if let Some(&other) =
                groups.get(&member.ident).filter(|_| !partners.contains_key(&group))
            {
                partners.insert(group, other);
                pending.push((group, other));
            }
        }
    }
    partners
}

/// A difference that no change accounts for gets a line of its own.
fn charge(differences: Vec<Difference>, findings: &mut Vec<Finding>) {
    let mut anchored = HashMap::<_, BTreeSet<_>>::new();
    for (index, finding) in findings.iter().enumerate() {
        for anchor in &finding.anchors {
            anchored.entry(anchor.clone()).or_default().insert(index);
            if let Some((parent, _)) =
                anchor.rsplit_once('/').filter(|(parent, _)| !parent.is_empty())
            {
                anchored.entry(format!("{parent}/")).or_default().insert(index);
            }
        }
    }
    // A wide type can have as many notes as causes, so they are handed out anchor by anchor.
    let (mut charges, mut places) = (Vec::<(String, Vec<String>)>::new(), HashMap::new());
    let mut seen = HashSet::new();
    for Difference { note, suspects, place } in differences {
        let anchor =
            suspects.into_iter().find(|it| anchored.contains_key(it)).unwrap_or_else(|| {
                anchored.entry(place.path.clone()).or_default().insert(findings.len());
                findings.push(place.differs("bindings", None, None, Effect::NONE));
                place.path
            });
        let index = *places.entry(anchor.clone()).or_insert(charges.len());
        if index == charges.len() {
            charges.push((anchor, Vec::new()));
        }
        if seen.insert((index, note.clone())) {
            charges[index].1.push(note);
        }
    }
    for (anchor, notes) in &charges {
        anchored[anchor].iter().for_each(|cause| findings[*cause].rust.extend(notes));
    }
}

impl Judge<'_, '_> {
    fn compare(&mut self) {
        let mut modules = BTreeSet::new();
        for id in self.old.ids() {
            let (item, name) = (&self.old.bindings[id], self.old.name(id));
            let Some(&other) = self.partners.get(&id) else {
                let suspects = [self.causes_of_name(id), vec![UNTYPED.to_owned()]].concat();
                self.differs(id, format!("`{name}` is gone"), suspects);
                continue;
            };
            let (from, to) = (self.old.module(id), self.new.module(other));
            let is_module_gone = !self.new.side.layout.has_module(from);
            if from != to && is_module_gone && modules.insert(from.to_owned()) {
                let note = format!("the module `{from}` is now `{to}`");
                self.differences.push(self.difference(id, note, vec!["/".to_owned()]));
            }
            if item.ident != self.new.bindings[other].ident || from != to && !is_module_gone {
                self.differs(
                    id,
                    format!("`{name}` is now `{}`", self.new.name(other)),
                    self.causes_of_name(id),
                );
            }
            self.shapes(id, other);
        }
        let (old, new) = (&self.old.bindings.roots, &self.new.bindings.roots);
        for (note, member) in self.members("Document", "variant", true, old, new) {
            let path = format!("/{}", member.label);
            let mut suspects = vec![path.clone(), format!("/{}", local(&member.label))];
            suspects.push("/".to_owned());
            let place = Place { path, old: None, new: None };
            self.differences.push(Difference { note, suspects, place });
        }
    }

    fn shapes(&mut self, id: ItemId, other: ItemId) {
        let (old, new) = (&self.old.bindings[id].shape, &self.new.bindings[other].shape);
        let (name, path) = (&self.old.bindings[id].ident, &self.old.paths[id.0]);
        let is_same = match (old, new) {
            (Shape::Root(a), Shape::Root(b))
            | (Shape::Alias(a), Shape::Alias(b))
            | (Shape::List(a), Shape::List(b)) => self.same_ty(a, b),
            (Shape::Newtype { inner: a, keeps }, Shape::Newtype { inner: b, keeps: other }) => {
                keeps == other && self.same_ty(a, b)
            }
            _ => std::mem::discriminant(old) == std::mem::discriminant(new),
        };
        if !is_same {
            let mut suspects = vec![path.clone(), format!("{path}/")];
            suspect_untyped(old.wrapped(), new.wrapped(), &mut suspects);
            suspects.extend(self.related(old, new));
            let is_same_kind = std::mem::discriminant(old) == std::mem::discriminant(new);
            let how = if is_same_kind { "holds another type" } else { "is another kind of type" };
            return self.differs(id, format!("`{name}` {how}"), suspects);
        }
        let kind = if matches!(old, Shape::Struct { .. }) { "field" } else { "variant" };
        let are_labels_xml = !matches!(old, Shape::Union(_));
        let [old_types, new_types] = [old, new].map(|shape| {
            shape.members().iter().map(|it| (&it.ident, &it.ty)).collect::<HashMap<_, _>>()
        });
        let mut found = Vec::new();
        for (note, member) in self.members(name, kind, are_labels_xml, old.members(), new.members())
        {
            let (label, local) = (&member.label, local(&member.label));
            let mut suspects = match (old, member.role) {
                (Shape::Enumeration(_), _) => vec![format!("{path}={label}")],
                (Shape::Enum { by: Selector::TypeName, .. }, _) => vec![label.clone()],
                (_, Role::Attribute) => {
                    vec![format!("{path}/@{local}"), format!("/@{label}"), format!("/@{local}")]
                }
                (_, Role::AnyAttributes) => vec![format!("{path}/@*")],
                (_, Role::Value | Role::Text) => vec![format!("{path}/#value")],
                _ if member.ty == Ty::AnyElement && member.component.is_none() => {
                    vec![format!("{path}/*")]
                }
                _ => vec![format!("{path}/{local}"), format!("/{label}"), format!("/{local}")],
            };
            let [before, after] = [&old_types, &new_types].map(|it| it.get(&member.ident).copied());
            suspect_untyped(before, after, &mut suspects);
            // Variants can change the type of a member, but do not add or remove one.
            suspects.extend(match before.zip(after) {
                Some(_) => self.causes_of_type(before, after),
                None => self.paths_of_types(before, after),
            });
            // A smaller type may lose its box.
            suspects.extend([path.clone(), format!("{path}/"), UNTYPED.to_owned()]);
            found.push(self.difference(id, note, suspects));
        }
        let parameters = |shape: &Shape| -> Vec<String> {
            shape
                .members()
                .iter()
                .filter(|it| it.is_required())
                .map(|it| it.ident.clone())
                .collect()
        };
        if found.is_empty() && kind == "field" && parameters(old) != parameters(new) {
            let note = format!("`{name}::new` takes its parameters in another order");
            found.push(self.difference(id, note, vec![path.clone(), format!("{path}/")]));
        }
        self.differences.append(&mut found);
    }

    /// What differs, each with the member at fault.
    fn members(
        &self,
        owner: &str,
        kind: &str,
        are_labels_xml: bool,
        old: &[Member],
        new: &[Member],
    ) -> Vec<(String, Member)> {
        let partners = Partners::new(old.len(), new.len())
            .by(|a| Some(&old[a].ident), |b| Some(&new[b].ident));
        let has_accessor = |it: &Member| {
            it.constant.is_some() && it.role == Role::Attribute && it.occurs == Occurs::Optional
        };
        let container =
            |it: &Member| (it.is_boxed, it.occurs.is_vec(), it.occurs == Occurs::Optional);
        let mut found = Vec::new();
        for (before, partner) in old.iter().zip(&partners.of_old) {
            let ident = &before.ident;
            let note = match partner.map(|index| &new[index]) {
                None => format!("the {kind} `{owner}::{ident}` is gone"),
                // Code that names it still compiles, and writes something else.
                Some(after) if are_labels_xml && is_taken_over(before, after, new) => {
                    let (was, is) = (xml_name(before), xml_name(after));
                    format!("the {kind} `{owner}::{ident}` now stands for {is}, not {was}")
                }
                Some(after)
                    if container(before) != container(after)
                        || !self.same_ty(&before.ty, &after.ty) =>
                {
                    format!("the {kind} `{owner}::{ident}` has another type")
                }
                Some(after) if kind == "field" && before.is_required() != after.is_required() => {
                    let verb = if after.is_required() { "now takes" } else { "no longer takes" };
                    format!("`{owner}::new` {verb} `{ident}`")
                }
                Some(after) if has_accessor(before) && !has_accessor(after) => {
                    format!("`{owner}::effective_{ident}` is gone")
                }
                Some(_) => continue,
            };
            found.push((note, before.clone()));
        }
        for after in partners.added().map(|index| &new[index]) {
            let harms = match kind {
                "field" if after.is_required() => "`new` and struct literals",
                "field" => "struct literals",
                _ => "exhaustive matches",
            };
            found.push((format!("{harms} lack `{owner}::{}`", after.ident), after.clone()));
        }
        found
    }

    /// A renamed item is one difference, and not one more at each of its uses.
    fn same_ty(&self, old: &Ty, new: &Ty) -> bool {
        let native = |builtin: Builtin| {
            if builtin == Builtin::AnySimpleType { Builtin::String } else { builtin }
        };
        let are_partners = |a: &Ty, b: &Ty| matches!((a, b), (Ty::Item(a), Ty::Item(b)) if self.partners.get(a) == Some(b));
        are_partners(old, new)
            || match (self.old.bindings.resolve(old), self.new.bindings.resolve(new)) {
                (Ty::Builtin(a), Ty::Builtin(b)) => {
                    native(*a) == native(*b)
                        && (self.old.bindings.floats == self.new.bindings.floats
                            || !matches!(a, Builtin::Float | Builtin::Double))
                }
                (Ty::Nillable(a), Ty::Nillable(b)) => self.same_ty(a, b),
                (a @ Ty::Item(_), b) => are_partners(a, b),
                (a, b) => a == b,
            }
    }

    /// An anonymous type or a group is named after what holds it.
    fn causes_of_name(&self, id: ItemId) -> Vec<String> {
        let path = &self.old.paths[id.0];
        let mut suspects = vec![path.clone()];
        suspects.extend(
            path.rmatch_indices('/').filter(|(at, _)| *at > 0).map(|(at, _)| path[..at].to_owned()),
        );
        if matches!(self.old.bindings[id].origin, Origin::Group(_)) {
            suspects.push(format!("{path}/"));
        }
        suspects.extend(self.old.variant_paths(&Ty::Item(id)));
        suspects
    }

    fn related(&self, old: &Shape, new: &Shape) -> Vec<String> {
        self.causes_of_type(old.wrapped(), new.wrapped())
    }

    /// The components that decide which Rust type a place has.
    fn causes_of_type(&self, old: Option<&Ty>, new: Option<&Ty>) -> Vec<String> {
        let sides = [(&self.old, old), (&self.new, new)].into_iter();
        let variants = sides.filter_map(|(api, ty)| Some(api.variant_paths(ty?))).flatten();
        variants.chain(self.paths_of_types(old, new)).collect()
    }

    fn paths_of_types(&self, old: Option<&Ty>, new: Option<&Ty>) -> Vec<String> {
        let sides = [(&self.old, old), (&self.new, new)].into_iter();
        sides.filter_map(|(api, ty)| Some(api.paths[ty?.item()?.0].clone())).collect()
    }

    fn differs(&mut self, id: ItemId, note: String, suspects: Vec<String>) {
        self.differences.push(self.difference(id, note, suspects));
    }

    fn difference(&self, id: ItemId, note: String, suspects: Vec<String>) -> Difference {
        let new = self.partners.get(&id).and_then(|other| self.new.bindings[*other].span.clone());
        let place = Place::new(self.old.paths[id.0].clone(), &self.old.bindings[id].span, &new);
        Difference { note, suspects, place }
    }
}

impl<'a, 'm> Api<'a, 'm> {
    fn new(side: &'a Side<'m>) -> Result<Self> {
        let bindings = lower(&side.layout, &side.settings.config, &side.settings.existing)?;
        let paths = bindings.items.iter().map(|item| match item.origin {
            Origin::Root(id) | Origin::Substitutes(id) | Origin::Alternatives(id) => {
                side.element_path(id)
            }
            Origin::Type(id) | Origin::Derived(id) => side.type_path(id),
            Origin::Group(_) => String::new(),
        });
        let mut api = Self { side, paths: paths.collect(), bindings };
        // A group's item comes after that of its first holder.
        for holder in api.ids() {
            let groups: Vec<_> = api.groups_in(holder).map(|(_, group)| group).collect();
            for group in groups {
                if api.paths[group.0].is_empty() {
                    api.paths[group.0] = api.paths[holder.0].clone();
                }
            }
        }
        Ok(api)
    }

    fn ids(&self) -> impl Iterator<Item = ItemId> + use<> {
        (0..self.bindings.items.len()).map(ItemId)
    }

    fn module(&self, id: ItemId) -> &str {
        self.side.layout.namespaces.get(self.bindings[id].module).map_or("", |it| &it.module)
    }

    fn name(&self, id: ItemId) -> String {
        format!("{}::{}", self.module(id), self.bindings[id].ident)
    }

    fn groups_in(&self, id: ItemId) -> impl Iterator<Item = (&Member, ItemId)> {
        let items =
            self.bindings[id].shape.members().iter().filter_map(|it| Some((it, it.ty.item()?)));
        items.filter(|(_, item)| matches!(self.bindings[*item].origin, Origin::Group(_)))
    }

    /// The derived types or substitutes that make this type an enum.
    fn variant_paths(&self, ty: &Ty) -> Vec<String> {
        match ty.item().map(|id| &self.bindings[id].shape) {
            Some(Shape::Enum { by: Selector::TypeName, variants }) => {
                variants.iter().map(|it| it.label.clone()).collect()
            }
            Some(Shape::Enum { by: Selector::ElementName, variants }) => {
                variants.iter().map(|it| format!("/{}", it.label)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Blames the setting first, where just one side has an `AnyElement`.
fn suspect_untyped(old: Option<&Ty>, new: Option<&Ty>, suspects: &mut Vec<String>) {
    if old.zip(new).is_some_and(|(old, new)| (*old == Ty::AnyElement) != (*new == Ty::AnyElement)) {
        suspects.insert(0, UNTYPED.to_owned());
    }
}

/// Whether another member has the name that `before` had, while its own XML lives on.
fn is_taken_over(before: &Member, after: &Member, new: &[Member]) -> bool {
    let is_same_xml = |other: &Member| (other.role, &other.label) == (before.role, &before.label);
    !is_same_xml(after) && new.iter().any(is_same_xml)
}

fn xml_name(member: &Member) -> String {
    let mark = if member.role == Role::Attribute { "@" } else { "" };
    quoted(&format!("{mark}{}", member.label))
}

/// The local name in a member's label, which for an alternative may be `(p:first, ..)'`.
fn local(label: &str) -> &str {
    let name = label.trim_start_matches('(').split([',', '\'']).next().unwrap_or(label);
    name.rsplit(':').next().unwrap_or(name)
}
