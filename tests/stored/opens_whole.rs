//! Each folder is named after a release, and is never edited. It holds XML that the release wrote
//! or read, and beside each document the JSON that the release wrote for it.

use std::fmt::Debug;
use std::fs;
use std::path::{Path, PathBuf};

use edxl_generated::{csd02, csd04};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use xsdbind_json_tests::constructs;

type Read<D> = fn(Vec<u8>) -> xsdbind_runtime::Result<D>;
type Write<D> = fn(&D) -> xsdbind_runtime::Result<String>;

#[test]
fn edxl_documents() {
    all_open_whole("csd02", csd02::Document::from_xml, csd02::Document::to_xml);
    all_open_whole("csd04", csd04::Document::from_xml, csd04::Document::to_xml);
}

#[test]
fn each_construct() {
    all_open_whole("constructs", constructs::Document::from_xml, constructs::Document::to_xml);
}

#[test]
fn a_loss_on_either_side_is_noticed() {
    let path = &documents("constructs-pairs")[0];
    let [xml, json] =
        ["xml", "json"].map(|it| fs::read_to_string(path.with_extension(it)).unwrap());
    let is_whole = |xml: &str, json: &str| {
        let (read, write) = (constructs::Document::from_xml, constructs::Document::to_xml);
        opens_whole(xml.into(), json, read, write).is_ok()
    };
    assert!(is_whole(&xml, &json));
    assert!(!is_whole(&xml.replace("<b>2</b>", ""), &json));
    assert!(!is_whole(&xml, &json.replace('2', "7")));
}

fn all_open_whole<D>(set: &str, read: Read<D>, write: Write<D>)
where
    D: Serialize + DeserializeOwned + PartialEq + Debug,
{
    for path in documents(set) {
        let json = fs::read_to_string(path.with_extension("json")).unwrap();
        if let Err(fault) = opens_whole(fs::read(&path).unwrap(), &json, read, write) {
            panic!("{}: {fault}", path.display());
        }
    }
}

/// Both files give one value, which still holds all that the JSON says after being written as XML.
fn opens_whole<D>(
    xml: Vec<u8>,
    json: &str,
    read: Read<D>,
    write: Write<D>,
) -> Result<(), Box<dyn std::error::Error>>
where
    D: Serialize + DeserializeOwned + PartialEq + Debug,
{
    let stored: Value = serde_json::from_str(json)?;
    let (from_xml, from_json) = (read(xml)?, serde_json::from_str::<D>(json)?);
    if from_xml != from_json {
        return Err(format!("the XML gives {from_xml:?}, and the JSON {from_json:?}").into());
    }
    for value in [read(write(&from_xml)?.into())?, read(write(&from_json)?.into())?] {
        let now = serde_json::to_value(value)?;
        if now != stored {
            return Err(format!("{stored} came back as {now}").into());
        }
    }
    Ok(())
}

fn documents(prefix: &str) -> Vec<PathBuf> {
    let entries = |path: &Path| fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
    let releases = entries(Path::new(env!("CARGO_MANIFEST_DIR"))).filter(|path| path.is_dir());
    let is_wanted = |name: &str| name.starts_with(prefix) && name.ends_with(".xml");
    let paths = releases.flat_map(|release| entries(&release));
    let paths: Vec<_> =
        paths.filter(|path| is_wanted(path.file_name().unwrap().to_str().unwrap())).collect();
    assert!(!paths.is_empty(), "no file starts with {prefix}");
    paths
}
