//! To and from rust_decimal.

use super::misfit;
use crate::Result;
use crate::xs::{
    Decimal, Integer, NegativeInteger, NonNegativeInteger, NonPositiveInteger, PositiveInteger,
};

conversions! {
    |value: Decimal| -> rust_decimal::Decimal { exactly(value.as_str()) }
}

macro_rules! integers {
    ($($name:ident)*) => {$(
        conversions! {
            |value: $name| -> rust_decimal::Decimal { exactly(value.as_str()) }

            |value: rust_decimal::Decimal| -> $name { value.normalize().to_string().parse() }
        }
    )*};
}

integers!(Integer NonNegativeInteger PositiveInteger NonPositiveInteger NegativeInteger);

/// Zeros at the end of the fraction are kept if there is room for them all.
fn exactly(text: &str) -> Result<rust_decimal::Decimal> {
    let unsigned = text.trim_start_matches(['+', '-']);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let sign = if text.starts_with('-') { "-" } else { "" };
    let with = |fraction: &str| {
        let mantissa = format!("{sign}0{whole}{fraction}").parse().ok()?;
        rust_decimal::Decimal::try_from_i128_with_scale(mantissa, fraction.len().try_into().ok()?)
            .ok()
    };
    let number = with(fraction).or_else(|| with(fraction.trim_end_matches('0')));
    number.ok_or_else(|| misfit(&text, "has more digits than `rust_decimal` holds"))
}
