//! The boundary between generated code and the public types.
//!
//! Every search takes the whole haystack and a start offset, so that assertions see the text
//! before the start. The caller keeps `start <= haystack.len()` and, for a pattern on `str`, on a
//! character boundary.

use super::Block;

/// The value of a slot whose group took no part in the match.
pub const UNSET: usize = usize::MAX;

/// The offsets of a match. A sentinel stands for "no match", so that it returns in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub const NONE: Span = Span {
        start: UNSET,
        end: UNSET,
    };

    pub(crate) const OUT_OF_STEPS: Span = Span {
        start: super::UNSURE,
        end: UNSET,
    };

    #[inline]
    pub fn found(self) -> Option<Span> {
        (self.end != UNSET).then_some(self)
    }
}

/// What one search of an iterator leaves for the next.
///
/// It is valid for one pattern, one haystack and start offsets that never decrease.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// Candidates that a scan has found, so that dense matches share it.
    pub(super) block: Block,
    /// Attempts cost too much here, so the fallback does the searching up to this position.
    pub(super) hold: usize,
    /// How far ahead the last `hold` was set.
    patience: usize,
    /// The reserve scan rests until this position, which is so far past its last find.
    pub(super) reserve_from: usize,
    pub(super) reserve_gap: usize,
}

impl Cursor {
    pub const NEW: Cursor = Cursor {
        block: Block::NONE,
        hold: 0,
        patience: 0,
        reserve_from: 0,
        reserve_gap: 0,
    };

    /// Sets how far a fallback that takes over at `at` must go: at least as far as attempts have
    /// `reached`, so that no text is paid for twice. A quick one that is needed again soon goes
    /// twice as far, so that attempts which keep failing become rare.
    pub(super) fn extend_hold(&mut self, at: usize, reached: usize, is_quick: bool) {
        const MIN_PATIENCE: usize = 32;
        const SOON: usize = 512;
        if at >= self.hold {
            let doubles = is_quick && at - self.hold < SOON;
            self.patience = if doubles {
                self.patience.saturating_mul(2)
            } else {
                0
            }
            .max(MIN_PATIENCE);
            self.hold = at.saturating_add(self.patience);
        }
        self.hold = self.hold.max(reached);
    }
}

/// A budgeted search ran out of steps.
#[derive(Clone, Copy, Debug)]
pub struct OutOfSteps;

/// Like [`Program::captures`] within a number of steps. It fills as many slots as it is given.
pub type BudgetedSearch = fn(&[u8], usize, &mut [usize], u64) -> Result<bool, OutOfSteps>;

/// Finds an offset in, or at the terminator of, the first line that might match on its own.
///
/// The buffer holds whole lines that end in LF or CRLF, and the start offset begins a line.
pub type LineCandidate = fn(&[u8], usize) -> Option<usize>;

/// One compiled pattern.
#[derive(Clone, Copy)]
pub struct Program {
    pub pattern: &'static str,
    /// One entry for each group, group 0 included.
    pub names: &'static [Option<&'static str>],
    pub static_captures_len: Option<usize>,
    pub is_match: fn(&[u8], usize) -> bool,
    pub find: fn(&[u8], usize, &mut Cursor) -> Span,
    /// Takes two slots for each group. A match writes all of them; a miss leaves them unspecified.
    pub captures: fn(&[u8], usize, &mut Cursor, &mut [usize]) -> bool,
    pub shortest_match: fn(&[u8], usize) -> Option<usize>,
    /// Absent for a regular pattern, which takes no backtracking steps.
    pub budgeted: Option<BudgetedSearch>,
    /// Absent where every line has to be tried.
    pub line_candidate: Option<LineCandidate>,
}

/// Several patterns compiled together.
#[derive(Clone, Copy)]
pub struct SetProgram {
    pub patterns: &'static [&'static str],
    pub is_match: fn(&[u8], usize) -> bool,
    /// Sets bit `i % 64` of word `i / 64` if pattern `i` matches. The words start as zero.
    pub matches: fn(&[u8], usize, &mut [u64]),
    /// The leftmost-first match of any pattern. The last argument receives the pattern's index.
    pub find: fn(&[u8], usize, &mut Cursor, &mut usize) -> Span,
}
