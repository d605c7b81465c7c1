//! Assertions about the characters on either side of a position.

/// All that an assertion can tell about one side of a position.
///
/// The runtime numbers these in the same order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    /// The start or the end of the haystack.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    /// A word character outside ASCII.
    WideWord,
    /// Any other character.
    Other,
    /// Bytes that are not UTF-8.
    Invalid,
}

impl Side {
    pub const ALL: [Side; 7] = [
        Side::Edge,
        Side::LineFeed,
        Side::CarriageReturn,
        Side::AsciiWord,
        Side::WideWord,
        Side::Other,
        Side::Invalid,
    ];
}

/// A set of [`Side`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sides(pub u8);

impl Sides {
    pub const NONE: Sides = Sides(0);
    pub const ALL: Sides = Sides(0x7F);
    pub const ASCII_WORD: Sides = Sides::of(Side::AsciiWord);
    pub const WORD: Sides = Sides::ASCII_WORD.with(Side::WideWord);

    pub const fn of(side: Side) -> Sides {
        Sides(1 << side as u8)
    }

    pub const fn with(self, side: Side) -> Sides {
        Sides(self.0 | 1 << side as u8)
    }

    pub const fn others(self) -> Sides {
        Sides(!self.0 & Sides::ALL.0)
    }

    pub const fn contains(self, side: Side) -> bool {
        self.0 >> side as u8 & 1 != 0
    }
}

/// An assertion, as the pairs of sides between which it holds: bit `8 * before + after`.
///
/// In this form assertions combine, reverse and become DFA state without a case for each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Look(pub u64);

const EDGE: Sides = Sides::of(Side::Edge);
const LINE_EDGE: Sides = EDGE.with(Side::LineFeed);
const LF: Sides = Sides::of(Side::LineFeed);
const CR: Sides = Sides::of(Side::CarriageReturn);
/// The regex crate lets `\B` and the half boundaries hold only beside valid UTF-8.
const VALID_NON_WORD: Sides = Sides::WORD.with(Side::Invalid).others();
const NON_WORD: Sides = Sides::WORD.others();
const ASCII_NON_WORD: Sides = Sides::ASCII_WORD.others();

impl Look {
    pub const NEVER: Look = Look(0);
    pub const ALWAYS: Look = Look::between(Sides::ALL, Sides::ALL);

    /// `\A`
    pub const TEXT_START: Look = Look::between(EDGE, Sides::ALL);
    /// `\z`
    pub const TEXT_END: Look = Look::between(Sides::ALL, EDGE);
    /// `(?m:^)`
    pub const LINE_START: Look = Look::between(LINE_EDGE, Sides::ALL);
    /// `(?m:$)`
    pub const LINE_END: Look = Look::between(Sides::ALL, LINE_EDGE);
    /// `(?mR:^)`
    pub const CRLF_START: Look = Look::LINE_START.or(Look::between(CR, LF.others()));
    /// `(?mR:$)`
    pub const CRLF_END: Look = Look::between(Sides::ALL, EDGE.with(Side::CarriageReturn))
        .or(Look::between(CR.others(), LF));

    /// `\b`
    pub const WORD_BOUNDARY: Look = Look::WORD_START.or(Look::WORD_END);
    /// `\B`
    pub const NOT_WORD_BOUNDARY: Look =
        Look::between(Sides::WORD, Sides::WORD).or(Look::between(VALID_NON_WORD, VALID_NON_WORD));
    /// `\b{start}` and `\<`
    pub const WORD_START: Look = Look::between(NON_WORD, Sides::WORD);
    /// `\b{end}` and `\>`
    pub const WORD_END: Look = Look::between(Sides::WORD, NON_WORD);
    /// `\b{start-half}`
    pub const WORD_START_HALF: Look = Look::between(VALID_NON_WORD, Sides::ALL);
    /// `\b{end-half}`
    pub const WORD_END_HALF: Look = Look::between(Sides::ALL, VALID_NON_WORD);

    pub const ASCII_WORD_BOUNDARY: Look = Look::ASCII_WORD_START.or(Look::ASCII_WORD_END);
    pub const ASCII_NOT_WORD_BOUNDARY: Look = Look(Look::ALWAYS.0 & !Look::ASCII_WORD_BOUNDARY.0);
    pub const ASCII_WORD_START: Look = Look::between(ASCII_NON_WORD, Sides::ASCII_WORD);
    pub const ASCII_WORD_END: Look = Look::between(Sides::ASCII_WORD, ASCII_NON_WORD);
    pub const ASCII_WORD_START_HALF: Look = Look::between(ASCII_NON_WORD, Sides::ALL);
    pub const ASCII_WORD_END_HALF: Look = Look::between(Sides::ALL, ASCII_NON_WORD);

    /// Holds where the side before is one of `before` and the side after is one of `after`.
    pub const fn between(before: Sides, after: Sides) -> Look {
        let (mut pairs, mut row) = (0, 0);
        while row < 7 {
            if before.0 >> row & 1 != 0 {
                pairs |= (after.0 as u64) << (8 * row);
            }
            row += 1;
        }
        Look(pairs)
    }

    pub const fn or(self, other: Look) -> Look {
        Look(self.0 | other.0)
    }

    pub const fn and(self, other: Look) -> Look {
        Look(self.0 & other.0)
    }

    pub const fn implies(self, other: Look) -> bool {
        self.0 & !other.0 == 0
    }

    pub const fn holds(self, before: Side, after: Side) -> bool {
        self.after(before).contains(after)
    }

    /// The sides that may come after `before`.
    pub const fn after(self, before: Side) -> Sides {
        Sides((self.0 >> (8 * before as u8)) as u8)
    }

    /// The sides that may come after some side.
    pub fn possible_after(self) -> Sides {
        Sides(self.0.to_le_bytes().iter().fold(0, |all, row| all | row))
    }

    /// The sides that may come before some side.
    pub fn possible_before(self) -> Sides {
        let possible = Side::ALL
            .into_iter()
            .filter(|&side| self.after(side).0 != 0);
        possible.fold(Sides::NONE, Sides::with)
    }

    /// The same assertion for an engine that reads backwards.
    pub fn reversed(self) -> Look {
        let columns = Side::ALL.map(|side| Look::between(self.after(side), Sides::of(side)));
        columns.into_iter().fold(Look::NEVER, Look::or)
    }

    /// Whether swapping `one` for `other`, on either side, can change the outcome.
    pub fn tells_apart(self, one: Side, other: Side) -> bool {
        const COLUMN: u64 = 0x0101_0101_0101_0101;
        self.after(one) != self.after(other)
            || (self.0 >> one as u8 ^ self.0 >> other as u8) & COLUMN != 0
    }

    /// Whether the outcome depends on decoding a character outside ASCII.
    pub fn is_unicode(self) -> bool {
        self.tells_apart(Side::Other, Side::WideWord)
            || self.tells_apart(Side::Other, Side::Invalid)
    }
}
