//! The names of EDXL, in a form that fits both editions.

use xsdbind_runtime::inspect::Element;

pub(crate) const CT: &str = "urn:oasis:names:tc:emergency:edxl:ct:1.0";
pub(crate) const GML: &str = "http://www.opengis.net/gml/3.2";

/// A code of an authority such as EPSG, in any of the forms that OGC has given such names.
pub(crate) struct Registered<'t> {
    pub authority: &'t str,
    pub code: &'t str,
    /// It is just `authority:code`.
    pub is_short: bool,
}

impl<'t> Registered<'t> {
    /// `kind` is `crs` or `uom`. Letter case does not count before the authority, nor does a version.
    pub fn parse(name: &'t str, kind: &str) -> Option<Self> {
        let starts_with = |parts: &[&str], wanted: &[&str]| {
            parts.iter().zip(wanted).all(|(part, wanted)| part.eq_ignore_ascii_case(wanted))
        };
        let (by_colon, by_slash): (Vec<_>, Vec<_>) =
            (name.splitn(8, ':').collect(), name.splitn(9, '/').collect());
        let is_urn =
            ["ogc", "x-ogc"].iter().any(|ogc| starts_with(&by_colon, &["urn", ogc, "def", kind]));
        let is_url = ["http:", "https:"]
            .iter()
            .any(|scheme| starts_with(&by_slash, &[scheme, "", "www.opengis.net", "def", kind]));
        let (authority, code, is_short) = match (&by_colon[..], &by_slash[..]) {
            ([_, _, _, _, authority, code] | [_, _, _, _, authority, _, code], _) if is_urn => {
                (authority, code, false)
            }
            (_, [_, _, _, _, _, authority, _, code]) if is_url => (authority, code, false),
            ([authority, code] | [authority, "", code], [_]) => (authority, code, true),
            _ => return None,
        };
        Some(Self { authority, code, is_short })
    }
}

/// Whether two names differ at most in the case of their first letters, as the editions' do.
#[inline(always)]
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    a.len() == b.len() && a.get(1..) == b.get(1..) && a.eq_ignore_ascii_case(b)
}

#[inline(always)]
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
