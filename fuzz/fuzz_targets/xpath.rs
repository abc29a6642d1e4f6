//! An expression, compiled and then evaluated on a small document.
#![no_main]

use xsdbind_runtime::engine::Prefixes;
use xsdbind_runtime::engine::xpath::{Budget, Context, Expression, Fault, holds_on_document};

const DOCUMENT: &str = "<r xmlns:p='urn:p' n='2' xml:lang='en' xml:base='http://a/b/'>\
    x<a d='2024-02-29'>1<b/>2</a> <p:a p:n='é'>3.5</p:a><a><b><c>P1D</c></b></a>y</r>";

struct Known;

impl Prefixes for Known {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        match prefix {
            "xs" => Some("http://www.w3.org/2001/XMLSchema"),
            "p" => Some("urn:p"),
            _ => None,
        }
    }
}

libfuzzer_sys::fuzz_target!(|source: &str| {
    let context = Context {
        prefixes: &Known,
        default_namespace: "",
        has_value: true,
        base_uri: Some("http://a/b/c"),
    };
    let budget = Budget { steps: 20_000, bytes: 1 << 20, ..Budget::default() };
    let run = |source: &str| {
        Expression::compile(source, &context)
            .map(|test| holds_on_document(&test, DOCUMENT, budget).expect("it is XML"))
    };
    match run(source) {
        Err(error) => assert!(source.is_char_boundary(error.offset), "{error:?}"),
        Ok(Ok(verdict)) if !source.contains("current-") => match run(&format!("not(({source}))")) {
            Ok(Ok(opposite)) => assert_ne!(verdict, opposite),
            Ok(Err(fault)) => assert!(matches!(fault, Fault::Limit(_)), "{fault}"),
            Err(error) => assert!(error.message.contains("limit"), "{error:?}"),
        },
        Ok(_) => {}
    }
});
