//! The built-in types and their family tree.

use super::WhiteSpace;

macro_rules! builtins {
    ($($variant:ident $name:literal $base:expr,)*) => {
        /// A type that XML Schema itself defines.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Builtin {
            $(#[doc = concat!("`xs:", $name, "`.")] $variant,)*
        }

        impl Builtin {
            /// Those of 1.0, each after its base, and then those that 1.1 adds.
            pub(super) const EVERY: &[Self] = &[$(Self::$variant),*];

            /// The local name, such as `dateTime`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The type that this one derives from, passing over `anyAtomicType`. `anySimpleType` has none.
            pub fn base(self) -> Option<Self> {
                match self {
                    $(Self::$variant => $base,)*
                }
            }
        }
    };
}

builtins! {
    AnySimpleType "anySimpleType" None,
    String "string" Some(Self::AnySimpleType),
    NormalizedString "normalizedString" Some(Self::String),
    Token "token" Some(Self::NormalizedString),
    Language "language" Some(Self::Token),
    Name "Name" Some(Self::Token),
    NcName "NCName" Some(Self::Name),
    Id "ID" Some(Self::NcName),
    IdRef "IDREF" Some(Self::NcName),
    IdRefs "IDREFS" Some(Self::AnySimpleType),
    Entity "ENTITY" Some(Self::NcName),
    Entities "ENTITIES" Some(Self::AnySimpleType),
    NmToken "NMTOKEN" Some(Self::Token),
    NmTokens "NMTOKENS" Some(Self::AnySimpleType),
    Boolean "boolean" Some(Self::AnySimpleType),
    Decimal "decimal" Some(Self::AnySimpleType),
    Integer "integer" Some(Self::Decimal),
    NonPositiveInteger "nonPositiveInteger" Some(Self::Integer),
    NegativeInteger "negativeInteger" Some(Self::NonPositiveInteger),
    Long "long" Some(Self::Integer),
    Int "int" Some(Self::Long),
    Short "short" Some(Self::Int),
    Byte "byte" Some(Self::Short),
    NonNegativeInteger "nonNegativeInteger" Some(Self::Integer),
    UnsignedLong "unsignedLong" Some(Self::NonNegativeInteger),
    UnsignedInt "unsignedInt" Some(Self::UnsignedLong),
    UnsignedShort "unsignedShort" Some(Self::UnsignedInt),
    UnsignedByte "unsignedByte" Some(Self::UnsignedShort),
    PositiveInteger "positiveInteger" Some(Self::NonNegativeInteger),
    Float "float" Some(Self::AnySimpleType),
    Double "double" Some(Self::AnySimpleType),
    Duration "duration" Some(Self::AnySimpleType),
    DateTime "dateTime" Some(Self::AnySimpleType),
    Time "time" Some(Self::AnySimpleType),
    Date "date" Some(Self::AnySimpleType),
    GYearMonth "gYearMonth" Some(Self::AnySimpleType),
    GYear "gYear" Some(Self::AnySimpleType),
    GMonthDay "gMonthDay" Some(Self::AnySimpleType),
    GDay "gDay" Some(Self::AnySimpleType),
    GMonth "gMonth" Some(Self::AnySimpleType),
    HexBinary "hexBinary" Some(Self::AnySimpleType),
    Base64Binary "base64Binary" Some(Self::AnySimpleType),
    AnyUri "anyURI" Some(Self::AnySimpleType),
    QName "QName" Some(Self::AnySimpleType),
    Notation "NOTATION" Some(Self::AnySimpleType),
    AnyAtomicType "anyAtomicType" Some(Self::AnySimpleType),
    DateTimeStamp "dateTimeStamp" Some(Self::DateTime),
    DayTimeDuration "dayTimeDuration" Some(Self::Duration),
    YearMonthDuration "yearMonthDuration" Some(Self::Duration),
    Error "error" Some(Self::AnySimpleType),
}

impl Builtin {
    /// The type of 1.0 with this local name.
    pub fn from_name(name: &str) -> Option<Self> {
        super::Version::V1_0.builtin_named(name)
    }

    /// The primitive ancestor. A type that has none gives itself.
    pub fn primitive(self) -> Self {
        match self.base() {
            None | Some(Self::AnySimpleType) => self,
            Some(base) => base.primitive(),
        }
    }

    /// Whether this is `ancestor` or derives from it.
    pub fn derives_from(self, ancestor: Self) -> bool {
        if ancestor == Self::AnyAtomicType {
            return !matches!(self, Self::AnySimpleType | Self::Error) && self.item().is_none();
        }
        self == ancestor || self.base().is_some_and(|base| base.derives_from(ancestor))
    }

    /// The item type of a built-in list.
    pub fn item(self) -> Option<Self> {
        match self {
            Self::IdRefs => Some(Self::IdRef),
            Self::Entities => Some(Self::Entity),
            Self::NmTokens => Some(Self::NmToken),
            _ => None,
        }
    }

    pub(super) fn white_space(self) -> WhiteSpace {
        match self {
            Self::AnySimpleType | Self::AnyAtomicType | Self::String => WhiteSpace::Preserve,
            Self::NormalizedString => WhiteSpace::Replace,
            _ => WhiteSpace::Collapse,
        }
    }

    /// The least and greatest values of an integer type.
    pub fn range(self) -> (Option<&'static str>, Option<&'static str>) {
        match self {
            Self::NonPositiveInteger => (None, Some("0")),
            Self::NegativeInteger => (None, Some("-1")),
            Self::Long => (Some("-9223372036854775808"), Some("9223372036854775807")),
            Self::Int => (Some("-2147483648"), Some("2147483647")),
            Self::Short => (Some("-32768"), Some("32767")),
            Self::Byte => (Some("-128"), Some("127")),
            Self::NonNegativeInteger => (Some("0"), None),
            Self::UnsignedLong => (Some("0"), Some("18446744073709551615")),
            Self::UnsignedInt => (Some("0"), Some("4294967295")),
            Self::UnsignedShort => (Some("0"), Some("65535")),
            Self::UnsignedByte => (Some("0"), Some("255")),
            Self::PositiveInteger => (Some("1"), None),
            _ => (None, None),
        }
    }
}
