//! The documents that are worth trying for a change, the smallest first.

use xsdbind_runtime::engine::quoted;

use super::Search;
use crate::ErrorKind;
use crate::diff::finding::Finding;
use crate::model::{Attribute, ElementId, Model, Particle, Process, Span, Term, TypeId};
use crate::resolve::derivation::{complex, particle_of, text_type};
use crate::resolve::stand_ins::element_forms;
use crate::resolve::value_space::Space;
use crate::sample::{Aim, Step};

/// The places at which one thing is tried.
const PLACES: usize = 4;
/// The most times that an element is repeated.
const MOST_REPEATS: u64 = 10_000;

pub(super) struct Trial<'m> {
    pub aim: Aim<'m>,
    pub sign: Sign,
    /// No other change of the same type would give that sign.
    pub is_telling: bool,
    /// A namespace to write in place of the schema's own.
    pub alias: Option<&'m (String, String)>,
}

/// The fault that shows the change.
#[derive(Clone, Copy)]
pub(super) enum Sign {
    /// In the text of the focus, or of its chosen attribute.
    Value,
    /// In which children and attributes it has.
    Parts,
    /// In that it stands there.
    Standing,
    /// In that its parent holds anything but text.
    Unwelcome,
    Nil,
    Kind(ErrorKind),
    /// Anywhere in it.
    Within,
}

impl<'m> Search<'_, 'm> {
    /// `None` if no root reaches the change.
    pub(super) fn trials(&mut self, finding: &Finding) -> Option<Vec<Trial<'m>>> {
        if finding.place.path == "/" || finding.aspect == "root" {
            return Some(self.of_whole(finding));
        }
        let (model, mut trials) = (self.old.model, Vec::new());
        let is_here = |span: &Option<Span>| span.is_some() && *span == finding.place.old;
        let mut is_reached = false;

        let elements = (0..model.elements.len()).map(ElementId);
        for id in elements.filter(|id| is_here(&model[*id].span)) {
            let is_it = |step: &Step<'_>| step.element == Some(id);
            let has_head = |step: &Step<'_>| matches!(step.leaf.map(|it| &it.term), Some(Term::Element(head)) if *head != id);
            let as_substitute = self.aims(|step| is_it(step) && has_head(step));
            for aim in self.aims(is_it).into_iter().chain(as_substitute) {
                is_reached = true;
                self.of_element(finding, aim, &mut trials);
            }
        }
        let mut owners = Vec::from_iter(finding.types.iter().copied());
        owners.retain(|(id, _)| complex(model, *id).is_some());
        let routes = self.aims(|step| owners.iter().any(|(id, _)| *id == step.type_id));
        for aim in routes {
            is_reached = true;
            self.of_complex_type(finding, aim, &mut trials);
        }
        for &(old, new) in finding.types.iter().filter(|(id, _)| complex(model, *id).is_none()) {
            let holds = |id| text_type(model, id).is_some_and(|text| is_made_of(model, text, old));
            let mut aims = self.aims(|step| holds(step.type_id));
            aims.extend(self.attribute_aims(|it| holds(it.type_id)));
            is_reached |= !aims.is_empty();
            if !aims.is_empty() && trials.len() < PLACES * PLACES {
                self.of_values(finding, &aims, finding.retyped.unwrap_or((old, new)), &mut trials);
            }
        }
        for global in model.attributes.iter().filter(|it| is_here(&it.span)) {
            for aim in self.attribute_aims(|it| it.name == global.name) {
                is_reached = true;
                self.of_attribute(finding, aim, global, &mut trials);
            }
        }
        let is_about_names =
            matches!(finding.aspect, "type" | "name" | "block" | "use in place of");
        let named =
            self.old.types.values().filter(|id| is_about_names && is_here(&model[**id].span));
        for &type_id in named {
            let takes_it = |step: &Step<'_>| {
                step.element.is_some_and(|id| self.old.stand_ins.types(id).contains(&type_id))
            };
            for aim in self.aims(takes_it) {
                is_reached = true;
                trials.push(typed(aim, type_id));
            }
        }
        // What only the new side has, a wildcard may reach.
        (is_reached || finding.place.old.is_none() && finding.types.is_empty()).then_some(trials)
    }

    fn of_whole(&self, finding: &Finding) -> Vec<Trial<'m>> {
        let (model, mut trials) = (self.old.model, Vec::new());
        let is_gone = |words: &str| finding.old == Some(quoted(words));
        let in_namespace = |is_wanted: &dyn Fn(&str) -> bool| {
            self.aims(|step| step.element.is_some_and(|id| is_wanted(&model[id].name.namespace)))
        };
        trials.extend(in_namespace(&is_gone).into_iter().map(|aim| telling(aim, Sign::Standing)));
        for alias @ (other, own) in &model.choices.namespace_aliases {
            let aims =
                in_namespace(&|uri| uri == own && is_gone(&format!("{{{other}}}={{{own}}}")));
            trials.extend(
                aims.into_iter()
                    .map(|aim| Trial { alias: Some(alias), ..telling(aim, Sign::Standing) }),
            );
        }
        for (other, own) in
            model.choices.name_aliases.iter().filter(|(a, b)| is_gone(&format!("{a}={b}")))
        {
            let elements =
                self.aims(|step| step.element.is_some_and(|id| model[id].name.local == *own));
            for aim in elements.into_iter().chain(self.attribute_aims(|it| it.name.local == *own)) {
                let sign = if aim.attribute.is_some() { Sign::Parts } else { Sign::Standing };
                trials.push(telling(Aim { spelling: Some(other), ..aim }, sign));
            }
        }
        trials
    }

    fn of_element(&mut self, finding: &Finding, aim: Aim<'m>, trials: &mut Vec<Trial<'m>>) {
        let model = self.old.model;
        let Some(&Step { element: Some(id), type_id, .. }) = aim.route.last() else { return };
        match finding.aspect {
            "nillable" => trials.push(telling(Aim { is_nil: true, ..aim }, Sign::Nil)),
            "identity constraint" => {
                let doubled =
                    children(model, &aim).map(|it| Aim { is_doubled: true, chance: 100, ..it });
                let aims = doubled.chain(children(model, &aim)).chain(fillings(&aim));
                trials.extend(aims.map(|aim| telling(aim, Sign::Kind(ErrorKind::Identity))));
            }
            "fixed value" | "default" | "value" => {
                let texts = self.some_values(text_type(model, type_id));
                trials.extend(with_texts(&aim, &texts).map(|aim| telling(aim, Sign::Value)));
            }
            "type" | "block" => {
                if let Some((old, new)) = finding.retyped {
                    self.of_values(finding, std::slice::from_ref(&aim), (old, new), trials);
                    for before in attributes(model, old) {
                        let mut after = attributes(self.new.model, new).iter();
                        let aim = Aim { attribute: Some(&before.name), ..aim.clone() };
                        if let Some(after) = after.find(|it| it.name == before.name) {
                            self.of_values(
                                finding,
                                &[aim],
                                (before.type_id, after.type_id),
                                trials,
                            );
                        }
                    }
                    let aims = fillings(&aim).chain(children(model, &aim));
                    trials.extend(aims.map(|aim| telling(aim, Sign::Within)));
                }
                trials
                    .extend(self.old.stand_ins.types(id).iter().map(|it| typed(aim.clone(), *it)));
            }
            "element" | "name" | "form" | "abstract" | "membership of the substitution group" => {
                trials.push(plain(aim, Sign::Standing));
            }
            _ => {}
        }
    }

    fn of_complex_type(&mut self, finding: &Finding, aim: Aim<'m>, trials: &mut Vec<Trial<'m>>) {
        let model = self.old.model;
        let Some(&Step { type_id, .. }) = aim.route.last() else { return };
        let is_here = |span: &Option<Span>| span.is_some() && *span == finding.place.old;
        if let Some(attribute) = attributes(model, type_id).iter().find(|it| is_here(&it.span)) {
            let aim = Aim { attribute: Some(&attribute.name), ..aim.clone() };
            self.of_attribute(finding, aim, attribute, trials);
        }
        let is_changed = |aim: &Aim<'m>| {
            aim.route.last().and_then(|it| it.leaf).is_some_and(|it| is_here(&it.span))
        };
        let changed = Vec::from_iter(children(model, &aim).filter(is_changed).take(PLACES));
        changed.iter().for_each(|child| self.of_element(finding, child.clone(), trials));
        let mut pairs = finding.types.iter().filter(|(old, _)| *old == type_id);
        if pairs.any(|(_, new)| particle_of(self.new.model, *new).is_none()) {
            let any = children(model, &aim).filter(|_| finding.aspect == "content").take(PLACES);
            trials
                .extend(changed.iter().cloned().chain(any).map(|it| telling(it, Sign::Unwelcome)));
        }
        match finding.aspect {
            "type" if changed.is_empty() && !finding.place.path.contains('@') => {
                finding
                    .retyped
                    .into_iter()
                    .for_each(|it| self.of_values(finding, std::slice::from_ref(&aim), it, trials));
            }
            "type"
            | "nillable"
            | "fixed value"
            | "default"
            | "value"
            | "identity constraint"
            | "block" => {}
            "content" => {
                let texts = [" ", "text"].map(str::to_owned);
                trials.extend(with_texts(&aim, &texts).map(|aim| telling(aim, Sign::Value)));
                trials.extend(fillings(&aim).map(|aim| plain(aim, Sign::Value)));
            }
            "assertion" => {
                trials.extend(fillings(&aim).map(|it| plain(it, Sign::Kind(ErrorKind::Assertion))))
            }
            _ => {
                trials.push(plain(aim.clone(), Sign::Parts));
                let news = finding.types.iter().filter(|(old, _)| *old == type_id);
                let leaves = news
                    .filter_map(|(_, new)| particle_of(self.new.model, *new))
                    .flat_map(Particle::leaves);
                let limits =
                    leaves.filter(|it| it.span == finding.place.new).filter_map(|it| it.max);
                for repeats in [0, 1, 2].into_iter().chain(limits.filter(|it| *it <= MOST_REPEATS))
                {
                    let repeated = changed.iter().map(|child| Aim { repeats, ..child.clone() });
                    trials.extend(repeated.map(|aim| plain(aim, Sign::Standing)));
                }
                let sign = if matches!(finding.aspect, "wildcard" | "attribute wildcard") {
                    Sign::Within
                } else {
                    Sign::Parts
                };
                trials.extend(fillings(&aim).map(|aim| plain(aim, sign)));
                trials.extend(children(model, &aim).map(|aim| plain(aim, Sign::Standing)));
                trials.extend(
                    children(model, &aim)
                        .map(|aim| plain(Aim { repeats: 1, ..aim }, Sign::Standing)),
                );
            }
        }
    }

    fn of_attribute(
        &mut self,
        finding: &Finding,
        aim: Aim<'m>,
        attribute: &Attribute,
        trials: &mut Vec<Trial<'m>>,
    ) {
        match (finding.retyped, finding.aspect) {
            (Some(types), _) => self.of_values(finding, &[aim], types, trials),
            (_, "fixed value" | "default" | "value") => {
                let mut texts = self.some_values(Some(attribute.type_id));
                texts.extend(attribute.value.iter().map(|it| it.literal().to_owned()));
                trials.extend(with_texts(&aim, &texts).map(|aim| telling(aim, Sign::Value)));
            }
            (_, "use") => {}
            _ => trials.push(plain(aim, Sign::Parts)),
        }
    }

    fn of_values(
        &mut self,
        finding: &Finding,
        aims: &[Aim<'m>],
        types: (TypeId, TypeId),
        trials: &mut Vec<Trial<'m>>,
    ) {
        let (texts, is_telling) = self.refused_values(finding, types);
        let aims = aims.iter().flat_map(|aim| with_texts(aim, &texts));
        trials.extend(aims.map(|aim| Trial { is_telling, ..plain(aim, Sign::Value) }));
    }

    fn aims(&self, is_wanted: impl Fn(&Step<'m>) -> bool) -> Vec<Aim<'m>> {
        self.aimer
            .routes
            .to(is_wanted)
            .take(PLACES)
            .map(|route| Aim { route, ..Aim::default() })
            .collect()
    }

    fn attribute_aims(&self, is_wanted: impl Fn(&Attribute) -> bool) -> Vec<Aim<'m>> {
        let model = self.old.model;
        let globals = Vec::from_iter(model.attributes.iter().filter(|it| is_wanted(it)));
        let wanted = |step: &Step<'m>| {
            let owner = complex(model, step.type_id)?;
            let wildcard = owner.any_attribute.as_ref().filter(|it| it.process != Process::Skip);
            let is_admitted =
                |global: &&Attribute| wildcard.is_some_and(|it| it.admits(&global.name, || true));
            let own = owner.attributes.iter().find(|it| is_wanted(it));
            own.or_else(|| globals.iter().copied().find(is_admitted))
        };
        let declaring = self.aims(|step| attributes(model, step.type_id).iter().any(&is_wanted));
        let aims =
            if declaring.is_empty() { self.aims(|step| wanted(step).is_some()) } else { declaring };
        let aims = aims.into_iter();
        aims.map(|aim| Aim {
            attribute: aim.route.last().and_then(wanted).map(|it| &it.name),
            ..aim
        })
        .collect()
    }
}

fn plain(aim: Aim<'_>, sign: Sign) -> Trial<'_> {
    Trial { aim, sign, is_telling: false, alias: None }
}

fn telling(aim: Aim<'_>, sign: Sign) -> Trial<'_> {
    Trial { is_telling: true, ..plain(aim, sign) }
}

/// The focus names this type.
fn typed(mut aim: Aim<'_>, type_id: TypeId) -> Trial<'_> {
    aim.route.last_mut().into_iter().for_each(|step| step.type_id = type_id);
    telling(Aim { names_type: true, ..aim }, Sign::Kind(ErrorKind::Type))
}

fn with_texts<'m>(aim: &Aim<'m>, texts: &[String]) -> impl Iterator<Item = Aim<'m>> {
    texts.iter().map(|text| Aim { text: Some(text.clone()), ..aim.clone() })
}

/// The focus with ever more of what is optional.
fn fillings<'m>(aim: &Aim<'m>) -> impl Iterator<Item = Aim<'m>> {
    let chances = [0, 0, 10, 10, 25, 25, 50, 50, 75, 75].into_iter().chain([100; 10]);
    chances.map(|chance| Aim { chance, ..aim.clone() })
}

/// Each child that the focus may have, as the focus.
fn children<'m>(model: &'m Model, aim: &Aim<'m>) -> impl Iterator<Item = Aim<'m>> {
    let content = aim.route.last().and_then(|step| particle_of(model, step.type_id));
    let steps = content.into_iter().flat_map(Particle::leaves).flat_map(move |leaf| {
        let step = |element: Option<ElementId>| {
            let type_id = element.map_or(TypeId::ANY_TYPE, |id| model[id].type_id);
            Step { leaf: Some(leaf), element, type_id }
        };
        match leaf.term {
            Term::Element(head) => {
                element_forms(model, head).take(PLACES).map(Some).map(step).collect()
            }
            _ => vec![step(None)],
        }
    });
    steps.map(|step| Aim { route: [&aim.route[..], &[step]].concat(), ..Aim::default() })
}

fn attributes(model: &Model, id: TypeId) -> &[Attribute] {
    complex(model, id).map_or(&[], |it| &it.attributes)
}

/// Whether `part` is this simple type, or an item or member of it.
fn is_made_of(model: &Model, id: TypeId, part: TypeId) -> bool {
    let (mut pending, mut seen) = (vec![id], std::collections::HashSet::new());
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            pending.extend(Space::of(model, id).parts());
        }
    }
    seen.contains(&part)
}
