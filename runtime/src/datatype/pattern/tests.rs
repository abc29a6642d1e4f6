use regex_automata::meta::Regex;

use super::{Patterns, parse};
use crate::datatype::Version::{V1_0, V1_1};
use crate::datatype::{pattern_lapse, translate_pattern};

#[test]
fn the_matcher_and_the_translation_agree_with_the_dialect() {
    let cases: &[(&str, &[&str], &[&str])] = &[
        ("", &[""], &["a", "é"]),
        ("^a$", &["^a$"], &["a"]),
        ("a|bc|", &["a", "bc", ""], &["abc", "b"]),
        ("(a+)?b{2,3}c{2,}", &["bbcc", "aabbbccc"], &["bcc", "bbbbcc", "bbc"]),
        (".", &["\t", "𝄞", "\u{2028}"], &["\n", "\r", "ab"]),
        (r"\d\d", &["12", "٣4"], &["1", "123", "1a", "1²"]),
        (r"\w\W", &["é_", "$ "], &["_ ", "aa"]),
        (r"\s\S", &["\n\u{A0}"], &["\u{A0}a"]),
        (r"\i\c*", &[":a-1", "é·", "漢"], &["1", "a×"]),
        ("[a-z-[b-y-[m]]]", &["a", "m", "z"], &["b", "y"]),
        ("[^a-[b]]", &["c", "é"], &["a", "b"]),
        ("[-a][a-][+--[+]][a^]", &["---^"], &["--+^"]),
        ("[a-[a]]?", &[""], &["a"]),
        (r"\p{Lu}\P{L}\p{Zl}?", &["É1", "A1\u{2028}"], &["é1", "Éé"]),
        (r"\p{IsGreek}\P{IsBasicLatin}", &["\u{370}\u{80}", "\u{3FF}α"], &["\u{400}é", "αa"]),
        ("[^\u{D7FF}\u{E000}]", &["\u{D7FE}", "\u{E001}"], &["\u{D7FF}", "\u{E000}"]),
    ];
    for (source, matching, others) in cases {
        let patterns = Patterns::new(vec![(*source).into()]);
        let translated =
            Regex::new(&format!("^(?:{})$", translate_pattern(source).unwrap())).unwrap();
        for text in matching.iter().chain(*others) {
            let expected = matching.contains(text);
            assert_eq!(patterns.is_match(text), expected, "{source} on {text:?}");
            assert_eq!(translated.is_match(text), expected, "translated {source} on {text:?}");
        }
    }
}

#[test]
fn a_long_fixed_pattern_minds_every_position() {
    let (patterns, text) = (Patterns::new(vec!["(ab){65}".into()]), "ab".repeat(65));
    assert!(patterns.is_match(&text));
    for at in 0..text.len() {
        let other = if at % 2 == 0 { "b" } else { "a" };
        assert!(!patterns.is_match(&[&text[..at], other, &text[at + 1..]].concat()), "{at}");
    }
}

#[test]
fn other_dialects_are_refused() {
    let sources = r"( ) [ ] [] [^] * a** a+? (?:a) a{ a{,1} a{2,1} \ \b \1 \é \x41 \p{Foo} \p{IsFoo} \pL [b-a] [--/] [a-c--e] [+--] [[a]] [a-[b]c]";
    for source in sources.split(' ') {
        assert!(parse(source, V1_0).is_err(), "{source}");
    }
}

#[test]
fn a_needless_escape_or_loose_hyphen_is_its_character_and_is_reported() {
    let cases = [
        (r"a\/\:\$\_\ \§", r"a/:$_ §"),
        (r"[\/-\:]", "[/-:]"),
        (r"[\w-.]", r"[\w\-.]"),
        (r"[.-\d]", r"[.\-\d]"),
        (r"[\s-\d]", r"[\s\-\d]"),
        ("[a-c-e]", r"[a-c\-e]"),
        ("[^a-c-0-9-[5]]", r"[^a-c\-0-9-[5]]"),
    ];
    for (loose, strict) in cases {
        assert_eq!(translate_pattern(loose).unwrap(), translate_pattern(strict).unwrap());
        assert!(
            pattern_lapse(loose, V1_0).is_some() && pattern_lapse(strict, V1_0).is_none(),
            "{loose}"
        );
    }
    assert_eq!(pattern_lapse(r"[-a][\d-][--][\w-[a]]", V1_0), None);
}

#[test]
fn size_and_depth_have_limits() {
    let nested = |depth| "(".repeat(depth) + &")*".repeat(depth);
    assert!(Patterns::new(vec![nested(50).into()]).is_match(""));
    assert!(parse(&nested(51), V1_0).unwrap_err().contains("limit"));
    assert!(parse("a{200000}", V1_0).is_ok());
    for source in ["a{200001}", "((a{999}){999}){999}", "(){99999999999}"] {
        assert!(parse(source, V1_0).unwrap_err().contains("limit"), "{source}");
    }
}

#[test]
fn wide_classes_can_be_counted_and_nothing_backtracks() {
    let words = Patterns::new(vec![r"\w{1,4000}".into()]);
    assert!(words.is_match(&"漢".repeat(4000)) && !words.is_match(&"漢".repeat(4001)));
    assert!(!Patterns::new(vec!["(a*)*b".into()]).is_match(&"a".repeat(100_000)));
}

#[test]
fn patterns_too_large_or_too_varied_for_the_quick_matcher_still_match() {
    let large = Patterns::new(vec!["a{150000,}".into()]);
    assert!(large.is_match(&"a".repeat(150_000)) && !large.is_match(&"a".repeat(149_999)));

    // Nearly every letter leads to a state that has not been seen.
    let varied = Patterns::new(vec!["[ab]*a[ab]{30}".into()]);
    let letters =
        std::iter::successors(Some(1_u32), |n| Some(n.wrapping_mul(69_069).wrapping_add(1)));
    let text =
        String::from_iter(letters.take(80_000).map(|n| if n >> 31 == 0 { 'a' } else { 'b' }));
    assert!(varied.is_match(&format!("{text}a{}", "b".repeat(30))));
    assert!(!varied.is_match(&format!("{text}{}", "b".repeat(31))));
}

#[test]
fn version_1_1_has_looser_hyphens_and_more_blocks() {
    assert!(pattern_lapse("[a-c-1]", V1_0).is_some() && pattern_lapse("[a-c-1]", V1_1).is_none());
    for source in ["[--z]", "[!--]", r"\p{Is}", r"\p{Is a}", r"\p{Foo}"] {
        assert!(parse(source, V1_1).is_err(), "{source}");
    }
    let source = r"\p{IsEmoticons}\p{IsFoo}\P{IsFoo}";
    assert!(parse(source, V1_0).is_err() && parse(source, V1_1).is_ok());
    let patterns = Patterns::new(vec![source.into()]);
    assert!(patterns.is_match("\u{1F600}ab") && !patterns.is_match("aab"));
}
