//! A pattern, then texts, one on each line. The matcher must agree with the pattern's translation.
#![no_main]

use regex_automata::meta::Regex;
use xsdbind_runtime::engine::{Builtin, Datatype, Facet, Scope, translate_pattern};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut lines = input.split('\n');
    let pattern = lines.next().unwrap_or_default();
    let string = Datatype::builtin(Builtin::String);
    let Ok(datatype) = Datatype::checked_restriction(&string, &[Facet::Pattern(pattern)], &[false])
    else {
        return;
    };
    let translated = translate_pattern(pattern).expect("an accepted pattern translates");
    let small = Regex::config().nfa_size_limit(Some(1 << 18));
    let oracle = Regex::builder().configure(small).build(&format!(r"\A(?:{translated})\z"));
    for text in lines {
        let verdict = datatype.parse(text, Scope::Expanded);
        if let Ok(oracle) = &oracle {
            assert_eq!(verdict.is_ok(), oracle.is_match(text), "{pattern:?} on {text:?}");
        }
    }
});
