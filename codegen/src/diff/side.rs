//! One of the two schemas, with what the comparison asks of it as a whole.

use std::collections::{BTreeMap, HashMap, HashSet};

use xsdbind_runtime::engine::sort::inserted;
use xsdbind_runtime::engine::{Builtin, Datatype, Variety, quoted};

use super::Settings;
use crate::Result;
use crate::layout::{Layout, SlotKind};
use crate::model::{
    Attribute, ComplexType, ElementId, Model, Name, NameTest, Namespaces, Process, Span, TypeId,
    Wildcard,
};
use crate::resolve::derivation::{ancestry, datatype, text_type};
use crate::resolve::stand_ins::{Declared, StandIns, global_elements, is_abstract, is_named};
use crate::resolve::value_space::{Form, Space};
use crate::resolve::wildcards::allows;

pub(super) struct Side<'m> {
    pub model: &'m Model,
    pub settings: &'m Settings,
    pub layout: Layout<'m>,
    pub stand_ins: StandIns<'m>,
    pub elements: BTreeMap<&'m Name, ElementId>,
    pub attributes: BTreeMap<&'m Name, &'m Attribute>,
    /// Named, and not built in.
    pub types: BTreeMap<&'m Name, TypeId>,
    /// The elements that content models name.
    pub referenced: HashSet<ElementId>,
    /// Whether a document may hold an undeclared element, in which any name is checked if it has a
    /// global declaration.
    pub is_open: bool,
    /// Whether a document may hold an IDREF, if only through `xsi:type`.
    pub has_idrefs: bool,
    pub declares_ids: bool,
    pub declares_idrefs: bool,
    /// The types that `xsi:type` may name on a declared element.
    nameable: HashSet<TypeId>,
    /// The last step of each field of an identity constraint, and whether it is an attribute.
    fields: Vec<(&'m NameTest, bool)>,
}

impl<'m> Side<'m> {
    pub fn new(model: &'m Model, settings: &'m Settings) -> Result<Self> {
        let layout = Layout::new(model, &settings.config.modules, &settings.config.roots)?;
        let own_types = || (0..model.types.len()).map(TypeId).filter(|id| !layout.is_builtin(*id));
        let all_elements = || (0..model.elements.len()).map(ElementId);
        let stand_ins = StandIns::new(model);
        let mut is_open = model
            .elements
            .iter()
            .any(|it| !it.is_abstract && it.types().any(|id| id == TypeId::ANY_TYPE));
        let mut referenced = HashSet::new();
        for kind in own_types().filter_map(|id| layout.content(id)).flat_map(|it| it.descendants())
        {
            match kind {
                SlotKind::Element(id) => _ = referenced.insert(*id),
                SlotKind::Wildcard(wildcard) => is_open |= wildcard.process != Process::Skip,
                SlotKind::Group(_) => {}
            }
        }
        let mut open_contents =
            own_types().filter_map(|id| layout.complex(id)?.open_content.as_ref());
        is_open |= open_contents.any(|open| open.wildcard.process != Process::Skip);
        let concrete = all_elements().filter(|id| !model[*id].is_abstract);
        let unalike: HashMap<_, _> = concrete.map(|id| (Declared::of(&model[id]), id)).collect();
        let named = own_types().filter(|id| is_named(model, *id));
        let mut side = Self {
            model,
            settings,
            elements: inserted(global_elements(model).map(|id| (&model[id].name, id))),
            attributes: inserted(model.attributes.iter().map(|it| (&it.name, it))),
            types: inserted(named.map(|id| (&model[id].name, id))),
            referenced,
            is_open,
            has_idrefs: false,
            declares_ids: false,
            declares_idrefs: false,
            nameable: unalike.into_values().flat_map(|id| stand_ins.types(id).to_vec()).collect(),
            fields: last_steps(model),
            stand_ins,
            layout,
        };
        let attribute_types = side.attribute_uses().chain(&model.attributes).map(|it| it.type_id);
        let own_types =
            (1..model.types.len()).map(TypeId).filter(|id| !side.layout.is_builtin(*id));
        let declared: HashSet<_> = attribute_types
            .chain(model.elements.iter().flat_map(|it| it.types()))
            .chain(own_types)
            .collect();
        let some_hold =
            |types: &HashSet<TypeId>, kind| types.iter().any(|id| side.holds(*id, kind));
        let (ids, idrefs) =
            (some_hold(&declared, Builtin::Id), some_hold(&declared, Builtin::IdRef));
        side.has_idrefs = idrefs || is_open || some_hold(&side.nameable, Builtin::IdRef);
        (side.declares_ids, side.declares_idrefs) = (ids, idrefs);
        Ok(side)
    }

    pub fn may_be_named(&self, id: TypeId) -> bool {
        self.nameable.contains(&id) || self.is_open && !is_abstract(self.model, id)
    }

    /// Whether an identity constraint may take its value from an element or attribute of this name.
    pub fn is_keyed(&self, name: &Name, is_attribute: bool) -> bool {
        self.fields.iter().any(|(test, kind)| *kind == is_attribute && test.matches(name))
    }

    pub fn has_identities(&self) -> bool {
        !self.fields.is_empty()
    }

    /// Whether the text of this type may be an ID, an IDREF or an ENTITY, as `kind` says.
    pub fn holds(&self, id: TypeId, kind: Builtin) -> bool {
        fn holds(datatype: &Datatype, kind: Builtin) -> bool {
            datatype.has_identifiers()
                && match datatype.variety() {
                    Variety::Atomic(builtin) => builtin == kind,
                    Variety::List(item) => holds(item, kind),
                    Variety::Union(members) => members.iter().any(|member| holds(member, kind)),
                }
        }
        self.text_of(id).is_some_and(|datatype| holds(datatype, kind))
    }

    pub fn text_of(&self, id: TypeId) -> Option<&'m Datatype> {
        datatype(self.model, text_type(self.model, id)?).map(|datatype| &**datatype)
    }

    pub fn attribute_uses(&self) -> impl Iterator<Item = &'m Attribute> {
        self.complex_types().flat_map(|complex| &complex.attributes)
    }

    /// Whether some attribute wildcard would look up the declaration of this name.
    pub fn checks_attribute(&self, name: &Name) -> bool {
        self.overlooks_attribute(name) || self.requires_declaration(name)
    }

    /// Whether some wildcard lets this attribute through only as long as it is undeclared.
    pub fn overlooks_attribute(&self, name: &Name) -> bool {
        self.is_open || self.has_attribute_wildcard(name, Process::Lax)
    }

    pub fn requires_declaration(&self, name: &Name) -> bool {
        self.has_attribute_wildcard(name, Process::Strict)
    }

    /// Where the first document of this namespace declares it.
    pub fn schema_span(&self, namespace: &str) -> Option<Span> {
        let file = self.model.files.iter().position(|file| file.namespace == namespace)?;
        let start = self.model.files[file].text.find("targetNamespace").unwrap_or(0);
        Some(Span { file, bytes: start..start })
    }

    pub fn type_path(&self, id: TypeId) -> String {
        let name = &self.model[id].name;
        let steps = name.local.split('/').filter(|step| !step.starts_with('#'));
        let local = steps.collect::<Vec<_>>().join("/");
        let rest = local.trim_start_matches(['/', '@']);
        let qualified = self.layout.qualified(&Name { local: rest.to_owned(), ..name.clone() });
        format!("{}{qualified}", &local[..local.len() - rest.len()])
    }

    pub fn element_path(&self, id: ElementId) -> String {
        format!("/{}", self.layout.element_name(id))
    }

    pub fn quoted_name(&self, name: &Name) -> String {
        quoted(&self.layout.qualified(name))
    }

    pub fn type_in_words(&self, id: TypeId) -> String {
        let model = self.model;
        if is_named(model, id) {
            return self.quoted_name(&model[id].name);
        }
        let base = ancestry(model, id).find(|base| is_named(model, *base)).unwrap_or(id);
        match self.layout.simple(id).map(|_| Space::of(model, id).form) {
            Some(Form::List(_)) => "an anonymous list".to_owned(),
            Some(Form::Union(_)) => "an anonymous union".to_owned(),
            _ if base == TypeId::ANY_TYPE => "an anonymous complex type".to_owned(),
            _ => format!("an anonymous {}", self.quoted_name(&model[base].name)),
        }
    }

    fn has_attribute_wildcard(&self, name: &Name, process: Process) -> bool {
        let mut wildcards = self.complex_types().filter_map(|it| it.any_attribute.as_ref());
        wildcards.any(|it| it.process == process && allows(&it.namespaces, &name.namespace))
    }

    fn complex_types(&self) -> impl Iterator<Item = &'m ComplexType> {
        (1..self.model.types.len()).filter_map(|index| self.layout.complex(TypeId(index)))
    }
}

pub(super) fn wildcard_in_words(wildcard: &Wildcard) -> String {
    let spell = |uris: &[String]| {
        let uris = uris.iter().map(|uri| if uri.is_empty() { "##local" } else { uri });
        uris.collect::<Vec<_>>().join(" ")
    };
    let namespaces = match &wildcard.namespaces {
        Namespaces::Except(uris) if uris.is_empty() => "##any".to_owned(),
        Namespaces::Except(uris) => format!("not {}", spell(uris)),
        Namespaces::Only(uris) => spell(uris),
    };
    format!("{} {}", quoted(&namespaces), format!("{:?}", wildcard.process).to_lowercase())
}

fn last_steps(model: &Model) -> Vec<(&NameTest, bool)> {
    let mut steps = Vec::new();
    for identity in model.elements.iter().flat_map(|element| &element.identities) {
        for path in identity.fields.iter().flatten() {
            match (&path.attribute, path.steps.last()) {
                (Some(attribute), _) => steps.push((attribute, true)),
                (None, Some(step)) => steps.push((step, false)),
                (None, None) if path.descendants => steps.push((&NameTest::Any, false)),
                (None, None) => steps.extend(
                    (identity.selector.iter())
                        .map(|it| (it.steps.last().unwrap_or(&NameTest::Any), false)),
                ),
            }
        }
    }
    steps
}
