//! Between the sides of an assertion and the classes and bytes that lie on them.

use crate::syntax::kinds::{ALL_KINDS, WORD_KINDS};
use crate::syntax::{ByteSet, Class, Side, Sides, Unit};

const LINE_FEED: u128 = 1 << b'\n';
const CARRIAGE_RETURN: u128 = 1 << b'\r';
const ASCII_OTHER: u128 = !(LINE_FEED | CARRIAGE_RETURN | ByteSet::ASCII_WORD.low);

/// The ASCII characters and the kinds on each side that has any.
const MEMBERS: [(Side, u128, u8); 5] = [
    (Side::LineFeed, LINE_FEED, 0),
    (Side::CarriageReturn, CARRIAGE_RETURN, 0),
    (Side::AsciiWord, ByteSet::ASCII_WORD.low, 0),
    (Side::WideWord, 0, WORD_KINDS),
    (Side::Other, ASCII_OTHER, ALL_KINDS & !WORD_KINDS),
];

/// The sides that a member of `class` can be on. A raw byte can be part of any wide character.
pub fn sides_of(class: &Class) -> Sides {
    let (ascii, is_raw) = (class.first_bytes().low, class.unit() == Unit::Byte);
    let kinds = if is_raw {
        ALL_KINDS
    } else {
        class.kinds().some
    };
    let mut sides = if is_raw {
        Sides::of(Side::Invalid)
    } else {
        Sides::NONE
    };
    for (side, side_ascii, side_kinds) in MEMBERS {
        if ascii & side_ascii != 0 || kinds & side_kinds != 0 {
            sides = sides.with(side);
        }
    }
    sides
}

/// The sides whose characters are all in `class`.
pub fn sides_covered(class: &Class) -> Sides {
    let (ascii, kinds) = (class.first_bytes().low, class.kinds().all);
    let covered = MEMBERS
        .into_iter()
        .filter(|side| side.1 & !ascii == 0 && side.2 & !kinds == 0);
    covered.fold(Sides::NONE, |sides, side| sides.with(side.0))
}

/// The bytes next to a position that has one of `sides` there, and the kinds among them.
pub(super) fn members_of(sides: Sides) -> (ByteSet, u8) {
    let (mut low, mut kinds) = (0, 0);
    for (side, side_ascii, side_kinds) in MEMBERS {
        if sides.contains(side) {
            low |= side_ascii;
            kinds |= side_kinds;
        }
    }
    let high = if kinds != 0 || sides.contains(Side::Invalid) {
        u128::MAX
    } else {
        0
    };
    (ByteSet { low, high }, kinds)
}
