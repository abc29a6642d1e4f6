//! Writes a tree as indented XML, with every namespace declared on the root.

use std::collections::BTreeMap;
use std::fmt::Write;

use xsdbind_runtime::engine::{escape_attribute, escape_text};

use super::tree::{Literal, Node, Tree};
use crate::layout::Layout;
use crate::load::{XML, XSI};
use crate::model::Name;
use crate::resolve::derivation::datatype;

struct Writer<'a> {
    layout: &'a Layout<'a>,
    tree: &'a Tree,
    /// Namespaces by prefix; the empty prefix is the default namespace.
    declared: BTreeMap<String, String>,
    out: String,
}

/// The error is a character that XML cannot hold.
pub(super) fn write(layout: &Layout<'_>, tree: &Tree) -> Result<String, char> {
    let mut writer = Writer { layout, tree, declared: BTreeMap::new(), out: String::new() };
    let root = &tree.nodes[0].name;
    // A default namespace would capture the names that have none.
    let needs_no_default = |node: &Node| {
        !node.is_attribute && node.name.namespace.is_empty()
            || node.xsi_type.is_some_and(|id| layout.model[id].name.namespace.is_empty())
            || node.value.as_ref().is_some_and(|literal| writer.has_qnames(literal))
    };
    if root.namespace != XML && !tree.nodes.iter().any(needs_no_default) {
        writer.declared.insert(String::new(), root.namespace.clone());
    }
    let root = writer.spell(root, true);
    writer.element(0, Some(0))?;

    let mut document = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    if !tree.entities.is_empty() {
        let _ = writeln!(document, "<!DOCTYPE {root} [\n  <!NOTATION data SYSTEM \"data\">");
        for entity in &tree.entities {
            let _ = writeln!(document, "  <!ENTITY {entity} SYSTEM \"data.bin\" NDATA data>");
        }
        document.push_str("]>\n");
    }
    let (start, rest) = writer.out.split_at(1 + root.len());
    document.push_str(start);
    for (prefix, namespace) in &writer.declared {
        let colon = if prefix.is_empty() { "" } else { ":" };
        attribute(&format!("xmlns{colon}{prefix}"), namespace, &mut document)?;
    }
    Ok(document + rest + "\n")
}

impl Writer<'_> {
    /// `depth` is `None` within mixed content, where whitespace would count.
    fn element(&mut self, index: usize, depth: Option<usize>) -> Result<(), char> {
        let (tree, node) = (self.tree, &self.tree.nodes[index]);
        let name = self.spell(&node.name, true);
        let _ = write!(self.out, "<{name}");
        let xsi_type = node.xsi_type.map(|id| self.spell(&self.layout.model[id].name, true));
        for (local, value) in
            [("type", xsi_type.as_deref()), ("nil", node.is_nil.then_some("true"))]
        {
            if let Some(value) = value {
                let name = format!("{}:{local}", self.prefix(XSI, "xsi"));
                attribute(&name, value, &mut self.out)?;
            }
        }
        let (attributes, elements): (Vec<_>, Vec<_>) =
            tree.children(index).partition(|child| tree.nodes[*child].is_attribute);
        for node in attributes.iter().map(|it| &tree.nodes[*it]).filter(|it| !it.is_implied) {
            attribute(&self.spell(&node.name, false), &self.text(node), &mut self.out)?;
        }
        let text = self.text(node);
        if elements.is_empty() && text.is_empty() {
            self.out.push_str("/>");
            return Ok(());
        }
        self.out.push('>');
        let depth = depth.filter(|_| node.value.is_none());
        for child in elements {
            self.new_line(depth.map(|depth| depth + 1));
            escape_text(&tree.nodes[child].lead, &mut self.out)?;
            self.element(child, depth.map(|depth| depth + 1))?;
        }
        escape_text(&text, &mut self.out)?;
        self.new_line(depth);
        let _ = write!(self.out, "</{name}>");
        Ok(())
    }

    fn new_line(&mut self, depth: Option<usize>) {
        if let Some(depth) = depth {
            let _ = write!(self.out, "\n{}", "  ".repeat(depth));
        }
    }

    fn has_qnames(&self, literal: &Literal) -> bool {
        let datatype = literal.type_id.and_then(|id| datatype(self.layout.model, id));
        datatype.is_some_and(|datatype| datatype.has_qnames())
    }

    /// The node's value, with a prefix for each namespace that it spells out.
    fn text(&mut self, node: &Node) -> String {
        let Some(literal) = &node.value else { return String::new() };
        if !self.has_qnames(literal) || !literal.text.contains('{') {
            return literal.text.clone();
        }
        let words = literal.text.split_ascii_whitespace().map(|word| {
            match word.strip_prefix('{').and_then(|rest| rest.rsplit_once('}')) {
                None => word.to_owned(),
                Some(("", name)) => name.to_owned(),
                Some((namespace, name)) => {
                    let (wish, local) = name.split_once(':').unwrap_or(("", name));
                    format!("{}:{local}", self.prefix(namespace, wish))
                }
            }
        });
        words.collect::<Vec<_>>().join(" ")
    }

    fn spell(&mut self, name: &Name, may_default: bool) -> String {
        if name.namespace.is_empty()
            || may_default && self.declared.get("") == Some(&name.namespace)
        {
            return name.local.clone();
        }
        format!(
            "{}:{}",
            self.prefix(&name.namespace, self.layout.prefix(&name.namespace)),
            name.local
        )
    }

    fn prefix(&mut self, namespace: &str, wish: &str) -> String {
        if namespace == XML {
            return "xml".to_owned();
        }
        let wish = if matches!(wish, "" | "xml" | "xmlns") { "ns" } else { wish };
        let mut prefix = wish.to_owned();
        for count in 2.. {
            if *self.declared.entry(prefix.clone()).or_insert_with(|| namespace.into()) == namespace
            {
                break;
            }
            prefix = format!("{wish}{count}");
        }
        prefix
    }
}

fn attribute(name: &str, value: &str, out: &mut String) -> Result<(), char> {
    let _ = write!(out, " {name}=\"");
    escape_attribute(value, out)?;
    out.push('"');
    Ok(())
}
