//! A schema loaded at run time.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use xsdbind_runtime::engine::Linked;

use crate::layout::Layout;
use crate::link::link;
use crate::load::Provenance;
use crate::model::Model;
use crate::resolve::{apply_choices, resolve};
use crate::{Checks, Config, Diagnostic, Names, ReadOptions, Result};

/// A schema loaded at run time, which runs the very validator that generated types run.
///
/// ```no_run
/// let schema = xsdbind::Schema::load(&["order.xsd"])?;
/// schema.validate(std::fs::read("order.xml")?)?;
/// # Ok::<(), xsdbind::Error>(())
/// ```
#[derive(Debug)]
pub struct Schema {
    pub(crate) model: Model,
    pub(crate) provenance: Provenance,
    /// An error for each that generating needs, and a warning for the others.
    pub(crate) missing_files: Vec<Diagnostic>,
    /// Those of the bindings that a diff speaks of.
    pub(crate) names: Names,
    linked: Linked,
    warnings: Vec<Diagnostic>,
}

impl Schema {
    /// Loads these files and all that they include or import. For catalogs, see [`Config::load`].
    pub fn load(schemas: &[impl AsRef<Path>]) -> Result<Self> {
        Config::new().schemas(schemas).load()
    }

    /// Validates a document, and gives all its faults.
    ///
    /// Generated types read documents by the same rules.
    ///
    /// # Faults
    ///
    /// To keep one mistake from showing as many:
    ///
    /// - The content of an unknown or misnamed element is not checked.
    /// - Elements that share one wrong namespace are reported once.
    /// - Dangling references are not reported after a fault that may hide their target, such as a
    ///   misspelt element.
    ///
    /// A fault of an ID or key may show only at the end of a document. In a stream longer than 256
    /// KiB, it has its line and column but no source line.
    ///
    /// # Encodings
    ///
    /// These are read: UTF-8, UTF-16, ASCII, ISO 8859, windows-874 and 1250 to 1258, KOI8-R and -U,
    /// IBM866, Mac Roman and Cyrillic, Shift_JIS, EUC-JP, ISO-2022-JP, GB2312, GBK, GB18030, Big5
    /// and EUC-KR. Each goes by the labels that Python, Java, Windows and browsers give it,
    /// whatever their case and punctuation: `latin-1`, `ISO8859_1`, `cp932`, `utf-8-sig`. XML
    /// forbids a label that starts with a digit.
    ///
    /// An encoding is never guessed. Bytes that contradict the declared one, or that are not UTF-8
    /// when none is declared, get an error that says so. Where tables differ:
    ///
    /// | Label | Read as |
    /// |---|---|
    /// | US-ASCII, ISO-8859-1, -9 and -11, TIS-620, KOI8-U | Its standard says. In ISO-8859-1, 0x80 is a control character and not `€` |
    /// | Shift_JIS, EUC-JP, ISO-2022-JP | JIS says, for `〜‖−¢£¬`. Windows' added characters are read too. The dash at 0x815C of Shift_JIS is U+2015, where Java has U+2014 |
    /// | windows-31j, cp932, cp51932, cp50220 | Windows does, with `～∥－￠￡￢` for those six |
    /// | GB2312 | GBK, except that 0xA1A4 is U+30FB and 0xA1AA is U+2015 |
    /// | GBK, GB18030 | GB18030-2022. Java's GBK differs at 0xA892, and Python's GB18030 at U+1E3F and in some private-use characters |
    /// | Big5, Big5-HKSCS, cp950 | Browsers do: Windows' table with HKSCS. Python's and Java's Big5 differ in 11 symbols, and in the kana and Cyrillic from 0xC6A1 to 0xC7FC |
    /// | EUC-KR | Windows' 949. A syllable that Python spells in eight bytes stays four letters |
    /// | Mac Cyrillic | Apple's current table. Java's differs at 0xA2, 0xB6 and 0xFF |
    pub fn validate(&self, xml: impl AsRef<[u8]>) -> Result<()> {
        self.validate_with(xml, &ReadOptions::default()).map(drop)
    }

    /// The same with other limits, or leniently. Gives the warnings.
    ///
    /// # Lenient reading
    ///
    /// Generated types and the commands make the same repairs. Each is a warning whose `path` names
    /// what was changed or dropped.
    ///
    /// | Found | Repair |
    /// |---|---|
    /// | An unknown element or attribute, or stray text | Dropped. `found` has the start of it |
    /// | Children out of order | Put in order. Repeats keep their order, and so does everything within a repeated group |
    /// | An element, attribute or root name that differs only in letter case | Corrected, if only one declared name fits |
    /// | An invalid value in an optional attribute, an optional element, or a repeat above its minimum | That item is dropped |
    /// | An invalid value in something required | The nearest optional element or group around it is dropped whole |
    /// | An element too many, or a second branch of a choice | Dropped. A valid one is kept before an invalid one, and otherwise the first |
    /// | A wrong `xsi:type` or `xsi:nil` | The attribute is dropped, and the declared type applies |
    /// | A nil element that may not be nil | It is invalid. It is never given its default, or an empty value |
    ///
    /// A repair never cuts words out of a text, or moves them:
    ///
    /// | Found | Repair |
    /// |---|---|
    /// | Markup in a string: `Do <b>not</b> drink` | The tags are dropped, and all the text is kept |
    /// | Markup with text in any other value, such as a number or a list | The value is invalid |
    /// | A child that must go from among words | Its text stays in its place. So does all the text of a child that would lose some of it |
    /// | A child that must go from mixed content with no words of its own | The same, unless the child holds only elements or the parent is of `xs:anyType` |
    /// | Children out of order among words | The element is invalid |
    ///
    /// Text between the children of an element that holds only elements is part of no value, and is
    /// dropped as stray.
    ///
    /// These remain errors:
    ///
    /// - something required that is missing, at any depth, even inside an optional element;
    /// - an invalid value with nothing optional around it;
    /// - a duplicate ID or key, and a reference that dangles, even if its target was dropped;
    /// - disorder within a repeated sequence, where it is not clear which elements belong together;
    /// - a root in the wrong namespace, text that is not well-formed, and anything past a limit.
    ///
    /// An invalid document is held in memory while it is repaired. After the first 100 faults, no
    /// near miss is sought in a list of more than 100 names or values, so those warnings say less.
    pub fn validate_with(
        &self,
        xml: impl AsRef<[u8]>,
        options: &ReadOptions,
    ) -> Result<Vec<Diagnostic>> {
        self.linked.validate(xml.as_ref(), options)
    }

    /// The same for a document of any size, from a stream that need not be buffered.
    pub fn validate_reader_with(
        &self,
        reader: impl io::Read,
        options: &ReadOptions,
    ) -> Result<Vec<Diagnostic>> {
        self.linked.validate_reader(reader, options)
    }

    /// The includes and imports that led nowhere, and that nothing refers to.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn new(config: &Config) -> Result<Self> {
        Self::adjusted(config, |model| model)
    }

    pub(crate) fn adjusted(config: &Config, adjust: impl FnOnce(Model) -> Model) -> Result<Self> {
        let sources = config.sources()?;
        let (mut model, _) = resolve(&sources, config.checks.unwrap_or(Checks::Strict))?;
        apply_choices(&mut model, config)?;
        let model = adjust(model);
        let linked = link(&Layout::new(&model, &BTreeMap::new(), &[])?)?;
        Ok(Self {
            model,
            provenance: Provenance::new(&sources, &config.schemas, &config.catalogs),
            missing_files: sources.missing_files(true).collect(),
            names: config.names,
            linked,
            warnings: sources.gaps(false).collect(),
        })
    }
}
