//! The named components of all documents, and what each reference leads to.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use xsdbind_runtime::engine::sort::sort_by_key;
use xsdbind_runtime::engine::{Version, nearest, quoted};

use super::builtins::builtin_type;
use super::copies::is_copy;
use super::faults::Faults;
use super::item::Item;
use super::overrides::Overrides;
use super::redefine::Redefinitions;
use super::syntax::XSD_1_1_HELP;
use crate::ErrorKind;
use crate::load::vocabulary::is_1_1_type;
use crate::load::{DeadEnd, Sources, XSD, XSI, describe_namespace};
use crate::model::{Name, Span, TypeId};

pub(super) struct Symbols<'s> {
    sources: &'s Sources,
    pub table: HashMap<Symbol<'s>, Item<'s>>,
    /// The top-level components in document order, those that were redefined included.
    pub globals: Vec<Item<'s>>,
    pub redefinitions: Redefinitions<'s>,
    /// Each document with each namespace that it imports.
    imports: HashSet<(usize, &'s str)>,
}

/// A symbol space, a namespace and a local name.
pub(super) type Symbol<'s> = (Space, &'s str, &'s str);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Space {
    Type,
    Element,
    Attribute,
    Group,
    AttributeGroup,
    Identity,
    Notation,
}

#[derive(Clone, Copy)]
pub(super) enum Target<'s> {
    Builtin(TypeId),
    Defined(Item<'s>),
}

impl Space {
    pub fn of(item: Item) -> Option<Self> {
        Some(match item.tag() {
            "simpleType" | "complexType" => Self::Type,
            "element" => Self::Element,
            "attribute" => Self::Attribute,
            "group" => Self::Group,
            "attributeGroup" => Self::AttributeGroup,
            "unique" | "key" | "keyref" => Self::Identity,
            "notation" => Self::Notation,
            _ => return None,
        })
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Element => "element",
            Self::Attribute => "attribute",
            Self::Group => "group",
            Self::AttributeGroup => "attribute group",
            Self::Identity => "identity constraint",
            Self::Notation => "notation",
        }
    }
}

/// The symbol that `item` declares.
pub(super) fn symbol_of(item: Item) -> Option<Symbol> {
    Some((Space::of(item)?, &item.document.namespace, item.token("name")?))
}

impl<'s> Symbols<'s> {
    pub fn collect(sources: &'s Sources, faults: &mut Faults) -> Self {
        let mut symbols = Self {
            sources,
            table: HashMap::new(),
            globals: Vec::new(),
            redefinitions: Redefinitions::default(),
            imports: HashSet::new(),
        };
        let overrides = Overrides::find(sources, faults);
        let stated = Item::roots(sources).flat_map(Item::children);
        for item in stated.flat_map(|item| overrides.forms_of(item)) {
            if item.tag() == "import" {
                symbols.imports.insert((item.file, item.token("namespace").unwrap_or_default()));
            } else if Space::of(item) != Some(Space::Identity) && symbols.declare(item, faults) {
                symbols.globals.push(item);
            }
        }
        super::redefine::apply(sources, &overrides, &mut symbols, faults);
        sort_by_key(&mut symbols.globals, |item| item.key());
        symbols
    }

    pub fn version(&self) -> Version {
        self.sources.version
    }

    /// Returns whether `item` is the first of its name.
    pub fn declare(&mut self, item: Item<'s>, faults: &mut Faults) -> bool {
        let Some(symbol) = symbol_of(item) else { return false };
        // The schema for schemas spells out the types that are built in.
        if matches!(symbol, (Space::Type, XSD, local) if builtin_type(local, self.version()).is_some())
        {
            return false;
        }
        match self.table.entry(symbol) {
            Entry::Vacant(entry) => {
                entry.insert(item);
                true
            }
            Entry::Occupied(first) => {
                if !is_copy(item, *first.get()) {
                    report_duplicate(symbol, item, *first.get(), faults);
                }
                false
            }
        }
    }

    /// What the reference `qname`, written on `item`, leads to.
    pub fn find(&self, space: Space, item: Item<'s>, qname: &'s str) -> Option<Target<'s>> {
        if let Some(original) = self.redefinitions.self_references.get(&item.key()) {
            return Some(Target::Defined(*original));
        }
        let (namespace, local) = item.expand(qname).ok()?;
        if let (Space::Type, XSD, Some(id)) =
            (space, namespace, builtin_type(local, self.version()))
        {
            return Some(Target::Builtin(id));
        }
        let target = self.table.get(&(space, namespace, local))?;
        self.is_visible(item, namespace).then_some(Target::Defined(*target))
    }

    pub fn has(&self, space: Space, name: &Name) -> bool {
        self.table.contains_key(&(space, &*name.namespace, &*name.local))
    }

    /// The declaration that an attribute of `item` refers to.
    pub fn referent(&self, space: Space, item: Item<'s>, attribute: &str) -> Option<Item<'s>> {
        match self.find(space, item, item.token(attribute)?)? {
            Target::Defined(target) => Some(target),
            Target::Builtin(_) => None,
        }
    }

    /// Says why [`Self::find`] found nothing.
    pub fn explain(
        &self,
        space: Space,
        item: Item<'s>,
        qname: &'s str,
        at: &Span,
        faults: &mut Faults,
    ) {
        let (namespace, local) = match item.expand(qname) {
            Ok(name) => name,
            Err(message) => {
                faults.add(at, message);
                return;
            }
        };
        let component = format!("{} {}", space.noun(), quoted(qname));
        if space == Space::Type && namespace == XSD && is_1_1_type(local) {
            faults.add(at, format!("the {component} is XSD 1.1")).help =
                Some(XSD_1_1_HELP.to_owned());
            return;
        }
        if self.is_visible(item, namespace)
            && !faults.is_full()
            && self.report_dead_ends(namespace, faults)
        {
            return;
        }
        let near_miss =
            faults.are_few().then(|| self.near_miss((space, namespace, local))).flatten();
        if self.is_visible(item, namespace) {
            faults.add(at, format!("the {component} is not defined")).help = near_miss;
            return;
        }
        let place = describe_namespace(namespace);
        let import = match namespace {
            "" => "add `<xs:import/>`".to_owned(),
            _ => format!("add {}", quoted(&format!("<xs:import namespace=\"{namespace}\"/>"))),
        };
        let is_defined = self.table.contains_key(&(space, namespace, local));
        faults
            .add(at, format!("the {component} is in {place}, which this file does not import"))
            .help = near_miss.filter(|_| !is_defined).or(Some(import));
    }

    /// Blames the locations that failed to supply `namespace`, once and not at each reference.
    fn report_dead_ends(&self, namespace: &str, faults: &mut Faults) -> bool {
        let blamed = |end: &&DeadEnd| end.namespace == namespace;
        let dead_ends: Vec<_> = self.sources.dead_ends.iter().filter(blamed).collect();
        for end in &dead_ends {
            report_dead_end(end, faults);
        }
        !dead_ends.is_empty()
    }

    fn is_visible(&self, from: Item<'s>, namespace: &'s str) -> bool {
        namespace == from.document.namespace
            || namespace == XSD
            || namespace == XSI && self.version() == Version::V1_1
            || [from.file, from.host.0]
                .iter()
                .any(|file| self.imports.contains(&(*file, namespace)))
    }

    fn near_miss(&self, (space, namespace, local): Symbol) -> Option<String> {
        let builtins =
            self.version().builtins().iter().map(|builtin| (Space::Type, XSD, builtin.name()));
        let known: Vec<Symbol> = builtins
            .chain([(Space::Type, XSD, "anyType")])
            .chain(self.globals.iter().filter_map(|item| symbol_of(*item)))
            .collect();
        let namesakes = || known.iter().filter(|symbol| symbol.2 == local);
        if let Some((_, home, _)) = namesakes().find(|symbol| symbol.0 == space) {
            let (home, here) = (describe_namespace(home), describe_namespace(namespace));
            return Some(format!("there is one in {home}, but this name is in {here}"));
        }
        let neighbours = known.iter().filter(|symbol| (symbol.0, symbol.1) == (space, namespace));
        if let Some(near) = nearest(local, neighbours.map(|symbol| symbol.2)) {
            return Some(format!("did you mean {}?", quoted(near)));
        }
        let (other, ..) = namesakes().find(|symbol| symbol.1 == namespace)?;
        Some(format!("the {} of that name cannot be used here", other.noun()))
    }
}

pub(super) fn report_dead_end(end: &DeadEnd, faults: &mut Faults) {
    let span = Span { file: end.document, bytes: end.bytes.clone() };
    let fault = faults.add(&span, end.describe());
    (fault.kind, fault.help) = (ErrorKind::Io, end.help.clone());
}

pub(super) fn report_duplicate(symbol: Symbol, item: Item, first: Item, faults: &mut Faults) {
    let mut help = format!("it is also defined at {}", faults.place(&first.span_of("name")));
    if item.document.origin != first.document.origin {
        help.push_str("; if the files are versions of one schema, map both to one in a catalog");
    }
    let message = format!("the {} {} is defined twice", symbol.0.noun(), quoted(symbol.2));
    faults.add(&item.span_of("name"), message).help = Some(help);
}
