//! How Rust types are made from checked values, and written as text.

mod format;
mod spelled;
mod standard;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::{fmt, ptr};

use crate::datatype::lexical::{has_byte_below, normalize};
use crate::datatype::qname::QName;
use crate::datatype::{Builtin, Datatype, Scope, Value, Variety, Whole};
use crate::error::quoted;
use crate::xml::chars::is_char;
use crate::{Diagnostic, Error, ErrorKind, Result};

pub(crate) use format::Numeral;
pub use format::{display, display_number};
pub use spelled::Spelled;

/// A Rust type that holds the values of a simple type.
pub trait Simple {
    /// Takes a checked value, unless it is of another type.
    fn from_checked(value: Checked<'_>) -> Option<Self>
    where
        Self: Sized;

    /// Writes the value's text, without escaping it.
    fn write_text(&self, out: &mut TextOut<'_>);
}

/// A value that has passed every check of its simple type.
#[derive(Debug)]
pub struct Checked<'a> {
    value: Value<'a>,
    text: &'a str,
    datatype: &'a Datatype,
}

/// Where a value writes its text.
pub struct TextOut<'a> {
    buffer: &'a mut String,
    /// Without one, names are expanded.
    names: Option<&'a mut dyn QNameSpeller>,
    fault: Option<&'static str>,
    /// What the text is, if it is one number.
    pub(crate) numeral: Option<Numeral>,
    /// What is known of so many bytes, from the first. They need no escaping.
    proof: Option<(Proof, usize)>,
}

/// Why a text needs no check. Only the runtime's own types can give one.
#[derive(Clone, Copy)]
enum Proof {
    /// It spells a Rust value, which cannot but be of this type.
    Whole(Whole),
    /// It passed the checks of the type at this address. Those of generated code are never freed.
    CheckedBy(usize),
}

/// Gives a QName the prefix that it has in the document being written.
pub(crate) trait QNameSpeller {
    fn spell(&mut self, name: &QName, out: &mut String);
}

impl<'a> Checked<'a> {
    /// The value as a `T`, unless it is of another type.
    #[inline]
    pub fn get<T: Simple>(self) -> Option<T> {
        T::from_checked(self)
    }

    /// For a union, the index of the member that accepted the value, and the value as that member's.
    pub fn member(self) -> Option<(usize, Self)> {
        let (Value::Union(index, value), Variety::Union(members)) =
            (self.value, self.datatype.variety())
        else {
            return None;
        };
        Some((index, Self::new(*value, self.text, members.get(index)?)))
    }

    /// For an enumeration, the one of `all` whose literal spells the value.
    pub fn variant<T: Copy>(self, all: &[T], as_str: fn(T) -> &'static str) -> Option<T> {
        let index = self.variant_index(&|index| all.get(index).copied().map(as_str))?;
        all.get(index).copied()
    }

    #[inline(never)]
    fn variant_index(self, literal_at: &dyn Fn(usize) -> Option<&'static str>) -> Option<usize> {
        let find = |is_it: &dyn Fn(&str) -> bool| (0..).map_while(literal_at).position(is_it);
        let Some(enumeration) = self.datatype.enumeration() else {
            return self.member()?.1.variant_index(literal_at);
        };
        let index = enumeration.position(&self.value)?;
        let matched = enumeration.literal(index);
        (literal_at(index) == Some(matched))
            .then_some(index)
            .or_else(|| find(&|literal| literal == matched))
            .or_else(|| find(&|literal| enumeration.spells(literal, &self.value)))
    }

    #[inline]
    pub(crate) fn new(value: Value<'a>, text: &'a str, datatype: &'a Datatype) -> Self {
        Self { value, text, datatype }
    }

    pub(crate) fn parts(&self) -> (&Value<'a>, &'a str, &'a Datatype) {
        (&self.value, self.text, self.datatype)
    }

    #[inline]
    pub(crate) fn into_value(self) -> Value<'a> {
        self.value.into_plain()
    }

    /// The value, if it is one of `builtin`, so that no `xs` type can be made from a wider one.
    #[inline]
    pub(crate) fn into_builtin(self, builtin: Builtin) -> Option<Value<'a>> {
        match self.datatype.variety() {
            Variety::Atomic(own) if own == builtin || own.derives_from(builtin) => Some(self.value),
            _ => self.datatype.version().datatype(builtin).parse(self.text, Scope::Expanded).ok(),
        }
    }

    pub(crate) fn normalized(&self) -> Cow<'a, str> {
        normalize(self.text, self.datatype.white_space_of(&self.value))
    }

    pub(crate) fn has_qnames(&self) -> bool {
        let is_name =
            |value: &Value<'_>| matches!(value.plain(), Value::QName(_) | Value::Notation(_));
        match self.value.plain() {
            Value::List(items) => items.iter().any(is_name),
            value => is_name(value),
        }
    }
}

impl<'a> TextOut<'a> {
    /// Appends text.
    #[inline]
    pub fn push_str(&mut self, text: &str) {
        self.buffer.push_str(text);
    }

    pub(crate) fn push_member_of(
        &mut self,
        union: Option<&Datatype>,
        index: usize,
        value: &dyn Simple,
    ) {
        let start = self.buffer.len();
        value.write_text(self);
        let (Some(union), text) = (union, &self.buffer[start..]) else { return };
        let Variety::Union(members) = union.variety() else { return };
        let parse = |datatype: &Datatype, text: &str| {
            datatype.parse(text, Scope::Expanded).ok().map(Value::into_owned)
        };
        let is_taken = |text: &str| {
            members.iter().take(index).any(|earlier| earlier.parse(text, Scope::Expanded).is_ok())
        };
        let Some(member) = members.get(index).filter(|_| is_taken(text)) else { return };
        let digit = if text == "true" { "1" } else { "0" };
        let spellings = [
            format!("{text}.0"),
            format!("{text}E0"),
            format!("+{text}"),
            digit.to_owned(),
            text.to_lowercase(),
        ];
        let meant = parse(member, text);
        if let Some(spelling) = spellings.iter().find(|spelling| {
            !is_taken(spelling) && meant.is_some() && parse(member, spelling) == meant
        }) {
            self.buffer.replace_range(start.., spelling);
            self.proof = None;
        }
    }

    pub(crate) fn new(buffer: &'a mut String, names: &'a mut dyn QNameSpeller) -> Self {
        Self { buffer, names: Some(names), fault: None, numeral: None, proof: None }
    }

    pub(crate) fn expanded(buffer: &'a mut String) -> Self {
        Self { buffer, names: None, fault: None, numeral: None, proof: None }
    }

    /// Why the text would not read back as the same value, if it would not.
    pub(crate) fn fault(&self) -> Option<&'static str> {
        self.fault
    }

    /// Whether all the text is known to be valid for `datatype`.
    #[inline(always)]
    pub(crate) fn is_proved(&self, datatype: &Datatype) -> bool {
        self.whole_proof().is_some_and(|proof| match proof {
            Proof::Whole(whole) => datatype.whole() == Some(whole),
            Proof::CheckedBy(address) => address == ptr::from_ref(datatype).addr(),
        })
    }

    /// Whether all the text is known to need no escaping.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.whole_proof().is_some()
    }

    #[inline(always)]
    fn whole_proof(&self) -> Option<Proof> {
        self.proof.filter(|(_, length)| *length == self.buffer.len()).map(|(proof, _)| proof)
    }

    /// Appends, by `push`, text of which `proof` holds.
    #[inline(always)]
    fn push_proved(&mut self, proof: Proof, push: impl FnOnce(&mut String)) {
        let is_first = self.buffer.is_empty();
        push(self.buffer);
        self.proof = is_first.then_some((proof, self.buffer.len()));
    }

    pub(crate) fn buffer(&mut self) -> &mut String {
        self.buffer
    }

    pub(crate) fn push_name(&mut self, name: &QName) {
        match &mut self.names {
            Some(names) => names.spell(name, self.buffer),
            None => name.write_expanded(self.buffer),
        }
    }
}

impl fmt::Debug for TextOut<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextOut").field("buffer", &self.buffer).finish_non_exhaustive()
    }
}

/// Reads text that comes from no document.
pub(crate) fn parse<T: Simple>(datatype: &Datatype, text: &str) -> Result<T> {
    T::from_checked(check(datatype, text)?).ok_or_else(|| misfit(text, std::any::type_name::<T>()))
}

#[inline(never)]
fn check<'a>(datatype: &'a Datatype, text: &'a str) -> Result<Checked<'a>> {
    if (!text.is_ascii() || has_byte_below(text, b' '))
        && let Some(c) = text.chars().find(|c| !is_char(*c))
    {
        return Err(refusal(text, &format!("holds U+{:04X}, which XML cannot hold", u32::from(c))));
    }
    Ok(Checked::new(datatype.parse(text, Scope::Expanded)?, text, datatype))
}

#[cold]
fn misfit(text: &str, rust_type: &str) -> Error {
    refusal(text, &format!("does not fit `{rust_type}`"))
}

/// The text that [`parse`] reads back as `value`.
pub(crate) fn to_text(value: &dyn Simple) -> Result<String> {
    let mut text = String::new();
    let mut out = TextOut::expanded(&mut text);
    value.write_text(&mut out);
    match out.fault() {
        Some(fault) => Err(refusal(&text, &format!("cannot be written: {fault}"))),
        None => Ok(text),
    }
}

#[cold]
fn refusal(text: &str, complaint: &str) -> Error {
    Diagnostic::new(ErrorKind::Value, format!("{} {complaint}", quoted(text))).found(text).into()
}
