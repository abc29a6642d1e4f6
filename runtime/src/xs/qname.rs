//! Names in a namespace.

use std::str::FromStr;

use super::{NcName, QName};
use crate::datatype::{Builtin, Datatype, Value};
use crate::simple::{self, Checked, Simple, TextOut};
use crate::{Error, Result};

/// An `xs:NOTATION`: the [`QName`] of a notation that the schema declares.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Notation(QName);

impl QName {
    /// A name in `namespace`, which is `""` for none.
    pub fn new(namespace: &str, local: &str) -> Result<Self> {
        format!("{{{namespace}}}{}", NcName::new(local)?).parse()
    }
}

impl Simple for QName {
    fn from_checked(value: Checked<'_>) -> Option<Self> {
        match value.into_value() {
            Value::QName(name) | Value::Notation(name) => Some(name),
            _ => None,
        }
    }

    fn write_text(&self, out: &mut TextOut<'_>) {
        out.push_name(self);
    }
}

impl FromStr for QName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        simple::parse(Datatype::shared(Builtin::QName), text)
    }
}

impl TryFrom<&str> for QName {
    type Error = Error;

    fn try_from(text: &str) -> Result<Self> {
        text.parse()
    }
}

parsed_as_builtin!(Notation);
derefs!(Notation.0 as QName);

impl Simple for Notation {
    fn from_checked(value: Checked<'_>) -> Option<Self> {
        value.get().map(Self)
    }

    fn write_text(&self, out: &mut TextOut<'_>) {
        out.push_name(self);
    }
}

impl From<QName> for Notation {
    fn from(name: QName) -> Self {
        Self(name)
    }
}
