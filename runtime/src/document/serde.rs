//! `Serialize` and `Deserialize` for the runtime's own types.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::bind::{self, Bound, Simple, Tag};
use crate::datatype::{Builtin, Datatype, Scope};
use crate::json::{Tokens, scalar};
use crate::{AnyElement, Nillable, Result, Root, simple, xs};

macro_rules! as_bound {
    ($($type:ty $(where $parameter:ident: $bound:ident)?;)*) => {$(
        impl<$($parameter: $bound)?> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                bind::serialize(self, serializer)
            }
        }

        impl<'de, $($parameter: $bound)?> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                bind::deserialize(deserializer)
            }
        }
    )*};
}

macro_rules! builtins {
    ($($name:ident)*) => {$(
        impl Serialize for xs::$name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                encode(self, Builtin::$name, serializer)
            }
        }

        impl<'de> Deserialize<'de> for xs::$name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                decode(&Tokens::deserialize(deserializer)?, Builtin::$name).map_err(de::Error::custom)
            }
        }
    )*};
}

as_bound! {
    Root<T> where T: Tag;
    Nillable<T> where T: Bound;
    AnyElement;
}

builtins! {
    Base64Binary HexBinary
    Date DateTime GDay GMonth GMonthDay GYear GYearMonth Time Duration
    DateTimeStamp DayTimeDuration YearMonthDuration
    Decimal Integer NegativeInteger NonNegativeInteger NonPositiveInteger PositiveInteger
    Notation QName
    AnyUri Entities Entity Id IdRef IdRefs Language Name NcName NmToken NmTokens
    NormalizedString Token
}

fn encode<S: Serializer>(
    value: &dyn Simple,
    builtin: Builtin,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let text = simple::to_text(value).map_err(ser::Error::custom)?;
    let json = scalar::encode(&text, Datatype::shared(builtin), Scope::Expanded);
    json.map_err(ser::Error::custom)?.serialize(serializer)
}

fn decode<T: Simple>(tokens: &Tokens, builtin: Builtin) -> Result<T> {
    let (mut text, datatype) = (String::new(), Datatype::shared(builtin));
    scalar::decode(tokens.at(0), datatype, &mut text)?;
    simple::parse(datatype, &text)
}
