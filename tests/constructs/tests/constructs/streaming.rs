//! Writing items one at a time, and reading several kinds.

use std::io;

use constructs::feed::feed::*;
use constructs::feed::geo::PointType;
use xsdbind_runtime::{ErrorKind, Limits, StreamWriter, WriteOptions};

use crate::fault;
use crate::writing::{assert_is, feed, of_kind};

fn start<W: io::Write>(out: W) -> StreamWriter<tags::Feed, Report, W> {
    feed([]).stream_to(out, |feed| &mut feed.report, &WriteOptions::default()).unwrap()
}

fn report(id: &str, see: Option<&str>, code: i32) -> Report {
    let (id, see) = (Some(id.parse().unwrap()), see.map(|see| see.parse().unwrap()));
    Report { id, see, code: Some(code), ..Report::new("t") }
}

#[test]
fn a_refused_item_leaves_no_trace() {
    let mut writer = start(Vec::new());
    let good = [report("a", Some("b"), 1), report("b", None, 2), report("c", None, 3)];
    writer.write(&good[0]).unwrap();
    // Each would take an ID or a key from a later one, or leave a reference dangling.
    let illegal = Report { text: "\0".into(), ..report("c", Some("nowhere"), 3) };
    for bad in [report("b", None, 1), report("a", None, 2), illegal] {
        let error = writer.write(&bad).unwrap_err();
        assert!(error.first().path.as_ref().unwrap().starts_with("/feed/report[2]"), "{error}");
    }
    good[1..].iter().for_each(|report| writer.write(report).unwrap());
    assert_is(&writer.finish().unwrap(), &feed(good));
}

#[test]
fn only_a_valid_document_is_ever_whole() {
    let is_cut_off = |run: &dyn Fn(StreamWriter<_, _, &mut Vec<u8>>)| {
        let mut bytes = Vec::new();
        run(start(&mut bytes));
        !bytes.is_empty() && xsdbind_runtime::AnyElement::from_xml(bytes).is_err()
    };
    assert!(is_cut_off(&|mut writer| writer.write(&Report::new("t")).unwrap()));
    assert!(is_cut_off(&|writer| assert_eq!(fault(writer.finish()), ErrorKind::Missing)));
    assert!(is_cut_off(&|mut writer| {
        writer.write(&report("a", Some("b"), 1)).unwrap();
        writer.write(&report("b", None, 1)).unwrap_err();
        assert_eq!(fault(writer.finish()), ErrorKind::Identity);
    }));
    assert!(is_cut_off(&|mut writer| {
        writer.write(&Report::new("t")).unwrap();
        assert_eq!(fault(writer.finish_with(|feed| feed.header.source.clear())), ErrorKind::Config);
    }));
}

#[test]
fn items_bring_their_own_namespaces() {
    let point = Some(PointType { lat: 1.0, datum: Some("{urn:d}wgs".parse().unwrap()) });
    let reports =
        [Report { point, ..of_kind("bare") }, of_kind("{urn:k}é"), of_kind("{urn:feed}x")];
    let options = WriteOptions::pretty().encoding("UTF-16");
    let first = feed(reports[..1].to_vec());
    let mut writer = first.stream_to(Vec::new(), |feed| &mut feed.report, &options).unwrap();
    reports[1..].iter().for_each(|report| writer.write(report).unwrap());
    assert_is(&writer.finish().unwrap(), &feed(reports));
}

#[test]
fn items_may_be_nested_choices_with_a_bound() {
    let archive = Archive::new(ArchiveType::new(ArchiveShelf::new(), "Ann"));
    let options = WriteOptions::pretty();
    let (mut whole, note) = (archive.clone(), ArchiveShelfChoice::Note("n".into()));
    let mut writer = archive.stream_to(Vec::new(), |it| &mut it.shelf.choice, &options).unwrap();
    whole.shelf.choice =
        vec![note.clone(), ArchiveShelfChoice::Report(Report::new("t").into()), note.clone()];
    whole.shelf.choice.iter().for_each(|item| writer.write(item).unwrap());
    writer.write(&note).unwrap_err();
    let xml = String::from_utf8(writer.finish().unwrap()).unwrap();
    let body = |xml: &str| xml.splitn(3, '\n').nth(2).unwrap().to_owned();
    assert_eq!(body(&xml), body(&whole.to_xml_with(&options).unwrap()));
}

#[test]
fn nothing_follows_a_failed_write() {
    let mut room = [0; 100];
    let mut writer = start(&mut room[..]);
    assert_eq!(fault(writer.write(&Report::new("t".repeat(1 << 17)))), ErrorKind::Io);
    assert_eq!(fault(writer.write(&Report::new("t"))), ErrorKind::Io);
    assert_eq!(fault(writer.finish()), ErrorKind::Io);
}

#[test]
fn a_stream_moves_between_threads_with_its_reader() {
    let xml = feed([Report::new("a"), Report::new("b")]).to_xml().unwrap();
    let mut texts = Feed::select_send(io::Cursor::new(xml), Limits::default())
        .on("header", |header: Header| header.source)
        .on("report", |report: Report| report.text);
    assert_eq!(texts.next().unwrap().unwrap(), "s");
    let rest = std::thread::spawn(|| texts.collect::<Result<Vec<_>, _>>());
    assert_eq!(rest.join().unwrap().unwrap(), ["a", "b"]);
}

#[test]
#[ignore = "writes 250 MB, and must run alone on Linux"]
fn a_large_feed_takes_little_memory() {
    let (mut writer, report) = (start(io::sink()), Report::new("word ".repeat(200)));
    (0..250_000).for_each(|_| writer.write(&report).unwrap());
    writer.finish().unwrap();
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak = status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap();
    println!("{peak} kB at most");
    assert!(peak.parse::<u32>().unwrap() < 32_000);
}
