//! Matching on input that arrives in pieces.

mod recognizer;

pub use recognizer::{Recognizer, Verdict};

use crate::table::utf8::{last_lead, splits_character};
use recognizer::States;

/// An assertion looks this many bytes back, at most.
const HISTORY: usize = 4;

/// A search through input that arrives in chunks.
///
/// It keeps the automaton's state, in `N` words, and the bytes of one character on each side.
#[derive(Clone)]
pub struct StreamSearch<'a, const N: usize> {
    recognizer: Recognizer<'a>,
    states: States<N>,
    pub status: Verdict,
    /// The bytes consumed, which stops at the end of the earliest match.
    pub offset: u64,
    /// `seam[..consumed]` ends the consumed input, and `seam[consumed..len]` begins a character.
    seam: [u8; 2 * HISTORY],
    consumed: u8,
    len: u8,
}

impl<'a, const N: usize> StreamSearch<'a, N> {
    pub const fn new(recognizer: Recognizer<'a>) -> Self {
        StreamSearch {
            recognizer,
            states: recognizer.start(),
            status: Verdict::Undecided,
            offset: 0,
            seam: [0; 2 * HISTORY],
            consumed: 0,
            len: 0,
        }
    }

    /// Takes the next chunk, which may begin or end inside a character.
    ///
    /// Once the status is decided, further chunks are ignored.
    #[inline]
    pub fn push(&mut self, chunk: &[u8]) -> Verdict {
        if self.len == self.consumed && self.status == Verdict::Undecided {
            if let Some(last) = self.recognizer.pass_short(&mut self.states, chunk) {
                // A step looks back no further than the last character.
                (self.seam[0], self.consumed, self.len) = (last, 1, 1);
                self.offset += chunk.len() as u64;
                return Verdict::Undecided;
            }
        }
        self.push_any(chunk)
    }

    #[inline(never)]
    fn push_any(&mut self, chunk: &[u8]) -> Verdict {
        let mut at = 0;
        // Bytes go through the seam until the chunk itself holds all that a step looks back at,
        // which is never more than the last character.
        let is_whole = self.len == self.consumed
            && !splits_character(chunk, 0)
            && !self.recognizer.looks_back();
        while !is_whole && at < chunk.len() && at < HISTORY + usize::from(self.len - self.consumed)
        {
            self.push_byte(chunk[at]);
            at += 1;
        }
        if at < chunk.len() && self.status == Verdict::Undecided {
            let from = at - usize::from(self.len - self.consumed);
            let last = last_lead(chunk, chunk.len());
            let limit = if self.recognizer.needs_more(chunk, last) {
                last
            } else {
                chunk.len()
            };
            if from < limit {
                (self.status, at) = self
                    .recognizer
                    .advance(&mut self.states, chunk, from, limit);
                self.offset += (at - from) as u64;
                self.keep_history(&chunk[..at]);
            }
        }
        if self.status == Verdict::Undecided {
            chunk[at..].iter().for_each(|&byte| self.push_byte(byte));
        }
        if self.status == Verdict::Undecided {
            let seam = &self.seam[..self.len.into()];
            self.status = self
                .recognizer
                .foresee(&self.states, seam, self.consumed.into());
        }
        self.status
    }

    /// Ends the input, and returns the offset at which the earliest match ended.
    ///
    /// It is `Some` exactly when `is_match` is true of the whole input.
    pub fn finish(mut self) -> Option<u64> {
        let seam = self.seam;
        self.run_to_end(&seam[..self.len.into()], self.consumed.into())
            .then_some(self.offset)
    }

    /// Forgets all input.
    pub fn reset(&mut self) {
        *self = Self::new(self.recognizer);
    }

    /// Whether the pattern matches in `input`, whatever has been pushed.
    pub const fn matches_whole_input(&self, input: &[u8]) -> bool {
        Self::new(self.recognizer).run_to_end(input, 0)
    }

    const fn run_to_end(&mut self, text: &[u8], mut at: usize) -> bool {
        while matches!(self.status, Verdict::Undecided) {
            let skimmed = self.recognizer.skim(&mut self.states, text, at) - at;
            (self.offset, at) = (self.offset + skimmed as u64, at + skimmed);
            match self.step(text, at) {
                0 => break,
                width => at += width,
            }
        }
        matches!(self.status, Verdict::Matched)
    }

    #[inline]
    fn keep_history(&mut self, consumed: &[u8]) {
        match consumed.last_chunk::<HISTORY>() {
            Some(last) => self.seam[..HISTORY].copy_from_slice(last),
            None => self
                .seam
                .iter_mut()
                .zip(consumed)
                .for_each(|(kept, byte)| *kept = *byte),
        }
        self.len = consumed.len().min(HISTORY) as u8;
        self.consumed = self.len;
    }

    fn push_byte(&mut self, byte: u8) {
        if self.status != Verdict::Undecided {
            return;
        }
        let surplus = self.consumed.saturating_sub(HISTORY as u8);
        self.seam = (u64::from_le_bytes(self.seam) >> (8 * u32::from(surplus))).to_le_bytes();
        self.seam[usize::from(self.len - surplus)] = byte;
        (self.consumed, self.len) = (self.consumed - surplus, self.len - surplus + 1);
        let seam = self.seam;
        let seam = &seam[..self.len.into()];
        while self.status == Verdict::Undecided
            && !self.recognizer.needs_more(seam, self.consumed.into())
        {
            self.consumed += self.step(seam, self.consumed.into()) as u8;
        }
        if self.status != Verdict::Undecided {
            self.consumed = self.len;
        }
    }

    /// Takes one symbol, and returns its length.
    const fn step(&mut self, text: &[u8], at: usize) -> usize {
        let (verdict, width) = self.recognizer.step(&mut self.states, text, at);
        self.status = verdict;
        if let Verdict::Undecided = verdict {
            self.offset += width as u64;
        }
        width
    }
}
