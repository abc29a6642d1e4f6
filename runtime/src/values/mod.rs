//! Plain data that the reader makes and the writer takes, beside the datatypes.

mod any;
mod hints;
mod mixed;

pub use any::{AnyAttribute, AnyContent, AnyElement, AnyNode, OpenElement};
pub(crate) use hints::{Hint, Hints, Original};
pub use mixed::{MixedPart, MixedText};
