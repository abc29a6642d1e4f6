//! Open content, and the wildcards that keep out their siblings.

use std::collections::BTreeSet;

use xsdbind_runtime::engine::sort::inserted;

use super::Builder;
use super::complex::Step;
use crate::model::{Content, Derivation, OpenContent, Term, TypeId, TypeKind};
use crate::resolve::builtins::implied_sequence;
use crate::resolve::derivation::{complex, particle_of};
use crate::resolve::faults::PARTICLE_BYTES;
use crate::resolve::wildcards;

impl<'s> Builder<'_, 's> {
    /// The open content of a type, if it has any. Empty `content` then becomes an empty sequence.
    pub(super) fn open_content(
        &mut self,
        step: &Step<'s>,
        content: &mut Content,
    ) -> Option<Option<OpenContent>> {
        let base =
            complex(&self.model, step.base).filter(|_| step.derivation == Derivation::Extension);
        let inherited = base.and_then(|base| base.open_content.clone());
        let default = step.body.root().child(&["defaultOpenContent"]).filter(|it| match content {
            Content::Empty => it.flag("appliesToEmpty") == Some(true),
            Content::Simple(_) => false,
            Content::Elements { .. } => true,
        });
        let stated = step.body.child(&["openContent"]).or(default);
        let Some((stated, any)) = stated.and_then(|it| Some((it, it.child(&["any"])?))) else {
            return Some(inherited);
        };
        let is_interleaved = stated.token("mode") != Some("suffix");
        let mut wildcard = wildcards::read(any, self.faults)?;
        if let Some(inherited) = inherited {
            if inherited.is_interleaved && !is_interleaved {
                return self
                    .refuse_base(step, "has interleaved open content, so its extension must too");
            }
            wildcard = wildcard.union(&inherited.wildcard, self.model.version)?;
        }
        self.faults.spend(&step.span, wildcards::bytes(&wildcard) / PARTICLE_BYTES)?;
        if let Content::Empty = content {
            *content = Content::Elements { particle: implied_sequence(Vec::new()), mixed: false };
        }
        Some(Some(OpenContent { is_interleaved, wildcard }))
    }

    /// Spells out `##definedSibling`, once every substitution group is known.
    pub(super) fn exclude_siblings(&mut self) -> Option<()> {
        for index in 0..self.model.types.len() {
            let model = &self.model;
            let Some(particle) = particle_of(model, TypeId(index)) else { continue };
            let (mut heads, open) = (Vec::new(), &complex(model, TypeId(index))?.open_content);
            let mut count =
                usize::from(open.as_ref().is_some_and(|it| it.wildcard.exclusions.siblings));
            for leaf in particle.leaves() {
                match &leaf.term {
                    Term::Element(id) => heads.push(&model[*id]),
                    Term::Wildcard(wildcard) => count += usize::from(wildcard.exclusions.siblings),
                    Term::Group(_) => {}
                }
            }
            if count == 0 {
                continue;
            }
            let members = heads
                .iter()
                .flat_map(|head| head.substitutes.iter().chain(&head.abstract_substitutes));
            let siblings = members.map(|id| &model[*id]).chain(heads.iter().copied());
            let names: BTreeSet<_> = inserted(siblings.map(|element| element.name.clone()));
            self.faults.spend(model.types[index].span.as_ref()?, names.len() * count)?;
            let TypeKind::Complex(complex) = &mut self.model.types[index].kind else { continue };
            for wildcard in
                complex.element_wildcards_mut().into_iter().filter(|it| it.exclusions.siblings)
            {
                let allowed = names
                    .iter()
                    .filter(|name| wildcards::allows(&wildcard.namespaces, &name.namespace));
                wildcard.exclusions.names.extend(allowed.cloned());
            }
        }
        Some(())
    }
}
