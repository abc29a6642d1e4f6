//! The processing instructions in a tree.

use super::Tree;
use crate::xml::Instruction;

pub(super) struct Placed {
    /// The first element to start after it.
    next: u32,
    parent: u32,
    instruction: Instruction,
}

impl Tree<'_> {
    /// Adds one to the open element. Its offset counts from the end of the text so far.
    pub fn add_instruction(&mut self, mut instruction: Instruction) {
        instruction.offset += self.pending.range().len();
        self.instructions.push(Placed {
            next: self.nodes.len() as u32,
            parent: self.current,
            instruction,
        });
    }

    /// Those in the [text](Self::text) with the same arguments.
    pub fn instructions(&self, id: u32, run: u32) -> impl Iterator<Item = &Instruction> {
        let next = if run == id { self.end(id) } else { run };
        // Where several elements end, the innermost comes first.
        let first = self.instructions.partition_point(|it| (it.next, id) < (next, it.parent));
        let here = self.instructions[first..]
            .iter()
            .take_while(move |it| (it.next, it.parent) == (next, id));
        here.map(|it| &it.instruction)
    }
}
