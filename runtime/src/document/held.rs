//! The box in which a root holds its content.

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

/// A `Box` that is dropped by one function. With a plain one, rustc would compile the code that
/// drops all within a document once for each unit that handles the root.
pub(super) struct Held<T>(ManuallyDrop<Option<Box<T>>>);

const FULL: &str = "it is empty only while it is dropped";

impl<T> Held<T> {
    pub fn new(content: Box<T>) -> Self {
        Self(ManuallyDrop::new(Some(content)))
    }

    pub fn into_inner(mut self) -> T {
        *self.0.take().expect(FULL)
    }
}

impl<T> Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_deref().expect(FULL)
    }
}

impl<T> DerefMut for Held<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_deref_mut().expect(FULL)
    }
}

impl<T> Drop for Held<T> {
    fn drop(&mut self) {
        T::discard(self.0.take());
    }
}

/// As a trait's method, it is compiled in the unit of `Self`'s module, which has that code already.
trait Discard {
    #[inline(never)]
    fn discard(_: Option<Box<Self>>) {}
}

impl<T> Discard for T {}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::Held;

    #[test]
    fn the_content_is_dropped_once_whether_or_not_it_is_taken() {
        let shared = Rc::new(());
        let [dropped, taken] = [(); 2].map(|()| Held::new(Box::new(Rc::clone(&shared))));
        drop(dropped);
        let content = taken.into_inner();
        assert_eq!(Rc::strong_count(&shared), 2);
        drop(content);
        assert_eq!(Rc::strong_count(&shared), 1);
    }
}
