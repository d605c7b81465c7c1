//! An NFA whose tables are read only when it is called on.
//!
//! Reading them takes a search some nanoseconds. Done ahead, it would cost rustc the evaluation of two
//! constants, and the program a dozen pointers to relocate, for an automaton that most never run.

use core::ops::Range;

use super::alphabet::Alphabet;
use super::lazy::LazyDfa;
use super::nfa::{Groups, Nfa};
use super::scan::{AllMatches, Backward, Forward, Stop, Until, Wanted};

/// It runs as a lazy DFA, and finds groups as an NFA.
pub struct Standby<'a> {
    pub alphabet: &'a [u8],
    pub nfa: &'a [u8],
}

impl Forward for Standby<'_> {
    fn find_end(
        &self,
        haystack: &[u8],
        at: usize,
        idle_from: usize,
        until: Until,
    ) -> (Stop, usize) {
        LazyDfa::new(&Nfa::new(&Alphabet::new(self.alphabet), self.nfa), None)
            .find_end(haystack, at, idle_from, until)
    }
}

impl Backward for Standby<'_> {
    fn find_start(&self, haystack: &[u8], range: Range<usize>, until: Until) -> Option<usize> {
        LazyDfa::new(&Nfa::new(&Alphabet::new(self.alphabet), self.nfa), None)
            .find_start(haystack, range, until)
    }
}

impl AllMatches for Standby<'_> {
    fn note_matches(
        &self,
        haystack: &[u8],
        range: Range<usize>,
        idle_from: usize,
        wanted: &mut Wanted<'_>,
    ) -> Option<usize> {
        LazyDfa::new(&Nfa::new(&Alphabet::new(self.alphabet), self.nfa), None)
            .note_matches(haystack, range, idle_from, wanted)
    }
}

impl Groups for Standby<'_> {
    fn find_groups(&self, haystack: &[u8], span: Range<usize>, slots: &mut [usize]) {
        Nfa::new(&Alphabet::new(self.alphabet), self.nfa).find_groups(haystack, span, slots);
    }
}
