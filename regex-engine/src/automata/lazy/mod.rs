//! The lazy DFA: the floor under every regular pattern whose whole DFA would be too large.
//!
//! Any one text meets few of that DFA's states. Each is worked out from the NFA when it is first met,
//! and kept in a cache for later searches. Without the cache the same steps are a simulation of the
//! NFA, so what the cache holds changes only the time of a search, and that stays linear.

mod cache;
#[cfg(all(feature = "search", feature = "alloc"))]
mod pieces;
mod run;
mod subset;

use core::ops::Range;

use super::bit_nfa::{self, BitNfa, MAX_WORDS};
use super::nfa::{Nfa, insert};
use super::scan::{AllMatches, Backward, Forward, Stop, Until, Wanted};
use crate::kernels::cache_memory::{IS_SHARED, with_memory};
use crate::table::PatternId;
use run::Run;
use subset::{ORDERED, SEARCHING};

#[derive(Clone, Copy)]
pub struct LazyDfa<'a> {
    nfa: &'a Nfa<'a>,
    /// Where no cache outlives a run, this passes over the text that has no match.
    bits: Option<&'a BitNfa<'a>>,
}

/// Lets the cache hold only so many words of states, or with zero all that fit. It is for tests.
pub fn limit_cache(words: u32) {
    with_memory(|memory| cache::Cache::new(memory).limit(words));
}

impl<'a> LazyDfa<'a> {
    /// `nfa` is that of the reversed pattern, if it is to run backward.
    pub const fn new(nfa: &'a Nfa<'a>, bits: Option<&'a BitNfa<'a>>) -> Self {
        LazyDfa {
            nfa,
            bits: if IS_SHARED { None } else { bits },
        }
    }

    /// A run to the end of the text, which keeps no order among its threads.
    #[inline(always)]
    fn run<'r, const BACK: bool>(&'r self, haystack: &'r [u8], at: usize) -> Run<'r, BACK> {
        Run {
            nfa: self.nfa,
            haystack,
            at,
            limit: haystack.len(),
            is_closed: true,
            flags: if self.nfa.is_anchored { 0 } else { SEARCHING },
            idle_from: usize::MAX,
            starts_end: usize::MAX,
        }
    }

    /// [`Forward::find_end`] for a match that has one of `starts`. It also gives a position before
    /// which none starts.
    #[inline(never)]
    pub(crate) fn find_among(
        &self,
        haystack: &[u8],
        starts: Range<usize>,
        idle_from: usize,
        until: Until,
    ) -> (Stop, Range<usize>) {
        let mut run = Run::<false> {
            idle_from,
            starts_end: starts.end,
            ..self.run(haystack, starts.start)
        };
        run.flags |= if until == Until::Preferred {
            ORDERED
        } else {
            0
        };
        let mut stop = Stop::NoMatch;
        let place = run.matches(|end, pattern| {
            stop = Stop::Match { end, pattern };
            until == Until::Preferred
        });
        (
            if place.idle >= idle_from {
                Stop::Idle
            } else {
                stop
            },
            place.idle..place.at,
        )
    }

    /// The end of the longest match at `start`, whichever the pattern prefers.
    pub fn longest_end(&self, haystack: &[u8], start: usize) -> Option<usize> {
        let mut longest = None;
        let run = Run::<false> {
            flags: 0,
            ..self.run(haystack, start)
        };
        run.matches(|end, _| {
            longest = Some(end);
            true
        });
        longest
    }

    /// Takes the symbols that start in `range`, from the NFA `states` of a stream, which have a bit each.
    /// The error is the end of the first match.
    pub(crate) fn advance(
        &self,
        states: &mut [u64],
        text: &[u8],
        range: Range<usize>,
    ) -> Result<usize, usize> {
        let run = Run::<false> {
            limit: range.end,
            is_closed: false,
            ..self.run(text, range.start)
        };
        let mut found = None;
        let place = run.matches_from(states, |end, _| {
            found = Some(end);
            false
        });
        if !self.nfa.is_anchored {
            insert(states, self.nfa.start);
        }
        found.map_or(Ok(place.at), Err)
    }
}

impl Forward for LazyDfa<'_> {
    fn find_end(
        &self,
        haystack: &[u8],
        mut at: usize,
        idle_from: usize,
        until: Until,
    ) -> (Stop, usize) {
        if let Some(bits) = self.bits.filter(|_| !IS_SHARED) {
            let live = &mut [0; MAX_WORDS];
            BitNfa::start(live);
            let end;
            (at, end) = match bits.run(live, haystack, at..haystack.len(), idle_from) {
                bit_nfa::Stop::Match { idle, end } => (idle, end),
                bit_nfa::Stop::Limit { idle, end } if bits.ends_with(live, haystack) => (idle, end),
                bit_nfa::Stop::Idle(at) if !self.nfa.is_anchored => return (Stop::Idle, at),
                bit_nfa::Stop::Idle(end) | bit_nfa::Stop::Limit { end, .. } => {
                    return (Stop::NoMatch, end);
                }
            };
            if until == Until::Earliest {
                return (
                    Stop::Match {
                        end,
                        pattern: PatternId(0),
                    },
                    end,
                );
            }
        }
        let (stop, read) = self.find_among(haystack, at..usize::MAX, idle_from, until);
        (stop, read.end)
    }
}

impl Backward for LazyDfa<'_> {
    fn find_start(&self, haystack: &[u8], range: Range<usize>, until: Until) -> Option<usize> {
        let mut found = None;
        Run::<true> {
            limit: range.start,
            flags: 0,
            ..self.run(haystack, range.end)
        }
        .matches(|start, _| {
            found = Some(start);
            until == Until::Preferred
        });
        found
    }
}

impl AllMatches for LazyDfa<'_> {
    fn note_matches(
        &self,
        haystack: &[u8],
        range: Range<usize>,
        idle_from: usize,
        wanted: &mut Wanted<'_>,
    ) -> Option<usize> {
        let is_closed = range.end == haystack.len();
        let run = Run::<false> {
            limit: range.end,
            is_closed,
            idle_from,
            ..self.run(haystack, range.start)
        };
        let place = run.matches(|_, pattern| {
            wanted.note(pattern);
            wanted.count > 0
        });
        (place.idle >= idle_from).then_some(place.idle)
    }
}

#[cfg(all(test, feature = "write", feature = "search"))]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;
    use crate::automata::alphabet::{self, Alphabet, Symbol};
    use crate::automata::nfa::{NfaGraph, NfaState, NfaStateId, SetId};
    use crate::text::look::Context;

    /// Such a run stands in the dead state, which has no words that an edge could be written to.
    #[test]
    fn a_run_whose_starts_end_while_it_is_idle_leaves_the_cache_working() {
        let bytes = Vec::from_iter((0..=255).map(Symbol));
        let alphabet = alphabet::write(&bytes, None, |_| Symbol(256), false);
        let graph = NfaGraph {
            states: vec![
                NfaState::Read(SetId(0), NfaStateId(1)),
                NfaState::Accept(PatternId(0)),
            ],
            sets: vec![vec![Symbol(b'a'.into())]],
            start: NfaStateId(0),
            ranks: Vec::new(),
        };
        let (alphabet, table) = (
            Alphabet::new(&alphabet),
            graph.write(&[Context::Edge; 257], false),
        );
        let nfa = Nfa::new(&alphabet, &table);
        let dfa = LazyDfa::new(&nfa, None);
        with_memory(|memory| {
            let intern = |key| cache::Cache::new(memory).intern(&[key], cache::Kind::Busy, 1, None);
            let earlier = intern(1);
            for byte in 0..=255 {
                let (stop, _) =
                    dfa.find_among(&[b'-', byte, b'a'], 0..1, usize::MAX, Until::Preferred);
                assert!(matches!(stop, Stop::NoMatch));
            }
            assert!(earlier.is_some() && intern(2).is_some() && intern(1) == earlier);
        });
    }
}
