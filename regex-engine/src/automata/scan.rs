//! What a DFA can be asked, whether it was built whole or is built lazily.
//!
//! Each question is a trait of its own, so that a program holds the code only for those that it asks.

use core::ops::Range;

use crate::table::PatternId;
use crate::table::word::word_at;

/// Which of the matches under way ends a scan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    /// The first that it sees.
    Earliest,
    /// Forward, the leftmost-first match. Backward, the longest.
    Preferred,
}

/// Why a forward scan stopped.
#[derive(Clone, Copy)]
pub enum Stop {
    Match {
        end: usize,
        pattern: PatternId,
    },
    NoMatch,
    /// No match is under way, and none starts before the position that it has reached.
    Idle,
}

pub trait Forward: Sync {
    /// Looks for the end of a match that starts at or after `at`, and says how far it read. From
    /// `idle_from` on, which lies after `at`, it stops where no match is under way.
    fn find_end(&self, haystack: &[u8], at: usize, idle_from: usize, until: Until)
    -> (Stop, usize);
}

pub trait Backward: Sync {
    /// The start, within `range`, of a match that ends where that does.
    fn find_start(&self, haystack: &[u8], range: Range<usize>, until: Until) -> Option<usize>;
}

pub trait AllMatches: Sync {
    /// Notes every pattern that matches from the start of `range` on, up to the position that it
    /// returns, the first from `idle_from` on where no match is under way. It returns none at the end of
    /// the range, and once the answer is settled.
    fn note_matches(
        &self,
        haystack: &[u8],
        range: Range<usize>,
        idle_from: usize,
        wanted: &mut Wanted<'_>,
    ) -> Option<usize>;
}

/// The patterns of a set that a caller still wants to hear of.
pub struct Wanted<'w> {
    /// A bit for each pattern that is known to match. It is empty if any one will do.
    pub known: &'w mut [u64],
    /// So many more settle the answer.
    pub count: usize,
}

impl Wanted<'_> {
    pub const fn any() -> Self {
        Wanted {
            known: &mut [],
            count: 1,
        }
    }

    #[inline(always)]
    pub(crate) fn is_known(&self, PatternId(id): PatternId) -> bool {
        let word = self.known.get(id as usize / 64);
        word.is_some_and(|word| word >> (id % 64) & 1 != 0)
    }

    /// Notes the patterns in `row`, which has a bit for each, and at least one.
    #[inline(always)]
    pub(crate) fn note_all(&mut self, row: &[u8]) {
        if self.known.is_empty() {
            self.count = 0;
        }
        for (word, bits) in self.known.iter_mut().zip(row.chunks_exact(8)) {
            let mut new = word_at(bits, 0) & !*word;
            *word |= new;
            // Few bits are new, and the baseline of x86-64 has no instruction that counts them.
            while new != 0 {
                (new, self.count) = (new & (new - 1), self.count.saturating_sub(1));
            }
        }
    }

    #[inline]
    pub(crate) fn note(&mut self, pattern: PatternId) {
        self.count = self
            .count
            .saturating_sub(usize::from(!self.is_known(pattern)));
        if let Some(word) = self.known.get_mut(pattern.0 as usize / 64) {
            *word |= 1 << (pattern.0 % 64);
        }
    }
}
