//! Generates the bindings that are measured.

use std::env;
use std::path::PathBuf;

use xsdbind::Config;

const OUTSIDE: [(&str, &str, &str); 3] = [
    ("OUTSIDE", "cap", "corpus/edxl/cap-1.2/CAP-v1.2.xsd"),
    ("OUTSIDE", "de", "corpus/edxl/de-2.0-cs01/schema/edxl-de-v2.0-wd09.xsd"),
    ("UBL", "ubl", "corpus/real/ubl/schemas/maindoc/UBL-Invoice-2.1.xsd"),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Config::new().schemas(&["feed.xsd"]).serde().compile_as("feed")?;
    println!("cargo::rerun-if-env-changed=BENCH_SHARED");
    for (feature, name, schema) in OUTSIDE {
        if env::var_os(format!("CARGO_FEATURE_{feature}")).is_none() {
            continue;
        }
        let shared = PathBuf::from(env::var_os("BENCH_SHARED").ok_or("BENCH_SHARED is not set")?);
        let schema = shared.join(schema);
        Config::new()
            .schemas(&[&schema])
            .catalog(shared.join("corpus/edxl/catalog.xml"))
            .compile_as(name)?;
        println!("cargo::rustc-env=SCHEMA_{}={}", name.to_uppercase(), schema.display());
    }
    Ok(())
}
