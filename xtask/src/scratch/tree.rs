//! Compares a written document with its original, through another parser than our own.
//!
//! Elements, their order, attributes and text must be the same, and so must the prefixes of names
//! where that is asked. Comments and processing instructions do not count.
//! A typed value does not keep its spelling, so these may differ too:
//!
//! - Whitespace that stands alone between child elements may go.
//! - Whitespace in a value may be replaced or collapsed, and may go from Base64 text.
//! - Each word may be respelt as the same number, boolean, hexadecimal string or qualified name.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use roxmltree::{Document, Node, ParsingOptions};

/// When two numbers are the same.
#[derive(Clone, Copy, PartialEq)]
pub enum Numbers {
    Exact,
    /// Also when one rounds to the other, for documents with more digits than a float holds.
    AsFloats,
}

/// Fails with the first difference.
pub fn compare_files(original: &Path, written: &Path, numbers: Numbers) -> Result<()> {
    compare(&decode(&std::fs::read(original)?), &std::fs::read_to_string(written)?, numbers)
}

/// Fails at the first element that has another prefix, or whose attributes do.
pub fn compare_prefixes_in_files(original: &Path, written: &Path) -> Result<()> {
    compare_prefixes(&decode(&std::fs::read(original)?), &std::fs::read_to_string(written)?)
}

fn compare_prefixes(original: &str, written: &str) -> Result<()> {
    let (original, written) = parse_both(original, written)?;
    let [old, new] = [&original, &written].map(|it| it.descendants().filter(Node::is_element));
    for (old, new) in old.zip(new) {
        let (was, is, place) = (spelt_names(old), spelt_names(new), old.range().start);
        ensure!(was == is, "{was:?} at {} became {is:?}", original.text_pos_at(place));
    }
    Ok(())
}

/// The element's name as its tag spells it, and then those of its attributes, sorted.
fn spelt_names<'i>(element: Node<'_, 'i>) -> Vec<&'i str> {
    let text = element.document().input_text();
    let ends_name = |c: char| c.is_ascii_whitespace() || "/>=".contains(c);
    let name_at = |start: usize| text[start..].split(ends_name).next().unwrap_or_default();
    let mut names = Vec::from_iter(element.attributes().map(|it| name_at(it.range().start)));
    names.sort_unstable();
    names.insert(0, name_at(element.range().start + 1));
    names
}

fn parse_both<'i>(original: &'i str, written: &'i str) -> Result<(Document<'i>, Document<'i>)> {
    let options = || ParsingOptions { allow_dtd: true, ..Default::default() };
    let original = Document::parse_with_options(original, options()).context("the original")?;
    Ok((original, Document::parse_with_options(written, options()).context("the output")?))
}

fn compare(original: &str, written: &str, numbers: Numbers) -> Result<()> {
    let (original, written) = parse_both(original, written)?;
    let mut pending = vec![(original.root_element(), written.root_element())];
    while let Some((old, new)) = pending.pop() {
        compare_elements(old, new, numbers).with_context(|| {
            format!("{:?} at {}", old.tag_name(), original.text_pos_at(old.range().start))
        })?;
        pending.extend(elements(old).zip(elements(new)));
    }
    Ok(())
}

fn compare_elements(old: Node, new: Node, numbers: Numbers) -> Result<()> {
    // The parser gives an undeclared default namespace as an empty one.
    let [was, is] = [old, new]
        .map(|node| node.tag_name())
        .map(|name| (name.namespace().unwrap_or_default(), name.name()));
    ensure!(was == is, "it became {:?}", new.tag_name());
    let (had, has) = (old.attributes().len(), new.attributes().len());
    ensure!(had == has, "its {had} attributes became {has}");
    for attribute in old.attributes() {
        let (name, was) = (attribute.name(), attribute.value());
        let twin = new
            .attributes()
            .find(|twin| (twin.namespace(), twin.name()) == (attribute.namespace(), name));
        let is = twin.with_context(|| format!("its attribute {name} is lost"))?.value();
        ensure!(
            is_same_value((was, old), (is, new), numbers),
            "its {name}, {was:?}, became {is:?}"
        );
    }
    let (old_runs, new_runs) = (text_runs(old), text_runs(new));
    let (had, has) = (old_runs.len() - 1, new_runs.len() - 1);
    ensure!(had == has, "its {had} children became {has}");
    let is_layout = old_runs.iter().all(|run| run.trim_ascii().is_empty());
    for (was, is) in old_runs.iter().zip(&new_runs) {
        let is_same = match had {
            0 => is_same_value((was, old), (is, new), numbers),
            _ => was == is || is_layout && is.is_empty(),
        };
        ensure!(is_same, "its text {was:?} became {is:?}");
    }
    Ok(())
}

fn elements<'a, 'i>(parent: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    parent.children().filter(Node::is_element)
}

/// The text before each child, and after the last.
fn text_runs(element: Node) -> Vec<String> {
    let (mut runs, mut run) = (Vec::new(), String::new());
    for child in element.children() {
        if child.is_element() {
            runs.push(std::mem::take(&mut run));
        } else if child.is_text() {
            run.push_str(child.text().unwrap_or_default());
        }
    }
    runs.push(run);
    runs
}

fn is_same_value((was, old): (&str, Node), (is, new): (&str, Node), numbers: Numbers) -> bool {
    let words = |text| str::split_ascii_whitespace(text).collect::<Vec<_>>();
    let (old_words, new_words) = (words(was), words(is));
    let is_spaced_alike =
        is == was || is == was.replace(['\t', '\n', '\r'], " ") || is == new_words.join(" ");
    let is_same_word = |(was, is): (&&str, &&str)| match expanded(was, old) {
        // The same letters are another name once their prefix is lost.
        name @ Some((Some(_), _)) if was.contains(':') => name == expanded(is, new),
        name => {
            was == is
                || name.is_some() && name == expanded(is, new)
                || is_respelt(was, is)
                || numbers == Numbers::AsFloats && is_rounded(was, is)
        }
    };
    let is_base64 = is.len().is_multiple_of(4)
        && is.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte));
    is_base64 && is == old_words.concat()
        || is_spaced_alike
            && old_words.len() == new_words.len()
            && old_words.iter().zip(&new_words).all(is_same_word)
}

/// The word as a qualified name, unless its prefix is unbound.
fn expanded<'a>(word: &'a str, scope: Node<'a, '_>) -> Option<(Option<&'a str>, &'a str)> {
    match word.split_once(':') {
        Some((prefix, local)) => Some((Some(scope.lookup_namespace_uri(Some(prefix))?), local)),
        None => Some((scope.lookup_namespace_uri(None).filter(|uri| !uri.is_empty()), word)),
    }
}

fn is_respelt(was: &str, is: &str) -> bool {
    matches!((was, is), ("1", "true") | ("0", "false"))
        || was.bytes().all(|byte| byte.is_ascii_hexdigit()) && is == was.to_ascii_uppercase()
        || exact_number(was).is_some_and(|number| Some(number) == exact_number(is))
}

/// Whether `is` has just the digits of the `f32` or `f64` that is nearest to `was`.
fn is_rounded(was: &str, is: &str) -> bool {
    let single = was.parse::<f32>().map(|float| format!("{float:e}"));
    let double = was.parse::<f64>().map(|float| format!("{float:e}"));
    [single, double].into_iter().flatten().any(|nearest| {
        is_respelt(&nearest, is) || is.ends_with("INF") && nearest == is.to_lowercase()
    })
}

/// The sign, the significant digits and their power of ten: nothing is rounded.
fn exact_number(word: &str) -> Option<(bool, String, i64)> {
    let (mantissa, exponent) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{fraction}");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let power = i64::from(exponent.parse::<i32>().ok()?) + whole.len() as i64
        - digits.trim_end_matches('0').len() as i64;
    Some(match digits.trim_matches('0') {
        "" => (false, String::new(), 0),
        significant => (mantissa.starts_with('-'), significant.to_owned(), power),
    })
}

/// UTF-16 by its byte-order mark, UTF-8 if it is that, and otherwise Latin-1.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = rest.as_chunks().0.iter().copied().map(unit);
        String::from_utf16_lossy(&units.collect::<Vec<_>>())
    };
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec())
            .unwrap_or_else(|_| bytes.iter().copied().map(char::from).collect()),
    }
}

#[cfg(test)]
mod tests {
    use super::{Numbers, compare, compare_prefixes};

    #[test]
    fn prefixes_count_but_not_where_they_are_declared() {
        let original = "<a xmlns='u'><p:b xmlns:p='v' p:x='' y=''/></a>";
        compare_prefixes(original, "<a xmlns='u' xmlns:p='v'><p:b y='' p:x=''/></a>").unwrap();
        for written in [
            "<q:a xmlns:q='u' xmlns:p='v'><p:b p:x='' y=''/></q:a>",
            "<a xmlns='u' xmlns:p='v' xmlns:q='v'><p:b q:x='' y=''/></a>",
        ] {
            assert!(compare_prefixes(original, written).is_err(), "{written}");
        }
    }

    #[test]
    fn spelling_does_not_count() {
        let same = [
            ("<p:a xmlns:p='u'> <b/> </p:a>", "<a xmlns='u'><b xmlns=''/></a>"),
            ("<a x='1' y='+01.50'> 1e2\n 0f </a>", "<a y='1.5' x='true'>100 0F</a>"),
            ("<a xmlns:p='u' t='p:T'/>", "<a xmlns:q='u' t='q:T'/>"),
            ("<a>x<!-- -->y</a>", "<a>xy</a>"),
        ];
        for (original, written) in same {
            compare(original, written, Numbers::Exact).unwrap();
        }
    }

    #[test]
    fn floats_may_round_only_to_the_nearest() {
        let is_same =
            |written| compare("<a>1.278656273654</a>", written, Numbers::AsFloats).is_ok();
        assert!(is_same("<a>1.2786562</a>"));
        assert!(!is_same("<a>1.278656</a>"));
    }

    #[test]
    fn any_loss_counts() {
        let different = [
            ("<a xmlns='u'/>", "<a/>"),
            ("<a><b/><c/></a>", "<a><c/><b/></a>"),
            ("<a><b/><b/></a>", "<a><b/></a>"),
            ("<a x='1'/>", "<a y='1'/>"),
            ("<a/>", "<a x='default'/>"),
            ("<a>0.10000000000000000001</a>", "<a>0.1</a>"),
            ("<a>100</a>", "<a>10</a>"),
            ("<a>x y</a>", "<a>x  y</a>"),
            ("<a>x<b/> <b/></a>", "<a>x<b/><b/></a>"),
            ("<a xmlns:p='u' t='p:T'/>", "<a xmlns:p='v' t='p:T'/>"),
        ];
        for (original, written) in different {
            assert!(
                compare(original, written, Numbers::Exact).is_err(),
                "{original} and {written}"
            );
        }
    }
}
