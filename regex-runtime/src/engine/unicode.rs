//! The Unicode facts that all patterns share. The compiler writes the tables, so the two cannot
//! disagree about the Unicode version.

regex_aot_macro::unicode_tables!();

/// The least kind of a word character.
pub const FIRST_WORD_KIND: u8 = 2;

/// 0 for other characters, 1 for `\s`, 2 for `\w` without `\d`, and 3 for `\d`.
#[inline(always)]
pub const fn kind(character: u32) -> u8 {
    let character = character as usize;
    if character < SHORT_KINDS.len() {
        return SHORT_KINDS[character];
    }
    long_kind(character)
}

/// Blocks of 4,096 characters hold pages of 128, whose leaves have two bits for each.
#[inline(never)]
const fn long_kind(character: usize) -> u8 {
    let block = KIND_BLOCKS[(character >> 12) % KIND_BLOCKS.len()] as usize;
    let leaf = KIND_PAGES[block * 32 + (character >> 7) % 32] as usize;
    KIND_LEAVES[leaf * 32 + character % 128 / 4] >> (character % 4 * 2) & 3
}

/// The least character that equals `character` under simple case folding.
#[inline]
pub fn fold(character: u32) -> u32 {
    if let Some(&folded) = SHORT_FOLDS.as_chunks().0.get(character as usize) {
        return u16::from_le_bytes(folded).into();
    }
    let value = |bytes: &[u8]| u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0]);
    let pairs = LONG_FOLDS.as_chunks::<6>().0;
    match pairs.binary_search_by_key(&character, |pair| value(pair)) {
        Ok(index) => value(&pairs[index][3..]),
        Err(_) => character,
    }
}
