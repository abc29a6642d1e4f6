//! What `untyped` names, what it drops, and what `--explain` says of it.

use xsdbind::{Project, Result};

use crate::sandbox::{Sandbox, assert_has, assert_lacks};

const SET: &str = "[sets.shop]\nschemas = 'shop.xsd'\nout = 'out'\n";

impl Sandbox {
    /// Both `Buyer` and `Seller` lead to the cycle of `Street` and `Road`, and only `Item` to `Code`.
    fn with_parties() -> Self {
        let sandbox = Self::new();
        let complex = |name: &str, children: &[(&str, &str)]| {
            let child = |(name, ty): &(&str, &str)| format!("<element name='{name}' type='{ty}'/>");
            let children: String = children.iter().map(child).collect();
            format!("<complexType name='{name}'><sequence>{children}</sequence></complexType>")
        };
        let body = [
            r#"<include schemaLocation="codes.xsd"/>
            <import namespace="urn:money" schemaLocation="money.xsd"/>
            <element name="order" type="shop:Order"/>
            <complexType name="Spare"><attribute name="price" type="money:Price"/></complexType>"#,
            &complex(
                "Order",
                &[("buyer", "shop:Buyer"), ("seller", "shop:Seller"), ("Item", "shop:Item")],
            ),
            &complex("Buyer", &[("home", "shop:Home"), ("Item", "string")]),
            &complex("Seller", &[("site", "shop:Site")]),
            &complex("Home", &[("street", "shop:Street")]),
            &complex("Site", &[("road", "shop:Road")]),
            &complex("Street", &[("road", "shop:Road")]).replace("/>", " minOccurs='0'/>"),
            &complex("Road", &[("street", "shop:Street")]),
            &complex("Item", &[("code", "shop:Code"), ("price", "money:Price")]),
        ];
        sandbox.schema("shop", "shop", &body.join("\n"));
        sandbox
    }

    /// The fields of `shop` that hold an `AnyElement`, and the warnings.
    fn untyped(&self, paths: &str) -> Result<(String, String)> {
        self.write("xsdbind.toml", &format!("{SET}untyped = [{paths}]"));
        let output = Project::load(self.path("xsdbind.toml"))?.generate()?;
        output.write()?;
        let source = self.read("out/shop.rs");
        let fields = source
            .lines()
            .filter_map(|line| line.strip_prefix("    pub ")?.strip_suffix(": rt::AnyElement,"));
        let warnings = output.warnings().iter().map(ToString::to_string).collect();
        Ok((Vec::from_iter(fields).join(" "), warnings))
    }
}

#[test]
fn each_form_of_name_finds_its_own() {
    let sandbox = Sandbox::with_parties();
    for (path, fields) in [
        ("Item", "item item"),
        ("~Item", "item"),
        ("shop:Buyer", "buyer"),
        ("{urn:shop}Buyer/Item", "item"),
        ("/order/seller/site", "site"),
        ("{}home", "home"),
        ("money:*", "price"),
    ] {
        assert_eq!(
            sandbox.untyped(&format!("'{path}'")).unwrap(),
            (fields.into(), "".into()),
            "{path}"
        );
    }
}

#[test]
fn types_go_that_only_it_reaches_and_the_description_stays() {
    let sandbox = Sandbox::with_parties();
    let description = |source: &str| source.split_once("mod description").unwrap().1.to_owned();
    sandbox.untyped("").unwrap();
    let whole = sandbox.read("out/shop.rs");
    sandbox.untyped("'~Item', 'Buyer'").unwrap();
    let source = sandbox.read("out/shop.rs");
    for (name, stays) in [("Code", false), ("Home", false), ("Street", true), ("Spare", true)] {
        assert_has(&whole, &format!("pub struct {name}"));
        assert_eq!(source.contains(&format!("pub struct {name}")), stays, "{name}");
    }
    assert_eq!(description(&source), description(&whole));
    sandbox.untyped("'Buyer', 'Seller'").unwrap();
    assert_lacks(&sandbox.read("out/shop.rs"), "pub struct Street");
}

#[test]
fn a_name_that_misses_is_located() {
    let sandbox = Sandbox::with_parties();
    for (path, help) in
        [("Byer", "`Buyer`"), ("Order/byer", "`Order/buyer`"), ("/buyer", "`buyer`")]
    {
        let error = sandbox.untyped(&format!("'Item',\n '{path}'")).unwrap_err().to_string();
        assert_has(&error, &format!("xsdbind.toml:5:2: `{path}` in `untyped` names no element"));
        assert_has(&error, help);
    }
    for path in ["", "*", "/", "a/", "{", "nowhere:*", "xs:string", "é}"] {
        sandbox.untyped(&format!("'{path}'")).unwrap_err();
    }
    assert_has(&sandbox.untyped("'Price'").unwrap().1, "`Price` in `untyped` keeps its Rust type");
    assert_has(&sandbox.untyped("'Spare']\nroots = ['order'").unwrap().1, "changes nothing");
}

#[test]
fn other_bindings_keep_their_own_choice() {
    let sandbox = Sandbox::with_parties();
    let body = r#"<import namespace="urn:shop" schemaLocation="shop.xsd"/>
        <element name="sale"><complexType><sequence>
          <element name="order" type="shop:Order"/>
          <element name="buyer" type="shop:Buyer"/>
          <element name="seller" type="shop:Seller"/>
        </sequence></complexType></element>"#;
    sandbox.schema("sale", "sale", body);
    let sale =
        "[sets.sale]\nschemas = 'sale.xsd'\nout = 'sale'\nextern.'crate::shop' = 'xsdbind.toml'";
    sandbox.project(&format!("{SET}untyped = 'Buyer'\n{sale}\nuntyped = 'Seller'")).unwrap();
    assert_has(&sandbox.read("sale/sale.rs"), "pub seller: rt::AnyElement");
    let added = sandbox.read("sale/shop.rs");
    assert_has(&added, "pub struct Buyer ");
    assert_lacks(&added, "pub struct Street ");
    assert_lacks(&added, "pub struct Order ");
}

#[cfg(feature = "cli")]
#[test]
fn explain_writes_nothing_and_its_figures_come_true() {
    let sandbox = Sandbox::with_parties();
    let set = format!("{SET}roots = 'order'\nserde = true\n");
    sandbox.write("xsdbind.toml", &set);
    let (report, _) = sandbox.run("generate --explain", 0);
    assert!(!sandbox.path("out").exists());
    let lines = |untyped: &str| {
        sandbox.project(&format!("{set}untyped = [{untyped}]")).unwrap();
        let files = sandbox.snapshot().into_iter().filter(|(name, _)| name.starts_with("out/"));
        files.map(|(_, text)| text.lines().count()).sum::<usize>()
    };
    let whole = lines("");
    assert_has(&report, &format!("`shop` has {whole} lines"));
    assert_has(&report, "\"shop:Buyer\", \"shop:Seller\"");
    assert_lacks(&report, "shop:Order\"");
    for row in report.lines().filter(|line| line.ends_with('"')) {
        let promised: usize = row.split_whitespace().next().unwrap().parse().unwrap();
        let saved = whole - lines(&row[row.find('"').unwrap()..]);
        // Imports and signatures change too.
        assert!(saved.abs_diff(promised) <= 6, "{row} saves {saved}");
    }
}
