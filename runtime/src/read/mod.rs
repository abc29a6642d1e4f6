//! Reading: the events of a text or a tree go through the validator, and from there into values.

mod aliases;
mod events;
pub(crate) mod foreign;
mod reader;
mod scanner;
mod walk;

pub(crate) use aliases::respell;
use events::Events;
pub use reader::Reader;
pub(crate) use scanner::{Scanner, Step, Strict};
pub(crate) use walk::{Edits, Item, Walk};
