//! Unicode properties and simple case folding, from the tables of regex-syntax.

use std::sync::LazyLock;

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

use super::kinds::{Kind, WORD_KINDS, class_of_kinds};
use super::{ByteSet, Class, spelling};

/// The properties that a misspelling is compared with first.
const COMMON_PROPERTIES: &str = "Alphabetic Any Arabic Armenian ASCII Assigned Bengali Control \
    Currency_Symbol Cyrillic Decimal_Number Devanagari Emoji Emoji_Presentation \
    Extended_Pictographic Georgian Greek Han Hangul Hebrew Hex_Digit Hiragana Katakana Latin \
    Letter Lowercase Lowercase_Letter Mark Math Number Punctuation Separator Symbol Tamil Thai \
    Titlecase_Letter Uppercase Uppercase_Letter White_Space XID_Continue XID_Start";

/// Holds every character that folds to another. Folding looks at no others.
static CASED: LazyLock<Class> = LazyLock::new(|| named("Changes_When_Casemapped"));

/// `\w`. Like `\d` and `\s` it comes from the engines' table, so that it agrees with `\b`.
pub fn word() -> Class {
    static WORD: LazyLock<Class> = LazyLock::new(|| with_kinds(ByteSet::ASCII_WORD, WORD_KINDS));
    WORD.clone()
}

/// `\d`
pub fn digit() -> Class {
    static DIGIT: LazyLock<Class> =
        LazyLock::new(|| with_kinds(ByteSet::range(b'0', b'9'), 1 << Kind::Digit as u8));
    DIGIT.clone()
}

/// `\s`
pub fn space() -> Class {
    static SPACE: LazyLock<Class> = LazyLock::new(|| {
        with_kinds(
            ByteSet::range(b'\t', b'\r') | ByteSet::single(b' '),
            1 << Kind::Space as u8,
        )
    });
    SPACE.clone()
}

fn with_kinds(ascii: ByteSet, kinds: u8) -> Class {
    class_of_kinds(kinds).union(&Class::bytes(ascii))
}

/// The class `\p{query}`, if there is one.
pub(super) fn property(query: &str) -> Option<Class> {
    escape(&format!(r"\p{{{query}}}"))
}

/// A property that is known to exist.
pub(super) fn named(name: &str) -> Class {
    property(name).expect("a built-in property")
}

/// A query like `query` that names a property.
pub(super) fn similar_property(query: &str) -> Option<String> {
    let (key, value) = query.split_at(query.find([':', '=']).map_or(0, |at| at + 1));
    let common = spelling::closest(value, COMMON_PROPERTIES.split(' '));
    let mut guesses = Vec::from_iter(common.map(|name| format!("{key}{name}")));
    // Nearly every short string is one edit from some abbreviation.
    if query.is_ascii() && (4..=40).contains(&query.len()) {
        let mut neighbours = spelling::neighbours(query);
        neighbours.sort_by_key(|guess| std::cmp::Reverse(guess.len()));
        guesses.extend(neighbours);
    }
    guesses.into_iter().find(|guess| property(guess).is_some())
}

/// `class` with every character that is equivalent to a member under simple case folding.
pub(crate) fn fold(class: &Class) -> Class {
    let count = |class: &Class| -> u32 { class.ranges().iter().map(|r| r.1 - r.0 + 1).sum() };
    if count(class) <= 128 {
        return Class::chars(equivalents(class.ranges()));
    }
    let inside = CASED.intersection(class);
    let outside = CASED.difference(&inside);
    // Folding takes time for each character, so start from the side that has few.
    let reached = if count(&outside) * 4 < count(&inside) {
        let bordering = Class::chars(equivalents(outside.ranges())).intersection(&inside);
        equivalents(bordering.ranges())
    } else {
        equivalents(inside.ranges())
    };
    class.union(&Class::chars(reached))
}

/// The characters in `ranges` and their equivalents, in ascending order.
fn equivalents(ranges: &[(u32, u32)]) -> Vec<(u32, u32)> {
    let mut class = ClassUnicode::new(ranges.iter().filter_map(|&(first, last)| {
        Some(ClassUnicodeRange::new(
            char::from_u32(first)?,
            char::from_u32(last)?,
        ))
    }));
    class.case_fold_simple();
    ranges_of(&class)
}

fn ranges_of(class: &ClassUnicode) -> Vec<(u32, u32)> {
    let ranges = class.ranges().iter();
    ranges
        .map(|range| (range.start() as u32, range.end() as u32))
        .collect()
}

/// The class that an escape sequence stands for.
fn escape(source: &str) -> Option<Class> {
    match regex_syntax::parse(source).ok()?.kind() {
        HirKind::Class(hir::Class::Unicode(class)) => Some(Class::chars(ranges_of(class))),
        HirKind::Class(class) if class.is_empty() => Some(Class::none()),
        HirKind::Literal(only) => Some(Class::single(
            std::str::from_utf8(&only.0).ok()?.parse().ok()?,
        )),
        _ => None,
    }
}
