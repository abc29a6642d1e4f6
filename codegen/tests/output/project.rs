//! `xsdbind.toml`.

use xsdbind::ErrorKind;

use crate::sandbox::{Sandbox, assert_has, assert_lacks};

const SET: &str = "[sets.a]\nschemas = ['shop.xsd']\nout = 'out'\n";

#[test]
fn every_key_of_format_1_has_its_effect() {
    let sandbox = Sandbox::new();
    sandbox.edit("shop.xsd", "\"money.xsd", "\"urn:where:money");
    sandbox.write(
        "catalog.xml",
        "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>
           <uri name='urn:where:money' uri='money.xsd'/>
         </catalog>",
    );
    sandbox.project(include_str!("format-1/xsdbind.toml")).unwrap();
    let wanted: [(&str, &[&str]); 7] = [
        (
            "shop-xml/Cargo.toml",
            &[
                "name = \"shop-xml\"\nversion = \"2.3.4\"",
                "description = 'Orders, \"as sent\".'",
                "license = \"MIT\"",
                "repository = \"https://example.org/shop.git\"",
                "homepage = \"https://example.org/\"",
                "rust-version = \"1.90\"",
                "default = [\"base\", \"orders\"]",
                "json = [\"xsdbind-runtime/serde\"]",
                "path = \"../vendor/runtime\"",
            ],
        ),
        ("shop-xml/inputs.txt", &[" catalog.xml\n", " codes.xsd\n", " xsdbind.toml\n"]),
        ("shop-xml/src/lib.rs", &["#[cfg(feature = \"orders\")]\npub mod orders;"]),
        (
            "shop-xml/src/orders/mod.rs",
            &["#[cfg(feature = \"json\")]", "an order of 1999", "\"Number\""],
        ),
        ("shop-xml/src/orders/store.rs", &["my::Marker)]\npub struct Sku(", "pub cost: money::"]),
        ("shop-xml/src/orders/money.rs", &["pub use crate::base::money::*;"]),
        ("src/loose/mod.rs", &["\n\n#[rustfmt::skip]\nmod serde_impls;"]),
    ];
    for (file, parts) in wanted {
        parts.iter().for_each(|part| assert_has(&sandbox.read(file), part));
    }
    assert_lacks(&sandbox.read("shop-xml/src/orders/store.rs"), "Receipt");
    // Alone, the feature `orders` would not compile.
    assert_has(&sandbox.read("shop-xml/Cargo.toml"), "orders = [\"base\"]");
}

#[test]
fn each_limit_is_applied() {
    let sandbox = Sandbox::new();
    for key in ["bytes", "depth", "particles"] {
        let error = sandbox.project(&format!("{SET}limits.{key} = 0")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert_has(&error.to_string(), key);
    }
    sandbox.edit("shop.xsd", "type=\"shop:", "type=\"shop:No");
    assert_eq!(sandbox.project(SET).unwrap_err().diagnostics().len(), 3);
    let error = sandbox.project(&format!("{SET}limits.errors = 2")).unwrap_err();
    assert_has(&error.to_string(), "stopped after 2 faults");
}

#[test]
fn faults_of_the_file_are_located() {
    let sandbox = Sandbox::new();
    let in_set = |line: &str| format!("{SET}{line}");
    for (toml, place, part) in [
        (in_set("catalog = 'c.xml'"), "4:1", "did you mean `catalogs`?"),
        (in_set("first_letter_help = ''"), "4:1", "did you mean `first-letter-help`?"),
        (in_set("limits.dept = 3"), "4:8", "did you mean `depth`?"),
        (in_set("[crate]\nlicence = 'MIT'"), "5:1", "did you mean `license`?"),
        (in_set("[set.b]"), "4:2", "did you mean `sets`?"),
        (in_set("roots = ['order', 3]"), "4:19", "expected a string"),
        (in_set("serde = 1"), "4:9", "`serde` has the wrong type"),
        (in_set("limits.depth = -1"), "4:16", "expected a whole number"),
        (in_set("rename = 'x'"), "4:10", "expected a table"),
        (in_set("out = 'again'"), "4:1", "duplicate key"),
        (in_set("[crate]\nname = 'x'"), "4:2", "the key `out` is missing"),
        (format!("format = 2\nnovelty = 1\n{SET}"), "1:1", "reads format 1 only"),
        ("[sets.a]\nschemas = 'shop.xsd'".into(), "1:7", "the key `out` is missing"),
        ("[sets.a]\nschemas = []\nout = 'o'".into(), "1:7", "no schemas"),
        ("crate = { name = 'x', out = 'x' }\n[sets.A-1]".into(), "2:7", "cannot name a module"),
        (String::new(), "1:1", "the key `sets` is missing"),
    ] {
        let error = sandbox.project(&toml).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Config, "{error}");
        assert_has(&error.to_string(), &format!("xsdbind.toml:{place}: "));
        assert_has(&error.to_string(), part);
    }
}

#[test]
fn a_name_that_the_schemas_lack_is_refused() {
    let sandbox = Sandbox::new();
    for (line, part) in [
        ("roots = 'ordr'", "did you mean `order`?"),
        ("modules.'urn:shopp' = 'x'", "did you mean `urn:shop`?"),
        ("modules.'urn:shop' = 'fn'", "`fn` cannot name a module"),
        ("rename.'shop::Cod' = 'X'", "did you mean `shop::Code`?"),
        ("rename.'shop::Code' = 'a b'", "`a b` cannot be the name"),
        ("rename.'shop::Order::code' = 'price'", "two things in `shop::Order` are named `price`"),
        ("derive.'shop::Cod' = 'Copy'", "did you mean `shop::Code`?"),
        ("derive.'*' = 'A)] fn f() {} #[derive(B'", "is not the path of a derive"),
        ("extern.'crate::a' = 'xsdbind.toml'", "leads back to itself"),
        ("extern.'crate::b' = 'xsdbind.toml'", "has no set `b`"),
        ("[sets.b]\nschemas = 'money.xsd'\nout = 'out'", "two sets would both write"),
        ("[sets.b]\nschemas = 'money.xsd'\nout = 'x/../out'", "two sets would both write"),
    ] {
        assert_has(&sandbox.project(&format!("{SET}{line}")).unwrap_err().to_string(), part);
    }
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_dropped_set_leaves_the_crate() {
    let sandbox = Sandbox::new();
    let toml = "crate = { name = 'x', out = 'x' }\nsets.a.schemas = 'shop.xsd'\n";
    sandbox.project(toml).unwrap();
    let before = sandbox.snapshot();
    sandbox.project(&format!("{toml}sets.b.schemas = 'money.xsd'")).unwrap();
    assert!(sandbox.path("x/src/b/money.rs").exists());
    sandbox.project(toml).unwrap();
    assert_eq!(sandbox.snapshot(), before);
}

#[test]
fn a_set_within_the_crate_is_no_orphan_however_its_path_is_spelt() {
    let sandbox = Sandbox::new();
    let toml = "crate = { name = 'x', out = 'x' }\nsets.a.schemas = 'shop.xsd'\n\
                sets.b = { schemas = 'money.xsd', out = 'x/../x/src/b' }";
    sandbox.project(toml).unwrap();
    let before = sandbox.snapshot();
    sandbox.project(toml).unwrap();
    assert_eq!(sandbox.snapshot(), before);
}
