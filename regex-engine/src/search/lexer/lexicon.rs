//! The boundary between a generated lexer and the iterator that drives it.

use crate::automata::alphabet::{Alphabet, Read};
use crate::automata::dfa::Dfa;
use crate::search::cursor::Cursor;
use crate::search::entry::Entry;
use crate::search::program::Program;
use crate::table::utf8;
use crate::text::look::Context;

/// A match that starts where the search did, and is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub rule: usize,
    pub end: usize,
}

pub type Longest = fn(&[u8], usize) -> Option<Lexeme>;

/// The rules of a lexer. Each function takes valid UTF-8, and a boundary before its end.
pub trait Lexicon {
    /// An anchored automaton for most of the rules, which reports the earliest that matches.
    const DFA: Option<&'static Dfa<'static>> = None;
    const OTHERS: &'static [Longest] = &[];

    /// The longest match, where that is easy to tell.
    fn shortcut(_text: &[u8], _at: usize) -> Option<Lexeme> {
        None
    }

    /// Writes the groups of a token. `false` means that the caller must find them, by matching the
    /// token as a whole text.
    fn groups(
        _rule: usize,
        _text: &[u8],
        _start: usize,
        _end: usize,
        _offsets: &mut [[usize; 2]],
    ) -> bool {
        false
    }
}

impl Lexeme {
    /// The match of a search that gives an empty one at `at` when it has no other there.
    pub fn of_search(rule: usize, search: Entry<'_>, text: &[u8], at: usize) -> Option<Lexeme> {
        let span = search.find(text, at, &mut Cursor::fresh())?;
        let end = span.end();
        // After a `(*SKIP)` the match lies further on.
        (span.start() == at && end > at).then_some(Lexeme { rule, end })
    }

    /// The greater wins.
    pub(crate) fn rank(&self) -> (usize, core::cmp::Reverse<usize>) {
        (self.end, core::cmp::Reverse(self.rule))
    }
}

/// Writes the groups of the match that `program` finds at `start`.
#[inline(always)]
pub fn token_groups(program: Program, text: &[u8], start: usize, offsets: &mut [[usize; 2]]) {
    let slots = offsets[..program.names.len()].as_flattened_mut();
    program
        .main
        .captures(text, start, &mut Cursor::fresh(), slots);
}

/// `text` up to the end of the character that starts at `at`, if one does.
#[inline]
pub fn through_next_character(text: &[u8], at: usize) -> Option<&[u8]> {
    text.get(..at + utf8::width_of(*text.get(at)?))
}

/// The symbol at `at`, where the end of the text is one of no width.
#[inline(always)]
pub(crate) fn read_or_end(alphabet: &Alphabet<'_>, text: &[u8], at: usize) -> Read {
    if at < text.len() {
        return alphabet.read_any(text, at);
    }
    Read {
        symbol: alphabet.of_context(Context::Edge),
        width: 0,
    }
}
