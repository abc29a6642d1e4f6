//! Checks each schema document by itself: elements, their order, attributes and their values.

mod rules;
mod xsd11;

use std::collections::{HashMap, HashSet};

use xsdbind_runtime::engine::{Builtin, Scope, Version, is_ncname, nearest, quoted};

use self::rules::{Context, Rule, Slot, Value};
use super::faults::Faults;
use super::item::{Item, ItemKey, digits};
use crate::Diagnostic;
use crate::load::vocabulary::{is_1_1_attribute, is_1_1_element};
use crate::load::{Sources, XSD};
use crate::model::Span;

pub(super) const XSD_1_1_HELP: &str =
    "the set is read as XSD 1.0; `--xsd 1.1`, or `xsd = \"1.1\"` in xsdbind.toml, changes that";

/// Returns the top-level components that are too malformed to be read any further.
pub(super) fn check(sources: &Sources, faults: &mut Faults) -> HashSet<ItemKey> {
    let mut malformed = HashSet::new();
    for root in Item::roots(sources) {
        Checker {
            faults,
            malformed: &mut malformed,
            ids: HashMap::new(),
            found: 0,
            version: sources.version,
            is_in_restriction: false,
        }
        .element(root, "");
    }
    malformed
}

struct Checker<'a, 's, 'f> {
    faults: &'a mut Faults<'f>,
    malformed: &'a mut HashSet<ItemKey>,
    ids: HashMap<&'s str, Span>,
    found: usize,
    version: Version,
    /// The nearest complex type around restricts another than `xs:anyType`.
    is_in_restriction: bool,
}

impl<'s> Checker<'_, 's, '_> {
    fn element(&mut self, item: Item<'s>, parent: &str) {
        let found_before = self.found;
        let is_derived = item.child(&["simpleContent", "complexContent"]).is_some();
        let context =
            Context { version: self.version, parent, is_reference: item.has("ref"), is_derived };
        let rule = rules::rule(item.tag(), &context);
        self.attributes(item, &rule, parent);
        if self.found == found_before {
            self.combinations(item, parent);
        }
        let was_in_restriction = self.is_in_restriction;
        self.is_in_restriction = xsd11::opens_restriction(item).unwrap_or(was_in_restriction);
        for child in self.content(item, &rule) {
            self.element(child, item.tag());
        }
        self.is_in_restriction = was_in_restriction;
        if self.found > found_before && rules::is_top(parent) {
            self.malformed.insert(item.key());
        }
    }

    fn attributes(&mut self, item: Item<'s>, rule: &Rule, parent: &str) {
        let tag = item.tag();
        let mut meant = Vec::new();
        for attribute in &item.node.attributes {
            let (name, text) = (attribute.name.as_str(), attribute.value.trim_ascii());
            let span = Span { file: item.file, bytes: attribute.bytes.clone() };
            let value = match name {
                "id" if !matches!(tag, "documentation" | "appinfo") => {
                    self.unique_id(text, &span);
                    Some(Value::Name)
                }
                "xml:lang" => Some(Value::Language),
                _ => rule
                    .attributes
                    .iter()
                    .find(|(known, _)| *known == name)
                    .map(|(_, value)| *value),
            };
            if self.version == Version::V1_0 && is_1_1_attribute(tag, name) {
                self.xsd_1_1(&span, &format!("`{name}` on `xs:{tag}`"));
                meant.push("name");
            } else if let Some(value) = value {
                self.value(name, text, value, &span);
            } else if name.starts_with("vc:") {
                self.fault(&span, format!("{} is not a valid `{name}`", quoted(text)));
            } else {
                let bare = name.strip_prefix("xs:").unwrap_or(name);
                let known = || rule.attributes.iter().map(|(known, _)| *known);
                let near = known().find(|known| *known == bare).or_else(|| nearest(bare, known()));
                let message =
                    format!("{} cannot have the attribute {}", role(item, parent), quoted(name));
                self.fault(&span, message).help =
                    near.map(|near| format!("did you mean `{near}`?"));
                meant.extend(near);
            }
        }
        for name in rule.required.iter().filter(|name| !item.has(name) && !meant.contains(name)) {
            self.fault(
                &item.span(),
                format!("{} needs the attribute `{name}`", role(item, parent)),
            );
        }
    }

    fn unique_id(&mut self, id: &'s str, span: &Span) {
        if let Some(first) = self.ids.insert(id, span.clone()) {
            let help = format!("it is also used at {}", self.faults.place(&first));
            self.fault(span, format!("the id {} is used twice", quoted(id))).help = Some(help);
        }
    }

    fn value(&mut self, name: &str, text: &str, value: Value, span: &Span) {
        let version = self.version;
        let is_a = |builtin, text| version.datatype(builtin).parse(text, Scope::Expanded).is_ok();
        let is_namespace = |word| {
            matches!(word, "##targetNamespace" | "##local")
                || (!word.starts_with("##") && is_a(Builtin::AnyUri, word))
        };
        let mut words = text.split_ascii_whitespace();
        let mut help = None;
        let expected = match value {
            Value::Uri if text.is_empty() && matches!(name, "targetNamespace" | "namespace") => {
                help = Some("for no namespace, leave the attribute out".to_owned());
                "a namespace name".to_owned()
            }
            Value::Uri if !is_a(Builtin::AnyUri, text) => "a URI".to_owned(),
            Value::Name if !is_ncname(text) => "an XML name without a colon".to_owned(),
            Value::Boolean if !matches!(text, "true" | "false" | "1" | "0") => {
                "`true` or `false`".into()
            }
            Value::Count if digits(text).is_none() => "a whole number, 0 or more".to_owned(),
            Value::Positive if digits(text).is_none_or(str::is_empty) => {
                "a whole number, 1 or more".into()
            }
            Value::MaxOccurs if text != "unbounded" && digits(text).is_none() => {
                "a whole number, 0 or more, or `unbounded`".to_owned()
            }
            Value::Language if !is_a(Builtin::Language, text) => "a language tag".into(),
            Value::OneOf(options) if !options.contains(&text) => {
                help = nearest(text, options.iter().copied())
                    .map(|near| format!("did you mean `{near}`?"));
                alternatives("", options)
            }
            Value::Methods(options)
                if text != "#all" && !words.all(|word| options.contains(&word)) =>
            {
                format!("`#all`, or a list of {}", alternatives("", options))
            }
            Value::Namespaces
                if !matches!(text, "##any" | "##other") && !words.all(is_namespace) =>
            {
                "`##any`, `##other`, or a list of URIs, `##targetNamespace` and `##local`"
                    .to_owned()
            }
            Value::NamespaceList if text.is_empty() || !words.all(is_namespace) => {
                "a list of URIs, `##targetNamespace` and `##local`".to_owned()
            }
            _ => return,
        };
        let fault = self.fault(span, format!("{} is not a valid `{name}`", quoted(text)));
        (fault.expected, fault.help) = (Some(expected), help);
    }

    /// The rules that tie one attribute to another, or to a child.
    fn combinations(&mut self, item: Item<'s>, parent: &str) {
        let tag = item.tag();
        let inline = item.child(&["simpleType", "complexType"]);
        let named = match tag {
            "restriction" if parent == "simpleType" => "base",
            "list" => "itemType",
            _ => "type",
        };
        if inline.is_some() && item.has(named) {
            self.fault(
                &item.span_of(named),
                format!("`xs:{tag}` cannot have both `{named}` and an inline type"),
            );
        } else if inline.is_none() && !item.has(named) && (named != "type" || tag == "alternative")
        {
            self.fault(
                &item.span(),
                format!(
                    "`xs:{tag}` needs `{named}` or an inline {}",
                    if named == "type" { "type" } else { "`xs:simpleType`" }
                ),
            );
        }
        if tag == "union" && inline.is_none() && item.token("memberTypes").is_none_or(str::is_empty)
        {
            self.fault(&item.span(), "`xs:union` needs `memberTypes` or an inline `xs:simpleType`");
        }
        if tag == "notation" && !item.has("public") && !item.has("system") {
            self.fault(&item.span(), "`xs:notation` needs `public` or `system`");
        }
        if item.has("default") && item.has("fixed") {
            self.fault(
                &item.span_of("fixed"),
                format!("`xs:{tag}` cannot have both `default` and `fixed`"),
            );
        }
        if item.has("default") && item.token("use").is_some_and(|usage| usage != "optional") {
            self.fault(&item.span_of("use"), "an attribute with a default must be optional");
        }
        self.bounds(item);
        match self.version {
            Version::V1_0 => self.combinations_of_1_0(item, parent),
            Version::V1_1 => self.combinations_of_1_1(item, parent),
        }
    }

    fn bounds(&mut self, item: Item<'s>) {
        let [min, max] = ["minOccurs", "maxOccurs"].map(|name| item.token(name).unwrap_or("1"));
        let magnitude = |text| digits(text).map(|digits: &str| (digits.len(), digits.to_owned()));
        if min != max && magnitude(max).is_some_and(|max| magnitude(min) > Some(max)) {
            let message =
                format!("`minOccurs` is {}, more than `maxOccurs`, {}", quoted(min), quoted(max));
            self.fault(
                &item.span_of(if item.has("minOccurs") { "minOccurs" } else { "maxOccurs" }),
                message,
            );
        } else if item.tag() == "all"
            && !matches!((digits(max), self.version), (Some("1"), _) | (Some(""), Version::V1_1))
        {
            self.fault(&item.span_of("maxOccurs"), "`maxOccurs` of `xs:all` must be 1");
        }
    }

    /// Returns the children that have a rule here.
    fn content(&mut self, item: Item<'s>, rule: &Rule) -> Vec<Item<'s>> {
        let tag = item.tag();
        if let Some(bytes) = item.node.stray_text.clone() {
            self.fault(&Span { file: item.file, bytes }, format!("`xs:{tag}` cannot hold text"))
                .help =
                Some("prose belongs in `xs:documentation`, inside `xs:annotation`".to_owned());
        }
        let annotations_are_free = rules::is_top(tag);
        let leading = (tag != "annotation").then_some(&rules::ANNOTATION);
        let slots: Vec<&Slot> = leading.into_iter().chain(rule.content).collect();
        let mut children = Vec::new();
        let mut last: Option<(usize, Item)> = None;
        let mut has_strangers = false;
        for child in item.all_children() {
            let index = slots.iter().position(|slot| slot.tags.contains(&child.tag()));
            let Some(index) = index.filter(|_| !self.is_too_new(child.tag(), tag)) else {
                self.stranger(child, item, &slots);
                has_strangers = true;
                continue;
            };
            children.push(child);
            match last {
                _ if annotations_are_free && index == 0 => {}
                Some((filled, before))
                    if index < filled || (index == filled && !slots[index].repeats) =>
                {
                    let (this, before) = (child.tag(), before.tag());
                    let message = if this == before {
                        format!("`xs:{tag}` can hold only one `xs:{this}`")
                    } else if index == filled {
                        format!("`xs:{tag}` cannot hold both `xs:{before}` and `xs:{this}`")
                    } else {
                        format!("`xs:{this}` must come before `xs:{before}`")
                    };
                    self.fault(&child.span(), message);
                }
                _ => last = Some((index, child)),
            }
        }
        for slot in slots.iter().filter(|slot| slot.is_required && !has_strangers) {
            if item.child(slot.tags).is_none() {
                self.fault(
                    &item.span(),
                    format!("`xs:{tag}` needs {}", alternatives("xs:", slot.tags)),
                );
            }
        }
        children
    }

    fn stranger(&mut self, child: Item, parent: Item, slots: &[&Slot]) {
        let (tag, span) = (child.tag(), child.span());
        if self.is_too_new(tag, parent.tag()) {
            let place = if is_1_1_element(tag) { "" } else { " in `xs:all`" };
            return self.xsd_1_1(&span, &format!("`xs:{tag}`{place}"));
        }
        let mut allowed: Vec<&str> = slots.iter().flat_map(|slot| slot.tags).copied().collect();
        allowed.retain(|tag| !self.is_too_new(tag, parent.tag()));
        let (shown, help) = match tag.rsplit_once('}') {
            Some((_, local)) if allowed.contains(&local) => {
                (quoted(local), Some(format!("it must be in the namespace `{XSD}`")))
            }
            Some((_, local)) => (quoted(local), None),
            None => {
                let near = nearest(tag, allowed.iter().copied());
                (
                    quoted(&format!("xs:{tag}")),
                    near.map(|near| format!("did you mean `xs:{near}`?")),
                )
            }
        };
        let fault =
            self.fault(&span, format!("{shown} is not allowed in this `xs:{}`", parent.tag()));
        fault.expected = help.is_none().then(|| alternatives("xs:", &allowed));
        fault.help = help;
    }

    fn is_too_new(&self, tag: &str, parent: &str) -> bool {
        self.version == Version::V1_0
            && (is_1_1_element(tag) || parent == "all" && matches!(tag, "any" | "group"))
    }

    fn xsd_1_1(&mut self, span: &Span, construct: &str) {
        self.fault(span, format!("{construct} is XSD 1.1")).help = Some(XSD_1_1_HELP.to_owned());
    }

    fn fault(&mut self, span: &Span, message: impl Into<String>) -> &mut Diagnostic {
        self.found += 1;
        self.faults.add(span, message)
    }
}

/// An element's name, and what about its place decides which attributes it has.
fn role(item: Item, parent: &str) -> String {
    let tag = item.tag();
    match (tag, parent) {
        _ if rules::is_top(parent) => format!("a top-level `xs:{tag}`"),
        ("element" | "attribute", _) if item.has("ref") => format!("an `xs:{tag}` with `ref`"),
        (
            "element" | "attribute" | "simpleType" | "complexType" | "group" | "attributeGroup",
            _,
        ) => {
            format!("a local `xs:{tag}`")
        }
        ("all" | "choice" | "sequence", "group") => format!("the `xs:{tag}` of a named group"),
        _ => format!("`xs:{tag}`"),
    }
}

fn alternatives(prefix: &str, options: &[&str]) -> String {
    let mut shown: Vec<String> =
        options.iter().map(|option| format!("`{prefix}{option}`")).collect();
    let last = shown.pop().unwrap_or_default();
    if shown.is_empty() { last } else { format!("{} or {last}", shown.join(", ")) }
}
