//! The types of the runtime that are read and written as generated ones are.

mod any;
mod held;
mod nillable;
mod root;
#[cfg(feature = "serde")]
mod serde;
mod stream;
mod stream_writer;

pub use nillable::{Nil, Nillable};
pub use root::Root;
pub use stream::{SendStream, Stream};
pub use stream_writer::StreamWriter;
