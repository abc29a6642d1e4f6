//! Generates the bindings under test.

fn main() -> xsdbind::Result<()> {
    xsdbind::Config::new().schemas(&["schemas/report.xsd"]).serde().compile_as("report")?;
    xsdbind::Config::new().schemas(&["schemas/texts.xsd"]).serde().compile_as("texts")?;
    let depot = xsdbind::Config::new().schemas(&["schemas/depot.xsd"]).serde();
    depot.compile_as("depot")?;
    let untyped = ["Range", "Crate", "note", "shelf"];
    untyped.into_iter().fold(depot, xsdbind::Config::untyped).compile_as("untyped_depot")?;
    let envelope = xsdbind::Config::new().schemas(&["schemas/envelope.xsd"]).serde();
    envelope.compile_as("strict")?;
    envelope.clone().wildcards(xsdbind::Wildcards::Lax).compile_as("lax")?;
    envelope.wildcards(xsdbind::Wildcards::Skip).compile_as("skip")?;
    let yard = xsdbind::Config::new()
        .schemas(&["schemas/yard.xsd"])
        .serde()
        .alias("{}", "{urn:yard}")
        .alias("{urn:yard:1}", "{urn:yard}")
        .alias("Harbour", "Yard")
        .alias("name", "label")
        .alias("tonnes", "tons")
        .alias("key", "id")
        .alias("Lighter", "Barge");
    yard.compile_as("yard")?;
    yard.untyped("craft").compile_as("untyped_yard")?;
    let constructs = xsdbind::Config::new().schemas(&["schemas/constructs.xsd"]).serde();
    constructs.compile()?;
    constructs.untyped("t:*").compile_as("untyped_constructs")
}
