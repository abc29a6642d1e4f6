//! Content that the schema leaves open. Its names keep their prefixes, and its values are strings.

use compact_str::{CompactString, format_compact};

use super::decode::Decoder;
use super::keys::{ATTRIBUTE_ORDER, CONTENT, NAMESPACES, VALUE};
use super::markup::Wanted;
use super::path::Path;
use super::scopes::{Scopes, predefined};
use super::tree::{Entry, Json};
use crate::error::quoted;
use crate::xml::chars::is_ncname;
use crate::{AnyContent, AnyElement, AnyNode, Diagnostic, ErrorKind, Limits, Result, xs};

/// An object of one key, the element's name.
pub(super) fn encode_element(element: &AnyElement, scopes: &mut Scopes) -> Json {
    scopes.open();
    scopes.bind(element.name.prefix(), element.name.namespace());
    Json::named(prefixed(&element.name), encode_opened(&element.content, scopes))
}

/// The content of an element of `xs:anyType`.
pub(super) fn encode_content(element: &AnyElement) -> Json {
    let mut scopes = within_declared(element.name.namespace());
    scopes.open();
    encode_opened(&element.content, &mut scopes)
}

/// The namespace of an outermost element, if its JSON is sound.
pub(super) fn namespace_of(element: &Json) -> &str {
    let Ok((name, content)) = Path::Top.named(element) else { return "" };
    let prefix = name.split_once(':').map_or("", |(prefix, _)| prefix);
    match content.get(NAMESPACES).and_then(|namespaces| namespaces.get(prefix)) {
        Some(Json::String(uri)) => uri,
        _ => predefined(prefix).unwrap_or_default(),
    }
}

pub(super) fn prefixed(name: &xs::QName) -> CompactString {
    match name.prefix() {
        "" => name.local().into(),
        prefix => format_compact!("{prefix}:{}", name.local()),
    }
}

/// The entry that declares the innermost element's bindings, if it has any.
pub(super) fn namespaces_entry(scopes: &Scopes) -> Option<Entry> {
    let mut changes: Vec<_> = scopes.changes().collect();
    changes.sort_unstable();
    let entries = changes.iter().map(|(prefix, uri)| ((*prefix).into(), Json::string(uri)));
    (!changes.is_empty()).then(|| (NAMESPACES.into(), Json::Object(entries.collect())))
}

/// The bindings that an element's JSON declares.
pub(super) fn declared<'j>(element: &'j Json, path: &Path<'_>) -> Result<Vec<(&'j str, &'j str)>> {
    let Some(namespaces) = element.get(NAMESPACES) else { return Ok(Vec::new()) };
    let path = path.key(NAMESPACES);
    let binding = |(prefix, uri): &'j Entry| {
        let uri = path.key(prefix).string(uri)?;
        if prefix.is_empty() || is_ncname(prefix) && !uri.is_empty() {
            Ok((prefix.as_str(), uri))
        } else {
            Err(path.refuse(format!(
                "cannot bind the prefix {} to {}",
                quoted(prefix),
                quoted(uri)
            )))
        }
    };
    path.object(namespaces)?.iter().map(binding).collect()
}

/// Resolves `local`, `prefix:local` or `{uri}local`.
pub(super) fn resolve<'a>(
    name: &'a str,
    default: &'a str,
    scopes: &'a Scopes,
    path: &Path<'_>,
) -> Result<Wanted<'a>> {
    let expanded = name.strip_prefix('{').and_then(|rest| rest.rsplit_once('}'));
    let (namespace, prefix, local) = match (expanded, name.split_once(':')) {
        (Some((namespace, local)), _) => (Some(namespace), "", local),
        (None, Some((prefix, local))) if !prefix.is_empty() => {
            (scopes.namespace(prefix), prefix, local)
        }
        (None, _) => (Some(default), "", name),
    };
    match namespace {
        _ if !is_ncname(local) => Err(path.refuse(format!("{} is not an XML name", quoted(name)))),
        None => Err(path.refuse(format!("`{NAMESPACES}` lacks the prefix {}", quoted(prefix)))),
        Some(namespace) => Ok(Wanted { namespace, prefix, local }),
    }
}

/// The attributes among `entries`, as [`ATTRIBUTE_ORDER`] or else `rank` orders them.
pub(super) fn ordered_attributes<'j>(
    entries: &'j [Entry],
    rank: impl Fn(&'j str) -> (usize, &'j str),
    path: &Path<'_>,
) -> Result<Vec<&'j Entry>> {
    let mut attributes: Vec<_> = entries.iter().filter(|(key, _)| key.starts_with('@')).collect();
    let most = Limits::default().attributes;
    if attributes.len() > most {
        let message = format!("an element has more than {most} attributes");
        return Err(path.fault(Diagnostic::new(ErrorKind::Limit, message)));
    }
    attributes.sort_by_cached_key(|(key, _)| rank(key));
    let Some((_, order)) = entries.iter().find(|(key, _)| key == ATTRIBUTE_ORDER) else {
        return Ok(attributes);
    };
    let (path, mut ordered) = (path.key(ATTRIBUTE_ORDER), Vec::new());
    for (index, key) in path.array(order)?.iter().enumerate() {
        let path = path.index(index);
        let key = path.string(key)?;
        let Some(found) = attributes.iter().position(|entry| entry.0 == key) else {
            return Err(path.refuse(format!("no attribute {} is left to place", quoted(key))));
        };
        ordered.push(attributes.remove(found));
    }
    ordered.append(&mut attributes);
    Ok(ordered)
}

impl Decoder<'_> {
    /// Writes an object of one key, the element's name.
    pub fn foreign_element(
        &mut self,
        json: &Json,
        scopes: &mut Scopes,
        path: &Path<'_>,
    ) -> Result<()> {
        let (name, content) = path.named(json)?;
        if name.starts_with('{') {
            return Err(path.refuse(format!("{} is not an XML name", quoted(name))));
        }
        let path = path.key(name);
        self.open_foreign(content, scopes, &path)?;
        let name = resolve(name, scopes.namespace("").unwrap_or_default(), scopes, &path)?;
        let tag = self.markup.start(name);
        self.foreign_rest(content, scopes, &path)?;
        self.markup.end(tag, &path);
        Ok(())
    }

    /// Writes an element of `xs:anyType`.
    pub fn foreign_content(
        &mut self,
        name: Wanted<'_>,
        json: &Json,
        path: &Path<'_>,
    ) -> Result<()> {
        let mut scopes = within_declared(name.namespace);
        self.open_foreign(json, &mut scopes, path)?;
        let is_default = scopes.namespace("") == Some(name.namespace);
        if name.namespace.is_empty() && !is_default {
            return Err(path.refuse("an element in no namespace can have no default namespace"));
        }
        let tag = self.markup.start(if is_default { Wanted { prefix: "", ..name } } else { name });
        self.foreign_rest(json, &mut scopes, path)?;
        self.markup.end(tag, path);
        Ok(())
    }

    fn open_foreign(&mut self, json: &Json, scopes: &mut Scopes, path: &Path<'_>) -> Result<()> {
        self.open(path)?;
        scopes.open();
        for (prefix, uri) in declared(json, path)? {
            scopes.bind(prefix, uri);
            self.markup.scopes.bind(prefix, uri);
        }
        self.markup.scopes.bind("", scopes.namespace("").unwrap_or_default());
        Ok(())
    }

    /// Writes all between the element's name and its end tag, and closes its part of `scopes`.
    fn foreign_rest(&mut self, json: &Json, scopes: &mut Scopes, path: &Path<'_>) -> Result<()> {
        let entries = match json {
            Json::String(_) => &[],
            Json::Object(_) => path.object(json)?,
            _ => return Err(path.misfit(json, "a string or an object")),
        };
        for (key, value) in ordered_attributes(entries, |key| (0, key), path)? {
            let path = path.key(key);
            let name = resolve(&key[1..], "", scopes, &path)?;
            self.markup.attribute(name, path.string(value)?, &path)?;
        }
        self.markup.end_start_tag(path)?;
        if let Json::String(text) = json {
            self.markup.text(text, path)?;
        }
        for (key, value) in entries.iter().filter(|(key, _)| !key.starts_with('@')) {
            let inner = path.key(key);
            match key.as_str() {
                NAMESPACES | ATTRIBUTE_ORDER => {}
                VALUE if json.get(CONTENT).is_some() => {
                    return Err(path.refuse(format!("`{VALUE}` cannot stand beside `{CONTENT}`")));
                }
                VALUE => self.markup.text(inner.string(value)?, &inner)?,
                CONTENT => {
                    for (index, node) in inner.array(value)?.iter().enumerate() {
                        match node {
                            Json::String(text) => self.markup.text(text, &inner.index(index))?,
                            _ => self.foreign_element(node, scopes, &inner.index(index))?,
                        }
                    }
                }
                _ => return Err(path.unknown("key", key, &[VALUE, CONTENT, NAMESPACES])),
            }
        }
        scopes.close();
        Ok(())
    }
}

/// Within a declared element, names with no prefix start out in that element's namespace.
fn within_declared(namespace: &str) -> Scopes {
    let mut scopes = Scopes::default();
    scopes.open();
    scopes.bind("", namespace);
    scopes
}

/// Closes the element's scope. The parser has bounded the depth.
fn encode_opened(content: &AnyContent, scopes: &mut Scopes) -> Json {
    let mentioned = content.attributes.iter().flat_map(|attribute| &attribute.bindings.0);
    for binding in content.bindings().iter().chain(mentioned) {
        scopes.bind(&binding.prefix, &binding.uri);
    }
    let mut attributes = Vec::new();
    for attribute in &content.attributes {
        let name = &attribute.name;
        if !name.prefix().is_empty() {
            scopes.bind(name.prefix(), name.namespace());
        }
        attributes.push((format_compact!("@{}", prefixed(name)), Json::string(&attribute.value)));
    }
    let order = (!attributes.is_sorted_by_key(|(key, _)| key)).then(|| order_entry(&attributes));
    let mut entries: Vec<_> =
        namespaces_entry(scopes).into_iter().chain(attributes).chain(order).collect();
    let json = if content.elements().next().is_some() {
        let nodes = content.nodes.iter().map(|node| match node {
            AnyNode::Element(child) => encode_element(child, scopes),
            AnyNode::Text(text) => Json::string(text),
        });
        entries.push((CONTENT.into(), Json::Array(nodes.collect())));
        Json::Object(entries)
    } else if entries.is_empty() {
        Json::String(content.text().into())
    } else {
        let text = Some(content.text()).filter(|text| !text.is_empty());
        entries.extend(text.map(|text| (VALUE.into(), Json::String(text.into()))));
        Json::Object(entries)
    };
    scopes.close();
    json
}

/// The entry that keeps these attributes in their order.
pub(super) fn order_entry(attributes: &[Entry]) -> Entry {
    let keys = attributes.iter().map(|(key, _)| Json::string(key));
    (ATTRIBUTE_ORDER.into(), Json::Array(keys.collect()))
}
