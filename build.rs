//! Stops the build if the schemas have changed since the bindings were generated.
//!
//! It only compares hashes, so that no user of this crate compiles the generator.

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

const FINGERPRINT: &str = "generated/fingerprint.txt";

fn main() -> ExitCode {
    let root = env::var("CARGO_MANIFEST_DIR").unwrap_or_default();
    println!("cargo::metadata=xsdbind_toml={}", Path::new(&root).join("xsdbind.toml").display());
    println!("cargo::rerun-if-changed=schemas");
    println!("cargo::rerun-if-changed=xsdbind.toml");
    // In a package, the bindings are a crate of their own and cannot have drifted.
    if !Path::new("generated").exists() {
        return ExitCode::SUCCESS;
    }
    println!("cargo::rerun-if-changed={FINGERPRINT}");

    let stale = stale_files();
    if stale.is_empty() {
        return ExitCode::SUCCESS;
    }
    for file in stale {
        println!("cargo::error={file} has changed since the bindings were generated");
    }
    println!("cargo::error=run `cargo xtask codegen`");
    ExitCode::FAILURE
}

fn stale_files() -> Vec<String> {
    let fingerprint = fs::read_to_string(FINGERPRINT).unwrap_or_default();
    let lines = fingerprint.lines().filter(|line| !line.starts_with('#'));
    let entries: Vec<_> = lines.filter_map(|line| line.split_once(' ')).collect();
    if entries.is_empty() {
        return vec![FINGERPRINT.to_owned()];
    }
    let is_stale = |(hash, file): &(&str, &str)| {
        !fs::read(file).is_ok_and(|bytes| format!("{:016x}", fnv(&bytes)) == *hash)
    };
    entries.into_iter().filter(is_stale).map(|(_, file)| file.to_owned()).collect()
}

/// 64-bit FNV-1a, without the carriage returns that a checkout may add.
fn fnv(bytes: &[u8]) -> u64 {
    let bytes = bytes.iter().filter(|byte| **byte != b'\r');
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
