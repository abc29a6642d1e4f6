//! Finds the valid value that a near miss was meant to be, by trying small repairs.

use super::lexical::trim;
use super::number::Digits;
use super::{Builtin, Datatype, Kind, Scope};
use crate::error::quoted;
use crate::suggest::nearest;

/// Longer text is no slip of the pen.
const LONGEST: usize = 100;

type Repair = fn(&str) -> Option<String>;

const TEXT: &[Repair] = &[
    |text| Some(trim(text).to_owned()),
    |text| Some(text.to_lowercase()),
    |text| Some(text.to_uppercase()),
    |text| Some(text.replace('_', "-")),
];

const NUMBERS: &[Repair] = &[
    decimal_comma,
    |text| Some(text.replace('\u{2212}', "-")),
    |text| Some(text.strip_prefix('+')?.to_owned()),
    |text| {
        Some(
            text.split_once('.')
                .filter(|(_, zeros)| zeros.bytes().all(|b| b == b'0'))?
                .0
                .to_owned(),
        )
    },
    |text| match text.to_lowercase().as_str() {
        "inf" | "infinity" | "∞" => Some("INF".to_owned()),
        "-inf" | "-infinity" | "-∞" => Some("-INF".to_owned()),
        "nan" => Some("NaN".to_owned()),
        _ => None,
    },
];

const MOMENTS: &[Repair] = &[
    |text| Some(format!("{}+00:00", text.strip_suffix('Z')?)),
    |text| Some(format!("{}-00:00", text.strip_suffix('Z').or(text.strip_suffix("+00:00"))?)),
    |text| Some(format!("{}Z", text.strip_suffix("+00:00").or(text.strip_suffix("-00:00"))?)),
    |text| text.contains(':').then(|| text.replacen(' ', "T", 1)),
    |text| Some(text.replace('/', "-")),
    without_fraction,
    padded,
    offset_with_colon,
    with_seconds,
];

impl Datatype {
    /// Help for a text that the type refused.
    pub(super) fn repair(
        &self,
        text: &str,
        scope: Scope<'_>,
        most_compared: usize,
    ) -> Option<String> {
        if text.len() > LONGEST {
            return None;
        }
        let is_valid = |candidate: &String| self.check(candidate, scope).is_ok();
        let mut literals = Vec::new();
        self.gather_literals(most_compared, &mut literals);
        // A number that is one digit off is another number, not a misspelling.
        let misspelt = nearest(text, literals).filter(|_| text.contains(char::is_alphabetic));
        let repaired = misspelt.map(str::to_owned).filter(is_valid);
        let respelt =
            || candidates(text).into_iter().chain(with_zeros(text)).chain(with_unit(text));
        if let Some(repaired) = repaired.or_else(|| respelt().chain(yes_or_no(text)).find(is_valid))
        {
            return Some(format!("did you mean {}?", quoted(&repaired)));
        }
        let lacks_offset = text.contains(':') && is_valid(&format!("{text}+01:00"));
        lacks_offset.then(|| "add the offset from UTC, such as `+00:00`".to_owned())
    }

    fn gather_literals<'a>(&'a self, most: usize, literals: &mut Vec<&'a str>) {
        match (self.enumeration(), &self.kind) {
            (Some(enumeration), _) if enumeration.literals().len() > most => {}
            (Some(enumeration), _) => literals.extend(enumeration.literals()),
            (_, Kind::Atomic(Builtin::Boolean)) => literals.extend(["true", "false"]),
            (_, Kind::Union(union)) => {
                union.members.iter().for_each(|member| member.gather_literals(most, literals))
            }
            _ => {}
        }
    }
}

/// What up to three repairs make of `text`, fewest first.
fn candidates(text: &str) -> Vec<String> {
    let mut all = vec![text.to_owned()];
    let mut done = 0;
    for _ in 0..3 {
        let known = all.len();
        for index in done..known {
            for repair in [TEXT, NUMBERS, MOMENTS].into_iter().flatten() {
                let repaired = repair(&all[index]).filter(|repaired| !all.contains(repaired));
                all.extend(repaired);
            }
        }
        done = known;
    }
    all.split_off(1)
}

/// The same number with other leading and trailing zeros, as a pattern may demand.
fn with_zeros(text: &str) -> Vec<String> {
    const WIDEST: usize = 10;
    if Digits::parse(text).is_none() {
        return Vec::new();
    }
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let spell = |before: usize, after: usize| {
        let point = if after == 0 && fraction.is_empty() { "" } else { "." };
        format!("{sign}{whole:0>before$}{point}{fraction:0<after$}")
    };
    (1..=WIDEST).flat_map(|before| (0..=WIDEST).map(move |after| spell(before, after))).collect()
}

/// A number and the letters after it, as in `45kg`, with other zeros and with or without a space.
fn with_unit(text: &str) -> Vec<String> {
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let numbers = if unit.is_empty() { Vec::new() } else { with_zeros(number.trim_end()) };
    numbers.iter().flat_map(|number| [" ", ""].map(|gap| format!("{number}{gap}{unit}"))).collect()
}

fn yes_or_no(text: &str) -> Option<String> {
    match text.to_lowercase().as_str() {
        "y" | "yes" => Some("true".to_owned()),
        "n" | "no" => Some("false".to_owned()),
        _ => None,
    }
}

/// `1,5` is a decimal comma, and in `1,234.5` or `1,234,567` commas group the digits.
fn decimal_comma(text: &str) -> Option<String> {
    let groups = text.contains('.') || text.matches(',').count() > 1;
    let (_, last) = text.rsplit_once(',')?;
    let is_group = last.bytes().take_while(u8::is_ascii_digit).count() == 3;
    (!groups || is_group).then(|| text.replace(',', if groups { "" } else { "." }))
}

fn without_fraction(text: &str) -> Option<String> {
    let (before, after) = text.split_once('.').filter(|(before, _)| before.contains(':'))?;
    Some(format!("{before}{}", after.trim_start_matches(|c: char| c.is_ascii_digit())))
}

/// Gives each lone digit of a date or time its leading zero.
fn padded(text: &str) -> Option<String> {
    let mut padded = String::new();
    for part in text.split_inclusive(|c: char| !c.is_ascii_digit()) {
        if part.bytes().take_while(u8::is_ascii_digit).count() == 1 && !padded.ends_with('.') {
            padded.push('0');
        }
        padded.push_str(part);
    }
    text.contains(['-', ':']).then_some(padded)
}

fn offset_with_colon(text: &str) -> Option<String> {
    let sign = text.rfind(['+', '-']).filter(|sign| text[..*sign].contains(':'))?;
    let (hours, minutes) = text.split_at_checked(sign + 3)?;
    Some(format!("{hours}:{}", if minutes.is_empty() { "00" } else { minutes }))
}

fn with_seconds(text: &str) -> Option<String> {
    let (minutes, rest) = text.split_at_checked(text.find(':')? + 3)?;
    (!rest.starts_with(':')).then(|| format!("{minutes}:00{rest}"))
}
