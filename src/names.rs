//! The names of EDXL, in a form that fits both editions.

use xsdbind_runtime::inspect::Element;

pub(crate) const CT: &str = "urn:oasis:names:tc:emergency:edxl:ct:1.0";
pub(crate) const GML: &str = "http://www.opengis.net/gml/3.2";

/// Whether two names differ at most in the case of their first letters, as the editions' do.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    a.get(1..) == b.get(1..) && a.eq_ignore_ascii_case(b)
}

pub(crate) fn is_named(element: Element<'_>, namespace: &str, local: &str) -> bool {
    same_name(element.local(), local) && element.namespace() == namespace
}

pub(crate) fn child<'t>(parent: Element<'t>, namespace: &str, local: &str) -> Option<Element<'t>> {
    parent.children().find(|child| is_named(*child, namespace, local))
}

pub(crate) fn attribute<'t>(element: Element<'t>, namespace: &str, local: &str) -> Option<&'t str> {
    let mut attributes = element.attributes();
    let found = attributes.find(|a| same_name(a.local(), local) && a.namespace() == namespace);
    found.map(|attribute| attribute.value())
}

/// Outside text in backticks, cut if long, and unable to move a terminal's cursor.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 80;
    let shown: String = text.chars().take(LONGEST).collect();
    let cut = if shown.len() < text.len() { "…" } else { "" };
    format!("`{}{cut}`", shown.escape_debug())
}
