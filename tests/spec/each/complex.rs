//! Each complex type of CT, built, written and read, and with too few and too many children.

use edxl::ErrorKind::{Missing, Unexpected, Value};

use super::support::*;

fn key() -> ct::ValueKeyType {
    ct::ValueKeyType::new(of("urn:example:hazards"), "Avalanche")
}

fn list() -> ct::ValueListType {
    ct::ValueListType::new(of("urn:example:hazards"), vec!["Avalanche".into()])
}

fn person() -> ct::PersonDetailsType {
    let name_element = vec![xnl::PersonNameNameElement::new(of("Duty officer"))];
    ct::PersonDetailsType::new(vec![xnl::PersonNameType { name_element }])
}

#[test]
fn value_list() {
    let mut list = list();
    assert_round_trip(&list, &element("it", KEY));
    list.value.push("Flood".into());
    assert_round_trip(&list, &format!("<it>{KEY}<ct:Value>Flood</ct:Value></it>"));
    list.value.clear();
    assert_refused(list.to_xml_as("it"), Missing, &[&spelt("`Value`")]);
    let no_value = "<it><ct:ValueListURI>urn:a</ct:ValueListURI></it>";
    assert_refused(read::<ct::ValueListType>(no_value), Missing, &[&spelt("`Value`")]);
}

#[test]
fn value_key() {
    assert_round_trip(&key(), &element("it", KEY));
    let two = format!("<it>{KEY}<ct:Value>Flood</ct:Value></it>");
    assert_refused(read::<ct::ValueKeyType>(&two), Unexpected, &[&spelt("`Value`")]);
}

#[test]
fn pairs() {
    let pair = |value: &str| {
        element("it", &(element("ct:ValueKeyURI", KEY) + &element("ct:PairValue", value)))
    };
    assert_round_trip(&ct::ValueKeyStringPairType::new(key(), "a < b"), &pair("a &lt; b"));
    for (inside, outside) in [(i32::MIN, "-2147483649"), (i32::MAX, "2147483648")] {
        assert_round_trip(&ct::ValueKeyIntPairType::new(key(), inside), &pair(&inside.to_string()));
        assert_refused(read::<ct::ValueKeyIntPairType>(&pair(outside)), Value, &[outside]);
    }
}

#[test]
fn time_period() {
    let end = "2031-07-05T00:00:00+00:00";
    let (from, to) = (element("ct:FromDateTime", TIME), element("ct:ToDateTime", end));
    assert_round_trip(&ct::TimePeriodType::new(of(TIME), of(end)), &format!("<it>{from}{to}</it>"));
    let open = read::<ct::TimePeriodType>(&element("it", &from));
    assert_refused(open, Missing, &[&spelt("`ToDateTime`")]);
}

#[test]
fn person_details_and_time() {
    assert_round_trip(&person(), &element("it", NAME));
    let pair = element("ct:PersonDetails", NAME) + &element("ct:TimeValue", TIME);
    assert_round_trip(&ct::PersonTimePairType::new(person(), of(TIME)), &element("it", &pair));
    let nameless = ct::PersonDetailsType::new(Vec::new());
    assert_refused(nameless.validate(), Missing, &[&spelt("`PersonName`")]);
}

#[test]
fn organization() {
    let name = xnl::OrganisationNameType {
        name_element: vec![of("Harbour watch")],
        sub_division_name: vec![of("Night shift")],
        ..Default::default()
    };
    assert_round_trip(
        &ct::OrganizationInformationType::new(vec![name]),
        "<it><xnl:OrganisationName>
           <xnl:NameElement>Harbour watch</xnl:NameElement>
           <xnl:SubDivisionName>Night shift</xnl:SubDivisionName>
         </xnl:OrganisationName></it>",
    );
    let nameless = read::<ct::OrganizationInformationType>("<it/>");
    assert_refused(nameless, Missing, &[&spelt("`OrganisationName`")]);
}

#[test]
fn locations() {
    use ct::EdxlGeoPoliticalLocationType::{Address, GeoCode};
    let country = Some(xal::CountryType::new(of("Norway")));
    let address = "<xal:Country><xal:NameElement>Norway</xal:NameElement></xal:Country>";
    let (address, code) = (element("ct:Address", address), element("ct:GeoCode", KEY));
    for (place, xml) in [
        (Address(xal::AddressType { country, ..Default::default() }.into()), &address),
        (GeoCode(list()), &code),
    ] {
        assert_round_trip(&place, &element("it", xml));
        let xml = element("it", &element("ct:EDXLGeoPoliticalLocation", xml));
        assert_round_trip(&ct::EdxlLocationType::EdxlGeoPoliticalLocation(place), &xml);
    }
    let both = read::<ct::EdxlGeoPoliticalLocationType>(&format!("<it>{address}{code}</it>"));
    assert_refused(both, Unexpected, &[&spelt("`GeoCode`")]);
    let neither = read::<ct::EdxlLocationType>("<it/>");
    assert_refused(neither, Missing, &["`EDXLGeoLocation`", "`EDXLGeoPoliticalLocation`"]);
}

fn full_metar() -> ct::MetarType {
    ct::MetarType {
        station_id: of("ENBR"),
        observation_time: of(TIME),
        temp_c: Some(of("-3.5")),
        dewpoint_c: Some(of("-6")),
        wind_dir_degrees: Some(of("247.5")),
        wind_speedkt: Some(of("31")),
        wind_gustkt: Some(of("44")),
        visibility_statute_mi: Some(of("0.25")),
        altimeter_hp: Some(of("987")),
        sea_level_pressuremb: Some(of("989")),
        weather_phenomena_report: Some(ct::MetarWeatherPhenomenaReport {
            qualifier: Some(ct::WeatherQualifierType::Heavy),
            descriptor: Some(ct::WeatherDescriptorType::Blowing),
            precipitation: Some(ct::WeatherPrecipitationType::SnowGrains),
            obscuration: Some(ct::WeatherObscurationType::Spray),
            additional: Some(ct::WeatherAddlPhenomType::FunnelCloud),
        }),
        sky_condition: Some(ct::SkyConditionType::Broken),
        precip1_hr_in: Some(of("00.07")),
        precip3_hr_in: Some(of("00.20")),
        precip6_hr_in: Some(of("01.50")),
        precip24_hr_in: Some(of("03.00")),
    }
}

#[test]
fn metar_readings() {
    assert_round_trip(&ct::MetarType::new(of("ENBR"), of(TIME)), &metar(""));
    assert_round_trip(&full_metar(), &metar(READINGS));
    let swapped = metar("<ct:DewpointC>1</ct:DewpointC><ct:TempC>2</ct:TempC>");
    assert_refused(read::<ct::MetarType>(&swapped), Unexpected, &[&spelt("`TempC`")]);
}

#[test]
fn weather() {
    assert_round_trip(&ct::WeatherInfoType::new(), "<ct:WeatherInfo/>");
    let weather = ct::WeatherInfoType {
        metar_string: Some("ENBR 040712Z 25031G44KT".into()),
        metar_readings: Some(full_metar()),
        weather_remarks: Some("Worse since dawn".into()),
        weather_concerns: Some(" The pass may close. ".into()),
    };
    let readings = metar(READINGS).replace("readings>", "ct:METARReadings>");
    let xml = format!(
        "<ct:WeatherInfo>
           <ct:METARString>ENBR 040712Z 25031G44KT</ct:METARString>{readings}
           <ct:WeatherRemarks>Worse since dawn</ct:WeatherRemarks>
           <ct:WeatherConcerns> The pass may close. </ct:WeatherConcerns>
         </ct:WeatherInfo>"
    );
    assert_round_trip(&weather, &xml);
    let root = ct::WeatherInfo::new(weather);
    assert_eq!(read::<ct::WeatherInfo>(&xml).unwrap(), root);
    assert_eq!(ct::WeatherInfo::from_xml(root.to_xml().unwrap()).unwrap(), root);
}
