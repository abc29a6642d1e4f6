//! Identity constraints, and the subset of XPath that they use.

use xsdbind_runtime::engine::{is_ncname, quoted};

use super::{Builder, all};
use crate::model::{Identity, IdentityKind, Name, NameTest, XPath};
use crate::resolve::item::Item;
use crate::resolve::symbols::Space;

impl<'s> Builder<'_, 's> {
    pub(super) fn identity(&mut self, item: Item<'s>) -> Option<Identity> {
        let item = if item.has("ref") { self.referenced_identity(item)? } else { item };
        let mut paths = all(item.children().map(|child| self.paths(child)))?.into_iter();
        let kind = match item.tag() {
            "unique" => IdentityKind::Unique,
            "key" => IdentityKind::Key,
            _ => IdentityKind::KeyRef(self.referenced_key(item)?),
        };
        Some(Identity { name: item.name(), kind, selector: paths.next()?, fields: paths.collect() })
    }

    fn referenced_identity(&mut self, item: Item<'s>) -> Option<Item<'s>> {
        let target = self.symbols.referent(Space::Identity, item, "ref")?;
        if target.tag() != item.tag() {
            let (name, found, wanted) = (quoted(target.local_name()), target.tag(), item.tag());
            let message = format!("{name} is an `xs:{found}`, not an `xs:{wanted}`");
            return self.faults.refuse(&item.span_of("ref"), message);
        }
        self.faults.spend(&item.span(), target.children().count()).map(|()| target)
    }

    fn referenced_key(&mut self, item: Item<'s>) -> Option<Name> {
        let key = self.symbols.referent(Space::Identity, item, "refer")?;
        let (name, span) = (quoted(key.local_name()), item.span_of("refer"));
        let [own, wanted] =
            [item, key].map(|item| item.children().filter(|c| c.tag() == "field").count());
        if key.tag() == "keyref" {
            self.faults
                .refuse(&span, format!("{name} is an `xs:keyref`, not an `xs:key` or `xs:unique`"))
        } else if own != wanted {
            self.faults.refuse(
                &span,
                format!("the number of fields is {own} here, but {wanted} in {name}"),
            )
        } else {
            Some(key.name())
        }
    }

    /// The alternatives of an `xs:selector` or `xs:field`.
    fn paths(&mut self, item: Item) -> Option<Vec<XPath>> {
        let text = item.token("xpath")?;
        match text.split('|').map(|alternative| path(item, alternative)).collect() {
            Ok(paths) => Some(paths),
            Err(reason) => {
                let message = format!(
                    "{} is not a valid path for `xs:{}`: {reason}",
                    quoted(text),
                    item.tag()
                );
                self.faults.refuse(&item.span_of("xpath"), message)
            }
        }
    }
}

fn path(item: Item, text: &str) -> Result<XPath, String> {
    let below =
        text.trim_ascii().strip_prefix('.').and_then(|rest| rest.trim_ascii().strip_prefix("//"));
    let mut path = XPath { descendants: below.is_some(), steps: Vec::new(), attribute: None };
    for step in below.unwrap_or(text).split('/').map(str::trim_ascii) {
        if path.attribute.is_some() {
            return Err("an attribute must be the last step".to_owned());
        }
        match step.strip_prefix('@').or_else(|| after_axis(step, "attribute")) {
            Some(_) if item.tag() == "selector" => {
                return Err("only a field can select an attribute".to_owned());
            }
            Some(test) => path.attribute = Some(name_test(item, test.trim_ascii(), "")?),
            None if step == "." => {}
            None if step.is_empty() => {
                return Err("a step is empty, and `//` can come only as a leading `.//`".to_owned());
            }
            None => path.steps.push(name_test(
                item,
                after_axis(step, "child").unwrap_or(step).trim_ascii(),
                item.xpath_namespace(),
            )?),
        }
    }
    Ok(path)
}

fn after_axis<'t>(step: &'t str, axis: &str) -> Option<&'t str> {
    step.strip_prefix(axis)?.trim_ascii().strip_prefix("::")
}

/// A name without a prefix is in the namespace `default`.
fn name_test(item: Item, text: &str, default: &str) -> Result<NameTest, String> {
    let name = |namespace: &str, local: &str| {
        NameTest::Name(Name { namespace: namespace.to_owned(), local: local.to_owned() })
    };
    match text.split_once(':') {
        None if text == "*" => Ok(NameTest::Any),
        None if is_ncname(text) => Ok(name(default, text)),
        Some((prefix, "*")) if is_ncname(prefix) => {
            Ok(NameTest::Namespace(item.namespace_of(prefix)?.to_owned()))
        }
        Some((prefix, local)) if is_ncname(prefix) && is_ncname(local) => {
            Ok(name(item.namespace_of(prefix)?, local))
        }
        _ => Err(format!("{} is not a name, `*` or `prefix:*`", quoted(text))),
    }
}
