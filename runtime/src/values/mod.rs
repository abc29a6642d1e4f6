//! The types that generated bindings are made of, beside the datatypes.

mod any;
mod mixed;
mod nillable;
mod root;

pub(crate) use any::Binding;
pub use any::{AnyAttribute, AnyContent, AnyElement, AnyNode};
pub use mixed::{MixedPart, MixedText};
pub use nillable::{Nil, Nillable};
pub use root::Root;
