//! The positions at which a search attempts a match.

use super::text::{comes_next, run_back, splits_character};
use crate::plan::scan::{Nibbles, Scan, Test};
use crate::plan::{Piece, Pivot, Search, Starts};

/// Up to 64 neighbouring positions that pass a scan.
#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    pub start: usize,
    /// Bit `n` stands for `start + n`.
    pub passes: u64,
}

/// Finds the first position, from an offset on, that passes a scan. The block that it returns
/// leaves out none before its last.
pub type Scanner = Box<dyn Fn(&[u8], usize) -> Option<Block> + Send + Sync>;

/// A scanner that tests one position at a time.
pub fn portable_scanner(scan: &Scan) -> Scanner {
    let scan = scan.clone();
    Box::new(move |text, from| {
        let last = text.len().checked_sub(scan.min_len)?;
        let start = (from..=last).find(|&at| passes(&scan, text, at))?;
        Some(Block { start, passes: 1 })
    })
}

fn passes(scan: &Scan, text: &[u8], at: usize) -> bool {
    // A byte for each group of buckets.
    let mut buckets = u128::MAX;
    scan.probes.iter().all(|probe| {
        // Bytes outside the haystack read as zero.
        let byte = *text.get(at.wrapping_add_signed(probe.offset)).unwrap_or(&0);
        let bits =
            |Nibbles { low, high }: &Nibbles| low[byte as usize % 16] & high[byte as usize / 16];
        match &probe.test {
            Test::Byte { fold, value } => byte | fold == *value,
            Test::Class(nibbles) => bits(nibbles) != 0,
            Test::Buckets(tables) => {
                buckets &= tables
                    .iter()
                    .fold(0, |all, table| all << 8 | u128::from(bits(table)));
                buckets != 0
            }
        }
    })
}

/// The possible starts of one search, in ascending order.
pub struct Candidates<'a> {
    search: &'a Search,
    scanner: Option<&'a Scanner>,
    text: &'a [u8],
    block: Block,
    /// Starts before this position have been bounded by a pivot.
    window_end: usize,
}

impl<'a> Candidates<'a> {
    pub fn new(search: &'a Search, scanner: Option<&'a Scanner>, text: &'a [u8]) -> Self {
        Candidates {
            search,
            scanner,
            text,
            block: Block::default(),
            window_end: 0,
        }
    }

    /// The first possible start at or after `from`, which never decreases.
    #[inline]
    pub fn first_from(&mut self, mut from: usize) -> Option<usize> {
        loop {
            let at = match &self.search.starts {
                Starts::TextStart => return (from == 0).then_some(0),
                Starts::Everywhere | Starts::Scan(_) => self.scan(from)?,
                Starts::TextEnd(pieces) => {
                    return self.first_before_pivot(from, self.search.min_len, pieces);
                }
                Starts::Pivot(Pivot { lead, pieces, .. }) => {
                    return self.first_before_pivot(from, *lead, pieces);
                }
            };
            if !(self.search.may_split && splits_character(self.text, at)) {
                return Some(at);
            }
            from = at + 1;
        }
    }

    #[inline]
    fn scan(&mut self, from: usize) -> Option<usize> {
        let Some(scanner) = self.scanner else {
            return (from <= self.text.len()).then_some(from);
        };
        let passed = from.saturating_sub(self.block.start);
        if passed >= 64 || self.block.passes >> passed == 0 {
            self.block = scanner(self.text, from)?;
        } else {
            self.block.passes &= u64::MAX << passed;
        }
        Some(self.block.start + self.block.passes.trailing_zeros() as usize)
    }

    fn first_before_pivot(
        &mut self,
        mut from: usize,
        lead: usize,
        pieces: &[Piece],
    ) -> Option<usize> {
        let (text, first) = (self.text, self.search.first_bytes);
        loop {
            let can_start = |&at: &usize| at == text.len() || comes_next(first, text, at);
            if let Some(at) = (from..self.window_end).find(can_start) {
                return Some(at);
            }
            from = from.max(self.window_end);
            let pivot = match self.scanner {
                Some(_) => self.scan(from + lead)?,
                None => (from + lead <= text.len()).then_some(text.len())?,
            };
            self.window_end = pivot - lead + 1;
            let reach = pieces.iter().fold(pivot, |at, piece| {
                let longest = piece.max.map_or(at, |max| max.saturating_mul(piece.width));
                run_back(piece.bytes, text, from.max(at.saturating_sub(longest)), at)
            });
            from = reach.min(self.window_end);
        }
    }
}
