//! Assertions about the characters on either side of a position.

mod read;

pub use read::{Assertion, context_after, context_before, look};

/// The look-around context: all that an assertion can tell about one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Context {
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

impl Context {
    pub const ALL: [Context; 7] = [
        Context::Edge,
        Context::LineFeed,
        Context::CarriageReturn,
        Context::AsciiWord,
        Context::WideWord,
        Context::Other,
        Context::Invalid,
    ];
}

/// A set of [`Context`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Contexts(pub u8);

impl Contexts {
    pub const NONE: Contexts = Contexts(0);
    pub const ALL: Contexts = Contexts(0x7F);
    pub const ASCII_WORD: Contexts = Contexts::of(Context::AsciiWord);
    pub const WORD: Contexts = Contexts::ASCII_WORD.with(Context::WideWord);

    pub const fn of(context: Context) -> Contexts {
        Contexts(1 << context as u8)
    }

    pub const fn with(self, context: Context) -> Contexts {
        Contexts(self.0 | 1 << context as u8)
    }

    pub const fn others(self) -> Contexts {
        Contexts(!self.0 & Contexts::ALL.0)
    }

    pub const fn contains(self, context: Context) -> bool {
        self.0 >> context as u8 & 1 != 0
    }
}

/// An assertion, as the pairs of contexts between which it holds: bit `8 * before + after`.
///
/// In this form assertions combine, reverse and become DFA state without a case for each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Look(pub u64);

const EDGE: Contexts = Contexts::of(Context::Edge);
const LINE_EDGE: Contexts = EDGE.with(Context::LineFeed);
const LF: Contexts = Contexts::of(Context::LineFeed);
const CR: Contexts = Contexts::of(Context::CarriageReturn);
/// The regex crate lets `\B` and the half boundaries hold only beside valid UTF-8.
const VALID_NON_WORD: Contexts = Contexts::WORD.with(Context::Invalid).others();
const NON_WORD: Contexts = Contexts::WORD.others();
const ASCII_NON_WORD: Contexts = Contexts::ASCII_WORD.others();

impl Look {
    pub const NEVER: Look = Look(0);
    pub const ALWAYS: Look = Look::between(Contexts::ALL, Contexts::ALL);

    /// `\A`
    pub const TEXT_START: Look = Look::between(EDGE, Contexts::ALL);
    /// `\z`
    pub const TEXT_END: Look = Look::between(Contexts::ALL, EDGE);
    /// `(?m:^)`
    pub const LINE_START: Look = Look::between(LINE_EDGE, Contexts::ALL);
    /// `(?m:$)`
    pub const LINE_END: Look = Look::between(Contexts::ALL, LINE_EDGE);
    /// `(?mR:^)`
    pub const CRLF_START: Look = Look::LINE_START.or(Look::between(CR, LF.others()));
    /// `(?mR:$)`
    pub const CRLF_END: Look = Look::between(Contexts::ALL, EDGE.with(Context::CarriageReturn))
        .or(Look::between(CR.others(), LF));

    /// `\b`
    pub const WORD_BOUNDARY: Look = Look::WORD_START.or(Look::WORD_END);
    /// `\B`
    pub const NOT_WORD_BOUNDARY: Look = Look::between(Contexts::WORD, Contexts::WORD)
        .or(Look::between(VALID_NON_WORD, VALID_NON_WORD));
    /// `\b{start}` and `\<`
    pub const WORD_START: Look = Look::between(NON_WORD, Contexts::WORD);
    /// `\b{end}` and `\>`
    pub const WORD_END: Look = Look::between(Contexts::WORD, NON_WORD);
    /// `\b{start-half}`
    pub const WORD_START_HALF: Look = Look::between(VALID_NON_WORD, Contexts::ALL);
    /// `\b{end-half}`
    pub const WORD_END_HALF: Look = Look::between(Contexts::ALL, VALID_NON_WORD);

    pub const ASCII_WORD_BOUNDARY: Look = Look::ASCII_WORD_START.or(Look::ASCII_WORD_END);
    pub const ASCII_NOT_WORD_BOUNDARY: Look = Look(Look::ALWAYS.0 & !Look::ASCII_WORD_BOUNDARY.0);
    pub const ASCII_WORD_START: Look = Look::between(ASCII_NON_WORD, Contexts::ASCII_WORD);
    pub const ASCII_WORD_END: Look = Look::between(Contexts::ASCII_WORD, ASCII_NON_WORD);
    pub const ASCII_WORD_START_HALF: Look = Look::between(ASCII_NON_WORD, Contexts::ALL);
    pub const ASCII_WORD_END_HALF: Look = Look::between(Contexts::ALL, ASCII_NON_WORD);

    /// Holds where the context before is one of `before` and the context after is one of `after`.
    pub const fn between(before: Contexts, after: Contexts) -> Look {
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

    #[inline(always)]
    pub const fn holds(self, before: Context, after: Context) -> bool {
        self.0 >> (8 * before as u8 + after as u8) & 1 != 0
    }

    /// The contexts that may come after `before`.
    pub const fn after(self, before: Context) -> Contexts {
        Contexts((self.0 >> (8 * before as u8)) as u8)
    }

    /// Whether it depends on what comes next, when it has this context `before` it.
    pub fn peeks_after(self, before: Context) -> bool {
        ![Contexts::NONE, Contexts::ALL].contains(&self.after(before))
    }

    /// Whether it can depend on what comes next.
    pub fn peeks(self) -> bool {
        Context::ALL
            .into_iter()
            .any(|before| self.peeks_after(before))
    }

    /// The contexts that may come after some context.
    pub fn possible_after(self) -> Contexts {
        Contexts(self.0.to_le_bytes().iter().fold(0, |all, row| all | row))
    }

    /// The contexts that may come before some context.
    pub fn possible_before(self) -> Contexts {
        let possible = Context::ALL
            .into_iter()
            .filter(|&context| self.after(context).0 != 0);
        possible.fold(Contexts::NONE, Contexts::with)
    }

    /// The same assertion for an engine that reads backwards.
    pub fn reversed(self) -> Look {
        let columns =
            Context::ALL.map(|context| Look::between(self.after(context), Contexts::of(context)));
        columns.into_iter().fold(Look::NEVER, Look::or)
    }

    /// Whether swapping `one` for `other`, on either side, can change the outcome.
    pub fn tells_apart(self, one: Context, other: Context) -> bool {
        const COLUMN: u64 = 0x0101_0101_0101_0101;
        self.after(one) != self.after(other)
            || (self.0 >> one as u8 ^ self.0 >> other as u8) & COLUMN != 0
    }

    /// Whether the outcome depends on decoding a character outside ASCII.
    pub fn is_unicode(self) -> bool {
        self.tells_apart(Context::Other, Context::WideWord)
            || self.tells_apart(Context::Other, Context::Invalid)
    }
}
