//! The values that a lenient read gives, through generated types.

use edxl::csd02::ct::{ValueListType, WeatherInfo};
use xsdbind_runtime::{AnyElement, Limits, ReadOptions};

const CT: &str = "xmlns='urn:oasis:names:tc:emergency:edxl:ct:1.0'";

#[test]
fn a_repaired_document_reads_as_its_tidy_twin() {
    let weather = |readings: &str| {
        format!("<WeatherInfo {CT}><METARReadings>{readings}</METARReadings></WeatherInfo>")
    };
    let time = "<ObservationTime>2026-03-01T08:00:00+00:00</ObservationTime>";
    let tidy = weather(&format!("<StationID>KEYF</StationID>{time}<TempC>7.5</TempC>"));
    let untidy = weather(&format!(
        "<TempC unit='C'>7.5</TempC><stationId>KEYF</stationId><Mood/>{time}\
         <WindDirDegrees>999</WindDirDegrees>"
    ));
    let (tidy, lenient) = (WeatherInfo::from_xml(tidy).unwrap(), ReadOptions::lenient());
    let (value, warnings) = WeatherInfo::from_xml_with(&untidy, &lenient).unwrap();
    assert_eq!((&value, warnings.len()), (&tidy, 5), "{warnings:#?}");
    assert_eq!(WeatherInfo::from_reader_with(untidy.as_bytes(), &lenient), Ok((value, warnings)));
}

#[test]
fn repeats_keep_their_order_and_warnings_their_line() {
    let list = format!(
        "<list {CT}><Value>b</Value><Value>c</Value>\n\n\
         <ValueListURI>urn:a</ValueListURI><Value>a</Value></list>"
    );
    let element = AnyElement::from_xml(list).unwrap();
    let (list, warnings) = element.read_as_with::<ValueListType>(&ReadOptions::lenient()).unwrap();
    assert_eq!(list.value, ["b", "c", "a"]);
    let lines: Vec<_> = warnings.iter().map(|w| w.location.as_ref().unwrap().line).collect();
    assert_eq!(lines, [3]);
}

#[test]
fn the_deepest_document_fits_a_small_stack() {
    let depth = Limits::default().depth;
    let text = format!("{}x{}", "<a>".repeat(depth), "</a>".repeat(depth));
    let round_trip = move || {
        let value = AnyElement::from_xml(&text).unwrap();
        assert!(AnyElement::from_xml(value.clone().to_xml().unwrap()).unwrap() == value);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(round_trip).unwrap().join().unwrap();
}

#[test]
fn a_type_is_read_and_written_with_options() {
    use edxl::csd02::ct::ValueKeyType;
    let key = ValueKeyType::new("urn:example:kinds".parse().unwrap(), "Flood");
    let xml = edxl::WriteOptions::pretty().write_as("kind", &key).unwrap();
    assert!(xml.contains("\n  <ct:Value>Flood</ct:Value>\n"), "{xml}");
    let untidy = xml.replace("</kind>", "<extra/></kind>");
    assert!(ValueKeyType::from_xml_as("kind", &untidy).is_err());
    let (read, warnings) =
        edxl::ReadOptions::lenient().read_as::<ValueKeyType>("kind", &untidy).unwrap();
    assert_eq!((read, warnings.len()), (key, 1));
}
