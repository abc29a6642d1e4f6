//! Reading: the events of a text or a tree go through the validator, and from there into values.

mod events;
pub(crate) mod foreign;
mod reader;
mod scanner;
mod walk;

use events::Events;
pub use reader::Reader;
pub(crate) use scanner::{Scanner, Step, Strict};
pub(crate) use walk::{Edits, Item, Walk};
