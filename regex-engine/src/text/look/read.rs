//! Reads the context of a position, and tests an assertion there.

use super::{Context, Look};
use crate::table::utf8;
use crate::table::{entry, head};
use crate::text::unicode;

static CONTEXT_OF_BYTE: [Context; 256] = {
    let mut contexts = [Context::Other; 256];
    let mut byte = 0u8;
    while byte < 0x80 {
        contexts[byte as usize] = match byte {
            b'\n' => Context::LineFeed,
            b'\r' => Context::CarriageReturn,
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => Context::AsciiWord,
            _ => Context::Other,
        };
        byte += 1;
    }
    contexts
};

/// How much of one side of a position an assertion depends on.
#[derive(Clone, Copy, PartialEq)]
enum Reads {
    Nothing,
    Byte,
    Character,
}

/// An assertion, ready to test. It reads only the sides that matter.
#[derive(Clone, Copy)]
pub struct Assertion {
    look: Look,
    before: Reads,
    after: Reads,
}

impl Assertion {
    pub const fn new(look: Look) -> Assertion {
        /// Bit 0 of each row, where a row is one context before the position.
        const COLUMN: u64 = 0x0001_0101_0101_0101;
        const ROW: u64 = 0x7F;
        /// Looks at the rows, or with a `step` of one at the columns.
        const fn reads(pairs: u64, step: u8, line: u64, all_lines: u64) -> Reads {
            let other = pairs >> (step * Context::Other as u8);
            let word = pairs >> (step * Context::WideWord as u8);
            let invalid = pairs >> (step * Context::Invalid as u8);
            if (pairs & line) * all_lines == pairs {
                Reads::Nothing
            } else if ((other ^ word) | (other ^ invalid)) & line == 0 {
                Reads::Byte
            } else {
                Reads::Character
            }
        }
        Assertion {
            look,
            before: reads(look.0, 8, ROW, COLUMN),
            after: reads(look.0, 1, COLUMN, ROW),
        }
    }

    #[inline(always)]
    pub fn holds(self, haystack: &[u8], at: usize) -> bool {
        let before = match self.before {
            Reads::Nothing => Context::Edge,
            reads => context_before(haystack, at, matches!(reads, Reads::Character)),
        };
        let after = match self.after {
            Reads::Nothing => Context::Edge,
            reads => context_after(haystack, at, matches!(reads, Reads::Character)),
        };
        self.look.holds(before, after)
    }
}

/// Whether `Look(PAIRS)` holds at `at`.
#[inline(always)]
pub fn look<const PAIRS: u64>(haystack: &[u8], at: usize) -> bool {
    const { Assertion::new(Look(PAIRS)) }.holds(haystack, at)
}

/// Without `decodes`, everything outside ASCII counts as an ordinary non-word character.
#[inline(always)]
pub const fn context_before(haystack: &[u8], at: usize, decodes: bool) -> Context {
    let index = at.wrapping_sub(1);
    if index >= haystack.len() {
        Context::Edge
    } else if decodes && haystack[index] >= 0x80 {
        wide_context_before(haystack, at)
    } else {
        CONTEXT_OF_BYTE[haystack[index] as usize]
    }
}

#[inline(always)]
pub const fn context_after(haystack: &[u8], at: usize, decodes: bool) -> Context {
    if at >= haystack.len() {
        Context::Edge
    } else if decodes && haystack[at] >= 0x80 {
        wide_context_after(haystack, at)
    } else {
        CONTEXT_OF_BYTE[haystack[at] as usize]
    }
}

/// As in the regex crate, stray continuation bytes take the context of the character before them,
/// if that starts within four bytes.
#[inline(never)]
const fn wide_context_before(haystack: &[u8], at: usize) -> Context {
    let start = utf8::last_lead(haystack, at);
    let lead = entry(haystack, start);
    match (lead, CONTEXT_OF_BYTE[lead as usize]) {
        (_, Context::AsciiWord) => Context::WideWord,
        (..0x80, _) => Context::Other,
        _ => context_of_wide(utf8::decode_wide(head(haystack, at), start)),
    }
}

#[inline(never)]
const fn wide_context_after(haystack: &[u8], at: usize) -> Context {
    context_of_wide(utf8::decode_wide(haystack, at))
}

#[inline(always)]
const fn context_of_wide(decoded: Option<(u32, usize)>) -> Context {
    match decoded {
        Some((character, _)) if unicode::WORD_KINDS >> unicode::kind(character) & 1 != 0 => {
            Context::WideWord
        }
        Some(_) => Context::Other,
        None => Context::Invalid,
    }
}
