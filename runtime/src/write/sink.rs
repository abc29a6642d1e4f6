//! Where a writer's events go once the validator has seen them.

use std::ops::Range;

use super::namespaces::Namespaces;
use crate::schema::Element;
use crate::tree::{Extent, Tree, Typing};
use crate::validate::Frame;
use crate::xml::chars::find_illegal;
use crate::xml::escape::{escape_attribute, escape_text};
use crate::xml::{self, is_prefix_in_values};

/// An element's bindings and attributes come before its content. A character that XML cannot
/// hold is an error in all three.
#[repr(u8)]
pub(super) enum Sink<'a> {
    Text(Markup),
    Tree(Box<Tree<'a>>),
    Nothing,
}

/// What it takes to end an open element in the text.
#[derive(Clone, Copy, Default)]
pub(super) enum Tag<'a> {
    #[default]
    None,
    End(&'a str),
    /// Where its name stands.
    Name(usize, usize),
}

pub(super) struct Markup {
    pub out: String,
    /// Where the prolog ends.
    root: usize,
    is_in_start_tag: bool,
}

impl<'a> Sink<'a> {
    pub fn text_sink(prolog: String) -> Self {
        Self::Text(Markup { root: prolog.len(), out: prolog, is_in_start_tag: false })
    }

    /// `position` is where an element of open content was first read.
    #[inline]
    pub fn start(&mut self, name: xml::Name<'_>, position: Option<(u64, u64)>) -> Tag<'a> {
        match self {
            Self::Text(markup) => {
                markup.content().push('<');
                let start = markup.out.len();
                name.push_to(&mut markup.out);
                markup.is_in_start_tag = true;
                return Tag::Name(start, markup.out.len());
            }
            Self::Tree(tree) => {
                tree.open(name, None);
                position.into_iter().for_each(|position| tree.set_position(position));
            }
            Self::Nothing => {}
        }
        Tag::default()
    }

    /// The same for an element that is just what its declaration says. It needs no `set_type`.
    #[inline(always)]
    pub fn start_declared(&mut self, names: &Namespaces<'_>, element: &'a Element) -> Tag<'a> {
        if let Self::Text(markup) = self
            && let Some(tags) = names.tags(element)
        {
            // Attributes may follow.
            markup.content().push_str(tags.start.strip_suffix('>').unwrap_or_default());
            markup.is_in_start_tag = true;
            return Tag::End(&tags.end);
        }
        self.start_by_name(names, element)
    }

    /// The whole of such an element. XML can hold its text, which may be known to need no escaping.
    #[inline(never)]
    pub fn simple_element(
        &mut self,
        names: &Namespaces<'_>,
        element: &'a Element,
        text: &str,
        is_plain: bool,
    ) {
        if let (Self::Text(markup), true) = (&mut *self, is_plain && !text.is_empty())
            && let Some(tags) = names.tags(element)
        {
            let out = markup.content();
            out.push_str(&tags.start);
            out.push_str(text);
            return out.push_str(&tags.end);
        }
        let tag = self.start_by_name(names, element);
        if !is_plain {
            // The caller has looked for the characters that could make this fail.
            let _ = self.text(text);
        } else if !text.is_empty() {
            self.plain_text(text);
        }
        self.end(tag);
    }

    #[inline(never)]
    fn start_by_name(&mut self, names: &Namespaces<'_>, element: &'a Element) -> Tag<'a> {
        let name = || names.spelt(element.name.namespace, element.name.local(), false);
        match self {
            Self::Text(_) => return self.start(name(), None),
            Self::Tree(tree) => _ = tree.open_plain(element, None, name),
            Self::Nothing => {}
        }
        Tag::default()
    }

    /// Says what the element just started is.
    pub fn set_type(&mut self, frame: Option<&Frame<'a>>, is_wild: bool) {
        if let (Self::Tree(tree), Some(&Frame { element, type_id, is_nil, .. })) = (self, frame) {
            tree.set_type(tree.current, Typing { element, type_id, is_nil, is_wild });
        }
    }

    pub fn declare(&mut self, prefix: &str, uri: &str) {
        match self {
            Self::Text(markup) => push_declaration(prefix, uri, &mut markup.out),
            Self::Tree(tree) => _ = tree.declare(prefix, uri),
            Self::Nothing => {}
        }
    }

    pub fn attribute(&mut self, name: xml::Name<'_>, value: &str) -> Result<(), char> {
        match self {
            Self::Text(Markup { out, .. }) => {
                out.push(' ');
                name.push_to(out);
                out.push_str("=\"");
                return escape_attribute(value, out).map(|()| out.push('"'));
            }
            Self::Tree(tree) => tree.add_attribute(name, value, Extent::default()),
            Self::Nothing => {}
        }
        find_illegal(value).map_or(Ok(()), |(_, c)| Err(c))
    }

    #[inline(always)]
    pub fn text(&mut self, text: &str) -> Result<(), char> {
        if let Self::Text(markup) = self {
            return escape_text(text, markup.content());
        }
        self.plain_text(text);
        find_illegal(text).map_or(Ok(()), |(_, c)| Err(c))
    }

    /// Text that is known to need no escaping.
    #[inline(always)]
    pub fn plain_text(&mut self, text: &str) {
        match self {
            Self::Text(markup) => markup.content().push_str(text),
            Self::Tree(tree) => tree.add_text(text, None),
            Self::Nothing => {}
        }
    }

    /// One that has been checked.
    pub fn instruction(&mut self, target: &str, data: &str) {
        match self {
            Self::Text(markup) => {
                markup.content().extend([
                    "<?",
                    target,
                    if data.is_empty() { "" } else { " " },
                    data,
                    "?>",
                ]);
            }
            Self::Tree(tree) => {
                tree.add_instruction(xml::Instruction {
                    offset: 0,
                    target: target.into(),
                    data: data.into(),
                });
            }
            Self::Nothing => {}
        }
    }

    #[inline(always)]
    pub fn end(&mut self, tag: Tag<'_>) {
        match self {
            Self::Text(Markup { out, is_in_start_tag, .. }) => match tag {
                _ if std::mem::take(is_in_start_tag) => out.push_str("/>"),
                Tag::End(end) => out.push_str(end),
                Tag::Name(start, end) => push_end_tag(start..end, out),
                Tag::None => {}
            },
            Self::Tree(tree) => tree.close(),
            Self::Nothing => {}
        }
    }

    /// Gives the root, which is closed, the declarations that the whole document turned out to need.
    pub fn finish(&mut self, names: &mut Namespaces<'_>) {
        match self {
            Self::Text(Markup { out, root, .. }) => {
                let element = &out[*root..];
                let start_tag = element.split('<').nth(1).unwrap_or_default();
                names.restore_prefixes(
                    |prefix| start_tag.contains(&format!(" xmlns:{prefix}=\"")),
                    |prefix| is_prefix_in_values(prefix, element),
                );
                declare_on_root(names, *root, out);
                out.push('\n');
            }
            Self::Tree(tree) => {
                names.restore_prefixes(
                    |prefix| tree.binding(0, prefix).is_some(),
                    |prefix| is_prefix_in_values(prefix, tree.strings()),
                );
                names.on_root().for_each(|(prefix, uri)| tree.outermost.push(prefix, uri, true));
                tree.original = names.original.clone();
            }
            Self::Nothing => {}
        }
    }

    /// The text so far, with the declarations on its root.
    pub fn declared_head(&self, names: &Namespaces<'_>) -> String {
        let mut head = self.written().to_owned();
        if let Self::Text(markup) = self {
            declare_on_root(names, markup.root, &mut head);
        }
        head
    }

    /// The text so far.
    pub fn written(&self) -> &str {
        if let Self::Text(markup) = self { &markup.out } else { "" }
    }

    /// Drops the text after `length`, which lies between tags.
    pub fn cut_back(&mut self, length: usize) {
        if let Self::Text(markup) = self {
            markup.out.truncate(length);
            markup.is_in_start_tag = false;
        }
    }
}

impl Markup {
    /// The text, ready for content.
    #[inline(always)]
    fn content(&mut self) -> &mut String {
        if std::mem::take(&mut self.is_in_start_tag) {
            self.out.push('>');
        }
        &mut self.out
    }
}

#[inline(never)]
fn push_end_tag(name: Range<usize>, out: &mut String) {
    out.push_str("</");
    out.extend_from_within(name);
    out.push('>');
}

/// Adds the DOCTYPE and the bindings to the root that starts at `root`.
fn declare_on_root(names: &Namespaces<'_>, root: usize, out: &mut String) {
    let tag = out.get(root + 1..).unwrap_or_default();
    let name = tag.split([' ', '/', '>']).next().unwrap_or_default();
    let entities = names.original.as_ref().map(|original| &original.entities);
    let doctype = entities.filter(|all| !all.is_empty()).map(|all| all.doctype(name));
    let (mut declarations, after_name) = (String::new(), root + 1 + name.len());
    names.on_root().for_each(|(prefix, uri)| push_declaration(prefix, uri, &mut declarations));
    out.insert_str(after_name, &declarations);
    doctype.inspect(|doctype| out.insert_str(root, doctype));
}

fn push_declaration(prefix: &str, uri: &str, out: &mut String) {
    out.extend([if prefix.is_empty() { " xmlns" } else { " xmlns:" }, prefix, "=\""]);
    // A binding was checked for the characters that could make this fail.
    let _ = escape_attribute(uri, out);
    out.push('"');
}
