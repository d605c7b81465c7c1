//! Character classes as types, so that each test and run is specialised by its constants, and
//! patterns that share a class share its code.

use super::kernels::{self, ByteSet, Members};
use super::{unicode, utf8};

/// The members of a class that take two or more bytes.
#[derive(Clone, Copy)]
pub enum Wide {
    None,
    /// Bit `k` admits the characters of `unicode::kind` `k`.
    Kinds(u8),
    Set(WideSet),
}

/// A bitmap of characters, in pages of 256.
#[derive(Clone, Copy)]
pub struct WideSet {
    /// The 16-bit index of each page's leaf. The last entry serves all later pages.
    pub pages: &'static [u8],
    /// The first eight are the pages of the two-byte characters, in order.
    pub leaves: &'static [u8],
}

impl WideSet {
    #[inline(always)]
    fn contains(self, character: u32) -> bool {
        let (character, pages) = (character as usize, self.pages.as_chunks().0);
        let leaf = match character >> 8 {
            page @ ..8 => page,
            page => u16::from_le_bytes(pages[page.min(pages.len() - 1)]) as usize,
        };
        self.leaves[32 * leaf + character % 256 / 8] >> (character % 8) & 1 != 0
    }
}

/// A class of single bytes: bit `b` of `LOW` is the byte `b`, and of `HIGH` the byte `0x80 + b`.
pub struct Bytes<const LOW: u128, const HIGH: u128>;

impl<const LOW: u128, const HIGH: u128> Members for Bytes<LOW, HIGH> {
    const SET: ByteSet = ByteSet::new(LOW, HIGH);
}

impl<const LOW: u128, const HIGH: u128> Class for Bytes<LOW, HIGH> {
    type Narrow = Self;
    const WIDE: Wide = Wide::None;
}

/// A class of ASCII characters and of whole kinds, as in [`Wide::Kinds`].
pub struct Chars<const ASCII: u128, const KINDS: u8, const LEADS: u64>;

impl<const ASCII: u128, const KINDS: u8, const LEADS: u64> Class for Chars<ASCII, KINDS, LEADS> {
    const LEADS: u64 = LEADS;
    type Narrow = Bytes<ASCII, 0>;
    const WIDE: Wide = Wide::Kinds(KINDS);
}

/// A class. A count is in members, and `usize::MAX` stands for no limit.
pub trait Class: Sized {
    /// The members that take one byte.
    type Narrow: Members;
    const WIDE: Wide;
    /// Bit `b` is set if a member can start with the byte `0xC0 + b`.
    const LEADS: u64 = u64::MAX;
    const IS_WIDE: bool = !matches!(Self::WIDE, Wide::None);

    /// Rules most other scripts out of a small class, such as `\s`, without decoding.
    #[inline(always)]
    fn may_start_wide(byte: u8) -> bool {
        Self::IS_WIDE && byte >= 0x80 && Self::LEADS >> (byte % 64) & 1 != 0
    }

    /// Whether a one-byte member comes at `at`.
    #[inline(always)]
    fn at(haystack: &[u8], at: usize) -> bool {
        at < haystack.len() && Self::Narrow::contains(haystack[at])
    }

    /// The end of the member that starts at `at`.
    #[inline(always)]
    fn one(haystack: &[u8], at: usize) -> Option<usize> {
        if at >= haystack.len() {
            None
        } else if Self::Narrow::contains(haystack[at]) {
            Some(at + 1)
        } else if Self::may_start_wide(haystack[at]) {
            one_wide::<Self>(haystack, at)
        } else {
            None
        }
    }

    /// The start of the member that ends at `at`.
    #[inline]
    fn one_back(haystack: &[u8], at: usize) -> Option<usize> {
        let byte = *haystack.get(at.wrapping_sub(1))?;
        if Self::Narrow::contains(byte) {
            Some(at - 1)
        } else if Self::IS_WIDE && byte >= 0x80 {
            let (character, width) = utf8::decode_wide_before(haystack, at)?;
            contains_wide::<Self>(character).then_some(at - width)
        } else {
            None
        }
    }

    /// The end of exactly `N` members. For a few, this beats a vector load.
    #[inline]
    fn exactly<const N: usize>(haystack: &[u8], at: usize) -> Option<usize> {
        let bytes = haystack.get(at..)?.first_chunk::<N>()?;
        let (mut all, mut bits) = (true, 0);
        for &byte in bytes {
            all &= Self::Narrow::contains(byte);
            bits |= byte;
        }
        if all {
            Some(at + N)
        } else if Self::IS_WIDE && bits >= 0x80 {
            let (end, count) = wide_run::<Self>(haystack, at, N);
            (count == N).then_some(end)
        } else {
            None
        }
    }

    /// The end of the longest run of members.
    #[inline]
    fn run(haystack: &[u8], at: usize) -> usize {
        let end = kernels::run::<Self::Narrow>(haystack, at, usize::MAX);
        if end < haystack.len() && Self::may_start_wide(haystack[end]) {
            wide_run::<Self>(haystack, end, usize::MAX).0
        } else {
            end
        }
    }

    /// The end of the longest run of at most `max` members, and how many it has.
    #[inline]
    fn counted_run(haystack: &[u8], at: usize, max: usize) -> (usize, usize) {
        let end = kernels::run::<Self::Narrow>(haystack, at, at.saturating_add(max));
        let count = end - at;
        if end < haystack.len() && Self::may_start_wide(haystack[end]) {
            let (end, more) = wide_run::<Self>(haystack, end, max - count);
            (end, count + more)
        } else {
            (end, count)
        }
    }

    /// Passes over characters that are no members, as long as the text is mostly outside ASCII.
    #[inline(never)]
    fn skip_others(haystack: &[u8], mut at: usize) -> usize {
        let mut ascii_left = 0;
        while let Some(&byte) = haystack.get(at) {
            match utf8::decode_wide(haystack, at) {
                Some((character, width)) if !contains_wide::<Self>(character) => {
                    (at, ascii_left) = (at + width, 4)
                }
                None if byte < 0x80 && ascii_left > 0 && !Self::Narrow::contains(byte) => {
                    (at, ascii_left) = (at + 1, ascii_left - 1)
                }
                _ => break,
            }
        }
        at
    }

    /// The start of the longest run of one-byte members in `floor..at` that ends at `at`.
    #[inline]
    fn run_back(haystack: &[u8], floor: usize, at: usize) -> usize {
        kernels::run_back::<Self::Narrow>(haystack, floor, at)
    }

    /// [`Class::run_back`] over at least `max` characters of up to `width` bytes each.
    #[inline]
    fn reach_back(haystack: &[u8], floor: usize, at: usize, max: usize, width: usize) -> usize {
        let start = Self::run_back(haystack, floor.max(at.saturating_sub(max)), at);
        if width == 1 || is_ascii(haystack, start, at) {
            return start;
        }
        let limit = at.saturating_sub(max.saturating_mul(width));
        Self::run_back(haystack, floor.max(limit), start)
    }
}

#[inline(never)]
fn is_ascii(haystack: &[u8], start: usize, end: usize) -> bool {
    kernels::run::<Bytes<{ u128::MAX }, 0>>(haystack, start, end) == end
}

#[inline(always)]
fn contains_wide<C: Class>(character: u32) -> bool {
    match C::WIDE {
        Wide::None => false,
        Wide::Kinds(0b1111) => true,
        Wide::Kinds(kinds) => kinds >> unicode::kind(character) & 1 != 0,
        Wide::Set(set) => set.contains(character),
    }
}

#[inline(never)]
fn one_wide<C: Class>(haystack: &[u8], at: usize) -> Option<usize> {
    let (character, width) = utf8::decode_wide(haystack, at)?;
    contains_wide::<C>(character).then_some(at + width)
}

#[inline(never)]
fn wide_run<C: Class>(haystack: &[u8], mut at: usize, max: usize) -> (usize, usize) {
    let mut count = 0;
    while count < max && at < haystack.len() {
        if haystack[at] >= 0x80 {
            match utf8::decode_wide(haystack, at) {
                Some((character, width)) if contains_wide::<C>(character) => at += width,
                _ => break,
            }
        } else if C::Narrow::contains(haystack[at]) {
            at += 1;
        } else {
            break;
        }
        count += 1;
    }
    (at, count)
}
