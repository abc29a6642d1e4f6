//! OASIS XML Catalogs 1.1, and `xml:base`.

use crate::{Files, assert_says, catalog, schema};

const URL: &str = "http://example.org/v1/x.xsd";

/// `a/x.xsd` and `b/x.xsd` each declare an element with their directory's name.
fn files(directive: &str, entries: &str) -> Files {
    let declares =
        |name| schema("targetNamespace='urn:x'", &format!("<xs:element name='{name}'/>"));
    Files::new(&[
        ("main.xsd", &schema("", &format!("{directive}<xs:element name='main'/>"))),
        ("a/x.xsd", &declares("a")),
        ("b/x.xsd", &declares("b")),
        ("catalog.xml", &catalog(entries)),
        ("to-a.xml", &catalog(&format!("<uri name='{URL}' uri='a/x.xsd'/>"))),
        ("to-b.xml", &catalog(&format!("<uri name='{URL}' uri='b/x.xsd'/>"))),
        ("empty.xml", &catalog("<nextCatalog catalog='catalog.xml'/>")),
        ("broken.xml", "no catalog"),
    ])
}

/// Which of the two was loaded, and the warnings.
fn outcome(files: &Files) -> (&'static str, String) {
    let schema = files.config("main.xsd").catalog(files.path("catalog.xml")).load().unwrap();
    let is_loaded = |name: &&str| schema.validate(format!("<{name} xmlns='urn:x'/>")).is_ok();
    let warnings = schema.warnings().iter().map(ToString::to_string).collect();
    (["a", "b"].into_iter().find(is_loaded).unwrap_or("neither"), warnings)
}

fn import(location: &str) -> String {
    format!("<xs:import namespace='urn:x' schemaLocation='{location}'/>")
}

#[track_caller]
fn leads_to(location: &str, entries: &str, wanted: &str) {
    let (found, warnings) = outcome(&files(&import(location), entries));
    assert_eq!(
        (found, warnings.is_empty()),
        (wanted, wanted != "neither"),
        "{entries}\n{warnings}"
    );
}

#[test]
fn each_kind_of_entry_matches() {
    for entries in [
        format!("<uri name='{URL}' uri='a/x.xsd'/>"),
        format!("<system systemId='{URL}' uri='a/x.xsd'/>"),
        "<rewriteURI uriStartString='http://example.org/v1/' rewritePrefix='a/'/>".into(),
        "<rewriteSystem systemIdStartString='http://example.org/v1' rewritePrefix='a'/>".into(),
        "<uriSuffix uriSuffix='/x.xsd' uri='a/x.xsd'/>".into(),
        "<systemSuffix systemIdSuffix='v1/x.xsd' uri='a/x.xsd'/>".into(),
        "<public publicId=' urn:x ' uri='a/x.xsd'/>".into(),
        "<delegateURI uriStartString='http://' catalog='to-a.xml'/>".into(),
        "<delegateSystem systemIdStartString='http://' catalog='to-a.xml'/>".into(),
        "<delegatePublic publicIdStartString='http://' catalog='to-a.xml'/>".into(),
        "<nextCatalog catalog='empty.xml'/><nextCatalog catalog='to-a.xml'/><nextCatalog catalog='to-b.xml'/>".into(),
    ] {
        leads_to(URL, &entries, "a");
    }
}

#[test]
fn the_strongest_match_wins_and_then_the_first() {
    let weakest_first = |to: &str| {
        [
            format!("<nextCatalog catalog='to-{to}.xml'/>"),
            format!("<public publicId='{URL}' uri='{to}/x.xsd'/>"),
            format!("<delegateURI uriStartString='http' catalog='to-{to}.xml'/>"),
            format!("<delegateURI uriStartString='http://' catalog='to-{to}.xml'/>"),
            format!("<uriSuffix uriSuffix='.xsd' uri='{to}/x.xsd'/>"),
            format!("<uriSuffix uriSuffix='x.xsd' uri='{to}/x.xsd'/>"),
            format!("<rewriteURI uriStartString='http://example.org/v1' rewritePrefix='{to}'/>"),
            format!("<rewriteURI uriStartString='http://example.org/v1/' rewritePrefix='{to}/'/>"),
            format!("<uri name='{URL}' uri='{to}/x.xsd'/>"),
        ]
    };
    let (a, b) = (weakest_first("a"), weakest_first("b"));
    for rank in 0..a.len() {
        leads_to(URL, &[b[..rank].concat(), a[rank].clone(), b[rank].clone()].concat(), "a");
    }
}

#[test]
fn a_prefix_is_resolved_before_the_rest_is_added() {
    for (base, prefix) in [("a/", "."), ("a/deep/", ".."), ("a/.", ""), ("a/catalog.xml", "./")] {
        let entry = format!(
            "<rewriteURI uriStartString='http://example.org/v1/' rewritePrefix='{prefix}'/>"
        );
        leads_to(URL, &format!("<group xml:base='{base}'>{entry}</group>"), "a");
    }
}

#[test]
fn a_rewritten_url_stays_under_its_prefix() {
    let entry = "<rewriteURI uriStartString='http://example.org/v1/' rewritePrefix='a/'/>";
    for path in ["../b/x.xsd", "%2E%2E/b/x.xsd", "..%2Fb%2Fx.xsd", "..\\b\\x.xsd"] {
        leads_to(&format!("http://example.org/v1/{path}"), entry, "neither");
    }
}

#[test]
fn spellings_of_one_identifier_match() {
    leads_to("HTTP://EXAMPLE.org/v0/../v1/%78.xsd#top", "<nextCatalog catalog='to-a.xml'/>", "a");
    leads_to("http://h/é b.xsd", "<uri name='http://h/%c3%a9%20b.xsd' uri='a/x.xsd'/>", "a");
    let public = "<public publicId='-//Town//X  1+::a//EN' uri='a/x.xsd'/>";
    leads_to("urn:publicid:-:Town:X+1%2B;a:EN", public, "a");
}

#[test]
fn a_public_entry_yields_to_a_location_where_the_system_is_preferred() {
    let entries = "<group prefer='system'><public publicId='urn:x' uri='a/x.xsd'/></group>";
    leads_to(URL, entries, "neither");
    assert_eq!(outcome(&files("<xs:import namespace='urn:x'/>", entries)).0, "a");
}

#[test]
fn foreign_elements_are_ignored_with_what_they_hold() {
    let off = format!("<o:off xmlns:o='urn:o'><uri name='{URL}' uri='b/x.xsd'/></o:off>");
    leads_to(URL, &format!("{off}<nextCatalog catalog='to-a.xml'/>"), "a");
    let mistyped = files(&import("a/x.xsd"), "<rewriteUri/>");
    assert_says(outcome(&mistyped).1, "no `rewriteUri` entries");
}

#[test]
fn a_delegation_never_comes_back() {
    let next = "<nextCatalog catalog='to-a.xml'/>";
    for catalog in ["empty.xml", "absent.xml"] {
        let delegate = format!("<delegateURI uriStartString='http://' catalog='{catalog}'/>");
        let files = files(&import(URL), &format!("{delegate}{next}"));
        files.write("empty.xml", &crate::catalog(""));
        assert_eq!(outcome(&files).0, "neither");
    }
    leads_to(URL, &format!("<delegateURI uriStartString='ftp:' catalog='to-b.xml'/>{next}"), "a");
}

#[test]
fn a_further_catalog_that_cannot_be_read_is_a_warning_once_it_is_needed() {
    for name in ["broken.xml", "absent.xml", "main.xsd", "https://example.org/catalog.xml"] {
        let bad = format!("<nextCatalog catalog='{name}'/>");
        leads_to(URL, &format!("{bad}<uri name='{URL}' uri='a/x.xsd'/>"), "a");
        let files = files(&import(URL), &format!("{bad}<nextCatalog catalog='to-a.xml'/>"));
        let (found, warnings) = outcome(&files);
        assert_eq!(found, "a");
        assert_says(warnings, name);
        files.config("main.xsd").catalog(files.path(name)).load().unwrap_err();
    }
}

#[test]
fn file_urls_work_on_both_sides() {
    let files = files(&import("gone.xsd"), "");
    let url = |name| {
        format!("file:///{}", files.path(name).display().to_string().trim_start_matches('/'))
    };
    files.write(
        "catalog.xml",
        &catalog(&format!("<uri name='{}' uri='{}'/>", url("gone.xsd"), url("a/x.xsd"))),
    );
    assert_eq!(outcome(&files).0, "a");
}

#[test]
fn xml_base_moves_a_location() {
    for (outer, inner, location, wanted) in [
        ("a/", "", "x.xsd", "a"),
        ("a/", "../b/any.xsd", "x.xsd", "b"),
        ("http://example.org/", "v1/", "x.xsd", "a"),
        ("http://example.org/", "", "b/x.xsd", "b"),
        ("b/", "", "a/x.xsd", "neither"),
    ] {
        let files = files("", "<nextCatalog catalog='to-a.xml'/>");
        let import = import(location).replace("/>", &format!(" xml:base='{inner}'/>"));
        files.write("main.xsd", &schema(&format!("xml:base='{outer}'"), &import));
        assert_eq!(outcome(&files).0, wanted, "{outer} {inner} {location}");
    }
}
