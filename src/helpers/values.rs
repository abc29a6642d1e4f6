//! Value lists, money and precipitation.

use std::str::FromStr;

use crate::names::quoted;
use crate::sealed::Sealed;
use crate::{Error, Result, refusal, xs};

/// Makes a `ValueListType`.
pub trait ValueListExt: Sealed {
    /// One or more values from the list at `uri`.
    fn of(uri: &str, values: impl IntoIterator<Item: Into<String>>) -> Result<Self>;
}

/// Makes a `ValueKeyType`.
pub trait ValueKeyExt: Sealed {
    /// One value from the list at `uri`.
    fn of(uri: &str, value: impl Into<String>) -> Result<Self>;
}

/// Makes a `CurrencyType`, and takes it apart.
pub trait CurrencyExt: Sealed + FromStr<Err = Error> {
    /// From an integer or an [`xs::Decimal`], and a code such as `USD`. It never rounds, so it fails
    /// for a fraction of a hundredth.
    fn of(amount: impl Into<xs::Decimal>, code: &str) -> Result<Self> {
        let amount = amount.into();
        let digits = amount.as_str().trim_start_matches('+');
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let fraction = fraction.trim_end_matches('0');
        if fraction.len() > 2 || whole.starts_with('-') {
            return Err(refusal(format!(
                "the amount {} is not zero or more whole hundredths",
                quoted(digits)
            )));
        }
        format!("{whole:0>1}.{fraction:0<2} {code}").parse()
    }

    /// The amount, with every digit.
    fn amount(&self) -> xs::Decimal;

    /// The three letters.
    fn code(&self) -> &str;
}

/// Makes the precipitation of a METAR, whose schema demands the spelling `01.50`.
pub trait PrecipitationExt: Sealed + FromStr<Err = Error> {
    /// From 0 to 99.99 inches, rounded to hundredths.
    fn from_inches(inches: impl Into<f64>) -> Result<Self> {
        let inches = inches.into();
        if !(0.0..99.995).contains(&inches) {
            return Err(refusal(format!(
                "a precipitation of {inches:?} inches is outside 0 to 99.99"
            )));
        }
        format!("{:05.2}", inches.abs()).parse()
    }
}

for_each_edition! {
    use edition::ct;

    impl ValueListExt for ct::ValueListType {
        fn of(uri: &str, values: impl IntoIterator<Item: Into<String>>) -> Result<Self> {
            let list = Self::new(uri.parse()?, values.into_iter().map(Into::into).collect());
            list.validate().map(|()| list)
        }
    }

    impl ValueKeyExt for ct::ValueKeyType {
        fn of(uri: &str, value: impl Into<String>) -> Result<Self> {
            let key = Self::new(uri.parse()?, value);
            key.validate().map(|()| key)
        }
    }

    /// The pattern ends in a space and three ASCII letters.
    fn amount_and_code(currency: &str) -> (&str, &str) {
        (&currency[..currency.len() - 4], &currency[currency.len() - 3..])
    }

    impl CurrencyExt for ct::CurrencyType {
        fn amount(&self) -> xs::Decimal {
            amount_and_code(self).0.parse().expect("the pattern demands a decimal")
        }

        fn code(&self) -> &str {
            amount_and_code(self).1
        }
    }

    impl PrecipitationExt for ct::MetarPrecip1HrIn {}
    impl PrecipitationExt for ct::MetarPrecip3HrIn {}
    impl PrecipitationExt for ct::MetarPrecip6HrIn {}
    impl PrecipitationExt for ct::MetarPrecip24HrIn {}
}
