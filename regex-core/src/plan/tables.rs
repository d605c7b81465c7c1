//! The NFA of a search, and the DFAs that are made from it.

use regex_aot_engine::bit_nfa;

use super::search::Needs;
use super::{Fallback, Filter, Optimisation, Tuning};
use crate::analysis::{char_length, is_anchored, length};
use crate::automata::{
    Alphabet, Budget, Dfa, Matches, Nfa, Start, determinize, determinize_first_states, thompson,
};
use crate::program::WayBack;
use crate::syntax::{Direction, Haystack, Node};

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
    /// A simpler tree with the same spans, for the DFAs that prefer none.
    pub simpler: Option<&'a Node>,
    pub needs: Needs,
    pub tuning: Tuning,
}

impl Dfas<'_> {
    pub fn of(self, nfa: &Nfa, start: Start, matches: Matches, budget: &mut Budget) -> Option<Dfa> {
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

    pub fn for_any_span(&self) -> &Node {
        self.simpler.unwrap_or(self.root)
    }

    /// A DFA for where a match first ends.
    pub fn first_end(self, start: Start, budget: &mut Budget) -> Option<Dfa> {
        let simpler = (self.simpler)
            .and_then(|tree| thompson(tree, &self.tables.alphabet, Direction::Forward));
        self.of(
            simpler.as_ref().unwrap_or(&self.tables.nfa),
            start,
            Matches::Earliest,
            budget,
        )
    }

    pub fn start(self) -> Start {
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
        let reversed = thompson(
            self.for_any_span(),
            &self.tables.alphabet,
            Direction::Backward,
        )?;
        self.of(&reversed, Start::Anchored, Matches::All, budget)
    }

    /// Rules out most texts that have no match at their end, whatever the size of the reverse DFA.
    pub fn end_filter(self, mut budget: Budget) -> Option<Dfa> {
        let alphabet = &self.tables.alphabet;
        if !self.tuning.uses(Optimisation::LargeDfas) {
            budget.0 = budget.0.min(SMALL_BUDGET.0 / 10);
        }
        let reversed = thompson(self.for_any_span(), alphabet, Direction::Backward)?;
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

    /// An exact `filter` with the DFAs that find a match's span, if they are within the `budget`
    /// and have at most `max_cells` entries.
    /// An anchored pattern needs only the `anchored` one, which replaces the filter.
    pub fn with_spans(
        self,
        filter: &Filter,
        anchored: Option<&Dfa>,
        mut budget: Budget,
        max_cells: usize,
    ) -> Option<Fallback> {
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
            Some(Fallback::Leftmost(Box::new(LeftmostDfas {
                reverse: fitting(self.reverse(&mut budget))?,
                anchored: anchored
                    .cloned()
                    .or_else(|| fitting(self.anchored(&mut budget)))?,
                cut_off: fitting(self.first_end(Start::UntilCutOff, &mut budget))?,
                filter: filter.clone(),
            })))
        };
        build(filter.exact_dfa().filter(|_| is_wanted)?)
    }
}

#[cfg(test)]
mod tests {
    use super::super::engines::STANDBY_BUDGET;
    use super::*;
    use crate::syntax::parse;

    #[test]
    fn an_end_filter_is_small_where_the_reverse_dfa_is_not() {
        let pattern = parse("[ab]{20}a[ab]*;$", Haystack::Text).unwrap();
        let dfas = Dfas {
            tables: &Tables::new(&pattern.root, Haystack::Text).unwrap(),
            root: &pattern.root,
            simpler: None,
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
}
