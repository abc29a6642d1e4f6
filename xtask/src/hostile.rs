//! Runs the command on input that is built to exhaust it, with memory and time capped.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// 256 MB of address space, and 5 s of processor time, which a busy machine does not use up.
const CAPPED: &str = r#"ulimit -v 262144 && ulimit -t 5 && exec "$@""#;
/// For a process that waits rather than works.
const PATIENCE: Duration = Duration::from_secs(60);
/// A named pipe with no writer: whoever opens it waits for ever.
const TRAP: &str = "trap";

const OPEN: &str = "<xs:sequence><xs:any processContents='lax' minOccurs='0' maxOccurs='unbounded'/>\
    </xs:sequence><xs:anyAttribute processContents='lax'/>";

#[derive(clap::Args)]
pub struct Options {
    /// The `xsdbind` command, built with `--release`
    xsdbind: PathBuf,
}

struct Case {
    name: &'static str,
    /// The definition of the root element's complex type.
    content: String,
    document: String,
    strict: Outcome,
    lenient: Outcome,
}

/// An exit status, and something that the output says.
type Outcome = (i32, &'static str);

const VALID: Outcome = (0, ": valid");

pub fn run(options: &Options) -> Result<ExitCode> {
    let xsdbind = options.xsdbind.canonicalize().context("cannot find the xsdbind command")?;
    let directory = tempfile::tempdir()?;
    let directory = directory.path();
    ensure!(Command::new("mkfifo").arg(directory.join(TRAP)).status()?.success(), "mkfifo failed");
    let mut failures = 0;
    for case in past_limits(directory).into_iter().chain(counted()).chain(wide()).chain(untidy()) {
        let schema = format!(
            "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:element name='r'>\
             <xs:complexType>{}</xs:complexType></xs:element></xs:schema>",
            case.content
        );
        fs::write(directory.join("schema.xsd"), schema)?;
        fs::write(directory.join("document.xml"), &case.document)?;
        for (flag, expected) in [(None, case.strict), (Some("--lenient"), case.lenient)] {
            let started = Instant::now();
            let (status, output) = validate(&xsdbind, directory, flag)?;
            let passed = status == Some(expected.0) && output.contains(expected.1);
            let (verdict, took) = (if passed { "ok" } else { "FAILED" }, started.elapsed());
            println!("{verdict:6} {:5} ms  {} {}", took.as_millis(), case.name, flag.unwrap_or(""));
            if !passed {
                println!("expected {expected:?}, got {status:?}:\n{output:.600}");
                failures += 1;
            }
        }
    }
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Gives no status if the command was killed.
fn validate(xsdbind: &Path, directory: &Path, flag: Option<&str>) -> Result<(Option<i32>, String)> {
    let log = directory.join("output");
    let output = File::create(&log)?;
    let mut child = Command::new("sh")
        .args(["-c", CAPPED, "sh"])
        .arg(xsdbind)
        .args(["validate", "--schema", "schema.xsd", "document.xml"])
        .args(flag)
        .current_dir(directory)
        .stdin(Stdio::null())
        .stdout(output.try_clone()?)
        .stderr(output)
        .spawn()?;
    let started = Instant::now();
    while child.try_wait()?.is_none() && started.elapsed() < PATIENCE {
        sleep(Duration::from_millis(2));
    }
    child.kill()?;
    Ok((child.wait()?.code(), fs::read_to_string(log)?))
}

fn past_limits(directory: &Path) -> Vec<Case> {
    let open = |name, document, outcome| Case::new(name, OPEN, document, outcome);
    let level = |n: usize| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(10));
    let laughs = format!("<!ENTITY e0 'ha'>{}", (0..9).map(level).collect::<String>());
    let large = format!("<!ENTITY e '{}'>", "x".repeat(100_000));
    let attributes: String = (0..200_000).map(|n| format!(" a{n}=''")).collect();
    let trap = directory.join(TRAP);
    let trap = trap.display();
    let (entities, values) = ((1, "Limits::entity_bytes"), (1, "Limits::value_bytes"));
    vec![
        open("a billion laughs", format!("<!DOCTYPE r [{laughs}]><r>&e9;</r>"), entities),
        open("laughs in an attribute", format!("<!DOCTYPE r [{laughs}]><r a='&e9;'/>"), entities),
        open(
            "one large entity, used often",
            format!("<!DOCTYPE r [{large}]><r><a>{}</a></r>", "&e;".repeat(100_000)),
            entities,
        ),
        open("a million nested elements", "<r>".repeat(1_000_000), (1, "Limits::depth")),
        open("a huge text", format!("<r><a>{}</a></r>", "x".repeat(40 << 20)), values),
        open("a huge attribute", format!("<r a='{}'/>", "x".repeat(40 << 20)), values),
        open("many attributes", format!("<r{attributes}/>"), (1, "Limits::attributes")),
        open(
            "a long namespace on many elements",
            format!("<r xmlns:p='{}'>{}</r>", "u".repeat(1 << 20), "<p:a/>".repeat(100_000)),
            (1, "Limits::namespace_bytes"),
        ),
        open(
            "an external entity",
            format!("<!DOCTYPE r [<!ENTITY e SYSTEM '{trap}'>]><r><a>&e;</a></r>"),
            (1, "external"),
        ),
        open("an external DTD", format!("<!DOCTYPE r SYSTEM 'file://{trap}'><r/>"), VALID),
        open(
            "xsi:schemaLocation",
            format!(
                "<r xmlns:i='http://www.w3.org/2001/XMLSchema-instance' \
                 i:noNamespaceSchemaLocation='{TRAP}' i:schemaLocation='urn:a {trap}'>\
                 <a xmlns='urn:a'/></r>"
            ),
            VALID,
        ),
    ]
}

fn counted() -> Vec<Case> {
    let repeat = |min: u64, max: u64, inner: &str| {
        format!("<xs:sequence minOccurs='{min}' maxOccurs='{max}'>{inner}</xs:sequence>")
    };
    let a = "<xs:element name='a'/>";
    let many = |count| format!("<r>{}</r>", "<a/>".repeat(count));
    let value = |name, restriction: &str, text: String, outcome| {
        let content = format!(
            "<xs:attribute name='v' use='required'><xs:simpleType><xs:restriction {restriction}\
             </xs:restriction></xs:simpleType></xs:attribute>"
        );
        Case::new(name, &content, format!("<r v='{text}'/>"), outcome)
    };
    let pattern = |pattern| format!("base='xs:string'><xs:pattern value='{pattern}'/>");
    let nested =
        |min, max, levels| (0..levels).fold(a.to_owned(), |inner, _| repeat(min, max, &inner));
    vec![
        Case::new(
            "maxOccurs of four billion",
            &repeat(0, 4_000_000_000, a),
            many(1_000_000),
            VALID,
        ),
        Case::new(
            "minOccurs of four billion",
            &repeat(4_000_000_000, 4_000_000_000, a),
            many(1000),
            (1, "ends too early"),
        ),
        Case::new("nested counted repeats", &nested(1, 1000, 4), many(50_000), VALID),
        Case::new("ambiguous counted repeats", &nested(50, 100, 4), many(50_000), (1, "ambiguous")),
        value(
            "a backtracking pattern",
            &pattern("(a*)*(a|aa)+b"),
            "a".repeat(1 << 20),
            (1, "pattern"),
        ),
        value("a huge pattern", &pattern("((a{999}){999}){999}"), String::new(), (2, "limit")),
        value(
            "a huge number",
            "base='xs:decimal'><xs:maxInclusive value='1'/>",
            "9".repeat(10 << 20),
            (1, "1 error"),
        ),
    ]
}

/// Content of 5,000 parts, each of which is used.
fn wide() -> Vec<Case> {
    let each =
        |part: &str| (0..5000).map(|n| part.replace('#', &n.to_string())).collect::<String>();
    let (required, optional) =
        (each("<xs:element name='e#'/>"), each("<xs:element name='e#' minOccurs='0'/>"));
    let children = |name, content: String| {
        Case::new(name, &content, format!("<r>{}</r>", each("<e#/>")), VALID)
    };
    let repeated = |name, definition: String, item| {
        let content = format!(
            "<xs:sequence><xs:element name='v' maxOccurs='unbounded'>{definition}</xs:element>\
             </xs:sequence>"
        );
        Case::new(name, &content, format!("<r>{}</r>", each(item).repeat(20)), VALID)
    };
    let members = each(
        "<xs:simpleType><xs:restriction base='xs:token'><xs:enumeration value='v#'/>\
         </xs:restriction></xs:simpleType>",
    );
    let attributes = each("<xs:attribute name='a#' default=''/>");
    vec![
        children(
            "a wide choice",
            format!("<xs:choice maxOccurs='unbounded'>{required}</xs:choice>"),
        ),
        children(
            "a wide counted choice",
            format!("<xs:choice maxOccurs='5000'>{required}</xs:choice>"),
        ),
        children("a wide xs:all", format!("<xs:all>{required}</xs:all>")),
        children("a wide optional sequence", format!("<xs:sequence>{optional}</xs:sequence>")),
        repeated(
            "a wide union",
            format!("<xs:simpleType><xs:union>{members}</xs:union></xs:simpleType>"),
            "<v>v#</v>",
        ),
        repeated(
            "a wide attribute list",
            format!("<xs:complexType>{attributes}</xs:complexType>"),
            "<v a#=''/>",
        ),
    ]
}

/// Work for a lenient read.
fn untidy() -> Vec<Case> {
    let content = "<xs:sequence>\
        <xs:element name='a' type='xs:int' minOccurs='0' maxOccurs='unbounded'/>\
        <xs:element name='b' minOccurs='0' maxOccurs='unbounded'/>\
        <xs:element ref='r' minOccurs='0'/></xs:sequence>";
    let case = |name, children: String, lenient| Case {
        lenient,
        ..Case::new(name, content, format!("<r>{children}</r>"), (1, ": invalid"))
    };
    let deep = format!("{}<b/><a>1</a>{}", "<r>".repeat(250), "<b/></r>".repeat(250));
    vec![
        case(
            "three million unknown elements",
            "<x/>".repeat(3_000_000),
            (1, "Limits::lenient_bytes"),
        ),
        case("many invalid values", "<a>x</a>".repeat(100_000), (1, "Limits::repairs")),
        case("interleaved repeats", "<b/><a>1</a>".repeat(20_000), (0, "20000 warnings")),
        case(
            "one stray among many",
            format!("<b/>{}", "<a>1</a>".repeat(300_000)),
            (0, "1 warning"),
        ),
        case("disorder at every depth", deep, (0, "250 warnings")),
    ]
}

impl Case {
    fn new(name: &'static str, content: &str, document: String, outcome: Outcome) -> Self {
        Self { name, content: content.to_owned(), document, strict: outcome, lenient: outcome }
    }
}
