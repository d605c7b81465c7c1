//! Chooses between attempts and a DFA, where any match will do.
//!
//! A DFA reads a near miss once and stops at the first end. It takes a step for every byte, though,
//! where attempts pass over most by vectors.

use super::prefilter::Prefilter;
use super::{Attempt, Optimisation, Search, Starts};
use crate::automata::Dfa;

/// Code with fewer parts fails about as soon as a DFA has taken its step.
const MANY_PARTS: usize = 5;
/// A prefilter for classes that passes more positions than this stops within a few words.
const DENSE_RATE: f32 = 0.05;
/// The model overrates the literals of Teddy, and outside ASCII by far. So it has to pass about every word.
const DENSE_TEDDY_RATE: f32 = 0.15;
/// One that passes fewer finds nothing in most lines.
const RARE_RATE: f32 = 0.005;
/// A line or two. In a longer text such a prefilter can pass over another script.
const SHORT_TEXT: usize = 256;

/// The way that `is_match` takes.
#[derive(Clone, Copy)]
pub(super) enum Route<'s> {
    Search,
    /// One run of a DFA, since the search would hand over to that at once and for good.
    Dfa(&'s Dfa),
    /// The same in a text of up to so many bytes, where the hand-over takes longer than the DFA.
    DfaInShortText(&'s Dfa, usize),
}

impl Search {
    /// Whether the fallback takes over at each start. That pays for code that can backtrack in several
    /// places or at most positions, that has many ways to try at every start, or that reads on where
    /// nearly any text has matched.
    pub fn answers_any(&self) -> bool {
        let Attempt::Direct(direct) = &self.engines.attempt else {
            return false;
        };
        let backtracks = direct.failure_work.is_none()
            && (direct.long_retries > 1 || self.engines.suits_dfa_for_any);
        let is_everywhere = matches!(self.starts, Starts::Everywhere);
        self.engines.fallback.is_exact_forward()
            && self.tuning.engine.is_none()
            && (backtracks || (is_everywhere && direct.size >= MANY_PARTS))
    }

    /// Whether a DFA does its searching, with no direct code before it.
    pub(super) fn is_led_by_dfa(&self) -> bool {
        self.engines.is_one_pass
            || matches!(self.engines.attempt, Attempt::Dfa(_))
            || self.answers_any()
    }

    /// The DFA that takes over at each start in a short text, where no other route passes the search by.
    pub(super) fn dfa_at_each_start(&self) -> Option<&Dfa> {
        let is_wanted = (self.answers_any() || self.engines.is_one_pass)
            && !self.needs.is_set
            && self.tuning.uses(Optimisation::ShortText)
            && matches!(self.route_to_any(), Route::Search);
        self.engines
            .fallback
            .exact_forward_dfa()
            .filter(|_| is_wanted)
    }

    /// Whether most lines lack what the second prefilter finds, which it tells sooner than a DFA reads them.
    fn has_rare_second(&self) -> bool {
        let second = self.second_prefilter.as_ref().map(|own| &own.prefilter);
        second.is_some_and(|own| {
            own.is_quick() && (own.probes.len() > 2 || own.pass_rate < RARE_RATE)
        })
    }

    pub(super) fn route_to_any(&self) -> Route<'_> {
        let Some(dfa) = self.engines.fallback.exact_forward_dfa() else {
            return Route::Search;
        };
        let is_led = self.answers_any() || self.engines.is_one_pass;
        let has_many_parts =
            matches!(&self.engines.attempt, Attempt::Direct(direct) if direct.size >= MANY_PARTS);
        let is_dense = self.starts.prefilter().is_some_and(is_dense);
        let is_short_better = match self.starts {
            Starts::TextStart(_) if self.answers_any() => return Route::Dfa(dfa),
            Starts::Everywhere if is_led && self.second_prefilter.is_none() => {
                return Route::Dfa(dfa);
            }
            Starts::Everywhere => is_led && !self.has_rare_second(),
            _ => is_dense && (self.is_led_by_dfa() || has_many_parts),
        };
        match is_short_better && self.tuning.uses(Optimisation::ShortText) {
            true => Route::DfaInShortText(dfa, SHORT_TEXT),
            false => Route::Search,
        }
    }
}

fn is_dense(prefilter: &Prefilter) -> bool {
    let is_ascii = prefilter.probes.iter().any(|probe| probe.passes.high == 0);
    match prefilter.is_teddy() {
        true => is_ascii && prefilter.pass_rate >= DENSE_TEDDY_RATE,
        false => prefilter.pass_rate >= DENSE_RATE,
    }
}
