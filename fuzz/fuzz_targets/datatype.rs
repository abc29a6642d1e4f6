//! Two texts, one on each line, tried as every datatype and as each other's bounds.
#![no_main]

use std::fmt::{Debug, Display};
use std::hash::{BuildHasher, RandomState};
use std::str::FromStr;

use xsdbind_runtime::engine::{Builtin, Datatype, Facet, Scope, Version};
use xsdbind_runtime::xs;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (first, second) = input.split_once('\n').unwrap_or((input, input));
    for version in [Version::V1_0, Version::V1_1] {
        version.builtins().iter().for_each(|builtin| compare(version, *builtin, first, second));
    }
    macro_rules! spell_again {
        ($($name:ident)*) => { $(spells_itself::<xs::$name>(first);)* };
    }
    spell_again!(
        Base64Binary HexBinary Date DateTime GDay GMonth GMonthDay GYear GYearMonth Time Duration
        Decimal Integer NegativeInteger PositiveInteger QName AnyUri Language NmTokens Token
        DateTimeStamp DayTimeDuration YearMonthDuration
    );
});

fn compare(version: Version, builtin: Builtin, first: &str, second: &str) {
    let datatype = version.datatype(builtin);
    let (Ok(a), Ok(b)) =
        (datatype.parse(first, Scope::Expanded), datatype.parse(second, Scope::Expanded))
    else {
        return;
    };
    let hasher = RandomState::new();
    assert!(a != b || hasher.hash_one(&a) == hasher.hash_one(&b), "{builtin:?}: {a} and {b}");
    let accepts = |facet| {
        let restricted = Datatype::checked_restriction(datatype, &[facet], &[false]).ok()?;
        Some(restricted.parse(second, Scope::Expanded).is_ok())
    };
    let listed = [first];
    if let Some(is_listed) = accepts(Facet::Enumeration(&listed)) {
        assert_eq!(is_listed, a == b, "{builtin:?}: {a} and {b}");
    }
    let sides = (accepts(Facet::MinInclusive(first)), accepts(Facet::MaxExclusive(first)));
    assert_ne!(sides, (Some(true), Some(true)), "{builtin:?}: {b} is on both sides of {a}");
    accepts(Facet::TotalDigits(3));
    accepts(Facet::Length(3));
}

fn spells_itself<T: FromStr<Err: Debug> + Display + PartialEq + Debug>(text: &str) {
    if let Ok(value) = text.parse::<T>() {
        assert_eq!(value.to_string().parse::<T>().expect("its own spelling parses"), value);
    }
}
