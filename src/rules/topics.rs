//! Which rules may concern an element. Most concern none, as their name and type alone tell.

use xsdbind_runtime::inspect::Element;

use super::shapes::has_geometric_type;
use crate::names::{CT, GML, is_cap, is_de, is_named};

/// By [class](Element::class), as far as those have been met.
#[derive(Default)]
pub(super) struct Topics(Vec<Option<Topic>>);

#[derive(Clone, Copy)]
pub(super) struct Topic {
    /// By its name or by its type.
    pub is_gml: bool,
    pub is_cap_or_de: bool,
    pub is_currency: bool,
    pub starts_period: bool,
}

impl Topics {
    #[inline(always)]
    pub fn of(&mut self, element: Element<'_>) -> Topic {
        let known = element.class().and_then(|class| *self.0.get(class)?);
        known.unwrap_or_else(|| self.learn(element))
    }

    #[cold]
    fn learn(&mut self, element: Element<'_>) -> Topic {
        let topic = Topic {
            is_gml: element.namespace() == GML || has_geometric_type(element),
            is_cap_or_de: is_cap(element) || is_de(element),
            is_currency: element.has_type(CT, "CurrencyType"),
            starts_period: is_named(element, CT, "FromDateTime"),
        };
        if let Some(class) = element.class() {
            self.0.resize(self.0.len().max(class + 1), None);
            self.0[class] = Some(topic);
        }
        topic
    }
}
