//! Reads members of a class, and runs of them.

use core::marker::PhantomData;

use super::{ClassTable, Ideographs, Letters, Wide, wide};
use crate::kernels::{ByteSet, ConstMembers, Members};
use crate::table::entry;
use crate::table::utf8;

/// A class of single bytes: bit `b` of `LOW` is the byte `b`, and of `HIGH` the byte `0x80 + b`.
#[derive(Clone, Copy)]
pub struct Bytes<const LOW: u128, const HIGH: u128 = 0>;

impl<const LOW: u128, const HIGH: u128> ConstMembers for Bytes<LOW, HIGH> {
    const SET: ByteSet = ByteSet::new(LOW, HIGH);
}

impl<const LOW: u128, const HIGH: u128> Class for Bytes<LOW, HIGH> {
    type Narrow = Self;
    const MAY_BE_WIDE: bool = false;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }
}

/// The members of a class outside ASCII, as a type.
pub trait WideMembers {
    const WIDE: Wide<'static>;
}

/// [`Wide::Kinds`] as a type, so that the patterns that have a class such as `\w` share its code.
pub struct KindSet<const KINDS: u8>;

impl<const KINDS: u8> WideMembers for KindSet<KINDS> {
    const WIDE: Wide<'static> = Wide::Kinds(KINDS);
}

/// [`Wide::Any`] as a type.
pub struct AnyWide;

impl WideMembers for AnyWide {
    const WIDE: Wide<'static> = Wide::Any;
}

/// The bytes of a class whose longer members are all the characters that start with `LEADS`.
#[derive(Clone, Copy)]
struct TextBytes<const ASCII: u128, const LEADS: u64>;

impl<const ASCII: u128, const LEADS: u64> ConstMembers for TextBytes<ASCII, LEADS> {
    /// It has the bytes that valid text never does too, which makes for fewer ranges.
    const SET: ByteSet = ByteSet::new(
        ASCII,
        ((LEADS | 0xFFE0_0000_0000_0003) as u128) << 64 | u64::MAX as u128,
    );
}

/// A class of characters. A longer member is one of `W` that starts with the byte `0xC0 + b`, for
/// some bit `b` of `LEADS`.
pub struct Chars<const ASCII: u128, const LEADS: u64, W>(PhantomData<W>);

impl<const ASCII: u128, const LEADS: u64, W: WideMembers> Chars<ASCII, LEADS, W> {
    pub const CLASS: Self = Chars(PhantomData);

    pub const fn table(self) -> ClassTable<'static> {
        ClassTable::new(ASCII, 0, LEADS, W::WIDE)
    }
}

impl<const ASCII: u128, const LEADS: u64, W> Clone for Chars<ASCII, LEADS, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<const ASCII: u128, const LEADS: u64, W> Copy for Chars<ASCII, LEADS, W> {}

impl<const ASCII: u128, const LEADS: u64, W: WideMembers> Class for Chars<ASCII, LEADS, W> {
    type Narrow = Bytes<ASCII, 0>;

    #[inline(always)]
    fn narrow(self) -> Self::Narrow {
        Bytes
    }

    /// Rules most other scripts out of a small class, such as `\s`, without decoding.
    #[inline(always)]
    fn may_start_wide(self, byte: u8) -> bool {
        if byte < 0x80 {
            return false;
        }
        outside_ascii();
        LEADS >> (byte % 64) & 1 != 0
    }

    #[inline(always)]
    fn has_wide(self, character: u32) -> bool {
        W::WIDE.contains(character)
    }

    #[inline(always)]
    fn letters(self, lead: u8) -> Option<Letters> {
        W::WIDE.letters(lead)?.within(LEADS)
    }

    #[inline(always)]
    fn ideographs(self) -> Option<Ideographs> {
        W::WIDE.ideographs()?.within(LEADS)
    }

    #[inline(always)]
    fn wide_run(self, haystack: &[u8], at: usize, max: usize) -> Run {
        if const { matches!(W::WIDE, Wide::Any) } {
            wide::text_run(TextBytes::<ASCII, LEADS>, haystack, at, max)
        } else if const { matches!(W::WIDE, Wide::Kinds(_)) } {
            let kinds = const { &wide::OfKinds::new(LEADS, W::WIDE) };
            wide::run_of_kinds(Bytes::<ASCII, 0>::TABLE, kinds, haystack, at, max)
        } else {
            let narrow = Bytes::<ASCII, 0>::TABLE;
            wide::run(narrow, Chars::<0, LEADS, W>::CLASS, haystack, at, max)
        }
    }
}

/// Keeps the test for ASCII a branch of its own. Merged with the next, it takes six instructions.
#[cold]
#[inline]
fn outside_ascii() {}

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
        wide::run(self.narrow(), self, haystack, at, max)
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
            wide::one(self, haystack, at)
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
