//! The schema `a.xsd`, and after a zero byte `b.xsd`. Whatever loads must also generate.
#![no_main]

use std::{env, fs, process};

use xsdbind::{Config, ErrorKind};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut locations = input.split("schemaLocation").skip(1);
    if !locations.all(|rest| rest.starts_with("=\"a.xsd\"") || rest.starts_with("=\"b.xsd\"")) {
        return;
    }
    let directory = env::temp_dir().join(format!("xsdbind-fuzz-{}", process::id()));
    let (a, b) = input.split_once('\0').unwrap_or((input, ""));
    fs::create_dir_all(&directory).unwrap();
    fs::write(directory.join("a.xsd"), a).unwrap();
    fs::write(directory.join("b.xsd"), b).unwrap();
    let config = Config::new().schemas(&[directory.join("a.xsd")]);
    match config.load() {
        Err(error) => drop(error.render(false)),
        Ok(_) => {
            if let Err(error) = config.generate(directory.join("out")) {
                assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
            }
        }
    }
    fs::remove_dir_all(directory).unwrap();
});
