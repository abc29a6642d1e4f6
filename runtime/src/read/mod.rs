//! Reading: the parser's events go through the validator, and from there into values.

mod foreign;
mod reader;
mod scanner;
mod stream;

use crate::bind::Bound;
use crate::xml::Input;
use crate::{Diagnostic, Limits, ReadOptions, Result, lenient};

#[cfg(feature = "serde")]
pub(crate) use foreign::{attribute as foreign_attribute, element as foreign_element};
pub use reader::Reader;
pub(crate) use scanner::{Scanner, Step};
pub use stream::Stream;

/// Reads a whole document. A type's root element must have `name`, if one is given.
pub(crate) fn document<'a, T: Bound>(
    input: Input<'a>,
    name: Option<&'a str>,
    options: &ReadOptions,
) -> Result<(T, Vec<Diagnostic>)> {
    let (schema, expect) = (T::TARGET.schema()?, T::TARGET.expect(name)?);
    lenient::read(schema, expect, input, options, &|input| {
        root(Scanner::new(schema, expect, input, options.limits), options.limits)
    })
}

/// Reads a global element, or a type as part of some document that its references may point into.
#[cfg(feature = "serde")]
pub(crate) fn part<T: Bound>(xml: &str) -> Result<T> {
    let (expect, limits) = (T::TARGET.expect(None)?, Limits::default());
    let mut scanner = Scanner::new(T::TARGET.schema()?, expect, Input::Text(xml), limits);
    if matches!(expect, crate::validate::Expect::Type { .. }) {
        scanner.validator.allow_dangling_references();
    }
    root(scanner, limits)
}

fn root<T: Bound>(scanner: Scanner<'_>, limits: Limits) -> Result<T> {
    let mut reader = Reader::new(scanner, limits);
    reader.scanner.advance()?;
    let value = reader.opened_element()?;
    reader.scanner.finish()?;
    Ok(value)
}
