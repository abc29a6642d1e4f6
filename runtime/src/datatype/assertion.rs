//! The `assertion` facet, whose tests a later layer evaluates.

use std::fmt::Debug;
use std::sync::Arc;

use super::parse::Fault;
use super::{Datatype, Kind, Scope, Value, lexical};
use crate::{Error, ErrorKind, Result};

/// A test that every value of a simple type must pass.
pub trait Assertion: Debug + Send + Sync {
    /// Checks a value that meets the other facets of `base`, the type that was restricted.
    ///
    /// After an error of the kind [`ErrorKind::Limit`], a union tries no further member.
    fn check(&self, value: &Value<'_>, base: &Arc<Datatype>) -> Result<()>;
}

#[derive(Debug, Clone)]
pub(super) struct Asserted {
    assertion: Arc<dyn Assertion>,
    base: Arc<Datatype>,
}

impl Datatype {
    /// Restricts `base` by assertions, which hold wherever a value is checked.
    pub fn asserting(base: &Arc<Self>, assertions: Vec<Arc<dyn Assertion>>) -> Arc<Self> {
        let mut facets = base.facets.clone();
        let asserted = |assertion| Asserted { assertion, base: Arc::clone(base) };
        facets.assertions.extend(assertions.into_iter().map(asserted));
        Arc::new(Self::new(base.version, base.kind.clone(), base.white_space, facets))
    }

    #[inline(never)]
    pub(super) fn check_assertions(&self, value: &Value<'_>) -> Result<(), Fault> {
        self.run_assertions(value).map_err(|error| match error.kind() {
            ErrorKind::Limit => Fault::Undecided,
            _ => Fault::Assertion,
        })
    }

    /// What the assertion says that refused `text`, in this type or in one of its parts.
    #[cold]
    pub(super) fn assertion_error(&self, text: &str, scope: Scope<'_>) -> Option<Error> {
        let undecided = |part: &Self, text| match part.check(text, scope) {
            Err(Fault::Undecided) => part.assertion_error(text, scope),
            _ => None,
        };
        match (self.check_before_assertions(text, scope), &self.kind) {
            (Ok(value), _) => self.run_assertions(&value).err(),
            (_, Kind::List(item)) => lexical::words(text).find_map(|word| undecided(item, word)),
            (_, Kind::Union(union)) => union.first(text, |_, member| undecided(member, text)),
            _ => None,
        }
    }

    fn run_assertions(&self, value: &Value<'_>) -> Result<()> {
        self.facets.assertions.iter().try_for_each(|it| it.assertion.check(value, &it.base))
    }
}
