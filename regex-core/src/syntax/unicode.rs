//! Unicode properties and simple case folding, from the tables of regex-syntax.

use std::sync::LazyLock;

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

use super::{Class, spelling};

/// The properties that a misspelling is compared with first.
const COMMON_PROPERTIES: &str = "Alphabetic Any Arabic Armenian ASCII Assigned Bengali Control \
    Currency_Symbol Cyrillic Decimal_Number Devanagari Emoji Emoji_Presentation \
    Extended_Pictographic Georgian Greek Han Hangul Hebrew Hex_Digit Hiragana Katakana Latin \
    Letter Lowercase Lowercase_Letter Mark Math Number Punctuation Separator Symbol Tamil Thai \
    Titlecase_Letter Uppercase Uppercase_Letter White_Space XID_Continue XID_Start";

/// Holds every character that folds to another. Folding looks at no others.
static CASED: LazyLock<Class> = LazyLock::new(|| named("Changes_When_Casemapped"));

/// `\w`
pub fn word() -> Class {
    static WORD: LazyLock<Class> = LazyLock::new(|| escape(r"\w").expect("a built-in class"));
    WORD.clone()
}

/// `\d`
pub fn digit() -> Class {
    static DIGIT: LazyLock<Class> = LazyLock::new(|| named("Decimal_Number"));
    DIGIT.clone()
}

/// `\s`
pub fn space() -> Class {
    static SPACE: LazyLock<Class> = LazyLock::new(|| named("White_Space"));
    SPACE.clone()
}

/// Each character that has a smaller equivalent under simple case folding, with the smallest
/// such, in ascending order.
pub fn fold_pairs() -> Vec<(u32, u32)> {
    let pairs = members(&CASED).map(|member| (member, equivalents(&[(member, member)])[0].0));
    pairs.filter(|(member, least)| least < member).collect()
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
pub(super) fn fold(class: &Class) -> Class {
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

fn members(class: &Class) -> impl Iterator<Item = u32> {
    class.ranges().iter().flat_map(|range| range.0..=range.1)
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
        HirKind::Literal(only) => Some(Class::single(str::from_utf8(&only.0).ok()?.parse().ok()?)),
        _ => None,
    }
}
