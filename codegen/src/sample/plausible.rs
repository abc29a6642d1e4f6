//! Guesses at values that a person would expect, from the type and the name of their place.
//!
//! Nothing here need be valid: each guess is checked.

use heck::ToSnakeCase;
use xsdbind_runtime::engine::{Builtin, ExplicitTimezone};

use super::random::Random;
use crate::resolve::value_space::Space;

const WORDS: &[&str] = &[
    "amber", "bridge", "cedar", "delta", "east", "field", "garden", "harbor", "island", "junction",
    "lake", "meadow", "north", "orchard", "park", "quarry", "river", "summit", "tower", "valley",
];

/// The words that a name may end in, and what such a place holds.
const BY_NAME: &[(&[&str], &[&str])] = &[
    (&["email", "mail", "sender"], &["info@example.org", "desk@example.com"]),
    (&["phone", "telephone", "fax", "telefax"], &["+1 202 555 0143", "+1 202 555 0178"]),
    (&["currency", "currency_id", "currency_code"], &["EUR", "USD", "JPY"]),
    (&["country", "country_code"], &["US", "DE", "JP"]),
    (&["lang", "language", "language_id"], &["en", "en-US", "es", "fr"]),
    (&["mime_type", "mime_code", "media_type"], &["text/plain", "image/png"]),
    (&["version", "version_id"], &["1.0", "2.1"]),
    (&["url", "uri", "href", "web"], &["https://example.org/", "https://example.com/news"]),
];

/// `round` counts the guesses refused so far; later ones range wider.
pub(super) fn guess(
    builtin: Builtin,
    space: &Space<'_>,
    place: &str,
    round: u64,
    random: &mut Random,
) -> Option<String> {
    use Builtin as B;
    let spread = 10_u64.pow(2 + (round / 4).min(6) as u32);
    let (least, most) = space.lengths();
    let bytes = random.between(3, 9).min(most).max(least);
    let word = random.pick(WORDS)?;
    Some(match builtin.primitive() {
        B::Boolean => random.pick(&["true", "false"])?.to_owned(),
        B::Decimal => decimal(builtin, space, spread, round, random)?,
        B::Float | B::Double => float(space, spread, round, random),
        _ if builtin == B::YearMonthDuration => format!("P{}M", random.between(1, spread / 3)),
        B::Duration => match random.between(0, 2) {
            0 => format!("P{}D", random.between(1, spread / 3)),
            1 => format!("PT{}H{}M", random.between(1, 12), random.between(1, 59)),
            _ => format!("PT{}S", random.between(1, spread)),
        },
        B::HexBinary => (0..bytes).map(|_| format!("{:02X}", random.between(0, 255))).collect(),
        B::Base64Binary => {
            let letters =
                (0..bytes / 3 * 4).map(|_| char::from(b'a' + random.between(0, 25) as u8));
            letters.collect::<String>() + ["", "QQ==", "QUI="][(bytes % 3) as usize]
        }
        B::AnyUri if round < 2 => fit(format!("https://example.org/{word}"), space, "/", random),
        B::AnyUri => fit(format!("urn:example:{}", random.between(1, spread)), space, ":", random),
        B::QName | B::Notation if round == 0 => word.to_owned(),
        B::QName | B::Notation => format!("{word}{}", random.between(1, spread)),
        B::String | B::AnySimpleType => text(builtin, space, place, round, spread, random)?,
        B::AnyAtomicType => word.to_owned(),
        primitive => moment(primitive, space.timezone.map(|it| it.value), round, random),
    })
}

/// A few words, for mixed content and whatever else is unconstrained.
pub(super) fn phrase(random: &mut Random) -> String {
    let words: Vec<_> = (0..random.between(2, 3)).filter_map(|_| random.pick(WORDS)).collect();
    words.join(" ")
}

/// Changes one number within a bound a little, which is all the arithmetic that dates need here.
pub(super) fn near(bound: &str, random: &mut Random) -> Option<String> {
    let bound = bound.trim_ascii();
    let is_last_digit = |at: &usize| {
        let is_digit = |at: usize| bound.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        is_digit(*at) && !is_digit(at + 1)
    };
    let end = random.pick(&(0..bound.len()).filter(is_last_digit).collect::<Vec<_>>())? + 1;
    let (head, tail) = bound.split_at(end);
    if random.chance(20) {
        let has_point = head.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with('.');
        return Some(format!("{head}{}5{tail}", if has_point { "" } else { "." }));
    }
    let width = head.bytes().rev().take_while(u8::is_ascii_digit).count().min(18);
    let (head, digits) = head.split_at(end - width);
    let step = random.pick(&[-3, -2, -1, -1, 1, 1, 2, 3])?;
    let number = digits.parse::<u64>().ok()?.checked_add_signed(step)?;
    Some(format!("{head}{number:0width$}{tail}"))
}

/// Spells a number with as many digits on each side of its point as `model` has.
pub(super) fn reshaped(number: &str, model: &str) -> String {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let (sign, whole) = match whole.strip_prefix('-') {
        Some(digits) => ("-", digits),
        None => (if model.starts_with('+') { "+" } else { "" }, whole),
    };
    let (before, after) = model.split_once('.').unwrap_or((model, ""));
    let (width, scale) = (before.trim_start_matches(['+', '-']).len().min(99), after.len().min(99));
    let point = if scale == 0 { "" } else { "." };
    format!("{sign}{whole:0>width$}{point}{fraction:0<scale$.scale$}")
}

/// A pattern for the type's own spelling: of likely values alone, or else of nearly all.
pub(super) fn spelling(builtin: Builtin, is_likely: bool) -> String {
    use Builtin as B;
    let either = |likely, any| if is_likely { likely } else { any };
    let year = either("20[23][0-9]", "-?([1-9][0-9]*)?[0-9]{4}");
    let month = "(0[1-9]|1[0-2])";
    let day = either("(0[1-9]|1[0-9]|2[0-8])", "(0[1-9]|[12][0-9]|3[01])");
    let time = r"([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?";
    let zone = either(r"(Z|[+\-]0[1-9]:00)?", r"(Z|[+\-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?");
    let decimal = either(r"[0-9]+(\.[0-9]+)?", r"[+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)");
    let name = r"[\i-[:]][\c-[:]]*";
    match builtin {
        B::String | B::AnySimpleType => r"[\s\S]*".to_owned(),
        B::NormalizedString => r"[ \S]*".to_owned(),
        B::Token => r"(\S( ?\S)*)?".to_owned(),
        B::AnyUri => either(r"[a-z]+:[a-z0-9/:.\-]+", r"(\S( ?\S)*)?").to_owned(),
        B::Language => "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*".to_owned(),
        B::Name => r"\i\c*".to_owned(),
        B::NmToken | B::NmTokens => r"\c+".to_owned(),
        B::NcName | B::Id | B::IdRef | B::IdRefs | B::Entity | B::Entities => name.to_owned(),
        B::QName | B::Notation => format!("({name}:)?{name}"),
        B::Boolean => "true|false|1|0".to_owned(),
        B::Decimal => decimal.to_owned(),
        B::Float | B::Double if is_likely => decimal.to_owned(),
        B::Float | B::Double => format!(r"{decimal}([eE][+\-]?[0-9]+)?|-?INF|NaN"),
        B::Duration => {
            r"-?P([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T([0-9]+H)?([0-9]+M)?([0-9]+(\.[0-9]+)?S)?)?".into()
        }
        B::DateTime => format!("{year}-{month}-{day}T{time}{zone}"),
        B::Time => format!("{time}{zone}"),
        B::Date => format!("{year}-{month}-{day}{zone}"),
        B::GYearMonth => format!("{year}-{month}{zone}"),
        B::GYear => format!("{year}{zone}"),
        B::GMonthDay => format!("--{month}-{day}{zone}"),
        B::GDay => format!("---{day}{zone}"),
        B::GMonth => format!("--{month}{zone}"),
        B::HexBinary => "([0-9a-fA-F]{2})*".to_owned(),
        B::Base64Binary => {
            "([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]([AQgw]=|[A-Za-z0-9+/][AEIMQUYcgkosw048])=)?".into()
        }
        _ => either("[1-9][0-9]*", r"[+\-]?[0-9]+").to_owned(),
    }
}

fn text(
    builtin: Builtin,
    space: &Space<'_>,
    place: &str,
    round: u64,
    spread: u64,
    random: &mut Random,
) -> Option<String> {
    let place = format!("_{}", place.to_snake_case());
    let ends_in = |endings: &[&str]| endings.iter().any(|end| place.ends_with(&format!("_{end}")));
    let known = BY_NAME.iter().find(|(endings, _)| round == 0 && ends_in(endings));
    let (word, number) = (random.pick(WORDS)?, random.between(1, spread));
    let is_name = !matches!(
        builtin,
        Builtin::AnySimpleType | Builtin::String | Builtin::NormalizedString | Builtin::Token
    );
    let (text, separator) = match known {
        Some((_, values)) => (random.pick(values)?.to_owned(), ""),
        None if builtin == Builtin::Language => {
            (random.pick(&["en", "en-US", "es", "fr-CA", "de"])?.to_owned(), "-")
        }
        None if is_name || round % 2 == 1 => (format!("{word}-{number}"), "-"),
        None if ends_in(&["id", "identifier", "code", "number", "key", "ref"]) => {
            (format!("{}-{number:04}", word[..3].to_uppercase()), "-")
        }
        None => {
            let phrase = phrase(random);
            (phrase[..1].to_uppercase() + &phrase[1..], " ")
        }
    };
    Some(fit(text, space, separator, random))
}

/// Pads or cuts ASCII text to an allowed length.
fn fit(mut text: String, space: &Space<'_>, separator: &str, random: &mut Random) -> String {
    let (least, most) = space.lengths();
    while (text.len() as u64) < least {
        text.extend([separator].into_iter().chain(random.pick(WORDS)));
    }
    if let Some(kept) = text.get(..=usize::try_from(most).unwrap_or(usize::MAX).min(text.len())) {
        let word_end = kept.rfind(' ').filter(|end| *end as u64 >= least);
        text.truncate(word_end.unwrap_or(kept.len() - 1));
    }
    if text.ends_with([' ', '-']) {
        text.pop();
        text.push('s');
    }
    text
}

fn decimal(
    builtin: Builtin,
    space: &Space<'_>,
    spread: u64,
    round: u64,
    random: &mut Random,
) -> Option<String> {
    let total = space.total_digits.map_or(36, |digits| digits.value.min(36));
    let fraction = space.fraction_digits.map_or(total, |digits| digits.value.min(total));
    let scale = match round {
        _ if builtin != Builtin::Decimal => 0,
        0 => fraction.min(2).min(total - 1),
        _ => random.between(0, fraction.min(round)),
    } as usize;
    let (unit, largest) = (10_i128.pow(scale as u32), 10_i128.pow(total as u32) - 1);
    let low = space.lower.and_then(|it| it.value.scaled(scale, 1)).unwrap_or(-largest);
    let high = space.upper.and_then(|it| it.value.scaled(scale, -1)).unwrap_or(largest);
    let (low, high) = (low.clamp(-largest, largest), high.clamp(-largest, largest));
    // A window that starts at one, or as near to one as the bounds allow.
    let width = unit.saturating_mul(spread.into()).min(high - low);
    let start = unit.min(high - width).max(low);
    let number = start + i128::from(random.between(0, u64::try_from(width).ok()?));
    let (sign, magnitude) = (if number < 0 { "-" } else { "" }, number.abs());
    let whole = format!("{sign}{}", magnitude / unit);
    Some(if scale == 0 { whole } else { format!("{whole}.{:0scale$}", magnitude % unit) })
}

fn float(space: &Space<'_>, spread: u64, round: u64, random: &mut Random) -> String {
    let [low, high] = [(space.lower, f64::MIN), (space.upper, f64::MAX)].map(|(bound, widest)| {
        let stated = bound.and_then(|bound| bound.value.text.trim_ascii().parse::<f64>().ok());
        stated.filter(|value| value.is_finite()).unwrap_or(widest)
    });
    let (mut start, mut end) = (low.max(0.0), high.min(spread as f64));
    if start >= end {
        let reach = |from: f64| from.abs().max(spread as f64);
        (start, end) = if low > 0.0 {
            (low, high.min(low + reach(low)))
        } else {
            (low.max(high - reach(high)), high)
        };
    }
    let value = start + (end - start) * (random.between(1, 9999) as f64 / 10_000.0);
    if round < 4 && value.abs() < 1e9 { format!("{value:.2}") } else { format!("{value:e}") }
}

fn moment(
    primitive: Builtin,
    rule: Option<ExplicitTimezone>,
    round: u64,
    random: &mut Random,
) -> String {
    let year = random.between(2020 - round.min(100), 2030 + round);
    let [month, day, hour, minute, second] = [(1, 12), (1, 28), (0, 23), (0, 59), (0, 59)]
        .map(|(low, high)| format!("{:02}", random.between(low, high)));
    let zone = random.pick(&["Z", "-05:00", "+01:00", "-08:00"]).unwrap_or_default();
    let has_zone = match rule {
        Some(ExplicitTimezone::Required) => true,
        Some(ExplicitTimezone::Prohibited) => false,
        _ => primitive == Builtin::DateTime,
    };
    let local = match primitive {
        Builtin::DateTime => format!("{year}-{month}-{day}T{hour}:{minute}:{second}"),
        Builtin::Time => format!("{hour}:{minute}:{second}"),
        Builtin::Date => format!("{year}-{month}-{day}"),
        Builtin::GYearMonth => format!("{year}-{month}"),
        Builtin::GMonthDay => format!("--{month}-{day}"),
        Builtin::GDay => format!("---{day}"),
        Builtin::GMonth => format!("--{month}"),
        _ => year.to_string(),
    };
    local + if has_zone { zone } else { "" }
}
