//! Generates types for the report's own namespace, and takes all the others from `edxl`.

fn main() -> xsdbind::Result<()> {
    xsdbind::Config::new().schemas(&["schemas/sitrep.xsd"]).extern_path("edxl::csd02").compile()
}
