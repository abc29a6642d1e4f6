//! Says whether a pattern matches the whole of a text.
//!
//! regex-automata's `meta` engine would pick the same two matchers, but every build would compile
//! its means of searching as well.

use regex_automata::Input;
use regex_automata::hybrid::dfa::{self, DFA};
use regex_automata::nfa::thompson::pikevm::{self, PikeVM};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::pool::{Pool, PoolGuard};
use regex_syntax::hir::{Hir, Look};

/// The most bytes that one automaton may take.
const LARGEST: usize = 64 << 20;

#[derive(Debug)]
pub(super) struct Automaton {
    /// Builds its states as texts need them. `None` if even a few would overfill its cache.
    quick: Option<DFA>,
    /// For when that is missing, or gives up.
    steady: PikeVM,
    caches: Pool<Caches>,
}

#[derive(Debug, Default)]
struct Caches {
    quick: Option<dfa::Cache>,
    steady: Option<pikevm::Cache>,
}

impl Automaton {
    pub fn new(pattern: Hir) -> Result<Box<Self>, String> {
        let too_large =
            |_| format!("the pattern needs more than {} MB, which is the limit", LARGEST >> 20);
        let whole = Hir::concat(vec![Hir::look(Look::Start), pattern, Hir::look(Look::End)]);
        let config = thompson::Config::new()
            .which_captures(WhichCaptures::Implicit)
            .nfa_size_limit(Some(LARGEST));
        let nfa = thompson::Compiler::new().configure(config).build_from_hir(&whole);
        let nfa = nfa.map_err(too_large)?;
        // It gives up where it keeps filling its cache with states that it hardly uses.
        let config =
            DFA::config().minimum_cache_clear_count(Some(3)).minimum_bytes_per_state(Some(10));
        Ok(Box::new(Self {
            quick: DFA::builder().configure(config).build_from_nfa(nfa.clone()).ok(),
            steady: PikeVM::new_from_nfa(nfa).map_err(too_large)?,
            caches: Pool::new(Caches::default),
        }))
    }

    pub fn is_match(&self, text: &str) -> bool {
        let (input, mut caches) = (Input::new(text).earliest(true), self.caches.get());
        if let Some(quick) = &self.quick
            && let cache = caches.quick.get_or_insert_with(|| quick.create_cache())
            && let Ok(found) = quick.try_search_fwd(cache, &input)
        {
            // Quicker than dropping it.
            PoolGuard::put(caches);
            return found.is_some();
        }
        self.steady.is_match(caches.steady.get_or_insert_with(|| self.steady.create_cache()), input)
    }
}
