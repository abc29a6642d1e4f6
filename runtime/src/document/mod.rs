//! The types of the runtime that are read and written as generated ones are.

mod any;
mod nillable;
mod root;
#[cfg(feature = "serde")]
mod serde;
mod stream;

pub use nillable::{Nil, Nillable};
pub use root::Root;
pub use stream::Stream;
