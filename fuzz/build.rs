fn main() -> xsdbind::Result<()> {
    xsdbind::compile(&["seeds/schema/depot.xsd"])
}
