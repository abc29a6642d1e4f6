//! The syntax of vCard 4.0 (RFC 6350): escaping and folding.

/// Without the line break (section 3.2).
const MOST_OCTETS: usize = 75;

/// A card being written. A property whose value is blank is left out.
pub(super) struct Card(String);

impl Card {
    pub fn new(kind: &str, full_name: &str) -> Self {
        let mut card = Self(format!("BEGIN:VCARD\r\nVERSION:4.0\r\nKIND:{kind}\r\n"));
        card.line("FN", &escaped(full_name));
        card
    }

    pub fn text(&mut self, name: &str, types: &[Option<&'static str>], value: &str) {
        let types: Vec<_> = types.iter().flatten().copied().collect();
        match (value.trim(), &types[..]) {
            ("", _) => {}
            (value, []) => self.line(name, &escaped(value)),
            (value, _) => self.line(&format!("{name};TYPE={}", types.join(",")), &escaped(value)),
        }
    }

    /// Each component is a list.
    pub fn structured(&mut self, name: &str, components: &[Vec<String>]) {
        if components.iter().flatten().any(|value| !value.trim().is_empty()) {
            let list = |values: &Vec<String>| {
                values.iter().map(|value| escaped(value.trim())).collect::<Vec<_>>().join(",")
            };
            self.line(name, &components.iter().map(list).collect::<Vec<_>>().join(";"));
        }
    }

    /// A URI takes no backslashes, so what may not stand in one is percent-encoded.
    pub fn uri(&mut self, name: &str, uri: &str) {
        let encoded = uri.bytes().map(|byte| match byte {
            b'!'..=b'~' if !br#""<>\^`{|}"#.contains(&byte) => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        });
        self.line(name, &encoded.collect::<String>());
    }

    pub fn finish(self) -> String {
        self.0 + "END:VCARD\r\n"
    }

    fn line(&mut self, name: &str, value: &str) {
        let line = format!("{name}:{value}");
        let (mut rest, mut room) = (line.as_str(), MOST_OCTETS);
        while rest.len() > room {
            let fits = (1..=room).rev().find(|end| rest.is_char_boundary(*end)).unwrap_or(room);
            // Some parsers trim each line before they unfold it.
            let end = Some(rest[..fits].trim_end().len()).filter(|end| *end > 0).unwrap_or(fits);
            self.0.extend([&rest[..end], "\r\n "]);
            (rest, room) = (&rest[end..], MOST_OCTETS - 1);
        }
        self.0.extend([rest, "\r\n"]);
    }
}

fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\\' | ',' | ';' => escaped.extend(['\\', character]),
            '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => escaped.push_str("\\n"),
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}
