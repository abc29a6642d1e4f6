//! From the URI references that people write to paths and URLs, by RFC 3986.
//!
//! Paths are joined by hand, because a URL needs an absolute base and paths stay as the user gave them.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use oxiri::{Iri, IriRef};
use percent_encoding::percent_decode_str;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Address {
    File(PathBuf),
    /// Normalised, and without a fragment.
    Remote(String),
}

impl Address {
    /// What a user means by a schema's name: a path, unless it is a URL.
    pub fn of_argument(argument: &Path) -> Self {
        match argument.to_str().filter(|text| scheme(text).is_some() && text.contains("://")) {
            Some(url) => Self::File(PathBuf::new()).join(url),
            None => Self::File(argument.to_owned()),
        }
    }

    /// Where `reference` leads from this address. A base that is a directory ends in `/`.
    pub fn join(&self, reference: &str) -> Self {
        let reference = reference.trim_ascii().replace('\\', "/");
        let path = match (scheme(&reference), self) {
            (Some(scheme), _) if scheme.eq_ignore_ascii_case("file") => {
                local_path(&reference[scheme.len() + 1..])
            }
            (Some(_), _) => None,
            (None, Self::Remote(base)) => return Self::Remote(join_url(base, &reference)),
            (None, _) if reference.starts_with("//") => local_path(&reference),
            (None, _) => Some(reference.as_str()),
        };
        match (self, path) {
            (_, None) => Self::Remote(normalized(without_fragment(&reference))),
            (Self::Remote(_), Some(path)) => Self::File(join_path(Path::new(""), path)),
            (Self::File(base), Some(path)) => Self::File(join_path(base, path)),
        }
    }

    pub fn existing_file(&self) -> Option<&Path> {
        match self {
            Self::File(path) if path.is_file() => Some(path),
            _ => None,
        }
    }

    /// As an absolute URI.
    pub fn uri(&self) -> Option<String> {
        match self {
            Self::Remote(url) => Some(url.clone()),
            Self::File(path) => {
                let path = without_dots(&std::path::absolute(path).ok()?);
                let path =
                    path.to_str()?.replace('%', "%25").replace('#', "%23").replace('?', "%3F");
                Some(normalized(&format!("file:///{}", path.trim_start_matches('/'))))
            }
        }
    }
}

/// Whether `xsdbind fetch` can download it.
pub(crate) fn is_web(url: &str) -> bool {
    (url.starts_with("http://") || url.starts_with("https://"))
        && url.bytes().all(|byte| byte.is_ascii_graphic())
}

/// A reference in the form in which two spellings of it compare equal.
pub(super) fn normalized(reference: &str) -> String {
    let reference = escaped(&reference.trim_ascii().replace('\\', "/"));
    let Ok(uri) = Iri::parse(&*reference) else { return reference };
    // Resolving removes the dot segments.
    let Ok(uri) = uri.resolve(&IriRef::from(uri)) else { return reference };
    let mut text = uri.scheme().to_ascii_lowercase() + ":";
    if let Some(authority) = uri.authority() {
        let (user, host) = authority.split_at(authority.find('@').map_or(0, |at| at + 1));
        let host = host.strip_suffix(':').unwrap_or(host).to_ascii_lowercase();
        text.extend(["//", user, &host]);
    }
    let rest = uri.scheme().len() + 1 + uri.authority().map_or(0, |it| it.len() + 2);
    // This puts the host's escapes back in upper case.
    escaped(&(text + &uri[rest..]))
}

/// Escapes what a URI cannot hold, and nothing else.
fn escaped(reference: &str) -> String {
    let host = reference.split_once("://").map_or(0..0, |(scheme, rest)| {
        scheme.len()..scheme.len() + 3 + rest.find(['/', '?', '#']).unwrap_or(rest.len())
    });
    let (bytes, mut text, mut index) = (reference.as_bytes(), String::new(), 0);
    while let Some(&byte) = bytes.get(index) {
        let digit = |at: usize| char::from(*bytes.get(at)?).to_digit(16);
        let (byte, is_plain, length) = match (byte, digit(index + 1), digit(index + 2)) {
            (b'%', Some(high), Some(low)) => {
                let byte = (high * 16 + low) as u8;
                (byte, is_unreserved(byte), 3)
            }
            (b'[' | b']', ..) => (byte, host.contains(&index), 1),
            _ => (byte, is_unreserved(byte) || b":/?#@!$&'()*+,;=".contains(&byte), 1),
        };
        let _ = if is_plain { text.write_char(byte.into()) } else { write!(text, "%{byte:02X}") };
        index += length;
    }
    text
}

fn is_unreserved(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"-._~".contains(&byte)
}

fn without_fragment(reference: &str) -> &str {
    reference.split('#').next().unwrap_or_default()
}

/// One letter is a Windows drive.
fn scheme(reference: &str) -> Option<&str> {
    let (scheme, _) = reference.split_once(':')?;
    let is_scheme = scheme.len() > 1
        && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    is_scheme.then_some(scheme)
}

/// The path in what follows `file:`, unless it is on another host.
fn local_path(rest: &str) -> Option<&str> {
    let has_drive = |path: &str| path.as_bytes().get(1) == Some(&b':');
    let path = match rest.strip_prefix("//") {
        Some(path) if has_drive(path) => path,
        Some(authority) => {
            let (host, path) = authority.split_at(authority.find('/')?);
            let is_here = host.is_empty() || host.eq_ignore_ascii_case("localhost");
            (is_here && !path.starts_with("//")).then_some(path)?
        }
        None => rest,
    };
    Some(path.strip_prefix('/').filter(|path| cfg!(windows) && has_drive(path)).unwrap_or(path))
}

fn join_path(base: &Path, reference: &str) -> PathBuf {
    let written = reference.split(['#', '?']).next().unwrap_or_default();
    if written.is_empty() {
        return base.to_owned();
    }
    let is_directory = base.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
    let directory = if is_directory { base } else { base.parent().unwrap_or(Path::new("")) };
    let decoded = directory.join(decoded_path(written));
    let mut path = without_dots(&decoded);
    if matches!(written.rsplit('/').next(), Some("" | "." | "..")) {
        path.push(if path.as_os_str().is_empty() { "./" } else { "" });
    }
    // A saved file may keep its URL's query, `..` may lead out of a linked directory, and a file's
    // name may hold a `%` or a `#`.
    let with_query = directory.join(decoded_path(without_fragment(reference)));
    let tried = [without_dots(&with_query), path.clone(), decoded, directory.join(reference)];
    tried.into_iter().find(|path| path.is_file()).unwrap_or(path)
}

/// An escaped separator is part of a name, and must not lead to another directory.
fn decoded_path(path: &str) -> String {
    let decode = |segment: &str| match percent_decode_str(segment).decode_utf8_lossy() {
        decoded if decoded.contains(['/', '\\']) => segment.to_owned(),
        decoded => decoded.into_owned(),
    };
    path.split('/').map(decode).collect::<Vec<_>>().join("/")
}

fn without_dots(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in path.components() {
        match (component, clean.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = clean.pop(),
            _ => clean.push(component),
        }
    }
    clean
}

/// What is no URI even when escaped stays as it is, and so leads nowhere.
fn join_url(base: &str, reference: &str) -> String {
    let reference = escaped(without_fragment(reference));
    let resolved = IriRef::parse(&*reference).and_then(|it| Iri::parse(base)?.resolve(&it));
    resolved.map_or(reference, |uri| normalized(&uri))
}

#[cfg(test)]
mod tests {
    use super::{Address, normalized};

    #[test]
    fn references_become_paths() {
        let base = Address::File("sets/main/a.xsd".into());
        for (reference, path) in [
            ("b.xsd", "sets/main/b.xsd"),
            ("..\\common\\b.xsd", "sets/common/b.xsd"),
            ("./caf%C3%A9%20noir.xsd", "sets/main/café noir.xsd"),
            ("../../../b.xsd", "../b.xsd"),
            ("/../b.xsd", "/b.xsd"),
            ("b.xsd?v=2#top", "sets/main/b.xsd"),
            ("#top", "sets/main/a.xsd"),
            ("100%2525.xsd", "sets/main/100%25.xsd"),
            ("..%2Fb.xsd", "sets/main/..%2Fb.xsd"),
            ("file:///opt/b.xsd", "/opt/b.xsd"),
            ("file:/opt/b.xsd", "/opt/b.xsd"),
            ("FILE://LocalHost/opt/b.xsd", "/opt/b.xsd"),
            ("file:b.xsd", "sets/main/b.xsd"),
        ] {
            assert_eq!(base.join(reference), Address::File(path.into()), "{reference}");
        }
    }

    #[test]
    fn a_reference_that_ends_in_dots_is_a_directory() {
        let base = Address::File("sets/a.xsd".into());
        for (directory, path) in
            [(".", "sets/b.xsd"), ("..", "b.xsd"), ("x/..", "sets/b.xsd"), ("x/.", "sets/x/b.xsd")]
        {
            assert_eq!(base.join(directory).join("b.xsd"), Address::File(path.into()));
        }
    }

    #[test]
    fn other_hosts_stay_remote() {
        let base = Address::File("a.xsd".into());
        for url in ["https://example.org/a.xsd", "file://example.org/a.xsd", "//example.org/a.xsd"]
        {
            assert_eq!(base.join(url), Address::Remote(url.into()));
        }
    }

    #[test]
    fn references_become_urls() {
        let base = Address::Remote("https://example.org/v1/svc?wsdl=a/b".into());
        for (reference, url) in [
            ("../v2/b.xsd#top", "https://example.org/v2/b.xsd"),
            ("../../../b.xsd", "https://example.org/b.xsd"),
            ("%2e%2E/b.xsd", "https://example.org/b.xsd"),
            ("?xsd=1", "https://example.org/v1/svc?xsd=1"),
            ("b?from=../c", "https://example.org/v1/b?from=../c"),
            ("", "https://example.org/v1/svc?wsdl=a/b"),
            ("/a [é] 5%.xsd", "https://example.org/a%20%5B%C3%A9%5D%205%25.xsd"),
            ("//other.example/b.xsd", "https://other.example/b.xsd"),
            ("HTTP://[::1]:81/x/./b.xsd", "http://[::1]:81/x/b.xsd"),
        ] {
            assert_eq!(base.join(reference), Address::Remote(url.into()), "{reference}");
        }
    }

    #[test]
    fn only_spellings_of_one_reference_are_equal() {
        assert_eq!(
            normalized("HTTP://Example.ORG/%7ea/é"),
            normalized("http://example.org/~a/%c3%a9")
        );
        assert_ne!(normalized("http://example.org/a%2Fb"), normalized("http://example.org/a/b"));
        assert_eq!(normalized("FTP://Me@Example.org:/a/../B?C#D"), "ftp://Me@example.org/B?C#D");
        assert_ne!(normalized("http://example.org/A"), normalized("http://example.org/a"));
    }
}
