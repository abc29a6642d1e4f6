//! Finds EDXL in any XML, with no schema for what surrounds it.

#[cfg(feature = "geojson")]
mod features;
mod items;
mod search;
mod strays;
mod summary;
mod unchecked;
mod vocabulary;

use std::fmt;

use xsdbind_runtime::inspect::Tree;

use crate::rules::{self, shapes};
use crate::{
    Coverage, Finding, Findings, Geometry, Limits, Location, Position, ReadOptions, Result, csd02,
    csd04,
};

pub use items::{Item, ItemKind};
pub use unchecked::Unchecked;

/// Any XML message, such as a feed of alerts, a DE envelope or a SitRep, with the EDXL
/// that was found in it.
///
/// It needs no schema for what surrounds the EDXL. It holds the message in memory, and looks at:
///
/// - **Items:** alerts and envelopes, and the descriptor or content of DE 2.0 where it stands
///   alone, as in SOAP. Also CT's addresses, weather, value lists, people, organisations and names
///   under other elements, known by their first child. Where another type could have the same
///   children, the element is an item only if it is valid.
/// - **Parts:** the outermost global elements of CT, GSF, GML, CIQ and the extension schema, and
///   any element with a `ct:FromDateTime` or `ct:ToDateTime` child. Each has its own edition, so a
///   csd02 envelope may carry a csd04 report.
/// - Other local elements of those schemas, and another standard's element of a GML type, known by
///   its `gml:id` or its children.
/// - Strays. A misspelt name, GML 3.2 that GSF leaves out, and a geometry of another namespace
///   within `EDXLGeoLocation` are errors. An older GML elsewhere, as HAVE 1.0 has it, and any other
///   unknown name in CT or CIQ are warnings, and are not checked.
///
/// [`unchecked`](Self::unchecked) names the rest: wrappers, unknown payloads, excerpts in
/// `keyXMLContent`, files and signatures. An alert that is escaped as text or Base64 is among
/// those. It cannot tell that another standard's element is a currency, unless an `xsi:type` says
/// so.
#[derive(Debug)]
pub struct Message {
    tree: Tree,
    options: ReadOptions,
    parts: Vec<Part>,
    items: Vec<items::Found>,
    unchecked: Vec<Unchecked>,
    schema_faults: Vec<Finding>,
}

/// An outermost global element of CT, GSF, GML, CIQ or the extension schema, or a time period.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// Its path in the message.
    pub path: String,
    /// Its place in the text.
    pub location: Option<Location>,
    /// Told by its names. Where those fit both editions, it is that of the parts around it.
    pub edition: Edition,
    /// Absent if the part breaks its schema.
    pub content: Option<Content>,
}

/// What a [`Part`] holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Content {
    /// A global element of csd02.
    Csd02(csd02::Document),
    /// A global element of csd04.
    Csd04(csd04::Document),
    /// A period of csd02, under another standard's element.
    Csd02Period(csd02::ct::TimePeriodType),
    /// A period of csd04, under another standard's element.
    Csd04Period(csd04::ct::TimePeriodType),
}

/// An edition of the EDXL Common Types.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Edition {
    /// 2011.
    Csd02,
    /// 2018.
    Csd04,
}

impl Message {
    /// Fails only if the text is not well-formed XML within the default [`Limits`]. Other faults
    /// are for [`check`](Self::check) to report.
    pub fn from_xml(xml: impl AsRef<[u8]>) -> Result<Self> {
        Self::from_xml_with(xml, Limits::default())
    }

    /// The same with other limits.
    pub fn from_xml_with(xml: impl AsRef<[u8]>, limits: Limits) -> Result<Self> {
        let mut options = ReadOptions::default();
        options.limits = limits;
        Self::from_xml_with_options(xml, &options)
    }

    /// The same, perhaps leniently. Each repair is then a warning of [`check`](Self::check).
    pub fn from_xml_with_options(xml: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Self> {
        let tree = Tree::from_xml_with(xml, options.limits)?;
        let search::Outcome { parts, items, unchecked, faults } = search::run(&tree, options)?;
        Ok(Self { tree, options: options.clone(), parts, items, unchecked, schema_faults: faults })
    }

    /// In the order of the text. One message may hold both editions.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Its alerts, its envelopes, and CT's types under other elements than global ones, in the order
    /// of the text. An item may hold [parts](Self::parts).
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.items.iter().filter_map(|found| {
            Some(Item {
                found: *found,
                element: self.tree.element(found.index)?,
                options: &self.options,
            })
        })
    }

    /// Each alert, wherever it lies, or its faults against its schema.
    #[cfg(feature = "cap")]
    pub fn alerts(&self) -> impl Iterator<Item = Result<crate::cap::Alert>> {
        let alerts = self.items().filter(|item| item.kind().is_alert());
        alerts.map(|item| crate::cap::Alert::of_element(item.element, item.options))
    }

    /// Each whole envelope, wherever it lies, or its faults against its schema.
    #[cfg(feature = "de")]
    pub fn envelopes(&self) -> impl Iterator<Item = Result<crate::de::Envelope>> {
        let envelopes =
            self.items().filter(|item| crate::names::is_field(item.element, "EDXLDistribution"));
        envelopes.map(|item| crate::de::Envelope::of_element(item.element, item.options))
    }

    /// What [`check`](Self::check) has no schema for, in the order of the text.
    pub fn unchecked(&self) -> &[Unchecked] {
        &self.unchecked
    }

    /// Every fault against the schemas and the prose rules, in the order of the text.
    ///
    /// A message with no EDXL in it has no findings: see [`unchecked`](Self::unchecked).
    pub fn check(&self) -> Findings {
        rules::apply(&self.tree, self.schema_faults.clone())
    }

    /// The path of each outermost GML geometry, and its coordinates or why it has none in WGS 84.
    ///
    /// It asks only for sound coordinates, so it also gives a geometry that lacks its `gml:id`.
    pub fn geometries(&self) -> impl Iterator<Item = (String, Result<Geometry>)> {
        let elements = shapes::outermost(self.tree.root()).into_iter();
        elements.map(|element| (element.path(), shapes::read(element)))
    }

    /// For the command: a feature for each geometry, polygon and circle, or why it has none.
    #[doc(hidden)]
    #[cfg(feature = "geojson")]
    pub fn to_geojson(&self) -> Vec<Result<geojson::Feature>> {
        features::of(self.tree.root())
    }

    /// Whether an area of any of its alerts or envelopes holds the position. A message that has no
    /// such areas is judged by its other geometries.
    pub fn covers(&self, position: impl Into<Position>) -> Coverage {
        crate::areas::coverage(self.tree.root(), position.into())
    }

    /// For the command: who, what, when, where, and what it carries.
    #[doc(hidden)]
    pub fn summary(&self) -> String {
        summary::of(self)
    }
}

/// `csd02` or `csd04`.
impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Csd02 => "csd02",
            Self::Csd04 => "csd04",
        })
    }
}
