//! Alerts in the Common Alerting Protocol (CAP).
//!
//! [`Alert`] reads either version. The helpers of [`v1_1`] and [`v1_2`] are in the
//! [prelude](crate::prelude).

mod reference;
pub(crate) mod traits;
mod upgrade;

use xsdbind_runtime::inspect::root_name;

use crate::names::{CAP_1_1, CAP_1_2, wrong_root};
use crate::prelude::{AlertExt, Check};
use crate::{Coverage, Diagnostic, Findings, Position, ReadOptions, Result, WriteOptions, xs};

pub use reference::Reference;

/// CAP 1.1 (2005).
pub mod v1_1 {
    pub use edxl_generated::v1_1::cap::*;
    pub use edxl_generated::v1_1::*;
}

/// CAP 1.2 (2010).
pub mod v1_2 {
    pub use edxl_generated::v1_2::cap::*;
    pub use edxl_generated::v1_2::*;
}

/// An alert of either version. For its fields, match on it or call [`to_v1_2`](Self::to_v1_2).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Alert {
    /// CAP 1.1.
    V1_1(v1_1::Alert),
    /// CAP 1.2.
    V1_2(v1_2::Alert),
}

macro_rules! either {
    ($self:ident, $alert:ident => $body:expr) => {
        match $self {
            Self::V1_1($alert) => $body,
            Self::V1_2($alert) => $body,
        }
    };
}

impl Alert {
    /// Reads and validates a document whose root is an alert. `Message::alerts` finds them anywhere.
    pub fn from_xml(xml: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self::from_xml_with(xml, &ReadOptions::default())?.0)
    }

    /// Reads with other limits, or leniently. Gives the warnings too.
    pub fn from_xml_with(
        xml: impl AsRef<[u8]>,
        options: &ReadOptions,
    ) -> Result<(Self, Vec<Diagnostic>)> {
        let xml = xml.as_ref();
        match root_name(xml, options.limits)?.0.as_str() {
            CAP_1_1 => v1_1::Alert::from_xml_with(xml, options).map(|(it, more)| (it.into(), more)),
            CAP_1_2 => v1_2::Alert::from_xml_with(xml, options).map(|(it, more)| (it.into(), more)),
            _ => Err(wrong_root(xml, options, "an alert of CAP 1.1 or 1.2", "alerts")),
        }
    }

    /// Validates and writes it, in its own version.
    pub fn to_xml(&self) -> Result<String> {
        self.to_xml_with(&WriteOptions::default())
    }

    /// Writes with other options, such as [`WriteOptions::pretty`].
    pub fn to_xml_with(&self, options: &WriteOptions) -> Result<String> {
        either!(self, alert => alert.to_xml_with(options))
    }

    /// The same alert in CAP 1.2.
    ///
    /// Times lose their fractions of a second, and `Z` becomes `-00:00`. A resource with no type gets
    /// `application/octet-stream`, and a blank altitude or ceiling is dropped. It fails for a time with
    /// no offset, and for a height that is no number.
    pub fn to_v1_2(&self) -> Result<v1_2::Alert> {
        match self {
            Self::V1_1(alert) => upgrade::to_v1_2(alert),
            Self::V1_2(alert) => Ok(alert.clone()),
        }
    }

    /// Every fault against the schema and the rules of CAP.
    pub fn check(&self) -> Findings {
        either!(self, alert => alert.check())
    }

    /// See [`AlertExt::reference`].
    pub fn reference(&self) -> Reference {
        either!(self, alert => alert.reference())
    }

    /// See [`AlertExt::referenced`].
    pub fn referenced(&self) -> Result<Vec<Reference>> {
        either!(self, alert => alert.referenced())
    }

    /// See [`AlertExt::is_in_force`].
    pub fn is_in_force(&self, at: &xs::DateTime) -> bool {
        either!(self, alert => alert.is_in_force(at))
    }

    /// See [`AlertExt::covers`].
    pub fn covers(&self, position: impl Into<Position>) -> Coverage {
        either!(self, alert => alert.covers(position))
    }

    /// For an element of either namespace.
    #[cfg(any(feature = "de", all(feature = "csd02", feature = "csd04")))]
    pub(crate) fn of_element(
        element: xsdbind_runtime::inspect::Element<'_>,
        options: &ReadOptions,
    ) -> Result<Self> {
        Ok(match element.namespace() {
            CAP_1_1 => Self::V1_1(element.read_as_with(options, &|_| true)?.0),
            _ => Self::V1_2(element.read_as_with(options, &|_| true)?.0),
        })
    }
}

impl From<v1_1::Alert> for Alert {
    fn from(alert: v1_1::Alert) -> Self {
        Self::V1_1(alert)
    }
}

impl From<v1_2::Alert> for Alert {
    fn from(alert: v1_2::Alert) -> Self {
        Self::V1_2(alert)
    }
}
