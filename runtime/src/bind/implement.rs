//! What is the same for every generated type of a kind.
//!
//! rustc checks each expression here once for each field or variant of a schema, so there are as
//! few as can be, and no `?`, which costs five times what a call does. All that a program may never
//! call is `#[inline]`, and so is compiled only if it does.
//!
//! A call that leads to another type is generic over that type alone. Otherwise rustc would nest its
//! instances past the recursion limit, where many types hold each other.
//!
//! Nothing here may `allow` a lint, since that is an error in a crate that forbids it.

/// Gives a generated type its methods and traits. Only `xsdbind` writes calls of it.
///
/// `= SCHEMA["name"]` says what part of the schema the type stands for.
///
/// | Kind | Gets |
/// |---|---|
/// | `text Code(str)` | `new`, `as_str`, `TryFrom<&str>`, `Deref`, `FromStr`, `Display` |
/// | `value Day(xs::Date)`, `number Age(u8)` | `new`, `into_inner`, `TryFrom`, `Deref`, `FromStr`, `Display` |
/// | `list Codes(Code)` | `From<Vec<_>>`, `FromIterator`, `Deref`, `DerefMut`, `FromStr`, `Display` |
/// | `enumeration Colour { "red" => Red, }` | `ALL`, `as_str`, `Debug`, `FromStr`, `Display` |
/// | `union Size { 0 => Int, }` | `FromStr`, `Display` |
/// | `type Order` | `from_xml_as`, `to_xml_as` and `validate`, if it stands for a type. With `: Default`, that too, by `new` |
/// | `struct Order { id: attribute, }` | The same, and `Debug` |
/// | `enum Shape by ElementName { "circle" => Circle: content, }` | The same |
/// | `element Order(OrderType)` | For `tags::Order`, what [`Root`](crate::Root) needs |
/// | `document Document { "order" => Order, }` | `from_xml`, `to_xml` and the like, as [`Root`](crate::Root) has them |
/// | `serde Order` | `Serialize`, `Deserialize` |
/// | `table ComplexType [..]` | Is `&[..]`, with each entry a constant, which rustc checks in less memory |
///
/// Each also gets the traits of [`bind`](crate::bind) by which it is read and written. A field or
/// variant names the method of [`Reader`](crate::bind::Reader) that reads it: as `[optional]` if it
/// may be empty, and as `(text)` if it is complete only after the last child.
#[macro_export]
macro_rules! implement {
    (element $tag:ident($content:ty) = $set:ident[$name:tt]) => {
        impl $crate::bind::Tag for tags::$tag {
            type Content = $content;
            const TARGET: $crate::bind::Target = $set.element($name);
        }
    };
    (struct $type:ident $(: $default:ident)? $(= $set:ident[$name:tt])? {
        $($field:ident: $($required:ident)? $([$optional:ident])? $(($last:ident))?,)*
    }) => {
        $crate::implement!(type $type $(: $default)? $(= $set[$name])?);
        $crate::implement!(@content $type(self, reader, sink) show_fields(stringify!($type $($field)*)) {
            use $crate::bind::parts::{self, Field as FIELD};
            Ok(Self { $($field:
                $({ match reader.$required() { Ok(value) => value, Err(error) => return Err(error) } })?
                $(FIELD::$optional(reader))?
                $(parts::$last())?,
            )* })
            $($(.and_then(|mut value| { value.$field = reader.$last()?; Ok(value) }))?)*
        } {
            $(sink.$($required)? $($optional)? $($last)?(&self.$field);)*
        });
    };
    (enum $type:ident by $selector:ident $(= $set:ident[$name:tt])? {
        $($label:tt => $variant:ident: $read:ident,)*
    }) => {
        $($crate::implement!(type $type = $set[$name]);)?
        $crate::implement!(@content $type(self, reader, sink) show_variant() {
            match $crate::bind::parts::Selector::$selector.read(reader) {
                $($label => reader.$read().map(Self::$variant),)*
                _ => Err(reader.mismatch()),
            }
        } {
            use $crate::bind::parts::{Selector, give_variant};
            let by = Selector::$selector;
            match *self {
                $(Self::$variant(ref value) => give_variant::$read(sink, by, stringify!($variant), $label, value),)*
            }
        });
    };
    (@content $type:ident($self:ident, $reader:ident, $sink:ident) $show:ident($($names:expr)?) $read:tt $parts:tt) => {
        impl $crate::bind::parts::Parts for $type {
            #[inline]
            fn parts<SINK: $crate::bind::parts::Sink>(&$self, $sink: &mut SINK) $parts
        }
        impl $crate::bind::Content for $type {
            fn read($reader: &mut $crate::bind::Reader<'_>) -> $crate::Result<Self> $read
            fn write(&self, writer: &mut $crate::bind::Writer<'_>) -> $crate::Result<()> {
                $crate::bind::parts::Parts::write_parts(self, writer)
            }
        }
        impl ::std::fmt::Debug for $type {
            #[inline]
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                $crate::bind::parts::Parts::$show(self, f $(, $names)?)
            }
        }
    };
    (type $type:ident $(: $default:ident)? $(= $set:ident[$name:tt])?) => {
        $(impl ::std::default::$default for $type {
            #[inline]
            fn default() -> Self { Self::new() }
        })?
        $(impl $type {
            /// Reads a document whose root is named `name`, as `{namespace}local` or `local`.
            pub fn from_xml_as(name: &str, xml: impl AsRef<[u8]>) -> $crate::Result<Self> {
                $crate::bind::from_xml_as(name, xml.as_ref())
            }
            /// Writes a document whose root is named `name`, as `{namespace}local` or `local`.
            #[inline]
            pub fn to_xml_as(&self, name: &str) -> $crate::Result<String> { $crate::bind::to_xml_as(self, name) }
            /// Checks the value against the schema.
            #[inline]
            pub fn validate(&self) -> $crate::Result<()> { $crate::bind::validate(self) }
        }
        impl $crate::bind::Bound for $type {
            const TARGET: $crate::bind::Target = $set.type_named($name);
        })?
    };
    (enumeration $type:ident = $set:ident[$name:tt] { $($text:tt => $variant:ident,)* }) => {
        impl $type {
            /// Every value, in the order of the schema.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
            /// The value as the schema spells it.
            pub const fn as_str(self) -> &'static str { (&[$($text,)*])[self as usize] }
        }
        impl ::std::fmt::Debug for $type {
            #[inline]
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.write_str((&[$(stringify!($variant),)*])[*self as usize])
            }
        }
        $crate::implement!(@simple $type = $set[$name] (self, value, out) display(self)
            { value.variant(Self::ALL, Self::as_str) } { out.push_str(self.as_str()) });
    };
    (union $type:ident = $set:ident[$name:tt] { $($index:tt => $variant:ident $(: $push:ident)?,)* }) => {
        $crate::implement!(@simple $type = $set[$name] (self, value, out) display(self) {
            match value.member()? { $(($index, member) => member.get().map(Self::$variant),)* _ => None }
        } {
            match self { $(Self::$variant(value) => $crate::implement!(@member out value $index $($push)?),)* }
        });
    };
    (@member $out:ident $value:ident $index:tt) => { $crate::bind::Simple::write_text($value, $out) };
    (@member $out:ident $value:ident $index:tt $push:ident) => { $out.$push::<Self>($index, $value) };
    (text $type:ident($target:ty) = $set:ident[$name:tt]) => {
        impl $type {
            /// Checks the text against the type's facets.
            pub fn new(text: impl AsRef<str>) -> $crate::Result<Self> { $crate::bind::parse(text.as_ref()) }
            /// The text.
            #[inline]
            pub fn as_str(&self) -> &str { self.0.as_str() }
        }
        $crate::implement!(@try_from $type(&str));
        $crate::implement!(@wrapper $type($target) = $set[$name] self display(self));
    };
    (value $type:ident($inner:ty) = $set:ident[$name:tt]) => {
        $crate::implement!(@value $type($inner) = $set[$name] self display(self));
    };
    (number $type:ident($inner:ty) = $set:ident[$name:tt]) => {
        $crate::implement!(@value $type($inner) = $set[$name] self display_number(&self.0));
    };
    (list $type:ident($item:ty) = $set:ident[$name:tt]) => {
        impl From<Vec<$item>> for $type {
            #[inline]
            fn from(items: Vec<$item>) -> Self { Self(items) }
        }
        // No generated type is named in capitals alone, so `ITER` hides none.
        impl FromIterator<$item> for $type {
            fn from_iter<ITER: IntoIterator<Item = $item>>(items: ITER) -> Self { Self(Vec::from_iter(items)) }
        }
        impl ::std::ops::DerefMut for $type {
            #[inline]
            fn deref_mut(&mut self) -> &mut Vec<$item> { &mut self.0 }
        }
        $crate::implement!(@wrapper $type(Vec<$item>) = $set[$name] self display(self));
    };
    (@value $type:ident($inner:ty) $($rest:tt)*) => {
        impl $type {
            /// Checks the value against the type's facets.
            #[inline]
            pub fn new(value: $inner) -> $crate::Result<Self> { $crate::bind::restrict(&value) }
            /// The value.
            #[inline]
            pub fn into_inner(self) -> $inner { self.0 }
        }
        $crate::implement!(@try_from $type($inner));
        $crate::implement!(@wrapper $type($inner) $($rest)*);
    };
    (@try_from $type:ident($source:ty)) => {
        impl TryFrom<$source> for $type {
            type Error = $crate::Error;
            #[inline]
            fn try_from(value: $source) -> $crate::Result<Self> { Self::new(value) }
        }
    };
    (@wrapper $type:ident($target:ty) = $set:ident[$name:tt] $self:ident $display:ident $shown:tt) => {
        impl ::std::ops::Deref for $type {
            type Target = $target;
            #[inline]
            fn deref(&self) -> &$target { &self.0 }
        }
        $crate::implement!(@simple $type = $set[$name] ($self, value, out) $display $shown
            { value.get().map(Self) } { $crate::bind::Simple::write_text(&$self.0, out) });
    };
    (@simple $type:ident = $set:ident[$name:tt] ($self:ident, $value:ident, $out:ident)
        $display:ident($shown:expr) $read:tt $write:tt) => {
        impl ::std::str::FromStr for $type {
            type Err = $crate::Error;
            #[inline]
            fn from_str(text: &str) -> $crate::Result<Self> { $crate::bind::parse(text) }
        }
        impl ::std::fmt::Display for $type {
            #[inline]
            fn fmt(&$self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result { $crate::bind::$display($shown, f) }
        }
        impl $crate::bind::Bound for $type {
            const TARGET: $crate::bind::Target = $set.type_named($name);
        }
        impl $crate::bind::Simple for $type {
            #[inline]
            fn from_checked($value: $crate::bind::Checked<'_>) -> Option<Self> $read
            #[inline]
            fn write_text(&$self, $out: &mut $crate::bind::TextOut<'_>) $write
        }
    };
    (document $type:ident = $set:ident { $($label:tt => $variant:ident,)* }) => {
        impl $type {
            /// Reads and validates a document.
            pub fn from_xml(xml: impl AsRef<[u8]>) -> $crate::Result<Self> {
                Ok(Self::from_xml_with(xml, &$crate::ReadOptions::default())?.0)
            }
            /// Reads and validates a document from a stream, which need not be buffered.
            pub fn from_reader(reader: impl ::std::io::Read) -> $crate::Result<Self> {
                Ok(Self::from_reader_with(reader, &$crate::ReadOptions::default())?.0)
            }
            /// Reads with other limits, or leniently. Gives the warnings too.
            pub fn from_xml_with(xml: impl AsRef<[u8]>, options: &$crate::ReadOptions) -> $crate::Result<(Self, Vec<$crate::Diagnostic>)> {
                $crate::bind::from_xml(xml.as_ref(), options)
            }
            /// Reads from a stream with other limits, or leniently. Gives the warnings too.
            pub fn from_reader_with(reader: impl ::std::io::Read, options: &$crate::ReadOptions) -> $crate::Result<(Self, Vec<$crate::Diagnostic>)> {
                $crate::bind::from_reader(reader, options)
            }
            /// Validates and writes the document, in UTF-8.
            #[inline]
            pub fn to_xml(&self) -> $crate::Result<String> { self.to_xml_with(&$crate::WriteOptions::default()) }
            /// Writes with other options, such as indentation.
            #[inline]
            pub fn to_xml_with(&self, options: &$crate::WriteOptions) -> $crate::Result<String> { $crate::bind::to_xml(self, options) }
            /// Validates and writes the document. The stream gets nothing unless all of it is valid.
            pub fn to_writer(&self, writer: impl ::std::io::Write) -> $crate::Result<()> { $crate::bind::to_writer(self, writer) }
            /// Checks everything that writing would.
            #[inline]
            pub fn validate(&self) -> $crate::Result<()> { $crate::bind::validate(self) }
        }
        impl $crate::bind::Bound for $type {
            const TARGET: $crate::bind::Target = $set.document();
        }
        impl $crate::bind::Content for $type {
            #[inline]
            fn read(reader: &mut $crate::bind::Reader<'_>) -> $crate::Result<Self> {
                match reader.element_name() {
                    $($label => reader.content().map(Self::$variant),)*
                    _ => Err(reader.mismatch()),
                }
            }
            #[inline]
            fn write(&self, writer: &mut $crate::bind::Writer<'_>) -> $crate::Result<()> {
                match *self { $(Self::$variant(ref root) => root.write(writer),)* }
            }
        }
    };
    (table $type:ident [$($entry:expr,)*]) => { &[$({ const ENTRY: $type = $entry; ENTRY },)*] };
    (serde $type:ty) => {
        impl $crate::bind::serde::Serialize for $type {
            fn serialize<S: $crate::bind::serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $crate::bind::serialize(self, serializer)
            }
        }
        impl<'de> $crate::bind::serde::Deserialize<'de> for $type {
            fn deserialize<D: $crate::bind::serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::bind::deserialize(deserializer)
            }
        }
    };
}
