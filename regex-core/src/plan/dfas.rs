//! The NFA of a search, and the DFAs that are made from it.

use regex_aot_engine::automata::bit_nfa;

use super::needs::Needs;
use super::options::{Engine, Optimisation, Tuning};
use crate::analysis::{char_length, is_anchored, length};
use crate::automata::{Alphabet, Budget, Dfa, Matches, Nfa, Start, determinize, thompson};
use crate::program::WayBack;
use crate::syntax::{Direction, Haystack, Node};

/// For a DFA that does the searching: under a second of an unoptimised macro.
pub(super) const MAIN_BUDGET: Budget = Budget(40_000_000);
/// For one that takes over whenever attempts are unsure: about what rustc takes for their code.
pub(super) const STANDBY_BUDGET: Budget = Budget(3_000_000);

/// Lets small patterns stand for those that pass the budget.
const SMALL_BUDGET: Budget = Budget(30_000);

/// The NFA of a regular pattern.
#[derive(Debug)]
pub struct Tables {
    pub alphabet: Alphabet,
    pub nfa: Nfa,
    pub is_anchored: bool,
}

impl Tables {
    /// Returns `None` if the NFA would be too large.
    pub(in crate::plan) fn new(root: &Node, haystack: Haystack) -> Option<Tables> {
        let alphabet = Alphabet::for_search(root, haystack);
        let nfa = thompson(root, &alphabet, Direction::Forward)?;
        Some(Tables {
            alphabet,
            nfa,
            is_anchored: is_anchored(root, Direction::Forward),
        })
    }

    /// The table of its bit-parallel form, unless it is too large for one.
    pub(super) fn bit_nfa(&self) -> Option<Vec<u8>> {
        bit_nfa::write(&self.nfa, self.alphabet.symbol_count(), self.is_anchored)
    }
}

/// A DFA: whole if that is within its budget, and otherwise lazy.
#[derive(Debug)]
pub enum AnyDfa {
    Whole(Dfa),
    /// It is built from the search's NFA. The table is that of a bit-parallel NFA, for targets without a cache.
    Lazy(Option<Vec<u8>>),
    LazyReverse(Nfa),
}

/// Makes the DFAs of one search.
#[derive(Clone, Copy)]
pub(super) struct Dfas<'a> {
    pub tables: &'a Tables,
    pub root: &'a Node,
    /// A simpler tree with the same spans, for the DFAs that prefer none.
    pub simpler: Option<&'a Node>,
    pub needs: Needs,
    pub tuning: Tuning,
    pub cache_lasts: bool,
}

impl Dfas<'_> {
    fn of(self, nfa: &Nfa, start: Start, matches: Matches, budget: &mut Budget) -> Option<Dfa> {
        if budget.0 == 0 {
            return None;
        }
        let alphabet = &self.tables.alphabet;
        if !self.tuning.uses(Optimisation::LargeDfas) {
            budget.0 = budget.0.min(SMALL_BUDGET.0);
        }
        determinize(nfa, alphabet, start, matches, budget)
    }

    fn forward(self, start: Start, budget: &mut Budget) -> Option<Dfa> {
        let matches = if self.needs.is_any_enough {
            Matches::Earliest
        } else {
            Matches::Preferred
        };
        self.of(&self.tables.nfa, start, matches, budget)
    }

    pub fn anchored(self, budget: &mut Budget) -> Option<Dfa> {
        self.forward(Start::Anchored, budget)
    }

    /// The DFA for the end of a match.
    pub fn whole_forward(self, budget: &mut Budget) -> Option<Dfa> {
        let start = if self.tables.is_anchored {
            Start::Anchored
        } else {
            Start::Anywhere
        };
        self.allows_whole().then(|| self.forward(start, budget))?
    }

    /// A set's search must tell the pattern that matches, which bits cannot.
    pub fn lazy_forward(self) -> AnyDfa {
        AnyDfa::Lazy(
            (!self.needs.is_set && !self.cache_lasts)
                .then(|| self.tables.bit_nfa())
                .flatten(),
        )
    }

    /// The DFA for the start of a match, unless even its NFA is too large.
    pub fn reverse(self, budget: &mut Budget) -> Option<AnyDfa> {
        let tree = self.simpler.unwrap_or(self.root);
        let nfa = thompson(tree, &self.tables.alphabet, Direction::Backward)?;
        let whole = self
            .allows_whole()
            .then(|| self.of(&nfa, Start::Anchored, Matches::All, budget));
        Some(
            whole
                .flatten()
                .map_or(AnyDfa::LazyReverse(nfa), AnyDfa::Whole),
        )
    }

    /// The cheapest way from the end of a match to its start.
    pub fn way_back(self, budget: &mut Budget) -> Option<WayBack<AnyDfa>> {
        let chars = char_length(self.root)
            .fixed()
            .filter(|_| self.needs.haystack == Haystack::Text);
        Some(match (length(self.root).fixed(), chars) {
            _ if self.tables.is_anchored || self.needs.is_any_enough => WayBack::None,
            (Some(len), _) => WayBack::Bytes(len),
            (None, Some(count)) => WayBack::Chars(count),
            (None, None) => WayBack::Reverse(self.reverse(budget)?),
        })
    }

    fn allows_whole(self) -> bool {
        self.tuning.uses(Optimisation::WholeDfas) && self.tuning.engine != Some(Engine::Lazy)
    }
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::syntax::parse;

    #[test]
    fn only_the_youngest_thread_in_a_window_counts() {
        let tables = Tables::new(
            &parse("a.{0,100}z", Haystack::Text).unwrap().root,
            Haystack::Text,
        )
        .unwrap();
        let dfa = determinize(
            &tables.nfa,
            &tables.alphabet,
            Start::Anywhere,
            Matches::Earliest,
            &mut { STANDBY_BUDGET },
        );
        assert!(dfa.unwrap().states.len() < 110);
    }

    #[test]
    fn a_window_is_one_jump_of_a_bit_parallel_nfa_until_it_is_too_wide() {
        let table_len = |source: &str| {
            let root = parse(source, Haystack::Text).unwrap().root;
            let table = Tables::new(&root, Haystack::Text)?.bit_nfa()?;
            Some(table.len())
        };
        // Each position has two bytes for its jump's offset, and a jump of its own would take 144.
        assert!(table_len("a.{0,508}z").unwrap() < 4 * 510 + 1000);
        assert_eq!(table_len("a.{0,509}z"), None);
    }
}
