//! The longest match at one position, for a lexer.

use super::lexicon::{Lexeme, read_or_end};
use crate::automata::alphabet::Read;
use crate::automata::nfa::{Nfa, insert};
use crate::table::PatternId;

impl Nfa<'_> {
    /// The longest match at `start`, of the earliest rule. `N` words hold a bit for each state.
    pub fn longest<const N: usize>(&self, text: &[u8], start: usize) -> Option<Lexeme> {
        let (mut found, mut at) = (None, start);
        let mut states = [0; N];
        insert(&mut states, self.start);
        while states != [0; N] {
            let Read { symbol, width } = read_or_end(self.alphabet, text, at);
            let mut next = [0; N];
            let rule = self.step_set(
                [&mut states, &mut [0; N], &mut next],
                self.between(text, at),
                symbol,
            );
            if let Some(PatternId(rule)) = rule.filter(|_| at > start) {
                found = Some(Lexeme {
                    rule: rule as usize,
                    end: at,
                });
            }
            (states, at) = (next, at + width);
        }
        found
    }
}
