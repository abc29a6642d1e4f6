//! The types that both editions have. A test fails if the bindings gain one that is not here.

use super::{ToCsd02, ToCsd04};
use crate::{csd02, csd04};

/// Seals the conversions.
pub trait Paired {}

macro_rules! pairs {
    ($($module:ident { $($name:ident)* })*) => {$($(
        impl Paired for csd02::$module::$name {}
        impl Paired for csd04::$module::$name {}

        impl ToCsd04 for csd02::$module::$name {
            type Output = csd04::$module::$name;
        }

        impl ToCsd02 for csd04::$module::$name {
            type Output = csd02::$module::$name;
        }
    )*)*};
}

impl Paired for csd02::Document {}
impl Paired for csd04::Document {}

impl ToCsd04 for csd02::Document {
    type Output = csd04::Document;
}

impl ToCsd02 for csd04::Document {
    type Output = csd02::Document;
}

pairs! {
    ciq {
        DataQualityTypeList StringType
    }
    ct {
        CurrencyType DegreesCType DegreesCircleType EdxlDateTimeType EdxlGeoPoliticalLocationType
        EdxlLocationType EdxlStringType MetarAltimeterHp MetarPrecip1HrIn MetarPrecip24HrIn
        MetarPrecip3HrIn MetarPrecip6HrIn MetarSeaLevelPressuremb MetarStationId MetarType
        MetarVisibilityStatuteMi MetarWeatherPhenomenaReport MetarWindGustkt MetarWindSpeedkt
        PercentageType PersonTimePairType SkyConditionType TimePeriodType Value ValueKeyIntPairType
        ValueKeyStringPairType ValueKeyType ValueListType ValueListUri WeatherAddlPhenomType
        WeatherDescriptorType WeatherInfo WeatherInfoType WeatherObscurationType
        WeatherPrecipitationType WeatherQualifierType
    }
    ext {
        Extension ExtensionType ParameterNameType ParameterType ParameterValueType
    }
    gml {
        AbstractRingPropertyType AnyArcByCenterPointType AnyCodeType ArcByCenterPoint
        ArcByCenterPointType CircleByCenterPoint CircleByCenterPointType CodeType
        CodeWithAuthorityType CurveInterpolationType DirectPositionListType DirectPositionType
        DoubleList Envelope EnvelopeType Exterior Identifier LineString LineStringType LinearRing
        LinearRingType Measure MeasureType Name NcNameList Point PointType Polygon PolygonType Pos
        PosList UomIdentifier UomSymbol UomUri
    }
    gsf {
        EdxlGeoLocation EdxlGeoLocationType
    }
    xal {
        Address AddressAdministrativeArea AddressAdministrativeAreaSubAdministrativeArea
        AddressFreeTextAddress AddressLocality AddressLocalitySubLocality AddressPostCode
        AddressType AddressTypeList AddressUsageList AdministrativeAreaNameTypeList
        AdministrativeAreaTypeList CountryNameTypeList CountryType DirectionTypeList
        IdentifierElementTypeList IdentifierType LocalityNameTypeList LocalityTypeList
        PostalDeliveryPointTypeList PremisesElementTypeList PremisesTypeList
        SubAdministrativeAreaNameTypeList SubAdministrativeAreaTypeList SubLocalityNameTypeList
        SubLocalityTypeList SubPremisesTypeList ThoroughfareNameElement ThoroughfareNameTypeList
        ThoroughfareType
    }
    xnl {
        NameLine OrganisationName OrganisationNameElementList OrganisationNameType
        OrganisationNameTypeList PartyName PartyNameType PersonName PersonNameElementList
        PersonNameNameElement PersonNameType PersonNameTypeList SubDivisionTypeList
    }
    xpil {
        AccountElementList Addresses AddressesType BirthInfoElementList BloodGroupList
        CommunicationMediaTypeList ContactNumberElementList ContactNumbers
        ContactNumbersContactNumber ContactNumbersContactNumberContactNumberElement
        ContactNumbersType DocumentElementList DocumentTypeList ElectronicAddressIdentifierTypeList
        ElectronicAddressIdentifiers ElectronicAddressIdentifiersElectronicAddressIdentifier
        ElectronicAddressIdentifiersType FeatureTypeList Identifiers IdentifiersIdentifier
        IdentifiersIdentifierIdentifierElement IdentifiersType LanguageSkillsList
        MembershipElementList NumberTypeList OccupationElementList OrganisationCategoryTypeList
        OrganisationDetails OrganisationDetailsType OrganisationInfo OrganisationInfoType Party
        PartyIdentifierElementList PartyIdentifierTypeList PartyType PersonCategoryTypeList
        PersonDetails PersonDetailsType QualificationElementList VehicleInfoElementList
        VisaElementList
    }
}
