//! Tests of the eight bytes of a word at once.

/// The top bit of each byte.
pub const TOPS: u64 = u64::MAX / 0xFF * 0x80;

/// The top bit of each byte of `word` that is not zero.
#[inline(always)]
pub fn nonzero_tops(word: u64) -> u64 {
    (((word & !TOPS) + !TOPS) | word) & TOPS
}

/// Gathers `tops`, which has only top bits, into a bit for each byte.
#[inline(always)]
pub fn top_bits(tops: u64) -> u64 {
    tops.wrapping_mul(0x0002_0408_1020_4081) >> 56
}

/// The eight bytes at `at`, with zeros for those past the end.
#[inline(always)]
pub fn word_at(haystack: &[u8], at: usize) -> u64 {
    if let Some(bytes) = haystack.get(at..).and_then(<[u8]>::first_chunk) {
        return u64::from_le_bytes(*bytes);
    }
    match haystack.last_chunk() {
        Some(last) => {
            let excess = (at + 8 - haystack.len()).min(8) as u32;
            (u64::from_le_bytes(*last) >> 8) >> (8 * excess - 8)
        }
        None => tiny_word_at(haystack, at),
    }
}

#[inline(never)]
fn tiny_word_at(haystack: &[u8], at: usize) -> u64 {
    let bytes = haystack.iter().skip(at);
    bytes.rfold(0, |word, &byte| word << 8 | u64::from(byte))
}
