//! Searches with a deterministic automaton.

use super::{DEAD, Dfa, Leg};
use crate::PatternId;
use crate::look::Context;
use crate::search::{Fallback, Goal, Outcome, Progress, State, Task};
use crate::table::read_u32;

/// The work of a DFA for each byte that it reads: a load of five cycles, in units of two.
const WORK_PER_BYTE: usize = 2;

/// Where a forward search stopped.
enum Stop {
    Match { end: usize, state: usize },
    NoMatch { reached: usize },
    Idle(usize),
}

impl Dfa<'_> {
    /// Finds the end of the first match, or of the preferred one. From `idle_from` on, it stops
    /// where no match is under way.
    #[inline(always)]
    fn forward<const LONG: bool>(
        &self,
        haystack: &[u8],
        mut at: usize,
        idle_from: usize,
        goal: Goal,
    ) -> Stop {
        let (mut state, mut found) = (self.start(haystack, at), None);
        let last_final = match goal {
            Goal::Any => self.last_match,
            Goal::Preferred => self.last_final,
        };
        while state > last_final {
            let limit = if at < idle_from {
                idle_from.min(haystack.len())
            } else {
                haystack.len()
            };
            let last;
            Leg { state, last, at } = self.run::<LONG>(haystack, state, at, limit, at >= idle_from);
            match last {
                Some(_) if state >= self.first_idle => return Stop::Idle(at),
                Some(end) if state != DEAD => found = Some(Stop::Match { end, state }),
                None if at >= haystack.len() => {
                    state = self.step(state, self.alphabet.of_context(Context::Edge));
                    if self.is_match(state) {
                        return Stop::Match { end: at, state };
                    }
                    break;
                }
                _ => {}
            }
        }
        found.unwrap_or(Stop::NoMatch { reached: at })
    }

    /// The least start, down to `floor`, of a match that ends at `at`, for a reversed pattern.
    fn backward(&self, haystack: &[u8], floor: usize, mut at: usize) -> usize {
        let mut state = self.start_after(self.alphabet.context_after(haystack, at));
        let mut start = at;
        while at > floor {
            let read = self.alphabet.read_back(haystack, at);
            let Some(read) = read.filter(|read| read.width <= at - floor) else {
                break;
            };
            state = self.step(state, read.symbol);
            if self.is_match(state) {
                start = at;
            }
            if state <= self.last_final {
                return start;
            }
            at -= read.width;
        }
        let beyond = self
            .alphabet
            .of_context(self.alphabet.context_before(haystack, at));
        if self.is_match(self.step(state, beyond)) {
            at
        } else {
            start
        }
    }

    /// The pattern that matches in `state`.
    #[inline(always)]
    fn pattern(&self, state: usize) -> PatternId {
        PatternId(if self.labels.is_empty() {
            0
        } else {
            read_u32(self.labels, state) as u32
        })
    }

    /// The match that starts at `at`, for an anchored automaton. A failure burns fuel.
    #[inline(always)]
    pub fn attempt<R>(&self, haystack: &[u8], at: usize, search: &mut State<'_, R>) -> Outcome {
        match self.forward::<false>(haystack, at, usize::MAX, search.goal()) {
            Stop::Match { end, state } => {
                if !self.labels.is_empty() {
                    search.accept(self.pattern(state));
                }
                Outcome::Match(end)
            }
            Stop::NoMatch { reached } if !search.burn(WORK_PER_BYTE * (reached - at), reached) => {
                Outcome::Unsure
            }
            _ => Outcome::Fail,
        }
    }
}

/// A DFA for the end of a match, and one of the reversed pattern for its start.
#[derive(Clone, Copy)]
pub struct DfaPair<'a> {
    pub forward: &'a Dfa<'a>,
    /// Absent if matches start at the start of the text.
    pub reverse: Option<&'a Dfa<'a>>,
}

impl Fallback for DfaPair<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        let Task {
            haystack,
            at,
            idle_from,
            goal,
            ..
        } = *task;
        match self.forward.forward::<true>(haystack, at, idle_from, goal) {
            Stop::Match { end, state } => {
                let reverse = self.reverse.filter(|_| goal == Goal::Preferred);
                let start = reverse.map_or(at, |reverse| reverse.backward(haystack, at, end));
                Progress::Match {
                    start,
                    end,
                    pattern: self.forward.pattern(state),
                }
            }
            Stop::NoMatch { .. } => Progress::NoMatch,
            Stop::Idle(at) => Progress::Idle(at),
        }
    }
}
