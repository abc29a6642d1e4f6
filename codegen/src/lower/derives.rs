//! Applies the configuration's derives. A standard one goes only where all the fields have it.

use xsdbind_runtime::engine::{Builtin, quoted};

use super::customise::{Paths, unknown};
use super::{Bindings, ItemId, Keeps, Member, Occurs, Shape, Ty};
use crate::identifiers::rust_path;
use crate::{Config, Diagnostic, ErrorKind, Result, Severity, config_error};

/// The standard derives that a type may lack, each after those that it needs.
const STANDARD: [&str; 6] = ["Copy", "Default", "Eq", "Hash", "PartialOrd", "Ord"];

/// How the configuration asks for a derive on a type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Request {
    None,
    /// By a `*`.
    WherePossible,
    ByName,
}

/// Why an item cannot derive a trait.
#[derive(Clone, Copy)]
struct Obstacle {
    /// The index of its field or variant.
    member: Option<usize>,
    /// The generated type there that lacks the trait.
    held: Option<ItemId>,
}

/// Where one standard trait can go.
struct Spread<'b> {
    bindings: &'b Bindings,
    name: &'static str,
    /// By item.
    has: Vec<bool>,
    /// By item: it is not asked to derive the trait, so its user may have written that by hand.
    may_have: Vec<bool>,
    warnings: Vec<Diagnostic>,
}

pub(super) fn apply(config: &Config, paths: &Paths, bindings: &mut Bindings) -> Result<()> {
    let mut requests = STANDARD.map(|_| vec![Request::None; bindings.items.len()]);
    for (types, derive) in &config.derives {
        let derive = &rust_path(derive).ok_or_else(|| {
            config_error(format!("{} is not the path of a derive", quoted(derive)), None)
        })?;
        let request = if types.ends_with('*') { Request::WherePossible } else { Request::ByName };
        for ItemId(index) in chosen(types, paths, bindings)? {
            for (name, requests) in STANDARD.iter().zip(&mut requests) {
                if asks_for(derive, name) {
                    requests[index] = requests[index].max(request);
                }
            }
            let item = &mut bindings.items[index];
            let is_ours = |name: &&str| derive.rsplit("::").next() == Some(name);
            let is_standard = STANDARD.iter().any(|name| asks_for(derive, name));
            if !is_standard && !item.traits.iter().any(is_ours) && !item.derives.contains(derive) {
                item.derives.push(derive.clone());
            }
        }
    }
    for (name, requests) in STANDARD.into_iter().zip(requests) {
        let spread = Spread::settle(bindings, name, &requests, paths)?;
        // `Root` passes on only these.
        let is_for_document = matches!(name, "Eq" | "Hash")
            && config.derives.iter().any(|(types, derive)| types == "*" && asks_for(derive, name))
            && bindings.roots.iter().all(|root| spread.lacking(&root.ty, false).is_ok());
        let Spread { has, warnings, .. } = spread;
        bindings.warnings.extend(warnings);
        bindings.document_traits.extend(is_for_document.then_some(name));
        for (item, _) in bindings.items.iter_mut().zip(has).filter(|(_, has)| *has) {
            if !item.traits.contains(&name) {
                item.traits.push(name);
            }
        }
    }
    Ok(())
}

fn chosen(types: &str, paths: &Paths, bindings: &Bindings) -> Result<Vec<ItemId>> {
    let matches =
        |path: &str| types.strip_suffix('*').map_or(path == types, |start| path.starts_with(start));
    let is_chosen = |id: &ItemId| {
        let item = &bindings[*id];
        !item.is_extern
            && !matches!(item.shape, Shape::Alias(_) | Shape::Root(_))
            && matches(&paths.items[id.0])
    };
    let chosen: Vec<_> = (0..bindings.items.len()).map(ItemId).filter(is_chosen).collect();
    if chosen.is_empty() && types != "*" {
        return Err(unknown("struct or enum", types, paths));
    }
    Ok(chosen)
}

/// Whether `derive` is the standard trait `name`, or needs it.
fn asks_for(derive: &str, name: &str) -> bool {
    let steps: Vec<_> = derive.split("::").map(str::trim).filter(|step| !step.is_empty()).collect();
    let ([last] | ["std" | "core", .., last]) = steps[..] else { return false };
    last == name || last == "Ord" && matches!(name, "Eq" | "PartialOrd")
}

impl<'b> Spread<'b> {
    /// Starts from every request granted, so that types which hold each other can all have it.
    fn settle(
        bindings: &'b Bindings,
        name: &'static str,
        requests: &[Request],
        paths: &Paths,
    ) -> Result<Self> {
        let had = |index: usize| bindings.items[index].traits.contains(&name);
        let is_asked = |index: &usize| requests[*index] != Request::None && !had(*index);
        let has = (0..requests.len()).map(|index| had(index) || is_asked(&index)).collect();
        let may_have = requests.iter().map(|request| *request == Request::None).collect();
        let mut spread = Self { bindings, name, has, may_have, warnings: Vec::new() };
        let mut obstacles = vec![None; requests.len()];
        // An item mostly comes before those that it holds.
        let mut pending: Vec<_> = (0..requests.len()).rev().filter(is_asked).collect();
        loop {
            let before = pending.len();
            pending.retain(|&index| {
                obstacles[index] =
                    spread.obstacle(ItemId(index), requests[index] == Request::ByName);
                spread.has[index] = obstacles[index].is_none();
                spread.has[index]
            });
            if pending.len() == before {
                break;
            }
        }
        for index in (0..requests.len()).filter(|index| requests[*index] == Request::ByName) {
            if !spread.has[index] {
                return Err(spread.refusal(ItemId(index), &obstacles, paths).into());
            }
            let doubt = spread.obstacle(ItemId(index), false).filter(|_| !had(index));
            spread.warnings.extend(doubt.map(|doubt| spread.caution(ItemId(index), doubt, paths)));
        }
        Ok(spread)
    }

    /// If it `trusts` the user, what [may have](Self::may_have) the trait has it.
    fn obstacle(&self, id: ItemId, trusts: bool) -> Option<Obstacle> {
        let whole = match (&self.bindings[id].shape, self.name) {
            (Shape::Enumeration(_) | Shape::Union(_) | Shape::Enum { .. }, "Default")
            | (Shape::Newtype { keeps: Keeps::Both, .. }, "Copy" | "Default")
            | (Shape::List(_), "Copy") => Err(None),
            (Shape::Newtype { inner, .. } | Shape::List(inner), _) => self.lacking(inner, trusts),
            (shape, _) => {
                return shape.members().iter().enumerate().find_map(|(index, member)| {
                    Some(Obstacle {
                        member: Some(index),
                        held: self.lacking_in(member, trusts).err()?,
                    })
                });
            }
        };
        whole.err().map(|held| Obstacle { member: None, held })
    }

    fn lacking_in(&self, member: &Member, trusts: bool) -> Result<(), Option<ItemId>> {
        match self.name {
            "Default" if member.occurs != Occurs::Once => Ok(()),
            "Copy" if member.is_boxed || member.occurs.is_vec() => Err(None),
            _ => self.lacking(&member.ty, trusts),
        }
    }

    /// An error if the type lacks the trait, with the generated type that is the cause.
    fn lacking(&self, ty: &Ty, trusts: bool) -> Result<(), Option<ItemId>> {
        let is_equality = matches!(self.name, "Eq" | "Hash");
        let has = match self.bindings.resolve(ty) {
            Ty::Item(id) => match &self.bindings[*id].shape {
                Shape::Root(content) => return self.lacking(content, trusts),
                _ if trusts && self.may_have[id.0] => true,
                _ => return self.has[id.0].then_some(()).ok_or(Some(*id)),
            },
            Ty::Nillable(inner) if is_equality => return self.lacking(inner, trusts),
            Ty::Nillable(_) => false,
            Ty::Builtin(it) if self.name == "Copy" && self.bindings.is_spelled(*it) => false,
            Ty::Builtin(builtin) => builtin_has(*builtin, self.name),
            Ty::AnyContent | Ty::MixedText => is_equality || self.name == "Default",
            Ty::AnyElement | Ty::OpenElement | Ty::AnyAttribute => is_equality,
            Ty::Unit => true,
        };
        has.then_some(()).ok_or(None)
    }

    /// Names the field, and then each within it down to the one at fault.
    fn refusal(&self, id: ItemId, obstacles: &[Option<Obstacle>], paths: &Paths) -> Diagnostic {
        let name = self.name;
        let chain: Vec<_> = std::iter::successors(Some(id), |id| obstacles[id.0]?.held).collect();
        let steps = chain.iter().map(|id| self.place(*id, obstacles[id.0], paths));
        let steps = steps.collect::<Vec<_>>().join(", through ");
        let why = match obstacles[id.0] {
            Some(Obstacle { member: None, held: None }) => "no type of its kind can".to_owned(),
            _ => format!("it is lacking in {steps}"),
        };
        let message = format!("`{}` cannot derive `{name}`: {why}", paths.items[id.0]);
        let mut fault = Diagnostic::new(ErrorKind::Config, message);
        fault.location = self.bindings[id].span.as_ref().map(|span| paths.model.locate(span));
        fault.help = Some(format!("under `*`, `{name}` goes on every type that can have it"));
        fault
    }

    fn caution(&self, id: ItemId, doubt: Obstacle, paths: &Paths) -> Diagnostic {
        let (name, place) = (self.name, self.place(id, Some(doubt), paths));
        let held = &paths.items[doubt.held.unwrap_or(id).0];
        let message = format!("{place} compiles only if you implement `{name}` for `{held}`");
        let mut warning = Diagnostic::new(ErrorKind::Config, message);
        warning.severity = Severity::Warning;
        warning.location = self.bindings[id].span.as_ref().map(|span| paths.model.locate(span));
        warning
    }

    fn place(&self, id: ItemId, obstacle: Option<Obstacle>, paths: &Paths) -> String {
        let (path, shape) = (&paths.items[id.0], &self.bindings[id].shape);
        match obstacle.and_then(|obstacle| obstacle.member) {
            Some(member) => format!("`{path}::{}`", shape.members()[member].ident),
            None => format!("`{path}`"),
        }
    }
}

fn builtin_has(builtin: Builtin, name: &str) -> bool {
    use Builtin as B;
    let is_float = matches!(builtin, B::Float | B::Double);
    let is_native = is_float
        || builtin == B::Boolean
        || builtin.derives_from(B::Long)
        || builtin.derives_from(B::UnsignedLong);
    let is_partly_ordered = matches!(
        builtin,
        B::Duration
            | B::DateTime
            | B::Date
            | B::Time
            | B::GYearMonth
            | B::GYear
            | B::GMonthDay
            | B::GDay
            | B::GMonth
    );
    match name {
        "Copy" => is_native,
        "Default" => {
            is_native
                || matches!(builtin, B::AnySimpleType | B::String | B::HexBinary | B::Base64Binary)
        }
        "Eq" | "Hash" => !is_float,
        "Ord" => !is_float && !is_partly_ordered,
        _ => true,
    }
}
