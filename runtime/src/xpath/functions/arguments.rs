//! Converts the arguments of a call to the types that a function declares.

use compact_str::{CompactString, ToCompactString};

use crate::datatype::Builtin;
use crate::xpath::eval::{Evaluator, Focus, Item, Sequence, at_most_one};
use crate::xpath::fault::{Fault, Result, mistyped};
use crate::xpath::nodes::Node;
use crate::xpath::regex::Regex;
use crate::xpath::value::{Atomic, Scalar};

/// Each argument can be taken once. One that was left out is empty.
pub(super) struct Call<'c, 'a> {
    pub evaluator: &'c mut Evaluator<'a>,
    pub name: &'static str,
    pub arguments: Vec<Sequence>,
    /// The regex, if it is a constant.
    pub regex: Option<&'c Regex>,
    pub focus: Focus<'c>,
}

impl Call<'_, '_> {
    pub fn has(&self, index: usize) -> bool {
        index < self.arguments.len()
    }

    pub fn items(&mut self, index: usize) -> Sequence {
        self.arguments.get_mut(index).map(std::mem::take).unwrap_or_default()
    }

    pub fn atoms(&mut self, index: usize) -> Result<Vec<Atomic>> {
        let items = self.items(index);
        self.evaluator.atomize(items)
    }

    pub fn atom(&mut self, index: usize) -> Result<Option<Atomic>> {
        let atoms = self.atoms(index)?;
        self.single(index, atoms)
    }

    /// An argument of the type `builtin*`.
    pub fn all_of(&mut self, index: usize, builtin: Builtin) -> Result<Vec<Atomic>> {
        let atoms = self.atoms(index)?;
        let convert = |atom: Atomic| match builtin {
            _ if atom.is(builtin) => Ok(atom),
            Builtin::String if atom.is(Builtin::AnyUri) => atom.cast_as(builtin),
            Builtin::Double if atom.is_number() => atom.cast_as(builtin),
            _ if atom.is_untyped() => atom.cast_as(builtin),
            _ => Err(self.misfit(
                index,
                &format!("an `xs:{}`, not an {}", builtin.name(), atom.type_name()),
            )),
        };
        atoms.into_iter().map(convert).collect()
    }

    /// An argument of the type `builtin?`.
    pub fn optional(&mut self, index: usize, builtin: Builtin) -> Result<Option<Scalar>> {
        let atoms = self.all_of(index, builtin)?;
        Ok(self.single(index, atoms)?.map(|atom| atom.value))
    }

    pub fn optional_string(&mut self, index: usize) -> Result<Option<CompactString>> {
        let Some(Scalar::String(text)) = self.optional(index, Builtin::String)? else {
            return Ok(None);
        };
        // Functions go through strings a character at a time, which is slower than copying them.
        self.evaluator.meter.step(text.len() / 4)?;
        Ok(Some(text))
    }

    /// An `xs:string?`, where nothing counts as the empty string.
    pub fn string(&mut self, index: usize) -> Result<CompactString> {
        Ok(self.optional_string(index)?.unwrap_or_default())
    }

    pub fn required_string(&mut self, index: usize) -> Result<CompactString> {
        self.optional_string(index)?.ok_or_else(|| self.misfit(index, "a string"))
    }

    /// The only argument as an `xs:string?`, or the string value of the context item.
    pub fn string_or_context(&mut self) -> Result<CompactString> {
        if self.has(0) { self.string(0) } else { self.string_value() }
    }

    /// The string value of the only argument, or of the context item.
    pub fn string_value(&mut self) -> Result<CompactString> {
        Ok(match self.item_or_context(0)? {
            Some(Item::Node(node)) => {
                self.evaluator.nodes.string(node, &mut self.evaluator.meter)?.into()
            }
            Some(Item::Atomic(atom)) => atom.to_compact_string(),
            None => CompactString::default(),
        })
    }

    pub fn double(&mut self, index: usize) -> Result<f64> {
        match self.optional(index, Builtin::Double)? {
            Some(Scalar::Floating(value)) => Ok(value),
            _ => Err(self.misfit(index, "a number")),
        }
    }

    /// An `xs:integer`, or the nearest that fits.
    pub fn integer(&mut self, index: usize) -> Result<i64> {
        match self.optional(index, Builtin::Integer)? {
            Some(Scalar::Decimal(value)) => Ok(value.saturated()),
            _ => Err(self.misfit(index, "an integer")),
        }
    }

    pub fn item_or_context(&mut self, index: usize) -> Result<Option<Item>> {
        if !self.has(index) {
            return self.focus.item().cloned().map(Some);
        }
        let items = self.items(index);
        self.single(index, items)
    }

    pub fn node_or_context(&mut self, index: usize) -> Result<Option<Node>> {
        self.item_or_context(index)?.map(|item| item.node("XPTY0004")).transpose()
    }

    pub fn required_node(&mut self, index: usize) -> Result<Node> {
        self.node_or_context(index)?.ok_or_else(|| self.misfit(index, "a node"))
    }

    /// Which positions, from 1, lie in the range that a start and an optional length give.
    pub fn window(&mut self, index: usize) -> Result<impl Fn(usize) -> bool + use<>> {
        let start = super::numbers::round_half_up(self.double(index)?);
        let end = match self.has(index + 1) {
            true => start + super::numbers::round_half_up(self.double(index + 1)?),
            false => f64::INFINITY,
        };
        Ok(move |position| (start..end).contains(&(position as f64)))
    }

    pub fn misfit(&self, index: usize, wanted: &str) -> Fault {
        mistyped(format!("argument {} of `{}` must be {wanted}", index + 1, self.name))
    }

    fn single<T>(&self, index: usize, items: Vec<T>) -> Result<Option<T>> {
        let count = items.len();
        at_most_one(items, "").map_err(|_| self.misfit(index, &format!("one item, not {count}")))
    }
}
