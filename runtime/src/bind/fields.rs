//! The calls of the reader and the writer that lead back into generated code.
//!
//! Users compile each generic one once for each type, so those only call methods that are not.

use super::parts::Field;
use super::{Content, Reader, Simple, Writer};
use crate::Result;

impl Reader<'_> {
    /// The next particle, which occurs once.
    #[inline]
    pub fn one<T: Content>(&mut self) -> Result<T> {
        T::one(self)
    }

    /// The next particle, which occurs once and is boxed.
    #[inline]
    pub fn one_boxed<T: Content>(&mut self) -> Result<Box<T>> {
        T::one_boxed(self)
    }

    /// The next particle, which is optional.
    pub fn optional<T: Content>(&mut self) -> Result<Option<T>> {
        Ok(T::optional(self))
    }

    /// The next particle, which is optional and boxed.
    pub fn optional_boxed<T: Content>(&mut self) -> Result<Option<Box<T>>> {
        Ok(T::optional_boxed(self))
    }

    /// The next particle, which repeats.
    ///
    /// Unlike the macro's, it takes a `T` that borrows, and so cannot salvage items for a lenient read.
    pub fn many<T: Content>(&mut self) -> Result<Vec<T>> {
        let Some(mut repeat) = self.begin_repeat() else { return Ok(Vec::new()) };
        let mut items = vec![T::one(self)?];
        while self.repeats(&mut repeat) {
            items.push(T::one(self)?);
        }
        items.shrink_to_fit();
        Ok(items)
    }

    /// The next attribute, which is optional.
    pub fn optional_attribute<T: Simple>(&mut self) -> Result<Option<T>> {
        Ok(T::optional_attribute(self))
    }

    /// The content of the element, once its name or type has chosen a variant.
    #[inline]
    pub fn content<T: Content>(&mut self) -> Result<T> {
        T::read(self)
    }

    /// The same, boxed.
    #[inline]
    pub fn content_boxed<T: Content>(&mut self) -> Result<Box<T>> {
        T::content_boxed(self)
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
    pub fn many<T: Content>(&mut self, values: &[T]) -> Result<()> {
        T::write_many(values, self)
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
