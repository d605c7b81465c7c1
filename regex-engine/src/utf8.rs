//! UTF-8 decoding that tolerates any bytes.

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
    while start > 0 && at - start < 4 && is_continuation(haystack[start]) {
        start -= 1;
    }
    start
}

/// The character of two or more bytes that ends at `at`, and its length. `at` is not zero.
#[inline]
pub const fn decode_wide_before(haystack: &[u8], at: usize) -> Option<(u32, usize)> {
    let start = last_lead(haystack, at);
    match decode_wide(haystack, start) {
        Some((character, width)) if start + width == at => Some((character, width)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::decode_wide;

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
                }
            }
        }
    }
}
