use super::assert_splits;
use crate::datatype::{Builtin, Builtin as B, Datatype, Prefixes, Scope, Value, Version};

#[track_caller]
fn space(builtin: Builtin, valid: &str, invalid: &str) {
    assert_splits(&Datatype::builtin(builtin), valid, invalid);
}

#[test]
fn builtins_follow_their_bases() {
    for (index, builtin) in Version::V1_0.builtins().iter().copied().enumerate() {
        assert_eq!(Builtin::from_name(builtin.name()), Some(builtin));
        assert!(
            builtin.base().is_none_or(|base| Version::V1_0.builtins()[..index].contains(&base))
        );
    }
    assert_eq!(B::UnsignedByte.primitive(), B::Decimal);
    assert!(B::Id.derives_from(B::Token) && !B::Id.derives_from(B::NmToken));
}

#[test]
fn whitespace_is_kept_replaced_or_collapsed() {
    let read = |builtin, text| {
        Datatype::builtin(builtin).parse(text, Scope::Expanded).unwrap().to_string()
    };
    assert_eq!(read(B::String, " a\t\nb "), " a\t\nb ");
    assert_eq!(read(B::NormalizedString, " a\t\nb "), " a  b ");
    assert_eq!(read(B::Token, " a\tb  c\u{A0} "), "a b c\u{A0}");
    assert_eq!(read(B::Token, " \n "), "");
}

#[test]
fn names() {
    space(B::Language, "en| en-US |x-12345678|abcdefgh", "|en_US|en-|1a|abcdefghi|a-123456789");
    space(B::Name, "a:b|:|_1|é-", "|1a|-a|a b");
    space(B::NcName, "a.b|_", "|a:b|.a");
    space(B::NmToken, "1|-:.|·", "|a b|a,");
    space(B::IdRefs, "a| a  b ", "| |a 1");
    space(B::QName, "a|{urn:x}a|{urn:x}p:a|xml:lang", "|p:a|:a|{urn:x}|{urn:x}a:b:c|{}p:a");
    space(B::AnyUri, "|a b|é|../a:b|urn:x|#a|?a:b|%2f|http://[::1]/", ":a|1:a|a:|%|%2g|a#b#c");
}

#[test]
fn numbers() {
    space(B::Boolean, "true|false| 1 |0", "|True|01|yes");
    space(
        B::Decimal,
        "0|-0|+1.|.5|-00.100|123456789012345678901234567890.1",
        "|.|+|1e2|1,5|1 2|--1|1.2.3|٣",
    );
    space(B::Integer, "+0|-007", "1.|1.0|-");
    space(
        B::Double,
        "1|1.|.1|-1.5E+3|1e-999|1e999|INF|-INF|NaN",
        "|.|e1|1e|1e1.|+INF|inf|Infinity|-NaN|nan|0x1|1_0",
    );
    space(
        B::Long,
        "-9223372036854775808|9223372036854775807",
        "-9223372036854775809|9223372036854775808",
    );
    space(B::Int, "-2147483648|2147483647", "-2147483649|2147483648");
    space(B::Short, "-32768|32767", "-32769|32768");
    space(B::Byte, "-128|+000127", "-129|128");
    space(B::UnsignedLong, "0|18446744073709551615", "-1|+1|18446744073709551616");
    space(B::UnsignedInt, "4294967295", "4294967296");
    space(B::UnsignedShort, "65535", "65536");
    space(B::UnsignedByte, "255", "256");
    space(B::PositiveInteger, "+1", "0");
    space(B::NonNegativeInteger, "-0", "-1");
    space(B::NonPositiveInteger, "+0", "1");
    space(B::NegativeInteger, "-1", "-0");
}

#[test]
fn dates_and_times() {
    space(
        B::Date,
        "2000-02-29|2024-02-29Z|-0001-12-31|12345-04-30-14:00",
        "1900-02-29|2023-02-29|2024-04-31|0000-01-01|01234-01-01|+2024-01-01|999-01-01|2024-13-01|2024-00-01|2024-01-00",
    );
    space(
        B::Time,
        "00:00:00|23:59:59.999999999999|24:00:00.0|12:00:00+14:00",
        "24:00:01|24:00:00.1|12:60:00|12:00:60|12:00|12:00:00.|12:00:00.é|12:00:00+14:01|12:00:00+01:60|12:00:00z|12:00:00+0100",
    );
    space(
        B::DateTime,
        "2024-12-31T24:00:00Z",
        "2024-12-31|2024-12-31 00:00:00|2024-12-31T00:00:00Z1",
    );
    space(B::GYearMonth, "2024-12|2024-12-05:00", "2024|2024-12-05");
    space(B::GYear, "2024|-2024Z|9223372036854775807", "24|-0000|9223372036854775808");
    space(B::GMonthDay, "--02-29", "--02-30|-02-01");
    space(B::GDay, "---31", "---32|--31");
    space(B::GMonth, "--12|--12-05:00", "--13|--12--");
    space(
        B::Duration,
        "P1Y|-P1Y2M3DT4H5M6.7S|PT1M|P0D",
        "|P|PT|P1YT|P1S|PT1D|P1M1Y|P-1Y|+P1Y|P1.5Y|PT1.S|PT.5S|PT+1S|PY|P1W|PT1HT1M",
    );
}

#[test]
fn binary() {
    space(B::HexBinary, "|0aFf", "0|0g|0a 0b");
    space(
        B::Base64Binary,
        "|AAAA|AA==|AAE=|A A\n= =|+/+/",
        "A|AA|AA=|AB==|AAB=|A===|====|AA==AAAA|AA-_",
    );
}

#[test]
fn qnames_take_their_namespaces_from_the_document() {
    struct Declared;
    impl Prefixes for Declared {
        fn namespace(&self, prefix: &str) -> Option<&str> {
            [("", "urn:d"), ("p", "urn:p")].iter().find(|(p, _)| *p == prefix).map(|(_, uri)| *uri)
        }
    }
    let names = Datatype::list(&Datatype::builtin(B::QName));
    let scope = Scope::Document(&Declared);
    let expanded = names.expand(" a  p:b", scope).unwrap();
    assert_eq!(expanded, "{urn:d}a {urn:p}p:b");
    assert_eq!(names.parse(&expanded, Scope::Expanded), names.parse("a p:b", scope));
    assert!(names.parse("q:a", scope).is_err() && names.parse("{urn:d}a", scope).is_err());
}

#[test]
fn only_single_spaces_between_words_escape_collapsing() {
    let token = Datatype::builtin(B::Token);
    for (gap, at) in
        [" ", "  ", "\t", " \n", "\r "].into_iter().flat_map(|gap| (0..20).map(move |at| (gap, at)))
    {
        let text = format!("{}{gap}é b", "a".repeat(at));
        let expected = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(token.parse(&text, Scope::Expanded).unwrap().to_string(), expected);
    }
}

#[test]
fn a_list_of_doubles_has_the_bits_that_the_standard_library_gives() {
    let list = Datatype::list(&Datatype::builtin(B::Double));
    let mut words: Vec<_> =
        "-0 -0.0 5. .5 -.5 +1.5 1e3 1.5E-3 INF".split(' ').map(String::from).collect();
    let mut seed = 1u64;
    for (digits, _) in (1..=19).flat_map(|digits| (0..200).map(move |round| (digits, round))) {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let text = format!("{:019}", seed % 10u64.pow(19));
        words.extend(
            (0..=digits).map(|point| format!("-{}.{}", &text[..point], &text[point..digits])),
        );
    }
    let text = words.join(" ");
    let Ok(Value::Doubles(doubles)) = list.parse(&text, Scope::Expanded) else { panic!("refused") };
    assert_eq!(doubles.len(), words.len());
    for (word, double) in words.iter().zip(doubles) {
        assert_eq!(double.to_bits(), word.parse::<f64>().unwrap().to_bits(), "{word}");
    }
    assert_splits(&list, "1 2|1.", ".|-|-.|1.2.3|1-2|1,5|--1|1e|1.5x");
}
