//! The parts of reading a class that deal with characters outside ASCII. Most texts have none, so
//! they are out of line.

use super::ClassTable;
use super::read::{Class, Run};
use crate::kernels::Members;
use crate::utf8;

#[inline(never)]
pub(super) fn one(class: impl Class, haystack: &[u8], at: usize) -> Option<usize> {
    let (character, width) = utf8::decode_wide(haystack, at)?;
    class.has_wide(character).then_some(at + width)
}

#[inline(never)]
pub(super) fn run(class: impl Class, haystack: &[u8], mut at: usize, max: usize) -> Run {
    let mut left = max;
    loop {
        // The letters of an alphabet take two bytes, and get a loop with nothing else in it.
        let pairs = haystack.get(at..).unwrap_or(&[]).chunks_exact(2).take(left);
        let is_member = |pair: &&[u8]| {
            let (lead, second) = (
                u32::from(pair[0]).wrapping_sub(0xC2),
                u32::from(pair[1] ^ 0x80),
            );
            lead < 0xE0 - 0xC2
                && second < 0x40
                && class.may_start_wide(pair[0])
                && class.has_wide((lead + 2) << 6 | second)
        };
        let count = pairs.take_while(is_member).count();
        (at, left) = (at + 2 * count, left - count);
        let before = at;
        while left > 0 {
            at += match haystack.get(at) {
                Some(&byte) if class.narrow().contains(byte) => 1,
                Some(&byte @ 0xE0..) if class.may_start_wide(byte) => {
                    match utf8::decode_wide_in_loop(haystack, at) {
                        Some((character, width)) if class.has_wide(character) => width,
                        _ => break,
                    }
                }
                _ => break,
            };
            left -= 1;
        }
        if at == before {
            return Run {
                end: at,
                count: max - left,
            };
        }
    }
}

/// [`run`] in valid UTF-8, for a class that its `bytes` decide. No character is shorter than a
/// byte, so taking as many bytes as there are characters left never takes too much.
#[inline(never)]
pub(super) fn text_run(bytes: impl Members, haystack: &[u8], mut at: usize, max: usize) -> Run {
    let mut count = 0;
    loop {
        let (start, limit) = (at, at.saturating_add(max - count));
        at = bytes.run_until(haystack, start, limit);
        count += utf8::count_chars(haystack, start, at);
        let is_last = at < limit || count == max;
        while utf8::splits_character(haystack, at) {
            at += 1;
        }
        if is_last {
            return Run { end: at, count };
        }
    }
}

#[inline(never)]
pub(super) fn run_back(
    class: &ClassTable<'_>,
    haystack: &[u8],
    floor: usize,
    mut at: usize,
    max: usize,
) -> usize {
    if utf8::splits_character(haystack, at) {
        at = utf8::last_lead(haystack, at);
    }
    for _ in 0..max {
        match class.one_back(haystack, at) {
            Some(start) if at > floor => at = start,
            _ => break,
        }
    }
    at.max(floor)
}
