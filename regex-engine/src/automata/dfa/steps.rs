//! The inner loops of a DFA.

use core::ops::Range;

use super::{DEAD, Dfa};
use crate::kernels::{LetterBlock, Stepper, has_wide_look_ups};
use crate::table::utf8;
use crate::table::word::TOPS;
use crate::table::{head, tail};

/// Many runs end within so many bytes, which is too soon to pay for vectors.
const BEFORE_BLOCKS: usize = 24;

/// Where [`Dfa::run`] stopped.
pub(crate) struct Leg {
    pub state: usize,
    /// Where the symbol that led there starts, unless the run reached its limit.
    pub last: Option<usize>,
    pub at: usize,
}

/// The states in which a run goes on.
#[derive(Clone, Copy)]
struct Ordinary {
    first: usize,
    count: usize,
}

impl Ordinary {
    #[inline(always)]
    fn range(self) -> Range<usize> {
        self.first..self.first + self.count
    }

    #[inline(always)]
    fn has(self, state: usize) -> bool {
        state.wrapping_sub(self.first) < self.count
    }
}

impl Dfa<'_> {
    /// Steps from `state` at `at` until `limit`, or until a step leads to a state that is dead,
    /// matches or, with `stops_idle`, is idle.
    ///
    /// A `LONG` run calls loops that have all the registers to themselves.
    #[inline(always)]
    pub(crate) fn run<const LONG: bool>(
        &self,
        haystack: &[u8],
        mut state: usize,
        mut at: usize,
        limit: usize,
        stops_idle: bool,
    ) -> Leg {
        let first = self.last_match + 1;
        let ordinary = Ordinary {
            first,
            count: if stops_idle {
                self.first_idle
            } else {
                self.states
            } - first,
        };
        let (text, entry) = (head(haystack, limit), at);
        loop {
            let from = at;
            (state, at) = match (LONG, self.is_large()) {
                (true, true) => self.long_narrow::<true>(text, state, at, ordinary),
                (true, false) => self.long_narrow::<false>(text, state, at, ordinary),
                (false, true) => self.narrow::<true>(text, state, at, ordinary),
                (false, false) => self.narrow::<false>(text, state, at, ordinary),
            };
            if at != from && !ordinary.has(state) {
                return Leg {
                    state,
                    last: Some(at - 1),
                    at,
                };
            }
            if at < limit {
                (state, at) = match text[at] {
                    ..0xE0 if !has_wide_look_ups() => self.short(text, state, at, ordinary),
                    ..0xE0 if at - entry < BEFORE_BLOCKS => {
                        let first_words = &text[..limit.min(at + BEFORE_BLOCKS + 8)];
                        self.short(first_words, state, at, ordinary)
                    }
                    ..0xE0 => self.by_blocks(text, state, at, ordinary),
                    _ => self.long(text, state, at, ordinary),
                };
            }
            if at >= limit {
                return Leg {
                    state,
                    last: None,
                    at,
                };
            }
            let last = Some(at);
            (state, at) = self.step_wide(haystack, state, at);
            if !ordinary.has(state) {
                return Leg { state, last, at };
            }
        }
    }

    /// Takes the symbol at which the loops for text outside ASCII have stopped.
    #[inline(never)]
    fn step_wide(&self, haystack: &[u8], state: usize, at: usize) -> (usize, usize) {
        match self.alphabet.read_by_call(haystack, at) {
            Some(read) => (self.step(state, read.symbol), at + read.width),
            None => (self.step_invalid(haystack, state, at), at + 1),
        }
    }

    #[inline(always)]
    pub(crate) fn stepper(&self, state: usize, range: Range<usize>) -> Stepper<'_> {
        Stepper::new(self.table, self.states, self.is_large(), state, range)
    }

    /// The symbol at `at`, if it takes one byte.
    #[inline(always)]
    pub(super) fn narrow_symbol(&self, text: &[u8], at: usize) -> Option<usize> {
        Some(usize::from(
            *self.alphabet.narrow.get(usize::from(*text.get(at)?))?,
        ))
    }

    /// Goes on from a state that matches at `end` while each symbol leads to another that does, as in a
    /// run that ends a pattern. It returns the three anew.
    #[inline(always)]
    pub(super) fn stay_matching<const LONG: bool>(
        &self,
        text: &[u8],
        mut state: usize,
        mut at: usize,
        mut end: usize,
    ) -> (usize, usize, usize) {
        let matching = Ordinary {
            first: self.last_final + 1,
            count: self.last_match - self.last_final,
        };
        loop {
            let mut stepper = self.stepper(state, matching.range());
            while let Some(symbol) = self.narrow_symbol(text, at) {
                if stepper.step(symbol).is_err() {
                    return (stepper.state(), at, end);
                }
                (end, at) = (at, at + 1);
            }
            let from = at;
            state = stepper.state();
            if LONG && at < text.len() {
                (state, at) = self.long(text, state, at, matching);
            }
            if at == from {
                return (state, at, end);
            }
            end = utf8::last_lead(text, at);
        }
    }

    /// Takes symbols of one byte, up to the first that leads out of the ordinary states.
    #[inline(always)]
    fn narrow<const LARGE: bool>(
        &self,
        text: &[u8],
        state: usize,
        mut at: usize,
        ordinary: Ordinary,
    ) -> (usize, usize) {
        let mut stepper = Stepper::new(self.table, self.states, LARGE, state, ordinary.range());
        while let Some(symbol) = self.narrow_symbol(text, at) {
            at += 1;
            if let Err(next) = stepper.step(symbol) {
                return (next, at);
            }
        }
        (stepper.state(), at)
    }

    /// Takes symbols of one byte from the end of `text`, up to a state that is at most `last_final`.
    /// The leg's `last` is the last position at which it matched.
    #[inline(always)]
    pub(super) fn narrow_back(&self, text: &[u8], mut state: usize, last_final: usize) -> Leg {
        let mut stepper = self.stepper(state, last_final + 1..self.states);
        let (mut at, mut last) = (text.len(), usize::MAX);
        while let Some(symbol) = self.narrow_symbol(text, at.wrapping_sub(1)) {
            at -= 1;
            if let Err(next) = stepper.step(symbol) {
                (state, last) = (next, if next == DEAD { last } else { at + 1 });
                break;
            }
            state = stepper.state();
            last = if state <= self.last_match {
                at + 1
            } else {
                last
            };
        }
        Leg {
            state,
            last: (last != usize::MAX).then_some(last),
            at,
        }
    }

    #[inline(never)]
    fn long_narrow<const LARGE: bool>(
        &self,
        text: &[u8],
        mut state: usize,
        mut at: usize,
        ordinary: Ordinary,
    ) -> (usize, usize) {
        let stepper = |state| Stepper::new(self.table, self.states, LARGE, state, ordinary.range());
        let first_end = at + BEFORE_BLOCKS;
        if first_end + BEFORE_BLOCKS <= text.len() && stepper(state).can_leap() {
            (state, at) = self.narrow::<LARGE>(head(text, first_end), state, at, ordinary);
            if at < first_end || !ordinary.has(state) {
                return (state, at);
            }
            let mut stepper = stepper(state);
            at += stepper.leap_over_text(self.alphabet.narrow, tail(text, at));
            state = stepper.state();
        } else {
            let mut stepper = stepper(state);
            at += stepper.step_over_words(self.alphabet.narrow, text.get(at..).unwrap_or_default());
            state = stepper.state();
        }
        self.narrow::<LARGE>(text, state, at, ordinary)
    }

    /// Takes symbols of one or two bytes, which alphabetic scripts mix too often for a branch
    /// between them. It stops before leaving the ordinary states, and where the text turns to ASCII.
    #[inline(never)]
    fn short(
        &self,
        text: &[u8],
        state: usize,
        mut at: usize,
        ordinary: Ordinary,
    ) -> (usize, usize) {
        let Some(symbols) = self.alphabet.short_symbols() else {
            return (state, at);
        };
        let mut stepper = self.stepper(state, ordinary.range());
        while let Some(&bytes) = text.get(at..).and_then(<[u8]>::first_chunk::<8>) {
            // Each character's place comes from a shift of this word, which is quicker than a load.
            let mut word = u64::from_le_bytes(bytes);
            // So much ASCII in a row is more than the punctuation between two words.
            if word & TOPS == 0 {
                break;
            }
            for _ in 0..4 {
                let symbol = symbols.get(utf8::decode_short(word as u8, (word >> 8) as u8));
                if symbol.is_none_or(|symbol| stepper.step(symbol).is_err()) {
                    return (stepper.state(), at);
                }
                let is_wide = word as usize >> 7 & 1;
                (at, word) = (at + 1 + is_wide, word >> 8 >> (word >> 4 & 8));
            }
        }
        (stepper.state(), at)
    }

    /// The same with vectors, which leave each step nothing to decode.
    #[inline(never)]
    fn by_blocks(
        &self,
        text: &[u8],
        state: usize,
        mut at: usize,
        ordinary: Ordinary,
    ) -> (usize, usize) {
        let Some(symbols) = self.alphabet.short_symbols() else {
            return (state, at);
        };
        let mut stepper = self.stepper(state, ordinary.range());
        let mut blocks = [LetterBlock::EMPTY; 2];
        let [mut block, mut next] = blocks.each_mut();
        let mut has_block = block.read(symbols, tail(text, at));
        while has_block {
            // Reading takes about half as long as the steps do, and in this order it overlaps them.
            has_block = next.read(symbols, tail(text, at + block.len));
            let symbols = head(&block.symbols, block.count);
            let taken = stepper.leap(symbols);
            for (&symbol, &offset) in symbols.iter().zip(&block.offsets).skip(taken) {
                if stepper.step(symbol.into()).is_err() {
                    return (stepper.state(), at + usize::from(offset));
                }
            }
            at += block.len;
            core::mem::swap(&mut block, &mut next);
        }
        (stepper.state(), at)
    }

    /// Takes symbols outside ASCII, of any length. It stops before leaving the ordinary states.
    #[inline(never)]
    fn long(&self, text: &[u8], state: usize, mut at: usize, ordinary: Ordinary) -> (usize, usize) {
        let mut stepper = self.stepper(state, ordinary.range());
        let blocks = self.alphabet.block_symbols();
        loop {
            while let Some(symbol) = text
                .get(at..)
                .and_then(|rest| blocks.get(rest.first_chunk()?))
            {
                if stepper.step(symbol).is_err() {
                    return (stepper.state(), at);
                }
                at += 3;
            }
            match self.alphabet.of_wide(utf8::decode_wide_in_loop(text, at)) {
                Some(read) if stepper.step(read.symbol).is_ok() => at += read.width,
                _ => return (stepper.state(), at),
            }
        }
    }

    /// [`Dfa::short`] from the end of `text`. It stops before a state that is at most `last_final`.
    #[inline(never)]
    pub(super) fn short_back(&self, text: &[u8], state: usize, last_final: usize) -> Leg {
        let mut stepper = self.stepper(state, last_final + 1..self.states);
        let (mut at, mut last) = (text.len(), usize::MAX);
        let symbols = self.alphabet.short_symbols();
        while let (Some(symbols), Some(&bytes)) = (symbols, head(text, at).last_chunk()) {
            let [.., before, second]: [u8; 8] = bytes;
            let first = if second < 0x80 { second } else { before };
            // A byte outside ASCII must not pass for the end of an ASCII character.
            let stray = usize::from(second & !first & 0x80) << 4;
            let symbol = symbols.get(utf8::decode_short(first, second) | stray);
            if u64::from_le_bytes(bytes) & TOPS == 0
                || symbol.is_none_or(|symbol| stepper.step(symbol).is_err())
            {
                break;
            }
            last = if stepper.state() <= self.last_match {
                at
            } else {
                last
            };
            at -= 1 + usize::from(second >> 7);
        }
        Leg {
            state: stepper.state(),
            last: (last != usize::MAX).then_some(last),
            at,
        }
    }

    /// [`Dfa::narrow_back`] for the common East Asian characters. It stops before a state that is at
    /// most `last_final`.
    #[inline(always)]
    pub(super) fn blocks_back(&self, mut text: &[u8], state: usize, last_final: usize) -> Leg {
        let mut stepper = self.stepper(state, last_final + 1..self.states);
        let (blocks, mut last) = (self.alphabet.block_symbols(), None);
        while let Some((before, bytes)) = text.split_last_chunk() {
            if blocks
                .get(bytes)
                .is_none_or(|symbol| stepper.step(symbol).is_err())
            {
                break;
            }
            last = if stepper.state() <= self.last_match {
                Some(text.len())
            } else {
                last
            };
            text = before;
        }
        Leg {
            state: stepper.state(),
            last,
            at: text.len(),
        }
    }
}
