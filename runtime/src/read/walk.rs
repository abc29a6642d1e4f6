//! Gives the events of a tree, as the parser gives those of a text.

use rustc_hash::FxHashMap;

use crate::Result;
use crate::schema::Schema;
use crate::tree::{Part, Spot, Tree};
use crate::xml::chars::is_space;
use crate::xml::{self, Bare, Declarations, DeclaredPrefixes, Event, Span, TextMode};

/// How a walk departs from its tree, which stays as it was for messages to point into.
#[derive(Default)]
pub(crate) struct Edits<'a> {
    /// The new local names of elements.
    pub names: FxHashMap<u32, &'a str>,
    /// The same for attributes. One with none is dropped.
    pub attributes: FxHashMap<u32, Option<&'a str>>,
    /// All that an element holds instead. No text follows a text.
    pub content: FxHashMap<u32, Vec<Item>>,
}

pub(crate) enum Item {
    Child(u32),
    /// With the run that it is blamed on.
    Text(u32, String),
}

/// Its spans are [`Spot`]s. The methods are those of [`xml::Parser`].
pub(crate) struct Walk<'a> {
    pub tree: &'a Tree<'a>,
    edits: Option<&'a Edits<'a>>,
    /// The schema that is to read it, if the tree was built for another.
    pub renumber_for: Option<&'a Schema>,
    root: u32,
    has_begun: bool,
    open: Vec<Open<'a>>,
    /// That of the current event.
    pub element: u32,
    part: Part,
    name: xml::Name<'a>,
    attributes: Vec<xml::Attribute<'a>>,
    text: &'a str,
    text_span: Span,
    instructions: Option<Vec<xml::Instruction>>,
}

struct Open<'a> {
    id: u32,
    end: u32,
    next_child: u32,
    /// The text before the next tag has been given.
    is_past_text: bool,
    items: Option<std::slice::Iter<'a, Item>>,
}

impl<'a> Walk<'a> {
    /// The element `root` and all in it, as a document.
    pub fn new(tree: &'a Tree<'a>, root: u32, edits: Option<&'a Edits<'a>>) -> Self {
        let (open, attributes, text, text_span) = Default::default();
        let (element, part, name) = (root, Part::Start, tree.name(root));
        Self {
            tree,
            edits,
            renumber_for: None,
            root,
            has_begun: false,
            open,
            element,
            part,
            name,
            attributes,
            text,
            text_span,
            instructions: None,
        }
    }

    /// All the text in the element, at any depth.
    pub fn into_text(mut self) -> String {
        let events = std::iter::from_fn(|| match self.step(TextMode::Report) {
            Event::Eof => None,
            event => Some(if event == Event::Text { self.text } else { "" }),
        });
        events.collect()
    }

    /// Whether no edit comes before the content of a later sibling of the element just started.
    pub fn is_unedited_until(&self, later: usize) -> bool {
        let (tree, parent) = (self.tree, self.tree.parent(self.element).unwrap_or(0));
        let last = tree.children(parent).skip_while(|id| *id < self.element).nth(later);
        let (Some(last), Some(edits)) = (last, self.edits) else { return false };
        let begins_alike = |id: u32, items: &[Item]| {
            let mut kept = items.iter().filter(|item| matches!(item, Item::Child(_)));
            let mut before = tree.children(id).take_while(|child| *child <= last);
            before.all(|child| matches!(kept.next(), Some(Item::Child(kept)) if *kept == child))
        };
        let is_later = |(&id, items): (&u32, &Vec<Item>)| {
            id >= last || tree.end(id) > last && begins_alike(id, items)
        };
        edits.names.keys().all(|id| *id > last)
            && edits.attributes.keys().all(|index| *index >= tree.attributes(last).end)
            && edits.content.iter().all(is_later)
    }

    pub fn next(&mut self) -> Result<Event> {
        Ok(self.step(TextMode::Report))
    }

    pub fn next_skipping_space(&mut self) -> Result<Event> {
        Ok(self.step(TextMode::ReportUnlessSpace))
    }

    #[inline(always)]
    pub fn bare_tag(&mut self) -> Bare<'_> {
        let (tree, Some(open @ Open { items: None, .. })) = (self.tree, self.open.last()) else {
            return Bare::Other;
        };
        let (id, run) = (open.id, open.next_run());
        if self.instructions.is_some() || !tree.is_blank(id, run) {
            return Bare::Other;
        } else if run == id {
            self.end(id);
            return Bare::End;
        } else if !self.look_at(run) {
            return Bare::Other;
        }
        Bare::Start(self.name.known, self.name.local.as_bytes())
    }

    #[inline(always)]
    pub fn take_bare_tag(&mut self, _: usize) {
        self.open_current();
    }

    #[inline(always)]
    fn open_current(&mut self) {
        let (id, end) = (self.element, self.pass_child());
        self.open.push(Open { id, end, next_child: id + 1, is_past_text: false, items: None });
    }

    #[inline(always)]
    pub fn take_bare_element(&mut self, _: usize) -> Result<Event> {
        let id = self.element;
        if self.tree.end(id) > id + 1 {
            self.open_current();
            return self.simple_content();
        }
        self.pass_child();
        self.text = self.tree.text(id, id);
        let part = if self.text.is_empty() { Part::Start } else { Part::Text(id) };
        (self.text_span, self.part) = (Spot { element: id, part }.into(), Part::End);
        Ok(Event::End)
    }

    pub fn simple_content(&mut self) -> Result<Event> {
        (self.text, self.text_span) = ("", self.span());
        Ok(self.step(TextMode::Keep))
    }

    pub fn keep_instructions(&mut self, keeps: bool) {
        self.instructions = keeps.then(Vec::new);
    }

    pub fn take_instructions(&mut self) -> Vec<xml::Instruction> {
        self.instructions.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub fn name(&self) -> xml::Name<'a> {
        self.name
    }

    pub fn attribute_count(&self) -> usize {
        self.attributes.len()
    }

    pub fn attribute(&self, index: usize) -> xml::Attribute<'a> {
        self.attributes[index]
    }

    pub fn text(&self) -> &str {
        self.text
    }

    pub fn text_span(&self) -> Span {
        self.text_span
    }

    pub fn span(&self) -> Span {
        Spot { element: self.element, part: self.part }.into()
    }

    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.tree.namespace(self.element, prefix)
    }

    pub fn is_unparsed_entity(&self, name: &str) -> bool {
        self.tree.original.as_ref().is_some_and(|original| original.entities.contains(name))
    }

    pub fn declarations(&self) -> Option<Declarations> {
        let (tree, root, mut prefixes) = (self.tree, self.root, DeclaredPrefixes::default());
        // The tree of a value has the writer's prefixes, in place of those that it was read with.
        let original = tree.original.as_deref().filter(|_| root == 0 && !tree.is_parsed());
        if let Some(original) = original.filter(|original| original.default.is_some()) {
            return Some(original.clone());
        }
        if root == 0 {
            tree.declared(0).for_each(|(prefix, uri)| prefixes.add(prefix, uri));
        } else {
            if tree.is_parsed() {
                prefixes.add(tree.name(root).prefix, tree.name(root).namespace);
            }
            // Only those that it mentions, so that a part costs no more than its own size.
            let strings = (root..tree.end(root)).flat_map(|id| {
                let values = tree.attributes_of(id).map(|attribute| attribute.value);
                values.chain(tree.texts(id).map(|(_, text)| text))
            });
            for prefix in strings.flat_map(xml::mentioned_prefixes) {
                tree.namespace(root, prefix).inspect(|uri| prefixes.add(prefix, uri));
            }
        }
        tree.declared_within(root..tree.end(root))
            .for_each(|(prefix, uri)| prefixes.add(prefix, uri));
        let entities = tree.original.as_ref().map(|original| original.entities.clone());
        let default = tree.namespace(root, "").filter(|_| tree.is_parsed()).map(Into::into);
        Some(Declarations { entities: entities.unwrap_or_default(), prefixes, default })
    }

    #[inline]
    pub fn prefixes(&self) -> Option<&DeclaredPrefixes> {
        self.tree.original.as_ref().filter(|_| self.tree.is_parsed()).map(|it| &it.prefixes)
    }

    fn step(&mut self, mode: TextMode) -> Event {
        let (tree, Some(open @ Open { items: None, .. })) = (self.tree, self.open.last_mut())
        else {
            return self.step_in_edits(mode);
        };
        let (id, run) = (open.id, open.next_run());
        if !std::mem::replace(&mut open.is_past_text, true) {
            if let Some(kept) = &mut self.instructions {
                kept.extend(tree.instructions(id, run).cloned());
            }
            let text = tree.text(id, run);
            if !text.is_empty() && self.give_text(id, run, text, mode) {
                return Event::Text;
            }
        }
        if run == id { self.end(id) } else { self.start(run) }
    }

    /// Also starts and ends the document.
    #[inline(never)]
    fn step_in_edits(&mut self, mode: TextMode) -> Event {
        let Some(Open { id, items: Some(items), .. }) = self.open.last_mut() else {
            let has_begun = std::mem::replace(&mut self.has_begun, true);
            return if has_begun { Event::Eof } else { self.start(self.root) };
        };
        let (id, tree) = (*id, self.tree);
        match items.next() {
            Some(Item::Child(child)) => self.start(*child),
            Some(Item::Text(run, text)) if self.give_text(id, *run, text, mode) => Event::Text,
            Some(Item::Text(..)) => self.step_in_edits(mode),
            // Edited content has its instructions last.
            None => {
                if let Some(kept) = &mut self.instructions {
                    let runs = tree.children(id).chain([id]);
                    kept.extend(runs.flat_map(|run| tree.instructions(id, run)).cloned());
                }
                self.end(id)
            }
        }
    }

    /// Says whether it is an event of its own.
    fn give_text(&mut self, element: u32, run: u32, text: &'a str, mode: TextMode) -> bool {
        (self.element, self.part, self.text) = (element, Part::Text(run), text);
        self.text_span = self.span();
        mode == TextMode::Report || mode != TextMode::Keep && !text.bytes().all(is_space)
    }

    #[inline(always)]
    fn end(&mut self, id: u32) -> Event {
        self.open.pop();
        (self.element, self.part) = (id, Part::End);
        Event::End
    }

    fn start(&mut self, id: u32) -> Event {
        let is_bare = self.look_at(id);
        self.open_current();
        if !is_bare {
            self.start_in_full(id);
        }
        Event::Start
    }

    /// Makes its start tag the current one, and says whether it has no attributes and no edits.
    #[inline(always)]
    fn look_at(&mut self, id: u32) -> bool {
        (self.element, self.part, self.name) = (id, Part::Start, self.tree.name(id));
        if let Some(schema) = self.renumber_for {
            self.name.known = schema.namespace_id(self.name.namespace);
        }
        self.attributes.clear();
        let is_edited = |it: &Edits<'_>| it.names.contains_key(&id) || it.content.contains_key(&id);
        self.tree.attributes(id).is_empty() && !self.edits.is_some_and(is_edited)
    }

    /// Moves its parent past the current element, and gives that one's end.
    #[inline(always)]
    fn pass_child(&mut self) -> u32 {
        let end = self.tree.end(self.element);
        if let Some(parent) = self.open.last_mut() {
            (parent.next_child, parent.is_past_text) = (end, false);
        }
        end
    }

    #[inline(never)]
    fn start_in_full(&mut self, id: u32) {
        let (tree, edits) = (self.tree, self.edits);
        if let Some(local) = edits.and_then(|edits| edits.names.get(&id)) {
            self.name.local = local;
        }
        for index in tree.attributes(id) {
            let mut attribute = tree.attribute(id, index);
            match edits.and_then(|edits| edits.attributes.get(&index)) {
                Some(None) => continue,
                Some(Some(local)) => attribute.name.local = local,
                None => {}
            }
            if let Some(schema) = self.renumber_for {
                attribute.name.known = schema.namespace_id(attribute.name.namespace);
            }
            self.attributes.push(attribute);
        }
        if let (Some(open), Some(edits)) = (self.open.last_mut(), edits) {
            open.items = edits.content.get(&id).map(|items| items.iter());
        }
    }
}

impl Open<'_> {
    /// The next child, or else the element itself, as [`Tree::text`] numbers runs.
    #[inline(always)]
    fn next_run(&self) -> u32 {
        if self.next_child < self.end { self.next_child } else { self.id }
    }
}
