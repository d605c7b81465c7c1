//! Makes the tables from those of regex-syntax, and compares them with the files beside this one.
//!
//! After an update of Unicode, `REGEX_AOT_WRITE_UNICODE=1` makes this test rewrite the files.

use std::vec::Vec;
use std::{env, format, fs, vec};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::{Kind, SELECTORS_PAGE, SHORT_END, VERSION, fold, kind};
use crate::table::distinct_chunks;

fn members(class: &str) -> Vec<char> {
    let HirKind::Class(Class::Unicode(class)) = regex_syntax::parse(class).unwrap().into_kind()
    else {
        panic!("{class} is no class");
    };
    let ranges = class.iter();
    ranges
        .flat_map(|range| range.start()..=range.end())
        .collect()
}

/// The kind of every character, with ASCII as [`Kind::Other`].
fn kinds() -> Vec<u8> {
    let mut kinds = vec![Kind::Other as u8; char::MAX as usize + 1];
    for (class, kind) in [
        (r"\s", Kind::Space),
        (r"\w", Kind::Letter),
        (r"\d", Kind::Digit),
    ] {
        for member in members(class)
            .into_iter()
            .filter(|member| !member.is_ascii())
        {
            kinds[member as usize] = kind as u8;
        }
    }
    kinds
}

/// Each character that has a smaller equivalent, with the smallest, in ascending order.
fn folds() -> Vec<[u32; 2]> {
    let pair = |member| {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(member, member)]);
        class.case_fold_simple();
        [member as u32, class.ranges()[0].start() as u32]
    };
    let pairs = ('\0'..='\u{1FFFF}').map(pair);
    pairs.filter(|[member, least]| least < member).collect()
}

fn encoded(numbers: &[u32], width: usize) -> Vec<u8> {
    assert!(
        numbers
            .iter()
            .all(|&number| u64::from(number) >> (8 * width) == 0)
    );
    let bytes = |number: &u32| number.to_le_bytes().into_iter().take(width);
    numbers.iter().flat_map(bytes).collect()
}

#[test]
fn the_tables_are_those_of_regex_syntax() {
    let newer = format!(r"[ab[\p{{Assigned}}--\p{{Age={VERSION}.0}}]]");
    assert_eq!(members(&newer), ['a', 'b'], "VERSION is out of date");
    let mut kinds = kinds();
    let starts = (0x80..kinds.len()).filter(|&at| at == 0x80 || kinds[at] != kinds[at - 1]);
    let stretches = Vec::from_iter(starts.map(|at| (at as u32) << 2 | u32::from(kinds[at])));
    let keys = kinds[0x80..SHORT_END as usize]
        .iter()
        .map(|kind| 0x80 + kind);
    let short_keys = Vec::from_iter((0..0x80).chain(keys));
    kinds[..SHORT_END as usize].fill(0);
    let (pages, leaves) = distinct_chunks(&kinds, 16);
    let (mut blocks, pages) = distinct_chunks(&pages, 16);
    let blank = blocks[0];
    blocks[1] = core::mem::replace(&mut blocks[SELECTORS_PAGE], blank);
    while blocks.last() == Some(&blank) {
        blocks.pop();
    }
    let pack = |four: &[u8]| four[0] | four[1] << 2 | four[2] << 4 | four[3] << 6;

    let (mut short_folds, mut long_folds) = (Vec::from_iter(0..SHORT_END), Vec::new());
    for [member, least] in folds() {
        match short_folds.get_mut(member as usize) {
            Some(entry) => *entry = least,
            None => long_folds.extend([member, least]),
        }
    }
    for (name, table) in [
        ("stretches", encoded(&stretches, 4)),
        ("short_keys", short_keys),
        ("kind_blocks", encoded(&blocks, 1)),
        ("kind_pages", encoded(&pages, 1)),
        ("kind_leaves", leaves.chunks(4).map(pack).collect()),
        ("short_folds", encoded(&short_folds, 2)),
        ("long_folds", encoded(&long_folds, 3)),
    ] {
        let path = format!("{}/src/text/unicode/{name}.bin", env!("CARGO_MANIFEST_DIR"));
        if env::var_os("REGEX_AOT_WRITE_UNICODE").is_some() {
            fs::write(&path, &table).unwrap();
        }
        assert!(fs::read(&path).unwrap() == table, "{path} is out of date");
    }
}

#[test]
fn every_character_reads_back_its_kind_and_its_fold() {
    let mut least = Vec::from_iter(0..=char::MAX as u32);
    for [member, equivalent] in folds() {
        least[member as usize] = equivalent;
    }
    for ((character, wanted), least) in (0..).zip(kinds()).zip(least) {
        assert_eq!(fold(character), least, "{character:#x}");
        assert!(
            character < 0x80 || kind(character) == wanted,
            "{character:#x}"
        );
    }
}
