//! Reads part of a tree as a generated type.

use super::{Element, Node, Tree};
use crate::bind::{Bound, Target};
use crate::schema::{self, Schema, TypeId};
use crate::stack::StackBudget;
use crate::xml::Input;
use crate::{AnyAttribute, AnyElement, AnyNode, Diagnostic, Limits, ReadOptions, Result, read, xs};

impl Tree {
    /// Reads the value as a type of other bindings, whose schema differs in its names.
    ///
    /// Each declared element and attribute takes the name that `T`'s schema declares in its place
    /// and namespace, and for which `corresponds(old, new)` holds. Wildcard content keeps its names.
    /// It fails if the value has [faults](Self::faults), or is not valid under its new names.
    pub fn read_renamed<T: Bound>(&self, corresponds: impl Fn(&str, &str) -> bool) -> Result<T> {
        if let Some(faults) = self.faults() {
            return Err(faults.clone());
        }
        let mut renamer = Renamer::new(T::TARGET, &corresponds)?;
        let renamed = self.root().rebuilt(|element, copy| renamer.rename(element, copy))?;
        self.root().read_copy(&renamed)
    }
}

impl Element<'_> {
    /// Validates and reads the element as a global element, `Document` or type of any bindings.
    ///
    /// Faults have their paths and locations in the whole tree.
    pub fn read_as<T: Bound>(self) -> Result<T> {
        self.read_copy(&self.to_any()?)
    }

    fn read_copy<T: Bound>(self, copy: &AnyElement) -> Result<T> {
        self.through_text(copy, |text, limits| {
            let options = ReadOptions { limits, ..ReadOptions::default() };
            Ok(read::document(Input::Text(text), None, &options)?.0)
        })
    }

    /// Runs `read` on the XML of a copy of this element, and moves its faults into the tree.
    pub(super) fn through_text<T>(
        self,
        copy: &AnyElement,
        read: impl FnOnce(&str, Limits) -> Result<T>,
    ) -> Result<T> {
        let limits = self.tree.limits;
        match copy.through_text(limits, |text| Ok((read(text, limits)?, Vec::new()))) {
            Ok((value, _)) => Ok(value),
            Err(mut error) => {
                error.diagnostics_mut().iter_mut().for_each(|fault| self.adopt(fault));
                Err(error)
            }
        }
    }

    fn adopt(self, fault: &mut Diagnostic) {
        let below_root =
            fault.path.as_deref().and_then(|path| Some(&path[path.get(1..)?.find('/')? + 1..]));
        fault.path = Some(self.path() + below_root.unwrap_or_default());
        let nodes = &self.tree.nodes[self.index..self.node().end];
        let offset = fault.location.as_ref().and_then(|location| {
            nodes.binary_search_by_key(&(location.line, location.column), |node| node.position).ok()
        });
        fault.location = Self::at(self.tree, self.index + offset.unwrap_or(0)).location();
    }

    pub(super) fn to_any(self) -> Result<AnyElement> {
        self.rebuilt(|_, _| ())
    }

    /// `amend` sees each element's copy before its children are made.
    fn rebuilt(self, mut amend: impl FnMut(Self, &mut AnyElement)) -> Result<AnyElement> {
        self.rebuild(&mut amend, StackBudget::starting_here(self.tree.limits.stack_bytes)).map(
            |mut root| {
                let bindings = root.content.bindings_mut();
                for binding in self.ancestry().skip(1).flat_map(|element| &element.node().bindings)
                {
                    if bindings.iter().all(|nearer| nearer.prefix != binding.prefix) {
                        bindings.push(binding.clone());
                    }
                }
                root
            },
        )
    }

    fn rebuild(
        self,
        amend: &mut impl FnMut(Self, &mut AnyElement),
        stack: StackBudget,
    ) -> Result<AnyElement> {
        if stack.is_spent() {
            return Err(Diagnostic { location: self.location(), ..stack.fault() }.into());
        }
        let Node { name, attributes, bindings, text, position, .. } = self.node();
        let mut copy = AnyElement::new(name.clone());
        copy.content.attributes =
            attributes.iter().map(|a| AnyAttribute::new(a.name.clone(), &a.value)).collect();
        copy.content.bindings_mut().clone_from(bindings);
        copy.content.position.0 = Some(*position);
        amend(self, &mut copy);

        let run = |text: &str| (!text.is_empty()).then(|| AnyNode::Text(text.to_owned()));
        let mut copied = 0;
        for child in self.children() {
            copy.content.nodes.extend(run(&text[copied..child.node().text_before]));
            copied = child.node().text_before;
            copy.content.nodes.push(AnyNode::Element(child.rebuild(amend, stack)?));
        }
        copy.content.nodes.extend(run(&text[copied..]));
        Ok(copy)
    }
}

/// Follows a whole tree, in document order, through another schema.
struct Renamer<'a> {
    schema: &'static Schema,
    root_type: Option<TypeId>,
    corresponds: &'a dyn Fn(&str, &str) -> bool,
    /// The new type of each element so far.
    types: Vec<Option<TypeId>>,
}

impl<'a> Renamer<'a> {
    fn new(target: Target, corresponds: &'a dyn Fn(&str, &str) -> bool) -> Result<Self> {
        Ok(Self {
            schema: target.schema()?,
            root_type: target.type_id()?,
            corresponds,
            types: Vec::new(),
        })
    }

    fn rename(&mut self, element: Element<'_>, copy: &mut AnyElement) {
        let schema = self.schema;
        let declared = match self.root_type {
            Some(type_id) if element.parent().is_none() => Some(type_id),
            _ => self.declaration(element).map(|declaration| {
                copy.name = respelt(&copy.name, &declaration.name);
                declaration.type_id
            }),
        };
        let retyped = element.xsi_type().and_then(|(namespace, local)| {
            schema.namespace(schema.namespace_id(namespace))?.types.get(local).copied()
        });
        let type_id = retyped.or(declared);
        self.types.push(type_id);

        let candidates = type_id.map_or(&[][..], |id| &schema.body(id).attributes);
        let attributes = element.node().attributes.iter().zip(&mut copy.content.attributes);
        for (old, new) in attributes.filter(|(old, _)| old.is_declared) {
            if let Some(found) = candidates.iter().find(|a| self.matches(&old.name, &a.name)) {
                new.name = respelt(&old.name, &found.name);
            }
        }
    }

    fn declaration(&self, element: Element<'_>) -> Option<&'static schema::Element> {
        let (schema, node) = (self.schema, element.node());
        if !node.is_declared {
            return None;
        }
        let matches = |found: &&schema::Element| self.matches(&node.name, &found.name);
        let model = node.parent.and_then(|parent| schema.body(self.types[parent]?).model());
        let edges = model.map(|model| model.all_edges(schema)).unwrap_or_default();
        let child =
            edges.iter().filter_map(|edge| Some(schema.element(edge.element?))).find(matches);
        child.or_else(|| {
            schema.global_elements().into_iter().map(|id| schema.element(id)).find(matches)
        })
    }

    fn matches(&self, old: &xs::QName, new: &schema::Name) -> bool {
        self.schema.uri(new) == old.namespace() && (self.corresponds)(old.local(), new.local())
    }
}

fn respelt(old: &xs::QName, new: &schema::Name) -> xs::QName {
    xs::QName::from_parts(old.namespace(), old.prefix(), new.local())
}
