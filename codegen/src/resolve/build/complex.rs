//! Complex types: their content, and what they inherit.

use xsdbind_runtime::engine::Builtin;

use super::particles::{is_all, weight};
use super::{Builder, methods};
use crate::load::FACETS;
use crate::model::{
    Block, ComplexType, Content, Derivation, Name, Particle, Span, Term, Type, TypeId, TypeKind,
};
use crate::resolve::builtins::{id_of, implied_sequence};
use crate::resolve::derivation::{complex, derives, describe, is_emptiable, text_type};
use crate::resolve::item::{Item, count};
use crate::resolve::lapses::Lapse;
use crate::resolve::syntax::XSD_1_1_HELP;

/// One step of derivation.
pub(super) struct Step<'s> {
    /// Holds the particle, facets and attributes: `xs:restriction`, `xs:extension` or the type itself.
    pub body: Item<'s>,
    pub derivation: Derivation,
    pub base: TypeId,
    /// Where the base is named.
    pub span: Span,
}

impl<'s> Builder<'_, 's> {
    pub(super) fn define_complex_type(&mut self, item: Item<'s>) -> Option<()> {
        let id = *self.type_ids.get(&item.key())?;
        let wrapper = item.child(&["simpleContent", "complexContent"]);
        let step = self.step(item, wrapper)?;
        let content = if wrapper.is_some_and(|wrapper| wrapper.tag() == "simpleContent") {
            self.simple_content(id, &step).map(Content::Simple)
        } else {
            let mixed = wrapper.and_then(|wrapper| wrapper.flag("mixed")).or(item.flag("mixed"));
            self.complex_content(&step, mixed == Some(true))
        };
        let own_assertions = self.assertions(step.body, "assert");
        let attributes = self.effective_attributes(item, &step)?;
        let mut content = content?;
        let open_content = self.open_content(&step, &mut content)?;
        if step.derivation == Derivation::Restriction && !matches!(content, Content::Simple(_)) {
            self.check_kind_of_content(&step, &content)?;
        }
        let base = complex(&self.model, step.base);
        let mut assertions = base.map(|base| base.assertions.clone()).unwrap_or_default();
        self.faults.spend(&step.span, assertions.len())?;
        assertions.extend(own_assertions?);
        let kind = TypeKind::Complex(ComplexType {
            derivation: step.derivation,
            is_abstract: item.flag("abstract") == Some(true),
            block: methods(item, "block"),
            attributes: attributes.uses,
            any_attribute: attributes.wildcard,
            content,
            open_content,
            assertions,
            is_ambiguous: false,
        });
        let slot = &mut self.model.types[id.0];
        (slot.base, slot.kind) = (step.base, kind);
        Some(())
    }

    fn step(&mut self, item: Item<'s>, wrapper: Option<Item<'s>>) -> Option<Step<'s>> {
        let Some(wrapper) = wrapper else {
            let (derivation, base) = (Derivation::Restriction, TypeId::ANY_TYPE);
            return Some(Step { body: item, derivation, base, span: item.span() });
        };
        let body = wrapper.children().next()?;
        let (base, span) = (self.type_of(body, "base")?, body.span_of("base"));
        self.check_not_final(base, body.tag(), &span)?;
        let derivation =
            if body.tag() == "extension" { Derivation::Extension } else { Derivation::Restriction };
        Some(Step { body, derivation, base, span })
    }

    fn simple_content(&mut self, id: TypeId, step: &Step<'s>) -> Option<TypeId> {
        let base_content = complex(&self.model, step.base).map(|base| &base.content);
        let is_free_text = matches!(base_content, Some(Content::Elements { particle, mixed: true }) if is_emptiable(particle));
        let inherited = text_type(&self.model, step.base);
        let start = match (step.derivation, inherited, self.inline_type(step.body)) {
            (Derivation::Restriction, ..) if base_content.is_none() => {
                return self
                    .refuse_base(step, "is a simple type, which a complex type can only extend");
            }
            (Derivation::Restriction, Some(inherited), None)
                if self.is_1_1()
                    && [Builtin::AnySimpleType, Builtin::AnyAtomicType]
                        .map(id_of)
                        .contains(&inherited) =>
            {
                return self.refuse_base(
                    step,
                    "holds any simple value, so the restriction needs an inline `xs:simpleType`",
                );
            }
            (_, Some(inherited), None) => inherited,
            (_, Some(inherited), Some(inline)) => {
                if !derives(&self.model, inline, inherited, Block::default()) {
                    return self
                        .refuse_base(step, "has content that the inline type is not derived from");
                }
                inline
            }
            (_, None, Some(inline)) if is_free_text => inline,
            (Derivation::Restriction, None, None) if is_free_text => {
                return self.refuse_base(
                    step,
                    "has mixed content, so the restriction needs an inline `xs:simpleType`",
                );
            }
            (_, None, _) => {
                return self
                    .refuse_base(step, "does not have simple content; use `xs:complexContent`");
            }
        };
        if step.body.child(FACETS).is_none() {
            return Some(start);
        }
        let kind = TypeKind::Simple(self.restriction(step.body, start)?);
        let owner = &self.model[id].name;
        let name =
            Name { namespace: owner.namespace.clone(), local: format!("{}/#content", owner.local) };
        self.model.types.push(Type {
            name,
            base: start,
            kind,
            doc: None,
            span: Some(step.body.span()),
        });
        Some(TypeId(self.model.types.len() - 1))
    }

    fn complex_content(&mut self, step: &Step<'s>, mixed: bool) -> Option<Content> {
        if complex(&self.model, step.base).is_none() {
            return self.refuse_base(step, "is a simple type; use `xs:simpleContent`");
        }
        let explicit = match step.body.child(&["group", "all", "choice", "sequence"]) {
            Some(item) => Some(self.particle(item)?).filter(|_| !is_empty(item)),
            None => None,
        };
        let own = match explicit {
            None if !mixed => Content::Empty,
            None => Content::Elements { particle: implied_sequence(Vec::new()), mixed },
            Some(particle) => Content::Elements { particle, mixed },
        };
        let content = match step.derivation {
            Derivation::Extension => self.extended(step, own)?,
            Derivation::Restriction => own,
        };
        if let Content::Elements { particle, .. } = &content {
            self.check_depth(particle, &step.body.span())?;
        }
        Some(content)
    }

    fn extended(&mut self, step: &Step, own: Content) -> Option<Content> {
        let base = &complex(&self.model, step.base)?.content;
        if let Content::Elements { particle, .. } = base {
            self.faults.spend(&step.span, weight(particle))?;
        }
        let reason = match (base.clone(), own) {
            (Content::Simple(_), _) if self.is_1_1() => {
                "has simple content; use `xs:simpleContent`"
            }
            (content, Content::Empty) | (Content::Empty, content) => return Some(content),
            (
                Content::Elements { particle: first, mixed },
                Content::Elements { particle: second, mixed: own },
            ) => {
                if mixed != own {
                    if mixed {
                        "has mixed content, so its extension must too"
                    } else {
                        "does not have mixed content, so its extension cannot"
                    }
                } else if second.span.is_none() {
                    return Some(Content::Elements { particle: first, mixed });
                } else if is_all(&first) && is_all(&second) {
                    let particle = self.extended_all(step, first, second)?;
                    return Some(Content::Elements { particle, mixed });
                } else if is_all(&first) {
                    "is made of `xs:all`, to which only another can be added, and that is XSD 1.1"
                } else if is_all(&second) {
                    "has content other than `xs:all`, so an extension cannot add an `xs:all`"
                } else {
                    let parts = [first, second]
                        .into_iter()
                        .filter(|part| part.span.is_some() || weight(part) > 1);
                    return Some(Content::Elements {
                        particle: implied_sequence(parts.collect()),
                        mixed,
                    });
                }
            }
            _ => "has simple content, so an extension can add only attributes",
        };
        self.refuse_base(step, reason)
    }

    fn extended_all(&mut self, step: &Step, base: Particle, mut own: Particle) -> Option<Particle> {
        if !self.is_1_1() {
            let base = describe(&self.model, step.base);
            let message =
                format!("{base} is made of `xs:all`, and adding elements to that is XSD 1.1");
            self.faults.add(&step.span, message).help = Some(XSD_1_1_HELP.to_owned());
            return None;
        }
        if base.min != own.min {
            return self.refuse_base(step, "has an `xs:all` with another `minOccurs`");
        }
        if let (Term::Group(inherited), Term::Group(group)) = (base.term, &mut own.term) {
            group.particles.splice(..0, inherited.particles);
            group.name = None;
        }
        Some(own)
    }

    /// The particles themselves are compared once every element has its type.
    fn check_kind_of_content(&mut self, step: &Step, own: &Content) -> Option<()> {
        let reason = match (&complex(&self.model, step.base)?.content, own) {
            (Content::Simple(_), _) => {
                return self.refuse_base(step, "has simple content; use `xs:simpleContent`");
            }
            (
                Content::Empty | Content::Elements { mixed: false, .. },
                Content::Elements { mixed: true, .. },
            ) => {
                return self
                    .refuse_base(step, "does not have mixed content, so its restriction cannot");
            }
            (Content::Elements { particle, .. }, Content::Empty) if !is_emptiable(particle) => {
                "requires elements, so its restriction cannot be empty"
            }
            (Content::Empty, Content::Elements { .. }) => {
                "is empty, so its restriction must be too"
            }
            _ => return Some(()),
        };
        let message = format!("{} {reason}", describe(&self.model, step.base));
        self.faults.lapse(Lapse::Restriction, &step.span, |_| message);
        Some(())
    }

    pub(super) fn refuse_base<T>(&mut self, step: &Step, reason: &str) -> Option<T> {
        self.faults.refuse(&step.span, format!("{} {reason}", describe(&self.model, step.base)))
    }
}

/// Whether a type with this as its particle has empty content.
fn is_empty(item: Item) -> bool {
    let is_zero = |bound| item.token(bound).and_then(count) == Some(0);
    is_zero("maxOccurs")
        || (item.children().next().is_none()
            && (matches!(item.tag(), "all" | "sequence")
                || (item.tag() == "choice" && is_zero("minOccurs"))))
}
