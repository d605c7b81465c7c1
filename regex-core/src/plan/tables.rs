//! The NFA of a search, and the DFAs that are made from it.

use regex_aot_engine::bit_nfa;

use super::prepare::loosen_counts;
use super::search::Needs;
use super::{Fallback, Optimisation, Tuning};
use crate::analysis::{char_length, is_anchored, length};
use crate::automata::{
    Alphabet, Budget, Dfa, Matches, Nfa, Start, determinize, determinize_first_states, thompson,
    thompson_with_wide_dots,
};
use crate::program::WayBack;
use crate::syntax::{Direction, Haystack, Node};

/// Lets small patterns stand for those that pass the budget.
const SMALL_BUDGET: Budget = Budget(30_000);

/// With no filter the NFA reads every near miss, twenty times slower. That is worth a longer build.
const LAST_FILTER_FACTOR: u64 = 4;

/// Behind a looser filter, attempts read every near miss, about three times slower.
const EXACT_FILTER_FACTOR: u64 = 3;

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
    pub(in crate::plan) fn bit_nfa(&self, tuning: Tuning) -> Option<Vec<u8>> {
        let symbols = self.alphabet.symbol_count();
        tuning
            .uses(Optimisation::BitParallel)
            .then(|| bit_nfa::write(&self.nfa, symbols, self.is_anchored))?
    }
}

/// The parts of the engine of this name.
#[derive(Debug)]
pub struct LeftmostDfas {
    pub filter: Dfa,
    pub reverse: Dfa,
    pub cut_off: Dfa,
    pub anchored: Dfa,
}

/// Makes the DFAs of one search.
#[derive(Clone, Copy)]
pub(super) struct Dfas<'a> {
    pub tables: &'a Tables,
    pub root: &'a Node,
    pub needs: Needs,
    pub tuning: Tuning,
}

impl Dfas<'_> {
    fn of(self, nfa: &Nfa, start: Start, matches: Matches, budget: &mut Budget) -> Option<Dfa> {
        let alphabet = &self.tables.alphabet;
        if !self.tuning.uses(Optimisation::LargeDfas) {
            budget.0 = budget.0.min(SMALL_BUDGET.0);
        }
        match self.tuning.uses(Optimisation::Ranks) {
            true => determinize(nfa, alphabet, start, matches, budget),
            false => determinize(
                &Nfa {
                    ranks: Vec::new(),
                    ..nfa.clone()
                },
                alphabet,
                start,
                matches,
                budget,
            ),
        }
    }

    fn start(self) -> Start {
        if self.tables.is_anchored {
            Start::Anchored
        } else {
            Start::Anywhere
        }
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

    pub fn reverse(self, budget: &mut Budget) -> Option<Dfa> {
        let reversed = thompson(self.root, &self.tables.alphabet, Direction::Backward)?;
        self.of(&reversed, Start::Anchored, Matches::All, budget)
    }

    /// Rules out most texts that have no match at their end, whatever the size of the reverse DFA.
    pub fn end_filter(self, mut budget: Budget) -> Option<Dfa> {
        let alphabet = &self.tables.alphabet;
        if !self.tuning.uses(Optimisation::LargeDfas) {
            budget.0 = budget.0.min(SMALL_BUDGET.0 / 10);
        }
        let reversed = thompson(self.root, alphabet, Direction::Backward)?;
        determinize_first_states(&reversed, alphabet, &mut budget)
    }

    pub fn pair(self, budget: &mut Budget) -> Option<Fallback> {
        if budget.0 == 0 || !self.tuning.uses(Optimisation::DfaPair) {
            return None;
        }
        let forward = self.forward(self.start(), budget)?;
        let chars = char_length(self.root)
            .fixed()
            .filter(|_| self.needs.haystack == Haystack::Text);
        let back = match (length(self.root).fixed(), chars) {
            _ if self.tables.is_anchored || self.needs.is_any_enough => WayBack::None,
            (Some(len), _) => WayBack::Bytes(len),
            (None, Some(count)) => WayBack::Chars(count),
            (None, None) => WayBack::Reverse(self.reverse(budget)?),
        };
        Some(Fallback::Dfa { forward, back })
    }

    /// An exact filter if that is within the `budget`, or else one that accepts more. The exact one may
    /// take longer if it has at most `max_cells` entries.
    pub fn filter(self, budget: Budget, max_cells: usize) -> Option<Fallback> {
        let alphabet = &self.tables.alphabet;
        let filter = |nfa: &Nfa, mut budget| {
            let is_exact = false;
            let dfa = self.of(nfa, self.start(), Matches::Earliest, &mut budget)?;
            Some(Fallback::FilterDfa { dfa, is_exact })
        };
        let may_be_exact = self.tuning.uses(Optimisation::ExactFilter);
        let mut loose = self.root.clone();
        let is_looser = loosen_counts(&mut loose);
        let inexact = |budget| {
            let with_loose_counts = || {
                filter(
                    &is_looser.then(|| thompson(&loose, alphabet, Direction::Forward))??,
                    budget,
                )
            };
            let with_wide_dots = || filter(&thompson_with_wide_dots(&loose, alphabet)?, budget);
            // An anchored pattern is mostly given single lines, in which wide dots lose nothing.
            match self.tables.is_anchored || !may_be_exact {
                true => with_wide_dots().or_else(with_loose_counts),
                false => with_loose_counts().or_else(with_wide_dots),
            }
        };
        let exact = || {
            let extra = budget.0 * (EXACT_FILTER_FACTOR - 1);
            let (nfa, left) = (&self.tables.nfa, &mut Budget(budget.0 + extra));
            let dfa = self.of(nfa, self.start(), Matches::Earliest, left)?;
            let is_exact = true;
            (left.0 > extra || dfa.states.len() * alphabet.symbol_count() <= max_cells)
                .then_some(Fallback::FilterDfa { dfa, is_exact })
        };
        may_be_exact
            .then(exact)
            .flatten()
            .or_else(|| inexact(budget))
            .or_else(|| inexact(Budget(budget.0 * LAST_FILTER_FACTOR)))
    }

    /// Adds the DFAs that find a match's span to an exact `filter`, if they are within the `budget`
    /// and have at most `max_cells` entries.
    /// An anchored pattern needs only the `anchored` one, which replaces the filter.
    pub fn with_spans(
        self,
        filter: Fallback,
        anchored: Option<&Dfa>,
        mut budget: Budget,
        max_cells: usize,
    ) -> Fallback {
        let is_wanted = !self.needs.is_any_enough
            && !self.needs.is_set
            && self.tuning.uses(Optimisation::LeftmostDfas);
        let mut states_left = max_cells / self.tables.alphabet.symbol_count();
        let mut fitting = |dfa: Option<Dfa>| {
            states_left = states_left.checked_sub(dfa.as_ref()?.states.len())?;
            dfa
        };
        let mut build = |filter: &Dfa| {
            if self.tables.is_anchored {
                let (forward, back) = (fitting(self.anchored(&mut budget))?, WayBack::None);
                return Some(Fallback::Dfa { forward, back });
            }
            let (nfa, start) = (&self.tables.nfa, Start::UntilCutOff);
            Some(Fallback::Leftmost(Box::new(LeftmostDfas {
                reverse: fitting(self.reverse(&mut budget))?,
                anchored: anchored
                    .cloned()
                    .or_else(|| fitting(self.anchored(&mut budget)))?,
                cut_off: fitting(self.of(nfa, start, Matches::Earliest, &mut budget))?,
                filter: filter.clone(),
            })))
        };
        match &filter {
            Fallback::FilterDfa {
                dfa,
                is_exact: true,
            } if is_wanted => build(dfa).unwrap_or(filter),
            _ => filter,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::engines::STANDBY_BUDGET;
    use super::*;
    use crate::syntax::parse;

    fn filter(source: &str, tuning: Tuning) -> Option<(usize, bool)> {
        let pattern = parse(source, Haystack::Text).unwrap();
        let tables = Tables::new(&pattern.root, Haystack::Text)?;
        let dfas = Dfas {
            tables: &tables,
            root: &pattern.root,
            needs: Needs::with_groups(&pattern),
            tuning,
        };
        match dfas.filter(STANDBY_BUDGET, 0)? {
            Fallback::FilterDfa { dfa, is_exact } => Some((dfa.states.len(), is_exact)),
            _ => None,
        }
    }

    #[test]
    fn only_the_youngest_thread_in_a_window_counts() {
        let (states, is_exact) = filter("a.{0,100}z", Tuning::default()).unwrap();
        assert!(is_exact && states < 110);
        let unranked = Tuning::default().without(Optimisation::Ranks);
        assert!(!filter("a.{0,100}z", unranked).unwrap().1);
    }

    #[test]
    fn an_end_filter_is_small_where_the_reverse_dfa_is_not() {
        let pattern = parse("[ab]{20}a[ab]*;$", Haystack::Text).unwrap();
        let dfas = Dfas {
            tables: &Tables::new(&pattern.root, Haystack::Text).unwrap(),
            root: &pattern.root,
            needs: Needs::with_groups(&pattern),
            tuning: Tuning::default(),
        };
        assert!(dfas.reverse(&mut { STANDBY_BUDGET }).is_none());
        let states = dfas.end_filter(SMALL_BUDGET).unwrap().states.len();
        assert!((4..1000).contains(&states), "{states}");
    }

    #[test]
    fn a_window_is_one_jump_of_a_bit_parallel_nfa_until_it_is_too_wide() {
        let table_len = |source: &str| {
            let root = parse(source, Haystack::Text).unwrap().root;
            let table = Tables::new(&root, Haystack::Text)?.bit_nfa(Tuning::default())?;
            Some(table.len())
        };
        // Each position has two bytes for its jump's offset, and a jump of its own would take 144.
        assert!(table_len("a.{0,508}z").unwrap() < 4 * 510 + 1000);
        assert_eq!(table_len("a.{0,509}z"), None);
    }

    #[test]
    fn an_exact_count_is_loosened() {
        let (states, is_exact) = filter("a.{100}z", Tuning::default()).unwrap();
        assert!(!is_exact && states < 40);
    }
}
