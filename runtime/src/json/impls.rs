//! `Serialize` and `Deserialize` for the runtime's own types.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::path::Path;
use super::scalar;
use super::tree::Json;
use crate::bind::{Bound, Simple, Tag};
use crate::datatype::{Builtin, Datatype, Scope};
use crate::{AnyElement, Nillable, Result, Root, simple, xs};

macro_rules! through_xml {
    ($($type:ty $(where $parameter:ident: $bound:ident)?;)*) => {$(
        impl<$($parameter: $bound)?> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                super::serialize(self, serializer)
            }
        }

        impl<'de, $($parameter: $bound)?> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                super::deserialize(deserializer)
            }
        }
    )*};
}

macro_rules! builtins {
    ($($name:ident)*) => {$(
        impl Serialize for xs::$name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                encode(self, Builtin::$name).map_err(ser::Error::custom)?.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for xs::$name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                decode(&Json::deserialize(deserializer)?, Builtin::$name).map_err(de::Error::custom)
            }
        }
    )*};
}

through_xml! {
    Root<T> where T: Tag;
    Nillable<T> where T: Bound;
    AnyElement;
}

builtins! {
    Base64Binary HexBinary
    Date DateTime GDay GMonth GMonthDay GYear GYearMonth Time Duration
    Decimal Integer NegativeInteger NonNegativeInteger NonPositiveInteger PositiveInteger
    Notation QName
    AnyUri Entities Entity Id IdRef IdRefs Language Name NcName NmToken NmTokens
    NormalizedString Token
}

fn encode(value: &impl Simple, builtin: Builtin) -> Result<Json> {
    let (text, datatype) = (simple::to_text(value)?, Datatype::shared(builtin));
    scalar::encode(&datatype.parse(&text, Scope::Expanded)?, &text, datatype)
}

fn decode<T: Simple>(json: &Json, builtin: Builtin) -> Result<T> {
    let (mut text, datatype) = (String::new(), Datatype::shared(builtin));
    scalar::decode(json, datatype, &Path::Top, &mut text)?;
    simple::parse(datatype, &text)
}
