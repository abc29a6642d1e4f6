//! Content models as languages: the sequences of children that they accept.

mod expression;
mod inclusion;
mod machine;
mod precedence;
mod search;
mod subsumption;

pub(crate) use expression::{Expression, Kind, Standing, Symbols, UNBOUNDED};
pub(crate) use inclusion::{Inclusion, Language, LeafPairs, inclusion};
pub(super) use precedence::{Precedence, precedence};
pub(super) use subsumption::{Contents, Subsumption, Taker, subsumption};
