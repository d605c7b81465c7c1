//! UTF-8 decoding that tolerates any bytes.

use crate::table::{entry, head};

#[inline(always)]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Whether `at` lies inside a character.
#[inline(always)]
pub const fn splits_character(haystack: &[u8], at: usize) -> bool {
    at < haystack.len() && is_continuation(haystack[at])
}

/// The length of the encoding that `lead` starts, or 1 if it starts none.
pub const fn width_of(lead: u8) -> usize {
    match lead {
        0xC2..=0xDF => 2,
        0xE0..=0xEF => 3,
        0xF0..=0xF4 => 4,
        _ => 1,
    }
}

/// The bits that the continuation byte at `at` carries. Anything else gives a value over 0x3F.
#[inline(always)]
const fn payload(haystack: &[u8], at: usize) -> u32 {
    if at < haystack.len() {
        haystack[at] as u32 ^ 0x80
    } else {
        0xFF
    }
}

/// The character of two or more bytes that starts at `at`, and its length.
#[inline(always)]
pub const fn decode_wide(haystack: &[u8], at: usize) -> Option<(u32, usize)> {
    if at >= haystack.len() {
        return None;
    }
    let (lead, second) = (haystack[at] as u32, payload(haystack, at + 1));
    if lead.wrapping_sub(0xC2) < 0xE0 - 0xC2 && second < 0x40 {
        return Some(((lead & 0x1F) << 6 | second, 2));
    }
    if lead < 0xE0 {
        return None;
    }
    match decode_long(haystack, at, lead, second) {
        0 => None,
        character => Some((character, 3 + (lead >= 0xF0) as usize)),
    }
}

/// [`decode_wide`] for a loop, which is worth the code to decode three bytes in line.
#[inline(always)]
pub fn decode_wide_in_loop(haystack: &[u8], at: usize) -> Option<(u32, usize)> {
    if let Some(&[lead @ (0xE1..0xED | 0xEF), second, third]) = haystack.get(at..)?.first_chunk() {
        let (second, third) = (u32::from(second ^ 0x80), u32::from(third ^ 0x80));
        let character = u32::from(lead & 0x0F) << 12 | second << 6 | third;
        return (second | third < 0x40).then_some((character, 3));
    }
    decode_wide(haystack, at)
}

/// What a byte adds to a character of one or two bytes: as its first, and then as its second. Where it
/// cannot be that, it adds more than any such character is.
static SHORT_SHARES: [[u16; 256]; 2] = {
    let (mut shares, mut byte) = ([[0x800; 256]; 2], 0);
    while byte < 0xE0 {
        match byte {
            ..0x80 => shares[0][byte as usize] = byte,
            0x80..0xC0 => shares[1][byte as usize] = byte & 0x3F,
            0xC0..0xC2 => {}
            _ => shares[0][byte as usize] = (byte & 0x1F) << 6,
        }
        byte += 1;
    }
    shares
};

/// The character of one or two bytes that starts with these, or else 0x800 or more. It does not
/// branch on the width.
#[inline(always)]
pub fn decode_short(first: u8, second: u8) -> usize {
    let is_wide = (first as i8 >> 7) as usize;
    usize::from(SHORT_SHARES[0][usize::from(first)])
        + (usize::from(SHORT_SHARES[1][usize::from(second)]) & is_wide)
}

/// How many characters start in `start..end`, in valid UTF-8.
#[inline(never)]
pub fn count_chars(haystack: &[u8], start: usize, end: usize) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    let mut rest = haystack.get(start..end).unwrap_or(&[]);
    let mut count = rest.len();
    while let Some((word, later)) = rest.split_first_chunk() {
        let word = u64::from_le_bytes(*word);
        let continuations = word >> 7 & !word >> 6 & ONES;
        (count, rest) = (
            count - (continuations.wrapping_mul(ONES) >> 56) as usize,
            later,
        );
    }
    count - rest.iter().filter(|&&byte| is_continuation(byte)).count()
}

/// A character of three or four bytes, or zero. Every class shares this part.
#[inline(never)]
const fn decode_long(haystack: &[u8], at: usize, lead: u32, second: u32) -> u32 {
    let (third, fourth) = (payload(haystack, at + 2), payload(haystack, at + 3));
    let start = (lead & 0x0F) << 12 | second << 6 | third;
    let (character, least) = match lead {
        0xE0..0xF0 if second | third < 0x40 => (start, 0x800),
        0xF0.. if second | third | fourth < 0x40 => (start << 6 | fourth, 0x1_0000),
        _ => return 0,
    };
    if character >= least && char::from_u32(character).is_some() {
        character
    } else {
        0
    }
}

/// Where the last encoding before `at` would start. `at` is not zero.
#[inline(always)]
pub const fn last_lead(haystack: &[u8], at: usize) -> usize {
    let mut start = at - 1;
    while start > 0 && at - start < 4 && is_continuation(entry(haystack, start)) {
        start -= 1;
    }
    start
}

/// The character of two or more bytes that ends at `at`, and its length. `at` is not zero.
#[inline]
pub const fn decode_wide_before(haystack: &[u8], at: usize) -> Option<(u32, usize)> {
    match *head(haystack, at) {
        [.., lead @ 0xC2..0xE0, last @ 0x80..0xC0] => {
            Some(((lead as u32 & 0x1F) << 6 | last as u32 & 0x3F, 2))
        }
        [
            ..,
            lead @ (0xE1..0xED | 0xEF),
            second @ 0x80..0xC0,
            last @ 0x80..0xC0,
        ] => {
            let low = (second as u32 & 0x3F) << 6 | last as u32 & 0x3F;
            Some(((lead as u32 & 0x0F) << 12 | low, 3))
        }
        _ => decode_rare_before(haystack, at),
    }
}

#[inline(never)]
const fn decode_rare_before(haystack: &[u8], at: usize) -> Option<(u32, usize)> {
    let start = last_lead(haystack, at);
    match decode_wide(haystack, start) {
        Some((character, width)) if start + width == at => Some((character, width)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_the_characters_between_any_two_boundaries() {
        let text = "aя語🙂 of mixed widths: яя語語🙂";
        for (start, _) in text.char_indices() {
            for (len, _) in text[start..].char_indices() {
                let expected = text[start..start + len].chars().count();
                assert_eq!(count_chars(text.as_bytes(), start, start + len), expected);
            }
        }
    }

    #[test]
    fn decodes_what_the_standard_library_decodes() {
        let edges = [0, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xFF];
        for lead in 0x80..=0xFF {
            for index in 0..1000 {
                let bytes = [
                    lead,
                    edges[index % 10],
                    edges[index / 10 % 10],
                    edges[index / 100],
                ];
                for len in 1..=4 {
                    let chunk = bytes[..len].utf8_chunks().next().unwrap();
                    let first = chunk.valid().chars().next();
                    let expected = first.map(|first| (first as u32, first.len_utf8()));
                    assert_eq!(decode_wide(&bytes[..len], 0), expected, "{bytes:x?}");
                    assert_eq!(decode_wide_in_loop(&bytes[..len], 0), expected);
                    let short = expected.filter(|found| found.1 == 2).map(|found| found.0);
                    let found = decode_short(lead, if len > 1 { bytes[1] } else { 0 }) as u32;
                    assert_eq!((found < 0x800).then_some(found), short);
                    let whole = expected.filter(|found| found.1 == len);
                    let before = decode_wide_before(&bytes, len);
                    assert_eq!(before.filter(|found| found.1 == len), whole);
                }
            }
        }
    }
}
