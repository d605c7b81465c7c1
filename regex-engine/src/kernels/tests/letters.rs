//! Blocks of letters against decoding one character at a time.

use std::vec::Vec;

use super::super::{LetterBlock, has_wide_look_ups};
use super::guarded_page::GuardedPage;
use crate::table::short_symbols::ShortSymbols;
use crate::table::utf8::decode_short;

/// The offset and symbol of each character that a block holds, and their length.
fn one_by_one(symbols: ShortSymbols<'_>, text: &[u8]) -> (Vec<(u8, u8)>, usize) {
    let text = &text[..text.len().min(64)];
    let (mut found, mut at) = (Vec::new(), 0);
    let page = text.iter().find(|&&byte| byte >= 0x80);
    if let Some(page @ 0xC2..0xE0) = page {
        while let Some(&first) = text
            .get(at)
            .filter(|&byte| *byte < 0x80 || byte | 1 == page | 1)
        {
            let second = text.get(at + 1).copied().unwrap_or(0);
            let Some(symbol) = symbols.get(decode_short(first, second)) else {
                break;
            };
            found.push((at as u8, symbol as u8));
            at += 1 + usize::from(first >> 7);
        }
    }
    (found, at)
}

#[test]
fn a_block_has_the_symbols_of_its_characters() {
    if !has_wide_look_ups() {
        return std::eprintln!("skipped the blocks of letters: the processor lacks AVX-512");
    }
    let (rng, mut page) = (&mut fastrand::Rng::with_seed(1), GuardedPage::new());
    let (first, second) = ([0; 0x800].map(|_| rng.u8(..)), [0; 256].map(|_| rng.u8(..)));
    let symbols = ShortSymbols {
        first: &first,
        second: &second,
    };
    let check = |text: &[u8]| {
        let (mut block, expected) = (LetterBlock::EMPTY, one_by_one(symbols, text));
        assert_eq!(block.read(symbols, text), expected.1 > 0, "{text:x?}");
        let found = block
            .offsets
            .into_iter()
            .zip(block.symbols)
            .take(block.count);
        assert_eq!((found.collect(), block.len), expected, "{text:x?}");
    };
    page.for_each_haystack(rng, b"aaaaaaaa \0\xD0\xD1\x80\xBF\xC1\xC2\xDF\xE0", check);
    for letters in [
        "aЁжя\u{47F} ",
        "é\u{80}ÿz",
        "\u{7FF}\u{780}",
        "ωωωωωωωωά ж語",
    ] {
        let letters = Vec::from_iter(letters.chars());
        let text =
            std::string::String::from_iter((0..400).map(|_| letters[rng.usize(..letters.len())]));
        (0..text.len()).for_each(|at| check(&text.as_bytes()[at..]));
    }
}
