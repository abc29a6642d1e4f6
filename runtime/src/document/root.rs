//! A global element.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};
use std::{fmt, io};

use super::held::Held;
use crate::bind::{self, Bound, Content, Reader, Tag, Target, Writer};
use crate::values::Hints;
use crate::{Diagnostic, Limits, ReadOptions, Result, SendStream, Stream, WriteOptions};

/// A global element, which can be the root of a document. It dereferences to its content.
///
/// One that was read also remembers what the content's fields cannot: `xsi:schemaLocation`, an
/// `xsi:type` that changes no field, the order within an `xs:all`, which empty elements took their
/// default, its default namespace and prefixes, and the DOCTYPE's unparsed entities.
/// These are written back, and ignored by `==`.
pub struct Root<T: Tag> {
    content: Held<T::Content>,
    hints: Hints,
}

impl<T: Tag> Root<T> {
    /// The element with this content.
    pub fn new(content: T::Content) -> Self {
        Self { content: Held::new(Box::new(content)), hints: Hints::default() }
    }

    /// The content alone.
    pub fn into_inner(self) -> T::Content {
        self.content.into_inner()
    }

    /// Reads and validates a document.
    pub fn from_xml(xml: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self::from_xml_with(xml, &ReadOptions::default())?.0)
    }

    /// Reads and validates a document from a stream, which need not be buffered.
    pub fn from_reader(reader: impl io::Read) -> Result<Self> {
        Ok(Self::from_reader_with(reader, &ReadOptions::default())?.0)
    }

    /// Reads with other limits, or leniently. Gives the warnings too.
    pub fn from_xml_with(
        xml: impl AsRef<[u8]>,
        options: &ReadOptions,
    ) -> Result<(Self, Vec<Diagnostic>)> {
        bind::from_xml(xml.as_ref(), options)
    }

    /// Reads from a stream with other limits, or leniently. Gives the warnings too.
    pub fn from_reader_with(
        reader: impl io::Read,
        options: &ReadOptions,
    ) -> Result<(Self, Vec<Diagnostic>)> {
        bind::from_reader(reader, options)
    }

    /// Validates a document of any size, and gives its elements named `name` one at a time.
    ///
    /// The name is `local`, for any namespace, or `{namespace}local`. An item is a generated
    /// struct, enum or global element, or an [`AnyElement`](crate::AnyElement).
    pub fn stream<'a, Item: Bound>(reader: impl io::Read + 'a, name: &str) -> Stream<'a, Item> {
        Self::stream_with(reader, name, Limits::default())
    }

    /// The same with other limits.
    pub fn stream_with<'a, Item: Bound>(
        reader: impl io::Read + 'a,
        name: &str,
        limits: Limits,
    ) -> Stream<'a, Item> {
        Stream::new(T::TARGET, reader, limits).of(name)
    }

    /// A stream of several kinds of element, each of which [`Stream::on`] names.
    pub fn select<'a, Item>(reader: impl io::Read + 'a, limits: Limits) -> Stream<'a, Item> {
        Stream::new(T::TARGET, reader, limits)
    }

    /// The same as a stream that can go to another thread.
    pub fn select_send<'a, Item>(
        reader: impl io::Read + Send + 'a,
        limits: Limits,
    ) -> SendStream<'a, Item> {
        SendStream::new(T::TARGET, reader, limits)
    }

    /// Validates and writes a document, in UTF-8.
    pub fn to_xml(&self) -> Result<String> {
        self.to_xml_with(&WriteOptions::default())
    }

    /// Writes with other options, such as [`WriteOptions::pretty`].
    pub fn to_xml_with(&self, options: &WriteOptions) -> Result<String> {
        bind::to_xml(self, options)
    }

    /// Validates and writes a document. The stream gets nothing unless all of it is valid.
    pub fn to_writer(&self, writer: impl io::Write) -> Result<()> {
        bind::to_writer(self, writer)
    }

    /// Checks everything that writing would.
    pub fn validate(&self) -> Result<()> {
        bind::validate(self)
    }
}

impl<T: Tag> Content for Root<T> {
    #[inline]
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let (content, hints) = T::Content::read_root(reader)?;
        Ok(Self { content: Held::new(content), hints })
    }

    #[inline]
    fn write(&self, writer: &mut Writer<'_>) -> Result<()> {
        self.content.write_root(&T::TARGET, &self.hints, writer)
    }
}

/// Compiled once for each type of content, which many elements may share.
trait RootContent: Content + Sized {
    #[inline(never)]
    fn read_root(reader: &mut Reader<'_>) -> Result<(Box<Self>, Hints)> {
        reader.keep_hints();
        Ok((reader.content_boxed()?, reader.take_hints()?))
    }

    #[inline(never)]
    fn write_root(&self, target: &Target, hints: &Hints, writer: &mut Writer<'_>) -> Result<()> {
        writer.choose_root(*target, hints).and_then(|()| self.write(writer))
    }
}

impl<T: Content> RootContent for T {}

impl<T: Tag> Bound for Root<T> {
    const TARGET: Target = T::TARGET;
}

impl<T: Tag> Deref for Root<T> {
    type Target = T::Content;

    fn deref(&self) -> &T::Content {
        &self.content
    }
}

impl<T: Tag> DerefMut for Root<T> {
    fn deref_mut(&mut self) -> &mut T::Content {
        &mut self.content
    }
}

impl<T: Tag<Content: Default>> Default for Root<T> {
    fn default() -> Self {
        Self::new(T::Content::default())
    }
}

impl<T: Tag<Content: Clone>> Clone for Root<T> {
    fn clone(&self) -> Self {
        Self { content: Held::new(Box::new(self.content.clone())), hints: self.hints.clone() }
    }
}

impl<T: Tag<Content: fmt::Debug>> fmt::Debug for Root<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.content.fmt(f)
    }
}

impl<T: Tag<Content: PartialEq>> PartialEq for Root<T> {
    fn eq(&self, other: &Self) -> bool {
        *self.content == *other.content
    }
}

impl<T: Tag<Content: Eq>> Eq for Root<T> {}

impl<T: Tag<Content: Hash>> Hash for Root<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.content.hash(state);
    }
}
