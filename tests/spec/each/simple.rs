//! Each simple type, with every facet tried on both sides of its boundary.

use edxl::ErrorKind;

use super::support::*;

#[test]
fn date_time() {
    assert_boundary::<ct::EdxlDateTimeType>(
        &[
            TIME,
            "2032-02-29T23:59:59-14:00",
            "0001-01-01T00:00:00+00:00",
            "9999-12-31T00:00:00-00:00",
        ],
        &[
            "2031-07-04T09:12:45",
            "2031-07-04T09:12:45Z",
            "2031-07-04T09:12:45.0+02:00",
            "10000-01-01T00:00:00+00:00",
            "-0001-01-01T00:00:00+00:00",
            // The pattern allows these three, and `xs:dateTime` does not.
            "2031-02-29T09:12:45+02:00",
            "2031-07-04T09:12:45+14:01",
            "2031-07-04T09:12:45,02:00",
        ],
    );
}

#[test]
fn string() {
    let [longest, too_long] = [1023, 1024].map(|count| "ø".repeat(count));
    assert_boundary::<ct::EdxlStringType>(&["a", &longest], &["", " \t ", &too_long]);
    let padded = format!("<it>\n {}  \t a </it>", "ø".repeat(1021));
    assert_eq!(read::<ct::EdxlStringType>(&padded).unwrap().as_str().chars().count(), 1023);
}

#[test]
fn currency() {
    assert_boundary::<ct::CurrencyType>(
        &["0.00 NOK", "1250.75 EUR"],
        &[
            ".00 NOK",
            "1.0 NOK",
            "1.000 NOK",
            "1,00 NOK",
            "-1.00 NOK",
            "1.00NOK",
            "1.00 NO",
            "1.00 NOKK",
            "1.00 nok",
            " 1.00 NOK",
        ],
    );
}

/// The bounds, and the nearest numbers beyond them.
macro_rules! ranges {
    ($($test:ident: $type:ident, $least:expr, $most:expr;)*) => {$(
        #[test]
        fn $test() {
            let (inside, outside) = ([$least, $most], Bounds::beyond($least, $most));
            for number in inside {
                assert_eq!(*ct::$type::new(number).unwrap(), number);
            }
            for number in &outside {
                assert_refused(ct::$type::new(*number), ErrorKind::Value, &[]);
            }
            let inside = inside.map(|number| number.to_string());
            let outside: Vec<_> = outside.iter().map(ToString::to_string).collect();
            let outside: Vec<_> = outside.iter().map(String::as_str).collect();
            assert_boundary::<ct::$type>(&[&inside[0], &inside[1]], &outside);
        }
    )*};
}

trait Bounds: Sized {
    fn beyond(least: Self, most: Self) -> Vec<Self>;
}

impl Bounds for i32 {
    fn beyond(least: Self, most: Self) -> Vec<Self> {
        vec![least - 1, most + 1]
    }
}

impl Bounds for f32 {
    fn beyond(least: Self, most: Self) -> Vec<Self> {
        vec![least.next_down(), most.next_up(), Self::NAN]
    }
}

ranges! {
    percentage: PercentageType, 0.0, 100.0;
    degrees_celsius: DegreesCType, -100.0, 70.0;
    degrees_of_a_circle: DegreesCircleType, 0.0, 360.0;
    visibility: MetarVisibilityStatuteMi, 0.0, 10.0;
    wind_speed: MetarWindSpeedkt, 0, 300;
    wind_gust: MetarWindGustkt, 0, 300;
    altimeter: MetarAltimeterHp, 800, 1200;
    sea_level_pressure: MetarSeaLevelPressuremb, 800, 1200;
}

#[test]
fn station() {
    assert_boundary::<ct::MetarStationId>(&["AAAA", "ZZZZ"], &["ENB", "ENBRX", "enbr", "EN8R"]);
}

#[test]
fn precipitation() {
    // The pattern's dot is any character, so `12345` is valid.
    let inside = ["00.00", "99.99", "12345"];
    let outside = ["0.00", "00.0", "100.00", "00.000", "-1.00", "01,50"];
    assert_boundary::<ct::MetarPrecip1HrIn>(&inside, &outside);
    assert_boundary::<ct::MetarPrecip3HrIn>(&inside, &outside);
    assert_boundary::<ct::MetarPrecip6HrIn>(&inside, &outside);
    assert_boundary::<ct::MetarPrecip24HrIn>(&inside, &outside);
}

macro_rules! enumerations {
    ($($test:ident: $type:ident, $values:literal;)*) => {$(
        #[test]
        fn $test() {
            let values: Vec<_> = $values.split(", ").collect();
            assert_eq!(ct::$type::ALL.iter().map(|v| v.as_str()).collect::<Vec<_>>(), values);
            let (lower, padded) = (values[0].to_lowercase(), format!(" {}", values[0]));
            assert_boundary::<ct::$type>(&values, &["", "Fog", &lower, &padded]);
        }
    )*};
}

enumerations! {
    qualifier: WeatherQualifierType, "Light, Moderate, Heavy";
    descriptor: WeatherDescriptorType,
        "Shallow, Blowing, Patches, Showers, Partial, Drifting, Thunderstorm, Freezing";
    kind_of_precipitation: WeatherPrecipitationType,
        "Drizzle, Ice Crystals, Unknown, Rain, Ice Pellets, Snow, Hail, Snow Grains, Snow Hail";
    obscuration: WeatherObscurationType,
        "Mist, Sand, Smoke, Haze, Volcanic Ash, Spray, Widespread Dust, Other";
    additional_phenomenon: WeatherAddlPhenomType,
        "Squall, Funnel Cloud, Sandstorm, Tornado, Waterspout, Duststorm, Dust Whirls";
    sky_condition: SkyConditionType, "Sky Clear, Few, Scattered, Broken, Overcast";
}

#[test]
fn value_and_its_list() {
    let uri: ct::ValueListUriType = of("urn:example:hazards");
    let written = ct::ValueListUri::new(uri.clone()).to_xml().unwrap();
    assert_eq!(*ct::ValueListUri::from_xml(written).unwrap(), uri);
    assert_refused(
        read::<ct::ValueListUri>("<ct:ValueListURI>a%zz</ct:ValueListURI>"),
        ErrorKind::Value,
        &["a%zz"],
    );
    for text in ["", " ice  &\r\n<snow> "] {
        let value = ct::Value::new(ct::ValueType::from(text));
        assert_eq!(*ct::Value::from_xml(value.to_xml().unwrap()).unwrap(), text);
    }
}
