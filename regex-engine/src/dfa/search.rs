//! Searches with a deterministic automaton.

use super::{DEAD, Dfa, Leg};
use crate::PatternId;
use crate::look::Context;
use crate::search::{Fuel, Goal, Outcome, Progress, State};
use crate::table::{entry, head, read_u32, tail};

/// The work of a DFA for each byte that it reads: a load of five cycles, in units of two.
const WORK_PER_BYTE: usize = 2;

/// Where a forward search stopped.
pub(super) enum Stop {
    Match { end: usize, state: usize },
    NoMatch { reached: usize },
    Idle(usize),
}

impl Dfa<'_> {
    /// Finds the end of the first match, or of the preferred one. From `idle_from` on, it stops
    /// where no match is under way.
    #[inline(always)]
    pub(super) fn forward<const LONG: bool>(
        &self,
        haystack: &[u8],
        at: usize,
        idle_from: usize,
        goal: Goal,
    ) -> Stop {
        self.forward_from::<LONG>(haystack, self.start(haystack, at), at, idle_from, goal)
    }

    /// The same from any `state`.
    #[inline(always)]
    pub(super) fn forward_from<const LONG: bool>(
        &self,
        haystack: &[u8],
        mut state: usize,
        mut at: usize,
        idle_from: usize,
        goal: Goal,
    ) -> Stop {
        let (last_final, mut found) = (self.last_wanted(goal), None);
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
                Some(mut end) if state != DEAD => {
                    if state > last_final {
                        (state, at, end) = self.stay_matching::<LONG>(haystack, state, at, end);
                    }
                    found = Some(Stop::Match { end, state });
                }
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

    /// Whether there is a match from `at` on, unless more than `max_len` bytes are left.
    #[inline(always)]
    pub fn matches_in_short(&self, haystack: &[u8], at: usize, max_len: usize) -> Option<bool> {
        #[inline(never)]
        fn matches(dfa: &Dfa<'_>, haystack: &[u8], at: usize) -> bool {
            let stop = dfa.forward::<false>(haystack, at, usize::MAX, Goal::Any);
            matches!(stop, Stop::Match { .. })
        }
        (haystack.len() - at <= max_len).then(|| matches(self, haystack, at))
    }

    /// Looks for any match from `at` on, with no setting up for a long text. From `idle_from` on, it stops
    /// where none is under way.
    #[inline(never)]
    pub(crate) fn until_idle(&self, haystack: &[u8], at: usize, idle_from: usize) -> Progress {
        match self.forward::<false>(haystack, at, idle_from, Goal::Any) {
            Stop::Match { end, .. } => Progress::Match {
                start: at,
                end,
                pattern: PatternId(0),
            },
            Stop::NoMatch { .. } => Progress::NoMatch,
            Stop::Idle(at) => Progress::Idle(at),
        }
    }

    /// The least start, down to `floor`, of a match that ends at `at`, for a reversed pattern.
    /// Under [`Goal::Any`] it is the greatest.
    #[inline(never)]
    pub(crate) fn backward(
        &self,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
        goal: Goal,
    ) -> Option<usize> {
        let mut state = self.start_after(self.alphabet.context_after(haystack, at));
        let (mut start, last_final) = (None, self.last_wanted(goal));
        while at > floor {
            if usize::from(entry(haystack, at - 1)) < self.alphabet.narrow.len() {
                let leg = self.narrow_back(tail(head(haystack, at), floor), state, last_final);
                (state, at) = (leg.state, floor + leg.at);
                start = leg.last.map(|last| floor + last).or(start);
                if state <= last_final {
                    return start;
                }
                continue;
            }
            let read = self.alphabet.read_back(haystack, at);
            let Some(read) = read.filter(|read| read.width <= at - floor) else {
                break;
            };
            state = self.step(state, read.symbol);
            if state <= self.last_match {
                if state != DEAD {
                    start = Some(at);
                }
                if state <= last_final {
                    return start;
                }
            }
            at -= read.width;
            let text = tail(head(haystack, at), floor);
            let leg = match read.width {
                2 => self.short_back(text, state, last_final),
                _ => self.blocks_back(text, state, last_final),
            };
            (state, at) = (leg.state, floor + leg.at);
            start = leg.last.map(|last| floor + last).or(start);
        }
        let beyond = self
            .alphabet
            .of_context(self.alphabet.context_before(haystack, at));
        if self.is_match(self.step(state, beyond)) {
            Some(at)
        } else {
            start
        }
    }

    /// The last of the states after which there is nothing more to find.
    #[inline(always)]
    fn last_wanted(&self, goal: Goal) -> usize {
        match goal {
            Goal::Any => self.last_match,
            Goal::Preferred | Goal::End => self.last_final,
        }
    }

    /// The pattern that matches in `state`.
    #[inline(always)]
    pub(super) fn pattern(&self, state: usize) -> PatternId {
        PatternId(if self.labels.is_empty() {
            0
        } else {
            read_u32(self.labels, state) as u32
        })
    }

    /// The match that starts at `at`, for an anchored automaton. A failure burns fuel if it `is_metered`.
    #[inline(always)]
    pub fn attempt<R>(
        &self,
        is_metered: bool,
        haystack: &[u8],
        at: usize,
        search: &mut State<'_, R>,
    ) -> Outcome {
        match self.forward::<false>(haystack, at, usize::MAX, search.goal()) {
            Stop::Match { end, state } => {
                if !self.labels.is_empty() {
                    search.accept(self.pattern(state));
                }
                Outcome::Match(end)
            }
            Stop::NoMatch { reached }
                if is_metered && !search.burn(WORK_PER_BYTE * (reached - at), reached) =>
            {
                Outcome::Unsure
            }
            _ => Outcome::Fail,
        }
    }

    /// The same for the preferred match, whatever the goal of the search.
    #[inline(always)]
    pub(crate) fn preferred(&self, haystack: &[u8], at: usize, fuel: &mut Fuel) -> Outcome {
        match self.forward::<false>(haystack, at, usize::MAX, Goal::Preferred) {
            Stop::Match { end, .. } => Outcome::Match(end),
            Stop::NoMatch { reached } if !fuel.burn(WORK_PER_BYTE * (reached - at), reached) => {
                Outcome::Unsure
            }
            _ => Outcome::Fail,
        }
    }
}
