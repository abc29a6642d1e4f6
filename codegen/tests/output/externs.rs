//! Bindings that build on others. `examples/sitrep` compiles and runs some.

use xsdbind::{Config, ErrorKind, Result};

use crate::sandbox::{Sandbox, assert_has, assert_lacks};

const PRICE: &str = r#"
<simpleType name="Price"><restriction base="decimal">
  <minInclusive value="0"/><maxExclusive value="1000"/>
  <pattern value="\d+"/><pattern value="\d+\.\d+"/>
</restriction></simpleType>"#;

const PAYMENT: &str = r#"
<simpleType name="Note"><restriction base="int">
  <enumeration value="5"/><enumeration value="10"/>
</restriction></simpleType>
<complexType name="Payment">
  <sequence>
    <element name="fee" type="float" default="1.5"/><element name="due" type="date"/>
    <choice><element name="cash" type="money:Note"/><element name="card" type="token"/></choice>
  </sequence>
  <attribute name="from" type="token"/><attribute name="rate" type="double" fixed="2"/>
</complexType>
<element name="payment" type="money:Payment"/>"#;

/// `bank/` has bindings for a `money.xsd` that is, so far, the same as the shop's.
fn with_bank() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["money", "bank/money"] {
        sandbox.schema(name, "money", &format!("{PRICE}{PAYMENT}"));
    }
    sandbox.write(
        "bank/xsdbind.toml",
        "[sets.v1]\nschemas = 'money.xsd'\nout = 'src/v1'\nrename.'money::Price' = 'Amount'",
    );
    sandbox
}

fn on_bank(sandbox: &Sandbox) -> Config {
    Config::new()
        .schemas(&[sandbox.path("shop.xsd")])
        .extern_path_from("the_bank::v1", sandbox.path("bank/xsdbind.toml"))
}

/// Gives `money.rs`.
fn generate(sandbox: &Sandbox) -> Result<String> {
    on_bank(sandbox).generate(sandbox.path("out"))?.write()?;
    Ok(sandbox.read("out/money.rs"))
}

#[test]
fn extern_types_are_used_and_additions_are_generated() {
    let sandbox = with_bank();
    let addition = r#"<complexType name="Loan"><attribute name="sum" type="money:Price"/>"#;
    sandbox.edit("money.xsd", "</schema>", &format!("{addition}</complexType></schema>"));
    let money = generate(&sandbox).unwrap();
    assert_has(&money, "pub use ::the_bank::v1::money::*;");
    assert_has(&money, "pub struct Loan {");
    assert_has(&money, "pub sum: Option<Amount>,");
    assert_lacks(&money, "pub struct Amount");
    assert_lacks(&money, "pub struct Payment");
    assert_has(&sandbox.read("out/shop.rs"), "pub price: money::Amount,");
}

/// Extern types read by position, so the description must come out in their order too.
#[test]
fn spelling_and_order_change_nothing() {
    let wanted = generate(&with_bank()).unwrap();
    let respellings = [
        ("\"1000\"", "\"+1000.00\""),
        ("\"10\"", "\"010\""),
        ("\"1.5\"", "\"15E-1\""),
        ("\"2\"", "\"2.0\""),
        ("<choice>", "<choice minOccurs='01'><annotation><appinfo/></annotation>"),
    ];
    let swaps = [
        (PRICE, PAYMENT),
        (r#"<minInclusive value="0"/>"#, r#"<maxExclusive value="1000"/>"#),
        (r#"<pattern value="\d+"/>"#, r#"<pattern value="\d+\.\d+"/>"#),
        (r#"<enumeration value="5"/>"#, r#"<enumeration value="10"/>"#),
        (r#"<element name="cash" type="money:Note"/>"#, r#"<element name="card" type="token"/>"#),
        (
            r#"<attribute name="from" type="token"/>"#,
            r#"<attribute name="rate" type="double" fixed="2"/>"#,
        ),
    ];
    let edits = respellings.map(|(old, new)| (old.to_owned(), new.to_owned()));
    let swaps = swaps.map(|(a, b)| (format!("{a}{b}"), format!("{b}{a}")));
    let sorted_lines = |text: &str| {
        let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    for (old, new) in edits.into_iter().chain(swaps) {
        let sandbox = with_bank();
        sandbox.edit("money.xsd", &old, &new);
        let found = generate(&sandbox).unwrap();
        // Whole components may move, since they are found by name.
        if old.starts_with(PRICE) {
            assert_eq!(sorted_lines(&found), sorted_lines(&wanted));
        } else {
            assert_eq!(found, wanted, "{new}");
        }
    }
}

#[test]
fn a_real_difference_is_refused_at_its_component() {
    let (fee, due) = (
        r#"<element name="fee" type="float" default="1.5"/>"#,
        r#"<element name="due" type="date"/>"#,
    );
    for (old, new, line, component, how) in [
        ("\"1000\"", "\"1001\"", 3, "type `money:Price`", "has `Facet::MaxExclusive(\"1001\")` in"),
        ("<enumeration value=\"5\"/>", "", 7, "type `money:Note`", "lacks `\"5\"`"),
        ("\"2\"", "\"3\"", 10, "type `money:Payment`", "fixed_value(\"3\")"),
        ("\"1.5\"", "\"1.6\"", 10, "type `money:Payment`", "default_value(\"1.6\")"),
        ("\"due\"", "\"Due\"", 10, "type `money:Payment`", "\"Due\""),
        ("\"card\"", "\"card\" maxOccurs='2'", 10, "type `money:Payment`", "occurs(1, 2)"),
        (&format!("{fee}{due}"), &format!("{due}{fee}"), 10, "type `money:Payment`", "order"),
        ("\"payment\"", "\"payment\" nillable='1'", 17, "element `money:payment`", "adds `nil"),
    ] {
        let sandbox = with_bank();
        sandbox.edit("money.xsd", old, new);
        let error = generate(&sandbox).unwrap_err();
        assert_eq!((error.kind(), error.diagnostics().len()), (ErrorKind::Schema, 1), "{error}");
        let text = error.to_string();
        assert_has(&text, &format!("{}:{line}:", sandbox.path("money.xsd").display()));
        assert_has(&text, &format!("the {component} differs from the one that `the_bank::v1`"));
        assert_has(&text, how);
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn a_crate_depends_on_the_package_that_has_the_types() {
    let sandbox = with_bank();
    let manifest = || {
        let output = on_bank(&sandbox).generate_crate(sandbox.path("shop"), "shop", None);
        output.unwrap().write().unwrap();
        sandbox.read("shop/Cargo.toml")
    };
    sandbox.write("bank/Cargo.toml", "[package]\nname = 'the-bank'");
    assert_has(&manifest(), "\nthe-bank = { path = \"../bank\" }");
    sandbox.edit("bank/xsdbind.toml", "out = 'src/v1'\n", "");
    sandbox.edit("bank/xsdbind.toml", "[sets", "crate = { name = 'the-bank', out = 'gen' }\n[sets");
    assert_has(&manifest(), "\nthe-bank = { path = \"../bank/gen\" }");
}

#[test]
fn misuse_is_explained() {
    let sandbox = with_bank();
    let shop = || Config::new().schemas(&[sandbox.path("shop.xsd")]);
    let toml = sandbox.path("bank/xsdbind.toml");
    for (config, part) in [
        (shop().extern_path("the_bank::v1"), "DEP_THE_BANK_XSDBIND_TOML"),
        (shop().extern_path_from("the_bank::v2", &toml), "has no set `v2`"),
        (shop().extern_path_from("the bank::v1", &toml), "is not a Rust path"),
        (on_bank(&sandbox).module("urn:money", "cash"), "cannot be renamed"),
    ] {
        assert_has(&config.generate(sandbox.path("out")).unwrap_err().to_string(), part);
    }
}
