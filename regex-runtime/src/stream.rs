//! Matching on input that arrives in pieces.

use core::fmt;

use crate::engine::Recognizer;
use crate::engine::tables::{Progress, StreamStatus};
use crate::engine::utf8::{last_lead, splits_character};

/// An assertion looks this many bytes back, at most.
const HISTORY: usize = 4;

/// A search through input that arrives in chunks, made by [`stream!`](crate::stream).
///
/// It keeps the automaton's state and the bytes of one character on each side, and never
/// allocates. `N` counts the words of that state. It is larger than its default only for a pattern
/// that is both too tangled for a DFA and hundreds of states long.
///
/// ```
/// use regex_aot::{Stream, stream};
///
/// const FRESH: Stream = stream!(r"\bfé+\b");
/// let mut search = FRESH;
/// for byte in "un féé!".as_bytes() {
///     search.push(&[*byte]);
/// }
/// assert_eq!(search.finish(), Some(8));
/// ```
#[derive(Clone)]
pub struct Stream<const N: usize = 8> {
    recognizer: Recognizer,
    progress: Progress<N>,
    status: StreamStatus,
    /// The bytes consumed, which stops at the end of the earliest match.
    offset: u64,
    /// `seam[..consumed]` ends the consumed input, and `seam[consumed..len]` begins a character.
    seam: [u8; 2 * HISTORY],
    consumed: u8,
    len: u8,
}

impl<const N: usize> Stream<N> {
    #[doc(hidden)]
    pub const fn new(recognizer: Recognizer) -> Self {
        Stream {
            recognizer,
            progress: recognizer.start(),
            status: StreamStatus::Undecided,
            offset: 0,
            seam: [0; 2 * HISTORY],
            consumed: 0,
            len: 0,
        }
    }

    /// Takes the next chunk, which may begin or end inside a character.
    ///
    /// Once the status is decided, further chunks are ignored.
    ///
    /// ```
    /// use regex_aot::{StreamStatus, stream};
    ///
    /// let mut search = stream!(r"OK\r\n");
    /// assert_eq!(search.push(b"AT\r\nO"), StreamStatus::Undecided);
    /// assert_eq!(search.push(b"K\r\n"), StreamStatus::Matched);
    /// ```
    pub fn push(&mut self, chunk: &[u8]) -> StreamStatus {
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
        if at < chunk.len() && self.status == StreamStatus::Undecided {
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
                    .advance(&mut self.progress, chunk, from, limit);
                self.offset += (at - from) as u64;
                self.keep_history(&chunk[..at]);
            }
        }
        if self.status == StreamStatus::Undecided {
            chunk[at..].iter().for_each(|&byte| self.push_byte(byte));
        }
        if self.status == StreamStatus::Undecided {
            let seam = &self.seam[..self.len.into()];
            self.status = self
                .recognizer
                .foresee(&self.progress, seam, self.consumed.into());
        }
        self.status
    }

    /// Ends the input, and returns the offset at which the earliest match ended.
    ///
    /// It is `Some` exactly when `is_match` is true of the whole input.
    ///
    /// ```
    /// let mut search = regex_aot::stream!(r"\d+$");
    /// search.push(b"route 66");
    /// assert_eq!(search.finish(), Some(8));
    /// ```
    #[must_use]
    pub fn finish(mut self) -> Option<u64> {
        let seam = self.seam;
        self.run_to_end(&seam[..self.len.into()], self.consumed.into())
            .then_some(self.offset)
    }

    /// Forgets all input.
    ///
    /// ```
    /// let mut search = regex_aot::stream!("ab");
    /// search.push(b"a");
    /// search.reset();
    /// search.push(b"b");
    /// assert_eq!(search.finish(), None);
    /// ```
    pub fn reset(&mut self) {
        *self = Stream::new(self.recognizer);
    }

    #[doc(hidden)]
    pub const fn matches_whole_input(&self, input: &[u8]) -> bool {
        Stream::<N>::new(self.recognizer).run_to_end(input, 0)
    }

    const fn run_to_end(&mut self, text: &[u8], mut at: usize) -> bool {
        while matches!(self.status, StreamStatus::Undecided) {
            let skimmed = self.recognizer.skim(&mut self.progress, text, at) - at;
            (self.offset, at) = (self.offset + skimmed as u64, at + skimmed);
            match self.step(text, at) {
                0 => break,
                width => at += width,
            }
        }
        matches!(self.status, StreamStatus::Matched)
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
        if self.status != StreamStatus::Undecided {
            return;
        }
        let surplus = self.consumed.saturating_sub(HISTORY as u8);
        self.seam = (u64::from_le_bytes(self.seam) >> (8 * u32::from(surplus))).to_le_bytes();
        self.seam[usize::from(self.len - surplus)] = byte;
        (self.consumed, self.len) = (self.consumed - surplus, self.len - surplus + 1);
        let seam = self.seam;
        let seam = &seam[..self.len.into()];
        while self.status == StreamStatus::Undecided
            && !self.recognizer.needs_more(seam, self.consumed.into())
        {
            self.consumed += self.step(seam, self.consumed.into()) as u8;
        }
        if self.status != StreamStatus::Undecided {
            self.consumed = self.len;
        }
    }

    /// Takes one symbol, and returns its length.
    const fn step(&mut self, text: &[u8], at: usize) -> usize {
        let (verdict, width) = self.recognizer.step(&mut self.progress, text, at);
        self.status = verdict;
        if let StreamStatus::Undecided = verdict {
            self.offset += width as u64;
        }
        width
    }
}

impl<const N: usize> fmt::Debug for Stream<N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Stream");
        fields
            .field("status", &self.status)
            .field("offset", &self.offset)
            .finish_non_exhaustive()
    }
}

/// Pushes whatever is written, and never fails.
///
/// ```
/// let mut search = regex_aot::stream!("needle");
/// std::io::copy(&mut &b"hay needle hay"[..], &mut search)?;
/// assert_eq!(search.finish(), Some(10));
/// # Ok::<(), std::io::Error>(())
/// ```
#[cfg(feature = "std")]
impl<const N: usize> std::io::Write for Stream<N> {
    fn write(&mut self, chunk: &[u8]) -> std::io::Result<usize> {
        self.push(chunk);
        Ok(chunk.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
