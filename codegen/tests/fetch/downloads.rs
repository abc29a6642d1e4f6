//! What is fetched, and that it then serves without the network.

use std::fs;

use crate::{Site, assert_says, include, schema, simple};

#[test]
fn the_error_names_the_command_and_the_command_mends_it() {
    let site = Site::new();
    assert_says(&site.run("generate main.xsd", 2), "`xsdbind fetch main.xsd --into remote`");
    let printed = site.fetch("");
    assert_says(&printed, &format!("[1] fetching {}", site.server.url("/b.xsd")));
    assert_says(&printed, "pass `--catalog remote/catalog.xml`");
    site.run("generate main.xsd --catalog remote/catalog.xml", 0);
    assert_eq!(site.server.take_requests(), ["/b.xsd"]);

    let list = fs::read_to_string(site.path("remote/sources.tsv")).unwrap();
    let row: Vec<_> = list.lines().nth(1).unwrap().split('\t').collect();
    // From sha256sum.
    assert_eq!(
        row[..2],
        [
            &*site.server.url("/b.xsd"),
            "4116cf8534a6771b48f977b5543a4d2c737b4ff846d02b3b47fb5c45708d47ba"
        ]
    );
}

#[test]
fn references_count_from_the_final_url_and_keep_their_queries() {
    let site = Site::new();
    site.server.redirect("/b.xsd", "moved");
    site.server.redirect("/moved", &site.server.url("/v2/svc?xsd=1"));
    let parts =
        [include("?xsd=2&amp;v=1"), include("../v3/c%20d.xsd"), simple("T", "b:U")].concat();
    site.server.serve("/v2/svc?xsd=1", &schema("urn:b", &parts));
    site.server.serve(
        "/v2/svc?xsd=2&v=1",
        &schema("urn:b", &[include("?xsd=1"), simple("U", "b:V")].concat()),
    );
    site.server.serve("/v3/c%20d.xsd", &schema("urn:b", &simple("V", "xs:boolean")));
    site.fetch("");
    site.assert_allows("true", true);
    site.assert_allows("7", false);
}

#[test]
fn urls_that_would_share_a_file_get_one_each() {
    let site = Site::new();
    let paths = ["/x.xsd", "/X.xsd", "/x", "/x.xsd/y", "/s?a=1", "/s?a&1"];
    let mut body: String = paths.iter().map(|path| include(&path.replace('&', "&amp;"))).collect();
    body += &simple("T", "b:T0");
    site.server.serve("/b.xsd", &schema("urn:b", &body));
    for (index, path) in paths.iter().enumerate() {
        let base = if index + 1 == paths.len() {
            "xs:int".to_owned()
        } else {
            format!("b:T{}", index + 1)
        };
        site.server.serve(path, &schema("urn:b", &simple(&format!("T{index}"), &base)));
    }
    site.fetch("");
    site.assert_allows("7", true);
}

#[test]
fn a_second_run_downloads_nothing_and_an_update_says_what_changed() {
    let site = Site::new();
    site.fetch("");
    site.server.take_requests();
    let before = site.files();
    site.server.serve("/b.xsd", &schema("urn:b", &[include("c.xsd"), simple("T", "b:U")].concat()));
    site.server.serve("/c.xsd", &schema("urn:b", &simple("U", "xs:string")));
    for flags in ["", "--catalog remote/catalog.xml"] {
        assert_says(&site.fetch(flags), "1 unchanged");
    }
    assert_eq!((site.server.take_requests().len(), site.files()), (0, before));

    let printed = site.fetch("--update --catalog remote/catalog.xml");
    assert_says(&printed, &format!("changed {}\n", site.server.url("/b.xsd")));
    assert_says(&printed, &format!("added {}\n", site.server.url("/c.xsd")));
    site.assert_allows("word", true);
    assert_says(&site.fetch("--update"), "catalog.xml: 2 unchanged");
}

#[test]
fn a_url_is_an_entry_too_and_a_wsdl_is_followed() {
    let site = Site::new();
    let wsdl = |body: &str| {
        format!("<definitions xmlns='http://schemas.xmlsoap.org/wsdl/'>{body}</definitions>")
    };
    site.server.serve("/svc?wsdl", &wsdl("<import namespace='urn:w' location='?wsdl=1'/>"));
    let types = fs::read_to_string(site.path("main.xsd")).unwrap();
    site.server.serve("/svc?wsdl=1", &wsdl(&format!("<types>{types}</types>")));
    let url = site.server.url("/svc?wsdl");
    assert_says(&site.run(&format!("generate {url}"), 2), "xsdbind fetch");
    assert_says(&site.run(&format!("fetch {url} --into remote"), 0), "3 added");
    let copy = site.files().into_keys().find(|path| path.ends_with("svc-wsdl.wsdl")).unwrap();
    for entry in [url, copy.display().to_string()] {
        site.run(&format!("sample --schema {entry} --catalog remote/catalog.xml --element a"), 0);
    }
}

#[test]
fn without_schemas_it_takes_the_sets_of_the_project() {
    let site = Site::new();
    let url = site.server.url("/b.xsd");
    site.write(
        "xsdbind.toml",
        &format!(
            "sets.a = {{ schemas = 'main.xsd', out = 'a', catalogs = 'vendor/catalog.xml' }}
            sets.b = {{ schemas = '{url}', out = 'b', catalogs = 'vendor/catalog.xml' }}"
        ),
    );
    assert_says(&site.run("fetch", 0), "vendor/catalog.xml: 1 added");
    assert_eq!(site.server.take_requests().len(), 1);
    site.run("generate", 0);

    site.write("xsdbind.toml", "sets.a = { schemas = 'main.xsd', out = 'a' }");
    assert_says(&site.run("fetch", 0), "under `catalogs` in the set `a`");
    assert!(site.path("remote/catalog.xml").is_file());
}

#[test]
fn what_a_catalog_or_the_generator_has_is_not_downloaded() {
    let site = Site::new();
    let xml = format!(
        "<xs:import namespace='http://www.w3.org/XML/1998/namespace' schemaLocation='{}'/>",
        site.server.url("/xml.xsd")
    );
    site.write("copy.xsd", &schema("urn:b", &[include("c.xsd"), xml, simple("T", "b:U")].concat()));
    let entries = format!(
        "<uri name='{}' uri='copy.xsd'/><uri name='{}' uri='{}'/>",
        site.server.url("/b.xsd"),
        site.server.url("/c.xsd"),
        site.server.url("/mirror.xsd")
    );
    site.write(
        "own.xml",
        &format!(
            "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>"
        ),
    );
    site.server.serve("/mirror.xsd", &schema("urn:b", &simple("U", "xs:int")));
    site.fetch("--catalog own.xml");
    assert_eq!(site.server.take_requests(), ["/mirror.xsd"]);
    site.run("generate main.xsd --catalog own.xml --catalog remote/catalog.xml", 0);
}

#[test]
fn the_proxy_of_the_scheme_is_used_unless_the_host_is_exempt() {
    let proxy = crate::Server::start();
    proxy.serve("/b.xsd", &schema("urn:b", &simple("T", "xs:int")));
    for (variable, exempt, is_used) in [
        ("http_proxy", "", true),
        ("ALL_PROXY", "example.org", true),
        ("HTTP_PROXY", "127.0.0.1", false),
        ("https_proxy", "", false),
    ] {
        let mut site = Site::new();
        site.variables = vec![(variable, proxy.origin.clone()), ("no_proxy", exempt.to_owned())];
        site.fetch("");
        assert_eq!(!proxy.take_requests().is_empty(), is_used, "{variable}");
        assert_eq!(site.server.take_requests().is_empty(), is_used, "{variable}");
    }
}

#[test]
fn a_dead_link_can_be_skipped_for_good() {
    let site = Site::new();
    let dead = site.server.url("/gone.xsd");
    let import = "<xs:import namespace='urn:gone' schemaLocation='gone.xsd'/>";
    site.server.serve("/b.xsd", &schema("urn:b", &[import, &simple("T", "xs:int")].concat()));
    assert_says(&site.run("fetch main.xsd --into remote", 2), &format!("`--skip {dead}`"));
    for flags in [&*format!("--skip {dead}"), "--update"] {
        assert_says(&site.fetch(flags), &format!("skipped {dead}\n"));
    }
    assert_says(&site.run("generate main.xsd --catalog remote/catalog.xml", 0), "warning");
}

#[test]
fn references_are_followed_in_the_version_that_the_set_is_loaded_in() {
    let for_1_1 = "xmlns:vc='http://www.w3.org/2007/XMLSchema-versioning' vc:minVersion='1.1'";
    for (marked, flags, is_fetched) in [
        ("<xs:schema", "", true),
        ("<xs:schema", "--xsd 1.0", false),
        ("<xs:import", "", false),
        ("<xs:import", "--xsd 1.1", true),
    ] {
        let site = Site::new();
        let main = fs::read_to_string(site.path("main.xsd")).unwrap();
        site.write("main.xsd", &main.replace(marked, &format!("{marked} {for_1_1}")));
        site.fetch(flags);
        assert_eq!(site.server.take_requests().len(), usize::from(is_fetched), "{marked} {flags}");
    }
}
