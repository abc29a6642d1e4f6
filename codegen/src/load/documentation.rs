//! Readable text from `xs:documentation`.

use super::XSD;
use super::markup::{Content, Element};

/// The documentation in an element's annotations: trimmed lines, with a blank one between paragraphs.
pub(super) fn of(element: &Element) -> Option<String> {
    let mut text = String::new();
    for annotation in element.children().filter(|child| child.is(XSD, "annotation")) {
        for entry in annotation.children().filter(|child| child.is(XSD, "documentation")) {
            let mut raw = String::new();
            push_text(&mut raw, definition_in(entry).unwrap_or(entry));
            push_paragraphs(&mut text, &raw);
        }
    }
    (!text.is_empty()).then_some(text)
}

/// Structured documentation, as in the UN/CEFACT core components, has its prose here.
fn definition_in(element: &Element) -> Option<&Element> {
    if element.local == "Definition" {
        Some(element)
    } else {
        element.children().find_map(definition_in)
    }
}

fn push_text(raw: &mut String, element: &Element) {
    let mut follows_element = false;
    for content in &element.content {
        match content {
            Content::Text(text, _) => raw.push_str(text),
            Content::Element(child) => {
                raw.extend(follows_element.then_some(' '));
                push_text(raw, child);
            }
        }
        follows_element = matches!(content, Content::Element(_));
    }
}

fn push_paragraphs(text: &mut String, raw: &str) {
    let mut separator = "\n\n";
    for line in raw.lines().map(str::trim) {
        if line.is_empty() {
            separator = "\n\n";
            continue;
        }
        if !text.is_empty() {
            text.push_str(separator);
        }
        text.push_str(line);
        separator = "\n";
    }
}
