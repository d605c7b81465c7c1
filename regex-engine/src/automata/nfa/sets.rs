//! Steps a set of states, for questions to which the order of paths does not matter.

use super::{Between, Nfa, Op, insert};
use crate::table::PatternId;

impl Nfa<'_> {
    /// Adds the states after `symbol` to `next`, and gives the earliest pattern that matches before
    /// it. `states` doubles as the work list, and `done` starts empty. All three have one length.
    pub(crate) const fn step_set(
        &self,
        [states, done, next]: [&mut [u64]; 3],
        between: Between,
        symbol: usize,
    ) -> Option<PatternId> {
        let (mut earliest, mut word, words) = (None, 0, states.len());
        while word < words {
            let waiting = states[word] & !done[word];
            if waiting == 0 {
                word += 1;
                continue;
            }
            let state = 64 * word + waiting.trailing_zeros() as usize;
            insert(done, state);
            let (first, second) = match self.op(state) {
                Op::Accept(pattern) => {
                    if !matches!(earliest, Some(PatternId(known)) if known < pattern.0) {
                        earliest = Some(pattern);
                    }
                    continue;
                }
                Op::Read { next: later } if self.reads(state, symbol) => {
                    insert(next, later);
                    continue;
                }
                Op::Split { first, second } => (first, second),
                Op::Look { look, next } if between.satisfies(look) => (next, next),
                Op::Save { next, .. } => (next, next),
                Op::Read { .. } | Op::Look { .. } => continue,
            };
            insert(states, first);
            insert(states, second);
            let lowest = if first < second { first } else { second } / 64;
            word = if lowest < word { lowest } else { word };
        }
        earliest
    }
}
