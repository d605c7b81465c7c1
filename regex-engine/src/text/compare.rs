//! Steps that compare the haystack with a literal or with an earlier part of itself.

use crate::table::utf8;
use crate::text::unicode;

/// Which characters a backreference takes as equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Exact,
    /// `(?i-u)`
    Ascii,
    /// `(?i)`: simple case folding.
    Unicode,
}

/// Whether `bytes` come at `at`.
#[inline(always)]
pub fn literal(haystack: &[u8], at: usize, bytes: &[u8]) -> bool {
    matches!(haystack.split_at_checked(at), Some((_, rest)) if rest.starts_with(bytes))
}

/// Whether the `len <= 8` bytes at `at`, with the bits of `fold` set, are the little-endian `value`.
#[inline(always)]
pub fn folded(haystack: &[u8], at: usize, len: usize, fold: u64, value: u64) -> bool {
    let Some(bytes) = haystack.get(at..).and_then(|rest| rest.get(..len)) else {
        return false;
    };
    let mut word = [0; 8];
    word[..len].copy_from_slice(bytes);
    u64::from_le_bytes(word) | fold == value
}

/// The position `count` characters before `at`.
#[inline]
pub fn back_chars(haystack: &[u8], mut at: usize, count: usize) -> Option<usize> {
    for _ in 0..count {
        at = (at > 0).then(|| utf8::last_lead(haystack, at))?;
    }
    Some(at)
}

/// The end of a copy of `start..end` at `at`. An unset group has no copy.
#[inline(always)]
pub fn backref(haystack: &[u8], at: usize, start: usize, end: usize, fold: Fold) -> Option<usize> {
    match fold {
        Fold::Exact => copy_by(haystack, at, start, end, |left, right| left == right),
        Fold::Ascii => copy_by(haystack, at, start, end, u8::eq_ignore_ascii_case),
        Fold::Unicode => backref_unicode(haystack, at, start, end),
    }
}

/// The end of as many copies of `start..end` as come at `at`.
#[inline(always)]
pub fn copies(haystack: &[u8], mut at: usize, start: usize, end: usize, fold: Fold) -> usize {
    if let (Some(&[byte]), Fold::Exact) = (haystack.get(start..end), fold) {
        return run_of_byte(haystack, at, byte);
    }
    while let Some(next) = backref(haystack, at, start, end, fold).filter(|&next| next > at) {
        at = next;
    }
    at
}

#[inline(always)]
fn run_of_byte(haystack: &[u8], mut at: usize, byte: u8) -> usize {
    while let Some(word) = haystack.get(at..).and_then(<[u8]>::first_chunk) {
        match u64::from_le_bytes(*word) ^ u64::from_le_bytes([byte; 8]) {
            0 => at += word.len(),
            others => return at + others.trailing_zeros() as usize / 8,
        }
    }
    while haystack.get(at) == Some(&byte) {
        at += 1;
    }
    at
}

#[inline(always)]
fn copy_by(
    haystack: &[u8],
    at: usize,
    start: usize,
    end: usize,
    equal: impl Fn(&u8, &u8) -> bool,
) -> Option<usize> {
    let group = haystack.get(start..end)?;
    let rest = haystack.get(at..)?;
    // Most comparisons end at the first byte, where a loop beats a call to `memcmp`.
    let same = group
        .iter()
        .zip(rest)
        .all(|(left, right)| equal(left, right));
    (same && group.len() <= rest.len()).then_some(at + group.len())
}

/// [`backref`] under simple case folding, where the copy may differ in length.
#[inline]
fn backref_unicode(haystack: &[u8], mut at: usize, start: usize, end: usize) -> Option<usize> {
    /// An invalid byte equals only itself.
    #[inline(always)]
    fn folded_unit(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
        let byte = *bytes.get(at)?;
        Some(match byte {
            ..0x80 => (byte.to_ascii_uppercase().into(), 1),
            _ => match utf8::decode_wide(bytes, at) {
                Some((character, width)) => (unicode::fold(character), width),
                None => (!u32::from(byte), 1),
            },
        })
    }
    let group = haystack.get(start..end)?;
    let mut offset = 0;
    while let Some((wanted, wanted_width)) = folded_unit(group, offset) {
        let (found, found_width) = folded_unit(haystack, at)?;
        if found != wanted {
            return None;
        }
        offset += wanted_width;
        at += found_width;
    }
    Some(at)
}
