//! A document for `depot.xsd`. Whatever is read must be written, and read back the same.
#![no_main]

use bindings::Document;
use xsdbind_runtime::{ReadOptions, WriteOptions};

pub mod bindings {
    xsdbind_runtime::include_bindings!();
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let strict = Document::from_xml(input);
    assert_eq!(Document::from_reader(input).ok().as_ref(), strict.as_ref().ok());
    match (strict, Document::from_xml_with(input, &ReadOptions::lenient())) {
        (Ok(strict), lenient) => {
            assert_eq!(lenient.as_ref(), Ok(&(strict.clone(), Vec::new())));
            survives_writing(&strict);
        }
        (Err(error), Ok((repaired, warnings))) => {
            assert!(!warnings.is_empty(), "repaired in silence: {error}");
            assert!(warnings.iter().all(|warning| warning.location.is_some()), "{warnings:?}");
            if !warnings.iter().any(|warning| warning.message.starts_with("kept")) {
                survives_writing(&repaired);
            }
        }
        (Err(strict), Err(lenient)) => drop((strict.render(false), lenient.render(false))),
    }
});

fn survives_writing(document: &Document) {
    for options in [WriteOptions::default(), WriteOptions::pretty()] {
        let xml = document.to_xml_with(&options).expect("what was read can be written");
        assert_eq!(Document::from_xml(&xml).as_ref(), Ok(document), "{xml}");
    }
}
