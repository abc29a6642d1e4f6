//! Locates many spans, without reading a file from its start for each.

use std::collections::HashMap;

use crate::Location;
use crate::load::locate_in;
use crate::model::{Model, Span};

pub(super) struct Lines<'m> {
    model: &'m Model,
    /// By file: where each line starts.
    starts: HashMap<usize, Vec<usize>>,
}

impl<'m> Lines<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, starts: HashMap::new() }
    }

    pub fn locate(&mut self, span: &Span) -> Location {
        let file = &self.model.files[span.file];
        let starts = self.starts.entry(span.file).or_insert_with(|| {
            let ends = file.text.match_indices(['\n', '\r']).map(|(at, _)| at);
            let ends = ends.filter(|at| !file.text[*at..].starts_with("\r\n"));
            std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
        });
        let line = starts.partition_point(|start| *start <= span.bytes.start) - 1;
        let (start, bytes) = (starts[line], &span.bytes);
        let mut location =
            locate_in(&file.path, &file.text[start..], bytes.start - start..bytes.end - start);
        location.line += line as u64;
        location
    }
}
