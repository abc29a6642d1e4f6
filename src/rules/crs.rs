//! What the name of a coordinate reference system means.

use crate::names::Registered;

/// A coordinate reference system.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Crs<'t> {
    Wgs84 {
        /// What its name implies, if it was named.
        dimension: Option<usize>,
        first_axis: FirstAxis,
    },
    /// Another system of the EPSG registry.
    Other(&'t str),
    /// A name that may mean anything, WGS 84 included.
    Unknown(&'t str),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FirstAxis {
    Latitude,
    /// Latitude by the registry, but longitude in much software.
    Disputed,
    Longitude,
}

impl<'t> Crs<'t> {
    pub const DEFAULT: Self = Self::Wgs84 { dimension: None, first_axis: FirstAxis::Latitude };

    pub fn named(name: &'t str) -> Self {
        let lower = name.to_ascii_lowercase();
        let address = lower.strip_prefix("http://").or_else(|| lower.strip_prefix("https://"));
        let in_old_list =
            address.and_then(|it| it.strip_prefix("www.opengis.net/gml/srs/epsg.xml#"));
        let in_own_urn =
            (lower.strip_prefix("urn:epsg:")).and_then(|rest| Some(rest.split_once("crs:")?.1));
        let (authority, code, first_axis) = match Registered::parse(&lower, "crs") {
            _ if lower == "crs:84" => ("ogc", "crs84", FirstAxis::Longitude),
            Some(Registered { authority, code, is_short }) => {
                (authority, code, if is_short { FirstAxis::Disputed } else { FirstAxis::Latitude })
            }
            None => match (in_old_list, in_own_urn) {
                (Some(code), _) => ("epsg", code, FirstAxis::Longitude),
                (_, Some(code)) => ("epsg", code, FirstAxis::Latitude),
                _ => return Self::Unknown(name),
            },
        };
        let wgs84 = |dimension, first_axis| Self::Wgs84 { dimension: Some(dimension), first_axis };
        match (authority, code, code.parse::<u32>()) {
            ("ogc", "crs84", _) => wgs84(2, FirstAxis::Longitude),
            ("ogc", "crs84h", _) => wgs84(3, FirstAxis::Longitude),
            ("epsg", _, Ok(4326)) => wgs84(2, first_axis),
            ("epsg", _, Ok(4979)) => wgs84(3, first_axis),
            ("epsg", _, Ok(_)) => Self::Other(name),
            _ => Self::Unknown(name),
        }
    }

    pub fn is_wgs84(self) -> bool {
        matches!(self, Self::Wgs84 { .. })
    }

    pub fn is_longitude_first(self) -> bool {
        matches!(self, Self::Wgs84 { first_axis: FirstAxis::Longitude, .. })
    }
}
