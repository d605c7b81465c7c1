//! The parts of reading a class that deal with characters outside ASCII. Most texts have none, so
//! they are out of line.

use super::read::{Bytes, Class, Run};
use super::{Ideographs, Letters, Wide};
use crate::kernels::{Members, Table};
use crate::table::utf8;
use crate::text::unicode;

#[inline(never)]
pub(super) fn one(class: impl Class, haystack: &[u8], at: usize) -> Option<usize> {
    let (character, width) = utf8::decode_wide_in_loop(haystack, at)?;
    class.has_wide(character).then_some(at + width)
}

/// The `narrow` members come apart, so that classes which differ only in those share this code.
#[inline(never)]
pub(super) fn run(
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

/// The longer members of a class such as `\w`: all characters of some kinds, if they start with one of the leads.
pub(super) struct OfKinds {
    leads: u64,
    kinds: u8,
}

impl OfKinds {
    pub const fn new(leads: u64, wide: Wide<'_>) -> OfKinds {
        let kinds = if let Wide::Kinds(kinds) = wide {
            kinds
        } else {
            0
        };
        OfKinds { leads, kinds }
    }
}

impl Class for &OfKinds {
    type Narrow = Bytes<0>;

    #[inline(always)]
    fn narrow(self) -> Self::Narrow {
        Bytes
    }

    #[inline(always)]
    fn may_start_wide(self, byte: u8) -> bool {
        byte >= 0x80 && self.leads >> (byte % 64) & 1 != 0
    }

    #[inline(always)]
    fn has_wide(self, character: u32) -> bool {
        self.kinds >> unicode::kind(character) & 1 != 0
    }

    #[inline(always)]
    fn letters(self, lead: u8) -> Option<Letters> {
        Wide::Kinds(self.kinds).letters(lead)?.within(self.leads)
    }

    #[inline(always)]
    fn ideographs(self) -> Option<Ideographs> {
        Wide::Kinds(self.kinds).ideographs()?.within(self.leads)
    }
}

/// [`run`] for those classes, which all share one copy.
#[inline(never)]
pub(super) fn run_of_kinds(
    narrow: &Table,
    class: &OfKinds,
    haystack: &[u8],
    at: usize,
    max: usize,
) -> Run {
    run(narrow, class, haystack, at, max)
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
