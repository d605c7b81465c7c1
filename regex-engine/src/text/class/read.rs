//! Reads members of a class, and runs of them. Most texts are ASCII, so the rest is read out of line.

use super::{ClassTable, Ideographs, Letters};
use crate::kernels::Members;
use crate::table::entry;
use crate::table::utf8;

/// Where a run of a class ends, and how many members it has.
#[derive(Clone, Copy)]
pub struct Run {
    pub end: usize,
    pub count: usize,
}

/// A class of characters or of bytes.
pub trait Class: Copy {
    type Narrow: Members;
    /// False spares rustc the code for longer members.
    const MAY_BE_WIDE: bool = true;

    /// The members that take one byte.
    fn narrow(self) -> Self::Narrow;

    /// Whether a longer member might start with `byte`.
    #[inline(always)]
    fn may_start_wide(self, _byte: u8) -> bool {
        false
    }

    /// Whether a character outside ASCII is a member, if its first byte allows.
    #[inline(always)]
    fn has_wide(self, _character: u32) -> bool {
        false
    }

    /// A range of members that is likely to hold the letters around one that starts with `lead`.
    #[inline(always)]
    fn letters(self, _lead: u8) -> Option<Letters> {
        None
    }

    /// A range of members that is likely to hold most of an East Asian text.
    #[inline(always)]
    fn ideographs(self) -> Option<Ideographs> {
        None
    }

    /// [`Class::counted_run`] once a byte outside ASCII has turned up.
    #[inline(always)]
    fn wide_run(self, haystack: &[u8], at: usize, max: usize) -> Run {
        wide_run(self.narrow(), self, haystack, at, max)
    }

    /// Whether a one-byte member comes at `at`.
    #[inline(always)]
    fn is_at(self, haystack: &[u8], at: usize) -> bool {
        at < haystack.len() && self.narrow().contains(haystack[at])
    }

    /// The end of the member that starts at `at`.
    #[inline(always)]
    fn one(self, haystack: &[u8], at: usize) -> Option<usize> {
        if at >= haystack.len() {
            None
        } else if self.narrow().contains(haystack[at]) {
            Some(at + 1)
        } else if Self::MAY_BE_WIDE && self.may_start_wide(haystack[at]) {
            wide_one(self, haystack, at)
        } else {
            None
        }
    }

    /// The start of the member that ends at `at`.
    #[inline]
    fn one_back(self, haystack: &[u8], at: usize) -> Option<usize> {
        let byte = *haystack.get(at.wrapping_sub(1))?;
        if self.narrow().contains(byte) {
            Some(at - 1)
        } else if Self::MAY_BE_WIDE && byte >= 0x80 {
            let (character, width) = utf8::decode_wide_before(haystack, at)?;
            (self.may_start_wide(entry(haystack, at - width)) && self.has_wide(character))
                .then_some(at - width)
        } else {
            None
        }
    }

    /// The end of exactly `count` members. For a few, this beats a vector load.
    #[inline(always)]
    fn exactly(self, haystack: &[u8], at: usize, count: usize) -> Option<usize> {
        let (mut all, mut bits) = (true, 0);
        for &byte in haystack.get(at..)?.get(..count)? {
            all &= self.narrow().contains(byte);
            bits |= byte;
        }
        if all {
            Some(at + count)
        } else if Self::MAY_BE_WIDE && bits >= 0x80 {
            let run = self.wide_run(haystack, at, count);
            (run.count == count).then_some(run.end)
        } else {
            None
        }
    }

    /// The end of the longest run of members.
    #[inline]
    fn run(self, haystack: &[u8], at: usize) -> usize {
        let end = self.narrow().run_until(haystack, at, usize::MAX);
        if Self::MAY_BE_WIDE && end < haystack.len() && self.may_start_wide(haystack[end]) {
            self.wide_run(haystack, end, usize::MAX).end
        } else {
            end
        }
    }

    /// The longest run of at most `max` members.
    #[inline]
    fn counted_run(self, haystack: &[u8], at: usize, max: usize) -> Run {
        let end = self
            .narrow()
            .run_until(haystack, at, at.saturating_add(max));
        let count = end - at;
        if Self::MAY_BE_WIDE && end < haystack.len() && self.may_start_wide(haystack[end]) {
            let more = self.wide_run(haystack, end, max - count);
            Run {
                end: more.end,
                count: count + more.count,
            }
        } else {
            Run { end, count }
        }
    }

    /// The start of the longest run of one-byte members in `floor..at` that ends at `at`.
    #[inline]
    fn run_back(self, haystack: &[u8], floor: usize, at: usize) -> usize {
        self.narrow().run_back_to(haystack, floor, at)
    }
}

#[inline(never)]
fn wide_one(class: impl Class, haystack: &[u8], at: usize) -> Option<usize> {
    let (character, width) = utf8::decode_wide_in_loop(haystack, at)?;
    class.has_wide(character).then_some(at + width)
}

/// The `narrow` members come apart, so that classes which differ only in those share this code.
#[inline(never)]
pub(super) fn wide_run(
    narrow: impl Members,
    class: impl Class,
    haystack: &[u8],
    mut at: usize,
    max: usize,
) -> Run {
    let mut left = max;
    while let Some(&byte) = haystack.get(at).filter(|_| left > 0) {
        if narrow.contains(byte) {
            (at, left) = (at + 1, left - 1);
            continue;
        }
        if !class.may_start_wide(byte) {
            break;
        }
        let (count, width) = match byte {
            ..0xE0 => (
                class.letters(byte).map(|own| own.count(haystack, at, left)),
                2,
            ),
            _ => (
                class.ideographs().map(|own| own.count(haystack, at, left)),
                3,
            ),
        };
        (at, left) = match count {
            Some(count @ 1..) => (at + width * count, left - count),
            _ => match utf8::decode_wide_in_loop(haystack, at) {
                Some((character, width)) if class.has_wide(character) => (at + width, left - 1),
                _ => break,
            },
        };
    }
    Run {
        end: at,
        count: max - left,
    }
}

impl Members for &ClassTable<'_> {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        self.narrow[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }
}

impl Class for &ClassTable<'_> {
    type Narrow = Self;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    fn may_start_wide(self, byte: u8) -> bool {
        byte >= 0x80 && self.leads >> (byte % 64) & 1 != 0
    }

    #[inline(always)]
    fn has_wide(self, character: u32) -> bool {
        self.wide.contains(character)
    }

    #[inline(always)]
    fn letters(self, lead: u8) -> Option<Letters> {
        self.wide.letters(lead)?.within(self.leads)
    }

    #[inline(always)]
    fn ideographs(self) -> Option<Ideographs> {
        self.wide.ideographs()?.within(self.leads)
    }
}
