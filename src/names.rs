//! The names of EDXL, in a form that fits both editions.

use xsdbind_runtime::inspect::Element;

pub(crate) const CT: &str = "urn:oasis:names:tc:emergency:edxl:ct:1.0";
pub(crate) const GML: &str = "http://www.opengis.net/gml/3.2";
pub(crate) const CAP_1_1: &str = "urn:oasis:names:tc:emergency:cap:1.1";
pub(crate) const CAP_1_2: &str = "urn:oasis:names:tc:emergency:cap:1.2";
pub(crate) const DE_1_0: &str = "urn:oasis:names:tc:emergency:EDXL:DE:1.0";
pub(crate) const DE_2_0: &str = "urn:oasis:names:tc:emergency:EDXL:DE:2.0";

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

/// The root of a type's value has no namespace, and no place in a text, so its first child tells.
pub(crate) fn is_cap(element: Element<'_>) -> bool {
    let is_in_cap = |element: Element<'_>| matches!(element.namespace(), CAP_1_1 | CAP_1_2);
    is_in_cap(element)
        || element.index() == 0
            && element.namespace().is_empty()
            && element.children().next().is_some_and(is_in_cap)
            && element.location().is_none()
}

pub(crate) fn is_de(element: Element<'_>) -> bool {
    matches!(element.namespace(), DE_1_0 | DE_2_0)
}

/// Whether a name of DE 2.0 has the capital that only its earlier edition gives it.
#[cfg(any(feature = "de", all(feature = "csd02", feature = "csd04")))]
pub(crate) fn is_cs01(local: &str) -> bool {
    local.starts_with(char::is_uppercase)
}

/// Whether it is this element of any CAP or DE, in any letter case, as a lenient read has it.
pub(crate) fn is_field(element: Element<'_>, local: &str) -> bool {
    element.local().eq_ignore_ascii_case(local) && (is_cap(element) || is_de(element))
}

pub(crate) fn fields<'t>(parent: Element<'t>, local: &str) -> impl Iterator<Item = Element<'t>> {
    parent.children().filter(move |child| is_field(*child, local))
}

/// The first such child that is not blank, with its value. Feeds send blanks for what they lack.
pub(crate) fn field<'t>(parent: Element<'t>, local: &str) -> Option<(Element<'t>, &'t str)> {
    fields(parent, local).map(|it| (it, value_of(it))).find(|(_, text)| !text.is_empty())
}

/// The trimmed text, or the code that DE 2.0 CS01 holds two levels down.
pub(crate) fn value_of(element: Element<'_>) -> &str {
    let code = element.children().next().and_then(|list| child(list, CT, "Value"));
    code.unwrap_or(element).text().trim_ascii()
}

/// An envelope's `keyXMLContent` holds fragments of its payload, which need not be whole.
pub(crate) fn is_in_excerpt(element: Element<'_>) -> bool {
    std::iter::successors(Some(element), |it| it.parent()).any(|it| is_field(it, "keyXMLContent"))
}

/// For a reader of any version, whose root is of none. `finder` is the method of `Message` to try.
#[cfg(any(feature = "cap", feature = "de"))]
pub(crate) fn wrong_root(
    xml: &[u8],
    options: &crate::ReadOptions,
    expected: &str,
    finder: &str,
) -> crate::Error {
    let tree = match xsdbind_runtime::inspect::Tree::from_xml_with(xml, options.limits) {
        Ok(tree) => tree,
        Err(error) => return error,
    };
    let root = tree.root();
    let message = format!("unexpected root element {}", in_full(root));
    let rule = crate::Rule::Schema(crate::ErrorKind::Unexpected);
    let help = format!("`Message::{finder}` finds {finder} inside other XML");
    let mut fault = crate::Finding::error(rule, root, message).help(help).to_diagnostic();
    fault.expected = Some(expected.to_owned());
    fault.into()
}

/// Its name, with its namespace if it has one.
#[cfg(any(feature = "cap", feature = "de", all(feature = "csd02", feature = "csd04")))]
pub(crate) fn in_full(element: Element<'_>) -> String {
    match element.namespace() {
        "" => quoted(element.local()),
        namespace => format!("{} of {}", quoted(element.local()), quoted(namespace)),
    }
}

/// Outside text in backticks, cut if long, and unable to move a terminal's cursor.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 80;
    let shown: String = text.chars().take(LONGEST).collect();
    let cut = if shown.len() < text.len() { "…" } else { "" };
    format!("`{}{cut}`", shown.escape_debug())
}
