//! Reads part of a tree as a generated type.

use rustc_hash::FxHashMap;

use super::{Element, Tree};
use crate::bind::{self, Bound, Target};
use crate::read::{Edits, Item, Scanner, Strict, Walk};
use crate::schema::{self, Expect, Schema, TypeId};
use crate::tree::Spot;
use crate::{AnyElement, Diagnostic, ReadOptions, Result, lenient, xml};

impl Tree {
    /// Reads the value as a type of other bindings, whose schema differs in its names.
    ///
    /// Each declared element and attribute takes the name that `T`'s schema declares in its place
    /// and namespace, and for which `corresponds(old, new)` holds. Wildcard content keeps its names.
    /// It fails if the value has [faults](Self::faults), or is not valid under its new names.
    pub fn read_renamed<T: Bound>(&self, corresponds: impl Fn(&str, &str) -> bool) -> Result<T> {
        self.faults.clone().map_or(Ok(()), Err)?;
        let edits = self.new_names(T::TARGET.schema()?, T::TARGET.type_id()?, &corresponds);
        self.root().read_edited(Some(&edits))
    }

    /// Follows the whole tree, in document order, through another schema.
    fn new_names(
        &self,
        schema: &'static Schema,
        root_type: Option<TypeId>,
        corresponds: &dyn Fn(&str, &str) -> bool,
    ) -> Edits<'static> {
        let matches = |old: xml::Name<'_>, new: &schema::Name| {
            schema.uri(new) == old.namespace && corresponds(old.local, new.local())
        };
        let declaration = |parent: Option<TypeId>, name| {
            let edges =
                parent.and_then(|id| schema.body(id).model()).map(|model| model.all_edges(schema));
            let children = edges.into_iter().flatten().filter_map(|edge| edge.element);
            let all = children.chain(schema.global_elements());
            all.map(|id| schema.element(id)).find(|found| matches(name, &found.name))
        };
        let (tree, mut edits, mut types, mut found) =
            (&self.inner, Edits::default(), Vec::new(), FxHashMap::default());
        for id in 0..tree.end(0) {
            let typing = tree.typing(id);
            let parent = tree.parent(id).and_then(|parent| types[parent as usize]);
            let new = typing.element.filter(|_| id > 0 || root_type.is_none()).and_then(|old| {
                *found
                    .entry((parent, old.name_id))
                    .or_insert_with(|| declaration(parent, tree.name(id)))
            });
            edits.names.extend(new.map(|new| (id, new.name.local())));
            let retyped = Element::at(self, id).xsi_type().and_then(|(namespace, local)| {
                schema.namespace(schema.namespace_id(namespace))?.types.get(local).copied()
            });
            let type_id = retyped.or(new.map(|new| new.type_id)).or(root_type.filter(|_| id == 0));
            types.push(type_id);
            let candidates = type_id.map_or(&[][..], |id| &schema.body(id).attributes);
            for (index, old) in tree.attributes(id).zip(tree.attributes_of(id)) {
                if self.schema.body(typing.type_id).attribute_named(old.name).is_some()
                    && let Some(new) = candidates.iter().find(|new| matches(old.name, &new.name))
                {
                    edits.attributes.insert(index, Some(new.name.local()));
                }
            }
        }
        edits
    }
}

impl Element<'_> {
    /// Validates and reads the element as a global element, `Document` or type of any bindings.
    ///
    /// Faults have their paths and locations in the whole tree.
    pub fn read_as<T: Bound>(self) -> Result<T> {
        self.read_edited(None)
    }

    /// The same, perhaps leniently, and with the warnings.
    ///
    /// Only those of its own children and attributes are read whose namespace it `keeps`, so an
    /// element of a type that extends `T` can be read too.
    pub fn read_as_with<T: Bound>(
        self,
        options: &ReadOptions,
        keeps: &dyn Fn(&str) -> bool,
    ) -> Result<(T, Vec<Diagnostic>)> {
        bind::read_with(|strict| self.scan_with(T::TARGET, options, keeps, strict))
    }

    /// The warnings of [`read_as_with`](Self::read_as_with), without the cost of the value.
    pub fn validate_as<T: Bound>(
        self,
        options: &ReadOptions,
        keeps: &dyn Fn(&str) -> bool,
    ) -> Result<Vec<Diagnostic>> {
        self.scan_with(T::TARGET, options, keeps, &mut |mut scanner| scanner.finish())
    }

    fn scan_with(
        self,
        target: Target,
        options: &ReadOptions,
        keeps: &dyn Fn(&str) -> bool,
        strict: Strict<'_>,
    ) -> Result<Vec<Diagnostic>> {
        let (schema, expect, edits) = (target.schema()?, target.expect(None)?, self.only(keeps));
        let outcome = self.scan(schema, expect, Some(&edits), strict);
        if outcome.is_ok() || !options.lenient {
            return outcome.map(|()| Vec::new());
        }
        // A repair needs a tree of its own, built for the schema.
        let copy: AnyElement = self.read_edited(Some(&edits))?;
        let tree = bind::valid_tree(&copy, Target::ANYTHING.within(target), options.limits)?;
        let mut outcome = lenient::read_tree(schema, expect, tree, options, strict);
        match &mut outcome {
            Ok(warnings) => self.adopt(warnings),
            Err(error) => self.adopt(error.diagnostics_mut()),
        }
        outcome
    }

    fn only(self, keeps: &dyn Fn(&str) -> bool) -> Edits<'static> {
        let (tree, mut edits) = (&self.tree.inner, Edits::default());
        let attributes = tree.attributes(self.id).zip(self.attributes());
        let dropped = attributes.filter(|(_, attribute)| !keeps(attribute.namespace()));
        edits.attributes.extend(dropped.map(|(index, _)| (index, None)));
        if !self.children().all(|child| keeps(child.namespace())) {
            let kept = self.children().filter(|child| keeps(child.namespace()));
            edits.content.insert(self.id, kept.map(|child| Item::Child(child.id)).collect());
        }
        edits
    }

    /// Moves what was said of a copy of this element into the tree.
    fn adopt(self, diagnostics: &mut [Diagnostic]) {
        let tree = &self.tree.inner;
        let within: Vec<_> = self.subtree().collect();
        for diagnostic in diagnostics {
            self.extend_path(diagnostic);
            if let Some(at) = &diagnostic.location {
                let index =
                    within.partition_point(|it| tree.position(it.id) < Some((at.line, at.column)));
                diagnostic.location = within.get(index).unwrap_or(&self).location();
            }
        }
    }

    /// From a path that starts at this element to one that starts at the root.
    fn extend_path(self, fault: &mut Diagnostic) {
        let below =
            fault.path.as_deref().and_then(|path| Some(&path[path.get(1..)?.find('/')? + 1..]));
        fault.path = Some(self.path() + below.unwrap_or_default());
    }

    fn read_edited<T: Bound>(self, edits: Option<&Edits<'_>>) -> Result<T> {
        let (schema, expect) = (T::TARGET.schema()?, T::TARGET.expect(None)?);
        Ok(bind::read_with(|strict| self.scan(schema, expect, edits, strict))?.0)
    }

    /// Has `strict` read this element as a document, and moves its faults into the tree.
    pub(super) fn scan(
        self,
        schema: &Schema,
        expect: Expect<'_>,
        edits: Option<&Edits<'_>>,
        strict: Strict<'_>,
    ) -> Result<()> {
        let tree = &self.tree.inner;
        let mut walk = Walk::new(tree, self.id, edits);
        walk.renumber_for = Some(schema);
        strict(Scanner::of_tree(schema, expect, walk, self.tree.limits)).map_err(|error| {
            tree.place_faults(error, |fault, Spot { element, .. }| {
                self.extend_path(fault);
                fault.location = Self::at(self.tree, element).location();
            })
        })
    }
}
