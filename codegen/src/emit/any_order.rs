//! The reader and the writer of an `xs:all`, which match on names and so are spelt out.

use super::complex::{is_read_last, reading_method};
use super::format::{block, literal, method};
use crate::lower::{Member, Occurs, Role};

pub(super) fn content_impl(name: &str, fields: &[Member]) -> String {
    let read = method("fn read(reader: &mut bind::Reader<'_>) -> rt::Result<Self>", &read(fields));
    let write =
        method("fn write(&self, writer: &mut bind::Writer<'_>) -> rt::Result<()>", &write(fields));
    block(&format!("impl bind::Content for {name}"), [format!("{read}\n\n{write}")])
}

/// Into variables, since the memory that rustc takes for a struct literal grows with the square of
/// the `?`s in it.
fn read(fields: &[Member]) -> String {
    let (mut before, mut arms, mut after) = (String::new(), Vec::new(), String::new());
    for field in fields {
        let (label, found) = (literal(&field.label), format!("found_{}", field.ident));
        if field.role != Role::Particle {
            let place = if is_read_last(field) { &mut after } else { &mut before };
            *place += &format!("let {found} = reader.{}()?;\n", reading_method(field));
            continue;
        }
        let one = if field.is_boxed { "reader.one_boxed()?" } else { "reader.one()?" };
        if field.occurs.is_vec() {
            before += &format!("let mut {found} = Vec::new();\n");
            arms.push(format!("{label} => {found}.push({one}),"));
        } else {
            before += &format!("let mut {found} = None;\n");
            arms.push(format!("{label} => {found} = Some({one}),"));
        }
        if field.occurs == Occurs::Once {
            after += &format!("let {found} = reader.required({found})?;\n");
        }
    }
    arms.push("_ => return Err(reader.mismatch()),".to_owned());
    let children =
        block("while let Some(name) = reader.next_in_all()?", [block("match name", arms)]);
    let value = block("Self", fields.iter().map(|field| format!("{0}: found_{0},", field.ident)));
    format!("{before}{children}\n{after}Ok({value})")
}

fn write(fields: &[Member]) -> String {
    let (mut before, mut arms) = (String::new(), Vec::new());
    for field in fields {
        let (name, read) = (&field.ident, reading_method(field));
        let call = match read {
            "many" => format!("many_in_all(&self.{name})"),
            "one_boxed" => format!("one(self.{name}.as_ref())"),
            "optional_boxed" => format!("optional(self.{name}.as_deref())"),
            "optional" | "optional_attribute" => format!("{read}(self.{name}.as_ref())"),
            _ => format!("{read}(&self.{name})"),
        };
        if field.role == Role::Particle {
            arms.push(format!("{} => writer.{call},", literal(&field.label)));
        } else {
            before += &format!("writer.{call}?;\n");
        }
    }
    arms.push("_ => Err(writer.mismatch()),".to_owned());
    format!("{before}writer.all(&|writer, name| {})", block("match name", arms))
}
