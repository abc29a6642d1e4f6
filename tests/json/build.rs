//! Generates the bindings under test.

fn main() -> xsdbind::Result<()> {
    xsdbind::Config::new().schemas(&["schemas/report.xsd"]).serde().compile_as("report")?;
    xsdbind::Config::new().schemas(&["schemas/texts.xsd"]).serde().compile_as("texts")?;
    xsdbind::Config::new().schemas(&["schemas/constructs.xsd"]).serde().compile()
}
