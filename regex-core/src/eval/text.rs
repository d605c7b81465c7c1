//! Reads characters, classes and assertions from bytes that need not be UTF-8.

use std::sync::LazyLock;

use super::state::Cells;
use crate::syntax::kinds::{Kind, STRETCHES};
use crate::syntax::{Backref, ByteSet, Class, Fold, Look, Side, unicode};

pub fn splits_character(text: &[u8], at: usize) -> bool {
    text.get(at).is_some_and(|byte| byte & 0xC0 == 0x80)
}

pub fn comes_next(bytes: ByteSet, text: &[u8], at: usize) -> bool {
    text.get(at).is_some_and(|&byte| bytes.contains(byte))
}

/// The character that `bytes` start with.
#[inline]
pub fn first_char(bytes: &[u8]) -> Option<char> {
    match *bytes {
        [lead @ 0xC2..=0xDF, last @ 0x80..=0xBF, ..] => {
            char::from_u32(u32::from(lead & 0x1F) << 6 | u32::from(last & 0x3F))
        }
        _ => {
            let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next()?;
            chunk.valid().chars().next()
        }
    }
}

/// The character that `bytes` end with.
pub fn last_char(bytes: &[u8]) -> Option<char> {
    let start = last_lead(bytes)?;
    first_char(&bytes[start..]).filter(|found| start + found.len_utf8() == bytes.len())
}

/// Where the last encoding in `bytes` would start.
pub fn last_lead(bytes: &[u8]) -> Option<usize> {
    let (last, floor) = (bytes.len().checked_sub(1)?, bytes.len().saturating_sub(4));
    let lead = (floor..=last).rfind(|&at| !splits_character(bytes, at));
    Some(lead.unwrap_or(floor))
}

/// The end of the member of `class` that starts at `at`.
#[inline]
pub fn read(class: &Class, text: &[u8], at: usize) -> Option<usize> {
    let byte = *text.get(at)?;
    if byte.is_ascii() || !class.is_wide() {
        return class.first_bytes().contains(byte).then_some(at + 1);
    }
    let found = first_char(&text[at..])?;
    class.contains(found.into()).then(|| at + found.len_utf8())
}

/// The start of the member of `class` that ends at `at`.
pub fn read_back(class: &Class, text: &[u8], at: usize) -> Option<usize> {
    let byte = *text[..at].last()?;
    if byte.is_ascii() || !class.is_wide() {
        return class.first_bytes().contains(byte).then_some(at - 1);
    }
    let found = last_char(&text[..at])?;
    class.contains(found.into()).then(|| at - found.len_utf8())
}

/// The least position, down to `floor`, from which only `bytes` lead to `at`.
pub fn run_back(bytes: ByteSet, text: &[u8], floor: usize, mut at: usize) -> usize {
    while at > floor && bytes.contains(text[at - 1]) {
        at -= 1;
    }
    at
}

pub fn holds(look: Look, text: &[u8], at: usize) -> bool {
    look.holds(side_before(text, at), side_after(text, at))
}

/// As in the regex crate, stray continuation bytes take the side of the character before them.
#[inline]
pub fn side_before(text: &[u8], at: usize) -> Side {
    match text[..at].last() {
        None => Side::Edge,
        Some(&byte @ ..0x80) => side_of_ascii(byte),
        Some(_) => {
            side_of_wide(last_lead(&text[..at]).and_then(|lead| first_char(&text[lead..at])))
        }
    }
}

#[inline]
pub fn side_after(text: &[u8], at: usize) -> Side {
    match text.get(at) {
        None => Side::Edge,
        Some(&byte @ ..0x80) => side_of_ascii(byte),
        Some(_) => side_of_wide(first_char(&text[at..])),
    }
}

fn side_of_ascii(byte: u8) -> Side {
    match byte {
        b'\n' => Side::LineFeed,
        b'\r' => Side::CarriageReturn,
        _ if ByteSet::ASCII_WORD.contains(byte) => Side::AsciiWord,
        _ => Side::Other,
    }
}

fn side_of_wide(character: Option<char>) -> Side {
    let Some(character) = character else {
        return Side::Invalid;
    };
    let is_word = if character.is_ascii() {
        ByteSet::ASCII_WORD.contains(character as u8)
    } else {
        let after = STRETCHES.partition_point(|stretch| stretch.0 <= character.into());
        matches!(STRETCHES[after - 1].1, Kind::Letter | Kind::Digit)
    };
    if is_word { Side::WideWord } else { Side::Other }
}

/// The text of the group that `reference` names, if it is set.
pub fn referenced<'t>(reference: Backref, cells: &Cells, text: &'t [u8]) -> Option<&'t [u8]> {
    let slot = 2 * reference.group.0 as usize;
    text.get(cells.get(slot)..cells.get(slot + 1))
}

/// The end of a copy of `group` at `at`.
pub fn copy_end(mut group: &[u8], fold: Fold, text: &[u8], mut at: usize) -> Option<usize> {
    if fold != Fold::Unicode {
        let copy = text.get(at..at + group.len())?;
        let is_same = copy == group || (fold == Fold::Ascii && copy.eq_ignore_ascii_case(group));
        return is_same.then_some(at + group.len());
    }
    while let Some((wanted, width)) = folded(group) {
        at += folded(&text[at..]).filter(|found| found.0 == wanted)?.1;
        group = &group[width..];
    }
    Some(at)
}

/// The least equivalent of the first character, or else the invalid byte; and its length.
fn folded(bytes: &[u8]) -> Option<(Result<u32, u8>, usize)> {
    static PAIRS: LazyLock<Vec<(u32, u32)>> = LazyLock::new(unicode::fold_pairs);
    let byte = *bytes.first()?;
    if byte.is_ascii() {
        return Some((Ok(byte.to_ascii_uppercase().into()), 1));
    }
    Some(first_char(bytes).map_or((Err(byte), 1), |character| {
        let index = PAIRS.binary_search_by_key(&character.into(), |pair| pair.0);
        let least = index.map_or(character.into(), |index| PAIRS[index].1);
        (Ok(least), character.len_utf8())
    }))
}
