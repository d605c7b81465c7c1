//! Automata whose tables are read only when they are called on.
//!
//! Reading them takes a search some nanoseconds. Done ahead, it would cost rustc the evaluation of two
//! constants, and the program a dozen pointers to relocate, for an automaton that most never run.

use core::marker::PhantomData;
use core::ops::Range;

use super::alphabet::Alphabet;
use super::dfa::Dfa;
use super::lazy::LazyDfa;
use super::nfa::{Groups, Nfa};
use super::scan::{Backward, Forward, Stop, Until};

/// The tables of an alphabet, and of an automaton `A` over it. An NFA runs as a lazy DFA.
pub struct Standby<'a, A>(pub &'a [u8], pub &'a [u8], pub PhantomData<A>);

macro_rules! scans {
    ($automaton:ident, |$own:ident| $dfa:expr) => {
        impl Forward for Standby<'_, $automaton<'_>> {
            fn find_end(
                &self,
                haystack: &[u8],
                at: usize,
                idle_from: usize,
                until: Until,
            ) -> (Stop, usize) {
                let alphabet = Alphabet::new(self.0);
                let $own = &$automaton::new(&alphabet, self.1);
                $dfa.find_end(haystack, at, idle_from, until)
            }
        }

        impl Backward for Standby<'_, $automaton<'_>> {
            fn find_start(
                &self,
                haystack: &[u8],
                range: Range<usize>,
                until: Until,
            ) -> Option<usize> {
                let alphabet = Alphabet::new(self.0);
                let $own = &$automaton::new(&alphabet, self.1);
                $dfa.find_start(haystack, range, until)
            }
        }
    };
}

scans!(Dfa, |dfa| dfa);
scans!(Nfa, |nfa| LazyDfa::new(nfa, None));

impl Groups for Standby<'_, Nfa<'_>> {
    fn find_groups(&self, haystack: &[u8], span: Range<usize>, slots: &mut [usize]) {
        Nfa::new(&Alphabet::new(self.0), self.1).find_groups(haystack, span, slots);
    }
}
