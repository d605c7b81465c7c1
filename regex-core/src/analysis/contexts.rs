//! Between the contexts of an assertion and the classes and bytes that lie on them.

use crate::syntax::kinds::{ALL_KINDS, WORD_KINDS};
use crate::syntax::{ByteSet, Class, Context, Contexts, Unit};

const LINE_FEED: u128 = 1 << b'\n';
const CARRIAGE_RETURN: u128 = 1 << b'\r';
const ASCII_OTHER: u128 = !(LINE_FEED | CARRIAGE_RETURN | ByteSet::ASCII_WORD.low);

/// The ASCII characters and the kinds on each side that has any.
const MEMBERS: [(Context, u128, u8); 5] = [
    (Context::LineFeed, LINE_FEED, 0),
    (Context::CarriageReturn, CARRIAGE_RETURN, 0),
    (Context::AsciiWord, ByteSet::ASCII_WORD.low, 0),
    (Context::WideWord, 0, WORD_KINDS),
    (Context::Other, ASCII_OTHER, ALL_KINDS & !WORD_KINDS),
];

/// The contexts that a member of `class` can be on. A raw byte can be part of any wide character.
pub fn contexts_of(class: &Class) -> Contexts {
    let (ascii, is_raw) = (class.first_bytes().low, class.unit() == Unit::Byte);
    let kinds = if is_raw {
        ALL_KINDS
    } else {
        class.kinds().some
    };
    let mut contexts = if is_raw {
        Contexts::of(Context::Invalid)
    } else {
        Contexts::NONE
    };
    for (context, context_ascii, context_kinds) in MEMBERS {
        if ascii & context_ascii != 0 || kinds & context_kinds != 0 {
            contexts = contexts.with(context);
        }
    }
    contexts
}

/// The contexts whose characters are all in `class`.
pub fn contexts_covered(class: &Class) -> Contexts {
    let (ascii, kinds) = (class.first_bytes().low, class.kinds().all);
    let covered = MEMBERS
        .into_iter()
        .filter(|context| context.1 & !ascii == 0 && context.2 & !kinds == 0);
    covered.fold(Contexts::NONE, |contexts, context| contexts.with(context.0))
}

/// The bytes next to a position that has one of `contexts` there, and the kinds among them.
pub(super) fn members_of(contexts: Contexts) -> (ByteSet, u8) {
    let (mut low, mut kinds) = (0, 0);
    for (context, context_ascii, context_kinds) in MEMBERS {
        if contexts.contains(context) {
            low |= context_ascii;
            kinds |= context_kinds;
        }
    }
    let high = if kinds != 0 || contexts.contains(Context::Invalid) {
        u128::MAX
    } else {
        0
    };
    (ByteSet { low, high }, kinds)
}
