use std::fmt::{Debug, Display};
use std::str::FromStr;
use std::time::{self, SystemTime};

use crate::xs::{DateTime, Duration};
use crate::{Error, ErrorKind};

/// The text of an `X`, after a round through the other crate's `T`.
#[track_caller]
fn through<X, T>(text: &str) -> String
where
    X: FromStr<Err = Error> + TryFrom<T, Error: Debug> + Display,
    T: TryFrom<X, Error = Error>,
{
    X::try_from(T::try_from(text.parse().unwrap()).unwrap()).unwrap().to_string()
}

#[track_caller]
fn refused<X: FromStr<Err = Error>, T: TryFrom<X, Error = Error> + Debug>(texts: &[&str]) {
    for text in texts {
        assert_eq!(T::try_from(text.parse().unwrap()).unwrap_err().kind(), ErrorKind::Value);
    }
}

const NO_INSTANTS: &[&str] = &[
    "2026-03-01T08:00:00",
    "2026-03-01T08:00:00.0000000001Z",
    "-0044-03-15T08:00:00Z",
    "999999999999999-01-01T00:00:00Z",
];
const NO_LENGTHS: &[&str] = &["P1M", "PT0.0000000001S", "P99999999999999999999999999999D"];

#[test]
fn std_time() {
    for (text, back) in [
        ("1969-12-31T23:59:59.25Z", "1969-12-31T23:59:59.25Z"),
        ("2024-02-28T24:00:00-01:30", "2024-02-29T01:30:00Z"),
        ("2026-03-01T08:00:00.500000000000Z", "2026-03-01T08:00:00.5Z"),
    ] {
        assert_eq!(through::<DateTime, SystemTime>(text), back);
    }
    refused::<DateTime, SystemTime>(NO_INSTANTS);
    assert_eq!(through::<Duration, time::Duration>("P1DT0.5S"), "PT86400.5S");
    refused::<Duration, time::Duration>(NO_LENGTHS);
    refused::<Duration, time::Duration>(&["-PT0.1S"]);
    assert!(DateTime::from_unix(i64::MIN, 0, 0).is_err());
    assert!(DateTime::from_unix(0, 0, 15 * 60).is_err());
}

#[cfg(any(feature = "chrono", feature = "jiff"))]
macro_rules! calendar_types {
    ($utc:ty, $zoned:ty, $local:ty, $date:ty, $time:ty, $length:ty) => {
        use crate::xs::{Date, Time};
        for text in ["1969-12-31T23:59:59.000000001-03:30", "2026-03-01T08:00:00+14:00"] {
            assert_eq!(through::<DateTime, $zoned>(text), text);
        }
        assert_eq!(
            through::<DateTime, $utc>("1969-12-31T23:59:59.5+01:00"),
            "1969-12-31T22:59:59.5Z"
        );
        assert_eq!(through::<DateTime, $local>("9999-12-30T24:00:00"), "9999-12-31T00:00:00");
        assert_eq!(through::<Date, $date>("0001-01-01"), "0001-01-01");
        assert_eq!(through::<Time, $time>("23:59:01.25"), "23:59:01.25");
        assert_eq!(through::<Time, $time>("24:00:00"), "00:00:00");
        assert_eq!(through::<Duration, $length>("-PT1M0.25S"), "-PT60.25S");
        refused::<DateTime, $zoned>(NO_INSTANTS);
        refused::<DateTime, $local>(&["2026-03-01T08:00:00Z", "999999-01-01T00:00:00"]);
        refused::<Date, $date>(&["2026-03-01Z", "-0001-01-01"]);
        refused::<Time, $time>(&["08:00:00+01:00"]);
        refused::<Duration, $length>(NO_LENGTHS);
    };
}

#[cfg(feature = "jiff")]
#[test]
fn jiff_types() {
    use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime, civil, tz};
    calendar_types!(
        Timestamp,
        ZonedDateTime,
        civil::DateTime,
        civil::Date,
        civil::Time,
        SignedDuration
    );
    for text in ["-P1Y2M3DT4H5M6.7S", "PT36H", "P1D", "PT0S"] {
        assert_eq!(through::<Duration, Span>(text), text);
    }
    refused::<Duration, Span>(&NO_LENGTHS[1..]);
    let span = Span::new().try_weeks(2).unwrap().try_milliseconds(1500).unwrap();
    assert_eq!(Duration::try_from(span).unwrap().as_str(), "P14DT1.5S");
    let odd = tz::TimeZone::fixed(tz::Offset::from_seconds(61).unwrap());
    assert!(DateTime::try_from(Timestamp::UNIX_EPOCH.to_zoned_datetime(odd)).is_err());
}

#[cfg(feature = "chrono")]
#[test]
fn chrono_types() {
    use chrono::{FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
    calendar_types!(
        chrono::DateTime<Utc>,
        chrono::DateTime<FixedOffset>,
        NaiveDateTime,
        NaiveDate,
        NaiveTime,
        TimeDelta
    );
    let leap = chrono::DateTime::parse_from_rfc3339("2016-12-31T23:59:60Z").unwrap();
    assert!(DateTime::try_from(leap).is_err());
    assert!(Date::try_from(NaiveDate::from_ymd_opt(0, 1, 1).unwrap()).is_err());
}

#[cfg(feature = "rust_decimal")]
#[test]
fn rust_decimal_numbers() {
    use rust_decimal::Decimal as Theirs;

    use crate::xs::{Decimal, Integer, PositiveInteger};
    let long = format!("1.5{}", "0".repeat(40));
    for (text, back) in [("12.50", "12.50"), ("-.5", "-0.5"), ("+7.", "7"), (&long, "1.5")] {
        assert_eq!(through::<Decimal, Theirs>(text), back);
    }
    refused::<Decimal, Theirs>(&["0.00000000000000000000000000001", &"9".repeat(29)]);
    assert_eq!(through::<Integer, Theirs>("-012"), "-12");
    assert_eq!(Integer::try_from(Theirs::new(1200, 2)).unwrap().as_str(), "12");
    assert!(Integer::try_from(Theirs::new(1250, 2)).is_err());
    assert!(PositiveInteger::try_from(Theirs::ZERO).is_err());
}
