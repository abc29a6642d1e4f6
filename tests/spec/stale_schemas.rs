//! This crate's `build.rs`, compiled alone and run in a copy of the files that it reads.

use std::fs;
use std::path::Path;
use std::process::Command;

const FINGERPRINT: &str = "generated/fingerprint.txt";

#[test]
fn a_changed_schema_stops_the_build_and_a_crlf_checkout_does_not() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let copy = tempfile::tempdir().unwrap();
    let script = copy.path().join("build-script").with_extension(std::env::consts::EXE_EXTENSION);
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition=2024", "build.rs", "-o"]).arg(&script).current_dir(root);
    assert!(rustc.status().unwrap().success());

    let run = || {
        let output = Command::new(&script).current_dir(&copy).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(printed.contains("cargo::rerun-if-changed=schemas\n"), "{printed}");
        if output.status.success() { Ok(()) } else { Err(printed) }
    };
    let write = |name: &str, text: &str| {
        let path = copy.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    let assert_stopped_by = |name: &str| {
        let printed = run().expect_err(name);
        assert!(printed.contains(&format!("cargo::error={name} ")), "{printed}");
        assert!(printed.contains("cargo xtask codegen"), "{printed}");
    };
    // As in a package, which has no generated/.
    run().unwrap();

    let mut names = vec!["xsdbind.toml".to_owned()];
    for edition in ["schemas/cap", "schemas/csd02", "schemas/csd04", "schemas/de"] {
        let files = fs::read_dir(root.join(edition)).unwrap().map(|file| file.unwrap().file_name());
        names.extend(files.map(|file| format!("{edition}/{}", file.display())));
    }
    let with_crlf = |name: &str| {
        fs::read_to_string(root.join(name)).unwrap().replace('\r', "").replace('\n', "\r\n")
    };
    write(FINGERPRINT, &with_crlf(FINGERPRINT));
    names.iter().for_each(|name| write(name, &with_crlf(name)));
    run().unwrap();

    for name in &names {
        write(name, &with_crlf(name).replacen('1', "2", 1));
        assert_stopped_by(name);
        fs::remove_file(copy.path().join(name)).unwrap();
        assert_stopped_by(name);
        write(name, &with_crlf(name));
    }
    for damaged in ["", "# Only a comment\n"] {
        write(FINGERPRINT, damaged);
        assert_stopped_by(FINGERPRINT);
    }
    fs::remove_file(copy.path().join(FINGERPRINT)).unwrap();
    assert_stopped_by(FINGERPRINT);
}
