//! Classes as types, whose tests and runs are specialised by their constants.

use core::marker::PhantomData;

use super::read::{Class, Run, wide_run};
use super::{ClassTable, Ideographs, Letters, Wide};
use crate::kernels::{ByteSet, ConstMembers, Members, Table};
use crate::table::utf8;
use crate::text::unicode;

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
            text_run(TextBytes::<ASCII, LEADS>, haystack, at, max)
        } else if const { matches!(W::WIDE, Wide::Kinds(_)) } {
            let kinds = const { &OfKinds::new(LEADS, W::WIDE) };
            run_of_kinds(Bytes::<ASCII, 0>::TABLE, kinds, haystack, at, max)
        } else {
            let narrow = Bytes::<ASCII, 0>::TABLE;
            wide_run(narrow, Chars::<0, LEADS, W>::CLASS, haystack, at, max)
        }
    }
}

/// Keeps the test for ASCII a branch of its own. Merged with the next, it takes six instructions.
#[cold]
#[inline]
fn outside_ascii() {}

/// The longer members of a class such as `\w`: all characters of some kinds, if they start with one of the leads.
struct OfKinds {
    leads: u64,
    kinds: u8,
}

impl OfKinds {
    const fn new(leads: u64, wide: Wide<'_>) -> OfKinds {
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

/// [`wide_run`] for those classes, which all share one copy.
#[inline(never)]
fn run_of_kinds(narrow: &Table, class: &OfKinds, haystack: &[u8], at: usize, max: usize) -> Run {
    wide_run(narrow, class, haystack, at, max)
}

/// [`wide_run`] in valid UTF-8, for a class that its `bytes` decide. No character is shorter than a
/// byte, so taking as many bytes as there are characters left never takes too much.
#[inline(never)]
fn text_run(bytes: impl Members, haystack: &[u8], mut at: usize, max: usize) -> Run {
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
