//! Generates the bindings that are measured.

use std::env;
use std::path::PathBuf;

use xsdbind::Config;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=BENCH_SHARED");
    let shared =
        PathBuf::from(env::var_os("BENCH_SHARED").ok_or("run this through `cargo xtask bench`")?);
    let mut sets = vec![
        ("feed", "bench/feed.xsd"),
        ("cap", "corpus/edxl/cap-1.2/CAP-v1.2.xsd"),
        ("de", "corpus/edxl/de-2.0-cs01/schema/edxl-de-v2.0-wd09.xsd"),
    ];
    if env::var_os("CARGO_FEATURE_UBL").is_some() {
        sets.push(("ubl", "corpus/real/ubl/schemas/maindoc/UBL-Invoice-2.1.xsd"));
    }
    for (name, schema) in sets {
        let schema = shared.join(schema);
        Config::new()
            .schemas(&[&schema])
            .catalog(shared.join("corpus/edxl/catalog.xml"))
            .compile_as(name)?;
        println!("cargo::rustc-env=SCHEMA_{}={}", name.to_uppercase(), schema.display());
    }
    Ok(())
}
