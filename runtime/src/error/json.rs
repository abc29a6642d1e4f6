//! `Serialize` for diagnostics, by hand so that users need not compile serde_derive.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Diagnostic, Error, ErrorKind, Location, Severity};

/// An array of [`Diagnostic`]s.
impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.diagnostics().serialize(serializer)
    }
}

/// A flat object of `severity`, `kind`, `message`, `file`, `line`, `column`, `path`, `found`,
/// `expected` and `help`. Absent ones are left out.
impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let details = [
            ("path", &self.path),
            ("found", &self.found),
            ("expected", &self.expected),
            ("help", &self.help),
        ];
        let details = details.into_iter().filter_map(|(key, text)| Some((key, text.as_ref()?)));
        let count = 3 + self.location.as_ref().map_or(0, entry_count) + details.clone().count();
        let mut map = serializer.serialize_map(Some(count))?;
        map.serialize_entry("severity", &self.severity)?;
        map.serialize_entry("kind", &self.kind)?;
        map.serialize_entry("message", &self.message)?;
        if let Some(location) = &self.location {
            add_entries(location, &mut map)?;
        }
        for (key, text) in details {
            map.serialize_entry(key, text)?;
        }
        map.end()
    }
}

/// An object of `file` (when known), `line` and `column`.
impl Serialize for Location {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(entry_count(self)))?;
        add_entries(self, &mut map)?;
        map.end()
    }
}

/// The variant's name in lower case.
impl Serialize for Severity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// The variant's name in lower case.
impl Serialize for ErrorKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&format!("{self:?}").to_ascii_lowercase())
    }
}

fn entry_count(location: &Location) -> usize {
    2 + usize::from(location.file.is_some())
}

fn add_entries<M: SerializeMap>(location: &Location, map: &mut M) -> Result<(), M::Error> {
    if let Some(file) = &location.file {
        map.serialize_entry("file", file)?;
    }
    map.serialize_entry("line", &location.line)?;
    map.serialize_entry("column", &location.column)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_an_array_of_flat_objects() {
        let mut full = Diagnostic::new(ErrorKind::Value, "not a decimal")
            .found("1,5")
            .expected("digits")
            .help("write `1.5`".to_owned());
        full.location = Some(crate::xml::locate("\n<a>1,5</a>", 4..7));
        full.path = Some("/a".into());
        let mut bare = Diagnostic::new(ErrorKind::Io, "closed");
        bare.severity = Severity::Warning;
        let error = Error::from_diagnostics(vec![full, bare]).unwrap().in_file("a.xml");
        insta::assert_snapshot!(serde_json::to_string_pretty(&error).unwrap(), @r#"
        [
          {
            "severity": "error",
            "kind": "value",
            "message": "not a decimal",
            "file": "a.xml",
            "line": 2,
            "column": 4,
            "path": "/a",
            "found": "1,5",
            "expected": "digits",
            "help": "write `1.5`"
          },
          {
            "severity": "warning",
            "kind": "io",
            "message": "closed"
          }
        ]
        "#);
        let location = serde_json::to_string(&error.first().location).unwrap();
        assert_eq!(location, r#"{"file":"a.xml","line":2,"column":4}"#);
    }
}
