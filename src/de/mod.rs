//! Envelopes: the EDXL Distribution Element (DE).
//!
//! [`Envelope`] reads any version. The types of [`v2_0`] and [`v2_0_cs01`] stand on those of
//! [`csd02`](crate::csd02).

mod contents;
mod payload;

use std::time::Duration;

use xsdbind_runtime::inspect::{Tree, root_name};

use self::contents::Contents;
use crate::areas::{coverage, of_value};
use crate::csd02::ct::EdxlDateTimeType;
use crate::names::{DE_1_0, DE_2_0, is_cs01, wrong_root};
use crate::prelude::DateTimeExt;
use crate::{
    Coverage, Diagnostic, Error, Findings, Position, ReadOptions, Result, WriteOptions, rules, xs,
};

pub use payload::Payload;

/// DE 1.0 (2006).
pub mod v1_0 {
    pub use edxl_generated::v1_0::de::*;
    pub use edxl_generated::v1_0::*;
}

/// DE 2.0 in its final edition, CS02, whose root is `edxlDistribution`.
pub mod v2_0 {
    pub use edxl_generated::v2_0::de::*;
    pub use edxl_generated::v2_0::*;
}

/// DE 2.0 in its earlier edition, CS01, whose root is `EDXLDistribution`.
pub mod v2_0_cs01 {
    pub use edxl_generated::v2_0_cs01::de::*;
    pub use edxl_generated::v2_0_cs01::*;
}

/// An envelope of any version. Its payloads are kept whole, and validated when they are read.
///
/// The schemas ask for payloads to be validated with the envelope. But CS02's wildcard is `strict`,
/// which no router can meet. Even `lax` would refuse a csd04 polygon, because DE 2.0 imports csd02
/// under the same namespaces.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Envelope {
    /// DE 1.0.
    V1_0(v1_0::EdxlDistribution),
    /// DE 2.0 CS02.
    V2_0(v2_0::EdxlDistribution),
    /// DE 2.0 CS01.
    V2_0Cs01(v2_0_cs01::EdxlDistribution),
}

macro_rules! any {
    ($self:ident, $envelope:ident => $body:expr) => {
        match $self {
            Self::V1_0($envelope) => $body,
            Self::V2_0($envelope) => $body,
            Self::V2_0Cs01($envelope) => $body,
        }
    };
}

impl Envelope {
    /// Reads and validates a document whose root is an envelope. `Message::envelopes` finds them
    /// anywhere.
    pub fn from_xml(xml: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self::from_xml_with(xml, &ReadOptions::default())?.0)
    }

    /// Reads with other limits, or leniently. Gives the warnings too.
    pub fn from_xml_with(
        xml: impl AsRef<[u8]>,
        options: &ReadOptions,
    ) -> Result<(Self, Vec<Diagnostic>)> {
        let xml = xml.as_ref();
        let (namespace, local) = root_name(xml, options.limits)?;
        match namespace.as_str() {
            DE_1_0 => v1_0::EdxlDistribution::from_xml_with(xml, options)
                .map(|(it, more)| (it.into(), more)),
            DE_2_0 if is_cs01(&local) => v2_0_cs01::EdxlDistribution::from_xml_with(xml, options)
                .map(|(it, more)| (it.into(), more)),
            DE_2_0 => v2_0::EdxlDistribution::from_xml_with(xml, options)
                .map(|(it, more)| (it.into(), more)),
            _ => Err(wrong_root(xml, options, "an envelope of DE 1.0 or 2.0", "envelopes")),
        }
    }

    /// A DE 2.0 `Report` around one payload, which is sent now and expires after `lifetime`.
    ///
    /// For another version or heading, make one with its `new`, convert it, and [`push`](Self::push).
    pub fn wrap(
        payload: Payload<'_>,
        id: &str,
        sender: &str,
        status: v2_0::DistributionStatusType,
        lifetime: Duration,
    ) -> Result<Self> {
        let sent = EdxlDateTimeType::now()?;
        let expires = EdxlDateTimeType::from_timestamp(
            sent.timestamp().saturating_add_unsigned(lifetime.as_secs()),
            0,
        )?;
        let kind = v2_0::DistributionKindType::Report;
        let heading = v2_0::DeDistributionType::new(
            id.parse()?,
            sender.parse()?,
            sent,
            expires,
            status,
            kind,
        );
        let mut envelope = Self::V2_0(v2_0::EdxlDistribution::new(heading));
        envelope.push(payload).map(|()| envelope)
    }

    /// Validates and writes it, in its own version.
    pub fn to_xml(&self) -> Result<String> {
        self.to_xml_with(&WriteOptions::default())
    }

    /// Writes with other options, such as [`WriteOptions::pretty`].
    pub fn to_xml_with(&self, options: &WriteOptions) -> Result<String> {
        any!(self, envelope => envelope.to_xml_with(options))
    }

    /// Its `distributionID`.
    pub fn id(&self) -> &str {
        any!(self, envelope => &envelope.distribution_id)
    }

    /// Its `senderID`.
    pub fn sender(&self) -> &str {
        any!(self, envelope => &envelope.sender_id)
    }

    /// Its `dateTimeSent`.
    pub fn sent(&self) -> &xs::DateTime {
        any!(self, envelope => &envelope.date_time_sent)
    }

    /// What it carries, in order. Excerpts in `keyXMLContent` and signatures are not among them.
    pub fn payloads(&self) -> Vec<Payload<'_>> {
        any!(self, envelope => envelope.payloads())
    }

    /// Those of its payloads that are alerts, each validated.
    #[cfg(feature = "cap")]
    pub fn alerts(&self) -> impl Iterator<Item = Result<crate::cap::Alert>> {
        self.payloads().into_iter().filter_map(|payload| payload.alert())
    }

    /// Adds a payload, as a content object of its own.
    pub fn push(&mut self, payload: Payload<'_>) -> Result<()> {
        payload.fits_an_envelope()?;
        any!(self, envelope => envelope.push(payload))
    }

    /// Every fault against its schema and the rules, in it and in its payloads. With the feature
    /// `cap`, alerts in it are validated too.
    pub fn check(&self) -> Findings {
        rules::check_tree(any!(self, envelope => Tree::of(envelope)), faults_of_alerts)
    }

    /// Whether its target areas, combined as it says, or those of an alert in it hold the position.
    pub fn covers(&self, position: impl Into<Position>) -> Coverage {
        any!(self, envelope => of_value(envelope, |root| coverage(root, position.into())))
    }

    /// For a root element of either namespace.
    #[cfg(feature = "csd04")]
    pub(crate) fn of_element(
        element: xsdbind_runtime::inspect::Element<'_>,
        options: &ReadOptions,
    ) -> Result<Self> {
        Ok(match element.namespace() {
            DE_1_0 => Self::V1_0(element.read_as_with(options, &|_| true)?.0),
            _ if is_cs01(element.local()) => {
                Self::V2_0Cs01(element.read_as_with(options, &|_| true)?.0)
            }
            _ => Self::V2_0(element.read_as_with(options, &|_| true)?.0),
        })
    }
}

#[cfg(feature = "cap")]
fn faults_of_alerts(tree: &Tree) -> Vec<Error> {
    use crate::names::{is_cap, is_field, is_in_excerpt};
    let alerts =
        tree.elements().filter(|it| is_field(*it, "alert") && is_cap(*it) && !is_in_excerpt(*it));
    alerts
        .filter_map(|it| crate::cap::Alert::of_element(it, &ReadOptions::default()).err())
        .collect()
}

#[cfg(not(feature = "cap"))]
fn faults_of_alerts(_: &Tree) -> Vec<Error> {
    Vec::new()
}

macro_rules! conversions {
    ($($version:ident => $variant:ident),*) => {$(
        impl From<$version::EdxlDistribution> for Envelope {
            fn from(envelope: $version::EdxlDistribution) -> Self {
                Self::$variant(envelope)
            }
        }
    )*};
}

conversions!(v1_0 => V1_0, v2_0 => V2_0, v2_0_cs01 => V2_0Cs01);
