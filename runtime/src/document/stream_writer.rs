//! Writes the repeated elements of a huge document one at a time.

use std::fmt;
use std::io::{self, BufWriter, Write};

use crate::bind::{Content, Tag};
use crate::write::Pieces;
use crate::{Diagnostic, ErrorKind, Result, Root, WriteOptions};

/// A document whose items are validated and written one at a time. Made by [`Root::stream_to`].
///
/// Only [`finish`](Self::finish) writes the end tags, so a document that is dropped before then is
/// not well-formed. Its memory grows only with the IDs, keys and references that the schema checks.
#[must_use = "the document is not whole until `finish`"]
pub struct StreamWriter<T: Tag, Item, W: Write> {
    document: Root<T>,
    items: fn(&mut T::Content) -> &mut Vec<Item>,
    pieces: Pieces,
    bytes: Vec<u8>,
    out: BufWriter<W>,
    /// Some unknown part of an item has left.
    is_broken: bool,
}

impl<T: Tag> Root<T> {
    /// Starts to write this document, with the field that `items` points to left open.
    ///
    /// All before that field is validated and written now, and so are any items that it holds. All
    /// after it waits for [`StreamWriter::finish`]. `out` need not be buffered.
    pub fn stream_to<Item: Content, W: Write>(
        mut self,
        out: W,
        items: fn(&mut T::Content) -> &mut Vec<Item>,
        options: &WriteOptions,
    ) -> Result<StreamWriter<T, Item, W>> {
        if size_of::<Item>() == 0 {
            let message = "items that hold nothing cannot be streamed";
            return Err(Diagnostic::new(ErrorKind::Config, message).into());
        }
        let (first, address) = open_gap(items(&mut self));
        let (mut bytes, mut out) = (Vec::new(), BufWriter::with_capacity(64 << 10, out));
        let pieces =
            Pieces::begin(&|writer| self.write(writer), address, T::TARGET, options, &mut bytes)?;
        out.write_all(&bytes)?;
        let mut writer =
            StreamWriter { document: self, items, pieces, bytes, out, is_broken: false };
        first.iter().try_for_each(|item| writer.write(item))?;
        Ok(writer)
    }
}

impl<T: Tag, Item: Content, W: Write> StreamWriter<T, Item, W> {
    /// Validates and writes an item. One that is refused leaves no trace, and others may follow.
    ///
    /// After an error of the kind [`ErrorKind::Io`], nothing more can be written.
    pub fn write(&mut self, item: &Item) -> Result<()> {
        self.require_unbroken()?;
        self.bytes.clear();
        self.pieces.item(&|writer, particle| writer.item(particle, item), &mut self.bytes)?;
        Ok(self.out.write_all(&self.bytes).inspect_err(|_| self.is_broken = true)?)
    }

    /// Passes on all that has been written so far.
    pub fn flush(&mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }

    /// Writes the rest of the document if the whole is valid, and gives `out` back.
    pub fn finish(self) -> Result<W> {
        self.finish_with(|_| ())
    }

    /// The same, once `change` has set what comes after the items, such as their count.
    ///
    /// It is an error to change what comes before them.
    pub fn finish_with(mut self, change: impl FnOnce(&mut T::Content)) -> Result<W> {
        self.require_unbroken()?;
        change(&mut self.document);
        let (last, address) = open_gap((self.items)(&mut self.document));
        last.iter().try_for_each(|item| self.write(item))?;
        self.bytes.clear();
        self.pieces.finish(&|writer| self.document.write(writer), address, &mut self.bytes)?;
        self.out.write_all(&self.bytes)?;
        self.out.flush()?;
        Ok(self.out.into_inner().map_err(io::IntoInnerError::into_error)?)
    }

    fn require_unbroken(&self) -> Result<()> {
        if self.is_broken {
            return Err(io::Error::other("an earlier item was written only in part").into());
        }
        Ok(())
    }
}

impl<T: Tag, Item, W: Write> fmt::Debug for StreamWriter<T, Item, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamWriter").finish_non_exhaustive()
    }
}

/// Takes the field's items, and gives it an allocation by whose address the writer will know it.
fn open_gap<Item>(field: &mut Vec<Item>) -> (Vec<Item>, usize) {
    let items = std::mem::replace(field, Vec::with_capacity(1));
    (items, field.as_ptr().addr())
}
