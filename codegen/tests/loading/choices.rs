//! `wildcards` and `alias`, as `xsdbind.toml` and the command give them.

use crate::{Files, assert_says, schema};

fn files(keys: &str) -> Files {
    let body = "<xs:element name='deed'><xs:complexType><xs:sequence><xs:any/></xs:sequence></xs:complexType></xs:element>";
    let project = format!("[sets.a]\nschemas = 'a.xsd'\nout = 'out'\n{keys}");
    Files::new(&[
        ("a.xsd", &schema("targetNamespace='urn:a?v=2'", body)),
        ("xsdbind.toml", &project),
    ])
}

fn generate(keys: &str) -> xsdbind::Result<String> {
    let files = files(keys);
    xsdbind::Project::load(files.path("xsdbind.toml"))?.generate()?.write()?;
    Ok(std::fs::read_to_string(files.path("out/mod.rs"))?)
}

#[test]
fn the_keys_reach_the_bindings() {
    let code =
        generate("wildcards = 'skip'\nalias = { Deed = 'deed', '{}' = ['{urn:a?v=2}'] }").unwrap();
    for part in ["Process::Skip", r#"name_aliases(&[("Deed", "deed")])"#, r#"[("", "urn:a?v=2")]"#]
    {
        assert_says(&code, part);
    }
}

#[test]
fn one_that_can_have_no_effect_is_an_error() {
    for (keys, message) in [
        ("wildcards = 'loose'", "xsdbind.toml:4:13: `wildcards` cannot be `loose`"),
        ("alias.Deed = 'dede'", "no element, attribute or type has that name"),
        ("alias.'{}' = '{urn:a?v=3}'", "did you mean `urn:a?v=2`?"),
        ("alias.'{urn:a?v=2}' = '{urn:a?v=2}'", "the set has both"),
        ("alias.'urn:a?v=1' = 'urn:a?v=2'", "two namespaces in braces"),
    ] {
        assert_says(generate(keys).unwrap_err(), message);
    }
}

#[test]
#[cfg(feature = "cli")]
fn the_flags_reach_the_validator() {
    let files = files("");
    files.write("a.xml", "<Deed xmlns='urn:a?v=1'><seal xmlns='urn:b'/></Deed>");
    let flags = ["--wildcards=lax", "--alias=Deed=deed", "--alias={urn:a?v=1}={urn:a?v=2}"];
    for left_out in 0..=flags.len() {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_xsdbind"));
        command.current_dir(files.path("")).args(["validate", "--schema", "a.xsd", "a.xml"]);
        command
            .args(flags.iter().enumerate().filter(|(n, _)| *n != left_out).map(|(_, flag)| flag));
        assert_eq!(
            command.output().unwrap().status.code(),
            Some(i32::from(left_out < flags.len()))
        );
    }
}
