//! The calls of the reader and the writer that lead back into generated code.
//!
//! Users compile each generic one once for each type, so those only call methods that are not.

use super::{Content, Reader, Writer};
use crate::Result;

impl Reader<'_> {
    /// The next particle, which occurs once.
    #[inline(never)]
    pub fn one<T: Content>(&mut self) -> Result<T> {
        let entered = self.enter(T::is_simple())?;
        let value = T::read(self);
        self.leave(entered);
        value
    }

    /// The next particle, which is optional.
    #[inline(never)]
    pub fn optional<T: Content>(&mut self) -> Result<Option<T>> {
        if self.skip_if_absent()? { Ok(None) } else { self.one().map(Some) }
    }

    /// The next particle, which is optional and boxed.
    #[inline(never)]
    pub fn optional_boxed<T: Content>(&mut self) -> Result<Option<Box<T>>> {
        if self.skip_if_absent()? { Ok(None) } else { self.one_boxed().map(Some) }
    }

    /// The next particle, which occurs once and is boxed.
    pub fn one_boxed<T: Content>(&mut self) -> Result<Box<T>> {
        self.one().map(Box::new)
    }

    /// The next particle, which repeats.
    #[inline(never)]
    pub fn many<T: Content + 'static>(&mut self) -> Result<Vec<T>> {
        let Some(mut repeat) = self.begin_repeat()? else { return Ok(Vec::new()) };
        let salvaged = if self.salvage.is_some() { self.take_salvage(&repeat)? } else { None };
        let mut items: Vec<T> = match salvaged {
            Some(items) => *items.downcast().map_err(|_| self.mismatch())?,
            // Most repeats hold one item, where a `Vec` would make room for four.
            None => Vec::with_capacity(1),
        };
        let error = loop {
            match self.one() {
                Ok(item) => items.push(item),
                Err(error) => break error,
            }
            match self.repeats(&mut repeat) {
                Ok(true) => {}
                Ok(false) => {
                    items.shrink_to_fit();
                    return Ok(items);
                }
                Err(error) => break error,
            }
        };
        items.truncate(items.len().saturating_sub(1));
        self.keep_salvage(&repeat, Box::new(items));
        Err(error)
    }

    /// The content of the element, once its name or type has chosen a variant.
    pub fn content<T: Content>(&mut self) -> Result<T> {
        T::read(self)
    }

    /// The same, boxed.
    pub fn content_boxed<T: Content>(&mut self) -> Result<Box<T>> {
        T::read(self).map(Box::new)
    }
}

impl Writer<'_> {
    /// The next particle, which occurs once.
    pub fn one(&mut self, value: &dyn Content) -> Result<()> {
        let index = self.take_particle()?;
        self.item(index, value)
    }

    /// The next particle, which is optional.
    #[inline]
    pub fn optional<T: Content>(&mut self, value: Option<&T>) -> Result<()> {
        self.optional_item(value.map(|value| value as &dyn Content))
    }

    /// The next particle, which repeats.
    #[inline(never)]
    pub fn many<T: Content>(&mut self, values: &[T]) -> Result<()> {
        let index = self.take_repeat(values.as_ptr().addr())?;
        values.iter().try_for_each(|value| self.item(index, value))
    }

    /// The next particle, which repeats within an `xs:all`.
    pub fn many_in_all<T: Content>(&mut self, values: &[T]) -> Result<()> {
        let turn = self.take_turn(values.len());
        self.many(&values[turn])
    }

    /// Writes the element with the type of this name, which its attributes must select.
    pub fn selected(&mut self, name: &str, content: &dyn Content) -> Result<()> {
        self.claim_type(name).and_then(|()| content.write(self))
    }

    /// Writes the global element of this name, in place of its particle's own.
    pub fn substitute(&mut self, name: &str, content: &dyn Content) -> Result<()> {
        self.choose_element(name).and_then(|()| content.write(self))
    }

    /// Writes the element with the type of this name, which is its own or derives from it.
    pub fn typed(&mut self, name: &str, content: &dyn Content) -> Result<()> {
        self.choose_type(name).and_then(|()| content.write(self))
    }

    #[inline(never)]
    fn optional_item(&mut self, value: Option<&dyn Content>) -> Result<()> {
        let index = self.take_particle()?;
        value.map_or(Ok(()), |value| self.item(index, value))
    }

    pub(crate) fn item(&mut self, index: u32, value: &dyn Content) -> Result<()> {
        self.fill(index, |text| value.write_if_simple(text), |writer| value.write(writer))
    }
}
