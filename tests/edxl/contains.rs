//! Whether a geometry holds a position.

use edxl::{Geometry, Position, Radius, Result};

fn positions(text: &str) -> Vec<Position> {
    let pairs = text.split_whitespace().filter_map(|pair| pair.split_once(','));
    pairs
        .map(|(north, east)| Position::new(north.parse().unwrap(), east.parse().unwrap()))
        .collect()
}

#[track_caller]
fn assert_divides(shape: &Geometry, inside: &str, outside: &str) {
    for (group, expected) in [(inside, true), (outside, false)] {
        for position in positions(group) {
            assert_eq!(shape.contains(position).unwrap(), expected, "{position} in {shape:?}");
        }
    }
}

fn circle(center: &str, radius: impl Into<Radius>) -> Geometry {
    Geometry::Circle { center: positions(center)[0], radius: radius.into() }
}

/// `contains.py` makes the table: a shape, the positions inside it, and those outside.
#[test]
fn it_agrees_with_geos_and_proj() {
    let rows: Vec<_> = include_str!("contains.tsv").lines().collect();
    assert_eq!(rows.len(), 120);
    for row in rows {
        let [shape, inside, outside] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let shape = match shape.split(' ').collect::<Vec<_>>()[..] {
            [center, metres] => circle(center, metres.parse::<f64>().unwrap()),
            _ => Geometry::Polygon(positions(shape)),
        };
        assert_divides(&shape, inside, outside);
    }
}

#[test]
fn the_boundary_is_inside() {
    assert_divides(
        &Geometry::Polygon(positions("0.1,0.1 0.1,0.7 0.4,0.7 0.1,0.1")),
        "0.1,0.1 0.1,0.3 0.2,0.3 0.3,0.5",
        "0.200001,0.3",
    );
    assert_divides(&circle("10,20", 0.0), "10,20", "10.000001,20");
    // A degree of the equator.
    assert_divides(&circle("0,0", 6_378_137.0 * 1f64.to_radians()), "0,1 0,-1", "0,1.000001");
    assert_divides(&Geometry::Point(Position::new(5.0, 180.0)), "5,-180", "5,179");
    assert_divides(&Geometry::LineString(positions("0,179 2,-179")), "1,180 1.5,-179.5", "1,0");
}

#[test]
fn the_antimeridian_and_the_poles_are_no_edges() {
    let envelope = |corners| {
        let corners = positions(corners);
        Geometry::Envelope { lower: corners[0], upper: corners[1] }
    };
    assert_divides(
        &envelope("-20,177 -15,-178"),
        "-17,179 -17,180 -17,-180 -15,-178",
        "-17,0 -17,176 -21,180",
    );
    assert_divides(&envelope("0,170 10,180"), "5,-180", "5,-179");
    assert_divides(&envelope("80,-180 90,180"), "85,0 90,77", "79,0 -90,0");
    assert_divides(
        &Geometry::Polygon(positions("80,0 80,120 80,-120 80,0")),
        "90,5 85,180 85,-60",
        "70,0",
    );
    assert_divides(&circle("89.9,0", Radius::new(30.0, "km")), "89.9,180 90,45", "89.5,180");
}

#[test]
fn what_cannot_be_told_is_an_error() -> Result<()> {
    let shapes = [
        circle("0,0", Radius::new(1.0, "furlong")),
        circle("0,0", -1.0),
        circle("0,0", f64::NAN),
        circle("95,0", 1.0),
        Geometry::Polygon(Vec::new()),
    ];
    for shape in shapes {
        shape.contains((50.0, 50.0)).unwrap_err();
    }
    circle("0,0", 1.0).contains((f64::NAN, 0.0)).unwrap_err();
    let projected =
        edxl::Message::from_xml(crate::xml("<gml:pos srsName='EPSG:32612'>1 2</gml:pos>"))?;
    assert!(matches!(projected.covers((5.0, 5.0)), edxl::Coverage::Unknown(_)));
    Ok(())
}
