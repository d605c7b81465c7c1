//! A perfect hash of a lexer's keywords, which is read without a branch.

use crate::table::{Fields, read_u32};

/// A key holds a word and its length in 16 bytes.
pub const MAX_LEN: usize = 15;
/// A slot names its entry in one byte.
pub const MAX_WORDS: usize = 256;

/// A key, and then its rule as a 32-bit number.
const ENTRY_LEN: usize = 20;

#[derive(Clone, Copy)]
pub struct Keywords<'a> {
    multiplier: u64,
    /// For each hash, the only entry that can have it. The length is a power of two.
    slots: &'a [u8],
    entries: &'a [u8],
}

impl<'a> Keywords<'a> {
    pub const fn new(table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        Keywords {
            multiplier: u64::from_le_bytes(*fields.array()),
            slots: fields.bytes(),
            entries: fields.bytes(),
        }
    }

    /// The earlier of `rule`, and the rule of the keyword `text[start..end]` if it is one.
    #[inline(always)]
    pub fn earliest_rule(&self, text: &[u8], start: usize, end: usize, rule: usize) -> usize {
        let key = key(&text[start..], end - start);
        let index = self.slots[slot(key, self.multiplier, self.slots.len())];
        let entry = &self.entries[ENTRY_LEN * usize::from(index)..][..ENTRY_LEN];
        let is_keyword = entry.first_chunk().map(|key| u128::from_le_bytes(*key)) == Some(key);
        // Every bit is set for another word, since a branch here would be mispredicted.
        rule.min(read_u32(entry, 4) | usize::from(is_keyword).wrapping_sub(1))
    }
}

/// The key of the first `len` bytes. All that are too long for a keyword share one that none has.
#[inline(always)]
fn key(text: &[u8], len: usize) -> u128 {
    const MASKS: [u128; MAX_LEN + 2] = {
        let (mut masks, mut len) = ([0; MAX_LEN + 2], 1);
        while len <= MAX_LEN {
            masks[len] = masks[len - 1] << 8 | 0xFF;
            len += 1;
        }
        masks
    };
    let bytes = match text.first_chunk() {
        Some(bytes) => u128::from_le_bytes(*bytes),
        None => padded(text),
    };
    let len = len.min(MAX_LEN + 1);
    bytes & MASKS[len] | (len as u128) << (8 * MAX_LEN)
}

#[cold]
fn padded(short: &[u8]) -> u128 {
    short
        .iter()
        .rfold(0, |later, &byte| later << 8 | u128::from(byte))
}

#[inline(always)]
fn slot(key: u128, multiplier: u64, slot_count: usize) -> usize {
    // The rotation keeps apart two words that differ by a swap of their halves.
    let folded = (key as u64).wrapping_add(((key >> 64) as u64).rotate_left(29));
    (folded.wrapping_mul(multiplier) >> 48) as usize % slot_count
}

/// The table that [`Keywords::new`] reads, unless no perfect hash turns up. The `words` are distinct,
/// and within [`MAX_LEN`] and [`MAX_WORDS`].
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub fn write(words: &[(&[u8], crate::table::PatternId)]) -> Option<alloc::vec::Vec<u8>> {
    use alloc::vec::Vec;

    let keys = Vec::from_iter(words.iter().map(|(word, _)| key(word, word.len())));
    // With n²/4 slots, one random multiplier in seven is perfect.
    let slot_count = (keys.len() * keys.len() / 4).next_power_of_two();
    let place = |multiplier| {
        let mut slots = alloc::vec![None; slot_count];
        for (index, &key) in keys.iter().enumerate() {
            if slots[slot(key, multiplier, slot_count)]
                .replace(index as u8)
                .is_some()
            {
                return None;
            }
        }
        Some((
            multiplier,
            Vec::from_iter(slots.into_iter().map(Option::unwrap_or_default)),
        ))
    };
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let (multiplier, slots) = (1..200)
        .map(|power| GOLDEN_RATIO.wrapping_pow(power))
        .find_map(place)?;
    let mut entries = Vec::new();
    for (key, (_, rule)) in keys.iter().zip(words) {
        entries.extend(key.to_le_bytes().into_iter().chain(rule.0.to_le_bytes()));
    }
    let writer = crate::table::Writer::default().bytes(&multiplier.to_le_bytes());
    Some(writer.bytes(&slots).bytes(&entries).0)
}
