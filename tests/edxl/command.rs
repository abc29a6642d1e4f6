//! The `edxl` command.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::{ALERT, ENVELOPE, assert_says, xml};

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
    assert_eq!(finish(start(&["check", "--limit", "repairs=9", "-"]), &xml(AREA)).0, 0);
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

fn on(arguments: &[&str], message: &str) -> (i32, String, String) {
    finish(start(&[arguments, &["-"]].concat()), message)
}

#[test]
fn check_validates_alerts_and_envelopes_and_says_what_it_did_not() {
    assert_eq!(
        on(&["check"], ALERT),
        (0, "<stdin>: 1 CAP 1.2 alert found: valid\n".into(), String::new())
    );
    let feed =
        format!("<feed xmlns='urn:atom'><entry><content>{ALERT}{ALERT}</content></entry></feed>");
    assert_eq!(
        on(&["check"], &feed).1,
        "<stdin>: 2 CAP 1.2 alerts found: valid; not checked: `feed` of `urn:atom`\n"
    );
    let (status, out, _) = on(&["check"], &ENVELOPE.replace("cap:1.2", "other"));
    assert_eq!(status, 0);
    assert_says(out, "valid; not checked: the payload `alert` of");
    for (good, bad) in [("2031-02-11T06:55:00-08:00", "yesterday"), ("Public", "Everyone")] {
        let (status, out, _) = on(&["check"], &ENVELOPE.replace(good, bad));
        assert_eq!(status, 1);
        assert!(out.ends_with("invalid, 1 error\n"), "{out}");
    }
}

#[test]
fn check_can_be_lenient() {
    let odd = ENVELOPE
        .replace("<scope>", "<colour>red</colour><scope>")
        .replace("7.2</ext:value>", "7.2</ext:value><ext:more/>");
    assert_eq!(on(&["check"], &odd).0, 1);
    let (status, out, errors) = on(&["check", "--lenient"], &odd);
    assert_eq!(status, 0, "{errors}");
    assert_says(out, "valid, 2 warnings");
    for part in ["<stdin>:50:14", "embeddedXMLContent/alert/colour", "<colour>red"] {
        assert_says(&errors, part);
    }
}

#[test]
fn geojson_describes_and_colours_each_area() {
    let (status, out, _) = on(&["geojson"], ALERT);
    let features = serde_json::from_str::<Value>(&out).unwrap()["features"].take();
    assert_eq!((status, features.as_array().unwrap().len()), (0, 3));
    assert_eq!(features[0]["geometry"]["coordinates"][0][0], json!([151.0, -34.0]));
    let facts = ["event", "severity", "areaDesc", "sent", "expires", "fill"]
        .map(|key| features[0]["properties"][key].as_str().unwrap());
    assert_eq!(
        facts,
        [
            "Flood",
            "Severe",
            "River flats",
            "2031-02-11T06:00:00+11:00",
            "2031-02-11T18:00:00+11:00",
            "#f46d43"
        ]
    );
    assert_eq!(
        (&features[1]["geometry"]["type"], &features[1]["properties"]["radius"]),
        (&json!("Point"), &json!(5.0))
    );
    assert_eq!(features[2]["properties"]["event"], "Inondation");

    let outlined: Value = serde_json::from_str(&on(&["geojson", "--outlines"], ALERT).1).unwrap();
    let north = &outlined["features"][1]["geometry"]["coordinates"][0][0];
    assert!((north[1].as_f64().unwrap() + 34.955).abs() < 1e-3, "{north}");
}

#[test]
fn show_says_who_what_when_and_where() {
    let (status, out, _) = on(&["show"], &ALERT.replace("Move uphill", "Move\u{9b}2J uphill"));
    assert_eq!(status, 0);
    let out = out.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "From: desk@example.org",
        "Event: Flood",
        "Expires: 2031-02-11T18:00:00+11:00",
        "Move\u{FFFD}2J uphill",
        "Area: River flats Shape: polygon of 4 corners from -34,151 Shape: circle of 5 km around -35,150",
    ] {
        assert_says(&out, part);
    }
    assert_says(on(&["show"], ENVELOPE).1, "  Payload\n    CAP 1.2 alert\n");
}

#[test]
fn covers_answers_by_its_status() {
    let ask = |latitude, message: &str| {
        let (status, out, _) = on(&["covers", latitude, "151.5"], message);
        (status, out)
    };
    assert_eq!(ask("-33.5", ALERT), (0, "<stdin>: inside\n".into()));
    assert_eq!(ask("-30", ALERT), (1, "<stdin>: outside\n".into()));
    let coded = ALERT.replace("</info>", "<area><areaDesc>Shire</areaDesc><geocode><valueName>a</valueName><value>b</value></geocode></area></info>");
    assert_eq!(ask("-33.5", &coded).0, 0);
    assert_eq!(
        ask("-30", &coded),
        (
            2,
            "<stdin>: unknown: /alert/info/area[2]: the area is given only by a name or code\n"
                .into()
        )
    );
    assert_eq!(ask("-30", "<alert").0, 2);
    assert_eq!(ask("-30", "<other/>").0, 2);
    assert_eq!(finish(start(&["covers", "-91", "0", "-"]), "").0, 2);
    assert_eq!(on(&["covers", "-33.5", "151.5", "absent.xml"], ALERT).0, 2);
}

#[test]
fn json_gives_items_after_the_parts() {
    let list = "<m><k><ct:ValueListURI>urn:a</ct:ValueListURI><ct:Value>b</ct:Value></k></m>";
    let all: Value = serde_json::from_str(&run("json", list).1).unwrap();
    assert_eq!(
        [&all[0]["path"], &all[1]["path"], &all[2]["kind"]],
        ["/m/k/ValueListURI", "/m/k/Value", "value list"]
    );
    let all: Value = serde_json::from_str(&on(&["json"], ALERT).1).unwrap();
    let alert: edxl::cap::v1_2::Document = serde_json::from_value(all[0]["value"].clone()).unwrap();
    assert_eq!(alert, edxl::cap::v1_2::Document::from_xml(ALERT).unwrap());
}
