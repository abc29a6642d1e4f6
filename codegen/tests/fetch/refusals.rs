//! What goes wrong names the URL and who imported it, and leaves the folder as it was.

use std::fs;

use crate::{Site, assert_says, include, schema, simple};

#[track_caller]
fn refuses(site: &Site, flags: &str, parts: &[&str]) {
    let before = site.files();
    let printed = site.run(format!("fetch main.xsd --into remote {flags}").trim_end(), 2);
    parts.iter().for_each(|part| assert_says(&printed, part));
    assert_eq!(site.files(), before);
}

#[test]
fn a_bad_answer() {
    let whole = schema("urn:b", "");
    for (head, body, reason) in [
        ("404 Not Found\r\nContent-Length: 0", "", "answered 404"),
        ("206 Partial Content", &*whole, "answered 206"),
        ("200 OK", "<!DOCTYPE html><title>Sign in</title><br>", "an HTML page"),
        ("200 OK", "<error/>", "not an XML Schema"),
        ("200 OK\r\nContent-Length: 5000", &whole, "the connection was cut"),
        ("200 OK", &whole[..whole.len() - 5], "c.xsd:2:"),
        ("302 Found\r\nLocation: c.xsd", "", "redirects more than"),
        ("302 Found\r\nLocation: file:///c.xsd", "", "not `http` or `https`"),
    ] {
        for has_folder in [false, true] {
            let site = Site::new();
            if has_folder {
                site.fetch("");
            }
            site.server.serve("/b.xsd", &schema("urn:b", &include("c.xsd")));
            site.server.serve_raw("/c.xsd", head, body);
            refuses(
                &site,
                "--update",
                &[&site.server.url("/c.xsd"), &site.server.url("/b.xsd:2:"), reason],
            );
        }
    }
}

#[test]
fn too_much_too_many_or_too_slow() {
    let site = Site::new();
    site.server.serve("/b.xsd", &schema("urn:b", &include("c.xsd")));
    site.server.serve("/c.xsd", &schema("urn:b", &" ".repeat(5000)));
    refuses(&site, "--max-files 1", &["c.xsd", "--max-files"]);
    refuses(&site, "--limit schema_bytes=3000", &["c.xsd", "schema_bytes"]);
    site.server.serve_raw("/c.xsd", "", "");
    refuses(&site, "--timeout 1", &["--timeout"]);
}

#[test]
fn a_download_that_names_a_local_file() {
    let site = Site::new();
    site.write("local.xsd", &schema("urn:b", &simple("T", "xs:int")));
    let path = site.path("local.xsd").display().to_string();
    for (attributes, location, reason) in [
        ("", format!("file://{path}"), "no download leads to a local file"),
        ("", "file:local.xsd".to_owned(), "no download leads to a local file"),
        (
            &*format!("xml:base='file://{path}'"),
            "local.xsd".to_owned(),
            "no download leads to a local file",
        ),
        ("", path.clone(), "answered 404"),
        ("", "../../local.xsd".to_owned(), "answered 404"),
    ] {
        let include = include(&location).replace("/>", &format!(" {attributes}/>"));
        site.server.serve("/b.xsd", &schema("urn:b", &include));
        refuses(&site, "", &[reason]);
    }
    // Nor does the copy lead there later, from its place in the folder.
    site.server.serve("/local.xsd", &schema("urn:b", &simple("T", "xs:boolean")));
    site.fetch("");
    site.assert_allows("7", false);
}

#[test]
fn a_copy_that_was_edited_or_a_download_that_differs_from_the_list() {
    let site = Site::new();
    site.fetch("");
    let copy =
        site.path("").join(site.files().into_keys().find(|it| it.ends_with("b.xsd")).unwrap());
    fs::remove_file(&copy).unwrap();
    site.fetch("");
    site.assert_allows("7", true);

    fs::write(&copy, schema("urn:b", "")).unwrap();
    refuses(&site, "", &["does not have the SHA-256", "--update"]);
    fs::remove_file(&copy).unwrap();
    site.server.serve("/b.xsd", &schema("urn:b", &simple("T", "xs:string")));
    refuses(&site, "", &["does not have the SHA-256"]);
}

#[test]
fn a_file_in_the_way_or_a_list_that_leads_outside() {
    for name in ["catalog.xml", "sources.tsv", "HOST/b.xsd"] {
        let site = Site::new();
        let host = site.server.origin["http://".len()..].replace(':', "_");
        site.write(&format!("remote/{}", name.replace("HOST", &host)), "mine");
        refuses(&site, "", &["is in the way"]);
    }
    let site = Site::new();
    let url = site.server.url("/b.xsd");
    site.write(
        "remote/sources.tsv",
        &format!("url\tsha256\tfile\tfinal_url\n{url}\t0\t../main.xsd\t{url}\n"),
    );
    refuses(&site, "--update", &["sources.tsv:2:"]);
}

#[test]
#[cfg(unix)]
fn a_link_that_leads_outside() {
    let site = Site::new();
    let host = site.server.origin["http://".len()..].replace(':', "_");
    ["remote", "outside"].iter().for_each(|name| fs::create_dir(site.path(name)).unwrap());
    std::os::unix::fs::symlink("../outside", site.path("remote").join(host)).unwrap();
    refuses(&site, "", &["is in the way"]);
}
