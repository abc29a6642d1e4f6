//! Sample documents through the generated types, and the difference between the two editions.

use std::fmt::Debug;

use xsdbind::{SampleSize, Schema, Verdict};

fn schema(edition: &str) -> Schema {
    Schema::load(&[format!("{}/schemas/{edition}/ext.xsd", env!("CARGO_MANIFEST_DIR"))]).unwrap()
}

/// Every element with its attributes' names, in order.
fn outline(xml: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let elements = document.descendants().filter(roxmltree::Node::is_element).map(|element| {
        let mut names: Vec<_> =
            element.attributes().map(|it| (it.namespace(), it.name())).collect();
        names.sort_unstable();
        format!("{:?} {names:?}", element.tag_name())
    });
    elements.collect()
}

fn round_trips<T: PartialEq + Debug>(
    edition: &str,
    roots: &str,
    read: fn(&str) -> edxl::Result<T>,
    write: fn(&T) -> edxl::Result<String>,
) {
    let schema = schema(edition);
    let sizes = [SampleSize::Minimal, SampleSize::Full].into_iter().chain([SampleSize::Varied; 6]);
    for root in roots.split(' ') {
        for (seed, size) in (0..).zip(sizes.clone()) {
            let sample = schema.sample(root, seed, size).unwrap();
            let value = read(&sample).unwrap_or_else(|error| panic!("{error}\n{sample}"));
            let written = write(&value).unwrap_or_else(|error| panic!("{error}\n{sample}"));
            schema.validate(&written).unwrap();
            assert_eq!(read(&written).unwrap(), value, "{sample}");
            assert_eq!(outline(&written), outline(&sample));
        }
    }
}

#[test]
fn samples_survive_a_round_trip() {
    use edxl::{csd02, csd04};

    let roots = "extension WeatherInfo EDXLGeoLocation Polygon CircleByCenterPoint Address Party PersonDetails";
    round_trips("csd02", roots, |xml| csd02::Document::from_xml(xml), csd02::Document::to_xml);
    let roots = "extension weatherInfo EDXLGeoLocation polygon circleByCenterPoint address party personDetails";
    round_trips("csd04", roots, |xml| csd04::Document::from_xml(xml), csd04::Document::to_xml);
}

#[test]
fn the_editions_differ_by_renames_and_three_types() {
    let changes = schema("csd02").diff(&schema("csd04")).unwrap();
    let (renames, others): (Vec<_>, Vec<_>) = changes.iter().partition(|it| it.aspect == "name");
    let others: Vec<_> = others.iter().map(|it| (&*it.path, it.documents, it.rust)).collect();
    let added = ["ct:AlternateTextType", "ct:FreeTextType", "ct:LimitedString"];
    assert_eq!(others, added.map(|path| (path, Verdict::Compatible, Verdict::Compatible)));
    assert!(renames.iter().any(|it| it.path == "xal:IdentifierType/@Type"));
    assert!(renames.iter().any(|it| it.path == "/ct:ValueListURI"));
    for rename in renames {
        let [old, new] = [&rename.old, &rename.new].map(|it| it.as_ref().unwrap().to_lowercase());
        // Rust names do not follow letter case, and no document holds an abstract element.
        assert_eq!(rename.rust == Verdict::Compatible, old == new, "{rename}");
        assert_eq!(
            rename.documents == Verdict::Compatible,
            old.starts_with("`abstract"),
            "{rename}"
        );
        assert!(old == new || old.replace("type", "kind") == new, "{rename}");
    }
}
