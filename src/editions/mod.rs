//! Conversions between the editions, derived from the two schemas.
//!
//! A value's elements and attributes take the names that the other schema declares in their places,
//! and are read as the other type. So no conversion knows of any field.

mod pairs;

use xsdbind_runtime::inspect::Tree;

use self::pairs::Paired;
use crate::names::same_name;
use crate::{Bound, Result};

/// Converts a value of csd02 to its counterpart. Every type and global element has one.
///
/// The enums of unnamed choices, such as `LineStringChoice`, convert with the type that holds them.
/// Wildcard attributes keep their names.
///
/// ```
/// use edxl::prelude::*;
///
/// let old = edxl::csd02::xnl::PersonName::first_last("Ada", "Lovelace")?;
/// let new = old.to_csd04()?;
/// assert!(new.to_xml()?.contains("ElementType=\"FirstName\""));
/// assert_eq!(new.to_csd02()?, old);
/// # Ok::<(), edxl::Error>(())
/// ```
pub trait ToCsd04: Paired + Bound {
    /// The type of the same name in `csd04`.
    type Output: Bound;

    /// Keeps every value, spelling and wildcard attribute. Fails if the value breaks its schema, or
    /// has a wildcard attribute that csd04 declares and refuses.
    fn to_csd04(&self) -> Result<Self::Output> {
        Tree::of(self)?.read_renamed(corresponds)
    }
}

/// Converts a value of csd04 to its counterpart.
///
/// `LimitedString`, `FreeTextType` and `AlternateTextType` have none, and no other type holds them:
///
/// ```compile_fail,E0599
/// use edxl::prelude::*;
/// edxl::csd04::ct::FreeTextType::of("Road closed")?.to_csd02();
/// # Ok::<(), edxl::Error>(())
/// ```
pub trait ToCsd02: Paired + Bound {
    /// The type of the same name in `csd02`.
    type Output: Bound;

    /// Keeps every value, spelling and wildcard attribute. Fails if the value breaks its schema, or
    /// has a wildcard attribute that csd02 declares and refuses.
    fn to_csd02(&self) -> Result<Self::Output> {
        Tree::of(self)?.read_renamed(corresponds)
    }
}

fn corresponds(old: &str, new: &str) -> bool {
    let stem = |name| str::strip_suffix(name, "Type").or(str::strip_suffix(name, "Kind"));
    same_name(old, new) || stem(old).zip(stem(new)).is_some_and(|(old, new)| same_name(old, new))
}
