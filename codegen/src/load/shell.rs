//! Commands for a user to paste into a shell.

use std::ffi::OsStr;

/// Quotes each word that needs it.
pub fn command(words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> String {
    let for_shell = |word: &OsStr| {
        let word = word.to_string_lossy().replace(char::is_control, "\u{FFFD}");
        let is_plain = !word.is_empty()
            && word.chars().all(|c| c.is_alphanumeric() || "-_./=:+,@".contains(c));
        if is_plain { word } else { format!("'{}'", word.replace('\'', r"'\''")) }
    };
    words.into_iter().map(|word| for_shell(word.as_ref())).collect::<Vec<_>>().join(" ")
}
