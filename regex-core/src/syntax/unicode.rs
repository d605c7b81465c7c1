//! Unicode properties and simple case folding, in the engines' version of Unicode.
//!
//! Only the properties come from regex-syntax, of which Cargo may pick a release with a later version.

use std::sync::LazyLock;

use regex_aot_engine::text::unicode::{VERSION, folds};
use regex_syntax::hir::{self, HirKind};

use super::kinds::{Kind, WORD_KINDS, class_of_kinds};
use super::{ByteSet, Class, spelling};

/// The properties that a misspelling is compared with first.
const COMMON_PROPERTIES: &str = "Alphabetic Any Arabic Armenian ASCII Assigned Bengali Control \
    Currency_Symbol Cyrillic Decimal_Number Devanagari Emoji Emoji_Presentation \
    Extended_Pictographic Georgian Greek Han Hangul Hebrew Hex_Digit Hiragana Katakana Latin \
    Letter Lowercase Lowercase_Letter Mark Math Number Punctuation Separator Symbol Tamil Thai \
    Titlecase_Letter Uppercase Uppercase_Letter White_Space XID_Continue XID_Start";

/// Each two characters that are equivalent under simple case folding, both ways round, in order.
static EQUIVALENTS: LazyLock<Vec<(u32, u32)>> = LazyLock::new(|| {
    let mut by_least = Vec::from_iter(folds().map(|(member, least)| (least, member)));
    by_least.sort();
    let mut pairs = by_least.clone();
    for family in by_least.chunk_by(|one, other| one.0 == other.0) {
        for &(least, member) in family {
            let others = family.iter().map(|pair| (member, pair.1));
            pairs.push((member, least));
            pairs.extend(others.filter(|pair| pair.1 != member));
        }
    }
    pairs.sort();
    pairs
});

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
    static LATER: LazyLock<Option<Class>> = LazyLock::new(|| assigned_after(VERSION));
    let class = escape(&format!(r"\p{{{query}}}"))?;
    Some(match &*LATER {
        Some(later) => as_unassigned(later, &class),
        None => class,
    })
}

/// The characters that Unicode has gained since `version`, if regex-syntax knows of any.
fn assigned_after(version: u32) -> Option<Class> {
    escape(&format!(r"\p{{Age={}.0}}", version + 1))?;
    escape(&format!(r"[\p{{Assigned}}--\p{{Age={version}.0}}]"))
}

/// `class`, with `characters` in it just if it holds unassigned ones, as `\p{Any}` and `\p{Cn}` do.
fn as_unassigned(characters: &Class, class: &Class) -> Class {
    /// Unicode has no plans for this plane.
    const UNASSIGNED: u32 = 0x8_0000;
    match class.contains(UNASSIGNED) {
        true => class.union(characters),
        false => class.difference(characters),
    }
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
    let (pairs, mut ranges) = (&EQUIVALENTS[..], class.ranges().to_vec());
    for &(first, last) in class.ranges() {
        let from = pairs.partition_point(|pair| pair.0 < first);
        for &(_, other) in pairs[from..].iter().take_while(|pair| pair.0 <= last) {
            if other < first || other > last {
                ranges.push((other, other));
            }
        }
    }
    Class::chars(ranges)
}

/// The class that an escape sequence stands for.
fn escape(source: &str) -> Option<Class> {
    match regex_syntax::parse(source).ok()?.kind() {
        HirKind::Class(hir::Class::Unicode(class)) => {
            let ranges = class.iter().map(|r| (r.start() as u32, r.end() as u32));
            Some(Class::chars(ranges.collect()))
        }
        HirKind::Class(class) if class.is_empty() => Some(Class::none()),
        HirKind::Literal(only) => Some(Class::single(
            std::str::from_utf8(&only.0).ok()?.parse().ok()?,
        )),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Unicode 16 stands in for a version that is too new. It brought the script Garay.
    #[test]
    fn a_later_character_is_unassigned() {
        let (later, garay) = (assigned_after(15).unwrap(), 0x10D50);
        for (name, has_garay) in [
            ("Lu", false),
            ("Assigned", false),
            ("Cn", true),
            ("Any", true),
        ] {
            let class = as_unassigned(&later, &named(name));
            assert_eq!(class.contains(garay), has_garay, "{name}");
            assert_eq!(class.difference(&later), named(name).difference(&later));
        }
        assert!(!later.contains('A' as u32) && named("Lu").contains(garay));
    }

    #[test]
    fn folding_agrees_with_regex_syntax() {
        let cased = named("Changes_When_Casemapped");
        let members = cased.ranges().iter().flat_map(|range| range.0..=range.1);
        let singles = members.map(|member| format!(r"\x{{{member:X}}}"));
        for class in
            singles.chain([r"\p{Lu}", r"\p{Greek}", r"[\x00-jl-\x{10FFFF}]"].map(String::from))
        {
            let folded = escape(&class).map(|class| fold(&class));
            let wanted = escape(&format!("(?i){class}"));
            assert_eq!(folded, wanted, "{class}");
        }
    }
}
