//! JSON as serde gave it, kept because keys may come in any order. Also the faults of its shape.

use std::fmt::{self, Write};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::scalar::Literal;
use crate::error::{printable, quoted};
use crate::stack::StackBudget;
use crate::suggest::nearest;
use crate::tree::{Extent, Tree};
use crate::validate::list_of;
use crate::xml::chars::find_illegal;
use crate::xml::escape::unwritable;
use crate::{Diagnostic, Error, ErrorKind, Limits, Result};

/// Each value with its key, if it has one, and before all that it holds.
#[derive(Default)]
pub(crate) struct Tokens {
    all: Vec<(Extent, Token)>,
    strings: String,
    /// XML can hold every character of those.
    is_writable: bool,
}

/// An array or object ends before the token of this index.
#[derive(Clone, Copy)]
pub(super) enum Token {
    Literal(Literal),
    String(Extent),
    Array(u32),
    Object(u32),
}

/// One value.
#[derive(Clone, Copy)]
pub(crate) struct Json<'j> {
    tokens: &'j Tokens,
    pub index: u32,
}

impl Tokens {
    pub fn at(&self, index: u32) -> Json<'_> {
        Json { tokens: self, index }
    }
}

impl<'j> Json<'j> {
    #[inline]
    pub(super) fn token(self) -> Token {
        self.tokens.all[self.index as usize].1
    }

    #[inline]
    pub fn key(self) -> &'j str {
        &self.tokens.strings[self.tokens.all[self.index as usize].0.range()]
    }

    /// Its place, as a tree keeps it.
    pub fn extent(self) -> Extent {
        Extent { start: self.index, end: self.index }
    }

    /// The next value that does not lie within this one.
    #[inline]
    pub fn after(self) -> Self {
        match self.token() {
            Token::Array(index) | Token::Object(index) => Self { index, ..self },
            _ => Self { index: self.index + 1, ..self },
        }
    }

    /// The items of an array, or the entries of an object.
    #[inline]
    pub fn items(self) -> impl Iterator<Item = Self> {
        let end = self.after().index;
        let within = move |item: Self| (item.index < end).then_some(item);
        std::iter::successors(within(Self { index: self.index + 1, ..self }), move |item| {
            within(item.after())
        })
    }

    pub fn get(self, key: &str) -> Option<Self> {
        self.items().find(|entry| entry.key() == key)
    }

    #[inline]
    pub fn as_str(self) -> Option<&'j str> {
        if let Token::String(text) = self.token() {
            Some(&self.tokens.strings[text.range()])
        } else {
            None
        }
    }

    /// The string that must stand here.
    pub fn string(self) -> Result<&'j str> {
        self.as_str().ok_or_else(|| self.misfit("a string"))
    }

    /// A text that was made from this value, if XML can hold it.
    #[inline]
    pub fn writable(self, text: &str) -> Result<&str> {
        let illegal = if self.tokens.is_writable { None } else { find_illegal(text) };
        illegal.map_or(Ok(text), |(_, c)| Err(self.fault(unwritable(c))))
    }

    /// The array that must stand here.
    pub fn array(self) -> Result<impl Iterator<Item = Self>> {
        if let Token::Array(_) = self.token() {
            Ok(self.items())
        } else {
            Err(self.misfit("an array"))
        }
    }

    /// The object that must stand here.
    pub fn object(self) -> Result<impl Iterator<Item = Self>> {
        if let Token::Object(_) = self.token() {
            Ok(self.items())
        } else {
            Err(self.misfit("an object"))
        }
    }

    /// The entry of the object of one key, an element's name, that must stand here.
    pub fn named(self) -> Result<Self> {
        const EXPECTED: &str = "an object whose one key is an element's name";
        match (self.token(), self.items().count()) {
            (Token::Object(_), 1) => Ok(self.tokens.at(self.index + 1)),
            (Token::Object(_), count) => Err(self.found(&format!("{count} keys"), EXPECTED)),
            _ => Err(self.misfit(EXPECTED)),
        }
    }

    /// Such as `$.info[0].@lang`.
    #[cold]
    pub fn path(self) -> String {
        let (mut path, mut outer) = ("$".to_owned(), self.tokens.at(0));
        let holds = |(_, item): &(_, Self)| (item.index..item.after().index).contains(&self.index);
        while let Some((number, item)) = outer.items().enumerate().find(holds) {
            let _ = match outer.token() {
                Token::Array(_) => write!(path, "[{number}]"),
                _ => write!(path, ".{}", printable(item.key())),
            };
            outer = item;
        }
        path
    }

    pub fn fault(self, fault: Diagnostic) -> Error {
        Diagnostic { path: Some(self.path()), ..fault }.into()
    }

    pub fn refuse(self, message: impl Into<String>) -> Error {
        self.fault(Diagnostic::new(ErrorKind::Value, message))
    }

    pub fn given_twice(self, key: &str) -> Error {
        self.refuse(format!("the key {} is given twice", quoted(key)))
    }

    pub fn misfit(self, expected: &str) -> Error {
        let kind = match self.token() {
            Token::Literal(Literal::Null) => "null",
            Token::Literal(Literal::Boolean(_)) => "a boolean",
            Token::Literal(_) => "a number",
            Token::String(_) => "a string",
            Token::Array(_) => "an array",
            Token::Object(_) => "an object",
        };
        self.found(kind, expected)
    }

    /// For a `thing` such as "key".
    #[cold]
    pub fn unknown(self, thing: &str, found: &str, known: &[&str]) -> Error {
        let bare = |key: &str| key.rsplit(['@', '$', ':']).next().map(str::to_lowercase);
        let same_name = known.iter().copied().find(|key| bare(key) == bare(found));
        let near = same_name.or_else(|| nearest(found, known.iter().copied()));
        self.fault(
            Diagnostic::new(ErrorKind::Unexpected, format!("unknown {thing} {}", quoted(found)))
                .expected(list_of(known.iter().map(|key| quoted(key)).collect(), "none"))
                .help(near.map(|near| format!("did you mean {}?", quoted(near)))),
        )
    }

    fn found(self, what: &str, expected: &str) -> Error {
        self.fault(Diagnostic::new(ErrorKind::Value, format!("found {what}")).expected(expected))
    }
}

impl<'de> Deserialize<'de> for Tokens {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // An array, an object that names an element, and the element's own object.
        const LEVELS_FOR_AN_ELEMENT: usize = 3;
        let limits = Limits::default();
        let mut taker = Taker {
            tokens: Self::default(),
            key: Extent::default(),
            levels_left: (limits.depth + 1) * LEVELS_FOR_AN_ELEMENT,
            stack: StackBudget::starting_here(limits.stack_bytes),
        };
        (&mut taker).deserialize(deserializer)?;
        Ok(Self { is_writable: find_illegal(&taker.tokens.strings).is_none(), ..taker.tokens })
    }
}

struct Taker {
    tokens: Tokens,
    /// That of the next value.
    key: Extent,
    levels_left: usize,
    stack: StackBudget,
}

/// Takes the key of the next value.
struct Key<'t>(&'t mut Taker);

impl Taker {
    #[inline]
    fn keep(&mut self, text: &str) -> Extent {
        let start = self.tokens.strings.len();
        self.tokens.strings.push_str(text);
        Extent::new(start, start + text.len())
    }

    #[inline]
    fn push<E: de::Error>(&mut self, token: Token) -> Result<(), E> {
        self.tokens.all.push((std::mem::take(&mut self.key), token));
        let is_too_large = self.tokens.strings.len().max(self.tokens.all.len()) > Tree::MOST_BYTES;
        if is_too_large { Err(E::custom(Tree::too_large())) } else { Ok(()) }
    }

    fn deeper<E: de::Error>(
        &mut self,
        take: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.levels_left == 0 || self.stack.is_spent() {
            return Err(E::custom("arrays and objects nest too deeply"));
        }
        self.levels_left -= 1;
        take(self).map(|()| self.levels_left += 1)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Taker {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key that is a string")
    }

    #[inline]
    fn visit_str<E: de::Error>(self, key: &str) -> Result<(), E> {
        self.0.key = self.0.keep(key);
        Ok(())
    }
}

macro_rules! literals {
    ($($method:ident($($value:ident: $type:ty)?) => $literal:expr;)*) => {$(
        fn $method<E: de::Error>(self $(, $value: $type)?) -> Result<(), E> {
            self.push(Token::Literal($literal))
        }
    )*};
}

impl<'de> Visitor<'de> for &mut Taker {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that JSON can hold")
    }

    literals! {
        visit_unit() => Literal::Null;
        visit_none() => Literal::Null;
        visit_bool(value: bool) => Literal::Boolean(value);
        visit_i64(value: i64) => Literal::Integer(value);
        visit_u64(value: u64) => Literal::Unsigned(value);
        visit_f64(value: f64) => Literal::Float(value);
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.deeper(|taker| taker.deserialize(deserializer))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        let text = self.keep(text);
        self.push(Token::String(text))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let index = self.tokens.all.len();
        self.push(Token::Array(0))?;
        self.deeper(|taker| {
            while access.next_element_seed(&mut *taker)?.is_some() {}
            Ok(())
        })?;
        self.tokens.all[index].1 = Token::Array(self.tokens.all.len() as u32);
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<(), A::Error> {
        let index = self.tokens.all.len();
        self.push(Token::Object(0))?;
        self.deeper(|taker| {
            while access.next_key_seed(Key(taker))?.is_some() {
                access.next_value_seed(&mut *taker)?;
            }
            Ok(())
        })?;
        let number = (self.tokens.all.len() == index + 2)
            .then(|| disguised_number(self.tokens.at(index as u32 + 1)))
            .flatten();
        self.tokens.all.truncate(if number.is_some() { index + 1 } else { usize::MAX });
        self.tokens.all[index].1 =
            number.map_or(Token::Object(self.tokens.all.len() as u32), Token::Literal);
        Ok(())
    }
}

/// If any crate in a build turns on its `arbitrary_precision`, serde_json gives numbers as maps.
fn disguised_number(entry: Json<'_>) -> Option<Literal> {
    let digits = entry.as_str().filter(|_| entry.key() == "$serde_json::private::Number")?;
    let integer =
        digits.parse().map(Literal::Integer).or_else(|_| digits.parse().map(Literal::Unsigned));
    integer.or_else(|_| digits.parse().map(Literal::Float)).ok()
}
