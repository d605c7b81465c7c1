//! Matching on input that arrives in pieces.

use core::fmt;

use crate::engine::{Recognizer, StreamSearch, Verdict};

/// What a [`Stream`] knows about the input so far.
///
/// ```
/// use regex_aot::{StreamStatus, stream};
///
/// assert_eq!(stream!("^GET ").push(b"GE"), StreamStatus::Undecided);
/// assert_eq!(stream!("^GET ").push(b"GET /"), StreamStatus::Matched);
/// assert_eq!(stream!("^GET ").push(b"PUT"), StreamStatus::Failed);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StreamStatus {
    /// The input has matched, whatever follows.
    Matched,
    /// The input can never match, whatever follows.
    Failed,
    /// It depends on what follows, or on where the input ends.
    Undecided,
}

impl StreamStatus {
    #[inline]
    fn of(verdict: Verdict) -> StreamStatus {
        match verdict {
            Verdict::Matched => StreamStatus::Matched,
            Verdict::Failed => StreamStatus::Failed,
            Verdict::Undecided => StreamStatus::Undecided,
        }
    }
}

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
pub struct Stream<const N: usize = { regex_aot_engine::STREAM_WORDS }>(StreamSearch<'static, N>);

impl<const N: usize> Stream<N> {
    #[doc(hidden)]
    pub const fn new(recognizer: Recognizer<'static>) -> Self {
        Stream(StreamSearch::new(recognizer))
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
    #[inline]
    pub fn push(&mut self, chunk: &[u8]) -> StreamStatus {
        StreamStatus::of(self.0.push(chunk))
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
    pub fn finish(self) -> Option<u64> {
        self.0.finish()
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
        self.0.reset();
    }

    #[doc(hidden)]
    pub const fn matches_whole_input(&self, input: &[u8]) -> bool {
        self.0.matches_whole_input(input)
    }
}

impl<const N: usize> fmt::Debug for Stream<N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Stream");
        fields
            .field("status", &StreamStatus::of(self.0.status))
            .field("offset", &self.0.offset)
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
