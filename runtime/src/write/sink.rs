//! Where a writer's events go once the validator has seen them.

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

/// Where an open element's name stands in the text.
pub(super) type Tag = (usize, usize);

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
    pub fn start(&mut self, name: xml::Name<'_>, position: Option<(u64, u64)>) -> Tag {
        match self {
            Self::Text(markup) => return markup.start(|out| name.push_to(out)),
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
    pub fn start_declared(&mut self, names: &Namespaces<'_>, element: &'a Element) -> Tag {
        let name = &element.name;
        match self {
            Self::Text(markup) => {
                return markup.start(
                    #[inline(always)]
                    |out| names.push_element_name(name, out),
                );
            }
            Self::Tree(tree) => {
                tree.open_plain(element, None, || names.spelt(name.namespace, name.local(), false));
            }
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
    pub fn end(&mut self, (start, end): Tag) {
        match self {
            Self::Text(Markup { out, is_in_start_tag, .. }) => {
                if std::mem::take(is_in_start_tag) {
                    return out.push_str("/>");
                }
                out.push_str("</");
                out.extend_from_within(start..end);
                out.push('>');
            }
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
    #[inline(always)]
    fn start(&mut self, push_name: impl FnOnce(&mut String)) -> Tag {
        self.content().push('<');
        let start = self.out.len();
        push_name(&mut self.out);
        self.is_in_start_tag = true;
        (start, self.out.len())
    }

    /// The text, ready for content.
    #[inline(always)]
    fn content(&mut self) -> &mut String {
        if std::mem::take(&mut self.is_in_start_tag) {
            self.out.push('>');
        }
        &mut self.out
    }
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
