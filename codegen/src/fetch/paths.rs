//! Where in the folder a download is kept. It mirrors the URL, in names that are safe on any system.

use super::client::sha256;

const EXTENSIONS: [&str; 4] = [".xsd", ".wsdl", ".xml", ".tsv"];
const LONGEST_NAME: usize = 80;
/// Of the directories together, so that Windows can check the folder out.
const LONGEST_DIRECTORY: usize = 120;

/// With `/` between names. Only a file's name ends in an extension, so none is a directory's too.
pub(super) fn path_for(url: &str) -> String {
    let rest = url.split_once("://").map_or(url, |(_, rest)| rest);
    let (place, query) = rest.split_once('?').map_or((rest, None), |(it, query)| (it, Some(query)));
    let (authority, path) = place.split_once('/').unwrap_or((place, ""));
    let (directories, file) = path.rsplit_once('/').unwrap_or(("", path));
    let host = authority.rsplit('@').next().unwrap_or_default();
    let mut result = String::new();
    for name in std::iter::once(host).chain(directories.split('/').filter(|it| !it.is_empty())) {
        let name = safe(name);
        if result.len() + name.len() <= LONGEST_DIRECTORY {
            result += &format!("{name}{}/", if extension(&name).is_some() { "_" } else { "" });
        }
    }
    let ending = extension(file);
    let stem = &file[..file.len() - ending.map_or(0, str::len)];
    let stem = query.map_or_else(|| stem.to_owned(), |query| format!("{stem}-{query}"));
    let is_wsdl = query.is_some_and(|query| query.to_ascii_lowercase().starts_with("wsdl"));
    format!("{result}{}{}", safe(&stem), ending.unwrap_or(if is_wsdl { ".wsdl" } else { ".xsd" }))
}

/// For a URL whose path another has taken.
pub(super) fn second_path_for(url: &str, bytes: &[u8]) -> String {
    let path = path_for(url);
    let (stem, ending) = path.rsplit_once('.').unwrap_or((&path, ""));
    format!("{stem}-{}.{ending}", &sha256(&[url.as_bytes(), bytes].concat())[..12])
}

/// Whether [`path_for`] could have given it. The list that it comes from may have been edited.
pub(super) fn is_safe(path: &str) -> bool {
    let is_name =
        |name: &str| !name.is_empty() && !name.starts_with('.') && name.chars().all(is_plain);
    path.contains('/') && extension(path).is_some() && path.split('/').all(is_name)
}

fn extension(name: &str) -> Option<&'static str> {
    EXTENSIONS.into_iter().find(|extension| name.to_ascii_lowercase().ends_with(extension))
}

fn safe(name: &str) -> String {
    let name: String =
        name.chars().take(LONGEST_NAME).map(|c| if is_plain(c) { c } else { '_' }).collect();
    let first = name.split('.').next().unwrap_or_default().to_ascii_lowercase();
    let device = first.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_reserved = first.is_empty()
        || ["aux", "com", "con", "lpt", "nul", "prn"].contains(&device) && first != "com";
    format!(
        "{}{name}{}",
        if is_reserved { "_" } else { "" },
        if name.ends_with('.') { "_" } else { "" }
    )
}

fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || "-_.".contains(c)
}

#[cfg(test)]
mod tests {
    use super::{is_safe, path_for};

    #[test]
    fn a_path_mirrors_its_url_and_stays_inside() {
        let long = format!("http://h/{}a.xsd", "directory/".repeat(100));
        assert!(path_for(&long).len() < 140);
        for (url, path) in [
            ("https://example.org/v1/a.xsd", "example.org/v1/a.xsd"),
            ("http://user:secret@example.org:81", "example.org_81/_.xsd"),
            ("http://h/svc?xsd=1", "h/svc-xsd_1.xsd"),
            ("http://h/svc?WSDL", "h/svc-WSDL.wsdl"),
            ("http://h/a.xsd?from=../../b", "h/a-from_.._.._b.xsd"),
            ("http://../../.git/..%2F..%5Ca", "_.._/_.._/_.git/_.._2F.._5Ca.xsd"),
            ("http://h//a.xsd/C:/nul.xsd", "h/a.xsd_/C_/_nul.xsd"),
            ("http://catalog.xml/a", "catalog.xml_/a.xsd"),
        ] {
            assert_eq!(path_for(url), path);
            assert!(is_safe(path), "{path}");
        }
        for path in
            ["../a.xsd", "/h/a.xsd", "h/../../a.xsd", "h\\..\\a/b.xsd", "catalog.xml", "h/a.rs"]
        {
            assert!(!is_safe(path), "{path}");
        }
    }
}
