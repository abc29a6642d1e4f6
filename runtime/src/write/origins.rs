//! Maps places in written text back to where foreign elements were read.

use crate::{Diagnostic, Location};

/// From each offset on, the text belongs to the element read at that line and column.
#[derive(Default)]
pub(crate) struct Origins(Vec<(usize, Option<(u64, u64)>)>);

impl Origins {
    pub(super) fn mark(&mut self, offset: usize, position: Option<(u64, u64)>) {
        self.0.push((offset, position));
    }

    /// Accounts for text put in at `offset`.
    pub(super) fn shift(&mut self, offset: usize, length: usize) {
        self.0
            .iter_mut()
            .filter(|(start, _)| *start >= offset)
            .for_each(|(start, _)| *start += length);
    }

    pub fn relocate(&self, text: &str, diagnostics: &mut [Diagnostic]) {
        if diagnostics.is_empty() {
            return;
        }
        // Carriage returns are written as references, so only newlines end lines.
        let line_starts: Vec<_> =
            std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        for diagnostic in diagnostics {
            diagnostic.location = diagnostic.location.as_ref().and_then(|location| {
                let line_start = *line_starts.get(location.line.checked_sub(1)? as usize)?;
                let (in_line, _) = text[line_start..]
                    .char_indices()
                    .nth(location.column.checked_sub(1)? as usize)?;
                let marks_before =
                    self.0.partition_point(|(start, _)| *start <= line_start + in_line);
                let (line, column) = self.0[..marks_before].last()?.1?;
                Some(Location { file: None, line, column, excerpt: None })
            });
        }
    }
}
