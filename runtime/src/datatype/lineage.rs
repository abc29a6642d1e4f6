//! What a type of XSD 1.1 derives from, which XPath asks of its values.

use std::fmt;
use std::sync::Arc;

use super::{Datatype, Version};

/// A chain of restrictions may be long, so this is neither dropped nor printed by recursion.
#[derive(Default)]
pub(super) struct Base(Option<Arc<Datatype>>);

impl Datatype {
    /// Whether this is `ancestor`, or a restriction of it under 1.1.
    #[cfg(any(test, feature = "xsd11"))]
    pub fn derives_from(&self, ancestor: &Self) -> bool {
        std::iter::successors(Some(self), |step| step.base.0.as_deref())
            .any(|step| std::ptr::eq(step, ancestor))
    }

    pub(super) fn derived_from(self, base: Option<&Arc<Self>>) -> Self {
        Self { base: Base(base.filter(|_| self.version == Version::V1_1).cloned()), ..self }
    }
}

impl Drop for Base {
    fn drop(&mut self) {
        while let Some(mut last) = self.0.take().and_then(Arc::into_inner) {
            self.0 = last.base.0.take();
        }
    }
}

impl fmt::Debug for Base {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
