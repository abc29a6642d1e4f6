//! The attributes that say what kind a part is. Their fields' names differ between the editions.

pub(super) trait Marked {
    type Mark;

    fn mark(&self) -> Option<Self::Mark>;

    fn marked(self, mark: Self::Mark) -> Self;
}

macro_rules! marks {
    ($($module:ident::$type:ident: $mark:ident in $old:ident or $new:ident;)*) => {$(
        #[cfg(feature = "csd02")]
        marks!(csd02 $module $type $mark $old);
        #[cfg(feature = "csd04")]
        marks!(csd04 $module $type $mark $new);
    )*};
    ($edition:ident $module:ident $type:ident $mark:ident $field:ident) => {
        impl Marked for crate::$edition::$module::$type {
            type Mark = crate::$edition::$module::$mark;

            fn mark(&self) -> Option<Self::Mark> {
                self.$field
            }

            fn marked(self, mark: Self::Mark) -> Self {
                Self { $field: Some(mark), ..self }
            }
        }
    };
}

marks! {
    xnl::PersonNameNameElement: PersonNameElementList in element_type or element_kind;
    xpil::ContactNumbersContactNumber:
        CommunicationMediaTypeList in communication_media_type or communication_media_kind;
    xpil::ContactNumbersContactNumberContactNumberElement: ContactNumberElementList in type_ or kind;
    xpil::ElectronicAddressIdentifiersElectronicAddressIdentifier:
        ElectronicAddressIdentifierTypeList in type_ or kind;
}
