//! Generates the bindings. Cargo runs this again when either schema changes.

fn main() -> xsdbind::Result<()> {
    xsdbind::compile(&["schemas/timetable.xsd"])
}
