//! The files of `--witness`, and what the report says of each.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use xsdbind::cli::{Reported, Witness};
use xsdbind::{Diagnostic, ErrorKind, Result};

const LONGEST_QUOTE: usize = 160;

/// Writes each document, and makes its refusal name the file.
pub fn write(directory: &Path, lines: &mut [Reported]) -> Result<()> {
    for (index, line) in lines.iter_mut().enumerate() {
        let file = file_of(directory, index, line);
        if let Some(Witness::Found { document, refusal }) = &mut line.witness {
            fs::create_dir_all(directory).and_then(|()| fs::write(&file, document)).map_err(
                |error| {
                    Diagnostic::new(
                        ErrorKind::Io,
                        format!("cannot write {}: {error}", file.display()),
                    )
                },
            )?;
            refusal.location.iter_mut().for_each(|it| it.file = Some(file.display().to_string()));
        }
    }
    Ok(())
}

/// Lines to follow that of the change, each with its line break before it.
pub fn in_words(witness: &Witness) -> String {
    let (document, refusal) = match witness {
        Witness::Found { document, refusal } => (document, refusal),
        Witness::Unreached => return "\n  no witness: no root element reaches this".to_owned(),
        Witness::NotFound => return "\n  no witness was found".to_owned(),
    };
    let at = refusal.location.as_ref().map_or(2, |it| it.line);
    let mut text = format!("\n  witness: {refusal}");
    // The first line is the XML declaration.
    for (line, number) in
        document.lines().zip(1_u64..).skip(1).filter(|(_, it)| it.abs_diff(at) <= 1)
    {
        let quote =
            String::from_iter(line.chars().take(LONGEST_QUOTE)).replace(char::is_control, " ");
        let cut = if line.chars().count() > LONGEST_QUOTE { ".." } else { "" };
        let _ = write!(text, "\n  {number:>4} | {quote}{cut}");
    }
    text
}

pub fn to_json(witness: &Witness) -> Value {
    match witness {
        Witness::Found { refusal, .. } => {
            let file = refusal.location.as_ref().and_then(|it| it.file.as_ref());
            json!({ "outcome": "found", "file": file, "refusal": refusal })
        }
        Witness::Unreached => json!({ "outcome": "unreached" }),
        Witness::NotFound => json!({ "outcome": "not-found" }),
    }
}

fn file_of(directory: &Path, index: usize, line: &Reported) -> PathBuf {
    let title = format!("{} {}", line.change.path, line.change.aspect);
    let words = title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    directory.join(format!("{}-{:.80}.xml", index + 1, Vec::from_iter(words).join("-")))
}
