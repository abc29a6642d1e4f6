//! The elements that a set of bindings declares.

use std::fmt;

use super::Element;
use crate::Result;
use crate::bind::Bound;
use crate::schema::{self, Expect, Schema};

/// Every element declaration, global or local, of the bindings that `T` belongs to.
pub fn declarations<T: Bound>() -> Result<impl Iterator<Item = Declaration>> {
    let schema = T::TARGET.schema()?;
    Ok(schema.all_elements().map(move |element| Declaration { schema, element }))
}

/// The declaration of an element. Several local ones may share a name.
#[derive(Clone, Copy)]
pub struct Declaration {
    schema: &'static Schema,
    element: &'static schema::Element,
}

impl Declaration {
    /// The element's namespace, which is empty for none.
    pub fn namespace(self) -> &'static str {
        self.schema.uri(&self.element.name)
    }

    /// The element's name, without a prefix.
    pub fn local(self) -> &'static str {
        self.element.name.local()
    }

    /// Whether it is declared at the top of its schema, and not within a type.
    pub fn is_global(self) -> bool {
        let global = self.schema.global_element(self.element.name.namespace, self.local());
        global.is_some_and(|id| std::ptr::eq(self.schema.element(id), self.element))
    }

    /// Whether `name` is this one's, but for letter case or a slip of the keyboard.
    pub fn resembles(self, name: &str) -> bool {
        crate::suggest::nearest(name, [self.local()]).is_some()
    }

    /// Validates an element of any name against the declared type.
    pub fn validate(self, element: Element<'_>) -> Result<()> {
        let expect = Expect::Type { type_id: self.element.type_id, name: None };
        element.scan(self.schema, expect, None, &mut |mut scanner| scanner.finish())
    }
}

impl fmt::Debug for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.element.name.qualified)
    }
}
