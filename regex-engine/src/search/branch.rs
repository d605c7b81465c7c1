//! A regular branch of a pattern, as tables that an attempt calls.

use super::{Fuel, Outcome, State};
use crate::dfa::Dfa;
use crate::nfa::Nfa;

#[derive(Clone, Copy)]
pub struct Branch<'a> {
    pub dfa: &'a Dfa<'a>,
    /// Present if the branch has groups.
    pub nfa: Option<&'a Nfa<'a>>,
}

impl Branch<'_> {
    /// Its preferred match at `at`. It sets the groups that take part, and leaves the others.
    #[inline(always)]
    pub fn attempt<R>(self, haystack: &[u8], at: usize, state: &mut State<'_, R>) -> Outcome {
        self.run(haystack, at, state.slots, &mut state.fuel)
    }

    #[inline(never)]
    fn run(self, haystack: &[u8], at: usize, slots: &mut [usize], fuel: &mut Fuel) -> Outcome {
        let outcome = self.dfa.preferred(haystack, at, fuel);
        match (outcome, self.nfa) {
            (Outcome::Match(end), Some(nfa)) if slots.len() > 2 => nfa
                .add_groups(haystack, at..end, slots)
                .map_or(Outcome::Unsure, |()| outcome),
            _ => outcome,
        }
    }
}
