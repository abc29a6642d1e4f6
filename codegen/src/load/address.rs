//! From the URI references that people write to paths.
//!
//! By hand, because a URL parser needs an absolute base, and paths stay as the user gave them.

use std::path::{Component, Path, PathBuf};

use percent_encoding::percent_decode_str;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Address {
    File(PathBuf),
    /// Never opened.
    Remote(String),
}

impl Address {
    /// Where `reference` leads from this address. A base that is a directory ends in `/`.
    pub fn join(&self, reference: &str) -> Self {
        let reference = reference.trim_ascii().replace('\\', "/");
        let path = match scheme(&reference) {
            Some(scheme) if scheme.eq_ignore_ascii_case("file") => {
                local_path(&reference[scheme.len() + 1..])
            }
            Some(_) => None,
            None if reference.starts_with("//") => local_path(&reference),
            None => Some(reference.as_str()),
        };
        match (self, path) {
            (_, None) => Self::Remote(reference),
            (Self::Remote(base), Some(_)) if scheme(&reference).is_none() => {
                Self::Remote(join_url(base, &reference))
            }
            (Self::Remote(_), Some(path)) => Self::File(join_path(Path::new(""), path)),
            (Self::File(base), Some(path)) => Self::File(join_path(base, path)),
        }
    }
}

/// A reference in the form in which two spellings of it compare equal.
pub(super) fn normalized(reference: &str) -> String {
    percent_decode_str(&reference.trim_ascii().replace('\\', "/")).decode_utf8_lossy().into_owned()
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
        Some(authority) => Some(authority.strip_prefix("localhost").unwrap_or(authority))
            .filter(|path| path.starts_with('/') && !path.starts_with("//"))?,
        None => rest,
    };
    Some(path.strip_prefix('/').filter(|path| cfg!(windows) && has_drive(path)).unwrap_or(path))
}

fn join_path(base: &Path, reference: &str) -> PathBuf {
    if reference.is_empty() {
        return base.to_owned();
    }
    let is_directory = base.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
    let directory = if is_directory { base } else { base.parent().unwrap_or(Path::new("")) };
    let without_fragment = reference.split('#').next().unwrap_or_default();
    let decoded = directory.join(normalized(without_fragment));
    let mut path = without_dots(&decoded);
    if reference.ends_with('/') {
        path.push("");
    }
    if path.exists() {
        return path;
    }
    // `..` may lead out of a linked directory, and a file's name may hold a `%` or a `#`.
    [decoded, directory.join(reference)].into_iter().find(|path| path.is_file()).unwrap_or(path)
}

fn without_dots(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in path.components() {
        match (component, clean.components().next_back()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = clean.pop(),
            _ => clean.push(component),
        }
    }
    clean
}

fn join_url(base: &str, reference: &str) -> String {
    const SCHEME_AND_HOST: usize = 3;
    let mut segments: Vec<&str> = base.split('/').collect();
    let kept = if reference.starts_with('/') { 0 } else { segments.len() - 1 };
    segments.truncate(kept.max(SCHEME_AND_HOST));
    for segment in reference.trim_start_matches('/').split('/') {
        match segment {
            "." => {}
            ".." => segments.truncate((segments.len() - 1).max(SCHEME_AND_HOST)),
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}

#[cfg(test)]
mod tests {
    use super::Address;

    #[test]
    fn references_become_paths() {
        let base = Address::File("sets/main/a.xsd".into());
        for (reference, path) in [
            ("b.xsd", "sets/main/b.xsd"),
            ("..\\common\\b.xsd", "sets/common/b.xsd"),
            ("./caf%C3%A9%20noir.xsd", "sets/main/café noir.xsd"),
            ("../../../b.xsd", "../b.xsd"),
            ("file:///opt/b.xsd", "/opt/b.xsd"),
            ("file://localhost/opt/b.xsd", "/opt/b.xsd"),
            ("file:b.xsd", "sets/main/b.xsd"),
        ] {
            assert_eq!(base.join(reference), Address::File(path.into()), "{reference}");
        }
    }

    #[test]
    fn other_hosts_stay_remote() {
        let base = Address::File("a.xsd".into());
        for url in ["https://example.org/a.xsd", "file://example.org/a.xsd", "//example.org/a.xsd"]
        {
            assert_eq!(base.join(url), Address::Remote(url.into()));
        }
        assert_eq!(
            Address::Remote("https://example.org/v1/a.xsd".into()).join("../v2/b.xsd"),
            Address::Remote("https://example.org/v2/b.xsd".into())
        );
    }
}
