//! Readable text from `xs:documentation`.

use roxmltree::Node;

use super::XSD;

/// The documentation in an element's annotations: trimmed lines, with a blank one between paragraphs.
pub(super) fn of(element: Node) -> Option<String> {
    let mut text = String::new();
    for annotation in element.children().filter(|child| child.has_tag_name((XSD, "annotation"))) {
        for entry in annotation.children().filter(|c| c.has_tag_name((XSD, "documentation"))) {
            // Structured documentation, as in the UN/CEFACT core components, has its prose here.
            let definition =
                entry.descendants().find(|node| node.tag_name().name() == "Definition");
            push_paragraphs(&mut text, &joined_text(definition.unwrap_or(entry)));
        }
    }
    (!text.is_empty()).then_some(text)
}

fn joined_text(element: Node) -> String {
    let mut text = String::new();
    for node in element.descendants().skip(1) {
        if node.is_text() {
            text.push_str(node.text().unwrap_or_default());
        } else if node.is_element() && node.prev_sibling().is_some_and(|before| before.is_element())
        {
            text.push(' ');
        }
    }
    text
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
