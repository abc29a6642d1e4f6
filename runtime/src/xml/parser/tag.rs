//! Start and end tags, by the full grammar.

use std::collections::HashSet;
use std::hash::Hash;
use std::ops::Range;

use super::{OpenElement, Parser, RawAttribute, RawName, State};
use crate::error::quoted;
use crate::xml::dtd::collapse;
use crate::xml::scanner::{Fault, Step};
use crate::xml::scope::{NO_NAMESPACE, append};
use crate::xml::{Event, Span};

impl Parser<'_> {
    pub(super) fn start_tag(&mut self) -> Step<Event> {
        self.scanner.begin("a tag");
        self.attributes.clear();
        self.tag_buffer.clear();
        self.name = RawName::default();
        self.tag_is_buffered = true;
        self.open_angle()?;
        let start = self.scanner.here();
        self.name =
            buffer_name(&mut self.tag_buffer, self.scanner.qualified_name("an element name")?);
        self.span = self.scanner.since(start);
        let most = self.scanner.limits.depth;
        if self.open.len() >= most {
            return Err(Fault::limit(
                self.span,
                format!("elements nest more than {most} deep"),
                "depth",
            ));
        }
        self.state = self.read_attributes()?;
        self.scanner.finish()?;
        self.apply_attribute_list()?;
        self.outer_bindings = self.scope.count();
        self.declare_namespaces()?;
        self.resolve_names()?;
        self.save_open_names();
        let name = append(&mut self.saved_names, &self.tag_buffer[self.name.whole()]);
        self.open.push(OpenElement { name, outer_bindings: self.outer_bindings });
        self.saved_count += 1;
        Ok(Event::Start)
    }

    pub(super) fn end_tag(&mut self) -> Step<Event> {
        self.scanner.begin("a tag");
        self.scanner.advance(2);
        let start = self.scanner.here();
        let name = self.scanner.qualified_name("an element name")?.to_owned();
        self.span = self.scanner.since(start);
        if self.scanner.peek().is_some() && name.as_bytes() != self.open_name() {
            let message = format!(
                "the end tag {} does not match the open element",
                quoted(&format!("</{name}>"))
            );
            return Err(Fault::malformed(self.span, message)
                .found(&name)
                .expected(self.awaited_end_tag()));
        }
        self.scanner.skip_space();
        self.scanner.expect(">")?;
        self.scanner.finish()?;
        if self.scanner.entity_depth() == Some(self.open.len()) {
            let message = format!("{} ends inside an entity but starts outside it", quoted(&name));
            return Err(Fault::malformed(self.span, message));
        }
        Ok(self.close())
    }

    /// Reads to the end of the tag, and gives the state after it.
    fn read_attributes(&mut self) -> Step<State> {
        loop {
            let is_spaced = self.scanner.skip_space();
            if self.scanner.eat(">") {
                return Ok(State::Content);
            } else if self.scanner.eat("/") {
                return self.scanner.expect(">").map(|()| State::Empty);
            } else if !is_spaced {
                return Err(self.scanner.unexpected("a space, `>` or `/>`"));
            }
            let start = self.scanner.here();
            let name = buffer_name(
                &mut self.tag_buffer,
                self.scanner.qualified_name("an attribute name")?,
            );
            self.scanner.equals()?;
            self.dtd.entities.attribute_value(&mut self.scanner, &mut self.tag_buffer)?;
            let value = name.end..self.tag_buffer.len();
            self.attributes.push(RawAttribute { name, value, span: self.scanner.since(start) });
            self.check_attribute_count()?;
        }
    }

    fn check_attribute_count(&self) -> Step {
        let most = self.scanner.limits.attributes;
        if self.attributes.len() > most {
            let message = format!("an element has more than {most} attributes");
            return Err(Fault::limit(self.span, message, "attributes"));
        }
        Ok(())
    }

    /// Normalises values and adds defaults, as the DOCTYPE declares.
    fn apply_attribute_list(&mut self) -> Step {
        let buffer = &mut self.tag_buffer;
        let Some(list) = self.dtd.attribute_lists.get(&buffer[self.name.whole()]) else {
            return Ok(());
        };
        let mut given = HashSet::new();
        for attribute in &mut self.attributes {
            let name = buffer[attribute.name.whole()].to_owned();
            if list.is_tokenised(&name) {
                let value = collapse(&buffer[attribute.value.clone()]);
                attribute.value = append(buffer, &value);
            }
            given.insert(name);
        }
        for (name, value) in list.defaults.iter().filter(|(name, _)| !given.contains(name)) {
            self.scanner.charge(name.len() + value.len(), self.span)?;
            let (name, value) = (buffer_name(buffer, name), append(buffer, value));
            self.attributes.push(RawAttribute { name, value, span: self.span });
        }
        self.check_attribute_count()
    }

    /// Moves the `xmlns` attributes into the scope.
    fn declare_namespaces(&mut self) -> Step {
        let buffer = &self.tag_buffer;
        if let Some(twin) =
            first_repeat(&self.attributes, |attribute| &buffer[attribute.name.whole()])
        {
            let name = &buffer[twin.name.whole()];
            let message = format!("the attribute {} is given twice", quoted(name));
            return Err(Fault::malformed(twin.span, message).found(name));
        }
        let is_declaration = |attribute: &mut RawAttribute| {
            &buffer[attribute.name.whole()] == "xmlns"
                || &buffer[attribute.name.prefix()] == "xmlns"
        };
        for RawAttribute { name, value, span } in self.attributes.extract_if(.., is_declaration) {
            let prefix = if name.local == name.start { "" } else { &buffer[name.local..name.end] };
            let most = self.scanner.limits.namespace_bytes;
            if value.len() > most {
                let message = format!("a namespace name is longer than {most} bytes");
                return Err(Fault::limit(span, message, "namespace_bytes"));
            }
            self.scope
                .declare(prefix, &buffer[value])
                .map_err(|message| Fault::malformed(span, message))?;
        }
        Ok(())
    }

    fn resolve_names(&mut self) -> Step {
        let bind = |name: &mut RawName, span: Span| {
            let prefix = &self.tag_buffer[name.prefix()];
            name.binding =
                self.scope.find(prefix.as_bytes()).ok_or_else(|| unbound(prefix, span))?;
            Ok(())
        };
        bind(&mut self.name, self.span)?;
        for attribute in self.attributes.iter_mut().filter(|it| !it.name.prefix().is_empty()) {
            bind(&mut attribute.name, attribute.span)?;
        }
        let expanded = |attribute: &RawAttribute| {
            let name = attribute.name;
            (&self.tag_buffer[name.local..name.end], self.scope.identity(name.binding))
        };
        let Some(twin) = first_repeat(&self.attributes, expanded) else { return Ok(()) };
        let name = self.resolve(twin.name);
        let (local, namespace) = (quoted(name.local), quoted(name.namespace));
        let message = format!("the attribute {local} of the namespace {namespace} is given twice");
        Err(Fault::malformed(twin.span, message).found(name.local))
    }
}

impl RawName {
    fn whole(&self) -> Range<usize> {
        self.start..self.end
    }
}

fn buffer_name(buffer: &mut String, name: &str) -> RawName {
    let Range { start, end } = append(buffer, name);
    let local = start + name.bytes().position(|byte| byte == b':').map_or(0, |colon| colon + 1);
    RawName { start, local, end, binding: NO_NAMESPACE }
}

/// The first item whose key an earlier one has.
fn first_repeat<T, K: Eq + Hash>(items: &[T], key: impl Fn(&T) -> K) -> Option<&T> {
    if items.len() <= 8 {
        let repeats =
            |&at: &usize| items[..at].iter().any(|earlier| key(earlier) == key(&items[at]));
        return (1..items.len()).find(repeats).map(|at| &items[at]);
    }
    let mut seen = HashSet::with_capacity(items.len());
    items.iter().find(|item| !seen.insert(key(item)))
}

#[cold]
fn unbound(prefix: &str, span: Span) -> Fault {
    if prefix == "xmlns" {
        return Fault::malformed(span, "an element may not have the prefix `xmlns`");
    }
    let declaration = quoted(&format!("xmlns:{prefix}=\"…\""));
    Fault::malformed(span, format!("the prefix {} is not declared", quoted(prefix)))
        .found(prefix)
        .help(format!("add {declaration} to this element or one around it"))
}
