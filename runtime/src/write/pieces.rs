//! Writes a document in pieces: the head, each item of one repeated field, and the tail.
//!
//! Generated code cannot be paused, so it is stopped at that field with an error. For the tail it is
//! run again, and on reaching the field it is handed the writer that took the items.

use std::collections::HashSet;

use compact_str::CompactString;

use super::envelope::{self, refusal};
use super::sink::Sink;
use super::{Parts, Writer};
use crate::schema::Target;
use crate::stack::StackBudget;
use crate::xml::Encoder;
use crate::{Result, WriteOptions};

pub(crate) struct Pieces {
    /// Stopped at the field. Its text is the head, which end tags are copied from.
    writer: Box<Writer<'static>>,
    particle: u32,
    head_length: usize,
    root: Target,
    options: WriteOptions,
    avoided: HashSet<CompactString>,
    encoder: Encoder,
}

/// The field that is left open.
#[derive(Default)]
pub(super) struct Gap<'a> {
    /// Of its allocation, which no other field has. It is 0 once it has been reached.
    address: usize,
    particle: Option<u32>,
    /// The writer that takes over there.
    successor: Option<Box<Writer<'a>>>,
}

/// Writes one item of the particle of this index.
pub(crate) type Item<'v> = &'v dyn Fn(&mut Writer<'_>, u32) -> Result<()>;

impl Pieces {
    /// Appends the head: all of `parts` before the empty field at `address`.
    pub fn begin(
        parts: Parts<'_>,
        address: usize,
        root: Target,
        options: &WriteOptions,
        out: &mut Vec<u8>,
    ) -> Result<Self> {
        let mut encoder = envelope::encoder(options)?;
        // The tail has its say in the prefixes now. Its faults must wait for the items.
        let mut avoided = HashSet::new();
        loop {
            let mut trial = new_writer(root, avoided.clone(), options)?;
            let _ = parts(&mut trial).and_then(|()| trial.finish());
            let Some(prefixes) = trial.names.take_prefixes_to_avoid() else { break };
            avoided = prefixes;
        }
        let mut writer = new_writer(root, avoided.clone(), options)?;
        writer.gap.address = address;
        let outcome = parts(&mut writer);
        let Some(particle) = writer.gap.particle else {
            return outcome.and_then(|()| Err(no_such_field()));
        };
        writer.take_faults()?;
        if writer.validator.is_recording() {
            let message = "an element around the items has an assertion, which needs all of them";
            return Err(refusal(message.to_owned()));
        }
        writer.names.seal();
        out.extend_from_slice(encoder.byte_order_mark());
        encoder.encode(&writer.sink.declared_head(&writer.names), out)?;
        let head_length = writer.sink.written().len();
        Ok(Self { writer, particle, head_length, root, options: options.clone(), avoided, encoder })
    }

    /// Appends an item. After an error, all is as it was.
    pub fn item(&mut self, item: Item<'_>, out: &mut Vec<u8>) -> Result<()> {
        self.writer.names.may_retry = true;
        let outcome = self.attempt(item, out);
        self.writer.names.may_retry = false;
        if !std::mem::take(&mut self.writer.names.must_restart) {
            return outcome;
        }
        let usual = self.writer.names.shun_default();
        let outcome = self.attempt(item, out);
        self.writer.names.respell(usual);
        outcome
    }

    /// Appends the tail, if the whole document is valid.
    pub fn finish(mut self, parts: Parts<'_>, address: usize, out: &mut Vec<u8>) -> Result<()> {
        let mut writer = new_writer(self.root, self.avoided, &self.options)?;
        writer.gap = Gap { address, particle: None, successor: Some(self.writer) };
        parts(&mut writer)?;
        if writer.gap.successor.is_some() {
            return Err(no_such_field());
        }
        writer.close()?;
        writer.take_faults()?;
        writer.sink.plain_text("\n");
        self.encoder.encode(&writer.sink.written()[self.head_length..], out)
    }

    fn attempt(&mut self, item: Item<'_>, out: &mut Vec<u8>) -> Result<()> {
        let writer = &mut *self.writer;
        writer.stack = StackBudget::starting_here(self.options.limits.stack_bytes);
        let (place, mark, length) = (writer.place.clone(), writer.names.local.mark(), out.len());
        let checkpoint = writer.validator.checkpoint();
        let outcome = item(writer, self.particle)
            .and_then(|()| writer.take_faults())
            .and_then(|()| self.encoder.encode(&writer.sink.written()[self.head_length..], out));
        writer.sink.cut_back(self.head_length);
        if outcome.is_ok() && !writer.names.must_restart {
            writer.validator.commit(checkpoint);
        } else {
            writer.validator.roll_back(checkpoint);
            writer.names.leave(mark);
            (writer.place, writer.names.fault) = (place, None);
            out.truncate(length);
        }
        outcome
    }
}

impl Writer<'_> {
    /// Passes the next particle, whose items are at `address`.
    #[inline(always)]
    pub(crate) fn take_repeat(&mut self, address: usize) -> Result<u32> {
        let index = self.take_particle()?;
        if address == self.gap.address {
            self.reach_gap(index)?;
        }
        Ok(index)
    }

    #[cold]
    fn reach_gap(&mut self, particle: u32) -> Result<()> {
        self.end_attributes();
        self.sink.plain_text("");
        self.gap.address = 0;
        match self.gap.successor.take() {
            None => {
                self.gap.particle = Some(particle);
                Err(refusal("the head ends here".to_owned()))
            }
            Some(successor) if successor.sink.written() == self.sink.written() => {
                *self = Writer { stack: self.stack, ..*successor };
                Ok(())
            }
            Some(_) => Err(refusal("what comes before the items is already written".to_owned())),
        }
    }

    fn take_faults(&mut self) -> Result<()> {
        self.report_spelling_fault();
        self.validator.take_faults().map_or(Ok(()), Err)
    }
}

fn new_writer(
    root: Target,
    avoided: HashSet<CompactString>,
    options: &WriteOptions,
) -> Result<Box<Writer<'static>>> {
    let sink = Sink::text_sink(envelope::prolog(options)?);
    let attributes = envelope::root_attributes(options)?;
    Ok(Box::new(Writer::new(
        root.schema()?,
        root.expect(None)?,
        sink,
        avoided,
        options,
        attributes,
    )))
}

fn no_such_field() -> crate::Error {
    refusal("the items must be a repeated element or group within the document".to_owned())
}
