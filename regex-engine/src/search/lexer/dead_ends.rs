//! The longest match at each position of a lexer, in linear time.

use core::ops::Range;

use super::lexicon::{Lexeme, Longest, read_or_end};
use crate::automata::alphabet::Read;
use crate::automata::dfa::{DEAD, Dfa};
use crate::table::{read_u32, utf8};

/// A search that reads no further than this past its token is cheap enough to forget.
const MAX_FORGOTTEN: usize = 32;

/// DFA states at the lexer's position from which earlier searches read far on, and matched nothing.
///
/// Without them, each `/*` of `/* /* /* ...` would read to the end of the text in search of a `*/`.
/// They are stepped along with each search, which ends as soon as it is in the same state as one of
/// them. No two searches then pass far through the same state at the same position, so lexing is
/// linear, as with the table of Reps's "Maximal-munch tokenization in linear time". A search that
/// finds them all in use is not remembered.
#[derive(Clone, Copy, Debug)]
pub struct DeadEnds {
    states: [u16; 15],
    len: u16,
}

impl DeadEnds {
    pub const NONE: DeadEnds = DeadEnds {
        states: [0; 15],
        len: 0,
    };

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The longest match at `at`. Afterwards these are the dead ends at its end, or if there is no
    /// match, at the next character.
    #[inline(never)]
    pub fn longest(
        &mut self,
        dfa: Option<&Dfa<'_>>,
        others: &[Longest],
        text: &[u8],
        at: usize,
    ) -> Option<Lexeme> {
        let others = others.iter().filter_map(|longest| longest(text, at));
        let Some(dfa) = dfa else {
            return others.max_by_key(Lexeme::rank);
        };
        let (own, reached) = self.search(dfa, text, at);
        let found = others.chain(own).max_by_key(Lexeme::rank);
        let next = found.map_or(at + utf8::width_of(text[at]), |lexeme| lexeme.end);
        // This search matched nothing past `next`, so its state there is a dead end.
        if reached > next + MAX_FORGOTTEN {
            self.insert(dfa.start(text, at));
        }
        *self = self.moved(dfa, text, at..next);
        found
    }

    /// The dead ends after the lexer has passed `range`.
    pub fn moved(mut self, dfa: &Dfa<'_>, text: &[u8], range: Range<usize>) -> DeadEnds {
        let mut at = range.start;
        while at < range.end && !self.is_empty() {
            let Read { symbol, width } = dfa.alphabet.read_any(text, at);
            self.step(dfa, symbol);
            at += width;
        }
        self
    }

    /// The DFA's longest match, and how far it read.
    fn search(mut self, dfa: &Dfa<'_>, text: &[u8], start: usize) -> (Option<Lexeme>, usize) {
        let (mut state, mut at) = (dfa.start(text, start), start);
        let (mut matched, mut end) = (DEAD, start);
        loop {
            let Read { symbol, width } = read_or_end(dfa.alphabet, text, at);
            state = dfa.step(state, symbol);
            if dfa.is_match(state) {
                (matched, end) = (state, at);
            }
            at += width;
            if state <= dfa.last_final || width == 0 {
                break;
            }
            if !self.is_empty() {
                self.step(dfa, symbol);
                if self.contains(state) {
                    break;
                }
            }
        }
        let found = (end > start).then(|| Lexeme {
            rule: read_u32(dfa.labels, matched),
            end,
        });
        (found, at)
    }

    fn step(&mut self, dfa: &Dfa<'_>, symbol: usize) {
        let before = core::mem::replace(self, DeadEnds::NONE);
        for &state in &before.states[..before.len.into()] {
            let next = dfa.step(state.into(), symbol);
            if next > dfa.last_final {
                self.insert(next);
            }
        }
    }

    fn contains(&self, state: usize) -> bool {
        self.states[..self.len.into()].contains(&(state as u16))
    }

    fn insert(&mut self, state: usize) {
        if !self.contains(state) && usize::from(self.len) < self.states.len() {
            self.states[usize::from(self.len)] = state as u16;
            self.len += 1;
        }
    }
}
