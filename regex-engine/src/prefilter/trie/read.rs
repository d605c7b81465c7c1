//! Finds the words that a text has at one position.

use super::ENDS_WORD;
use crate::table::utf8;
use crate::table::word::word_at;
use crate::table::{read_u16, read_u32};
use crate::text::Fold;
use crate::text::unicode;

/// A word in the text.
#[derive(Clone, Copy)]
pub struct Word {
    /// The lowest is preferred.
    pub rank: usize,
    pub end: usize,
    /// A word of a higher rank starts at the same place.
    pub has_rival: bool,
}

/// The word at `at` with the lowest rank from `least_rank` on.
#[inline(never)]
pub fn preferred_word(
    trie: &[u8],
    fold: Fold,
    haystack: &[u8],
    at: usize,
    least_rank: usize,
) -> Option<Word> {
    let mut text = Folded {
        haystack,
        at,
        fold,
        pending: 0,
    };
    let mut best: Option<Word> = None;
    let mut node = trie;
    loop {
        let (stem, rest) = node[1..].split_at(node[0].into());
        if !stem.iter().all(|&byte| text.next() == Some(byte)) {
            return best;
        }
        let (header, mut edges) = (read_u16(rest, 0), &rest[2..]);
        if header & ENDS_WORD != 0 {
            let rank = read_u32(edges, 0);
            match &mut best {
                _ if rank < least_rank => {}
                Some(best) if best.rank < rank => best.has_rival = true,
                _ => {
                    best = Some(Word {
                        rank,
                        end: text.at,
                        has_rival: best.is_some(),
                    })
                }
            }
            edges = &edges[4..];
        }
        let count = header % ENDS_WORD;
        let Some(edge) = text.next().and_then(|byte| position(edges, count, byte)) else {
            return best;
        };
        node = &trie[read_u32(&edges[count..], edge)..];
    }
}

/// The index of `byte` among the first `count` of `labels`. It compares eight at a time.
#[inline(always)]
fn position(labels: &[u8], count: usize, byte: u8) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    let mut at = 0;
    while at < count {
        let differences = word_at(labels, at) ^ (ONES * u64::from(byte));
        let zeros = differences.wrapping_sub(ONES) & !differences & ONES << 7;
        if zeros != 0 {
            return Some(at + zeros.trailing_zeros() as usize / 8).filter(|&index| index < count);
        }
        at += 8;
    }
    None
}

/// The bytes of a text in which each character is replaced by the least that equals it.
struct Folded<'h> {
    haystack: &'h [u8],
    at: usize,
    fold: Fold,
    /// The rest of the bytes that stand for the character before `at`, the next one lowest.
    pending: u32,
}

impl Folded<'_> {
    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        if self.pending == 0 {
            let byte = *self.haystack.get(self.at)?;
            if byte < 0x80 || self.fold != Fold::Unicode {
                self.at += 1;
                return Some(if self.fold == Fold::Exact {
                    byte
                } else {
                    byte.to_ascii_uppercase()
                });
            }
            let (character, width) = utf8::decode_wide(self.haystack, self.at)?;
            let mut bytes = [0; 4];
            char::from_u32(unicode::fold(character))?.encode_utf8(&mut bytes);
            (self.pending, self.at) = (u32::from_le_bytes(bytes), self.at + width);
        }
        let byte = self.pending as u8;
        self.pending >>= 8;
        Some(byte)
    }
}
