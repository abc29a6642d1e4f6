//! The element names of both editions.

use std::collections::HashMap;
use std::sync::LazyLock;

use xsdbind_runtime::inspect::{Declaration, Element, declarations};

use super::Edition;
use crate::{Result, csd02, csd04};

/// By namespace.
pub(super) struct Vocabulary(HashMap<&'static str, Vec<(Edition, Declaration)>>);

impl Vocabulary {
    pub fn shared() -> Result<&'static Self> {
        static SHARED: LazyLock<Result<Vocabulary>> = LazyLock::new(|| {
            let old = declarations::<csd02::Document>()?.map(|found| (Edition::Csd02, found));
            let new = declarations::<csd04::Document>()?.map(|found| (Edition::Csd04, found));
            let mut all = HashMap::<_, Vec<_>>::new();
            old.chain(new)
                .for_each(|entry| all.entry(entry.1.namespace()).or_default().push(entry));
            Ok(Vocabulary(all))
        });
        SHARED.as_ref().map_err(Clone::clone)
    }

    /// Empty for a namespace that is not EDXL's.
    pub fn of_namespace(&self, namespace: &str) -> &[(Edition, Declaration)] {
        self.0.get(namespace).map_or(&[], Vec::as_slice)
    }

    /// Whether the namespace is one of EDXL's.
    pub fn has(&self, namespace: &str) -> bool {
        self.0.contains_key(namespace)
    }

    pub fn named(&self, element: Element<'_>) -> impl Iterator<Item = (Edition, Declaration)> {
        let all = self.of_namespace(element.namespace()).iter().copied();
        all.filter(move |(_, declaration)| declaration.local() == element.local())
    }

    pub fn is_global(&self, element: Element<'_>) -> bool {
        self.named(element).any(|(_, declaration)| declaration.is_global())
    }

    /// The edition that alone has the element's name, or else that of the first such element in it.
    pub fn edition_of(&self, element: Element<'_>) -> Option<Edition> {
        element.subtree().find_map(|element| {
            let mut editions = self.named(element).map(|(edition, _)| edition);
            editions.next().filter(|first| editions.all(|edition| edition == *first))
        })
    }
}
