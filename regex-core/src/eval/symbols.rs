//! Reads a haystack as the symbols of an alphabet.

use std::sync::OnceLock;

use super::text::{first_char, last_char};
use crate::automata::{Alphabet, Symbol};
use crate::syntax::Side;

const PAGE: usize = 256;

pub struct Symbols {
    pub alphabet: Alphabet,
    sides: [Symbol; Side::ALL.len()],
    /// The symbols of the characters below U+10000, a page at a time as the text needs them.
    pages: Vec<OnceLock<Box<[Symbol; PAGE]>>>,
}

impl Symbols {
    pub fn new(alphabet: Alphabet) -> Symbols {
        let pages = if alphabet.wide.is_some() { PAGE } else { 0 };
        Symbols {
            sides: Side::ALL.map(|side| alphabet.of_side(side)),
            pages: vec![OnceLock::new(); pages],
            alphabet,
        }
    }

    pub fn of_side(&self, side: Side) -> Symbol {
        self.sides[side as usize]
    }

    /// The symbol that starts at `at`, before the end, and its length. None for invalid UTF-8.
    #[inline]
    pub fn read(&self, text: &[u8], at: usize) -> Option<(Symbol, usize)> {
        match self.alphabet.narrow.get(usize::from(text[at])) {
            Some(&symbol) => Some((symbol, 1)),
            None => first_char(&text[at..]).map(|found| self.of_wide(found)),
        }
    }

    /// The symbol that `text`, which is not empty, ends with.
    pub fn read_last(&self, text: &[u8]) -> Option<(Symbol, usize)> {
        match self.alphabet.narrow.get(usize::from(text[text.len() - 1])) {
            Some(&symbol) => Some((symbol, 1)),
            None => last_char(text).map(|found| self.of_wide(found)),
        }
    }

    #[inline]
    fn of_wide(&self, character: char) -> (Symbol, usize) {
        let (number, index) = (character as usize / PAGE, character as usize % PAGE);
        let symbol = match self.pages.get(number) {
            Some(page) => page.get_or_init(|| self.page(number))[index],
            None => self.alphabet.of_wide(character),
        };
        (symbol, character.len_utf8())
    }

    fn page(&self, number: usize) -> Box<[Symbol; PAGE]> {
        Box::new(std::array::from_fn(|index| {
            let character = char::from_u32((number * PAGE + index) as u32);
            self.alphabet.of_wide(character.unwrap_or_default())
        }))
    }
}
