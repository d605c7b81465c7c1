//! Assertions: what lies on each side of a position.
//!
//! An assertion is a set of pairs of sides, bit `8 * before + after`, numbered as in the compiler.

use super::{unicode, utf8};

pub const EDGE: u8 = 0;
const LINE_FEED: u8 = 1;
const CARRIAGE_RETURN: u8 = 2;
const ASCII_WORD: u8 = 3;
const WIDE_WORD: u8 = 4;
const OTHER: u8 = 5;
pub const INVALID: u8 = 6;
pub const SIDES: usize = 7;

static SIDE_OF_BYTE: [u8; 256] = {
    let mut sides = [OTHER; 256];
    let mut byte = 0u8;
    while byte < 0x80 {
        sides[byte as usize] = match byte {
            b'\n' => LINE_FEED,
            b'\r' => CARRIAGE_RETURN,
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => ASCII_WORD,
            _ => OTHER,
        };
        byte += 1;
    }
    sides
};

/// Whether the assertion `PAIRS` holds at `at`. It reads only the sides that matter.
#[inline(always)]
pub fn look<const PAIRS: u64>(haystack: &[u8], at: usize) -> bool {
    const COLUMN: u64 = 0x0001_0101_0101_0101;
    let before = if const { (PAIRS & 0x7F) * COLUMN == PAIRS } {
        EDGE
    } else {
        let decodes = const {
            let other = (PAIRS >> (8 * OTHER)) as u8;
            other != (PAIRS >> (8 * WIDE_WORD)) as u8 || other != (PAIRS >> (8 * INVALID)) as u8
        };
        side_before(haystack, at, decodes)
    };
    let after = if const { (PAIRS & COLUMN) * 0x7F == PAIRS } {
        EDGE
    } else {
        let decodes = const {
            let other = PAIRS >> OTHER;
            ((other ^ PAIRS >> WIDE_WORD) | (other ^ PAIRS >> INVALID)) & COLUMN != 0
        };
        side_after(haystack, at, decodes)
    };
    PAIRS >> (8 * before + after) & 1 != 0
}

/// Without `decodes`, everything outside ASCII counts as an ordinary non-word character.
#[inline(always)]
pub const fn side_before(haystack: &[u8], at: usize, decodes: bool) -> u8 {
    let index = at.wrapping_sub(1);
    if index >= haystack.len() {
        EDGE
    } else if decodes && haystack[index] >= 0x80 {
        wide_side_before(haystack, at)
    } else {
        SIDE_OF_BYTE[haystack[index] as usize]
    }
}

#[inline(always)]
pub const fn side_after(haystack: &[u8], at: usize, decodes: bool) -> u8 {
    if at >= haystack.len() {
        EDGE
    } else if decodes && haystack[at] >= 0x80 {
        wide_side_after(haystack, at)
    } else {
        SIDE_OF_BYTE[haystack[at] as usize]
    }
}

/// As in the regex crate, stray continuation bytes take the side of the character before them,
/// if that starts within four bytes.
#[inline(never)]
const fn wide_side_before(haystack: &[u8], at: usize) -> u8 {
    let start = utf8::last_lead(haystack, at);
    match haystack[start] {
        byte @ ..0x80 if SIDE_OF_BYTE[byte as usize] == ASCII_WORD => WIDE_WORD,
        ..0x80 => OTHER,
        _ => side_of_wide(utf8::decode_wide(haystack.split_at(at).0, start)),
    }
}

#[inline(never)]
const fn wide_side_after(haystack: &[u8], at: usize) -> u8 {
    side_of_wide(utf8::decode_wide(haystack, at))
}

#[inline(always)]
const fn side_of_wide(decoded: Option<(u32, usize)>) -> u8 {
    match decoded {
        Some((character, _)) if unicode::kind(character) >= unicode::FIRST_WORD_KIND => WIDE_WORD,
        Some(_) => OTHER,
        None => INVALID,
    }
}
