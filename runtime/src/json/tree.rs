//! A JSON value. Unlike `serde_json::Value`, it keeps the order of keys, and duplicates of them.

use std::fmt;

use compact_str::CompactString;
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Limits;
use crate::stack::StackBudget;

pub(super) type Entry = (CompactString, Json);

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Json {
    Null,
    Boolean(bool),
    Integer(i64),
    /// Only for what is too large to be an `Integer`.
    Unsigned(u64),
    Float(f64),
    String(CompactString),
    Array(Vec<Json>),
    Object(Vec<Entry>),
}

/// Reads one value, and says how much deeper values may nest.
#[derive(Clone, Copy)]
struct Nested {
    levels_left: usize,
    stack: StackBudget,
}

impl Json {
    pub fn string(text: &str) -> Self {
        Self::String(text.into())
    }

    /// An object of one key.
    pub fn named(key: impl Into<CompactString>, value: Self) -> Self {
        Self::Object(vec![(key.into(), value)])
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Self::Object(entries) = self else { return None };
        entries.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    /// What it is, for a message.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Boolean(_) => "a boolean",
            Self::Integer(_) | Self::Unsigned(_) | Self::Float(_) => "a number",
            Self::String(_) => "a string",
            Self::Array(_) => "an array",
            Self::Object(_) => "an object",
        }
    }
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Boolean(value) => serializer.serialize_bool(*value),
            Self::Integer(value) => serializer.serialize_i64(*value),
            Self::Unsigned(value) => serializer.serialize_u64(*value),
            Self::Float(value) => serializer.serialize_f64(*value),
            Self::String(text) => serializer.serialize_str(text),
            Self::Array(items) => serializer.collect_seq(items),
            Self::Object(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key.as_str(), value)))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // An array, an object that names an element, and the element's own object.
        const LEVELS_FOR_AN_ELEMENT: usize = 3;
        let limits = Limits::default();
        let levels_left = (limits.depth + 1) * LEVELS_FOR_AN_ELEMENT;
        Nested { levels_left, stack: StackBudget::starting_here(limits.stack_bytes) }
            .deserialize(deserializer)
    }
}

impl Nested {
    fn deeper<E: de::Error>(self) -> Result<Self, E> {
        match self.levels_left.checked_sub(1).filter(|_| !self.stack.is_spent()) {
            Some(levels_left) => Ok(Self { levels_left, ..self }),
            None => Err(E::custom("arrays and objects nest too deeply")),
        }
    }
}

impl<'de> DeserializeSeed<'de> for Nested {
    type Value = Json;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Json, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Nested {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that JSON can hold")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_none<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Json, D::Error> {
        self.deeper()?.deserialize(deserializer)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Boolean(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(Json::Integer(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json, E> {
        Ok(i64::try_from(value).map_or(Json::Unsigned(value), Json::Integer))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json, E> {
        Ok(Json::Float(value))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::string(text))
    }

    fn visit_string<E>(self, text: String) -> Result<Json, E> {
        Ok(Json::String(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        let (inner, mut items) = (self.deeper()?, Vec::new());
        while let Some(item) = access.next_element_seed(inner)? {
            items.push(item);
        }
        Ok(Json::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        let (inner, mut entries) = (self.deeper()?, Vec::new());
        while let Some(key) = access.next_key_seed(inner)? {
            let Json::String(key) = key else {
                return Err(de::Error::custom(format!("a key is {}, not a string", key.kind())));
            };
            entries.push((key, access.next_value_seed(inner)?));
        }
        Ok(disguised_number(&entries).unwrap_or(Json::Object(entries)))
    }
}

/// If any crate in a build turns on its `arbitrary_precision`, serde_json gives numbers as maps.
fn disguised_number(entries: &[Entry]) -> Option<Json> {
    match entries {
        [(key, Json::String(digits))] if key == "$serde_json::private::Number" => {
            let integer = digits.parse().map(Json::Integer);
            let integer = integer.or_else(|_| digits.parse().map(Json::Unsigned));
            integer.or_else(|_| digits.parse().map(Json::Float)).ok()
        }
        _ => None,
    }
}
