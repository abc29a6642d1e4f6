//! What the options add around a document's content, checked before anything is written.

use crate::error::quoted;
use crate::schema::XSI_URI;
use crate::xml::chars::is_space;
use crate::xml::escape::{escape_attribute, unwritable};
use crate::xml::{Encoder, check_binding, push_reference};
use crate::{AnyAttribute, Diagnostic, Error, ErrorKind, Result, WriteOptions, xs};

pub(super) fn encoder(options: &WriteOptions) -> Result<Encoder> {
    let Some(label) = &options.encoding else { return Ok(Encoder::utf8()) };
    let encoder = Encoder::labelled(label)
        .ok_or_else(|| refusal(format!("the encoding {} is not supported", quoted(label))))?;
    if options.omits_declaration && encoder.needs_declaration() {
        return Err(refusal(format!("a document in {} needs its XML declaration", quoted(label))));
    }
    Ok(encoder)
}

/// All that comes before the DOCTYPE or the root, with room for a typical message.
pub(super) fn prolog(options: &WriteOptions) -> Result<String> {
    check_prefixes(&options.prefixes)?;
    let mut out = String::with_capacity(1024);
    if !options.omits_declaration {
        out.push_str("<?xml version=\"1.0\" encoding=\"");
        out.push_str(options.encoding.as_deref().unwrap_or("UTF-8"));
        out.push_str("\"?>\n");
    }
    for (href, media_type) in &options.stylesheets {
        for (lead, value) in [("<?xml-stylesheet type=\"", media_type), ("\" href=\"", href)] {
            let mut escaped = String::new();
            escape_attribute(value, &mut escaped).map_err(unwritable)?;
            out.push_str(lead);
            for c in escaped.chars() {
                if c.is_ascii() { out.push(c) } else { push_reference(c, &mut out) }
            }
        }
        out.push_str("\"?>\n");
    }
    Ok(out)
}

/// `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation`.
pub(super) fn root_attributes(options: &WriteOptions) -> Result<Vec<AnyAttribute>> {
    let (mut pairs, mut attributes) = (Vec::new(), Vec::new());
    let mut add = |local, value: &str| {
        attributes.push(AnyAttribute::new(xs::QName::from_parts(XSI_URI, "", local), value));
    };
    for (namespace, location) in &options.schema_locations {
        if location.is_empty() || namespace.bytes().chain(location.bytes()).any(is_space) {
            let message = format!(
                "the schema location {} is empty, or it or its namespace holds whitespace",
                quoted(location)
            );
            let help = "write a space as `%20`".to_owned();
            return Err(Diagnostic::new(ErrorKind::Config, message).help(help).into());
        }
        match namespace.as_str() {
            "" => add("noNamespaceSchemaLocation", location),
            namespace => pairs.extend([namespace, location]),
        }
    }
    if !pairs.is_empty() {
        add("schemaLocation", &pairs.join(" "));
    }
    Ok(attributes)
}

pub(super) fn refusal(message: String) -> Error {
    Diagnostic::new(ErrorKind::Config, message).into()
}

fn check_prefixes(prefixes: &[(String, String)]) -> Result<()> {
    for (index, (prefix, uri)) in prefixes.iter().enumerate() {
        check_binding(prefix, uri).map_err(|problem| refusal(format!("XML {problem}")))?;
        if let Some((_, other)) = prefixes[..index].iter().find(|(earlier, _)| earlier == prefix) {
            let [prefix, uri, other] = [prefix, uri, other].map(|text| quoted(text));
            return Err(refusal(format!("the prefix {prefix} is given to {other} and to {uri}")));
        }
    }
    Ok(())
}
