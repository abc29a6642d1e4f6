//! What loading and resolving make of valid sets of files.

use std::path::PathBuf;

use super::derivation::complex;
use super::resolve;
use crate::Result;
use crate::load::{SchemaLimits, XSI, load};
use crate::model::{Content, Model, Name, Namespaces, Particle, Term, TypeId};

/// A schema in the namespace `urn:{prefix}`, or in none. Every prefix of the tests is declared.
fn schema(prefix: &str, body: &str) -> String {
    let target = if prefix.is_empty() {
        String::new()
    } else {
        format!(r#"targetNamespace="urn:{prefix}""#)
    };
    format!(
        r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:a="urn:a" xmlns:b="urn:b" {target}>{body}</xs:schema>"#
    )
}

fn catalog(entries: &str) -> String {
    format!(r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>"#)
}

/// Resolves the first file, with `catalog.xml` if there is one. Also returns how many were read.
fn resolve_files(files: &[(&str, String)]) -> Result<(Model, usize)> {
    let directory = tempfile::tempdir()?;
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| directory.path().join(name)).collect();
    for (path, (_, text)) in paths.iter().zip(files) {
        std::fs::create_dir_all(path.parent().unwrap())?;
        std::fs::write(path, text)?;
    }
    let catalogs: Vec<PathBuf> =
        paths.iter().filter(|path| path.ends_with("catalog.xml")).cloned().collect();
    let sources = load(&paths[..1], &catalogs, &SchemaLimits::default(), None)?;
    Ok((resolve(&sources, crate::Checks::Strict)?.0, sources.files_read().len()))
}

fn resolve_one(body: &str) -> Model {
    resolve_files(&[("main.xsd", schema("a", body))]).unwrap().0
}

fn own_types(model: &Model) -> Vec<&Name> {
    model.types.iter().filter(|own| own.span.is_some()).map(|own| &own.name).collect()
}

fn type_named(model: &Model, local: &str) -> TypeId {
    TypeId(model.types.iter().position(|own| own.name.local == local).unwrap())
}

fn element_names(model: &Model, particle: &Particle) -> String {
    match &particle.term {
        Term::Element(id) => model[*id].name.local.clone(),
        Term::Wildcard(_) => "*".to_owned(),
        Term::Group(group) => {
            group.particles.iter().map(|inner| element_names(model, inner)).collect()
        }
    }
}

const CODE: &str =
    r#"<xs:simpleType name="Code"><xs:restriction base="xs:token"/></xs:simpleType>"#;
const USES_B: &str = r#"<xs:element name="e" type="b:Code"/>"#;

fn import_b(location: &str) -> String {
    format!(r#"<xs:import namespace="urn:b" schemaLocation="{location}"/>"#)
}

#[test]
fn a_file_is_read_once_and_adopts_each_namespace_that_includes_it() {
    let shared = format!(r#"{CODE}<xs:element name="code" type="Code"/>"#);
    let main = format!(
        r#"<xs:include schemaLocation="d%C3%A9j%C3%A0%20vu\shared.xsd"/>{}"#,
        import_b("déjà vu/b.xsd")
    );
    let b = r#"<xs:include schemaLocation="../déjà vu/./shared.xsd"/><xs:import namespace="urn:a" schemaLocation="../main.xsd"/>"#;
    let files = [
        ("main.xsd", schema("a", &main)),
        ("déjà vu/b.xsd", schema("b", b)),
        ("déjà vu/shared.xsd", schema("", &shared)),
    ];
    let (model, files_read) = resolve_files(&files).unwrap();
    assert_eq!(files_read, 3);
    let namespaces =
        model.elements.iter().map(|e| [&*e.name.namespace, &*model[e.type_id].name.namespace]);
    assert_eq!(namespaces.collect::<Vec<_>>(), [["urn:a"; 2], ["urn:b"; 2]]);
}

#[test]
fn every_kind_of_catalog_entry_finds_the_file() {
    for entry in [
        r#"<system systemId="https://example.org/v1/b.xsd" uri="local/b.xsd"/>"#,
        r#"<uri name="urn:b" uri="local/b.xsd"/>"#,
        r#"<public publicId="urn:b" uri="local/b.xsd"/>"#,
        r#"<rewriteURI uriStartString="https://" rewritePrefix="wrong/"/>
           <rewriteSystem systemIdStartString="https://example.org/v1/" rewritePrefix="local/"/>"#,
        r#"<group xml:base="local/"><uriSuffix uriSuffix="/b.xsd" uri="b.xsd"/></group>"#,
        r#"<nextCatalog catalog="absent.xml"/><nextCatalog catalog="local/next.xml"/>"#,
        r#"<delegateURI uriStartString="https://example.org/" catalog="local/next.xml"/>"#,
    ] {
        let next = r#"<nextCatalog catalog="../catalog.xml"/><uri name="https://example.org/v1/b.xsd" uri="b.xsd"/>"#;
        let files = [
            ("main.xsd", schema("a", &(import_b("https://example.org/v1/b.xsd") + USES_B))),
            ("catalog.xml", catalog(entry)),
            ("local/next.xml", catalog(next)),
            ("local/b.xsd", schema("b", CODE)),
        ];
        let (model, _) = resolve_files(&files).unwrap_or_else(|error| panic!("{entry}: {error}"));
        assert!(model.files[1].path.ends_with("local/b.xsd"));
    }
}

#[test]
fn two_copies_of_a_namespace_merge_unless_they_disagree() {
    let with_copy = |copy: &str| {
        let main =
            schema("a", &[import_b("one.xsd"), import_b("two.xsd"), USES_B.to_owned()].concat());
        resolve_files(&[
            ("main.xsd", main),
            ("one.xsd", schema("b", CODE)),
            ("two.xsd", schema("b", copy)),
        ])
    };
    let respelt =
        CODE.replace(r#"base="xs:"#, r#"xmlns:x="http://www.w3.org/2001/XMLSchema" base="x:"#);
    let (model, _) = with_copy(&(respelt + &CODE.replace("Code", "More"))).unwrap();
    assert_eq!(own_types(&model).len(), 2);
    let error = with_copy(&CODE.replace("token", "int")).unwrap_err();
    assert_eq!(error.first().message, "the type `Code` is defined twice");
}

#[test]
fn the_xml_attributes_need_no_file() {
    let model = resolve_one(
        r#"<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
        <xs:complexType name="T"><xs:attributeGroup ref="xml:specialAttrs"/></xs:complexType>"#,
    );
    let attributes = &complex(&model, type_named(&model, "T")).unwrap().attributes;
    assert_eq!(
        attributes.iter().map(|a| &*a.name.local).collect::<Vec<_>>(),
        ["base", "lang", "space", "id"]
    );
}

#[test]
fn a_file_for_the_instance_namespace_gives_way_to_the_built_in_attributes() {
    let main = format!(
        r#"<xs:import namespace="{XSI}" schemaLocation="xsi.xsd"/>
        <xs:complexType name="T"><xs:attribute xmlns:xsi="{XSI}" ref="xsi:nil"/></xs:complexType>"#
    );
    let stub = schema("b", r#"<xs:attribute name="nil"/>"#).replace("urn:b", XSI);
    let (model, _) = resolve_files(&[("main.xsd", schema("a", &main)), ("xsi.xsd", stub)]).unwrap();
    let nil = &complex(&model, type_named(&model, "T")).unwrap().attributes[0];
    assert_eq!(model[nil.type_id].name.local, "boolean");
}

#[test]
fn redefinitions_stack_and_reach_the_original_s_users() {
    let group = |name: &str, inner: &str| {
        format!(
            r#"<xs:group name="G"><xs:sequence>{inner}<xs:element name="{name}"/></xs:sequence></xs:group>"#
        )
    };
    let redefine = |location: &str, name: &str| {
        let code = CODE.replace("xs:token", "a:Code");
        let group = group(name, r#"<xs:group ref="a:G"/>"#);
        schema(
            "a",
            &format!(r#"<xs:redefine schemaLocation="{location}">{code}{group}</xs:redefine>"#),
        )
    };
    let first = format!(
        r#"{CODE}{}<xs:complexType name="T"><xs:group ref="a:G"/></xs:complexType>"#,
        group("x", "")
    );
    let files = [
        ("3.xsd", redefine("2.xsd", "z")),
        ("2.xsd", redefine("1.xsd", "y")),
        ("1.xsd", schema("a", &first)),
    ];
    let (model, _) = resolve_files(&files).unwrap();
    let ancestry = super::derivation::ancestry(&model, type_named(&model, "Code")).take(4);
    let ancestry: Vec<_> = ancestry.map(|id| &*model[id].name.local).collect();
    assert_eq!(ancestry, ["Code", "Code/#original", "Code/#original[2]", "token"]);
    let Content::Elements { particle, .. } =
        &complex(&model, type_named(&model, "T")).unwrap().content
    else {
        panic!("`T` has elements");
    };
    assert_eq!(element_names(&model, particle), "xyz");
}

#[test]
fn anonymous_types_are_named_by_their_paths() {
    let int = r#"<xs:simpleType><xs:restriction base="xs:int"/></xs:simpleType>"#;
    let model = resolve_one(&format!(
        r#"<xs:element name="order"><xs:complexType>
          <xs:sequence><xs:element name="item"><xs:simpleType><xs:list>{int}</xs:list></xs:simpleType></xs:element></xs:sequence>
          <xs:attribute name="unit"><xs:simpleType><xs:union memberTypes="xs:date">{int}</xs:union></xs:simpleType></xs:attribute>
        </xs:complexType></xs:element>
        <xs:group name="G"><xs:all><xs:element name="item">{int}</xs:element></xs:all></xs:group>
        <xs:complexType name="T" mixed="true"><xs:simpleContent><xs:restriction base="xs:anyType">
          {int}<xs:minInclusive value="1"/>
        </xs:restriction></xs:simpleContent></xs:complexType>"#
    ));
    let names: Vec<_> = own_types(&model).iter().map(|name| &*name.local).collect();
    assert_eq!(
        names.join(" "),
        "/order /order/item /order/item/#item /order/@unit /order/@unit/#2 G()/item T T/#content/#base T/#content"
    );
}

#[test]
fn derived_types_hold_what_they_inherit_first() {
    let model = resolve_one(
        r###"<xs:complexType name="B"><xs:attribute name="x"/><xs:attribute name="y"/><xs:attribute name="z"/>
          <xs:anyAttribute namespace="##other"/></xs:complexType>
        <xs:complexType name="E"><xs:complexContent><xs:extension base="a:B"><xs:attribute name="w"/>
          <xs:anyAttribute namespace="##targetNamespace"/></xs:extension></xs:complexContent></xs:complexType>
        <xs:complexType name="R"><xs:complexContent><xs:restriction base="a:E"><xs:attribute name="y" use="prohibited"/>
          <xs:attribute name="x" use="required"/></xs:restriction></xs:complexContent></xs:complexType>"###,
    );
    let [extended, restricted] =
        ["E", "R"].map(|name| complex(&model, type_named(&model, name)).unwrap());
    assert_eq!(
        extended.any_attribute.as_ref().unwrap().namespaces,
        Namespaces::Except(vec![String::new()])
    );
    let uses: Vec<_> = restricted.attributes.iter().map(|a| (&*a.name.local, a.required)).collect();
    assert_eq!(
        (uses, &restricted.any_attribute),
        (vec![("x", true), ("z", false), ("w", false)], &None)
    );
}

#[test]
fn substitutes_are_transitive_and_leave_out_the_abstract_and_the_blocked() {
    let model = resolve_one(
        r#"<xs:element name="head" type="xs:int" block="restriction"/>
        <xs:element name="middle" substitutionGroup="a:head" abstract="true"/>
        <xs:element name="z" substitutionGroup="a:middle"/>
        <xs:element name="narrow" type="xs:byte" substitutionGroup="a:middle"/>"#,
    );
    let substitutes = |index: usize| {
        model.elements[index]
            .substitutes
            .iter()
            .map(|id| &*model[*id].name.local)
            .collect::<Vec<_>>()
    };
    assert_eq!([substitutes(0), substitutes(1)], [vec!["z"], vec!["narrow", "z"]]);
}

#[test]
fn documentation_becomes_readable_text() {
    let documented = |name: &str, text: &str| {
        format!(
            r#"<xs:element name="{name}"><xs:annotation><xs:documentation>{text}</xs:documentation></xs:annotation></xs:element>"#
        )
    };
    let model = resolve_one(
        &[
            documented("a", "\n    One <b>bold</b> word.\n\n\n    Two\n    lines.\n"),
            documented(
                "b",
                "<Component><Kind>BBIE</Kind><Definition>An amount.</Definition></Component>",
            ),
            documented("c", " "),
        ]
        .concat(),
    );
    let docs: Vec<_> = model.elements.iter().map(|element| element.doc.as_deref()).collect();
    assert_eq!(docs, [Some("One bold word.\n\nTwo\nlines."), Some("An amount."), None]);
}
