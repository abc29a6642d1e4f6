use super::restrict;
use crate::datatype::{Builtin as B, Datatype, Facet::*, Scope};

#[test]
fn messages_say_what_was_found_and_expected() {
    let message =
        |datatype: &Datatype, text| datatype.parse(text, Scope::Expanded).unwrap_err().to_string();
    assert_eq!(
        message(&restrict(B::Token, &[Enumeration(&["Red", "Amber", "Green"])]), " Ambre "),
        "`Ambre` is not an allowed value; expected `Red`, `Amber` or `Green` (help: did you mean `Amber`?)"
    );
    assert_eq!(
        message(&restrict(B::String, &[MinLength(2), MaxLength(4)]), "\u{1B}"),
        r"`\u{1b}` has 1 character; expected 2 to 4 characters"
    );
    assert_eq!(
        message(
            &Datatype::list(&restrict(B::Double, &[MinExclusive("0"), MaxInclusive("90")])),
            "1 91"
        ),
        "list item 2: `91` is out of range; expected more than 0 and at most 90"
    );
}

#[test]
fn near_misses_get_a_valid_suggestion() {
    let stamp = restrict(B::DateTime, &[Pattern(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+\-]\d\d:\d\d")]);
    let builtin = Datatype::builtin;
    for (datatype, text, meant) in [
        (stamp.clone(), "2024-01-02T03:04:05.678Z", Some("2024-01-02T03:04:05+00:00")),
        (stamp.clone(), "2024-01-02 03:04+0100", Some("2024-01-02T03:04:00+01:00")),
        (stamp, "2024-01-02T03:04:05", Some("+00:00")),
        (builtin(B::Date), "2024/1/2", Some("2024-01-02")),
        (builtin(B::Date), "2023-02-29", None),
        (builtin(B::Decimal), "1,5", Some("1.5")),
        (builtin(B::Decimal), "1,234.5", Some("1234.5")),
        (builtin(B::Int), "3.0", Some("3")),
        (builtin(B::Int), "3.5", None),
        (builtin(B::Double), "-Infinity", Some("-INF")),
        (builtin(B::Boolean), "True", Some("true")),
        (builtin(B::Boolean), "N", Some("false")),
        (restrict(B::String, &[Pattern(r"\d+\.\d kg")]), "45kg", Some("45.0 kg")),
        (builtin(B::Language), "en_US", Some("en-US")),
        (restrict(B::Float, &[Pattern(r"\d\d\.\d\d")]), "1.5", Some("01.50")),
        (restrict(B::Int, &[Pattern(r"\d{5}")]), "42", Some("00042")),
        (restrict(B::Int, &[Enumeration(&["1000"])]), "1001", None),
    ] {
        let help = datatype.parse(text, Scope::Expanded).unwrap_err().first().help.clone();
        assert_eq!(help.as_deref().and_then(|help| help.split('`').nth(1)), meant, "{text}");
    }
}
