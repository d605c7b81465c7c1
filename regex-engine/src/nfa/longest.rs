//! The longest match at one position, for a lexer.

use super::{Between, Nfa, Op};
use crate::PatternId;
use crate::alphabet::Read;
use crate::lexer::{Lexeme, read_or_end};

impl Nfa<'_> {
    /// The longest match at `start`, of the earliest rule. `N` words hold a bit for each state.
    pub fn longest<const N: usize>(&self, text: &[u8], start: usize) -> Option<Lexeme> {
        let (mut found, mut at) = (None, start);
        let mut states = [0; N];
        insert(&mut states, self.start);
        while states != [0; N] {
            let Read { symbol, width } = read_or_end(self.alphabet, text, at);
            let rule = self.step_all(&mut states, self.between(text, at), symbol);
            if let Some(rule) = rule.filter(|_| at > start) {
                found = Some(Lexeme { rule, end: at });
            }
            at += width;
        }
        found
    }

    /// Replaces `states` with those after `symbol`, and gives the earliest rule that matches before
    /// it. The set doubles as the work list, since no thread is preferred to another.
    fn step_all<const N: usize>(
        &self,
        states: &mut [u64; N],
        between: Between,
        symbol: usize,
    ) -> Option<usize> {
        let (mut done, mut next_states, mut earliest) = ([0; N], [0; N], None::<usize>);
        let mut word = 0;
        while word < N {
            let waiting = states[word] & !done[word];
            if waiting == 0 {
                word += 1;
                continue;
            }
            let state = 64 * word + waiting.trailing_zeros() as usize;
            insert(&mut done, state);
            let mut follow = |next: usize| {
                insert(states, next);
                word = word.min(next / 64);
            };
            match self.op(state) {
                Op::Accept(PatternId(rule)) => {
                    earliest = Some(earliest.unwrap_or(usize::MAX).min(rule as usize))
                }
                Op::Read { next } if self.reads(state, symbol) => insert(&mut next_states, next),
                Op::Split { first, second } => [first, second].into_iter().for_each(follow),
                Op::Look { look, next } if between.satisfies(look) => follow(next),
                Op::Save { next, .. } => follow(next),
                Op::Read { .. } | Op::Look { .. } => {}
            }
        }
        *states = next_states;
        earliest
    }
}

fn insert(states: &mut [u64], state: usize) {
    states[state / 64] |= 1 << (state % 64);
}
