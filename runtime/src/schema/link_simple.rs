//! Builds the datatypes of a description, each after those that it depends on.

use std::sync::{Arc, OnceLock};

use super::link::{Linker, UNDEFINED, broken};
use super::{Body, Content, Members, TypeId, asserting};
use crate::Result;
use crate::datatype::{Datatype, Version};
use crate::description::{Definition, SimpleType};

impl Linker<'_> {
    pub(super) fn define_simple_types(&mut self, described: Vec<&SimpleType<'_>>) -> Result<()> {
        let version = self.schema.version;
        for &builtin in version.builtins() {
            let id = self.declare_type(&format!("xs:{}", builtin.name()), true)?;
            self.set_body(
                id,
                Body::holding(Content::Simple(Arc::clone(version.datatype(builtin)))),
            );
        }
        let first_builtin = self.schema.types.len() - version.builtins().len();
        for (index, &builtin) in (first_builtin..).zip(version.builtins()) {
            if let Some(base) = version.base_of(builtin) {
                self.schema.types[index].base = TypeId(first_builtin as u32 + base as u32);
            }
        }
        let first = self.schema.types.len();
        for simple in &described {
            self.declare_type(simple.name, true)?;
        }
        // An explicit stack, as a chain of restrictions may be long. With each type goes the number
        // of its dependencies that are dealt with.
        let mut pending = Vec::new();
        for index in first..self.schema.types.len() {
            pending.push((TypeId(index as u32), 0));
            while let Some((id, done)) = pending.pop() {
                if self.schema.type_of(id).body != UNDEFINED {
                    continue;
                }
                let simple =
                    (id.0 as usize).checked_sub(first).filter(|_| pending.len() < described.len());
                let simple = described
                    [simple.ok_or_else(|| broken(&self.schema.type_of(id).name.qualified))?];
                match dependencies(&simple.definition).get(done) {
                    Some(name) => pending.extend([(id, done + 1), (self.type_id(name)?, 0)]),
                    None => self.define_simple_type(id, simple)?,
                }
            }
        }
        Ok(())
    }

    fn define_simple_type(&mut self, id: TypeId, simple: &SimpleType<'_>) -> Result<()> {
        let mut base = self.type_id("xs:anySimpleType")?;
        let mut members = None;
        let datatype = match simple.definition {
            Definition::Restriction(name, facets) => {
                base = self.type_id(name)?;
                // In 1.1, a member cannot stand for a union that a facet restricts.
                if self.schema.version == Version::V1_0
                    || facets.is_empty() && simple.assertions.is_empty()
                {
                    members = self.schema.type_of(base).members.clone();
                }
                asserting(Datatype::restriction(&self.datatype(name)?, facets)?, simple.assertions)
            }
            Definition::List(item) => Datatype::list(&self.datatype(item)?),
            Definition::Union(names) => {
                let direct = names.iter().map(|name| self.type_id(name)).collect::<Result<_>>()?;
                members = Some(Arc::new(Members { direct, nested: OnceLock::new() }));
                Datatype::union(
                    &names.iter().map(|name| self.datatype(name)).collect::<Result<Vec<_>>>()?,
                )
            }
        };
        let linked = &mut self.schema.types[id.0 as usize];
        (linked.base, linked.members) = (base, members);
        self.set_body(id, Body::holding(Content::Simple(datatype)));
        Ok(())
    }
}

fn dependencies<'d>(definition: &'d Definition<'d>) -> &'d [&'d str] {
    match definition {
        Definition::Restriction(name, _) | Definition::List(name) => std::slice::from_ref(name),
        Definition::Union(members) => members,
    }
}
