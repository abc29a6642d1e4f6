//! Functions on URIs. None of them opens anything.

use std::fmt::Write;

use super::strings::text;
use super::{Call, Function, function, many};
use crate::error::quoted;
use crate::xpath::eval::{Sequence, one};
use crate::xpath::fault::{Result, dynamic};
use crate::xpath::value::Atomic;

pub(super) const ALL: &[Function] = &[
    function("encode-for-uri", 1, 1, |call| {
        escape(call, |byte| byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte))
    }),
    function("iri-to-uri", 1, 1, |call| {
        escape(call, |byte| byte.is_ascii_graphic() && !br#"<>"{}|\^`"#.contains(&byte))
    }),
    function("escape-html-uri", 1, 1, |call| escape(call, |byte| matches!(byte, b' '..=b'~'))),
    function("static-base-uri", 0, 0, |call| many(call.evaluator.base_uri.map(Atomic::uri))),
    function("resolve-uri", 1, 2, resolve_uri),
    function("doc", 1, 1, nothing_available),
    function("collection", 0, 1, nothing_available),
    function("doc-available", 1, 1, |call| call.string(0).and_then(|_| one(false))),
];

/// A reference, split as RFC 3986 does. Each part keeps its delimiter, and is empty if it is absent.
struct Parts<'a> {
    scheme: &'a str,
    authority: &'a str,
    path: &'a str,
    query: &'a str,
    fragment: &'a str,
}

/// Resolves a reference as section 5.2 of RFC 3986 does.
pub(super) fn resolve(reference: &str, base: &str) -> String {
    let (own, base) = (Parts::of(reference), Parts::of(base));
    if !own.scheme.is_empty() {
        return reference.to_owned();
    }
    let (authority, path, query) = match own.path {
        path if !own.authority.is_empty() => (own.authority, without_dots(path), own.query),
        "" => (
            base.authority,
            base.path.to_owned(),
            if own.query.is_empty() { base.query } else { own.query },
        ),
        path if path.starts_with('/') => (base.authority, without_dots(path), own.query),
        path => {
            let root = if base.authority.is_empty() { "" } else { "/" };
            let folder = base.path.rfind('/').map_or(root, |slash| &base.path[..=slash]);
            (base.authority, without_dots(&[folder, path].concat()), own.query)
        }
    };
    [base.scheme, authority, &path, query, own.fragment].concat()
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Self {
        let (rest, fragment) = text.split_at(text.find('#').unwrap_or(text.len()));
        let (rest, query) = rest.split_at(rest.find('?').unwrap_or(rest.len()));
        let colon = rest.find([':', '/']).filter(|at| *at > 0 && rest[*at..].starts_with(':'));
        let (scheme, rest) = rest.split_at(colon.map_or(0, |at| at + 1));
        let host = rest.strip_prefix("//").map(|host| host.find('/').unwrap_or(host.len()));
        let (authority, path) = rest.split_at(host.map_or(0, |length| length + 2));
        Self { scheme, authority, path, query, fragment }
    }
}

fn without_dots(path: &str) -> String {
    let (root, path) = path.split_at(usize::from(path.starts_with('/')));
    let mut kept = Vec::new();
    for segment in path.split('/') {
        match segment {
            "." => {}
            ".." => _ = kept.pop(),
            _ => kept.push(segment),
        }
    }
    kept.extend(matches!(path.rsplit('/').next(), Some("." | "..")).then_some(""));
    [root, &kept.join("/")].concat()
}

fn resolve_uri(call: &mut Call<'_, '_>) -> Result<Sequence> {
    let Some(reference) = call.optional_string(0)? else { return Ok(Vec::new()) };
    let base = if call.has(1) {
        Some(call.required_string(1)?)
    } else {
        call.evaluator.base_uri.map(Into::into)
    };
    match base {
        _ if !Parts::of(&reference).scheme.is_empty() => one(Atomic::uri(reference)),
        None => Err(dynamic("FONS0005", "there is no base URI")),
        Some(base) if Parts::of(&base).scheme.is_empty() => {
            Err(dynamic("FORG0002", format!("the base {} is not an absolute URI", quoted(&base))))
        }
        Some(base) => one(Atomic::uri(resolve(&reference, &base))),
    }
}

/// XSD gives a test no documents, and an empty default collection.
fn nothing_available(call: &mut Call<'_, '_>) -> Result<Sequence> {
    match call.optional_string(0)? {
        Some(uri) => Err(dynamic("FODC0002", format!("a test cannot open {}", quoted(&uri)))),
        None => Ok(Vec::new()),
    }
}

fn escape(call: &mut Call<'_, '_>, is_kept: fn(u8) -> bool) -> Result<Sequence> {
    let (whole, mut escaped) = (call.string(0)?, String::new());
    call.evaluator.meter.hold(whole.len().saturating_mul(3))?;
    for byte in whole.bytes() {
        // Writing to a string cannot fail.
        _ = if is_kept(byte) {
            escaped.write_char(byte.into())
        } else {
            write!(escaped, "%{byte:02X}")
        };
    }
    text(escaped)
}
