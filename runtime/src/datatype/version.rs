//! The two versions of XML Schema, and the built-in types of each.

use std::sync::{Arc, OnceLock};

use super::facet::Facets;
use super::{Builtin, Datatype, Kind, Whole};

/// A version of XML Schema. A type has that of the built-in types that it is made from.
///
/// Besides its new types and facets, 1.1 allows the year 0, `+INF`, a sign on an unsigned integer
/// and any text as an `anyURI`, and puts `NaN` within no bound.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Version {
    /// XML Schema 1.0, second edition.
    #[default]
    V1_0,
    /// XML Schema 1.1.
    V1_1,
}

impl Version {
    /// Its built-in types. Those of 1.0 come first, in the same places.
    pub const fn builtins(self) -> &'static [Builtin] {
        match self {
            Self::V1_0 => Builtin::EVERY.split_at(Builtin::AnyAtomicType as usize).0,
            Self::V1_1 => Builtin::EVERY,
        }
    }

    /// Its built-in type with this local name.
    pub fn builtin_named(self, name: &str) -> Option<Builtin> {
        self.builtins().iter().copied().find(|builtin| builtin.name() == name)
    }

    /// The type that a built-in derives from. In 1.1 that of a primitive is `anyAtomicType`.
    pub fn base_of(self, builtin: Builtin) -> Option<Builtin> {
        let is_below_atomic = self == Self::V1_1
            && builtin != Builtin::AnyAtomicType
            && builtin.derives_from(Builtin::AnyAtomicType);
        match builtin.base()? {
            Builtin::AnySimpleType if is_below_atomic => Some(Builtin::AnyAtomicType),
            base => Some(base),
        }
    }

    /// A built-in type under these rules. One that 1.0 lacks always follows 1.1.
    pub fn datatype(self, builtin: Builtin) -> &'static Arc<Datatype> {
        const COUNT: usize = Builtin::EVERY.len();
        static SHARED: [[OnceLock<Arc<Datatype>>; COUNT]; 2] =
            [const { [const { OnceLock::new() }; COUNT] }; 2];
        let version = if builtin >= Builtin::AnyAtomicType { Self::V1_1 } else { self };
        SHARED[version as usize][builtin as usize].get_or_init(|| {
            let kind = match builtin.item() {
                Some(item) => Kind::List(Arc::clone(version.datatype(item))),
                None => Kind::Atomic(builtin),
            };
            let datatype = Datatype::new(version, kind, builtin.white_space(), Facets::of(builtin));
            Arc::new(Datatype { whole: Some(Whole::Builtin(builtin)), ..datatype })
        })
    }
}
