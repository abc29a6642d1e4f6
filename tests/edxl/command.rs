//! The `edxl` command.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::{assert_says, xml};

const AREA: &str = "<m><at><gml:CircleByCenterPoint numArc='1'>
  <gml:pos>33.5 -112</gml:pos><gml:radius uom='m'>20</gml:radius></gml:CircleByCenterPoint></at></m>";

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_edxl"));
    command.args(arguments).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, standard output and standard error.
fn finish(mut child: Child, input: &str) -> (i32, String, String) {
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn run(subcommand: &str, message: &str) -> (i32, String, String) {
    finish(start(&[subcommand, "-"]), &xml(message))
}

#[test]
fn check_counts_what_it_found() {
    assert_eq!(
        run("check", AREA),
        (0, "<stdin>: 1 EDXL element found (csd02): valid\n".into(), String::new())
    );
    let (status, out, _) = run("check", "<m><polygon/></m>");
    assert_eq!((status, &*out), (1, "<stdin>: 0 EDXL elements found, so nothing was validated\n"));
}

#[test]
fn an_error_is_drawn_under_its_line_and_a_warning_passes() {
    let (status, out, errors) = run("check", &AREA.replace("33.5 -112", "-112 33.5"));
    assert_eq!(status, 1);
    assert_says(out, "invalid, 1 error");
    for part in [
        "--> <stdin>:2:4",
        "2 |   <gml:pos>-112 33.5",
        "at /m/at/CircleByCenterPoint/pos",
        "swapped",
    ] {
        assert_says(&errors, part);
    }
    assert!(!errors.contains('\u{1b}'));
    let (status, out, _) =
        run("check", &AREA.replace("</m>", "<c xsi:type='ct:CurrencyType'>1.00 AAA</c></m>"));
    assert_eq!(status, 0);
    assert_says(out, "valid, 1 warning");
}

#[test]
fn bad_input_has_its_own_status() {
    assert_eq!(run("check", "<m><a></m>").0, 1);
    assert_eq!(finish(start(&["check", "--limit", "depth=2", "-"]), &xml(AREA)).0, 1);
    assert_eq!(finish(start(&["check"]), "").0, 2);
    let (status, out, errors) = finish(start(&["check", "absent.xml", "-"]), &xml(AREA));
    assert_eq!(status, 2);
    assert_says(out, "absent.xml: unreadable\n<stdin>: 1 EDXL");
    assert_says(errors, "absent.xml");
}

#[test]
fn check_reports_in_json() {
    let (_, out, _) =
        finish(start(&["check", "--format", "json", "-"]), &xml(&AREA.replace(">20<", ">-1<")));
    let report: Value = serde_json::from_str(&out).unwrap();
    let fault = &report["documents"][0]["diagnostics"][0];
    assert_eq!(
        [&report["valid"], &fault["rule"], &fault["line"]],
        [&json!(false), &json!("circle"), &json!(2)]
    );
}

#[test]
fn json_can_be_read_back() {
    let (status, out, _) = run("json", AREA);
    let parts: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, &parts[0]["edition"]), (0, &json!("csd02")));
    let read: edxl::csd02::Document = serde_json::from_value(parts[0]["element"].clone()).unwrap();
    assert_says(read.to_xml().unwrap(), ">33.5 -112");
}

#[test]
fn geojson_is_one_collection_with_paths() {
    let (status, out, _) = run("geojson", AREA);
    let feature = json!({
        "type": "Feature",
        "geometry": { "type": "Point", "coordinates": [-112.0, 33.5] },
        "properties": { "radius": 20.0, "uom": "m", "file": "<stdin>", "path": "/m/at/CircleByCenterPoint" },
    });
    assert_eq!(
        (status, serde_json::from_str(&out).unwrap()),
        (0, json!({ "type": "FeatureCollection", "features": [feature] }))
    );
    let (status, out, errors) =
        run("geojson", &AREA.replace("<gml:pos>", "<gml:pos srsName='EPSG:32612'>"));
    assert_eq!((status, out.contains("Point")), (1, false));
    assert_says(errors, "is not WGS 84");
}

#[test]
fn geojson_leaves_no_geometry_out_in_silence() {
    let beside = |other: &str| run("geojson", &AREA.replace("</m>", &format!("{other}</m>")));
    let ring =
        "<gml:pos>0 0</gml:pos><gml:pos>0 1</gml:pos><gml:pos>1 1</gml:pos><gml:pos>0 0</gml:pos>";
    let exterior = format!("<gml:exterior><gml:LinearRing>{ring}</gml:LinearRing></gml:exterior>");
    for (other, reason) in [
        ("<Point xmlns='http://www.opengis.net/gml'><pos>1 2</pos></Point>", "not converted"),
        (
            "<Box xmlns='http://www.opengis.net/gml'><coordinates>1,2 3,4</coordinates></Box>",
            "`Box`",
        ),
        ("<Point><pos>1 2</pos></Point>", "not converted"),
        ("<gml:pos srsName='WGS84'>1 2</gml:pos>", "not converted"),
        (&format!("<area>{exterior}{exterior}</area>"), "one `exterior`"),
    ] {
        let (status, out, errors) = beside(other);
        assert_eq!((status, out.matches("\"Feature\"").count()), (1, 1), "{other}");
        assert_says(errors, reason);
    }
    let point = "<gml:Point gml:id='b'><gml:pos>3 4</gml:pos></gml:Point>";
    for nested in [
        format!("<site gml:id='a'><gml:pos>1 2</gml:pos><gate>{point}</gate></site>"),
        format!("<site gml:id='a'><gml:pos>1 2</gml:pos>{point}</site>"),
        format!("<area>{exterior}<gml:pos>1 2</gml:pos></area>"),
    ] {
        let (status, out, _) = beside(&nested);
        assert_eq!((status, out.matches("\"Feature\"").count()), (0, 3), "{nested}");
    }
}

#[test]
fn an_unreadable_file_among_several_fails_every_subcommand() {
    for subcommand in ["check", "json", "geojson"] {
        let (status, out, _) = finish(start(&[subcommand, ".", "-"]), &xml(AREA));
        assert_eq!(status, 2);
        assert_says(out, "<stdin>");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_a_failure() {
    use std::fs::File;
    let message = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&message, xml(&AREA.replace("'m'", "'kg'"))).unwrap();
    let status = |first: &str, out: Stdio, errors: Stdio| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_edxl"));
        command.arg(first).arg(message.path()).stdout(out).stderr(errors).status().unwrap().code()
    };
    let full = || File::options().write(true).open("/dev/full").unwrap().into();
    for subcommand in ["check", "json", "geojson"] {
        let read_only = File::open(&message).unwrap().into();
        assert_eq!(status(subcommand, Stdio::null(), Stdio::null()), Some(0));
        assert_eq!(status(subcommand, full(), Stdio::null()), Some(2));
        assert_eq!(status(subcommand, read_only, Stdio::null()), Some(2));
        assert_eq!(status(subcommand, Stdio::null(), full()), Some(2));
    }
    assert_eq!(status("--help", Stdio::null(), Stdio::null()), Some(0));
    assert_eq!(status("--help", full(), Stdio::null()), Some(2));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = start(&["json", "-"]);
    drop(child.stdout.take());
    assert_eq!(finish(child, &xml(AREA)), (0, String::new(), String::new()));
    assert_says(finish(start(&["completions", "bash"]), "").1, "geojson");
}
