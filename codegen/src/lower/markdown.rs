//! Puts a schema's text into doc comments as text: never markup, a link or a doctest.

/// The lines of a doc comment for this prose. Lines break only between sentences, so that editing
/// one sentence rewraps no other.
pub(crate) fn prose(text: &str) -> Vec<String> {
    const FULL_LINE: usize = 60;
    let mut lines = Vec::new();
    let mut line = String::new();
    let source_lines: Vec<_> = text.lines().collect();
    for paragraph in
        source_lines.split(|line| line.trim().is_empty()).filter(|paragraph| !paragraph.is_empty())
    {
        if !lines.is_empty() {
            lines.push(String::new());
        }
        for word in paragraph.iter().flat_map(|line| line.split_whitespace()) {
            if line.len() > FULL_LINE && line.ends_with('.') && word.starts_with(char::is_uppercase)
            {
                lines.push(std::mem::take(&mut line));
            }
            push_word(word, &mut line);
        }
        lines.push(std::mem::take(&mut line));
    }
    lines
}

/// A code span that shows this text.
pub(crate) fn code(text: &str) -> String {
    if text.is_empty() {
        return "the empty string".to_owned();
    }
    let mut shown = String::new();
    text.chars().for_each(|c| push_visible(c, &mut shown));
    let longest_run = shown.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{padding}{shown}{padding}{fence}")
}

fn push_word(word: &str, line: &mut String) {
    let starts_line = line.is_empty();
    if !starts_line {
        line.push(' ');
    }
    if word.contains("://") {
        let address = word.trim_end_matches(['.', ',', ';']);
        line.push_str(&code(address));
        return line.push_str(&word[address.len()..]);
    }
    let list_marker = word.trim_start_matches(|c: char| c.is_ascii_digit());
    for (at, c) in word.char_indices() {
        let is_markup = match c {
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '~' => true,
            '&' => word.contains(';'),
            '_' => {
                !(word[..at].ends_with(char::is_alphanumeric)
                    && word[at + 1..].starts_with(char::is_alphanumeric))
            }
            '#' | '-' | '+' | '=' => starts_line && at == 0,
            '.' | ')' => starts_line && at > 0 && list_marker.len() == 1 && at + 1 == word.len(),
            _ => false,
        };
        if is_markup {
            line.push('\\');
        }
        push_visible(c, line);
    }
}

/// Rustc refuses comments whose characters reorder the line.
fn push_visible(c: char, out: &mut String) {
    if c.is_control()
        || matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
    {
        out.extend(c.escape_default());
    } else {
        out.push(c);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(prose("```\n    panic!()\n```"), [r"\`\`\` panic!() \`\`\`"]);
        assert_eq!(
            prose("1. See [x] <b> at http://a.example/b."),
            [r"1\. See \[x\] \<b\> at `http://a.example/b`."]
        );
        assert_eq!(prose("one\n\n# two_three _four_"), ["one", "", r"\# two_three \_four\_"]);
    }

    #[test]
    fn code_spans_hold_anything() {
        assert_eq!(code("a`b"), "`` a`b ``");
        assert_eq!(code("a\n\u{202E}"), r"`a\n\u{202e}`");
    }
}
