//! Searches with a deterministic automaton.

use core::ops::Range;

use super::{DEAD, Dfa, Leg};
use crate::account::count_work;
use crate::automata::scan::{Backward, Forward, Stop, Until};
use crate::table::{PatternId, entry, head, read_u32, tail};
use crate::text::look::Context;

impl Forward for Dfa<'_> {
    fn find_end(
        &self,
        haystack: &[u8],
        at: usize,
        idle_from: usize,
        until: Until,
    ) -> (Stop, usize) {
        self.forward::<true>(haystack, at, idle_from, until)
    }
}

impl Backward for Dfa<'_> {
    fn find_start(&self, haystack: &[u8], range: Range<usize>, until: Until) -> Option<usize> {
        self.backward(haystack, range.start, range.end, until)
    }
}

impl Dfa<'_> {
    /// [`Forward::find_end`]. Unless it is `LONG`, it sets nothing up for a long text.
    #[inline(always)]
    pub(crate) fn forward<const LONG: bool>(
        &self,
        haystack: &[u8],
        from: usize,
        idle_from: usize,
        until: Until,
    ) -> (Stop, usize) {
        let (mut state, mut at) = (self.start(haystack, from), from);
        let (last_final, mut stop) = (self.last_wanted(until), Stop::NoMatch);
        while state > last_final {
            let limit = if at < idle_from {
                idle_from.min(haystack.len())
            } else {
                haystack.len()
            };
            let last;
            Leg { state, last, at } = self.run::<LONG>(haystack, state, at, limit, at >= idle_from);
            match last {
                Some(_) if state >= self.first_idle => {
                    stop = Stop::Idle;
                    break;
                }
                Some(mut end) if state != DEAD => {
                    if state > last_final {
                        (state, at, end) = self.stay_matching::<LONG>(haystack, state, at, end);
                    }
                    stop = Stop::Match {
                        end,
                        pattern: self.pattern(state),
                    };
                }
                None if at >= haystack.len() => {
                    state = self.step(state, self.alphabet.of_context(Context::Edge));
                    if self.is_match(state) {
                        stop = Stop::Match {
                            end: at,
                            pattern: self.pattern(state),
                        };
                    }
                    break;
                }
                _ => {}
            }
        }
        count_work(at - from);
        (stop, at)
    }

    #[inline(always)]
    fn backward(
        &self,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
        until: Until,
    ) -> Option<usize> {
        let mut state = self.start_after(self.alphabet.context_after(haystack, at));
        let (mut start, last_final) = (None, self.last_wanted(until));
        while at > floor {
            if usize::from(entry(haystack, at - 1)) < self.alphabet.narrow.len() {
                let leg = self.narrow_back(tail(head(haystack, at), floor), state, last_final);
                count_work(at - floor - leg.at);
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
            count_work(at - floor - leg.at);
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
    fn last_wanted(&self, until: Until) -> usize {
        match until {
            Until::Earliest => self.last_match,
            Until::Preferred => self.last_final,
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
}
