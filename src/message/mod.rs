//! Finds EDXL in any XML, with no schema for what surrounds it.

mod search;
mod strays;
mod vocabulary;

use std::fmt;

use xsdbind_runtime::inspect::Tree;

use crate::rules::{self, shapes};
use crate::{Finding, Findings, Geometry, Limits, Location, Result, csd02, csd04};

/// Any XML message, such as a DE envelope or a SitRep, with the EDXL that was found in it.
#[derive(Debug)]
pub struct Message {
    tree: Tree,
    parts: Vec<Part>,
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
        let tree = Tree::from_xml_with(xml, limits)?;
        let (parts, schema_faults) = search::run(&tree)?;
        Ok(Self { tree, parts, schema_faults })
    }

    /// In the order of the text. One message may hold both editions.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Every fault against the schemas and the prose rules, in the order of the text.
    ///
    /// A message with no EDXL in it has no findings: see [`parts`](Self::parts).
    pub fn check(&self) -> Findings {
        rules::apply(&self.tree, self.schema_faults.clone())
    }

    /// The path of each outermost geometry, and its coordinates or why it has none in WGS 84.
    ///
    /// It asks only for sound coordinates, so it also gives a geometry that lacks its `gml:id`.
    pub fn geometries(&self) -> impl Iterator<Item = (String, Result<Geometry>)> {
        let elements = shapes::outermost(self.tree.root()).into_iter();
        elements.map(|element| (element.path(), shapes::read(element)))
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
