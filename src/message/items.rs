//! Alerts, envelopes, and CT's types under another standard's element: what is validated whole.

use std::fmt;

use xsdbind_runtime::inspect::Element;

use super::Edition;
use super::vocabulary::Vocabulary;
use crate::names::{CAP_1_1, CAP_1_2, CT, DE_1_0, DE_2_0, is_cs01, is_field, is_named};
use crate::{Bound, Diagnostic, Location, ReadOptions, Result, csd02, csd04};

const XAL: &str = "urn:oasis:names:tc:emergency:edxl:ciq:1.0:xal";
const XNL: &str = "urn:oasis:names:tc:emergency:edxl:ciq:1.0:xnl";
const XPIL: &str = "urn:oasis:names:tc:emergency:edxl:ciq:1.0:xpil";

/// An alert, an envelope, or one of CT's types under an element that is not global.
#[derive(Debug, Clone)]
pub struct Item<'m> {
    pub(super) found: Found,
    pub(super) element: Element<'m>,
    pub(super) options: &'m ReadOptions,
}

/// What an [`Item`] is, and so the type to read it as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ItemKind {
    /// A `de::v1_0::EdxlDistribution`.
    De1_0,
    /// A `de::v2_0::Document`: an envelope, or a piece that stands alone, as in SOAP.
    De2_0,
    /// The same of `de::v2_0_cs01`.
    De2_0Cs01,
    /// A `cap::v1_1::Alert`.
    Cap1_1,
    /// A `cap::v1_2::Alert`.
    Cap1_2,
    /// An `xal::AddressType`.
    Address,
    /// A `ct::WeatherInfoType`.
    Weather,
    /// A `ct::MetarType`.
    Metar,
    /// A `ct::ValueListType`. With one value, it is a `ct::ValueKeyType` too.
    ValueList,
    /// A `ct::ValueKeyStringPairType`. With a number, it is a `ct::ValueKeyIntPairType` too.
    ValuePair,
    /// An `xpil::PersonDetailsType`.
    Person,
    /// A `ct::PersonTimePairType`.
    PersonAndTime,
    /// An `xpil::OrganisationDetailsType`.
    Organisation,
    /// An `xnl::PersonNameType`, or an organisation's name that nothing tells from one.
    PersonName,
    /// An `xnl::OrganisationNameType`.
    OrganisationName,
    /// A `csd04::ct::FreeTextType`.
    FreeText,
}

/// An item, apart from its tree.
#[derive(Debug, Clone, Copy)]
pub(super) struct Found {
    pub index: usize,
    pub kind: ItemKind,
    pub edition: Edition,
}

/// What an element is taken for. A location is validated, but the item is the address or code in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Guess {
    Item(ItemKind),
    Location,
    Place,
}

/// Calls `$function::<T>`, where `T` is the type of a guess in an edition.
macro_rules! with_type {
    ($guess:expr, $edition:expr, $function:ident $arguments:tt) => {
        match $edition {
            Edition::Csd02 => with_type!(@csd02, $guess, $function $arguments),
            Edition::Csd04 => with_type!(@csd04, $guess, $function $arguments),
        }
    };
    (@$edition:ident, $guess:expr, $function:ident $arguments:tt) => {{
        use $edition::{ct, xal, xnl, xpil};
        match $guess {
            Guess::Location => $function::<ct::EdxlLocationType> $arguments,
            Guess::Place => $function::<ct::EdxlGeoPoliticalLocationType> $arguments,
            Guess::Item(kind) => match kind {
                #[cfg(feature = "cap")]
                ItemKind::Cap1_1 => $function::<crate::cap::v1_1::Document> $arguments,
                #[cfg(feature = "cap")]
                ItemKind::Cap1_2 => $function::<crate::cap::v1_2::Document> $arguments,
                #[cfg(feature = "de")]
                ItemKind::De1_0 => $function::<crate::de::v1_0::Document> $arguments,
                #[cfg(feature = "de")]
                ItemKind::De2_0 => $function::<crate::de::v2_0::Document> $arguments,
                #[cfg(feature = "de")]
                ItemKind::De2_0Cs01 => $function::<crate::de::v2_0_cs01::Document> $arguments,
                ItemKind::Address => $function::<xal::AddressType> $arguments,
                ItemKind::Weather => $function::<ct::WeatherInfoType> $arguments,
                ItemKind::Metar => $function::<ct::MetarType> $arguments,
                ItemKind::ValueList => $function::<ct::ValueListType> $arguments,
                ItemKind::ValuePair => $function::<ct::ValueKeyStringPairType> $arguments,
                ItemKind::Person => $function::<xpil::PersonDetailsType> $arguments,
                ItemKind::PersonAndTime => $function::<ct::PersonTimePairType> $arguments,
                ItemKind::Organisation => $function::<xpil::OrganisationDetailsType> $arguments,
                ItemKind::PersonName => $function::<xnl::PersonNameType> $arguments,
                ItemKind::OrganisationName => $function::<xnl::OrganisationNameType> $arguments,
                ItemKind::FreeText => $function::<csd04::ct::FreeTextType> $arguments,
                #[cfg(not(all(feature = "cap", feature = "de")))]
                _ => Err(crate::refusal("the feature for this standard is off")),
            },
        }
    }};
}

impl Item<'_> {
    /// What it is.
    pub fn kind(&self) -> ItemKind {
        self.found.kind
    }

    /// That of its type, unless it is an alert or an envelope.
    pub fn edition(&self) -> Option<Edition> {
        (!self.kind().is_document()).then_some(self.found.edition)
    }

    /// Its path in the message.
    pub fn path(&self) -> String {
        self.element.path()
    }

    /// Its place in the text.
    pub fn location(&self) -> Option<Location> {
        self.element.location()
    }

    /// Validates and reads it, as leniently as its message was read.
    ///
    /// What another standard adds to one of CT's types, in a namespace of its own, is left out.
    pub fn read_as<T: Bound>(&self) -> Result<T> {
        Ok(self.element.read_as_with(self.options, &own_namespaces(self.element)?)?.0)
    }

    /// For the command: nothing if it is invalid.
    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn to_json(&self) -> Option<serde_json::Result<serde_json::Value>> {
        fn json<T: Bound + serde::Serialize>(
            item: &Item<'_>,
        ) -> Option<serde_json::Result<serde_json::Value>> {
            item.read_as::<T>().ok().map(serde_json::to_value)
        }
        with_type!(Guess::Item(self.kind()), self.found.edition, json(self))
    }
}

impl ItemKind {
    /// An alert, an envelope or a piece of one, by its name.
    pub(super) fn of_document(element: Element<'_>) -> Option<Self> {
        const PIECES: [&str; 5] =
            ["descriptor", "content", "contentObject", "contentDescriptor", "link"];
        let is = |name: &&str| is_field(element, name);
        match element.namespace() {
            CAP_1_1 if is(&"alert") => Some(Self::Cap1_1),
            CAP_1_2 if is(&"alert") => Some(Self::Cap1_2),
            DE_1_0 if is(&"EDXLDistribution") => Some(Self::De1_0),
            DE_2_0 if is(&"EDXLDistribution") || PIECES.iter().any(is) => {
                Some(if is_cs01(element.local()) { Self::De2_0Cs01 } else { Self::De2_0 })
            }
            _ => None,
        }
    }

    pub(super) fn is_alert(self) -> bool {
        matches!(self, Self::Cap1_1 | Self::Cap1_2)
    }

    pub(super) fn is_document(self) -> bool {
        self.is_alert() || matches!(self, Self::De1_0 | Self::De2_0 | Self::De2_0Cs01)
    }
}

impl Guess {
    /// A document by its name, and one of CT's types by its first child.
    pub fn of(element: Element<'_>) -> Option<Self> {
        if let Some(kind) = ItemKind::of_document(element) {
            let has_bindings =
                [cfg!(feature = "de"), cfg!(feature = "cap")][usize::from(kind.is_alert())];
            return has_bindings.then_some(Self::Item(kind));
        }
        let first = element.children().next()?;
        let starts =
            |namespace, names: &str| names.split(' ').any(|name| is_named(first, namespace, name));
        let kind = match first.namespace() {
            CT if starts(CT, "EDXLGeoPoliticalLocation") => return Some(Self::Location),
            CT if starts(CT, "Address GeoCode") => return Some(Self::Place),
            CT if starts(CT, "ValueListURI Value") => ItemKind::ValueList,
            CT if starts(CT, "ValueKeyURI PairValue") => ItemKind::ValuePair,
            CT if starts(CT, "PersonDetails TimeValue") => ItemKind::PersonAndTime,
            CT if starts(CT, "METARString METARReadings WeatherRemarks WeatherConcerns") => {
                ItemKind::Weather
            }
            CT if starts(
                CT,
                "StationID ObservationTime TempC DewpointC WindDirDegrees WindSpeedkt",
            ) =>
            {
                ItemKind::Metar
            }
            CT if starts(CT, "defaultText alternateText") => ItemKind::FreeText,
            XAL if starts(
                XAL,
                "FreeTextAddress Country AdministrativeArea Locality Thoroughfare PostCode",
            ) =>
            {
                ItemKind::Address
            }
            XNL if starts(XNL, "PersonName") => ItemKind::Person,
            XNL if starts(XNL, "OrganisationName") => ItemKind::Organisation,
            XNL if starts(XNL, "NameElement SubDivisionName") => {
                let is_organisation =
                    element.children().any(|it| is_named(it, XNL, "SubDivisionName"))
                        || element.attributes().any(|it| it.namespace() == XNL);
                if is_organisation { ItemKind::OrganisationName } else { ItemKind::PersonName }
            }
            XPIL if is_named(element, CT, "PersonDetails") => ItemKind::Person,
            _ => return None,
        };
        Some(Self::Item(kind))
    }

    /// Whether a fault against the type is a fault of the message. Any schema may refer to global
    /// elements or add its own, so an element that holds those may be of another type.
    pub fn is_certain(self, element: Element<'_>, vocabulary: &Vocabulary) -> bool {
        let count = |name| element.children().filter(|child| is_named(*child, CT, name)).count();
        match self {
            Self::Item(kind) if kind.is_document() => true,
            Self::Item(ItemKind::ValueList) => {
                let lists = count("ValueListURI");
                lists <= 1 && lists + count("Value") == element.children().count()
            }
            _ => element
                .children()
                .all(|it| vocabulary.has(it.namespace()) && !vocabulary.is_global(it)),
        }
    }

    /// Gives the warnings.
    pub fn validate(
        self,
        element: Element<'_>,
        edition: Edition,
        options: &ReadOptions,
    ) -> Result<Vec<Diagnostic>> {
        fn warnings<T: Bound>(
            element: Element<'_>,
            options: &ReadOptions,
        ) -> Result<Vec<Diagnostic>> {
            element.validate_as::<T>(options, &own_namespaces(element)?)
        }
        with_type!(self, edition, warnings(element, options))
    }
}

/// Tells the content of the element's type from what another standard has added to it.
fn own_namespaces(element: Element<'_>) -> Result<impl Fn(&str) -> bool> {
    let vocabulary = Vocabulary::shared()?;
    let is_ours = ItemKind::of_document(element).is_some() || vocabulary.has(element.namespace());
    Ok(move |namespace: &str| is_ours || vocabulary.has(namespace))
}

/// A few words, such as `CAP 1.2 alert` or `address`.
impl fmt::Display for ItemKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::De1_0 => "DE 1.0 envelope",
            Self::De2_0 => "DE 2.0 envelope",
            Self::De2_0Cs01 => "DE 2.0 CS01 envelope",
            Self::Cap1_1 => "CAP 1.1 alert",
            Self::Cap1_2 => "CAP 1.2 alert",
            Self::Address => "address",
            Self::Weather => "weather report",
            Self::Metar => "METAR reading",
            Self::ValueList => "value list",
            Self::ValuePair => "value pair",
            Self::Person => "person",
            Self::PersonAndTime => "person with a time",
            Self::Organisation => "organisation",
            Self::PersonName => "name",
            Self::OrganisationName => "organisation name",
            Self::FreeText => "free text",
        })
    }
}
