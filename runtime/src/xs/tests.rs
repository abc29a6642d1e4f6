use std::fmt::Display;
use std::str::FromStr;

use super::*;

#[track_caller]
fn assert_keeps<T: FromStr<Err = crate::Error> + Display>(texts: &str) {
    for text in texts.split(' ') {
        assert_eq!(text.parse::<T>().unwrap().to_string(), text);
    }
    assert!(size_of::<T>() <= 32);
}

#[test]
fn spelling_survives() {
    assert_keeps::<Decimal>("12.50 +.5 -0 123456789012345678901234567890.123456789012345678901");
    assert_keeps::<DateTime>("2024-01-02T03:04:05.1234567890120Z -12345-01-02T24:00:00-00:00");
    assert_keeps::<Date>("0001-01-02 -0044-03-15+00:00");
    assert_keeps::<Time>("03:04:05-00:30 23:59:59.0+14:00");
    assert_keeps::<GYearMonth>("2024-01Z");
    assert_keeps::<GYear>("10000");
    assert_keeps::<GMonthDay>("--02-29");
    assert_keeps::<GDay>("---01-05:00");
    assert_keeps::<GMonth>("--12");
    assert_keeps::<Duration>("-P01Y0DT1.50S");
    assert_keeps::<QName>("a {urn:x}a");
    assert_keeps::<HexBinary>("00FF");
    assert_keeps::<Base64Binary>("AQI=");
    assert_keeps::<AnyUri>("HTTP://a/../%7e");
}

#[test]
fn strings_are_normalised_and_checked() {
    assert_eq!(Token::new(" a\n b ").unwrap(), "a b");
    assert!(Token::new("a\0").is_err() && Token::new("\u{FFFF}").is_err() && Id::new("1").is_err());
    assert_eq!(NmTokens::new(["a", "b"].map(|t| t.parse().unwrap())).unwrap().to_string(), "a b");
    assert!(NmTokens::new([]).is_err());
}

#[test]
fn numbers_convert_exactly_or_not_at_all() {
    let decimal = |text: &str| text.parse::<Decimal>().unwrap();
    assert_eq!(u8::try_from(decimal("255.0")), Ok(255));
    assert!(u8::try_from(decimal("256")).is_err() && i64::try_from(decimal("1.5")).is_err());
    assert_eq!(i128::try_from(Integer::from(i128::MIN)), Ok(i128::MIN));
    assert_eq!(u128::try_from(Integer::from(u128::MAX)), Ok(u128::MAX));
    assert!(PositiveInteger::try_from(1).is_ok() && PositiveInteger::try_from(0).is_err());
    assert!(decimal("9") < decimal("10") && decimal("-.5").to_f64() == -0.5);
    assert_eq!(Decimal::try_from(1e-7).unwrap().as_str(), "0.0000001");
    assert_eq!(Decimal::try_from(1e21).unwrap().as_str(), "1000000000000000000000");
    assert!(Decimal::try_from(f64::NAN).is_err());
}

#[test]
fn decimals_are_formatted_as_doubles_are() {
    let all = |n: &dyn Display| {
        format!("{n:.0} {n:.1} {n:.2} {n:.9} {n:9.2} {n:<9.1} {n:*^+10.2} {n:09.1} {n:+} {n:08}")
    };
    // Sixteenths are exact as doubles, so ties are ties in both.
    for number in (-1700..1700).map(|n| f64::from(n) / 16.0).chain([999.9375, -0.0]) {
        assert_eq!(all(&Decimal::try_from(number).unwrap()), all(&number));
    }
    for number in [0, 7, -7, 1234567890123_i64] {
        assert_eq!(all(&Integer::from(number)), all(&number));
    }
    let decimal = |text: &str| text.parse::<Decimal>().unwrap();
    assert_eq!(format!("{:.2}", decimal("+099999999999999999.9950")), "100000000000000000.00");
    assert_eq!(format!("{:.2} {:.2}", decimal("2.675"), decimal(".00501")), "2.68 0.01");
    assert_eq!(format!("{0} {0:6} {0:06}", decimal("+1.50")), "+1.50  +1.50 001.50");
}

#[test]
fn other_values_are_padded_and_never_cut() {
    let date: Date = "2024-01-02".parse().unwrap();
    assert_eq!(
        format!("{date:12}|{date:>12.3}|{date:*^13}"),
        "2024-01-02  |  2024-01-02|*2024-01-02**"
    );
    assert_eq!(format!("{:>3}", Token::new("é").unwrap()), "  é");
}

#[test]
fn dates_are_built_from_checked_parts() {
    let time = Time::new(1, 46, 40, 250_000_000).unwrap();
    let local = DateTime::new(&Date::new(2001, 9, 9).unwrap(), &time);
    assert_eq!(local.unix_seconds(), None);
    let zoned = local.replace_offset(-30).unwrap();
    assert_eq!(zoned.to_string(), "2001-09-09T01:46:40.25-00:30");
    assert_eq!((zoned.unix_seconds(), zoned.nanosecond()), (Some(1_000_001_800), 250_000_000));
    assert_eq!(zoned.partial_cmp(&local), None);
    assert!(local.replace_offset(840).is_ok() && local.replace_offset(841).is_err());
    assert!(Date::new(2023, 2, 29).is_err() && Time::new(0, 0, 0, 1_000_000_000).is_err());
}

#[test]
fn durations_convert_when_they_have_no_months() {
    let std = std::time::Duration::from_millis(90_500);
    assert_eq!(Duration::from(std), "PT1M30.5S".parse().unwrap());
    assert_eq!(Duration::from(std).to_std(), Some(std));
    assert_eq!("P1M".parse::<Duration>().unwrap().to_std(), None);
}

#[test]
fn names_remember_a_prefix_that_does_not_count() {
    let name: QName = "{urn:x}p:a".parse().unwrap();
    assert_eq!((name.namespace(), name.prefix(), name.local()), ("urn:x", "p", "a"));
    assert_eq!(QName::new("urn:x", "a"), Ok(name));
    assert!(QName::new("urn:x", "p:a").is_err());
}

#[test]
fn bytes_are_decoded() {
    assert_eq!("AQ\n I=".parse(), Ok(Base64Binary::new([1, 2])));
    assert_eq!("0aFf".parse(), Ok(HexBinary::new([10, 255])));
}

#[test]
fn the_types_of_1_1_are_checked_and_ordered() {
    let stamp: DateTimeStamp = "0000-12-31T23:00:00-02:00".parse().unwrap();
    assert!(stamp > "0001-01-01T00:00:00Z".parse().unwrap());
    assert_eq!(stamp.replace_offset(0).unwrap().to_string(), "0000-12-31T23:00:00+00:00");
    assert!(DateTimeStamp::try_from("2024-01-01T00:00:00".parse::<DateTime>().unwrap()).is_err());
    let months = |text: &str| text.parse::<YearMonthDuration>().unwrap();
    assert_eq!(months("P1Y").max(months("P13M")).months(), 13);
    assert!("P1M".parse::<DayTimeDuration>().is_err());
    assert!(AnyUri::new("100%").is_err());
    assert_eq!(AnyUri::from_xsd11(" 100% ").unwrap(), "100%");
    assert_eq!(size_of::<DateTime>(), 16 + size_of::<Box<str>>());
}
